"""Spherical waves in mode 1: what the feed sends, and what rings and apertures radiate.

Such a wave is two patterns, e and h, whose squared magnitudes are gains:

    E = (e cos(phi) theta^ - h sin(phi) phi^) exp(-jR) / R,        H = R^ x E.

So e is the x-polarised field in the plane phi = 0, and h the same in the plane phi = 90 degrees.
"""

import sympy
from sympy import Add, Expr, I, Matrix, Symbol, cos, exp, pi, sin, sqrt, symbols

from dualrefl_derivations.waves import maxwell
from dualrefl_derivations.waves.maxwell import R
from dualrefl_derivations.waves.rings import (
    OBSERVER,
    PEAK,
    SOURCE,
    in_versine,
    induced_current,
    psi,
    v,
)

e, h = symbols("e h")
sine, cosine = symbols("sin_theta cos_theta", real=True)
#: Where the observer's ring lies, as seen from a feed at the origin.
FROM_FEED = {R: sqrt(OBSERVER.r**2 + OBSERVER.z**2), sine: OBSERVER.r / R, cosine: OBSERVER.z / R}

#: r sin(theta), and the mean values round a ring of exp(j x cos(psi)) cos(psi)^n.
x = Symbol("x", real=True)
BESSEL_MEANS = symbols("mean:3")


def spherical_frame(azimuth: Expr) -> tuple[Matrix, Matrix, Matrix]:
    """The unit vectors R^, theta^ and phi^."""
    outward = Matrix([sine * cos(azimuth), sine * sin(azimuth), cosine])
    around = Matrix([-sin(azimuth), cos(azimuth), 0])
    return outward, around.cross(outward), around


def spherical_wave(azimuth: Expr) -> tuple[Matrix, Matrix]:
    """E and H of the feed."""
    outward, polar, around = spherical_frame(azimuth)
    electric = (e * cos(azimuth) * polar - h * sin(azimuth) * around) * exp(-I * R) / R
    return electric, outward.cross(electric)


def feed_electric(component: str) -> Expr:
    """The feed's tangential E on a ring."""
    azimuth = PEAK[component]
    return sympy.factor(OBSERVER.currents(azimuth)[component].dot(spherical_wave(azimuth)[0]))


def feed_current(component: str) -> Expr:
    """The physical-optics current that the feed drives on a ring."""
    azimuth = PEAK[component]
    return _on_unit_circle(induced_current(spherical_wave(azimuth)[1], azimuth)[component])


def bessel_mean(power: int) -> Expr:
    """Bessel's integral gives J0 for power 0, and each d/dx brings down one more j cos(psi)."""
    mean = sympy.besselj(0, x).diff(x, power) / I**power
    return mean.expand(func=True)


def _round_the_ring(amplitude: Expr) -> Expr:
    """The integral over psi of an amplitude times its phase, as seen from far away."""
    terms = sympy.Poly(in_versine(amplitude).subs(v, 1 - cos(psi)), cos(psi)).terms()
    total = Add(*(_on_unit_circle(rest) * BESSEL_MEANS[power] for (power,), rest in terms))
    return exp(I * SOURCE.z * cosine) * sympy.factor_terms(2 * pi * total)


def _on_unit_circle(expression: Expr) -> Expr:
    return sympy.factor(expression.expand().subs(sine**2, 1 - cosine**2))


def _principal_plane(plane: str) -> tuple[Expr, Matrix, Matrix]:
    """The azimuth of the E- or H-plane, a direction in it, and its co-polar unit vector."""
    azimuth = {"e": 0 * pi, "h": pi / 2}[plane]
    outward, polar, around = spherical_frame(azimuth)
    return azimuth, outward, cos(azimuth) * polar - sin(azimuth) * around


def ring_pattern(plane: str, a: Expr, b: Expr) -> Expr:
    """The pattern e or h of a ring of current."""
    azimuth, outward, co_polar = _principal_plane(plane)
    elements = SOURCE.currents(azimuth + psi)
    field = maxwell.far_field(a * elements["a"] + b * elements["b"], outward)
    return _round_the_ring(co_polar.dot(field))


def huygens_field(electric: Matrix, outward: Matrix) -> Matrix:
    """The far field of a unit of the plane z = 0, which a wave along +z crosses with this E.

    By equivalence it radiates as the electric current z^ x H and the magnetic current E x z^,
    whose far field is the dual of the other's.
    """
    axis = Matrix([0, 0, 1])
    field = maxwell.far_field(axis.cross(axis.cross(electric)), outward)
    return field - outward.cross(maxwell.far_field(electric.cross(axis), outward))


def aperture_pattern(plane: str) -> Expr:
    """For r dr = 1, the pattern of a ring where that E = e cos(phi) r^ - h sin(phi) phi^."""
    azimuth, outward, co_polar = _principal_plane(plane)
    turn, axis = azimuth + psi, Matrix([0, 0, 1])
    radial = Matrix([cos(turn), sin(turn), 0])
    electric = e * cos(turn) * radial - h * sin(turn) * axis.cross(radial)
    return _round_the_ring(co_polar.dot(huygens_field(electric, outward))).subs(SOURCE.z, 0)
