"""The reproduction, as data."""

import math
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

from dualrefl.galindo.reproduction import (
    aperture_fields,
    corrections,
    edge_patterns,
    worked_designs,
)
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit


@dataclass(frozen=True)
class Reproduction:
    exhibits: Sequence[Exhibit]

    @property
    def comparisons(self) -> list[Comparison]:
        return [one for exhibit in self.exhibits for one in exhibit.comparisons]

    @property
    def counts(self) -> tuple[int, int]:
        """How many statements agree, and how many differ, of those that ``verify`` does not own."""
        agreeing = [one.agrees for one in self.comparisons if one.owner == "reproduce"]
        return agreeing.count(True), agreeing.count(False)

    @property
    def tally(self) -> str:
        agree, differ = self.counts
        others = len(self.comparisons) - agree - differ
        rest = f" Another {others} are counted by dualrefl verify." if others else ""
        return f"{agree} of {agree + differ} statements agree with our values.{rest}"

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        agree, differ = self.counts
        return {
            "agree": agree,
            "differ": differ,
            "statements": [
                {
                    "key": one.key,
                    "section": exhibit.heading,
                    **asdict(one),
                    "low": one.low if math.isfinite(one.low) else None,
                    "high": one.high if math.isfinite(one.high) else None,
                    "agrees": one.agrees,
                    "owner": one.owner,
                    "claim": one.claim,
                }
                for exhibit in self.exhibits
                for one in exhibit.comparisons
            ],
        }


def reproduce() -> Reproduction:
    """Recompute the tables and figures of Chapters 1, 3 and 5 and Appendix I."""
    parts = (worked_designs, edge_patterns, aperture_fields, corrections)
    return Reproduction([exhibit for part in parts for exhibit in part.exhibits()])


def measure(key: str) -> Comparison:
    """One of the statements that ``verify`` lists too, without the long runs of the correction."""
    groups: tuple[Callable[[], Sequence[Comparison]], ...] = (
        worked_designs.table_comparisons,
        corrections.premises,
        aperture_fields.lobe_comparisons,
        lambda: edge_patterns.wavefronts().comparisons,
        lambda: aperture_fields.other_polarisations().comparisons,
    )
    return next(one for group in groups for one in group() if one.key == key)
