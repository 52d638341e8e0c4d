"""The laws of geometrical optics for two surfaces. Everything else is derived from this page."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Abs, Eq, Expr, Integer, Matrix, S, Symbol, asin, cos, sin, sqrt, trigsimp

from dualrefl_derivations.algebra import real_change
from dualrefl_derivations.description import (
    Collimated,
    LineSource,
    Mirror,
    OpticalSurface,
    OpticalSystem,
    PointSource,
    Refractor,
    RingSource,
    Source,
    Symmetry,
)
from dualrefl_derivations.symbols import (
    DIFFERENTIALS,
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    branch,
    d,
    incidence,
    r1,
    radius,
    rho2,
    rho3,
    theta1,
    theta1max,
    theta2,
    theta3,
    x1,
    x1max,
    x2,
    x2p,
    y1,
    y2,
)


@dataclass(frozen=True, eq=False)
class Formulation:
    """A set of optical laws, from which a solver can be generated.

    Make your own with ``describe``, or with ``dataclasses.replace(AXIAL, name=..., path=...)``.
    Each law is a SymPy equation in ``dualrefl_derivations.symbols`` and your own parameters.
    """

    name: str
    #: Six equations that join the ends of a ray's three legs.
    geometry: tuple[Eq, ...]
    #: Snell's law at the first surface, the subreflector. It shapes that surface.
    snell_sub: Eq
    #: The same at the second, the main. It must follow from the rest, so it only checks them.
    snell_main: Eq
    #: The power in a tube of rays, at the feed and in the aperture; or else any mapping of rays.
    energy: Eq
    #: The optical path from the feed's reference wavefront to the aperture.
    path: Eq
    #: Rays are normal to wavefronts, in the aperture and at the feed.
    malus: Eq
    feed_malus: Eq
    #: Constants that the laws use, with default values that a design may override.
    parameters: Mapping[Symbol, float] = field(default_factory=dict)
    #: The physical setting, for the ray trace that checks a design without reading the laws:
    #: how the profiles are swept into surfaces, and a factor on every index behind the aperture.
    symmetry: Symmetry = "axial"
    medium_index: Expr = Integer(1)  # noqa: RUF009
    #: The source and surfaces, for that trace. None says that no description covers these laws.
    optics: OpticalSystem | None = OpticalSystem(PointSource(), (Mirror(), Mirror()))  # noqa: RUF009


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


def step(point: Matrix) -> Matrix:
    """How a point moves from one ray to the next."""
    # The subreflector's rim plane stays where it is while the feed's phase centre moves.
    return point.applyfunc(d).subs(d(alpha), -d(beta))


def snell(point: Matrix, incoming: Matrix, outgoing: Matrix, phase: Expr = S.Zero) -> Eq:
    """Snell's law: the path does not change as a ray's point slides along the surface.

    Each direction is multiplied by its index. ``phase`` is the path that the surface adds.
    """
    added = real_change(S(phase), DIFFERENTIALS)
    return Eq(incoming.dot(step(point)) + added, outgoing.dot(step(point)))


def describe(
    name: str,
    source: Source,
    first: OpticalSurface,
    second: OpticalSurface,
    *,
    parameters: Mapping[Symbol, float] | None = None,
    mapping: Eq | None = None,
    obliquity: bool = False,
) -> Formulation:
    """The laws of a source and two surfaces, by Fermat's principle.

    Moving an end of a leg changes its path by the index times the step's component along the ray.
    At each surface that gives Snell's law, and at the ray's two ends the theorem of Malus.
    ``mapping``, such as the sine condition, takes the place of the conservation of energy.
    """
    optics = OpticalSystem(source, (first, second), obliquity)
    start, rays = source_point(source), directions(optics)
    n1, n2, n3 = optics.indices
    phase1, phase2 = first.added_path.subs(radius, x1), second.added_path.subs(radius, branch * x2)
    return Formulation(
        name=name,
        geometry=(
            *straight_leg(start, r1, rays[0], sub_point),
            *straight_leg(sub_point, rho2, rays[1], main_point),
            *straight_leg(main_point, rho3, rays[2], aperture_point),
        ),
        path=Eq(Cp, Cp0 + n1 * r1 + phase1 + n2 * rho2 + phase2 + n3 * rho3),
        feed_malus=Eq(d(Cp0), n1 * rays[0].dot(step(start))),
        snell_sub=snell(sub_point, n1 * rays[0], n2 * rays[1], phase1),
        snell_main=snell(main_point, n2 * rays[1], n3 * rays[2], phase2),
        malus=Eq(d(Cp), n3 * rays[2].dot(step(aperture_point))),
        energy=energy(optics, source.symmetry) if mapping is None else mapping,
        parameters=parameters or {},
        symmetry=source.symmetry,
        optics=optics,
    )


def source_point(source: Source) -> Matrix:
    if isinstance(source, Collimated):
        return feed_point + Matrix([x1max * theta1 / theta1max, 0])
    return feed_point + Matrix([source.radius if isinstance(source, RingSource) else 0, 0])


def directions(optics: OpticalSystem) -> list[Matrix]:
    """Of the three legs. Each angle is from the axis, in the sense in which its leg runs."""
    angles = 0 if isinstance(optics.source, Collimated) else theta1, theta2, theta3
    senses = zip(angles, optics.senses, strict=True)
    return [Matrix([sin(angle), sense * cos(angle)]) for angle, sense in senses]


def tube_at_source(source: Source, symmetry: Symmetry) -> Expr:
    """The solid angle of a tube of rays, or its area in a beam. Between cylinders it is a strip."""
    if isinstance(source, Collimated):
        across = source_point(source)[0]
        return (across if symmetry == "axial" else 1) * d(across)
    return (sin(theta1) if symmetry == "axial" else 1) * d(theta1)


def energy(optics: OpticalSystem, symmetry: Symmetry) -> Eq:
    """A tube of rays brings to the aperture all the power that the surfaces pass on."""
    area = (x2p if symmetry == "axial" else 1) * d(x2p) * (cos(theta3) if optics.obliquity else 1)
    return Eq(throughput(optics) * I1 * tube_at_source(optics.source, symmetry), I3 * area)


def throughput(optics: OpticalSystem) -> Expr:
    """The share of a ray's power that both surfaces pass on."""
    rays, indices, share = directions(optics), optics.indices, S.One
    for place, surface in enumerate(optics.surfaces):
        x, distance = ((x1, x1), (x2, branch * x2))[place]
        if (keeps := surface.share_kept.subs(radius, distance)).has(incidence):
            # By Snell's law, what the phase leaves of the change in direction times index is
            # normal to the surface.
            before, after = rays[place : place + 2]
            push = real_change(surface.added_path.subs(radius, distance), {x: S.One})
            normal = indices[place + 1] * after - indices[place] * before - Matrix([push, 0])
            turn = trigsimp(before[0] * after[1] - before[1] * after[0])
            sine = Abs(indices[place + 1] * turn + before[1] * push) / sqrt(normal.dot(normal))
            keeps = keeps.subs(incidence, asin(sine))
        share *= keeps
    return share


AXIAL = describe("axial", PointSource(), Mirror(), Mirror())
CYLINDRICAL = describe("cylindrical", LineSource(), Mirror(), Mirror())

n = Symbol("n", positive=True)
LENS = describe("lens", PointSource(), Refractor(n), Refractor(1), parameters={n: 1.6})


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
