"""Small displacements. These are not the report's statements, but Fermat's and Ruze's.

Each is decided with the rates from which the kernel for tolerances is printed.
"""

from functools import cache

from sympy import Eq, Matrix, Symbol, cos, sin, symbols

from dualrefl_derivations.algebra import residual
from dualrefl_derivations.laws import SPATIAL, Formulation, along_sub, first_leg, second_leg
from dualrefl_derivations.optics import moves, tubes
from dualrefl_derivations.optics.offset import components
from dualrefl_derivations.proofs import Claims, Setting, showing

#: A ray's angles from the axis at the feed and at the prime focus, and its azimuth.
theta_f, theta_p, phi = symbols("theta_f theta_p phi", real=True)
#: Where it meets the subreflector: from the axis, and beyond the vertex.
rho, h = Symbol("rho", positive=True), Symbol("h", real=True)
#: From the subreflector's vertex to the prime focus; and that to the feed, over it.
g, M = symbols("g M", real=True)
slide = Symbol("L_slide", real=True)
feed_x, feed_z, sub_x, sub_z, sub_turn, main_z = (
    Symbol(f"L_{name}", real=True) for name in ("fx", "fz", "sx", "sz", "turn", "mz")
)

claims = Claims()


def _rates(before: Matrix, after: Matrix, arm: Matrix, n_before: int = 1) -> Matrix:
    values = components(tubes.arriving, before) | components(tubes.leaving, after)
    values |= components(moves.arm, arm) | {tubes.n_before: n_before, tubes.n_after: 1}
    return Matrix(moves.path_rates()).subs(values)


@cache
def _slid(_laws: Formulation) -> Setting:
    by_shift = _rates(first_leg, second_leg, Matrix.zeros(3, 1))[:3, 0]
    return showing(
        "The path that a step of the ray's point adds.", {slide: by_shift.dot(along_sub)}
    )


claims.identity(
    "moves.fermat",
    "A slide along the surface changes the path by what Snell's law sets to zero",
    Eq(slide, residual(SPATIAL.snell_sub)),
    _slid,
    note="So where the new ray meets a moved surface does not matter, to first order.",
)


@cache
def _cassegrain(_laws: Formulation) -> Setting:
    outward, beam = Matrix([cos(phi), sin(phi), 0]), Matrix([0, 0, 1])
    first = sin(theta_f) * outward + cos(theta_f) * beam
    second = sin(theta_p) * outward - cos(theta_p) * beam
    arm = rho * outward + h * beam
    feed, sub, main = (
        _rates(first, first, arm, n_before=0),
        _rates(first, second, arm),
        _rates(second, beam, arm),
    )
    rates = {feed_x: feed[0], feed_z: feed[2], sub_x: sub[0], sub_z: sub[2]}
    return showing(
        "The path for a unit of each move, on a ray through the feed and from the prime focus.",
        rates | {sub_turn: sub[4], main_z: main[2]},
    ) | showing(
        "Those two foci are where the ray's legs cross the axis.",
        {g: h + rho * cos(theta_p) / sin(theta_p), M: (rho * cos(theta_f) / sin(theta_f) - h) / g},
    )


_PISTON = "Ruze leaves out the constant, which changes no gain."
for label, title, statement, note in (
    ("feed-axial", "a feed along the axis", Eq(feed_z + 1, 1 - cos(theta_f)), _PISTON),
    ("feed-lateral", "a feed across the axis", Eq(feed_x, -sin(theta_f) * cos(phi)), ""),
    (
        "sub-axial",
        "a subreflector along the axis",
        Eq(2 - sub_z, (1 - cos(theta_p)) + (1 - cos(theta_f))),
        _PISTON,
    ),
    (
        "sub-lateral",
        "a subreflector across the axis",
        Eq(sub_x, -(sin(theta_p) - sin(theta_f)) * cos(phi)),
        "",
    ),
    (
        "sub-turn",
        "a subreflector turned about its vertex",
        Eq(sub_turn, -g * (sin(theta_p) + M * sin(theta_f)) * cos(phi)),
        "For a hyperboloid, g is c - a and M the magnification.",
    ),
    ("main-axial", "a dish along the axis", Eq(main_z + 2, 1 - cos(theta_p)), _PISTON),
):
    claims.identity(f"moves.{label}", f"Ruze's path for {title}", statement, _cassegrain, note=note)
