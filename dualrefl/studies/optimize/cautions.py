"""What the user must know about an optimization's course and its surfaces."""

from collections.abc import Sequence

import numpy as np

from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.studies.optimize.result import (
    BandAnalyses,
    least_radius,
    peak_sidelobe,
    sidelobe_excess,
    weakest,
)


def remarks(
    before: BandAnalyses,
    after: BandAnalyses,
    tried: Sequence[BandAnalyses],
    limit_db: float | None,
    claim: float,
) -> list[str]:
    """What the user must know about how the search went. ``tried`` starts with its last shapes."""
    found, efficiency = [], weakest(after).aperture_efficiency
    if tried and claim - weakest(tried[0]).aperture_efficiency > 0.01:
        found.append(
            f"The search's model claimed an efficiency of {claim:.3f} for shapes that the judge "
            f"rates at {weakest(tried[0]).aperture_efficiency:.3f}. Only the judge's figures count."
        )
    if after is before:
        found.append("The judge found no better shapes, so the surfaces are unchanged.")
    if sidelobe_excess(after, limit_db) > 0:
        lowest = min(map(peak_sidelobe, [before, *tried]))
        found.append(
            f"The sidelobe limit of {limit_db:g} dB is not met; the lowest level reached was "
            f"{lowest:.1f} dB. Relax the limit, or start from a design with a stronger taper."
        )
    elif sidelobe_excess(before, limit_db) > 0 and efficiency < weakest(before).aperture_efficiency:
        found.append(
            f"The start's sidelobes, at {peak_sidelobe(before):.1f} dB, broke the limit. Meeting "
            f"it has lowered the efficiency from {weakest(before).aperture_efficiency:.3f} to "
            f"{efficiency:.3f}."
        )
    return found


def bend_warning(reflectors: Reflectors, wanted: float | None, unit: str) -> tuple[str, ...]:
    """The search tightens no bend beyond the limit, but it need not open one that it was given."""
    tightest = min(least_radius(one) or np.inf for one in (reflectors.sub, reflectors.main))
    if wanted is None or tightest >= 0.99 * wanted:
        return ()
    return (
        f"The tightest bend is {tightest:.3g} {unit}, under the {wanted:g} {unit} asked for, "
        "because the starting surfaces already bend as tightly there.",
    )
