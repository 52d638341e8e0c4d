"""The outgoing spherical modes of order 1, which give a feed's field at any distance.

The scalar wave equation has the solution u = xi(R)/R sin(theta) P(cos(theta)) sin(phi), where xi
is a Riccati-Hankel function that tends to exp(-jR), and P is the slope of the Legendre polynomial
of degree n. Then M = curl(u R R^) and N = curl M obey Maxwell's equations, and curl N = M. So any
sum of them is a field E, with H = j curl E. Far away it is a pattern, whose modes are orthogonal.
"""

from functools import cache

from sympy import Expr, I, Matrix, Symbol, cos, factor_terms, pi, sin, symbols

from dualrefl_derivations.algebra import change
from dualrefl_derivations.waves.maxwell import R
from dualrefl_derivations.waves.radiation import cosine, sine, spherical_frame
from dualrefl_derivations.waves.rings import OBSERVER, PEAK, induced_current, phi

n = Symbol("n", positive=True)
xi, xi_slope, te, tm = symbols("xi xi_slope te tm")
P, P_slope = symbols("P P_slope", real=True)

# The two separated equations close the set under differentiation.
XI_CURVATURE = (n * (n + 1) / R**2 - 1) * xi
P_CURVATURE = (4 * cosine * P_slope - (n * (n + 1) - 2) * P) / sine**2


def _by_distance(f: Expr) -> Expr:
    return change(f, {R: 1, xi: xi_slope, xi_slope: XI_CURVATURE})


def _by_angle(f: Expr) -> Expr:
    by_cosine = change(f, {cosine: 1, P: P_slope, P_slope: P_CURVATURE})
    return cosine * f.diff(sine) - sine * by_cosine


def curl(field: Matrix) -> Matrix:
    """In components along R^, theta^ and phi^."""
    outward, polar, around = field
    return Matrix(
        [
            (_by_angle(sine * around) - polar.diff(phi)) / (R * sine),
            (outward.diff(phi) / sine - _by_distance(R * around)) / R,
            (_by_distance(R * polar) - _by_angle(outward)) / R,
        ]
    ).applyfunc(_regular)


def _regular(component: Expr) -> Expr:
    """Written in sin(theta) alone where it is squared, so that each 1/sin(theta) cancels."""
    return component.expand().subs(cosine**2, 1 - sine**2).expand()


@cache
def electric_field() -> Matrix:
    """One degree's transverse electric and transverse magnetic modes, both polarised along x."""
    transverse_electric = curl(Matrix([xi * sine * P * sin(phi), 0, 0]))
    transverse_magnetic = curl(curl(Matrix([xi * sine * P * cos(phi), 0, 0])))
    return te * transverse_electric + I * tm * transverse_magnetic


@cache
def magnetic_field() -> Matrix:
    """H of the same modes."""
    return I * curl(electric_field())


def _cartesian(field: Matrix, azimuth: Expr) -> Matrix:
    return Matrix.hstack(*spherical_frame(azimuth)) * field.subs(phi, azimuth)


def _by_radial_function(expression: Expr) -> Expr:
    return factor_terms(expression.expand().collect([te, tm, xi, xi_slope]))


def mode_electric(component: str) -> Expr:
    """The tangential E on a ring."""
    azimuth = PEAK[component]
    field = _cartesian(electric_field(), azimuth)
    return _by_radial_function(OBSERVER.currents(azimuth)[component].dot(field))


def mode_current(component: str) -> Expr:
    """The physical-optics current on a ring."""
    azimuth = PEAK[component]
    field = _cartesian(magnetic_field(), azimuth)
    return _by_radial_function(induced_current(field, azimuth)[component])


def mode_patterns() -> tuple[Expr, Expr]:
    """The patterns e and h: the field far away, where xi is exp(-jR), over exp(-jR)/R."""
    far = (R * electric_field()).subs({xi: 1, xi_slope: -I}).expand()
    return far[1].subs(phi, 0), -far[2].subs(phi, pi / 2)
