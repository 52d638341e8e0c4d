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
from dualrefl.analysis.elements.sums import Elements
from dualrefl.analysis.far_field import POLARISATIONS, AxialField, FarField
from dualrefl.analysis.method import Method, Solution
from dualrefl.analysis.rays.apertures import (
    aperture_far_field,
    aperture_reach,
    ring_planes,
    strip_field,
)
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

    def takes_shape(self, system: System) -> bool:
        return system.has_axis

    def objection(self, system: System) -> None:
        return None

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        for count in _TUBES:
            traced = trace_tubes(case, count)
            budget, field = traced.budget(), _aperture_field(case, traced, progress)
            spread = partial(self._spread, case, field)
            yield Solution(field, spread, budget, crossed=traced.crossed)

    def _spread(self, case: Case, field: FarField) -> PowerSpread:
        traced = trace_tubes(case, _TUBES[-1])
        return ray_spread(case, traced, field, meridional_misses(case, traced))


def _aperture_field(case: Case, traced: MeridionalTubes, progress: Progress) -> FarField:
    co, cross = traced.amplitude * traced.weight * traced.clear * math.sqrt(case.ideal_gain)
    radii = case.wavenumber * traced.radius
    if case.system.optics.axial:
        planes = partial(ring_planes, radii, co + cross, co - cross)
        return AxialField(planes, **case.field_keys(aperture_reach(case)))
    # A line has one pattern: the mean of the feed's two. Each tube is a strip on either side.
    unit = space_waves.aperture_far_field(2.0, 0.0, 0.0, 0.0, 1.0).x
    currents = np.outer([*POLARISATIONS[case.polarisation][0], 0], np.tile(co, 2) / unit)
    strips = Elements(np.outer([1.0, 0, 0], np.append(radii, -radii)), currents)
    return strip_field(case, strips, aperture_far_field, progress)


class SpatialRays(_Rays):
    """For a point feed or a beam, and any two surfaces."""

    def takes_shape(self, system: System) -> bool:
        return not system.has_axis

    def objection(self, system: System) -> str | None:
        is_spread_out = system.optics.ring_radius or not system.optics.axial
        return "needs a ring or a line source to be on the axis" if is_spread_out else None

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        mirrors = Mirrors(case)
        for rings in _RINGS:
            trace = SpatialTrace(mirrors, rings)
            field, spread = _traced_field(trace, progress), partial(spatial_spread, case, progress)
            yield Solution(field, spread, trace.tubes.budget(), crossed=trace.tubes.crossed)


def _traced_field(trace: SpatialTrace, progress: Progress) -> FarField:
    keys = trace.mirrors.case.field_keys(aperture_reach(trace.mirrors.case))
    return ElementField(trace.elements, aperture_far_field, trace.mirrors.origin, progress, **keys)


def spatial_spread(case: Case, progress: Progress) -> PowerSpread:
    """Where rays take the power of an antenna with no axis. The coarsest trace is enough."""
    trace = SpatialTrace(Mirrors(case), _RINGS[0])
    return ray_spread(case, trace.tubes, _traced_field(trace, progress), spatial_misses(trace))


def spillover(case: Case) -> float:
    """The share of the feed's power that rays bring to the first surface."""
    return float(_tubes(case).sent.sum())


def absorbed(case: Case) -> float:
    """The share of the feed's power that the surfaces do not pass on."""
    if all(case.system.has_metal):
        return 0.0
    tubes = _tubes(case)
    return float((tubes.sent - tubes.passed) @ tubes.caught)


def phase_warnings(case: Case) -> list[str]:
    """For a method of currents, if the rays show that it makes power."""
    excess = 0.0 if all(case.system.has_metal) else _tubes(case).current_excess
    return [
        "Physical optics does not conserve power on a mirror whose phase turns the rays: by rays, "
        f"this gain is about {excess:.1%} too high. Its cross-polar field, and the "
        "difference between its planes, are overstated too."
    ] * (excess > 0.005)


def _tubes(case: Case) -> Tubes:
    # Shadows have no bearing here, and are dear to find.
    case = replace(case, options=replace(case.options, blockage=False))
    if case.system.has_axis:
        return trace_tubes(case, _TUBES[1])
    return SpatialTrace(Mirrors(case), _RINGS[1]).tubes
