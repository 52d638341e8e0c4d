"""The classical offset pair: a potential that is a Hermitian form, F = h0 + 2 h1 x + h2 |own|^2.

Its ray mapping is a Moebius map of one disc onto the other, and its surfaces are a conic and a
paraboloid with a common focus. Mizuguchi's condition is that the map keeps the centre.
"""

from functools import cache

from sympy import Expr, Matrix, Poly, Symbol, atan, atan2, cos, sin, sqrt, symbols, together

from dualrefl_derivations.algebra import Steps, compact, reduced, solve_in_turn, solve_linear
from dualrefl_derivations.laws import at_sub, first_leg, second_leg
from dualrefl_derivations.optics import offset
from dualrefl_derivations.optics import offset_mapping as mapping
from dualrefl_derivations.optics.offset import L, a_x, a_y, b_x, b_y, height, k1, k2
from dualrefl_derivations.optics.offset_mapping import F, own, own_bar, slope, slope_bar
from dualrefl_derivations.symbols import r1, rho2

#: 1 for a Cassegrain, whose rays keep their sides, and -1 for a Gregorian.
side = Symbol("side", real=True)
h0, h1, h2 = symbols("h0:3", real=True)
HERMITIAN = h0 + h1 * (own + own_bar) + h2 * own * own_bar
#: The own point whose partner is the other disc's centre.
to_centre = Symbol("to_centre", real=True)

#: A conic about its focus at the feed is 1/r1 = c0 + (c_x, 0, c_z) . direction.
c0, c_x, c_z = symbols("c0 c_x c_z", real=True)
#: What papers print. The axis runs from the feed to the common focus.
PRINTED = symbols("focal_length offset_height eccentricity foci_distance axis_tilt", real=True)
focal_length, offset_height, eccentricity, foci_distance, axis_tilt = PRINTED
focus_x, focus_z, focal_path = symbols("focus_x focus_z focal_path", real=True)


def of_hermitian(expression: Expr) -> Expr:
    jet = {F: HERMITIAN, slope: HERMITIAN.diff(own_bar), slope_bar: HERMITIAN.diff(own)}
    return reduced(expression.xreplace(jet))


@cache
def hermitian_form() -> Steps:
    """h1, h2 and ``to_centre``. The rim maps onto the rim if its two real points do."""
    landing = of_hermitian(mapping.partner())
    ends = [together(landing.subs(own, end) - side * end).as_numer_denom()[0] for end in (1, -1)]
    form = solve_in_turn(ends, [h1, h2], "classical offset pair")
    form[to_centre] = solve_linear(reduced(landing.xreplace(form)), own, "classical offset pair")
    return {name: compact(_either_side(reduced(value))) for name, value in form.items()}


def _either_side(expression: Expr) -> Expr:
    above, below = (
        Poly(part, side).rem(Poly(side**2 - 1, side)).as_expr()
        for part in expression.as_numer_denom()
    )
    return above / below


def mizuguchi() -> Expr:
    """Zero when the feed's axial ray reaches the aperture's centre."""
    return hermitian_form()[to_centre].as_numer_denom()[0]


def central_path() -> Expr:
    """L for the ray that joins the two centres, which under that condition is a true ray."""
    legs, axial = offset.legs(), offset.components(first_leg, offset.DIRECTION)
    between = (rho2 * second_leg).xreplace({name: legs[name] for name in second_leg})
    path = solve_linear(legs[rho2] - rho2, L, "central ray")
    path = path.subs(rho2, sqrt(between.dot(between))).xreplace(legs).xreplace(axial)
    return path.subs(dict.fromkeys((a_x, a_y, b_x, b_y), 0))


@cache
def conic_of_form() -> Steps:
    """The subreflector of a Hermitian W: three powers of a give the conic's three numbers."""
    nearness = c0 + c_x * offset.DIRECTION[0] + c_z * offset.DIRECTION[2]
    potential = offset.separation().sub.subs(r1, 1 / nearness)
    excess = reduced((potential - HERMITIAN).subs({a_y: 0, own: a_x, own_bar: a_x}))
    powers = Poly(excess.as_numer_denom()[0], a_x).all_coeffs()
    conic = solve_in_turn(powers, [c0, c_x, c_z], "conic of a Hermitian form")
    return {name: compact(value) for name, value in conic.items()}


@cache
def _focus_laws() -> list[Expr]:
    """All rays share one path to the second focus: |focus - sub| = |focal_path - r1|."""
    focus, point = Matrix([focus_x, 0, focus_z]), at_sub.xreplace(offset.legs())
    # The terms in r1^2 cancel, since the direction is a unit vector.
    excess = focus.dot(focus) - 2 * focus.dot(point) - focal_path**2 + 2 * focal_path * r1
    nearness = c0 + c_x * first_leg[0] + c_z * first_leg[2]
    linear = Poly(reduced(excess / r1).subs(r1, 1 / nearness).cancel(), *first_leg)
    return list(linear.coeffs())


def _paraboloid_law() -> Expr:
    """The ray from the common focus to the vertex, a focal length below it, has the path L."""
    ray = {r1: focal_path, height: focus_z - focal_length}
    return offset.legs()[rho2].xreplace(ray) - focal_length


def printed_parameters() -> Steps:
    """From a Hermitian W to the numbers that papers print."""
    # Each law is linear but for one common factor, which is a further unknown.
    power, spread = Symbol("power", real=True), focal_path**2 - focus_x**2 - focus_z**2
    laws = [
        law.subs(focal_path**2, power + focus_x**2 + focus_z**2).expand() for law in _focus_laws()
    ]
    focus = solve_in_turn(laws, [focus_x, focus_z, focal_path], "second focus")
    scale = solve_linear(reduced((spread.xreplace(focus) - power) / power), power, "second focus")
    return (
        conic_of_form()
        | {power: scale}
        | focus
        | {
            focal_length: solve_linear(_paraboloid_law(), focal_length, "paraboloid"),
            offset_height: offset.centre - focus_x,
            foci_distance: sqrt(focus_x**2 + focus_z**2),
            eccentricity: foci_distance / focal_path,
            axis_tilt: atan2(focus_x, focus_z),
        }
    )


def from_printed() -> Steps:
    """From those numbers to the conic, the path and the aperture's centre."""
    return {
        focus_x: foci_distance * sin(axis_tilt),
        focus_z: foci_distance * cos(axis_tilt),
        focal_path: foci_distance / eccentricity,
        L: solve_linear(_paraboloid_law(), L, "paraboloid"),
        offset.centre: focus_x + offset_height,
    } | solve_in_turn(_focus_laws(), [c0, c_x, c_z], "conic of a focus")


def paraboloid(x: Expr) -> Expr:
    """The height, in the plane of symmetry, at which a ray from the focus has the path L."""
    to_main = offset.legs()[rho2].subs(r1, focal_path)
    law = (x - focus_x) ** 2 + (height - focus_z) ** 2 - to_main**2
    return solve_linear(law.expand(), height, "paraboloid")


def feed_angle(end: int) -> Expr:
    """The angle from +z of the feed ray that the paraboloid sends to the rim point b = end."""
    separated = offset.separation()
    potential = separated.main.subs(height, paraboloid(offset.LANDING[0])).subs(b_y, 0)
    # On the real axis, Wirtinger's derivative of an even function is half the ordinary one.
    jet = {own_bar: b_x, F: potential, slope: potential.diff(b_x) / 2}
    seen = mapping.partner().xreplace({k1: k2, k2: k1}).xreplace(separated.coupling | jet)
    return 2 * atan(compact(seen.subs({offset.tilt: 0, offset.cone: 1}).subs(b_x, end)))
