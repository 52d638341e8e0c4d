"""Arrange a kernel as straight-line assignments, with common subexpressions computed once."""

from dataclasses import dataclass

from sympy import Expr, Symbol, count_ops, cse, numbered_symbols, preorder_traversal

from dualrefl_derivations.codegen.kernel import Kernel


@dataclass(frozen=True)
class Schedule:
    """``results`` match ``Kernel.results()``, in terms of the assigned symbols."""

    assignments: list[tuple[Symbol, Expr]]
    results: list[Expr]

    @property
    def operation_count(self) -> int:
        """The arithmetic operations and calls in all."""
        values = [value for _, value in self.assignments] + self.results
        return int(sum(count_ops(value) for value in values))


def schedule(kernel: Kernel) -> Schedule:
    """Order the named steps and the shared temporaries so that each precedes its first use."""
    steps = kernel.needed_steps()
    shared, reduced = cse([*steps.values(), *kernel.results()], numbered_symbols("_shared"))
    definitions = dict(shared) | dict(zip(steps, reduced, strict=False))
    results = reduced[len(steps) :]

    ordered: dict[Symbol, Expr] = {}

    def assign_all_that(expression: Expr) -> None:
        # A traversal, because the order of free_symbols changes with the hash seed.
        for node in preorder_traversal(expression):
            if isinstance(node, Symbol) and node in definitions and node not in ordered:
                assign_all_that(definitions[node])
                ordered[node] = definitions[node]

    for expression in [*steps, *results]:
        assign_all_that(expression)

    fresh = numbered_symbols("_t")
    names = {symbol: next(fresh) for symbol in ordered if symbol not in steps}
    return Schedule(
        [(names.get(name, name), value.xreplace(names)) for name, value in ordered.items()],
        [result.xreplace(names) for result in results],
    )
