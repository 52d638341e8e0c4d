"""Where the analysis of an offset antenna should not be taken at its word."""

from dualrefl.analysis import cautions
from dualrefl.analysis.offset.feed import TiltedFeed
from dualrefl.analysis.offset.mirrors import Mirrors
from dualrefl.analysis.offset.spillover import WHOLE_SPHERE_UP_TO
from dualrefl.analysis.result import Analysis

#: In radians of phase.
_HARMLESS_FIT_ERROR = 0.01


def offset_warnings(mirrors: Mirrors, feed: TiltedFeed, found: Analysis) -> list[str]:
    """Those of the antenna itself, and those of the method at this size."""
    antenna, method = mirrors.antenna, found.method
    distance = feed.clearance(mirrors.sub) / mirrors.wavenumber
    cure = "Use method po." if method == "go" else "Offset reflectors have no better method here."
    doubts = [
        *antenna.design.feed_pattern.warnings,
        *cautions.feed_warnings(feed.source, distance, method, antenna.design.length_unit),
        *cautions.size_warning(mirrors.sub_wavelengths, method, cure),
    ]
    if min(antenna.clearances.feed_to_beam, antenna.clearances.feed_to_rays) < 0:
        doubts.append("The feed stands in the rays, and is taken to let them through.")
    error = max(mirrors.sub.error, mirrors.main.error)
    if method == "po" and error > _HARMLESS_FIT_ERROR:
        doubts.append(
            f"The surfaces bend so sharply that they were followed only to {error:.2g} radians of "
            "phase. Soften the aperture's taper or narrow the feed's cone."
        )
    check = found.envelope
    if check is not None and not check.complete and method == "po" and found.blockage:
        doubts.append(
            f"At this size the pattern is given only out to {check.to_deg:.4g} deg, so it cannot "
            "show that the envelope is met."
        )
    large = mirrors.main_wavelengths > WHOLE_SPHERE_UP_TO * (1 + 1e-9)
    if found.noise is not None and method == "po" and large:
        doubts.append(
            f"The noise is approximate: diffraction's part in it is found at {WHOLE_SPHERE_UP_TO} "
            "wavelengths across, and scaled by the square root of the wavelength."
        )
    return doubts
