"""Whatever makes a file a doubtful picture of the feed."""

import math

import numpy as np

from dualrefl.model.feeds.fitted import FittedPlanes
from dualrefl.model.feeds.half_cuts import HalfCuts
from dualrefl.model.feeds.modes import ModeOne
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
    taper_db = -10 * math.log10(max(fit.power(np.array([fit.half_angle]))[0], 1e-300))
    if taper_db < -1.76:
        found.append(
            "The feed is stronger at the cone's rim than on the axis. If it should not be, "
            "check that levels below the peak are written as negative dB."
        )
    elif not fit.inner_angle and not 1 < taper_db < 40:
        found.append(
            f"The feed's taper at the cone's rim is {taper_db:.2g} dB, where 8 to 20 is usual. "
            "Check the half angle, and the units of the file's angles and levels."
        )
    if cuts.power[cuts.theta > 2 * np.pi / 3].max(initial=0) > cuts.power[cuts.peak] / 2:
        found.append(
            "The feed is about as strong behind as in front. The lobe at theta = 0 is taken as "
            "its beam, and the other counts as spillover."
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
    if mode.order != 1:
        found.append(
            f"The feed radiates in azimuthal mode {mode.order}, so the antenna's beam has a null "
            "on its axis. The reflectors are shaped for its power and phase, but efficiencies, "
            "gains and patterns are those of a mode-1 feed that has the same two."
        )
    return found + _gap_warnings(cuts) + _pointing_warnings(cuts, fit)


def _gap_warnings(cuts: HalfCuts) -> list[str]:
    """Angles that are missing where the feed is strong."""
    steps, is_strong = np.diff(cuts.theta), cuts.power > 0.003 * cuts.power.max()
    is_hole = steps > 3.5 * np.maximum(np.r_[steps[1:], np.inf], np.r_[0, steps[:-1]])
    lacking = is_strong & (np.r_[is_hole, False] | ~cuts.known.all(axis=0))
    if not lacking[1:].any():
        return []
    angle = math.degrees(cuts.theta[1 + lacking[1:].argmax()])
    return [f"The feed's file lacks samples near {angle:.4g} degrees. Is it complete?"]


def _pointing_warnings(cuts: HalfCuts, fit: FittedPlanes) -> list[str]:
    """A beam that leans by a tenth of its half-power radius, or that is 1 dB down on the axis."""
    power = np.sum(np.abs(cuts.field) ** 2, axis=0)
    widths = np.diff(np.r_[0, (cuts.theta[1:] + cuts.theta[:-1]) / 2, cuts.theta[-1]])
    top = np.maximum(power - power.max() / 2, 0) * widths
    radius = cuts.theta[top.any(axis=0)].max()
    pairs = [pair for pair in cuts.opposite_pairs() if cuts.known[pair, :3].all()]
    leans = [
        abs((top[near] - top[far]) @ cuts.theta) / top[[near, far]].sum()
        for near, far in pairs
        if top[[near, far]].any() and cuts.known[[near, far]][:, cuts.theta <= radius].all()
    ]
    lean = max(leans, default=0.0)
    if not leans and cuts.power[0] < 0.8 * cuts.power[cuts.peak] and not fit.inner_angle:
        lean = cuts.theta[cuts.peak]
    if lean <= 0.1 * radius:
        return []
    return [
        f"The feed's beam points about {math.degrees(lean):.2g} degrees off theta = 0. It is "
        "averaged around that axis, not turned onto it. Align the feed, or the file's angles."
    ]
