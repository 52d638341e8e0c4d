"""The report's statements beside our values, on one page."""

import math
from collections.abc import Sequence

from dualrefl.galindo.reproduction.exhibit import Comparison
from dualrefl.galindo.reproduction.readings import ABOUT
from dualrefl.galindo.reproduction.result import Reproduction
from dualrefl.presentation.page import PageSection, page_html
from dualrefl.presentation.plots.reproduction import chart_figure
from dualrefl.presentation.plots.style import png_bytes

TITLE = "Galindo's report, recomputed"
_INTRODUCTION = f"""\
V. Galindo, Synthesis of Dual Reflector Antennas, ERL Report 64-22, University of California, \
Berkeley, 1964. The surviving scan has no figures, so those below are drawn from what the text \
says of them, and only the text can be compared.

Each statement has the range of values that would bear it out. A printed figure may be off by one \
in its last digit, “about” by {ABOUT:.0%}, and “of the order of” by a factor of two, or \
for a phase by {ABOUT:.0%}. Where the report uses only words, the range is our reading of them. \
A statement that names a claim of dualrefl verify has an exact answer, and is counted there.

For Chapters 3 and 5, “Ours” comes from the report's own edge model, because that is what it \
computed. The model is historical and overstates the edge field, so agreement does not make a \
statement true of an antenna. “UTD” is the same quantity by the uniform theory of diffraction, \
which is the one to believe. Phases follow exp(+jωt), and so have the opposite sign to the \
report's."""


def reproduction_html(result: Reproduction) -> str:
    sections = [
        PageSection(
            exhibit.heading,
            exhibit.text,
            table=_table(exhibit.comparisons),
            pictures={chart.title: png_bytes(chart_figure(chart)) for chart in exhibit.charts},
        )
        for exhibit in result.exhibits
    ]
    return page_html(
        TITLE, [PageSection("Summary", f"{result.tally}\n\n{_INTRODUCTION}"), *sections]
    )


def number_text(value: float) -> str:
    return f"{value:.4g}"


def statement_text(one: Comparison) -> str:
    return one.statement + (f" [verify {one.claim}]" if one.owner == "verify" else "")


def _table(comparisons: Sequence[Comparison]) -> list[list[str]]:
    if not comparisons:
        return []
    rows = [["Statement", "Report", "Range", "Ours", "Verdict", "UTD"]]
    for one in comparisons:
        verdict = "✓\N{NO-BREAK SPACE}agrees" if one.agrees else "✗\N{NO-BREAK SPACE}differs"
        utd = "" if one.utd is None else number_text(one.utd)
        rows.append(
            [statement_text(one), one.reported, _range(one), number_text(one.value), verdict, utd]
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
