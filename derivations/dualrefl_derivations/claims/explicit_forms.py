"""Statements of the form y' = f(a, b): that a quantity follows from those arguments alone."""

from collections.abc import Sequence

from sympy import Eq, Expr, Function, Symbol

from dualrefl_derivations.proofs import Setting, Verdict, undecided
from dualrefl_derivations.proofs.deciding import explicit

f = Function("f")


def form(quantity: Expr, *arguments: Symbol) -> Eq:
    return Eq(quantity, f(*arguments), evaluate=False)


def has_form(
    printed: Eq, chain: Sequence[Eq], given: Sequence[Symbol], setting: Setting
) -> Verdict:
    """The chain reaches the printed quantity from the printed arguments and what is prescribed."""
    if printed.rhs.func != f:
        return undecided(f"{printed.rhs} is not an unnamed function")
    if printed.lhs != chain[-1].lhs:
        chain = [*chain, Eq(printed.lhs, chain[-1].lhs, evaluate=False)]
    return explicit(chain, (*printed.rhs.args, *given), setting)
