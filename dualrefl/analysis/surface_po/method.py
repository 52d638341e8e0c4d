"""Method po, for an antenna with no axis."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.mirrors import Mirrors
from dualrefl.analysis.elements.radiation import ElementField, all_round
from dualrefl.analysis.method import NEEDS_MIRRORS, Method, Solution
from dualrefl.analysis.rays.apertures import aperture_reach
from dualrefl.analysis.rays.methods import phase_warnings, spatial_spread
from dualrefl.analysis.sky import PowerSpread
from dualrefl.analysis.surface_po.currents import OpticsCurrents
from dualrefl.model.system import System
from dualrefl.progress import Progress, labelled
from dualrefl_generated import space_waves

#: How far each pass samples beyond the bandwidth, until two in a row agree.
_MARGINS = (2.0, 3.0, 5.0, 8.0, 13.0)
#: It is quick while the beam and its near lobes need less memory than this.
_QUICK_GB = 0.15
#: The pattern goes all the way round if it needs less than this, or if an envelope needs it.
_WHOLE_PATTERN_GB = 0.5
#: For the noise, a main reflector of more wavelengths is solved at this size. What diffraction adds
#: to the rays' spillover is then scaled by the root of the wavelength, as a shadow's edge is.
WHOLE_SPHERE_UP_TO = 100


class SurfaceOptics(Method):
    """Physical optics on two mirrors of any shape."""

    name, title = "po", "physical optics"
    least_sub = 5

    def takes_shape(self, system: System) -> bool:
        return not system.has_axis

    def objection(self, system: System) -> str | None:
        optics = system.optics
        if not optics.has_two_mirrors:
            return NEEDS_MIRRORS
        if not (optics.has_point_source and optics.uniform_index == 1):
            return "needs an axis, unless the source is a point feed in free space"
        return None

    def obstacle(self, case: Case) -> str | None:
        """A coated mirror's currents do not cast its shadow, so only the main one's radiate."""
        if all(case.system.has_metal):
            return None
        if case.options.site or (case.options.blockage and Mirrors(case).casts_shadow):
            return (
                "with no axis, method po gives neither the noise nor the subreflector's shadow for "
                'a mirror with a phase or a loss; use `method="go"`'
            )
        return None

    def memory_gb(self, case: Case) -> float:
        return OpticsCurrents(Mirrors(case), _MARGINS[1]).memory_gb(aperture_reach(case))

    def is_quick(self, case: Case) -> bool:
        return self.memory_gb(case) <= _QUICK_GB

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        mirrors, limit = Mirrors(case), case.options.memory_limit_gb
        reach = _widest(case) if _is_all_round(mirrors) else aperture_reach(case)
        for index, margin in enumerate(_MARGINS):
            currents = OpticsCurrents(mirrors, margin, labelled(progress, f"pass {index + 1}, "))
            if index > 1 and currents.memory_gb(reach) > limit:
                return
            field = _field(currents, reach, currents.blockage, progress)
            yield Solution(field, partial(_spread, currents, progress), bounces=currents.bounces)

    def warnings(self, case: Case) -> list[str]:
        doubts, mirrors = phase_warnings(case), Mirrors(case)
        if not _is_all_round(mirrors):
            doubts.append(
                f"At this size the pattern ends {math.degrees(aperture_reach(case)):.3g} deg from "
                "the axis. It goes all the way round with `envelope`, if `memory_limit_gb` is "
                f"{math.ceil(10 * _whole_pattern_gb(mirrors, True)) / 10:g} or more."
            )
        if case.options.site is not None and _scale(case) < 1:
            doubts.append(
                "The noise is approximate: diffraction's part in it is found at "
                f"{WHOLE_SPHERE_UP_TO} wavelengths across, and scaled by the square root of the "
                "wavelength."
            )
        return doubts


def _widest(case: Case) -> float:
    """Behind the dish, its own currents mean nothing without the subreflector's."""
    return math.pi if case.options.blockage and all(case.system.has_metal) else math.pi / 2


def _is_all_round(mirrors: Mirrors) -> bool:
    limit, has_envelope = mirrors.case.options.memory_limit_gb, bool(mirrors.case.options.envelope)
    allowed = limit if has_envelope else min(limit, _WHOLE_PATTERN_GB)
    return _whole_pattern_gb(mirrors, has_envelope) <= allowed


def _whole_pattern_gb(mirrors: Mirrors, has_envelope: bool) -> float:
    """Cuts need only the currents, but an envelope needs every direction too."""
    reach, rims = _widest(mirrors.case), np.hstack([mirrors.sub.rim, mirrors.main.rim])
    size = float(np.linalg.norm(rims.T - mirrors.origin, axis=1).max())
    currents = OpticsCurrents(mirrors, _MARGINS[1]).memory_gb(reach)
    return currents + has_envelope * all_round(reach).memory_gb(size)


def _field(
    currents: OpticsCurrents, reach: float, is_whole: bool, progress: Progress
) -> ElementField:
    """Of the feed and both reflectors, or else of the main reflector alone."""
    return ElementField(
        currents.on_both if is_whole else currents.on_main,
        space_waves.far_field,
        currents.mirrors.origin,
        progress,
        currents.feed if is_whole else None,
        has_spillover=is_whole,
        **currents.mirrors.case.field_keys(reach),
    )


def _scale(case: Case) -> float:
    return min(1.0, WHOLE_SPHERE_UP_TO * (1 + 1e-9) / case.main_wavelengths)


def _spread(currents: OpticsCurrents, progress: Progress) -> PowerSpread:
    """The fields of the feed and of both reflectors, added over the whole sphere."""
    case = currents.mirrors.case
    if (scale := _scale(case)) == 1:
        return _field(currents, math.pi, True, progress).spread(case.meridians)
    # At a lower frequency the feed keeps its pattern, but its near field would be another's.
    wavenumber = scale * case.wavenumber
    feed = replace(case.feed, wavenumber=wavenumber, modes=None)
    smaller = replace(currents, mirrors=Mirrors(replace(case, wavenumber=wavenumber, feed=feed)))
    waves = _field(smaller, math.pi, True, progress).spread(case.meridians)
    rays, share = spatial_spread(case, progress), math.sqrt(scale)
    return replace(
        waves, within=lambda theta: share * waves.within(theta) + (1 - share) * rays.within(theta)
    )
