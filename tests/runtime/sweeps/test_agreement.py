"""Every row of a sweep is what the step-by-step ODE solver gives for that design."""

import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dualrefl
from budgets import examples
from designs import between, designs, report_design
from dualrefl import sweep
from dualrefl.numerics import panels
from dualrefl.studies.sweep import optics
from dualrefl.synthesis.kernels import Kernels
from dualrefl_generated import axial
from physics import optics_efficiency

OFFSET, SUB, CURVE = "geometry.feed_offset", "geometry.sub_diameter", "aperture.path_polynomial.2"
ANGLE, HOLE = "geometry.feed_half_angle_deg", "geometry.inner_diameter"


def assert_row_agrees(result, row):
    design, cell = result.design_at(row), {key: result[key].ravel()[row] for key in result}
    try:
        antenna = dualrefl.synthesize(design, solver="ode")
    except dualrefl.DualreflError as error:
        assert cell["status"] == getattr(error, "quantity", "invalid"), (cell, error)
        if getattr(error, "radius", None) is not None and error.quantity != "convergence":
            near = pytest.approx(error.radius, abs=0.01 * design.geometry.main_diameter)
            assert result.fault_radius.ravel()[row] == near
        assert cell["sub_depth"] is cell["optics_efficiency"] is np.ma.masked
        return
    size = design.geometry.main_diameter
    assert cell["status"] == "ok", cell
    assert cell["sub_depth"] == pytest.approx(antenna.sub_depth, abs=1e-11 * size)
    assert cell["main_depth"] == pytest.approx(antenna.main_depth, abs=1e-11 * size)
    assert cell["optics_efficiency"] == pytest.approx(antenna.efficiency.optics, abs=1e-10)
    if design.aperture.model != "classical":
        assert cell["optics_efficiency"] == pytest.approx(optics_efficiency(design), abs=1e-10)
    for name, bend in (("sub", antenna.sub_bend), ("main", antenna.main_bend)):
        radius = pytest.approx(bend.least_radius, rel=1e-5, abs=1e-8 * size)
        assert cell[f"{name}_curvature_radius"] == radius


def assert_agrees(result, each_status=2):
    """Compare the first and last rows of every status, and some between."""
    status = result["status"].ravel()
    for name in set(status):
        rows = np.flatnonzero(status == name)
        for row in np.unique(rows[np.linspace(0, len(rows) - 1, each_status).astype(int)]):
            assert_row_agrees(result, row)
    return set(status)


@pytest.fixture
def singly(monkeypatch):
    """The designs that the vectorised path left to synthesize."""
    left, original = [], optics.synthesize_row

    def spy(design, kernels):
        left.append(design)
        return original(design, kernels)

    monkeypatch.setattr(optics, "synthesize_row", spy)
    return left


def test_the_reports_designs():
    """Against a separate integration; Appendix I prints the first four decimals."""
    result = sweep(report_design(), {"feed.exponent": [12, 16], CURVE: [0, 0.02]})
    depths = np.array([result["sub_depth"][1], result["main_depth"][1]])
    expected = [[0.03870526441035, 0.03871480029604], [0.42375775314904, 0.41376728903473]]
    np.testing.assert_allclose(depths, expected, atol=2e-14, rtol=0)


def test_efficiency_of_a_uniform_aperture_is_the_spillover():
    exponent, angle = np.array([0, 0.5, 3.3, 16, 60]), np.array([5.0, 30, 35])
    result = sweep(report_design(), {"feed.exponent": exponent, ANGLE: angle})
    expected = 1 - np.cos(np.radians(angle)) ** (exponent[:, None] + 1)
    np.testing.assert_allclose(result["optics_efficiency"].filled(0), expected, rtol=1e-11)


def test_a_paraboloid_bends_most_at_its_vertex():
    """There its radius of curvature is twice the focal length, R^2 / (4 depth)."""
    result = sweep(dualrefl.load_design("standard-set-1"), {SUB: np.linspace(1, 6, 6)})
    expected = 10**2 / (2 * result["main_depth"].filled(1))
    np.testing.assert_allclose(result["main_curvature_radius"].filled(0), expected, rtol=1e-11)


