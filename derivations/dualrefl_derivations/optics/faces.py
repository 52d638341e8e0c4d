"""How a known ray meets two known surfaces, whether they reflect it or refract it.

A surface is known by its tilt, the angle whose tangent is the slope dy/dx.
"""

from sympy import Abs, Dummy, Expr, Matrix, Symbol, acos, atan2, cos, sin, sqrt, symbols, tan

from dualrefl_derivations.algebra import change, residual, solve_linear
from dualrefl_derivations.laws import exit_ray, feed_ray, main_point, snell, step, sub_point
from dualrefl_derivations.optics.synthesis import curvature, dt
from dualrefl_derivations.symbols import alpha, beta, d, t, x1, x2, y1, y2

#: alpha + beta, and whether the feed faces +z or -z.
separation, sense = symbols("separation sense", real=True)
TILTS = symbols("sub_tilt main_tilt", real=True)
#: Of either surface: its tilt, and the change in that from one ray to the next.
tilt, turn = symbols("tilt turn", real=True)
#: The smaller refractive index at a face, over the larger.
index_ratio = Symbol("index_ratio", real=True)


def legs() -> list[Matrix]:
    """Their unit vectors. The second is from its ends, since laws may measure theta2 at will."""
    chord = (main_point - sub_point).subs(beta, separation - alpha)
    return [Matrix([feed_ray[0], sense * feed_ray[1]]), chord / sqrt(chord.dot(chord)), exit_ray]


def normal_component(surface: int, ray: Matrix) -> Expr:
    """Of a direction, at surface 0 or 1."""
    point, x, y = ((sub_point, x1, y1), (main_point, x2, y2))[surface]
    tangent = step(point).subs({d(x): cos(TILTS[surface]), d(y): sin(TILTS[surface])})
    return _cross(tangent, ray)


def bend(before: Matrix, after: Matrix) -> Expr:
    """The angle through which a ray is turned."""
    return atan2(Abs(_cross(before, after)), before.dot(after))


def greatest_bend() -> Expr:
    """Snell's law at the critical angle: in the rarer medium, the ray runs along the face."""
    along, across = Dummy(), Dummy()
    grazing, refracted = Matrix([1, 0]), Matrix([along, across])
    law = residual(snell(sub_point, index_ratio * grazing, refracted)).subs({d(x1): 1, d(y1): 0})
    return acos(grazing.dot(refracted).subs(along, solve_linear(law, along, "critical angle")))


def curvature_from_tilt() -> Expr:
    """The curvature of y1(x1). That of y2(x2) has the same form."""
    return curvature(t, x1).subs({dt: change(tan(tilt), {tilt: turn}), t: tan(tilt)})


def _cross(first: Matrix, second: Matrix) -> Expr:
    return first[0] * second[1] - first[1] * second[0]
