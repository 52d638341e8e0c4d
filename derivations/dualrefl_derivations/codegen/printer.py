"""Print one SymPy expression as NumPy source."""

import ast
import re
import textwrap

from sympy import Expr, Float, Pow, Rational, true
from sympy.printing.numpy import SciPyPrinter

from dualrefl_derivations.algebra import FormulationError

LINE_LENGTH = 100


class _Printer(SciPyPrinter):  # type: ignore[misc]
    """What ``lambdify`` would write, with faster spellings of a few functions."""

    def _module_format(self, fqn: str, register: bool = True) -> str:
        name = fqn.replace("scipy.constants.", "np.").replace("numpy.", "np.")
        return name.removeprefix("scipy.")

    def _print_Float(self, number: Float) -> str:
        # SymPy's own fifteen digits would not give the same double back.
        return repr(float(number))

    def _print_Rational(self, number: Rational) -> str:
        if number.q in (2, 4, 8):
            return repr(float(number))
        return str(super()._print_Rational(number))

    def _print_Pow(self, power: Pow, rational: bool = False) -> str:
        if power.base.is_Symbol and power.exp in (3, 4):
            # NumPy's general power is many times slower than multiplying.
            return f"({' * '.join([self._print(power.base)] * int(power.exp))})"
        if power.exp.is_Integer and power.exp < 0:
            return f"(1 / ({self._print(power.base**-power.exp)}))"
        return str(super()._print_Pow(power, rational=rational))

    def _print_besselj(self, call: Expr) -> str:
        order, argument = call.args
        if order in (0, 1):
            return f"special.j{order}({self._print(argument)})"
        return str(super()._print_besselj(call))

    def _print_Integral(self, call: Expr) -> str:
        # SymPy would write a loop over single numbers, which no array can pass through.
        raise NotImplementedError(f"{call}: give it in closed form")

    _print_Sum = _print_Integral

    def _print_Abs(self, call: Expr) -> str:
        return f"np.abs({self._print(call.args[0])})"

    def _print_conjugate(self, call: Expr) -> str:
        return f"np.conj({self._print(call.args[0])})"

    def _print_Piecewise(self, choice: Expr) -> str:
        text = "np.nan"
        for value, condition in reversed(choice.args):
            printed = self._print(value)
            text = (
                printed
                if condition is true
                else f"np.where({self._print(condition)}, {printed}, {text})"
            )
        return text

    def _print_Max(self, call: Expr) -> str:
        return self._folded("np.maximum", call.args)

    def _print_Min(self, call: Expr) -> str:
        return self._folded("np.minimum", call.args)

    def _print_And(self, call: Expr) -> str:
        return self._folded("np.logical_and", call.args)

    def _print_Or(self, call: Expr) -> str:
        return self._folded("np.logical_or", call.args)

    def _folded(self, function: str, arguments: tuple[Expr, ...]) -> str:
        """Nested calls of two arguments, which broadcast where ``reduce`` on a tuple does not."""
        first, *rest = arguments
        if not rest:
            return str(self._print(first))
        return f"{function}({self._print(first)}, {self._folded(function, tuple(rest))})"


def source(expression: Expr) -> str:
    """The expression on one line, evenly spaced, without needless brackets."""
    try:
        spaced = ast.unparse(ast.parse(_Printer({"strict": True}).doprint(expression)))
    except NotImplementedError as error:
        reason = f"NumPy and SciPy have nothing for it ({str(error).splitlines()[0]})"
        raise FormulationError("writing a formula", reason) from error
    return re.sub(r" \*\* ", "**", spaced)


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
