"""Waves on surfaces of any shape, as Cartesian vectors.

The feed is still one of azimuthal mode 1. Polarised along y, it is the x-polarised one turned by
a quarter turn, and any other polarisation (px, py) is a sum of the two.
"""

from collections.abc import Callable

from sympy import Expr, I, Matrix, cos, exp, factor, pi, sin, solve, symbols

from dualrefl_derivations.waves import maxwell, radiation
from dualrefl_derivations.waves.maxwell import R
from dualrefl_derivations.waves.rings import OBSERVER, PEAK, induced_current, phi

px, py = symbols("px py")
#: The feed's physical-optics currents on a ring: a and b if it is flat, and b if it is upright.
a_flat, b_flat, b_upright = symbols("a_flat b_flat b_upright")

_QUARTER_TURN = Matrix([[0, -1, 0], [1, 0, 0], [0, 0, 1]])


def polarised(along_x: Callable[[Expr], Matrix]) -> Matrix:
    """A feed's field at the azimuth phi, from that of the feed polarised along x."""
    return px * along_x(phi) + py * _QUARTER_TURN * along_x(phi - pi / 2)


def feed_pattern() -> Matrix:
    """The coefficient of exp(-jR)/R in the feed's E."""
    return polarised(lambda azimuth: radiation.spherical_wave(azimuth)[0] * R * exp(I * R))


def feed_magnetic() -> Matrix:
    """The feed's H, if its far field held at every distance."""
    return polarised(lambda azimuth: radiation.spherical_wave(azimuth)[1])


def magnetic_from_rings() -> Matrix:
    """Any mode-1 H, from the currents that it would drive on two rings through the point."""
    parts = outward, around, axial = symbols("H_r H_phi H_z")

    def field(azimuth: Expr) -> Matrix:
        radial, axis = Matrix([cos(azimuth), sin(azimuth), 0]), Matrix([0, 0, 1])
        in_meridian = outward * radial + axial * axis
        return sin(azimuth) * in_meridian + cos(azimuth) * around * axis.cross(radial)

    def current(component: str, dr: int, dz: int) -> Expr:
        driven = induced_current(field(PEAK[component]), PEAK[component])[component]
        return driven.subs({OBSERVER.dr: dr, OBSERVER.dz: dz})

    known = [
        current("a", 1, 0) - a_flat,
        current("b", 1, 0) - b_flat,
        current("b", 0, 1) - b_upright,
    ]
    return polarised(field).subs(solve(known, parts))


def reflected_magnetic(normal: Matrix, incident: Matrix) -> Matrix:
    """H of a reflected ray, for a unit normal.

    The whole H at a conductor is tangential, and is the surface current crossed with the normal.
    """
    return maxwell.optics_current(normal, incident).cross(normal) - incident


def aperture_far_field(element: Matrix, direction: Matrix) -> Matrix:
    """The far field of the patch of aperture that radiates along +z as a current element does."""
    axis, electric = Matrix([0, 0, 1]), Matrix([*symbols("E_x E_y"), 0])
    difference = radiation.huygens_field(electric, axis) - maxwell.far_field(element, axis)
    return radiation.huygens_field(electric, direction).subs(solve(difference[:2], electric[:2]))


def ludwig_3(electric: Matrix) -> list[Expr]:
    """A far field's parts along the fields of balanced feeds polarised along x and along y."""
    balanced = feed_pattern().subs({radiation.e: 1, radiation.h: 1})
    return [balanced.diff(part).applyfunc(factor).dot(electric) for part in (px, py)]
