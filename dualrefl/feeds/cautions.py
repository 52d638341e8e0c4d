"""Whatever makes a file a doubtful picture of the feed."""

import math

import numpy as np

from dualrefl.feeds.fitted import FittedPlanes
from dualrefl.feeds.half_cuts import HalfCuts
from dualrefl.feeds.modes import ModeOne
from dualrefl.readers.far_field import SampledPattern


def pattern_warnings(
    pattern: SampledPattern, cuts: HalfCuts, mode: ModeOne, fit: FittedPlanes, ends_early: bool
) -> list[str]:
    found = []
    kept, (level_residual, phase_residual) = mode.kept_fraction, fit.residuals()
    if kept < 0.95:
        found.append(
            f"Only {kept:.1%} of the feed's power is in the symmetric pattern that is kept. "
            f"The rest, {-10 * math.log10(kept):.2f} dB, adds nothing to the beam."
        )
    if not mode.has_both_planes and (pattern.has_polarisation or "plane" in pattern.label.lower()):
        found.append("The feed's file shows one principal plane; the other is taken to match.")
    if cuts.lacks_a_sector:
        found.append("The feed's cuts leave out a sector of phi. Is the file complete?")
    if fit.power(np.array([fit.half_angle]))[0] > 1.5:
        found.append(
            "The feed is stronger at the cone's rim than on the axis. If it should not be, "
            "check that levels below the peak are written as negative dB."
        )
    if ends_early:
        found.append(
            f"The feed's file ends at {math.degrees(fit.theta[-1]):.4g} degrees. "
            "Spillover beyond that is left out, so efficiency and gain will be too high."
        )
    if level_residual > 0.5 or phase_residual > math.radians(5):
        found.append(
            f"The feed's samples lie {level_residual:.2g} dB and "
            f"{math.degrees(phase_residual):.2g} degrees (rms) from the smooth fit. Look for "
            "noise, a stray value or a null inside the cone with `dualrefl feed`."
        )
    if (inside := np.count_nonzero(fit.in_cone)) < 4:
        found.append(f"Only {inside} of the feed's samples lie in the cone. Use finer steps.")
    return found
