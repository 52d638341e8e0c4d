"""The keys of a sweep, and the table that it returns."""

import csv
import gc

import numpy as np
import pytest

import dualrefl
from designs import report_design
from dualrefl.cli.ranges import parse_ranges
from dualrefl.numerics.panels import Panels
from dualrefl.studies.sweep import result as table

SUB = "geometry.sub_diameter"


@pytest.fixture(scope="module")
def mixed():
    return dualrefl.sweep(report_design(), {SUB: [0, 0.2, 1 / 3, 2.5], "feed.exponent": [8, 16]})


def test_columns_have_the_grids_shape_and_hide_missing_figures(mixed):
    assert mixed.shape == (4, 2)
    assert mixed["status"][:, 0].tolist() == ["invalid", "ok", "ok", "size"]
    assert mixed[SUB][:, 1].tolist() == [0, 0.2, 1 / 3, 2.5]
    assert mixed["main_depth"].count() == 4
    deepest = mixed.design_at(mixed["main_depth"].argmax())
    assert deepest.geometry.sub_diameter == 0.2
    with pytest.raises(dualrefl.InputError, match="Did you mean main_depth"):
        mixed["maindepth"]
    with pytest.raises(dualrefl.InputError, match="from 0 to 7"):
        mixed.design_at(8)


def test_summary_and_warnings(mixed):
    summary = mixed.summary()
    assert summary["statuses"] == {"ok": 4, "invalid": 2, "size": 2}
    assert (summary["best"]["row"], summary["best"]["feed.exponent"]) == (3, 16)
    assert summary["ranges"]["optics_efficiency"]["max"] == pytest.approx(1 - 0.75**8.5)
    assert "must be greater than 0" in mixed.warnings[0]
    assert (
        "2 designs have the status size, first at geometry.sub_diameter = 2.5" in mixed.warnings[1]
    )


def test_csv_reads_back_exactly(mixed, tmp_path, monkeypatch):
    monkeypatch.setattr(table, "_ROWS_AT_ONCE", 3)
    with mixed.write_csv(tmp_path / "table.csv").open() as file:
        rows = list(csv.DictReader(file))
    assert list(rows[0]) == [
        *(SUB, "feed.exponent", "status", "sub_depth", "main_depth"),
        *("sub_curvature_radius", "main_curvature_radius", "optics_efficiency"),
    ]
    for name in mixed:
        cells = [row[name] for row in rows]
        read = cells if name == "status" else [float(cell) if cell else None for cell in cells]
        assert read == mixed[name].ravel().tolist()


def test_a_column_can_be_changed_without_harm(mixed):
    mixed["sub_depth"][1, 1] = 99
    assert mixed["sub_depth"].max() < 1


@pytest.mark.parametrize(
    ("key", "values", "allowed"),
    [
        ("geometry.feed_half_angle_deg", [95, 30, -1, 90, 0, 40], [30, 40]),
        ("geometry.sub_diameter", [0, 1e-300, 0.3, 1e300], [0.3]),
        ("geometry.feed_offset", [-1e300, -0.1, 1e300], [-0.1]),
        ("feed.exponent", [-2, 0, 3], [0, 3]),
        ("aperture.sidelobe_db", [10, 25, 101], [25]),
        ("aperture.nbar", [1, 2, 3, 41], [2, 3]),
    ],
)
def test_values_that_no_design_may_have_are_marked(key, values, allowed):
    design = report_design(aperture__model="taylor", aperture__sidelobe_db=25)
    result = dualrefl.sweep(design, {key: values})
    assert result[key][result["status"] != "invalid"].tolist() == allowed


def test_polynomial_entries_keep_the_others():
    design = report_design(aperture__path_polynomial=[0, 0, 0.02])
    result = dualrefl.sweep(design, {"aperture.path_polynomial[4]": [0, 0.01]})
    assert result.design_at(1).aperture.path_polynomial == (0, 0, 0.02, 0, 0.01)
    assert result["main_depth"][0] == pytest.approx(0.41376728903473, abs=1e-13)


@pytest.mark.parametrize(
    ("vary", "words"),
    [
        ({}, "give the keys"),
        ({"feed.exponnet": [1]}, "Did you mean feed.exponent"),
        ({"geometry.kind": [1]}, "no number to vary"),
        ({"aperture.path_polynomial": [1]}, "name one entry"),
        ({"aperture.path_polynomial.999999": [1]}, "last entry"),
        ({"aperture.path_polynomial.2": [0], "aperture.path_polynomial[2]": [0]}, "varied twice"),
        ({"feed.taper_db": [3, 4]}, "belongs to gaussian"),
        ({"parameters.n": [1]}, "has no parameter n"),
        ({"frequency_ghz": [1], "wavelength": [1]}, "not both"),
        ({"aperture.nbar": [2.5]}, "whole numbers"),
        ({SUB: [-1, 0]}, "greater than 0"),
        ({SUB: [0.1, np.nan]}, "finite"),
        *(({SUB: bad}, "flat list") for bad in (0.2, [], "0.2", [[1], [1, 2]], [True], [1j])),
        ({SUB: range(1, 10**12)}, "at most 10,000,000"),
    ],
)
def test_refusals(vary, words):
    with pytest.raises(dualrefl.InputError, match=words):
        dualrefl.sweep(report_design(), vary)


def test_a_fault_of_every_row_is_a_refusal(tmp_path):
    with pytest.raises(dualrefl.InputError, match="absent"):
        dualrefl.sweep(report_design(feed__file=tmp_path / "absent.cut"), {SUB: [0.2, 0.3, 5]})


def test_ranges_include_both_ends_and_land_on_round_numbers():
    ranges = parse_ranges(["A.b = 0.1:0.7:7", "c=−1,2e1", "d=3:1:3", "e=5:5:1"])
    assert {key: values.tolist() for key, values in ranges.items()} == {
        "a.b": [0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7],
        "c": [-1, 20],
        "d": [3, 2, 1],
        "e": [5],
    }


def test_notebook_display(mixed):
    assert "4 ok, 2 invalid, 2 size" in mixed._repr_html_()


@pytest.mark.parametrize("example", ["galindo-cassegrain", "ring-focus", "ku-band"])
def test_a_finished_batch_does_not_wait_for_the_collector_of_cycles(example):
    """The command line collects seldom, so a cycle would hold every batch of a long sweep."""

    def panels():
        return sum(type(one) is Panels for one in gc.get_objects())

    design = dualrefl.load_design(example)
    values = {SUB: design.geometry.sub_diameter * np.array([1, 1.01])}
    dualrefl.sweep(design, values)
    gc.collect()
    gc.disable()
    try:
        before = panels()
        assert (dualrefl.sweep(design, values)["status"] == "ok").all()
        assert panels() == before
    finally:
        gc.enable()
