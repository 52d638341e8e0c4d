"""Method go: for an antenna with an axis, and for one without."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from dualrefl.analysis.budget import Tubes
from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.mirrors import Mirrors
from dualrefl.analysis.elements.radiation import ElementField
from dualrefl.analysis.far_field import AxialField, FarField
from dualrefl.analysis.method import Method, Solution
from dualrefl.analysis.rays.apertures import StripField, aperture_reach, ring_planes
from dualrefl.analysis.rays.meridional import MeridionalTubes, trace_tubes
from dualrefl.analysis.rays.spatial import SpatialTrace
from dualrefl.analysis.rays.spill import meridional_misses, ray_spread, spatial_misses
from dualrefl.analysis.sky import PowerSpread
from dualrefl.model.system import System
from dualrefl.progress import Progress
from dualrefl_generated import space_waves

#: Tubes, or rings of rays, for each pass in turn.
_TUBES, _RINGS = (1024, 2048, 4096, 8192, 16384), (16, 24, 40, 64, 104)


class _Rays(Method):
    name, title = "go", "geometrical optics"
    uses_waves = False
    least_sub = 50
    of_trapped_rays = "It is counted as lost."


class MeridionalRays(_Rays):
    """For any source and surfaces that share an axis."""

    needs_axis = True

    def objection(self, system: System) -> None:
        return None

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        for count in _TUBES:
            traced = trace_tubes(case, count)
            budget, field = traced.budget(), _aperture_field(case, traced)
            spread = partial(self._spread, case, field)
            yield Solution(field, spread, budget, crossed=traced.crossed)

    def _spread(self, case: Case, field: FarField) -> PowerSpread:
        traced = trace_tubes(case, _TUBES[-1])
        return ray_spread(case, traced, field, meridional_misses(case, traced))


def _aperture_field(case: Case, traced: MeridionalTubes) -> FarField:
    co, cross = traced.amplitude * traced.weight * traced.clear * math.sqrt(case.ideal_gain)
    radii, planes = case.wavenumber * traced.radius, np.array([co + cross, co - cross])
    shared = case.field_keys(aperture_reach(case))
    if case.system.optics.axial:
        return AxialField(partial(ring_planes, radii, *planes), **shared)
    # A line feed has one polarisation, so its E- and H-planes count only by their mean.
    return StripField(radii, co, **shared)


class SpatialRays(_Rays):
    """For a point feed or a beam, and any two surfaces."""

    needs_axis = False

    def objection(self, system: System) -> str | None:
        is_spread_out = system.optics.ring_radius or not system.optics.axial
        return "needs a ring or a line source to be on the axis" if is_spread_out else None

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        mirrors = Mirrors(case)
        return (self._solution(SpatialTrace(mirrors, rings), progress) for rings in _RINGS)

    def _solution(self, trace: SpatialTrace, progress: Progress) -> Solution:
        case, tubes = trace.mirrors.case, trace.tubes
        field = ElementField(
            trace.elements,
            lambda moments, toward: space_waves.aperture_far_field(*moments[:2], *toward),
            trace.mirrors.origin,
            progress,
            **case.field_keys(aperture_reach(case)),
        )

        def spread() -> PowerSpread:
            return ray_spread(case, tubes, field, spatial_misses(trace))

        return Solution(field, spread, tubes.budget(), crossed=tubes.crossed)


def spillover(case: Case) -> float:
    """The share of the feed's power that rays bring to the first surface."""
    return float(_tubes(case).sent.sum())


def phase_warnings(case: Case) -> list[str]:
    """For a method of currents, if the rays show that it makes power."""
    excess = 0.0 if all(case.system.has_metal) else _tubes(case).current_excess
    return [
        "Physical optics does not conserve power on a mirror whose phase turns the rays: by rays, "
        f"this gain is about {excess:.1%} too high."
    ] * (excess > 0.005)


def _tubes(case: Case) -> Tubes:
    # Shadows have no bearing here, and are dear to find.
    case = replace(case, options=replace(case.options, blockage=False))
    if case.system.has_axis:
        return trace_tubes(case, _TUBES[1])
    return SpatialTrace(Mirrors(case), _RINGS[1]).tubes
