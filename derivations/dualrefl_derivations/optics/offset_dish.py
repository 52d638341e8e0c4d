"""The conic that suits an offset paraboloid which exists already.

In the plane of symmetry, a ray leaves the feed along d, and reaches the dish along u, on a line
through its focus. Every ray has the same path P to that focus, which is at P v:

    r1 d = P v + s u,    r1 - s = P

So d, u and v lie on one line, which ties the feed's angle to the place in the aperture. The
length of v is the size of the eccentricity, and its direction is the conic's axis.
"""

from functools import cache

from sympy import Expr, Matrix, Poly, Symbol, atan2, factor, factor_list, sqrt, symbols

from dualrefl_derivations.algebra import Steps, cancelled, solve_in_turn, solve_linear
from dualrefl_derivations.optics import offset
from dualrefl_derivations.optics import offset_conics as conics
from dualrefl_derivations.optics.offset import L, a_x, a_y, b_x, radius, tilt
from dualrefl_derivations.optics.offset_conics import (
    focal_length,
    focal_path,
    focus_x,
    focus_z,
    offset_height,
    side,
)
from dualrefl_derivations.symbols import r1, rho2

#: The rim's long axis, the greatest depth below its plane, and that plane's slope.
dish_height, dish_depth, rim_slope = symbols("dish_height dish_depth rim_slope", positive=True)
v_x, v_z = symbols("v_x v_z", real=True)
#: The tangent of half a feed ray's angle from +z, and of the whole of the cone's half angle.
t, spread = symbols("t spread", real=True)
_BEYOND_FOCUS = Symbol("s", real=True)


@cache
def _dish() -> tuple[Matrix, Expr]:
    """The point (x, z) at b_x, seen from the focus, and its distance."""
    x = offset_height + radius * b_x
    setting = {L: conics.from_printed()[L]}
    centred = {focus_x: 0, focus_z: 0}
    z = cancelled(conics.paraboloid(x).xreplace(setting).xreplace(centred))
    to_dish = offset.legs()[rho2].xreplace({r1: focal_path, offset.height: z})
    return Matrix([x, z]), cancelled(to_dish.xreplace(setting).xreplace(centred))


def rim() -> Steps:
    """What a tape and a straight edge find. The bottom of the rim is its point of least x."""
    point = _dish()[0]
    bottom, top = point.subs(b_x, -1), point.subs(b_x, 1)
    chord = (top - bottom).applyfunc(cancelled)
    slope = cancelled(chord[1] / chord[0])
    below_chord = bottom[1] + slope * (point[0] - bottom[0]) - point[1]
    deepest = solve_linear(cancelled(below_chord.diff(b_x)), b_x, "deepest point of a dish")
    secant = sqrt(1 + rim_slope**2)
    return {
        rim_slope: slope,
        dish_height: chord[0] * secant,
        dish_depth: cancelled(below_chord.subs(b_x, deepest)) / secant,
    }


def rim_bottom() -> Matrix:
    return _dish()[0].subs(b_x, -1)


def rim_tilt() -> Expr:
    """The angle of the rim's normal from +z toward +x."""
    return atan2(-rim_slope, 1)


def paraboloid_of_rim() -> Steps:
    """The same three equations, solved for the paraboloid."""
    laws, square = rim(), Symbol("square", positive=True)
    height_law = (laws[dish_height] ** 2 - dish_height**2).subs(rim_slope**2, square)
    depth_law = (laws[dish_depth] * laws[dish_height] - dish_depth * dish_height) * focal_length
    return {
        rim_slope: sqrt(solve_linear(height_law, square, "dish")),
        focal_length: solve_linear(cancelled(depth_law), focal_length, "dish"),
        offset_height: solve_linear(laws[rim_slope] - rim_slope, offset_height, "dish"),
    }


def _ray_laws(direction: Matrix) -> Matrix:
    point, distance = _dish()
    closed = r1 * direction - focal_path * Matrix([v_x, v_z]) - _BEYOND_FOCUS * point / distance
    return Matrix([*closed, r1 - _BEYOND_FOCUS - focal_path])


@cache
def _mapping() -> Expr:
    """Zero when the feed ray t reaches b_x: the three laws then have a solution."""
    direction = offset.DIRECTION.subs({tilt: t, a_x: 0, a_y: 0})[::2, :]
    determinant = _ray_laws(direction).jacobian([r1, _BEYOND_FOCUS, focal_path]).det("berkowitz")
    # Its other factor is the ray that passes straight on.
    factors = factor_list(cancelled(determinant).as_numer_denom()[0])[1]
    (reflected,) = (part for part, _ in factors if part.has(v_x))
    return reflected


def mizuguchi_conic() -> Steps:
    """v, when each point a of the feed's disc reaches b = side a, the centres among them."""
    direction = offset.DIRECTION.subs(a_y, 0)
    half_tangent = cancelled(direction[0] / (1 + direction[2]))
    law = cancelled(_mapping().subs({t: half_tangent, b_x: side * a_x})).as_numer_denom()[0]
    powers = Matrix(Poly(law, a_x).all_coeffs())
    # The three are linear in v, so they agree only at one tilt.
    system = powers.jacobian([v_x, v_z]).row_join(powers.subs({v_x: 0, v_z: 0}))
    factors = factor_list(system.det("berkowitz").expand())[1]
    (agreement,) = (part for part, _ in factors if Poly(part, tilt).degree() == 1)
    conic = solve_in_turn([powers[0], powers[2]], [v_x, v_z], "Mizuguchi's conic")
    feed_tilt = solve_linear(agreement, tilt, "Mizuguchi's conic")
    return {name: factor(value.subs(tilt, feed_tilt)) for name, value in conic.items()}


def on_conic(end: int) -> tuple[Matrix, Expr]:
    """The subreflector's point for the rim b_x = end, seen from the feed, and r1, when P = 1."""
    point, distance = (part.subs(b_x, end) for part in _dish())
    along = symbols("along_x along_z", real=True)
    sub = Matrix([v_x, v_z]) + _BEYOND_FOCUS * Matrix(along)
    length = solve_linear(_ray_laws(Matrix([0, 0]))[2], r1, "conic").subs(focal_path, 1)
    # The terms in s^2 cancel, since u is a unit vector.
    law = (sub.dot(sub) - length**2).expand().subs(along[0] ** 2, 1 - along[1] ** 2).expand()
    known = {_BEYOND_FOCUS: solve_linear(law, _BEYOND_FOCUS, "conic")}
    unit = dict(zip(along, point / distance, strict=True))
    return sub.xreplace(known).xreplace(unit), length.xreplace(known).xreplace(unit)


def cone_quadratic() -> list[Expr]:
    """With the feed in its place, the factors of a quadratic in 1/P that gives it its cone."""
    inverse = Symbol("inverse", real=True)
    placed = _mapping().subs({v_x: focus_x * inverse, v_z: focus_z * inverse})
    low, high = (solve_linear(placed.subs(b_x, end), t, "feed angle") for end in (-1, 1))
    # The tangent of half the angle between the two rays.
    law = cancelled(side * (high - low) - spread * (1 + high * low)).as_numer_denom()[0]
    return [factor(term) for term in Poly(law, inverse).all_coeffs()]
