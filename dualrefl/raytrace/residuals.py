"""Launch rays from the feed, follow them through the surfaces, and compare with the design.

The surfaces' normals come from differentiating their points, never from the synthesis. The slopes
and curvatures that it states are only compared with what the points show.
"""

from collections.abc import Callable, Sequence
from dataclasses import asdict, astuple, dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.model.optics import METAL_MIRRORS, DescribedOptics, Interface
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.curves import Curve
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import Panels, edges_between, refine
from dualrefl.numerics.roots import increasing_root
from dualrefl.raytrace.surface import Beamlets, StatedProfile, TracedSurface

RAYS = 200
_RAY_LIMIT = 1e-6
#: Each surface in turn, at values of a parameter s that runs from 0 to 1.
Profiles = Callable[[Array], Sequence[StatedProfile]]
#: A residual above its limit means that the surfaces do not do what the design asks.
LIMITS = {
    "snell_sub": _RAY_LIMIT,
    "snell_main": _RAY_LIMIT,
    "path_length": _RAY_LIMIT,
    # A tube is the difference of two rays, so it magnifies their errors by the number of rays.
    "power": _RAY_LIMIT * RAYS,
    "slope": _RAY_LIMIT,
    # So is a curvature, of two slopes.
    "curvature": _RAY_LIMIT * RAYS,
}


@dataclass(frozen=True)
class Residuals:
    """The worst over all traced rays."""

    #: Radians between the ray that leaves the subreflector and the line to its partner point.
    snell_sub: float
    #: Radians between the ray that leaves the main reflector and the one that the phase asks for.
    snell_main: float
    #: The path's departure from the wanted one, over the main reflector's radius.
    path_length: float
    #: The power gained or lost by a tube between neighbouring rays, over the mean tube's power.
    #: None where a mapping is given, as for the classical pair, and no aperture field is asked for.
    power: float | None
    #: Radians between the normal that is stated for a surface and that of its points.
    slope: float | None = None
    #: How fast a stated curvature turns the normal, less how fast it does turn: over the latter,
    #: or over a radian in the whole profile if that is more. None where no curvature is stated.
    curvature: float | None = None

    @property
    def worst(self) -> float:
        return float(np.max([value for value in astuple(self) if value is not None]))

    @property
    def verdicts(self) -> dict[str, bool]:
        """Whether each residual that was measured is within its limit."""
        measured = {name: value for name, value in asdict(self).items() if value is not None}
        return {name: bool(value <= LIMITS[name]) for name, value in measured.items()}

    @property
    def passed(self) -> bool:
        return all(self.verdicts.values())


@dataclass(frozen=True)
class Specification:
    """What the antenna is to do, and in what setting."""

    design: Design
    optics: DescribedOptics
    phase_centre: Curve | None
    #: Whether the aperture is to get the design's amplitude.
    conserves_power: bool


def trace_residuals(specification: Specification, profiles: Profiles, edges: Array) -> Residuals:
    """The profiles are smooth between the ``edges`` of s."""
    design, optics = specification.design, specification.optics
    rim, path = design.geometry.main_diameter / 2, design.aperture_field.path
    surfaces = _surfaces(optics.interfaces, profiles, edges)
    launch = _source(specification)

    s = _measurable(surfaces)
    theta = _feed_angles(specification, surfaces[0].point(s))
    rays, astray = launch(theta), []
    for surface in surfaces:
        astray.append(np.angle(rays.direction / (surface.point(s) - rays.origin)))
        rays = surface.deflect(rays, s)
    last_leg = -rays.origin.imag / rays.direction.imag
    landing = rays.origin.real + last_leg * rays.direction.real
    radius = np.nan_to_num(np.abs(landing)).clip(*design.geometry.lit_radii)

    error = rays.path + rays.medium * last_leg
    # Refraction at the aperture keeps index * sin(angle), and outside that is the phase's slope.
    wanted_sine = np.zeros_like(s)
    if path is not None:
        error, wanted_sine = error - path(radius), np.sign(landing) * path(radius, 1) / rays.medium
    wanted = wanted_sine + 1j * np.sqrt(np.maximum(1 - wanted_sine**2, 0))

    def gain(rays: Beamlets) -> Array:
        return np.nan_to_num(rays.kept / rays.direction.imag**optics.obliquity)

    def gain_at(angles: Array) -> Array:
        """A loss may have a corner between two rays, so every angle gets a ray of its own."""
        between = launch(angles.ravel())
        for surface in surfaces:
            between = surface.deflect(between, np.interp(angles.ravel(), theta, s))
        return gain(between).reshape(angles.shape)

    power = None
    if specification.conserves_power:
        varying = gain_at if np.ptp(gain(rays)) > 0 else None
        power = worst(_power_lost(specification, theta, radius, varying))
    slope, curvature = _misstated(surfaces, profiles(s), s)
    return Residuals(
        snell_sub=worst(np.array(astray)),
        snell_main=worst(np.angle(rays.direction / wanted)),
        path_length=worst((error - error.min()) / rim),
        power=power,
        slope=slope,
        curvature=curvature,
    )


def shape_residuals(profiles: Profiles, edges: Array) -> tuple[float, float]:
    """``slope`` and ``curvature`` alone, which need no knowledge of the optics."""
    surfaces = _surfaces(METAL_MIRRORS.interfaces, profiles, edges)
    s = _measurable(surfaces)
    return _misstated(surfaces, profiles(s), s)


