"""A ray's three angles, written so that every law is a rational function.

``simplify`` misses identities as plain as tan(x/2) = sin x / (1 + cos x). Written in half-angle
tangents, such an expression is a ratio of polynomials, and cancelling it is a decision procedure.
"""

from sympy import Expr, cos, cot, csc, expand_trig, sec, sin, tan

from dualrefl_derivations.algebra.effort import bounded
from dualrefl_derivations.symbols import HALF_TANGENTS


def in_half_angles(expression: Expr) -> Expr:
    """Rewrite the functions of each angle in the tangent of half that angle."""
    rules: dict[Expr, Expr] = {}
    for angle, half in HALF_TANGENTS.items():
        sine, cosine = 2 * half / (1 + half**2), (1 - half**2) / (1 + half**2)
        rules |= {sin(angle): sine, cos(angle): cosine, tan(angle): sine / cosine}
        rules |= {csc(angle): 1 / sine, sec(angle): 1 / cosine, cot(angle): cosine / sine}
        rules[tan(angle / 2)] = half
    return bounded(expand_trig, expression).xreplace(rules)
