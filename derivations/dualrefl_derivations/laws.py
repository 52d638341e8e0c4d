"""The laws of geometrical optics for two reflectors. Everything else is derived from this page."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from sympy import Eq, Expr, Integer, Matrix, Symbol, cos, sin

from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    d,
    r1,
    rho2,
    rho3,
    theta1,
    theta2,
    theta3,
    x1,
    x2,
    x2p,
    y1,
    y2,
)


@dataclass(frozen=True, eq=False)
class Formulation:
    """A set of optical laws, from which a solver can be generated.

    Make your own with ``dataclasses.replace(AXIAL, name=..., path=..., ...)``. Each law is a SymPy
    equation in the symbols of ``dualrefl_derivations.symbols`` and your own parameters.
    """

    name: str
    #: Six equations that join the ends of a ray's three legs.
    geometry: tuple[Eq, ...]
    #: Reflection at the subreflector. It shapes that surface.
    snell_sub: Eq
    #: Reflection at the main reflector. It must follow from the rest, so it only checks them.
    snell_main: Eq
    #: The power in a tube of rays, at the feed and in the aperture.
    energy: Eq
    #: The optical path from the feed's reference wavefront to the aperture.
    path: Eq
    #: Rays are normal to wavefronts, in the aperture and at the feed.
    malus: Eq
    feed_malus: Eq
    #: Constants that the laws use, with default values that a design may override.
    parameters: Mapping[Symbol, float] = field(default_factory=dict)
    #: The physical setting, for the ray trace that checks a design without reading the laws:
    #: how the profiles are swept into surfaces, and the index of the space behind the aperture.
    symmetry: Literal["axial", "cylindrical"] = "axial"
    medium_index: Expr = Integer(1)  # noqa: RUF009


# Points and unit vectors are (x, z), with z along the beam and z = 0 in the aperture.
feed_point = Matrix([0, alpha])
sub_point = Matrix([x1, alpha + beta - y1])
main_point = Matrix([x2, -y2])
aperture_point = Matrix([x2p, 0])

feed_ray = Matrix([sin(theta1), cos(theta1)])
second_ray = Matrix([sin(theta2), -cos(theta2)])
exit_ray = Matrix([sin(theta3), cos(theta3)])


def straight_leg(start: Matrix, length: Expr, direction: Matrix, end: Matrix) -> tuple[Eq, ...]:
    """Light travels in a straight line."""
    return tuple(Eq(*sides) for sides in zip(end - start, length * direction, strict=True))


def snell(point: Matrix, incoming: Matrix, outgoing: Matrix) -> Eq:
    """Snell's law: a ray's component along the surface is the same before and after."""
    tangent = point.applyfunc(d)
    # The subreflector's rim plane stays where it is while the feed's phase centre moves.
    tangent = tangent.subs(d(alpha), -d(beta))
    return Eq(incoming.dot(tangent), outgoing.dot(tangent))


AXIAL = Formulation(
    name="axial",
    geometry=(
        *straight_leg(feed_point, r1, feed_ray, sub_point),
        *straight_leg(sub_point, rho2, second_ray, main_point),
        *straight_leg(main_point, rho3, exit_ray, aperture_point),
    ),
    snell_sub=snell(sub_point, feed_ray, second_ray),
    snell_main=snell(main_point, second_ray, exit_ray),
    energy=Eq(I1 * sin(theta1) * d(theta1), I3 * x2p * d(x2p)),
    path=Eq(Cp, Cp0 + r1 + rho2 + rho3),
    # Along any line, the path grows by the ray's component along that line.
    malus=Eq(d(Cp), sin(theta3) * d(x2p)),
    feed_malus=Eq(d(Cp0), -cos(theta1) * d(beta)),
)

#: A line feed between two cylinders: a tube of rays is a wedge, and its width a strip.
CYLINDRICAL = replace(
    AXIAL,
    name="cylindrical",
    symmetry="cylindrical",
    energy=Eq(I1 * d(theta1), I3 * d(x2p)),
)


# The same laws in three dimensions, for reflectors with no axis. Vectors are (x, y, z).


def vector(name: str) -> Matrix:
    """Three real unknowns."""
    return Matrix([Symbol(f"{name}_{axis}", real=True) for axis in "xyz"])


@dataclass(frozen=True, eq=False)
class SpatialLaws:
    """The laws for a ray that keeps to no plane. Those of ``AXIAL`` are their section by y = 0."""

    #: Nine equations that join the ends of a ray's three legs.
    geometry: tuple[Eq, ...]
    snell_sub: Eq
    snell_main: Eq
    energy: Eq
    path: Eq


#: Where a ray starts, meets each reflector and crosses the aperture, and its unit vectors between.
at_feed, at_sub, at_main, at_aperture = map(vector, ("feed", "sub", "main", "aperture"))
first_leg, second_leg, third_leg = map(vector, ("first", "second", "third"))
#: Any small step along each reflector.
along_sub, along_main = vector("dsub"), vector("dmain")
#: Two neighbours of a ray span a tube: how each is turned at the feed, and moved in the aperture.
turns, moves = (vector("turn1"), vector("turn2")), (vector("move1"), vector("move2"))

SPATIAL = SpatialLaws(
    geometry=(
        *straight_leg(at_feed, r1, first_leg, at_sub),
        *straight_leg(at_sub, rho2, second_leg, at_main),
        *straight_leg(at_main, rho3, third_leg, at_aperture),
    ),
    snell_sub=Eq(first_leg.dot(along_sub), second_leg.dot(along_sub)),
    snell_main=Eq(second_leg.dot(along_main), third_leg.dot(along_main)),
    # The tube's solid angle at the feed, and its area in the aperture's plane.
    energy=Eq(I1 * first_leg.dot(turns[0].cross(turns[1])), I3 * moves[0].cross(moves[1])[2]),
    path=AXIAL.path,
)
