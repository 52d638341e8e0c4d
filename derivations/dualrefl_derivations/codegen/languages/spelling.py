"""What the printers share: SymPy lays out sums and products, and a table spells each function.

A function that is not in the table is refused. SymPy's own spellings would do for most, but some
differ from NumPy's for a negative argument or a NaN, and would give another number without a word.
"""

import math
from collections.abc import Mapping
from typing import Any, ClassVar, NoReturn

from sympy import Add, Basic, Expr, Mul, Piecewise, Pow, S, Symbol
from sympy.printing.codeprinter import CodePrinter

from dualrefl_derivations.algebra import FormulationError, with_short_constants

#: Of any number of arguments, as nested calls of two.
_PAIRWISE = ("Max", "Min", "And", "Or", "Xor")


class TablePrinter(CodePrinter):  # type: ignore[misc]
    """Mixed in before SymPy's printer of a language. ``names`` are those of the symbols."""

    title: ClassVar[str]
    #: By SymPy's class. ``{0}`` is the first argument, and each is safe beside any operator.
    spellings: ClassVar[Mapping[str, str]]

    def __init__(self, names: Mapping[Symbol, str]) -> None:
        super().__init__()
        self._names = names

    @staticmethod
    def is_reserved(name: str) -> bool:
        """Whether a record's field cannot have this name."""
        raise NotImplementedError

    def source(self, expression: Expr) -> str:
        """The expression on one line."""
        return self._print(with_short_constants(S(expression)))

    def _print(self, part: Basic, **options: Any) -> str:
        name = type(part).__name__
        if isinstance(part, Symbol):
            return self._names[part]
        if name in self.spellings and not part.args:
            return self.spellings[name]
        if part.is_Atom and part.is_real:
            return self._number(part)
        if isinstance(part, Add | Mul):
            return str(super()._print(part, **options))
        if isinstance(part, Pow):
            return self._power(*part.args)
        if isinstance(part, Piecewise):
            return self._choice(*part.args)
        if name in _PAIRWISE and len(part.args) > 2:
            return self._spelled(name, part.args[0], part.func(*part.args[1:]))
        if name in self.spellings:
            return self._spelled(name, *part.args)
        if not (part.is_number and (value := part.evalf(20)).is_Float):
            self._refuse(f"it holds {name}, which plain {self.title} lacks")
        return self._number(value)

    def _spelled(self, name: str, *arguments: Basic | str) -> str:
        texts = [each if isinstance(each, str) else self._print(each) for each in arguments]
        safe = [
            f"({text})" if isinstance(each, Add | Mul) or text.startswith("-") else text
            for each, text in zip(arguments, texts, strict=True)
        ]
        return self.spellings[name].format(*safe, all=", ".join(texts))

    def _number(self, number: Expr) -> str:
        # Never as an integer, which C would divide without a remainder.
        if math.isinf(value := float(number)):
            self._refuse(f"the number {number.evalf(3)!s} is too large for floating point")
        return repr(value)

    def _power(self, base: Expr, exponent: Expr) -> str:
        if exponent == -1:
            return self._spelled("reciprocal", base)
        if abs(exponent) == S.Half:
            root = self._spelled("sqrt", base)
            return root if exponent > 0 else self._spelled("reciprocal", root)
        return self._spelled("whole_power" if exponent.is_Integer else "Pow", base, exponent)

    def _choice(self, *pairs: Basic) -> str:
        text = self.spellings["NaN"]
        for value, condition in reversed(pairs):
            if condition == S.true:
                text = f"({self._print(value)})"
            else:
                text = self._spelled("ITE", condition, value, text)
        return text

    def _refuse(self, reason: str) -> NoReturn:
        raise FormulationError(f"writing a formula in {self.title}", reason)


def alike(functions: str, spelling: str = "NAME({all})") -> dict[str, str]:
    """The functions that a language calls by SymPy's names."""
    return {name: spelling.replace("NAME", name) for name in functions.split()}


def relations(unequal: str) -> dict[str, str]:
    """The six comparisons."""
    signs = {"Equality": "==", "Unequality": unequal, "LessThan": "<=", "GreaterThan": ">="}
    signs |= {"StrictLessThan": "<", "StrictGreaterThan": ">"}
    return {name: f"({{0}} {sign} {{1}})" for name, sign in signs.items()}
