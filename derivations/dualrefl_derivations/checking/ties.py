"""An integral or a sum holds every other symbol constant. Refuse one where that is in doubt."""

from collections.abc import Iterator, Sequence, Set

from sympy import Basic, Limit, Subs, Symbol
from sympy.concrete.expr_with_limits import ExprWithLimits
from sympy.core.relational import Relational

from dualrefl_derivations.checking.rays import VARYING
from dualrefl_derivations.inner import is_inner
from dualrefl_derivations.proofs.notation import plain


def require_written_out(
    statement: Sequence[Relational],
    assuming: Sequence[Relational],
    constants: Set[Symbol],
    *,
    on_a_ray: bool,
) -> None:
    """Nothing under an integral may be tied to its variable, but the design's ``constants``."""
    ray, fixed = _keys(VARYING if on_a_ray else set()), _keys(constants)
    ties = [ray, *(_keys(each.free_symbols) for each in assuming)]
    for relation in (*statement, *assuming):
        for node, variable, held in _variables(relation, set()):
            tied = _keys({variable})
            tied |= ray if tied <= fixed else set()
            by_the_laws = ray if tied & ray else set()
            while more := set().union(*(tie for tie in ties if tie & tied)) - tied - fixed:
                tied |= more
            for symbol in sorted(held, key=str):
                if (key := _keys({symbol})) <= tied:
                    cause = "the laws tie" if key <= by_the_laws else "an assumption ties"
                    raise ValueError(
                        f"{plain(node)} would hold {symbol} constant, but {cause} it to "
                        f"{variable}. Write the integrand or term out in {variable}; or, if "
                        f"{symbol} is meant to be constant, give the variable a name of its own"
                    )


def _keys(symbols: Set[Symbol]) -> set[Symbol | str]:
    """A variable that only looks like another symbol was most likely meant to be it."""
    return {symbol if is_inner(symbol) else symbol.name for symbol in symbols}


def _variables(node: Basic, outer: set[Symbol]) -> Iterator[tuple[Basic, Symbol, set[Symbol]]]:
    """Each bound variable, with what binds it and the symbols that stay still while it runs."""
    if isinstance(node, ExprWithLimits):
        *inner, (variable, *ends) = node.limits
        body = node.func(node.function, *inner) if inner else node.function
        variables = [variable]
    elif isinstance(node, Limit):
        body, variables, ends = node.args[0], [node.args[1]], [node.args[2]]
    elif isinstance(node, Subs):
        body, variables, ends = node.args
    else:
        for part in node.args:
            yield from _variables(part, outer)
        return
    bound = {*outer, *variables}
    yield from ((node, variable, body.free_symbols - bound) for variable in variables)
    yield from _variables(body, bound)
    for end in ends:
        yield from _variables(end, outer)
