"""The report's statements are set beside the right values, and their verdicts follow."""

import base64
import json
import math
import re
from functools import cache
from pathlib import Path

import numpy as np
import pytest

from dualrefl.galindo.reproduction import aperture_fields, edge_patterns, result, worked_designs
from dualrefl.galindo.reproduction.charts import Chart, Panel, PlotLine
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit
from dualrefl.galindo.reproduction.readings import (
    about,
    at_least,
    at_most,
    exactly,
    of_the_order_of,
    printed,
)
from running import run

MANUAL = Path(__file__).parents[3] / "docs" / "galindo/reproduction.md"
RIM_RAY = math.atan2(0.9, 0.1 * math.sqrt(3))
# The statements that our values do not bear out. The manual explains each.
_TABLE = MANUAL.read_text("utf-8").partition("## Where we differ")[2].partition("\n## ")[0]
DIFFERING = set(re.findall(r"^\| `(.*?)`", _TABLE, re.MULTILINE))


@cache
def before_correction():
    parts = (worked_designs, edge_patterns, aperture_fields)
    exhibits = [exhibit for part in parts for exhibit in part.exhibits()]
    return {one.key: one for one in result.Reproduction(exhibits).comparisons}


@pytest.mark.parametrize(
    ("reading", "inside", "outside"),
    [
        (printed("0.0466"), [0.04651, 0.04669], [0.0464, 0.0468, -0.0466]),
        (exactly(1), [1], [0.999, 1.001]),
        (about(-20), [-23, -17], [-25, -15, 20]),
        (of_the_order_of(30), [16, 59], [14, 61]),
        (at_most("none", 0), [0], [1]),
        (at_least("most", 50), [50, 99], [49]),
    ],
)
def test_a_verdict_follows_from_the_value(reading, inside, outside):
    assert all(Comparison("", "", *reading, value).agrees for value in inside)
    assert not any(Comparison("", "", *reading, value).agrees for value in [*outside, math.nan])


@pytest.mark.parametrize(
    ("key", "value", "tolerance"),
    [
        ("feed-taper", 160 * math.log10(math.sqrt(3) / 2), 1e-9),
        ("convex-main-depth", 0.42375775314904, 1e-11),
        ("concave-sub-depth", 0.06737876314210, 1e-11),
        ("convex-main-improved-bound", math.tan(RIM_RAY / 2), 1e-9),
        ("convex-sub-improved-bound", 0.1 * math.tan(RIM_RAY / 2 - math.pi / 12), 1e-9),
        ("boundary-shift", math.degrees(math.atan2(39, math.sqrt(3)) - RIM_RAY), 1e-9),
        ("ray-angle-at-rim", math.degrees(math.cos(math.radians(78)) / math.sqrt(84)), 0.05),
        ("plateau-width", 0.801, 0.02),
        ("focal-ratio", 0.3027, 1e-4),
        ("lobe-place", 9.812, 1e-3),
        ("far-edge", 7.640, 1e-3),
        # printed_field.py finds these from the printed equations alone.
        ("lobe-start", 8.8996, 0.011),
        ("gain-loss-2", 31.51, 0.05),
        ("gain-loss-6", 17.35, 0.05),
    ],
)
def test_our_values(key, value, tolerance):
    assert before_correction()[key].value == pytest.approx(value, abs=tolerance)


def test_the_uniform_theory_stands_beside_the_reports_model():
    found = before_correction()
    assert found["frequency-law"].utd == pytest.approx(-0.5, abs=0.02)
    assert found["lobe-place"].utd == pytest.approx(10)
    assert found["lobe-phase"].utd < 25 < 90 < found["lobe-phase"].value


def test_what_differs_before_the_correction_is_what_the_manual_lists():
    found = before_correction()
    assert {key for key, one in found.items() if not one.agrees} == DIFFERING & set(found)


@pytest.fixture
def small(monkeypatch):
    x = np.linspace(0, 1, 5)
    chart = Chart("Figure 1", [Panel("", "x", "y", [PlotLine("line", x, x)])])
    comparisons = [
        Comparison("near", "Near <b>", *about(10), 11.0, 3.5),
        Comparison("far", "Far", *at_most("none", 0), 2.0),
    ]
    exhibit = Exhibit("Part", "Words.", comparisons, [chart])
    monkeypatch.setattr(result, "reproduce", lambda: result.Reproduction([exhibit]))


def test_the_page_shows_each_value_and_its_verdict(small, tmp_path):
    shown = run("reproduce", "--out", tmp_path).stdout
    assert "differs  Far: 2 (report: none)" in shown
    assert "1 of 2 statements agree" in shown
    page = (tmp_path / "report.html").read_text("utf-8").replace("\N{NO-BREAK SPACE}", " ")
    rows = [re.findall(r"<td[^>]*>(.*?)</td>", row) for row in page.split("<tr")[2:]]
    assert rows == [
        ["Near &lt;b&gt;", "about 10", "8 to 12", "11", "✓ agrees", "3.5"],
        ["Far", "none", "≤ 0", "2", "✗ differs", ""],
    ]


def test_json_is_the_summary_and_nothing_else(small, tmp_path):
    summary = json.loads(run("reproduce", "--json", "--out", tmp_path).stdout)
    assert summary == json.loads((tmp_path / "summary.json").read_text("utf-8"))
    assert (summary["agree"], summary["differ"]) == (1, 1)
    assert summary["statements"][1]["low"] is None


def test_a_folder_that_cannot_be_written_is_refused(small, tmp_path):
    (tmp_path / "taken").write_text("mine")
    assert "cannot write" in run("reproduce", "--out", tmp_path / "taken", status=2).stderr
    assert (tmp_path / "taken").read_text() == "mine"


@pytest.mark.slow
def test_the_reproduction_is_one_page(tmp_path):
    summary = json.loads(run("reproduce", "--json", "--out", tmp_path).stdout)
    statements = summary["statements"]
    assert len({one["key"] for one in statements}) == len(statements)
    assert {one["key"] for one in statements if not one["agrees"]} == DIFFERING
    counted = [one for one in statements if one["owner"] == "reproduce"]
    assert f"{summary['agree']} of {len(counted)} statements" in MANUAL.read_text("utf-8")

    page = (tmp_path / "report.html").read_text("utf-8")
    assert all(
        link.startswith(("data:", "#")) for link in re.findall(r'(?:src|href)="(.*?)"', page)
    )
    pictures = re.findall(r'<img alt="(.*?)" src="data:image/png;base64,(.*?)"', page)
    assert all(base64.b64decode(data).startswith(b"\x89PNG") for _, data in pictures)
    drawn = {"1": set(), "3": set(), "5": set()}
    for title, _ in pictures:
        chapter, first, last = re.match(r"Chapter (\d)\D+(\d+)(?: \w+ (\d+))?:", title).groups()
        drawn[chapter] |= set(range(int(first), int(last or first) + 1))
    # The earlier figures of Chapters 1 and 3 are sketches that define the symbols.
    assert drawn == {"1": {5, 6}, "3": set(range(3, 49)), "5": set(range(1, 48))}
