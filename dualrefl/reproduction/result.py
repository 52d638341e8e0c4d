"""The whole reproduction, as data and as a page."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from dualrefl.reproduction import aperture_fields, corrections, edge_patterns, worked_designs
from dualrefl.reproduction.exhibit import ABOUT, Comparison, Exhibit

TITLE = "Galindo's report, recomputed"
_INTRODUCTION = f"""\
V. Galindo, Synthesis of Dual Reflector Antennas, ERL Report 64-22, University of California, \
Berkeley, 1964. The surviving scan has no figures, so those below are drawn from what the text \
says of them, and only the text can be compared.

Each statement has the range of values that would bear it out. A printed figure may be off by one \
in its last digit, “about” by {ABOUT:.0%}, and “of the order of” by a factor of two, or \
for a phase by {ABOUT:.0%}. Where the report uses only words, the range is our reading of them.

For Chapters 3 and 5, “Ours” comes from the report's own edge model, because that is what it \
computed. The model is historical and overstates the edge field, so agreement does not make a \
statement true of an antenna. “UTD” is the same quantity by the uniform theory of diffraction, \
which is the one to believe. Phases follow exp(+jωt), and so have the opposite sign to the \
report's."""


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

    def html(self) -> str:
        from dualrefl.output.page import Section, page_html
        from dualrefl.plots.reproduction import chart_figure
        from dualrefl.plots.style import png_bytes

        sections = [
            Section(
                exhibit.heading,
                exhibit.text,
                table=_table(exhibit.comparisons),
                pictures={chart.title: png_bytes(chart_figure(chart)) for chart in exhibit.charts},
            )
            for exhibit in self.exhibits
        ]
        return page_html(TITLE, [Section("Summary", f"{self.tally}\n\n{_INTRODUCTION}"), *sections])


def reproduce() -> Reproduction:
    """Recompute the tables and figures of Chapters 1, 3 and 5 and Appendix I."""
    parts = (worked_designs, edge_patterns, aperture_fields, corrections)
    return Reproduction([exhibit for part in parts for exhibit in part.exhibits()])


def number_text(value: float) -> str:
    return f"{value:.4g}"


def _table(comparisons: Sequence[Comparison]) -> list[list[str]]:
    if not comparisons:
        return []
    rows = [["Statement", "Report", "Range", "Ours", "Verdict", "UTD"]]
    for one in comparisons:
        verdict = "✓\N{NO-BREAK SPACE}agrees" if one.agrees else "✗\N{NO-BREAK SPACE}differs"
        utd = "" if one.utd is None else number_text(one.utd)
        rows.append(
            [one.statement, one.reported, _range(one), number_text(one.value), verdict, utd]
        )
    with_utd = any(one.utd is not None for one in comparisons)
    return rows if with_utd else [row[:-1] for row in rows]


def _range(one: Comparison) -> str:
    low, high = number_text(one.low), number_text(one.high)
    if math.isinf(one.low) or math.isinf(one.high):
        words = f"≤ {high}" if math.isinf(one.low) else f"≥ {low}"
    else:
        words = low if low == high else f"{low} to {high}"
    return words.replace(" ", "\N{NO-BREAK SPACE}")
