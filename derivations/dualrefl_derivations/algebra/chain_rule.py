"""The chain rule, for one expression and for a list of named steps."""

from collections.abc import Mapping
from typing import TypeAlias

from sympy import Add, Expr, Symbol

from dualrefl_derivations.inner import inner_symbol

#: Named results in order, each written in the earlier ones.
Steps: TypeAlias = dict[Symbol, Expr]


def change(expression: Expr, rates: Mapping[Symbol, Expr]) -> Expr:
    """The total derivative, given the rate of each symbol that varies."""
    present = (symbol for symbol in rates if expression.has(symbol))
    return Add(*(expression.diff(symbol) * rates[symbol] for symbol in present))


def differentiated(steps: Steps, rates: Mapping[Symbol, Expr], by: str) -> tuple[Steps, Steps]:
    """A further step for the derivative of each step, and all the rates that are then known.

    The derivative of x is named ``x_<by>``. Naming it keeps a second derivative as short as a
    first, where substituting would square its length.
    """
    new: Steps = {}
    known = dict(rates)
    for symbol, expression in steps.items():
        rate = change(expression, known)
        known[symbol] = inner_symbol(f"{symbol}_{by}", real=symbol.is_real)
        new[known[symbol]] = rate
    return new, known
