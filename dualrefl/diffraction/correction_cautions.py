"""Where a correction should not be taken at its word."""

from collections.abc import Sequence

import numpy as np

from dualrefl.diffraction.cautions import PATTERN_AT_BOUNDARY
from dualrefl.diffraction.passes import CorrectionPass
from dualrefl.synthesis.antenna import Antenna
from dualrefl.waves.result import Analysis

#: A smaller change in the true efficiency is within the error of the analyses.
_NO_CHANGE = 0.002


def correction_warnings(
    passes: Sequence[CorrectionPass],
    before: Analysis | None,
    after: Analysis | None,
    stopped: str | None,
    unjudged: str | None,
) -> tuple[str, ...]:
    """Doubts about a correction, each a sentence."""
    first, last = (
        [one for one in passes[end].edge_field.warnings if one != PATTERN_AT_BOUNDARY]
        for end in (0, -1)
    )
    found = [*first, *_course(passes, stopped), *_moves(passes[0].antenna, passes[-1].antenna)]
    found += [f"After the correction: {one}" for one in last if one not in first]
    if unjudged is not None:
        found.append(f"The true efficiency was not found: {unjudged}")
    if before is not None and after is not None:
        found += [f"`analyze` warns: {one}" for one in after.warnings]
        old, new = before.aperture_efficiency, after.aperture_efficiency
        if new < old + _NO_CHANGE:
            found.append(
                f"The correction does not raise the true efficiency: {old:.3f} before, "
                f"{new:.3f} after. It aims at the design's field; `optimize` aims at the gain."
            )
    return tuple(found)


def _course(passes: Sequence[CorrectionPass], stopped: str | None) -> list[str]:
    unit, found = passes[-1].antenna.design.length_unit, []
    for index, one in enumerate(passes):
        if one.obstacle is not None:
            found.append(
                f"Pass {index} could not be realised at first: {one.obstacle}. The edge field was "
                f"smoothed over {one.smoothing:.3g} {unit} instead."
            )
    if stopped is not None:
        found.append(f"The surfaces are those of pass {len(passes) - 1}; {stopped}")
    residuals = [one.residual for one in passes]
    best = int(np.argmin(residuals))
    if best == 0:
        found.append("The correction does not help: no pass has a smaller residual than the start.")
    elif residuals[-1] > 1.01 * residuals[best]:
        found.append(
            f"The passes do not converge: pass {best} has the least residual. For its surfaces, "
            f"use --iterations {best}."
        )
    return found


def _moves(start: Antenna, end: Antenna) -> list[str]:
    old, new = start.design.geometry, end.design.geometry
    settings = [
        f"--set geometry.{key}={getattr(new, key)!r}"
        for key in ("main_diameter", "feed_offset")
        if getattr(new, key) != getattr(old, key)
    ]
    advice = (
        f"The main rim has moved. To use profile.csv with this design, add {' '.join(settings)}"
    )
    return [advice] if settings else []
