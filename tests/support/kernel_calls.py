"""Call a generated function by the description that it was printed from."""


def draw(argument, random, shape=()):
    if isinstance(argument.sample, list):
        return random.choice(argument.sample, shape)
    real, imaginary = random.uniform(*argument.sample, (2, *shape))
    return real + 1j * imaginary if argument.complex else real


def called(function, kernel, values):
    """The results, a row for each, from a value for each of the kernel's inputs."""
    values = iter(values)
    groups = [[next(values) for _ in group.fields] for group in kernel.groups]
    names = [str(argument.symbol) for argument in kernel.single_inputs()]
    results = function(*groups, **dict(zip(names, values, strict=True)))
    return results if len(kernel.outputs) > 1 else [results]
