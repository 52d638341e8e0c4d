"""Every generated function, against ``lambdify(cse=True)`` of the same expressions."""

import importlib
from functools import partial

import numpy as np
import sympy
from measuring import Row, best_times, slower
from scipy import special

from dualrefl_derivations.kernels import load_module, module_names

POINTS = 20_000
#: Two timings of the very same code differ by about this factor.
NOISE = 1.1


def lambdified(kernel):
    steps = {}
    for symbol, expression in kernel.needed_steps().items():
        steps[symbol] = expression.xreplace(steps)
    results = []
    for output in kernel.outputs:
        result = sympy.sympify(output.expression)
        if kernel.limit is not None and output.name in kernel.limit.values:
            limit = kernel.limit.values[output.name], kernel.limit.where
            result = sympy.Piecewise(limit, (result, True))
        results.append(result.xreplace(steps))
    symbols = [argument.symbol for argument in kernel.inputs]
    # A function of the derivations' own prints itself as a call into scipy.special.
    modules = [{"special": special, "np": np}, "scipy", "numpy"]
    return sympy.lambdify(symbols, results, modules, cse=True, docstring_limit=0)


def samples(argument, random):
    if isinstance(argument.sample, list):
        return random.choice(argument.sample, POINTS)
    real, imaginary = random.uniform(*argument.sample, (2, POINTS))
    return real + 1j * imaginary if argument.complex else real


def times():
    """The two times of each kernel, once their results are seen to agree."""
    random, found = np.random.default_rng(0), {}
    # As in a sweep, this stops the allocator from timing the system's page faults.
    np.empty(30_000_000, np.uint8)
    for name in module_names():
        generated = importlib.import_module(f"dualrefl_generated.{name}")
        for kernel in load_module(name).kernels:
            values = {str(argument.symbol): samples(argument, random) for argument in kernel.inputs}
            groups = [[values[name] for name in group.fields] for group in kernel.groups]
            single = {str(each.symbol): values[str(each.symbol)] for each in kernel.single_inputs()}
            ours = partial(getattr(generated, kernel.name), *groups, **single)
            theirs = partial(lambdified(kernel), *values.values())
            with np.errstate(all="ignore"):
                results = ours() if len(kernel.outputs) > 1 else [ours()]
                for one, other in zip(results, theirs(), strict=True):
                    assert np.isclose(one, other, 1e-6, 1e-9, equal_nan=True).mean() > 0.99
                found[f"{name}.{kernel.name}"] = best_times(ours, theirs, rounds=15)
    return found


def kernels():
    found = times()
    ours, theirs = np.sum(list(found.values()), axis=0)
    what = f"All {len(found)} kernels on {POINTS:,} points, against `lambdify(cse=True)`"
    yield slower(what, ours, theirs, at_most=1)
    behind = {name: pair for name, pair in found.items() if pair[0] > NOISE * pair[1]}
    what = f"Those that take over {NOISE} times as long"
    lag = max((ours - theirs for ours, theirs in behind.values()), default=0)
    yield Row(what, f"by {lag * 1e6:.0f} µs at most", f"{len(behind)} of {len(found)}")


if __name__ == "__main__":
    for label, (generated_time, lambdify_time) in times().items():
        print(f"{label:45} {generated_time * 1e6:8.1f} µs {generated_time / lambdify_time:6.2f}")
