"""Break a long expression into named parts, each of which fits on a line."""

from collections import Counter
from collections.abc import Collection
from functools import lru_cache
from itertools import count

from sympy import Basic, Expr, Symbol, preorder_traversal

from dualrefl_derivations.inner import inner_symbol

#: In characters of plain text. A part shorter than the second would not be worth its name.
LONGEST, _SHORTEST = 84, 14


class Parts:
    """Names parts A1, A2, ..., and uses each name again wherever that part is met."""

    def __init__(self, taken: Collection[str]) -> None:
        #: Each part, in terms of earlier ones.
        self.values: dict[Symbol, Expr] = {}
        self._names: dict[Expr, Symbol] = {}
        self._fresh = (f"A{number}" for number in count(1) if f"A{number}" not in taken)

    def shortened(self, expression: Expr) -> Expr:
        """The expression in the parts so far, and in new ones if it is still long."""
        for part, name in list(self._names.items()):
            expression = expression.xreplace({part: name})
        while _length(expression) > LONGEST:
            terms = expression.args if expression.is_Add or expression.is_Mul else ()
            if len(terms) > 3 and max(map(_length, terms)) < LONGEST / 2:
                halves = terms[: len(terms) // 2], terms[len(terms) // 2 :]
                return expression.func(*(self._name(expression.func(*half)) for half in halves))
            if (part := self._next(expression)) is None:
                break
            expression = expression.xreplace({part: self._name(part)})
        return expression

    def _name(self, part: Expr) -> Symbol:
        if part not in self._names:
            value = self.shortened(part)
            name = self._names[part] = self._names[value] = inner_symbol(next(self._fresh))
            self.values[name] = value
        return self._names[part]

    @staticmethod
    def _next(expression: Expr) -> Expr | None:
        """The part that saves most, and best a bracket or one that is repeated."""
        free = expression.free_symbols
        uses = Counter(
            part
            for part in preorder_traversal(expression)
            if isinstance(part, Expr)
            and part is not expression
            and part.args
            and _length(part) >= _SHORTEST
            and not (part.is_Pow and part.exp.is_negative)
            # The index of a sum has no meaning outside it.
            and part.free_symbols <= free
        )

        def merit(part: Expr) -> int:
            return _length(part) * uses[part] ** 2 * (3 if part.is_Add else 1)

        return max(uses, key=merit, default=None)


@lru_cache(maxsize=100_000)
def _length(expression: Basic) -> int:
    """About that of its text, which would take far longer to print."""
    if not expression.args:
        return len(str(expression))
    inner = sum(map(_length, expression.args))
    if expression.is_Add:
        return inner + 3 * len(expression.args) - 1
    if expression.is_Mul or expression.is_Pow:
        return inner + len(expression.args) - 1
    return inner + len(type(expression).__name__) + 2 * len(expression.args)
