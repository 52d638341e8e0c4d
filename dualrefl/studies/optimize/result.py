"""What an optimization returns, and how two results are ranked."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from dualrefl.analysis.result import Analysis
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.notebook import Displayed

#: The final analyses of one pair of reflectors, one for each frequency.
BandAnalyses = tuple[Analysis, ...]


@dataclass(frozen=True, eq=False)
class Reshaping(Displayed):
    """What a search has made of a pair of reflectors."""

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
    #: "gain" or "g-over-t".
    objective: str

    @property
    def improved(self) -> bool:
        """False if the final analysis preferred the start, which ``reflectors`` then is."""
        return self.reflectors is not self.start

    @property
    def aperture_efficiency(self) -> float:
        """The least of the band."""
        return weakest(self.after).aperture_efficiency

    @property
    def meets_sidelobe_limit(self) -> bool:
        """Whether the result keeps to the sidelobe limit."""
        return sidelobe_excess(self.after, self.sidelobe_limit_db) == 0

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json. A band is shown at its worst."""
        start = weakest(self.before, self.objective)
        shapes: dict[str, float | None] = {}
        for name in ("sub", "main"):
            old, new = getattr(self.start, name), getattr(self.reflectors, name)
            radii = crowded_radii(new, 1001)[1:-1]
            shapes[f"{name}_movement"] = float(np.abs(new.z(radii) - old.z(radii)).max())
            shapes[f"{name}_least_radius"] = least_radius(new)
        noise = start.noise.summary() if start.noise else {}
        return {
            **weakest(self.after, self.objective).summary(),
            "objective": self.objective,
            **{
                f"start_{key}": noise[key]
                for key in ("antenna_temperature_k", "g_over_t_db")
                if noise
            },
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


def merit(analysis: Analysis, objective: str) -> float:
    """The efficiency, or for G/T that over the system temperature. Neither grows with frequency."""
    if objective == "gain" or analysis.noise is None:
        return analysis.aperture_efficiency
    return analysis.aperture_efficiency / analysis.noise.system_temperature_k


def weakest(verdict: BandAnalyses, objective: str = "gain") -> Analysis:
    """The analysis at the frequency of least merit."""
    return min(verdict, key=lambda analysis: merit(analysis, objective))


def is_better(
    new: BandAnalyses, old: BandAnalyses, limit_db: float | None, objective: str = "gain"
) -> bool:
    """Merit may be given up only to meet a sidelobe limit that was not met before."""
    new_excess, old_excess = sidelobe_excess(new, limit_db), sidelobe_excess(old, limit_db)
    if new_excess == 0 < old_excess:
        return True
    new_merit, old_merit = (merit(weakest(one, objective), objective) for one in (new, old))
    return new_merit > old_merit and new_excess <= old_excess


def peak_sidelobe(verdict: BandAnalyses) -> float:
    """The highest sidelobe of the band, in dB from the boresight."""
    levels = [analysis.beam.peak_sidelobe_db for analysis in verdict]
    return max((level for level in levels if level is not None), default=-np.inf)


def sidelobe_excess(verdict: BandAnalyses, limit_db: float | None) -> float:
    """By how many dB that breaks the limit; zero if it does not."""
    return 0.0 if limit_db is None else max(0.0, peak_sidelobe(verdict) - limit_db)


def least_radius(profile: Profile) -> float | None:
    """Of curvature along the profile; None for a straight one."""
    sharpest = float(np.abs(profile.curvature(crowded_radii(profile, 1001)[1:-1])).max())
    return 1 / sharpest if sharpest > 0 else None
