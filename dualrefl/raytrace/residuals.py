"""Launch rays from the feed, follow them through the surfaces, and compare with the design.

The surfaces' normals come from differentiating their points, never from the synthesis.
"""

from collections.abc import Callable
from dataclasses import asdict, astuple, dataclass, replace
from functools import partial

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.model.optics import DescribedOptics
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.curves import Curve
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import Panels, edges_between, refine
from dualrefl.numerics.roots import increasing_root
from dualrefl.raytrace.surface import Beamlets, TracedSurface

RAYS = 200
_RAY_LIMIT = 1e-6
#: A residual above its limit means that the surfaces do not do what the design asks.
LIMITS = {
    "snell_sub": _RAY_LIMIT,
    "snell_main": _RAY_LIMIT,
    "path_length": _RAY_LIMIT,
    # A tube is the difference of two rays, so it magnifies their errors by the number of rays.
    "power": _RAY_LIMIT * RAYS,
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


def trace_residuals(
    specification: Specification, points: Callable[[Array], Array], edges: Array
) -> Residuals:
    """``points(s)`` gives x and z on each surface in turn, for s from 0 to 1."""
    design, optics = specification.design, specification.optics
    rim, path = design.geometry.main_diameter / 2, design.aperture_field.path
    surfaces = _surfaces(optics, points, edges)

    s = (np.arange(RAYS) + 0.5) / RAYS
    # Rays that carry next to no power crowd onto one point, where no tangent can be measured.
    pace = np.abs([surface.tangent(s) for surface in surfaces])
    slower = (pace / pace.mean(axis=1, keepdims=True)).min(axis=0)
    s = s[slower >= 1e-2 * min(slower.max(), 1)]
    theta, rays = _launch(specification, surfaces[0].point(s))
    astray = []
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
    power = None
    if specification.conserves_power:
        gain = rays.kept / (rays.direction.imag if optics.obliquity else np.ones_like(s))
        power = _worst(_power_lost(specification, theta, radius, gain))
    return Residuals(
        snell_sub=_worst(np.array(astray)),
        snell_main=_worst(np.angle(rays.direction / wanted)),
        path_length=_worst((error - error.min()) / rim),
        power=power,
    )


def _worst(residuals: Array) -> float:
    """A ray that is lost on its way, as by total reflection, is as wrong as can be."""
    return float(np.abs(np.nan_to_num(residuals, nan=np.pi, posinf=np.pi, neginf=np.pi)).max())


def _surfaces(
    optics: DescribedOptics, points: Callable[[Array], Array], edges: Array
) -> list[TracedSurface]:
    def sample(panels: Panels) -> tuple[Array, Array, float]:
        values = points(panels.nodes)
        return values, tail(values).max(axis=0), 1e-13 * np.abs(values).max()

    panels = refine(sample, Panels.between(edges), depth=5)
    curves = np.split(panels.values, len(optics.interfaces))
    return [
        TracedSurface(replace(panels, values=curve), interface)
        for curve, interface in zip(curves, optics.interfaces, strict=True)
    ]


def _launch(specification: Specification, target: ComplexArray) -> tuple[Array, Beamlets]:
    """The source's rays toward some points, and their feed angles."""
    geometry, centre = specification.design.geometry, specification.phase_centre
    optics, (low, high) = specification.optics, geometry.cone
    x, z = target.real - optics.ring_radius, target.imag - geometry.feed_offset
    if optics.collimated:
        theta, start = (high * x / (geometry.sub_diameter / 2)).clip(low, high), target.real
    else:
        theta, start = np.arctan2(x, optics.feed_sense * z), np.full_like(x, optics.ring_radius)
    tilt = 0.0 if optics.collimated else 1.0

    ahead, path = np.zeros((2, len(x)))
    if centre is not None:

        def overshoot(angle: Array) -> tuple[Array, Array]:
            drift = centre(angle, 1) * x / (x**2 + (z - centre(angle)) ** 2)
            return angle - np.arctan2(x, z - centre(angle)), 1 - drift

        if not optics.collimated:
            theta = increasing_root(overshoot, theta.clip(low, high), low, high)
        # A step along the axis adds its projection on the ray to the path.
        advance = Antiderivative(
            lambda angle: centre(angle, 1) * np.cos(tilt * angle),
            edges_between(low, high, centre.knots),
        )
        ahead, path = centre(theta), optics.index * advance(theta)
    direction = np.sin(tilt * theta) + 1j * optics.feed_sense * np.cos(tilt * theta)
    return theta, Beamlets(
        start + 1j * (geometry.feed_offset + ahead), direction, optics.index, path
    )


def _power_lost(specification: Specification, theta: Array, radius: Array, gain: Array) -> Array:
    """By each tube between neighbouring rays, over the mean tube's power."""
    design, optics = specification.design, specification.optics
    geometry, feed, aperture = design.geometry, design.feed_pattern, design.aperture_field
    amplitude = aperture.amplitude or np.ones_like

    def tubes(density: Function, ends: tuple[float, float], knots: ArrayLike, at: Array) -> Array:
        integral = Antiderivative(density, edges_between(min(ends), max(ends), knots), 1e-13)
        return np.abs(np.diff(integral(np.concatenate([ends[:1], at, ends[1:]]))))

    def girth(angle: Array) -> Array | float:
        return 1.0 if not optics.axial else angle if optics.collimated else np.sin(angle)

    theta = np.nan_to_num(theta).clip(*geometry.cone)
    kept: Function = np.ones_like
    if np.ptp(gain) > 0:
        angles, firsts = np.unique(theta, return_index=True)
        kept = partial(_local_cubic, angles, np.nan_to_num(gain[firsts]))
    sent = tubes(lambda at: feed.power(at) * girth(at) * kept(at), geometry.cone, feed.knots, theta)
    first, last = geometry.lit_radii[:: -1 if geometry.ray_order == "inverted" else 1]
    arrived = tubes(
        lambda r: amplitude(r) ** 2 * r**optics.axial, (first, last), aperture.knots, radius
    )
    return np.asarray((sent / sent.sum() - arrived / arrived.sum()) * RAYS)


def _local_cubic(nodes: Array, values: Array, at: Array) -> Array:
    """Through the four nearest nodes. SciPy's splines take most of a second to import."""
    steps = np.arange(min(4, len(nodes)))
    first = (np.searchsorted(nodes, at) - 2).clip(0, len(nodes) - len(steps))
    near = [nodes[first + step] for step in steps]
    weights = (
        np.prod([(at - other) / (node - other) for other in near if other is not node], axis=0)
        for node in near
    )
    return np.asarray(sum(weight * values[first + step] for step, weight in enumerate(weights)))