def _misstated(
    surfaces: Sequence[TracedSurface], stated: Sequence[StatedProfile], s: Array
) -> tuple[float, float]:
    errors = [surface.misstated(own, s) for surface, own in zip(surfaces, stated, strict=True)]
    slope, curvature = map(worst, np.swapaxes(errors, 0, 1))
    return slope, curvature


def _measurable(surfaces: Sequence[TracedSurface]) -> Array:
    """Rays that carry next to no power crowd onto one point, where no tangent can be measured."""
    s = (np.arange(RAYS) + 0.5) / RAYS
    pace = np.abs([surface.tangent(s) for surface in surfaces])
    slower = (pace / pace.mean(axis=1, keepdims=True)).min(axis=0)
    return np.asarray(s[slower >= 1e-2 * min(slower.max(), 1)])


def worst(residuals: Array) -> float:
    """A ray that is lost on its way, as by total reflection, is as wrong as can be."""
    return float(np.abs(np.nan_to_num(residuals, nan=np.pi, posinf=np.pi, neginf=np.pi)).max())


def _surfaces(
    interfaces: Sequence[Interface], profiles: Profiles, edges: Array
) -> list[TracedSurface]:
    def sample(panels: Panels) -> tuple[Array, Array, float]:
        x, z, slope, _ = np.swapaxes(profiles(panels.nodes), 0, 1)
        points, values = np.concatenate([x, z]), np.stack([x, z, np.arctan(slope)], axis=1)
        return np.concatenate(values), tail(points).max(axis=0), 1e-13 * np.abs(points).max()

    panels = refine(sample, Panels.between(edges), depth=5)
    curves = np.split(panels.values, len(interfaces))
    return [
        TracedSurface(replace(panels, values=curve), interface)
        for curve, interface in zip(curves, interfaces, strict=True)
    ]


def _feed_angles(specification: Specification, target: ComplexArray) -> Array:
    """Of the source's rays toward some points."""
    geometry, centre = specification.design.geometry, specification.phase_centre
    optics, (low, high) = specification.optics, geometry.cone
    x, z = target.real - optics.ring_radius, target.imag - geometry.feed_offset
    if optics.collimated:
        return np.asarray((high * x / (geometry.sub_diameter / 2)).clip(low, high))
    theta: Array = np.arctan2(x, optics.feed_sense * z)
    if centre is None:
        return theta

    def overshoot(angle: Array) -> tuple[Array, Array]:
        drift = centre(angle, 1) * x / (x**2 + (z - centre(angle)) ** 2)
        return angle - np.arctan2(x, z - centre(angle)), 1 - drift

    return increasing_root(overshoot, theta.clip(low, high), low, high)


def _source(specification: Specification) -> Callable[[Array], Beamlets]:
    """Gives the rays that leave the source at some feed angles."""
    geometry, centre = specification.design.geometry, specification.phase_centre
    optics, (low, high) = specification.optics, geometry.cone
    tilt, spread = (0.0, geometry.sub_diameter / 2 / high) if optics.collimated else (1.0, 0.0)
    ahead: Function = np.zeros_like
    advance: Function = np.zeros_like
    if centre is not None:
        # A step along the axis adds its projection on the ray to the path.
        ahead, edges = centre, edges_between(low, high, centre.knots)
        advance = Antiderivative(lambda angle: centre(angle, 1) * np.cos(tilt * angle), edges)

    def launch(theta: Array) -> Beamlets:
        start = optics.ring_radius + spread * theta + 1j * (geometry.feed_offset + ahead(theta))
        direction = np.sin(tilt * theta) + 1j * optics.feed_sense * np.cos(tilt * theta)
        return Beamlets(start, direction, optics.index, optics.index * advance(theta))

    return launch


def _power_lost(
    specification: Specification, theta: Array, radius: Array, gain: Function | None
) -> Array:
    """By each tube between neighbouring rays, over the mean tube's power."""
    design, optics = specification.design, specification.optics
    geometry, feed, aperture = design.geometry, design.feed_pattern, design.aperture_field
    amplitude = aperture.amplitude or np.ones_like
    # A traced gain is only as smooth as the normals.
    tolerance = 1e-13 if gain is None else 1e-10

    def tubes(density: Function, ends: tuple[float, float], knots: ArrayLike, at: Array) -> Array:
        integral = Antiderivative(density, edges_between(min(ends), max(ends), knots), tolerance)
        return np.abs(np.diff(integral(np.concatenate([ends[:1], at, ends[1:]]))))

    def per_angle(angle: Array) -> Array:
        ring = 1.0 if not optics.axial else angle if optics.collimated else np.sin(angle)
        return np.asarray(feed.power(angle) * ring * (1.0 if gain is None else gain(angle)))

    sent = tubes(per_angle, geometry.cone, feed.knots, np.nan_to_num(theta).clip(*geometry.cone))
    first, last = geometry.lit_radii[:: -1 if geometry.ray_order == "inverted" else 1]
    arrived = tubes(
        lambda r: amplitude(r) ** 2 * r**optics.axial, (first, last), aperture.knots, radius
    )
    return np.asarray((sent / sent.sum() - arrived / arrived.sum()) * RAYS)
