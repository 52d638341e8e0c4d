"""The shadows of struts and of the feed's body, by rays. Lengths are in the design's unit.

A ray can be stopped twice: in the spherical wave between the reflectors, and in the plane wave
that leaves the main one. Rays of one tube form a cone about the axis. Where that cone cuts a strut
at the radius rho, the strut hides the arc 2 asin(width / 2 rho) of it.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.budget import require_rays
from dualrefl.analysis.case import Case
from dualrefl.analysis.rays.meridional import middles, trace_tubes
from dualrefl.analysis.rays.paths import RayPaths, along_ray
from dualrefl.analysis.sky import PowerSpread, evenly
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.system import Legs
from dualrefl.numerics.arrays import Array, Flags
from dualrefl_generated import tubes

_TUBES = 4096

Point = tuple[float, float]


@dataclass(frozen=True)
class Shadows:
    """What the obstacles do beyond the subreflector's own shadow. By default there are none."""

    #: Factors of the efficiency. That of the struts holds their hub.
    feed_body: float = 1.0
    struts: float = 1.0
    #: The shares of the feed's power that are scattered ahead of the antenna, and behind it.
    ahead: float = 0.0
    behind: float = 0.0
    #: How far from the axis the feed's body or the hub shades the aperture.
    central_radius: float = 0.0

    @property
    def efficiency(self) -> float:
        return self.feed_body * self.struts

    def scattering(self, spread: PowerSpread) -> PowerSpread:
        """Take what they stop out of the forward pattern, and spread it over half spaces."""
        if not self.ahead + self.behind:
            return spread
        ahead, behind = spread.total * self.ahead, spread.total * self.behind
        forward = float(spread.within(np.full(spread.meridians, np.pi / 2)).mean())

        def within(theta: Array) -> Array:
            taken = (ahead + behind) * spread.within(np.minimum(theta, np.pi / 2)) / forward
            scattered = ahead * evenly(theta, 0.0) + behind * evenly(theta, np.pi / 2)
            return spread.within(theta) - taken + scattered

        return PowerSpread(within, spread.meridians)


class _Leg(NamedTuple):
    """One leg of each tube's middle ray, mirrored so that it meets the main reflector at x > 0."""

    start: Array
    angle: Array
    length: Array | float

    def crossing(self, one: Point, other: Point) -> Array:
        """The x at which it cuts the line between two points, or NaN."""
        ends = [np.array(point)[:, None] - self.start for point in (one, other)]
        first, last = (tubes.miss(self.angle, *end).distance for end in ends)
        between = np.divide(first, first - last, out=first * np.nan, where=first * last < 0)
        x, z = ends[0] + between * (ends[1] - ends[0])
        along = along_ray(self.angle, x, z)
        return np.where((along > 0) & (along < self.length), self.start[0] + x, np.nan)


def cast_shadows(case: Case) -> Shadows:
    """Each tube counts by the size of its field, since the factors serve wave methods too."""
    system = case.system
    struts, body = system.struts, system.feed_diameter / 2
    if not case.options.blockage or (struts is None and not body):
        return Shadows()
    if system.drawing is not None:
        # Struts are placed by the drawing, and small moves hardly change their shadows.
        return cast_shadows(Case.at(system.drawing, case.wavenumber, case.options))
    traced, reflectors = trace_tubes(case, _TUBES), system.profiles
    field = np.abs(traced.amplitude[0]) * traced.weight * traced.clear
    require_rays(field.sum())
    spherical, plane = _legs(traced.rays)
    mouth = float(system.feed.position[2])
    by_body = _meets_disc(spherical, body, mouth) | _meets_disc(plane, body, mouth)
    central, by_struts = by_body, np.zeros_like(field)
    if struts is not None:
        sub = reflectors.sub
        by_hub = _meets_disc(plane, struts.hub_diameter / 2, float(sub.z(sub.radii(9)).max()))
        central = by_body | by_hub
        by_struts = np.maximum(by_hub, _hidden_arcs(struts, reflectors, spherical, plane))
    past_body, past_both = field @ ~by_body, field @ (~by_body * (1 - by_struts))
    if not past_both > 0:
        raise InputError(
            "the struts and the feed's body hide the whole aperture; give their sizes in the "
            f"design's length unit, {system.length_unit}"
        )
    power = traced.passed * traced.caught * traced.clear
    on_struts, on_centre = float(power @ (~central * by_struts)), float(power @ central)
    behind = on_struts * (struts.rear_share if struts else 0.0)
    return Shadows(
        feed_body=float(past_body / (field @ np.ones_like(by_body))) ** 2,
        struts=float(past_both / past_body) ** 2,
        ahead=on_centre + on_struts - behind,
        behind=behind,
        central_radius=float(plane.start[0].max(where=central, initial=0.0)),
    )


def strut_line(struts: Legs, reflectors: Reflectors) -> tuple[Point, Point]:
    """A strut's foot and apex as (r, z), once it is known to join the two reflectors."""
    sub, main = reflectors.sub, reflectors.main
    radius = struts.foot_radius or main.outer_radius
    least = max(main.inner_radius, sub.outer_radius)
    if not least < radius <= main.outer_radius * (1 + 1e-6):
        raise InputError(
            f"the struts miss the dish: struts.foot_radius is {radius:g}, but they can stand only "
            f"between the radii {least:.6g} and {main.outer_radius:.6g}, outside the subreflector"
        )
    foot = float(main.z(min(radius, main.outer_radius)))
    rise = float(sub.z(sub.outer_radius)) - foot
    touching = foot + rise * radius / (radius - sub.outer_radius)
    if struts.apex_height is None:
        return (radius, foot), (0.0, touching)
    vertex = float(main.filled(np.zeros(1))[0][0])
    if vertex + struts.apex_height < touching - 0.01 * sub.outer_radius:
        raise InputError(
            f"the struts pass in front of the subreflector: struts.apex_height is "
            f"{struts.apex_height:g}, and must be at least {touching - vertex:.6g} above the main "
            "reflector's vertex; leave it out for struts that touch the subreflector's rim"
        )
    return (radius, foot), (0.0, vertex + struts.apex_height)


def _legs(rays: RayPaths) -> tuple[_Leg, _Leg]:
    """Those of the spherical wave and of the plane wave."""
    side = np.where(middles(rays.on_main[0]) < 0, -1.0, 1.0)
    on_sub, on_main = (middles(at) * [side, np.abs(side)] for at in (rays.on_sub, rays.on_main))
    second, third = (side * middles(angle) for angle in (rays.second, rays.third))
    return _Leg(on_sub, second, np.hypot(*(on_main - on_sub))), _Leg(on_main, third, np.inf)


def _meets_disc(leg: _Leg, radius: float, z: float) -> Flags:
    return np.isfinite(leg.crossing((-radius, z), (radius, z)))


def _hidden_arcs(struts: Legs, reflectors: Reflectors, spherical: _Leg, plane: _Leg) -> Array:
    """The share of each tube's circle that the struts hide. Their two shadows overlap."""
    line = strut_line(struts, reflectors)
    between = spherical.crossing(*line)
    # Inside the subreflector's rim the line only points at the apex.
    between[between < reflectors.sub.outer_radius] = np.nan
    radius = np.fmin(between, plane.crossing(*line))
    half_arc = np.nan_to_num(np.arcsin(np.minimum(struts.width / (2 * radius), 1)))
    return np.asarray(np.minimum(struts.count * half_arc / np.pi, 1))