def check_a_small_sweep(design, data):
    geometry = design.geometry
    radius = geometry.main_diameter / 2
    spans = {
        OFFSET: (geometry.feed_offset, radius),
        SUB: (1.5 * geometry.sub_diameter, geometry.sub_diameter),
        CURVE: (0, 0.55 * radius),
        HOLE: (0.3 * radius, 0.29 * radius),
        "geometry.main_diameter": (2 * radius, radius),
    }
    if design.feed.phase_centre is None:
        spans[ANGLE] = geometry.feed_half_angle_deg, 0.2 * geometry.feed_half_angle_deg
    for key, value in design.feed.given().items() | design.aperture.given().items():
        if isinstance(value, float) and key != "pedestal":
            table = "feed" if getattr(design.feed, key, None) == value else "aperture"
            spans[f"{table}.{key}"] = value, 0.15 * value
    keys = data.draw(st.lists(st.sampled_from(sorted(spans)), min_size=1, max_size=2, unique=True))
    steps = st.lists(between(-1, 1), min_size=2, max_size=3).map(np.array)
    vary = {key: spans[key][0] + spans[key][1] * data.draw(steps) for key in keys}
    assert_agrees(sweep(design, vary))


@examples(15)
@given(designs(), st.data())
def test_any_sweep(design, data):
    check_a_small_sweep(design, data)


@pytest.mark.slow
@examples(70)
@given(designs(), st.data())
def test_many_more_sweeps(design, data):
    check_a_small_sweep(design, data)


@pytest.mark.slow
@examples(6)
@given(designs(moving_centre=True), st.data())
def test_sweeps_with_a_moving_phase_centre(design, data):
    check_a_small_sweep(design, data)


GAUSSIAN = {"feed.model": "gaussian", "feed.taper_db": 12}
STUDIES = {
    "gaussians": (
        "galindo-cassegrain",
        {**GAUSSIAN, "aperture.model": "gaussian", "aperture.taper_db": 3},
        {"feed.taper_db": [3, 12, 24], "aperture.taper_db": [0, 10, 26]},
    ),
    "unlit centre": ("galindo-gregorian", {}, {HOLE: [0, 0.01, 0.4], "feed.exponent": [5, 20]}),
    "unused feed axis": ("galindo-cassegrain", {}, {"geometry.feed_inner_angle_deg": [0, 2, 9]}),
    "taylor": ("low-sidelobe", {}, {"geometry.main_diameter": [2, 3], "aperture.nbar": [3, 5]}),
    "classical": ("standard-set-1", {}, {HOLE: [0, 2, 5], OFFSET: [-3, 0, 4], ANGLE: [15, 30]}),
    "inverted": ("ring-focus", {}, {"aperture.taper_db": [0, 9], OFFSET: [0, 150]}),
    "cylindrical": ("galindo-cassegrain", {"formulation": "cylindrical"}, {ANGLE: [20, 35]}),
    "feed file": ("ku-band", {}, {"aperture.taper_db": [0, 9], SUB: [400, 600]}),
    "feed file's cone": ("ku-band", {"feed.phase": "ignore"}, {SUB: [400, 600], ANGLE: [20, 28]}),
    "frequency": ("standard-set-1", {}, {"frequency_ghz": [1, 2]}),
}


@pytest.mark.parametrize("name", STUDIES)
def test_common_studies_are_vectorised(name, singly):
    example, changes, vary = STUDIES[name]
    result = sweep(dualrefl.load_design(example, changes), vary)
    assert not singly
    assert assert_agrees(result) == {"ok"}


IMPOSSIBLE = {
    ("phase_slope", "grazing", "ray_length", "main_fold", "collision"): (
        {"kind": "gregorian"},
        {CURVE: np.linspace(-0.57, 0.57, 24), OFFSET: np.linspace(-1.5, 0, 9)},
    ),
    ("size",): ({}, {SUB: [0.2, 2, 3], HOLE: [0, 2]}),
    ("sub_fold",): ({"kind": "gregorian"}, {ANGLE: [30, 80], OFFSET: [-0.5, 0.5]}),
    ("main_crosses_axis",): ({}, {"aperture.path_polynomial.1": [0, 0.05, 0.1]}),
    ("aperture_null",): (
        {"aperture__amplitude": lambda radius: radius - 0.2},
        {HOLE: [0, 0.5], SUB: [0.2, 0.3]},
    ),
    ("feed_null",): (
        {"feed__power": lambda theta: np.cos(4 * theta) ** 2},
        {ANGLE: [15, 22, 23, 30], SUB: [0.2, 0.3]},
    ),
    ("no_conic",): ({"aperture__model": "classical"}, {HOLE: [0, 1.9], OFFSET: [-2, 0]}),
}


