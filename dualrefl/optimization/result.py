"""What an optimization returns, and how the judge ranks two results."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.output.notebook import Card, Displayed
from dualrefl.surfaces.profile import Profile, Reflectors
from dualrefl.waves.resampling import crowded_radii
from dualrefl.waves.result import Analysis

#: The judge's analyses of one pair of reflectors, one for each frequency.
Verdict = tuple[Analysis, ...]


@dataclass(frozen=True, eq=False)
class Optimization(Displayed):
    """``before`` and ``after`` are the judge's analyses, one for each frequency."""

    design: Design = field(repr=False)
    start: Reflectors
    reflectors: Reflectors
    before: tuple[Analysis, ...]
    after: tuple[Analysis, ...]
    #: The method that steered the search, and the least efficiency that it claimed at the end.
    search_method: str
    search_efficiency: float
    terms: int
    steps: int
    #: Negative, in dB from the boresight.
    sidelobe_limit_db: float | None
    warnings: tuple[str, ...]

    @property
    def improved(self) -> bool:
        """False if the judge preferred the start, which ``reflectors`` then is."""
        return self.reflectors is not self.start

    @property
    def aperture_efficiency(self) -> float:
        """The least of the band."""
        return weakest(self.after).aperture_efficiency

    @property
    def meets_sidelobe_limit(self) -> bool:
        return _excess(self.after, self.sidelobe_limit_db) == 0

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json. A band is shown at its worst."""
        start = weakest(self.before)
        shapes: dict[str, float | None] = {}
        for name in ("sub", "main"):
            old, new = getattr(self.start, name), getattr(self.reflectors, name)
            radii = crowded_radii(new, 1001)[1:-1]
            shapes[f"{name}_movement"] = float(np.abs(new.z(radii) - old.z(radii)).max())
            shapes[f"{name}_least_radius"] = _least_radius(new)
        return {
            **weakest(self.after).summary(),
            "start_frequency_ghz": start.frequency_ghz,
            "start_aperture_efficiency": start.aperture_efficiency,
            "start_gain_dbi": start.gain_dbi,
            "start_peak_sidelobe_db": start.beam.peak_sidelobe_db,
            "improved": self.improved,
            "search_method": self.search_method,
            "search_efficiency": self.search_efficiency,
            "terms": self.terms,
            "steps": self.steps,
            "sidelobe_limit_db": self.sidelobe_limit_db,
            "meets_sidelobe_limit": self.meets_sidelobe_limit,
            **shapes,
        }

    def _card(self) -> Card:
        from dualrefl.optimization.wording import summary_rows
        from dualrefl.plots.reshaping import reshaping_figure

        return Card("Optimization", summary_rows(self), reshaping_figure(self), self.warnings)


def weakest(verdict: Verdict) -> Analysis:
    """The analysis at the frequency of least efficiency."""
    return min(verdict, key=lambda analysis: analysis.aperture_efficiency)


def is_better(new: Verdict, old: Verdict, limit_db: float | None) -> bool:
    """Gain may be given up only to meet a sidelobe limit that was not met before."""
    new_excess, old_excess = _excess(new, limit_db), _excess(old, limit_db)
    if new_excess == 0 < old_excess:
        return True
    gained = weakest(new).aperture_efficiency > weakest(old).aperture_efficiency
    return gained and new_excess <= old_excess


def remarks(
    before: Verdict, after: Verdict, tried: Sequence[Verdict], limit_db: float | None, claim: float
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
    if _excess(after, limit_db) > 0:
        lowest = min(map(_peak_sidelobe, [before, *tried]))
        found.append(
            f"The sidelobe limit of {limit_db:g} dB is not met; the lowest level reached was "
            f"{lowest:.1f} dB. Relax the limit, or start from a design with a stronger taper."
        )
    elif efficiency < weakest(before).aperture_efficiency:
        found.append(
            f"The start's sidelobes, at {_peak_sidelobe(before):.1f} dB, broke the limit. Meeting "
            f"it has lowered the efficiency from {weakest(before).aperture_efficiency:.3f} to "
            f"{efficiency:.3f}."
        )
    return found


def bend_warning(reflectors: Reflectors, wanted: float | None, unit: str) -> tuple[str, ...]:
    """The search tightens no bend beyond the limit, but it need not open one that it was given."""
    tightest = min(_least_radius(one) or np.inf for one in (reflectors.sub, reflectors.main))
    if wanted is None or tightest >= 0.99 * wanted:
        return ()
    return (
        f"The tightest bend is {tightest:.3g} {unit}, under the {wanted:g} {unit} asked for, "
        "because the starting surfaces already bend as tightly there.",
    )


def _peak_sidelobe(verdict: Verdict) -> float:
    levels = [analysis.beam.peak_sidelobe_db for analysis in verdict]
    return max((level for level in levels if level is not None), default=-np.inf)


def _excess(verdict: Verdict, limit_db: float | None) -> float:
    return 0.0 if limit_db is None else max(0.0, _peak_sidelobe(verdict) - limit_db)


def _least_radius(profile: Profile) -> float | None:
    """Of curvature along the profile; None for a straight one."""
    sharpest = float(np.abs(profile.curvature(crowded_radii(profile, 1001)[1:-1])).max())
    return 1 / sharpest if sharpest > 0 else None
