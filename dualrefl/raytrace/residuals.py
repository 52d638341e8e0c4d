"""Launch rays from the feed, follow them through two mirrors, and compare with the design.

The mirrors' normals come from differentiating their points, never from the synthesis.
"""

from collections.abc import Callable
from dataclasses import asdict, astuple, dataclass, replace

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.curves import Curve
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import Panels, edges_between, refine
from dualrefl.numerics.roots import increasing_root
from dualrefl.raytrace.mirror import Mirror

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

    #: Radians between the ray that the subreflector reflects and the line to its partner point.
    snell_sub: float
    #: Radians between the ray that the main reflector reflects and the one that the phase asks for.
    snell_main: float
    #: The path's departure from the wanted one, over the main reflector's radius.
    path_length: float
    #: The power gained or lost by a tube between neighbouring rays, over the mean tube's power.
    #: None for the classical pair, which asks for no aperture field.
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
    #: Surfaces of revolution, or else cylinders.
    axial: bool
    #: The refractive index behind the aperture.
    index: float
    phase_centre: Curve | None


def trace_residuals(
    specification: Specification, points: Callable[[Array], Array], edges: Array
) -> Residuals:
    """``points(s)`` gives x and z on the subreflector, then on the main, for s from 0 to 1."""
    design, index = specification.design, specification.index
    rim, path = design.geometry.main_diameter / 2, design.aperture_field.path
    sub, main = _mirrors(points, edges)

    s = (np.arange(RAYS) + 0.5) / RAYS
    # Rays that carry next to no power crowd onto one point, where no tangent can be measured.
    pace = np.abs([sub.tangent(s), main.tangent(s)])
    slower = (pace / pace.mean(axis=1, keepdims=True)).min(axis=0)
    s = s[slower >= 1e-2 * min(slower.max(), 1)]
    theta, origin, start_path = _feed_rays(specification, sub.point(s))
    on_sub, inner = sub.reflect(origin, np.sin(theta) + 1j * np.cos(theta), s)
    on_main, outgoing = main.reflect(on_sub, inner, s)
    last_leg = -on_main.imag / outgoing.imag
    landing = on_main.real + last_leg * outgoing.real
    radius = np.abs(landing).clip(design.geometry.inner_diameter / 2, rim)

    error = start_path + index * (np.abs(on_sub - origin) + np.abs(on_main - on_sub) + last_leg)
    # Refraction at the aperture keeps index * sin(angle), and outside that is the phase's slope.
    wanted_sine = np.zeros_like(s)
    if path is not None:
        error, wanted_sine = error - path(radius), np.sign(landing) * path(radius, 1) / index
    wanted = wanted_sine + 1j * np.sqrt(np.maximum(1 - wanted_sine**2, 0))
    return Residuals(
        snell_sub=float(np.abs(np.angle(inner / (main.point(s) - on_sub))).max()),
        snell_main=float(np.abs(np.angle(outgoing / wanted)).max()),
        path_length=float(np.ptp(error)) / rim,
        power=_power_residual(specification, theta, radius),
    )


def _mirrors(points: Callable[[Array], Array], edges: Array) -> tuple[Mirror, Mirror]:
    def sample(panels: Panels) -> tuple[Array, Array, float]:
        values = points(panels.nodes)
        return values, tail(values).max(axis=0), 1e-13 * np.abs(values).max()

    panels = refine(sample, Panels.between(edges), depth=5)
    sub, main = (Mirror(replace(panels, values=pair)) for pair in np.split(panels.values, 2))
    return sub, main


def _feed_rays(
    specification: Specification, target: ComplexArray
) -> tuple[Array, ComplexArray, Array]:
    """The feed's rays toward some points: their angles, crossings of the axis, and paths there."""
    geometry, centre = specification.design.geometry, specification.phase_centre
    feed = 1j * geometry.feed_offset
    theta = np.arctan2(target.real, target.imag - geometry.feed_offset)
    if centre is None:
        return theta, np.full_like(target, feed), np.zeros_like(theta)

    def overshoot(angle: Array) -> tuple[Array, Array]:
        ahead = target.imag - geometry.feed_offset - centre(angle)
        drift = centre(angle, 1) * target.real / (target.real**2 + ahead**2)
        return angle - np.arctan2(target.real, ahead), 1 - drift

    low, high = np.radians([geometry.feed_inner_angle_deg, geometry.feed_half_angle_deg])
    theta = increasing_root(overshoot, theta.clip(low, high), low, high)
    # A step along the axis adds its projection on the ray to the path.
    advance = Antiderivative(
        lambda angle: centre(angle, 1) * np.cos(angle), edges_between(low, high, centre.knots)
    )
    return theta, feed + 1j * centre(theta), specification.index * advance(theta)


def _power_residual(specification: Specification, theta: Array, radius: Array) -> float | None:
    design, axial = specification.design, specification.axial
    geometry, feed, aperture = design.geometry, design.feed_pattern, design.aperture_field
    if (amplitude := aperture.amplitude) is None:
        return None

    def shares(density: Function, ends: Array, knots: object, at: Array) -> Array:
        integral = Antiderivative(density, edges_between(ends[0], ends[1], np.asarray(knots)))
        return integral.share(at)

    sent = shares(
        lambda angle: feed.power(angle) * (np.sin(angle) if axial else 1),
        np.radians([geometry.feed_inner_angle_deg, geometry.feed_half_angle_deg]),
        feed.knots,
        theta,
    )
    arrived = shares(
        lambda r: amplitude(r) ** 2 * (r if axial else 1),
        np.array([geometry.inner_diameter, geometry.main_diameter]) / 2,
        aperture.knots,
        radius,
    )
    if geometry.ray_order == "inverted":
        arrived = 1 - arrived
    return float(np.abs(np.diff(sent - arrived, prepend=0, append=0)).max() * RAYS)