@pytest.mark.parametrize("statuses", IMPOSSIBLE, ids="-".join)
def test_impossible_designs_are_marked_without_synthesize(statuses, singly):
    changes, vary = IMPOSSIBLE[statuses]
    result = sweep(report_design(**changes), vary)
    assert len(singly) <= result["status"].size // 50
    assert assert_agrees(result, each_status=3) >= {"ok", *statuses}


@pytest.mark.slow
def test_impossible_designs_on_a_feed_file(singly):
    design = dualrefl.load_design("ku-band", {"geometry.kind": "gregorian", ANGLE: 40})
    result = sweep(design, {OFFSET: np.linspace(-3200, -1000, 12)})
    assert assert_agrees(result, each_status=1) >= {"ok", "collision"}
    design = dualrefl.load_design("ku-band", {ANGLE: 38})
    result = sweep(design, {OFFSET: [-3200, -2580, -2100, 0]})
    assert assert_agrees(result) == {"ok", "grazing", "sub_distance"}
    assert not singly


def test_rows_on_either_side_of_a_limit():
    """Close in on the offset at which the reflectors touch, and compare what lies around it."""
    design, offsets = (
        report_design(kind="gregorian", aperture__path_polynomial=[0, 0, 0.3]),
        [-1, 0],
    )
    for _ in range(5):
        values = np.linspace(*offsets, 21)
        result = sweep(design, {OFFSET: values})
        first = (result["status"] == "ok").argmax()
        assert result["status"][first - 1] == "collision"
        assert_row_agrees(result, first - 1)
        assert_row_agrees(result, first)
        offsets = values[first - 1 : first + 1]


TABLE = np.linspace(0, 1, 9)


@pytest.mark.parametrize(
    "changes",
    [
        {"feed__power": (TABLE, np.exp(-8 * TABLE**2))},
        {"aperture__amplitude": dualrefl.Table(TABLE, 1 - 0.6 * TABLE**2, "linear")},
        {"aperture__amplitude": lambda radius: np.where(radius < 0.9995, 1.0, 0.5)},
        {"aperture__path": (TABLE, 0.03 * np.cos(3 * TABLE))},
        {"feed__power": lambda theta: math.cos(theta) ** 10},
        {"aperture__model": "pedestal", "aperture__pedestal": 0},
    ],
    ids=["feed table", "corners", "jump by the rim", "path table", "scalar function", "dark rim"],
)
def test_tables_functions_and_hard_patterns(changes):
    result = sweep(report_design(**changes), {SUB: [0.2, 0.3], OFFSET: [0, 0.4]})
    assert assert_agrees(result) == {"ok"}


def test_a_table_that_ends_too_soon_marks_only_those_rows():
    design = report_design(feed__power=(TABLE / 2, np.exp(-2 * TABLE**2)))
    result = sweep(design, {ANGLE: [20, 30]})
    assert list(result["status"]) == ["ok", "invalid"]
    assert "nothing is extrapolated" in result.warnings[0]


def test_a_design_that_is_not_resolved_goes_to_synthesize(monkeypatch, singly):
    monkeypatch.setattr(panels, "MOST_IN_COMPANY", 0)
    result = sweep(report_design(), {CURVE: [0, 0.499]})
    assert [design.aperture.path_polynomial[2] for design in singly] == [0.499]
    assert assert_agrees(result) == {"ok"}


def test_kernels_without_a_linear_form_and_with_a_parameter(singly):
    def scaled(function):
        return lambda *arguments, gain: function(*arguments)

    contents = {
        name: scaled(value) if name.islower() and callable(value) else value
        for name, value in vars(axial).items()
    }
    kernels = Kernels(contents | {"HAS_LINEAR_FORM": False, "PARAMETERS": {"gain": 1.0}})
    result = sweep(report_design(), {"parameters.gain": [2.0]}, kernels=kernels)
    assert singly[0].parameters == {"gain": 2.0}
    assert result["sub_depth"][0] == pytest.approx(0.03870526441035, abs=1e-12)


def test_rows_do_not_depend_on_blocks_or_the_order_of_keys(monkeypatch):
    vary = {OFFSET: np.linspace(0, 1, 5), "aperture.nbar": [3, 4], "feed.taper_db": [9, 12, 15]}
    design = dualrefl.load_design("low-sidelobe")
    whole = sweep(design, vary)
    monkeypatch.setattr(optics, "_BLOCK", 4)
    turned = sweep(design, dict(reversed(vary.items())))
    for name in optics.COLUMNS:
        np.testing.assert_allclose(turned[name].T.filled(0), whole[name].filled(1), rtol=1e-9)
