"""A Gaussian beam that obeys Maxwell's equations exactly, however narrow its waist.

Crossed electric and magnetic current elements make a Huygens source. Its fields stay a solution
when it is moved to the complex point z = -j b. Near the axis they are then those of a Gaussian
beam with its waist in the plane z = 0, and b is the beam's confocal distance.
"""

from sympy import Expr, I, Matrix, Symbol, exp, factor_terms, powsimp, sin, sqrt

from dualrefl_derivations.algebra import solve_linear
from dualrefl_derivations.waves import maxwell
from dualrefl_derivations.waves.radiation import cosine, sine, spherical_frame
from dualrefl_derivations.waves.rings import OBSERVER, PEAK, induced_current

b, waist = Symbol("b", positive=True), Symbol("waist", positive=True)
#: From the source to the observer, a complex length.
distance = Symbol("distance")
theta = Symbol("theta", real=True)

_X, _Y = Matrix([1, 0, 0]), Matrix([0, 1, 0])
_SOURCE = Matrix([0, 0, -I * b])


def _far_field() -> Expr:
    """The co-polar far field. A magnetic element's is the dual of an electric one's."""
    outward, polar, _ = spherical_frame(0)
    field = maxwell.far_field(_X, outward) - outward.cross(maxwell.far_field(_Y, outward))
    at_origin = polar.dot(field).expand().subs(sine**2, 1 - cosine**2).expand()
    return at_origin.factor() * exp(I * outward.dot(_SOURCE))


def _unit_on_axis(field: Expr) -> Expr:
    """The exponentials are joined, since each alone overflows for a wide waist."""
    return powsimp(field / _far_field().subs(cosine, 1), combine="exp")


def pattern() -> Expr:
    """The far field in every plane, which is 1 on the axis."""
    # In the half angle, the exponent of a narrow beam is no difference of two large numbers.
    field = _unit_on_axis(_far_field()).subs(cosine, 1 - 2 * sin(theta / 2) ** 2)
    return field.replace(exp, lambda exponent: exp(exponent.expand()))


def _distance() -> Expr:
    separation = OBSERVER.point(0) - _SOURCE
    return sqrt(separation.dot(separation))


def confocal_distance() -> Expr:
    """b, for the radius at which the field in the waist's plane falls to 1/e, paraxially."""
    # In that plane the distance is j sqrt(b^2 - r^2), on the branch that the beam leaves by.
    in_waist = I * sqrt(-(_distance() ** 2).subs(OBSERVER.z, 0))
    exponent = -I * in_waist
    paraxial = exponent.diff(OBSERVER.r, 2).subs(OBSERVER.r, 0) * waist**2 / 2
    return solve_linear((b * (paraxial + 1)).expand(), b, "confocal distance")


def steps() -> dict[Symbol, Expr]:
    """The Green's function and its radial derivatives, on the scale of the pattern."""
    wave = Symbol("wave")
    green = {
        symbol: wave * factor_terms((value / maxwell.GREEN).expand().subs(maxwell.R, distance))
        for symbol, value in maxwell.RADIAL.items()
    }
    scaled = _unit_on_axis(maxwell.GREEN.subs(maxwell.R, distance))
    return {distance: _distance(), wave: scaled, **green}


def _fields(azimuth: Expr) -> tuple[Matrix, Matrix]:
    """E and H. By duality, the magnetic element's are -H and E of an electric one."""
    separation = OBSERVER.point(azimuth) - _SOURCE
    electric, magnetic = maxwell.electric_field, maxwell.magnetic_field
    return (
        electric(_X, separation) - magnetic(_Y, separation),
        magnetic(_X, separation) + electric(_Y, separation),
    )


def _by_green(expression: Expr) -> Expr:
    return expression.expand().collect(list(maxwell.RADIAL), factor_terms)


def beam_electric(component: str) -> Expr:
    """The tangential E on a ring."""
    azimuth = PEAK[component]
    return _by_green(OBSERVER.currents(azimuth)[component].dot(_fields(azimuth)[0]))


def beam_current(component: str) -> Expr:
    """The physical-optics current on a ring."""
    azimuth = PEAK[component]
    return _by_green(induced_current(_fields(azimuth)[1], azimuth)[component])
