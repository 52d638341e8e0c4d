"""The exact prover. True means proved; False means only that no proof was found."""

from collections.abc import Callable, Sequence
from functools import cache

from sympy import Abs, Expr, acos, asin, atan, cos, sin, sympify, tan
from sympy.polys.rings import PolyElement

from dualrefl_derivations.proofs.generators import normal_form


def vanishes(expression: Expr) -> bool:
    """Whether the expression reduces to zero, wherever it is defined."""
    return not normal_form(sympify(expression)).scale


def is_nonnegative(expression: Expr) -> bool:
    """Whether each factor is plainly not negative: a sum of products of positive symbols."""
    form = normal_form(sympify(expression))
    return form.scale >= 0 and all(map(_is_plainly_positive, form.powers))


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


def _is_plainly_positive(polynomial: PolyElement) -> bool:
    used = zip(polynomial.ring.symbols, polynomial.degrees(), strict=True)
    return min(polynomial.values()) > 0 and all(symbol.is_positive for symbol, n in used if n)
