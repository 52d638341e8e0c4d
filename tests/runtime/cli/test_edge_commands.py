"""``dualrefl edge-field`` and ``dualrefl correct``, as a user runs them."""

import json

import numpy as np
import pytest

import dualrefl
from manual import follow
from running import run


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_edge_field_writes_columns_that_add_up(tmp_path):
    settings = "--set", "wavelength=0.125", "--samples", 51
    result = run("edge-field", "standard-set-1", *settings, "--out", tmp_path, "--json")
    summary, aperture = json.loads(result.stdout), table(tmp_path / "aperture.csv")
    assert (summary["model"], summary["historical"]) == ("utd", False)
    assert aperture["aperture_r"] == pytest.approx(np.linspace(0, 10, 51))
    assert 0.54 < aperture["total_amplitude"][-1] / aperture["optics_amplitude"][-1] < 0.60

    pattern = table(tmp_path / "pattern.csv")
    assert tuple(pattern["angle_deg"][[0, -1]]) == (0, 180)
    for columns in (aperture, pattern):
        optics, edge, total = (
            columns[f"{name}_amplitude"] * np.exp(1j * np.radians(columns[f"{name}_phase_deg"]))
            for name in ("optics", "edge", "total")
        )
        assert optics + edge == pytest.approx(total)


@pytest.mark.slow
def test_the_reports_model_says_everywhere_that_it_is_historical(tmp_path):
    result = run("edge-field", "standard-set-1", "--model", "galindo", "--out", tmp_path)
    assert "r = 7.64 m" in result.stdout and "r = 9.812 m" in result.stdout
    files = [(tmp_path / name).read_text("utf-8") for name in ("summary.json", "report.html")]
    for text in (result.stdout, result.stderr, *files):
        assert "historical" in text and "overstates" in text


@pytest.mark.slow
def test_correct_writes_the_surfaces_that_it_judged(tmp_path):
    result = run("correct", "standard-set-1", "--iterations", 2, "--out", tmp_path, "--json")
    summary = json.loads(result.stdout)
    residuals = [one["residual"] for one in summary["passes"]]
    assert table(tmp_path / "passes.csv")["residual"].tolist() == residuals
    assert len(residuals) == 3

    design = dualrefl.load_design("standard-set-1")
    again = dualrefl.analyze(
        design, dualrefl.load_profile(tmp_path / "profile.csv"), blockage=False
    )
    assert again.aperture_efficiency == pytest.approx(summary["efficiency_after"], abs=1e-4)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["edge-field", "galindo-cassegrain"], "frequency"),
        (["edge-field", "standard-set-1", "--signeg", 0], "signeg"),
        (["edge-field", "standard-set-1", "--polarisation-deg", "nan"], "polarisation"),
        (["edge-field", "standard-set-1", "--samples", 1], "samples"),
        (["correct", "standard-set-1", "--samples", 1], "samples"),
        (["correct", "standard-set-1", "--option", "-2"], "option"),
        (["correct", "standard-set-1", "--smoothing", 0.01], "cannot be realised"),
    ],
)
def test_a_refusal_names_its_cause_and_writes_nothing(tmp_path, arguments, words):
    result = run(*arguments, "--out", tmp_path / "out", status=2)
    assert words in result.stderr
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
@pytest.mark.parametrize("page", ["guide/edge-field.md", "guide/correction.md"])
def test_the_manuals_examples_print_what_it_shows(page, tmp_path):
    follow(page, tmp_path)


def test_a_radial_feed_is_not_judged_as_a_linear_one():
    design = dualrefl.load_design("standard-set-1", {"wavelength": 0.25})
    result = dualrefl.correct(design, signeg=-1)
    assert (result.before, result.after) == (None, None)
    assert any("true efficiency was not found" in warning for warning in result.warnings)


@pytest.mark.parametrize(("kind", "hollow"), [("cassegrain", False), ("gregorian", True)])
def test_a_hollow_subreflector_is_warned_of(kind, hollow):
    design = dualrefl.load_design("standard-set-1", {"wavelength": 0.25, "geometry.kind": kind})
    assert any("is hollow" in one for one in dualrefl.edge_field(design).warnings) == hollow
