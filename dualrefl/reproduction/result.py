"""The whole reproduction, as data."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dualrefl.reproduction import aperture_fields, corrections, edge_patterns, worked_designs
from dualrefl.reproduction.exhibit import Comparison, Exhibit


@dataclass(frozen=True)
class Reproduction:
    exhibits: Sequence[Exhibit]

    @property
    def comparisons(self) -> list[Comparison]:
        return [one for exhibit in self.exhibits for one in exhibit.comparisons]

    @property
    def tally(self) -> str:
        agreeing = sum(one.agrees for one in self.comparisons)
        return f"{agreeing} of {len(self.comparisons)} statements agree with our values."

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        agreeing = sum(one.agrees for one in self.comparisons)
        return {
            "agree": agreeing,
            "differ": len(self.comparisons) - agreeing,
            "statements": [
                {
                    "key": one.key,
                    "section": exhibit.heading,
                    "statement": one.statement,
                    "reported": one.reported,
                    "low": one.low if math.isfinite(one.low) else None,
                    "high": one.high if math.isfinite(one.high) else None,
                    "value": one.value,
                    "utd": one.utd,
                    "agrees": one.agrees,
                }
                for exhibit in self.exhibits
                for one in exhibit.comparisons
            ],
        }


def reproduce() -> Reproduction:
    """Recompute the tables and figures of Chapters 1, 3 and 5 and Appendix I."""
    parts = (worked_designs, edge_patterns, aperture_fields, corrections)
    return Reproduction([exhibit for part in parts for exhibit in part.exhibits()])
