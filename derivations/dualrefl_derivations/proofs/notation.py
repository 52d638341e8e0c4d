"""Formulas as LaTeX in the report's notation, and as plain text."""

import re
from collections.abc import Mapping

from sympy import Add, Basic, Eq, Expr, S, Symbol
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.printing.latex import LatexPrinter
from sympy.printing.str import StrPrinter

from dualrefl_derivations.inner import inner_symbol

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
    "value": r"\mathrm{value}",
}
_LINE_WIDTH = 60
_PARTIAL = re.compile(r"partial\((\w+),(\w+)\)")
_SUBSCRIPTED = re.compile(r"([A-Za-z]|theta|gamma|rho|phi)(\d[a-z]+)")
_DIFFERENTIAL = re.compile(r"d((?:theta|gamma|rho|[rxy])\dp?|alpha|beta|C[pe]0?|d_e)")


def partial(quantity: Symbol, variable: Symbol) -> Symbol:
    """A name for a partial derivative, to which a setting gives the value."""
    return inner_symbol(f"partial({quantity},{variable})", real=True)


def equations(values: Mapping[Expr, Expr]) -> tuple[Eq, ...]:
    return tuple(Eq(name, value, evaluate=False) for name, value in values.items())


def typeset(formula: Basic, notation: Mapping[Symbol, str]) -> str:
    latex = _Typesetter(notation).in_lines(formula)
    # A bare bar would end a cell of a Markdown table, and not every viewer allows \operatorname.
    return latex.replace("|", r"\vert ").replace(r"\operatorname", r"\mathrm")


def plain(formula: Basic) -> str:
    if isinstance(formula, Relational):
        sign = "=" if isinstance(formula, Eq) else formula.rel_op
        return f"{plain(formula.lhs)} {sign} {plain(formula.rhs)}"
    return str(_Plain({"full_prec": False}).doprint(formula)).replace("**", "^")


def _positive_first(total: Add) -> list[Expr]:
    """x2 - x1, where SymPy would write -x1 + x2."""
    terms = list(total.as_ordered_terms())
    first = next((n for n, term in enumerate(terms) if not term.could_extract_minus_sign()), 0)
    return [terms.pop(first), *terms]


def _is_field(function: Basic) -> bool:
    return isinstance(function, AppliedUndef) and tuple(map(str, function.args)) == ("x", "y", "z")


class _Plain(StrPrinter):  # type: ignore[misc]
    def _as_ordered_terms(self, total: Add, order: str | None = None) -> list[Expr]:
        return _positive_first(total)

    def _print_Function(self, function: Expr) -> str:
        return str(function.func if _is_field(function) else super()._print_Function(function))


class _Typesetter(LatexPrinter):  # type: ignore[misc]
    def __init__(self, notation: Mapping[Symbol, str]) -> None:
        super().__init__({"inv_trig_style": "full"})
        self._names = _REPORT | {str(symbol): text for symbol, text in notation.items()}

    def in_lines(self, formula: Basic) -> str:
        """An equation whose right side is a long sum continues on further lines."""
        whole = str(self.doprint(formula))
        if not (isinstance(formula, Eq) and formula.rhs.is_Add and _width(whole) > _LINE_WIDTH):
            return whole
        first, *others = map(self._print, _positive_first(formula.rhs))
        lines = [f"{self._print(formula.lhs)} &= {first}"]
        for term in others:
            signed = term if term.startswith("-") else f"+ {term}"
            if _width(lines[-1] + signed) > _LINE_WIDTH:
                lines.append(r"&\quad")
            lines[-1] += f" {signed}"
        return r"\begin{aligned} " + r" \\ ".join(lines) + r" \end{aligned}"

    def _as_ordered_terms(self, total: Add, order: str | None = None) -> list[Expr]:
        return _positive_first(total)

    def _print_Add(self, total: Add, order: str | None = None) -> str:
        if all(abs(term.as_coeff_Mul()[0]) == S.Half for term in total.args):
            return rf"\frac{{{self._print(2 * total)}}}{{2}}"
        return str(super()._print_Add(total, order))

    def _print_Function(self, function: Expr, exp: str | None = None) -> str:
        if _is_field(function) and exp is None:
            return self._deal_with_super_sub(function.func.__name__)
        return str(super()._print_Function(function, exp))

    def _print_Derivative(self, derivative: Expr) -> str:
        if not _is_field(derivative.expr):
            return str(super()._print_Derivative(derivative))
        axes = "".join(map(str, derivative.variables))
        return rf"\partial_{{{axes}}} {self._print(derivative.expr)}"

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
        if match := _SUBSCRIPTED.fullmatch(string):
            subscript = re.sub("max|min", r"\\\g<0>", match[2])
            return f"{self._deal_with_super_sub(match[1])}_{{{subscript}}}"
        return str(super()._deal_with_super_sub(string, style))


def _width(latex: str) -> int:
    """Roughly how many characters the formula shows."""
    return len(re.sub(r"\\[a-z]+|[{}_^ ]", "", latex))
