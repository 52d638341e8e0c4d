"""The exact prover. True means proved; False means only that no proof was found."""

from collections.abc import Callable, Sequence
from functools import cache

from sympy import Abs, Derivative, Dummy, Expr, acos, asin, atan, cos, sin, sympify, tan
from sympy.core.relational import Relational
from sympy.core.sorting import default_sort_key
from sympy.polys.rings import PolyElement

from dualrefl_derivations.proofs.generators import normal_form
from dualrefl_derivations.proofs.quotients import is_real


def vanishes(expression: Expr) -> bool:
    """Whether the expression reduces to zero, wherever it is defined."""
    return not normal_form(sympify(expression)).scale


def is_nonnegative(expression: Expr) -> bool:
    """Whether each factor is plainly not negative: a square, or a sum of products of such."""
    form = normal_form(sympify(expression))
    return form.scale >= 0 and all(
        _is_plainly_nonnegative(base) or (n % 2 == 0 and is_real(base))
        for base, n in form.powers.items()
    )


def is_positive(expression: Expr) -> bool:
    """Whether it is plainly not negative, and each factor above the line has a positive term."""
    form = normal_form(sympify(expression))
    above = (base for base, n in form.powers.items() if n > 0)
    return form.scale > 0 and is_nonnegative(expression) and all(map(_is_plainly_positive, above))


def margin(inequality: Relational) -> Expr:
    """The greater side less the smaller."""
    return inequality.gts - inequality.lts


def is_strict(inequality: Relational) -> bool:
    return inequality.rel_op in ("<", ">")


def swept(expression: Expr, margins: Sequence[tuple[Expr, bool]]) -> Expr:
    """The expression in new symbols whose signs alone imply the assumed inequalities.

    Each is given by its margin, and whether it is strict. x > 1 is swept out by x = 1 + p, and
    then p < 2 by p = 2q/(1 + q). One that is linear in no symbol is left unused.
    """
    if expression.has(Derivative):
        return expression
    negative = [one for one in expression.free_symbols if one.is_nonpositive]
    waiting = [*margins, *((-one, bool(one.is_negative)) for one in sorted(negative, key=str))]
    while waiting:
        change = _sweep(*waiting.pop(0))
        expression = expression.xreplace(change)
        waiting = [(one.xreplace(change), strict) for one, strict in waiting]
    return expression


def _sweep(assumed: Expr, strict: bool) -> dict[Expr, Expr]:
    if assumed.is_positive:
        return {}
    new = Dummy(positive=True) if strict else Dummy(nonnegative=True)
    for symbol in sorted(assumed.free_symbols, key=default_sort_key):
        rest, term = assumed.as_independent(symbol, as_Add=True)
        slope = term / symbol
        if slope.is_Rational and slope < 0 and strict and symbol.is_positive:
            return {symbol: -rest / slope * new / (1 + new)}
        if slope.is_Rational and (slope > 0 or not symbol.is_positive):
            return {symbol: (new - rest) / slope}
    return {}


def on_branches(expression: Expr, positive: Sequence[Expr], acute: Sequence[Expr]) -> Expr:
    """Take the roots and invert the functions whose branches the assumptions settle.

    sqrt(p^2) and |p| become p for each p in ``positive``. atan(tan(a)) and asin(sin(a)) become a
    for each a in ``acute``, which lies within a right angle of zero, and acos(cos(a)) does if a is
    positive too. Each match is itself proved, so the argument may be in any form.
    """
    signed = [*acute, *(-angle for angle in acute)]
    inverses: dict[type, tuple[Callable[[Expr], Expr], Sequence[Expr]]] = {
        atan: (tan, signed),
        asin: (sin, signed),
        acos: (cos, [angle for angle in acute if angle in positive]),
    }

    def undone(node: Expr) -> Expr:
        if node.is_Pow and node.exp.is_Rational and not node.exp.is_Integer:
            found = (p**node.exp.p for p in positive if vanishes(node.base - p**node.exp.q))
        elif isinstance(node, Abs):
            found = (p for p in positive if vanishes(node.args[0] ** 2 - p**2))
        elif node.func in inverses:
            function, angles = inverses[node.func]
            found = (angle for angle in angles if vanishes(node.args[0] - function(angle)))
        else:
            return node
        return next(found, node)

    @cache
    def visited(node: Expr) -> Expr:
        arguments = tuple(map(visited, node.args))
        return undone(node if arguments == node.args else node.func(*arguments))

    return visited(sympify(expression)) if positive or acute else expression


def _is_plainly_nonnegative(polynomial: PolyElement) -> bool:
    return min(polynomial.values()) > 0 and all(
        symbol.is_nonnegative or (n % 2 == 0 and symbol.is_real)
        for monomial in polynomial
        for symbol, n in zip(polynomial.ring.symbols, monomial, strict=True)
        if n
    )


def _is_plainly_positive(polynomial: PolyElement) -> bool:
    return _is_plainly_nonnegative(polynomial) and any(
        all(g.is_positive for g, n in zip(polynomial.ring.symbols, monomial, strict=True) if n)
        for monomial in polynomial
    )
