"""Formulas as LaTeX in the report's notation, and as plain text."""

import re
from collections.abc import Mapping

from sympy import Basic, Eq, Expr, Symbol, sstr
from sympy.core.relational import Relational
from sympy.printing.latex import LatexPrinter

_REPORT = {
    "x2p": "{x_2'}",
    "Cp": "C_p",
    "Cp0": "C_{p0}",
    "Cp_slope": "{C_p'}",
    "Cp_curvature": "{C_p''}",
    "beta_slope": r"\beta_{\theta_1}",
    "I3": "I_{3p}",
    "f_theta1": r"f_{\theta_1}",
    "f_y1": "f_{y_1}",
    "x1max": r"x_{1\max}",
    "x2max": r"x_{2\max}",
    "theta1max": r"\theta_{1\max}",
    "theta2max": r"\theta_{2\max}",
    "theta3max": r"\theta_{3\max}",
}
_PARTIAL = re.compile(r"partial\((\w+),(\w+)\)")
_DIFFERENTIAL = re.compile(r"d((?:theta|gamma|rho|[rxy])\dp?|alpha|beta|C[pe]0?|d_e)")


def partial(quantity: Symbol, variable: Symbol) -> Symbol:
    """A name for a partial derivative, to which a setting gives the value."""
    return Symbol(f"partial({quantity},{variable})", real=True)


def equations(values: Mapping[Expr, Expr]) -> tuple[Eq, ...]:
    return tuple(Eq(name, value, evaluate=False) for name, value in values.items())


def typeset(formula: Basic, notation: Mapping[Symbol, str]) -> str:
    # A bare bar would end a cell of a Markdown table.
    return str(_Typesetter(notation).doprint(formula)).replace("|", r"\vert ")


def plain(formula: Basic) -> str:
    if isinstance(formula, Relational):
        sign = "=" if isinstance(formula, Eq) else formula.rel_op
        return f"{plain(formula.lhs)} {sign} {plain(formula.rhs)}"
    return str(sstr(formula)).replace("**", "^")


class _Typesetter(LatexPrinter):  # type: ignore[misc]
    def __init__(self, notation: Mapping[Symbol, str]) -> None:
        super().__init__({"inv_trig_style": "full"})
        self._names = _REPORT | {str(symbol): text for symbol, text in notation.items()}

    def _print_Symbol(self, symbol: Symbol, style: str = "plain") -> str:
        return self._deal_with_super_sub(symbol.name, style)

    def _deal_with_super_sub(self, string: str, style: str = "plain") -> str:
        if string in self._names:
            return self._names[string]
        if match := _PARTIAL.fullmatch(string):
            above, below = map(self._deal_with_super_sub, match.groups())
            return rf"\frac{{\partial {above}}}{{\partial {below}}}"
        if match := _DIFFERENTIAL.fullmatch(string):
            return f"{{d{self._deal_with_super_sub(match[1])}}}"
        return str(super()._deal_with_super_sub(string, style))
