"""Print one SymPy expression as NumPy source."""

import ast
import math
import re
import textwrap
from typing import Any, NoReturn

from sympy import Add, Basic, Expr, Float, Mul, Pow, Rational, S, Symbol, true
from sympy.printing.precedence import precedence
from sympy.printing.pycode import PythonCodePrinter

from dualrefl_derivations.algebra import FormulationError, with_short_constants
from dualrefl_derivations.codegen.numpy_functions import (
    HYPERGEOMETRIC,
    PAIRWISE,
    SPELLINGS,
    WHOLE_ORDER,
)

LINE_LENGTH = 100
_CONSTANTS = {
    S.Pi: "np.pi",
    S.Exp1: "np.e",
    S.ImaginaryUnit: "1j",
    S.NaN: "np.nan",
    S.Infinity: "np.inf",
    S.NegativeInfinity: "(-np.inf)",
    S.true: "True",
    S.false: "False",
}


def _refuse(reason: str) -> NoReturn:
    raise FormulationError("writing a formula", reason)


class _Printer(PythonCodePrinter):  # type: ignore[misc]
    """SymPy lays out sums and products. Every function is spelled here, or refused by name.

    ``_print``, ``_print_CLASS`` and ``printmethod`` are SymPy's documented ways to extend it.
    """

    printmethod = "_numpycode"

    def _print(self, part: Basic, **options: Any) -> str:
        name = type(part).__name__
        if part in _CONSTANTS:
            return _CONSTANTS[part]
        if (
            isinstance(part, Add | Mul | Pow | Symbol | Rational | Float)
            or hasattr(part, self.printmethod)
            or f"_print_{name}" in vars(_Printer)
        ):
            return str(super()._print(part, **options))
        if name in PAIRWISE:
            return self._pairwise(PAIRWISE[name], part.args)
        if name in SPELLINGS:
            return self._spelled(SPELLINGS[name], part)
        if part.is_number and (value := part.evalf(20)).is_Float:
            return self._print_Float(value)
        return _refuse(f"it holds {name}, and NumPy and SciPy have nothing for it: {part}"[:200])

    def _spelled(self, spelling: str, call: Expr) -> str:
        if type(call).__name__ in WHOLE_ORDER and not (
            call.args[0].is_integer and call.args[0].is_nonnegative
        ):
            _refuse(f"SciPy has {call.func} only of the orders 0, 1, 2, ..., not {call.args[0]}")
        arguments = [f"({self._print(argument)})" for argument in call.args]
        return f"({spelling.format(*arguments, all=', '.join(arguments))})"

    def _pairwise(self, function: str, arguments: tuple[Expr, ...]) -> str:
        first, *rest = arguments
        if not rest:
            return self._print(first)
        return f"{function}({self._print(first)}, {self._pairwise(function, tuple(rest))})"

    def _print_Float(self, number: Float) -> str:
        if math.isinf(float(number)):
            _refuse(f"the number {number.evalf(3)!s} is too large for floating point")
        # SymPy's own fifteen digits would not give the same double back.
        return repr(float(number))

    def _print_Rational(self, number: Rational) -> str:
        return repr(float(number)) if number.q in (2, 4, 8) else str(number)

    _print_Half = _print_Rational

    def _print_Pow(self, power: Pow, rational: bool = False) -> str:
        base, exponent = power.args
        if base.is_Symbol and exponent in (3, 4):
            # NumPy's general power is many times slower than multiplying.
            return f"({' * '.join([self._print(base)] * int(exponent))})"
        if (exponent.is_Integer and exponent < 0) or exponent == -S.Half:
            return f"(1 / ({self._print(Pow(base, -exponent, evaluate=exponent.is_Integer))}))"
        if exponent == S.Half:
            return f"np.sqrt({self._print(base)})"
        return "**".join(self.parenthesize(part, precedence(power)) for part in power.args)

    def _print_besselj(self, call: Expr) -> str:
        order = call.args[0]
        quick = order in (0, 1)
        return self._spelled(f"special.j{order}({{1}})" if quick else SPELLINGS["besselj"], call)

    def _print_elliptic_e(self, call: Expr) -> str:
        return self._spelled(f"special.ellipe{'inc' * (len(call.args) - 1)}({{all}})", call)

    def _print_LambertW(self, call: Expr) -> str:
        # SciPy's is complex even where it is real.
        value = "special.lambertw({all})"
        return self._spelled(f"np.where(np.isreal({value}), np.real({value}), np.nan)", call)

    def _print_harmonic(self, call: Expr) -> str:
        if len(call.args) > 1:
            return f"({self._print(call.rewrite('zeta'))})"
        return self._spelled(SPELLINGS["harmonic"], call)

    def _print_hyper(self, call: Expr) -> str:
        kind = len(call.ap), len(call.bq)
        if kind not in HYPERGEOMETRIC:
            _refuse(f"SciPy has hyper only as 0F1, 1F1 and 2F1, not as {kind[0]}F{kind[1]}")
        arguments = map(self._print, (*call.ap, *call.bq, call.argument))
        return f"{HYPERGEOMETRIC[kind]}({', '.join(arguments)})"

    def _print_Piecewise(self, choice: Expr) -> str:
        text = "np.nan"
        for value, condition in reversed(choice.args):
            printed = self._print(value)
            text = (
                printed
                if condition is true
                else f"np.where({self._print(condition)}, {printed}, {text})"
            )
        return f"({text})"

    def _print_Integral(self, call: Expr) -> str:
        return _refuse(f"no array can pass through {call}: give it in closed form")

    _print_Sum = _print_Product = _print_Integral


def source(expression: Expr) -> str:
    """The expression on one line, evenly spaced, without needless brackets."""
    text = _Printer().doprint(with_short_constants(S(expression)))
    return re.sub(r" \*\* ", "**", ast.unparse(ast.parse(text)))


def assignment(name: str, value: str, indent: int) -> str:
    """``name = value``, folded before operators where it is too long for one line."""
    margin = " " * indent
    line = f"{margin}{name} = {value}"
    if len(line) <= LINE_LENGTH:
        return line
    glued = re.sub(r" ([-+*/]) ", " \\1\0", value)
    body = textwrap.fill(
        glued,
        LINE_LENGTH,
        initial_indent=margin + "    ",
        subsequent_indent=margin + "    ",
        break_long_words=False,
        break_on_hyphens=False,
    ).replace("\0", " ")
    return f"{margin}{name} = (\n{body}\n{margin})"


def bracketed(start: str, items: list[str], end: str, indent: int) -> str:
    """``start(items)end`` on one line, or with the items on one of their own, or one to a line."""
    margin, together = " " * indent, ", ".join(items)
    if len(line := f"{margin}{start}({together}){end}") <= LINE_LENGTH:
        return line
    rows = [together] if indent + 4 + len(together) <= LINE_LENGTH else [f"{i}," for i in items]
    body = textwrap.indent("\n".join(rows), margin + "    ")
    return f"{margin}{start}(\n{body}\n{margin}){end}"
