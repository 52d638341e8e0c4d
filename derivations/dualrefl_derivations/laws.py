"""The laws of geometrical optics for two surfaces. Everything else is derived from this page.

``fermat`` states each law once, for a ray in three dimensions. The laws of a ``Formulation`` are
their section: the same laws for a ray that keeps to the plane y = 0.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field

from sympy import Abs, Eq, Expr, Integer, Matrix, S, Symbol, asin, cos, sin, sqrt, trigsimp

from dualrefl_derivations.algebra import change, real_change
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
from dualrefl_derivations.inner import inner_symbols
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
    x,
    x1,
    x1max,
    x2,
    x2p,
    y,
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


@dataclass(frozen=True, eq=False)
class SpatialLaws:
    """The same laws for a ray that keeps to no plane."""

    #: Nine equations that join the ends of a ray's three legs.
    geometry: tuple[Eq, ...]
    snell_sub: Eq
    snell_main: Eq
    energy: Eq
    path: Eq
    malus: Eq
    feed_malus: Eq
    #: The share of a ray's power that both surfaces pass on.
    throughput: Expr
    #: The sine of each angle of incidence that this share, and so the energy law, depends on.
    sines: Mapping[Symbol, Expr]


@dataclass(frozen=True, eq=False)
class Ray:
    """Vectors are (x, y, z), with z along the beam and z = 0 in the aperture."""

    #: Where it starts, meets each surface and crosses the aperture, and its unit vectors between.
    points: tuple[Matrix, ...]
    legs: tuple[Matrix, ...]
    #: Its distance from the z axis at each surface.
    radii: tuple[Expr, ...]
    #: Two neighbours span a tube. At the source each is turned, or in a beam shifted; and in the
    #: aperture each is moved.
    turns: tuple[Matrix, Matrix]
    moves: tuple[Matrix, Matrix]


def vector(name: str) -> Matrix:
    """Three real unknowns."""
    return Matrix([Symbol(f"{name}_{axis}", real=True) for axis in "xyz"])


at_feed, at_sub, at_main, at_aperture = map(vector, ("feed", "sub", "main", "aperture"))
first_leg, second_leg, third_leg = map(vector, ("first", "second", "third"))
#: Any small step along the source, each surface and the aperture.
along_feed, along_sub, along_main, along_aperture = map(
    vector, ("dfeed", "dsub", "dmain", "daperture")
)
turns, moves = (vector("turn1"), vector("turn2")), (vector("move1"), vector("move2"))

ANY_RAY = Ray(
    points=(at_feed, at_sub, at_main, at_aperture),
    legs=(first_leg, second_leg, third_leg),
    radii=tuple(sqrt(point[0] ** 2 + point[1] ** 2) for point in (at_sub, at_main)),
    turns=turns,
    moves=moves,
)
_STEPS = DIFFERENTIALS | {
    part: rate
    for pair in zip(
        ANY_RAY.points, (along_feed, along_sub, along_main, along_aperture), strict=True
    )
    for part, rate in zip(*pair, strict=True)
}


def straight_leg(start: Matrix, length: Expr, direction: Matrix, end: Matrix) -> tuple[Eq, ...]:
    """Light travels in a straight line."""
    return tuple(Eq(*sides) for sides in zip(end - start, length * direction, strict=True))


def step(point: Matrix) -> Matrix:
    """How a point moves from one ray to the next."""
    # The subreflector's rim plane stays where it is while the feed's phase centre moves.
    return point.applyfunc(lambda part: change(part, _STEPS)).subs(d(alpha), -d(beta))


def snell(point: Matrix, incoming: Matrix, outgoing: Matrix, phase: Expr = S.Zero) -> Eq:
    """Snell's law: the path does not change as a ray's point slides along the surface.

    Each direction is multiplied by its index. ``phase`` is the path that the surface adds.
    """
    added = real_change(S(phase), _STEPS)
    return Eq(incoming.dot(step(point)) + added, outgoing.dot(step(point)))


def fermat(optics: OpticalSystem, ray: Ray = ANY_RAY) -> SpatialLaws:
    """The laws of a source and two surfaces, by Fermat's principle.

    Moving an end of a leg changes its path by the index times the step's component along the ray.
    At each surface that gives Snell's law, and at the ray's two ends the theorem of Malus. And a
    tube of rays brings to the aperture all the power that the surfaces pass on.
    """
    (start, sub, main, aperture), (first, second, third) = ray.points, ray.legs
    n1, n2, n3 = optics.indices
    phase1, phase2 = (_at(ray, place, optics.surfaces[place].added_path) for place in (0, 1))
    share, sines = _passed_on(optics, ray)
    area = ray.moves[0].cross(ray.moves[1])[2] * (third[2] if optics.obliquity else 1)
    return SpatialLaws(
        geometry=(
            *straight_leg(start, r1, first, sub),
            *straight_leg(sub, rho2, second, main),
            *straight_leg(main, rho3, third, aperture),
        ),
        path=Eq(Cp, Cp0 + n1 * r1 + phase1 + n2 * rho2 + phase2 + n3 * rho3),
        feed_malus=Eq(d(Cp0), n1 * first.dot(step(start))),
        snell_sub=snell(sub, n1 * first, n2 * second, phase1),
        snell_main=snell(main, n2 * second, n3 * third, phase2),
        malus=Eq(d(Cp), n3 * third.dot(step(aperture))),
        energy=Eq(share * I1 * _tube(ray), I3 * area),
        throughput=share,
        sines=sines,
    )


def _at(ray: Ray, place: int, formula: Expr) -> Expr:
    """A formula of surface 0 or 1, where the ray meets it."""
    point = ray.points[place + 1]
    return formula.subs({radius: ray.radii[place], x: point[0], y: point[1]})


def _tube(ray: Ray) -> Expr:
    """Its solid angle at the source, or its area in a beam."""
    size = ray.legs[0].dot(ray.turns[0].cross(ray.turns[1]))
    return size.subs(cos(theta1) ** 2, 1 - sin(theta1) ** 2).expand() if size.has(theta1) else size


def _passed_on(optics: OpticalSystem, ray: Ray) -> tuple[Expr, dict[Symbol, Expr]]:
    indices, share, sines = optics.indices, S.One, {}
    for place, sine in enumerate(inner_symbols("sub_sine main_sine")):
        surface, (before, after) = optics.surfaces[place], ray.legs[place : place + 2]
        keeps = _at(ray, place, surface.share_kept)
        if keeps.has(incidence):
            # By Snell's law, what the phase leaves of the change in direction times index is
            # normal to the surface.
            phase = _at(ray, place, surface.added_path)
            push = ray.points[place + 1].applyfunc(lambda part, phase=phase: _slope(phase, part))
            normal = indices[place + 1] * after - indices[place] * before - push
            turn = after.cross(before).applyfunc(trigsimp)
            sines[sine] = _size(indices[place + 1] * turn + before.cross(push)) / _size(normal)
        share *= keeps.subs(incidence, asin(sine))
    return share, sines


def _slope(formula: Expr, coordinate: Expr) -> Expr:
    return real_change(formula, {coordinate: S.One}) if coordinate.is_Symbol else S.Zero


def _size(arrow: Matrix) -> Expr:
    parts = [part for part in arrow if part != 0]
    return Abs(*parts) if len(parts) == 1 else sqrt(arrow.dot(arrow))


# The section. Here points and unit vectors are (x, z).
feed_point = Matrix([0, alpha])
sub_point = Matrix([x1, alpha + beta - y1])
main_point = Matrix([x2, -y2])
aperture_point = Matrix([x2p, 0])

feed_ray = Matrix([sin(theta1), cos(theta1)])
second_ray = Matrix([sin(theta2), -cos(theta2)])
exit_ray = Matrix([sin(theta3), cos(theta3)])


def source_point(source: Source) -> Matrix:
    if isinstance(source, Collimated):
        return feed_point + Matrix([x1max * theta1 / theta1max, 0])
    return feed_point + Matrix([source.radius if isinstance(source, RingSource) else 0, 0])


def directions(optics: OpticalSystem) -> list[Matrix]:
    """Of the three legs. Each angle is from the axis, in the sense in which its leg runs."""
    angles = 0 if isinstance(optics.source, Collimated) else theta1, theta2, theta3
    senses = zip(angles, optics.senses, strict=True)
    return [Matrix([sin(angle), sense * cos(angle)]) for angle, sense in senses]


def ray_in_plane(optics: OpticalSystem, symmetry: Symmetry) -> Ray:
    """One neighbour keeps to y = 0 too. The other is turned about the axis, or slid along y."""
    ends = source_point(optics.source), sub_point, main_point, aperture_point
    points, legs = (
        tuple(Matrix([across, 0, along]) for across, along in vectors)
        for vectors in (ends, directions(optics))
    )

    def neighbours(of: Matrix, sense: int) -> tuple[Matrix, Matrix]:
        return step(of), Matrix([0, sense * (of[0] if symmetry == "axial" else 1), 0])

    emitted = points[0] if isinstance(optics.source, Collimated) else legs[0]
    tube = neighbours(emitted, optics.senses[0]), neighbours(points[3], 1)
    return Ray(points, legs, (x1, branch * x2), *tube)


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

    ``mapping``, such as the sine condition, takes the place of the conservation of energy.
    """
    optics = OpticalSystem(source, (first, second), obliquity)
    section = fermat(optics, ray_in_plane(optics, source.symmetry))
    return Formulation(
        name=name,
        # Along y each leg's law is 0 = 0.
        geometry=tuple(law for place, law in enumerate(section.geometry) if place % 3 != 1),
        path=section.path,
        feed_malus=section.feed_malus,
        snell_sub=section.snell_sub,
        snell_main=section.snell_main,
        malus=section.malus,
        energy=section.energy.xreplace(section.sines) if mapping is None else mapping,
        parameters=parameters or {},
        symmetry=source.symmetry,
        optics=optics,
    )


def tube_at_source(source: Source, symmetry: Symmetry) -> Expr:
    """The solid angle of a tube of rays, or its area in a beam. Between cylinders it is a strip."""
    return _tube(ray_in_plane(OpticalSystem(source, (Mirror(), Mirror())), symmetry))


def energy(optics: OpticalSystem, symmetry: Symmetry) -> Eq:
    """The section of the energy law."""
    section = fermat(optics, ray_in_plane(optics, symmetry))
    return section.energy.xreplace(section.sines)


def throughput(optics: OpticalSystem) -> Expr:
    """The share of a ray's power that both surfaces pass on, in the section."""
    share, sines = _passed_on(optics, ray_in_plane(optics, optics.source.symmetry))
    return share.xreplace(sines)


AXIAL = describe("axial", PointSource(), Mirror(), Mirror())
CYLINDRICAL = describe("cylindrical", LineSource(), Mirror(), Mirror())

n = Symbol("n", positive=True)
LENS = describe("lens", PointSource(), Refractor(n), Refractor(1), parameters={n: 1.6})

#: Two mirrors with no axis. The laws of ``AXIAL`` are their section.
SPATIAL = fermat(OpticalSystem(PointSource(), (Mirror(), Mirror())))
