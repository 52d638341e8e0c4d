"""`dualrefl analyze` and `dualrefl optimize`, as a user runs them."""

import json

import numpy as np
import pytest

from dualrefl import analyze, optimize
from dualrefl.cli import wave_options
from dualrefl.presentation.plots.patterns import pattern_figure
from dualrefl.readers.patterns import read_pattern_file
from manual import follow
from running import run
from wave_cases import standard_set

SHAPED = "standard-set-1", "--set", "aperture.model=uniform"


def summary(*arguments, status=0):
    return json.loads(run(*arguments, "--json", status=status).stdout)


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


def test_analyze_names_its_method_and_writes_a_pattern_that_has_the_gain(tmp_path):
    result = run("analyze", "standard-set-1", "--far-field", "--out", tmp_path)
    assert "mom (moment method on both reflectors; chosen for this size)" in result.stdout
    assert "near field" in result.stderr
    figures = json.loads((tmp_path / "summary.json").read_text())
    assert figures["aperture_efficiency"] == pytest.approx(0.773, abs=0.002)
    pattern = table(tmp_path / "pattern.csv")
    assert pattern["theta_deg"][[0, -1]].tolist() == [0, 180]
    assert pattern["co_dbi"][0] == pytest.approx(figures["gain_dbi"])
    assert pattern["cross_dbi"].max() == pytest.approx(
        figures["gain_dbi"] + figures["peak_cross_polar_db"]
    )
    half = np.interp(figures["beamwidth_h_deg"] / 2, pattern["theta_deg"], pattern["h_plane_dbi"])
    assert half == pytest.approx(figures["gain_dbi"] - 3.01, abs=0.05)
    (cut,) = read_pattern_file(tmp_path / "pattern.cut").blocks
    assert 20 * np.log10(np.abs(cut.e_theta).max()) == pytest.approx(figures["gain_dbi"], abs=1e-4)
    assert (tmp_path / "pattern.png").read_bytes().startswith(b"\x89PNG")


def test_a_band_gives_a_row_and_a_pattern_for_each_frequency(tmp_path, monkeypatch):
    monkeypatch.setattr(wave_options, "PATIENCE", 0)
    options = "--method", "po", "--no-blockage", "--band", "0.2997925:0.8993775:3", "--json"
    result = run("analyze", *SHAPED, *options, "--far-field", "--out", tmp_path)
    assert "frequency 1 of 3, pass 1, coupling: " in result.stderr
    band = table(tmp_path / "band.csv")
    assert band["aperture_efficiency"][[0, 2]] == pytest.approx([0.653, 0.787], abs=0.001)
    assert json.loads(result.stdout)["gain_dbi"] == band["gain_dbi"][1]
    patterns = table(tmp_path / "band_patterns.csv")
    assert patterns["co_dbi"][patterns["theta_deg"] == 0] == pytest.approx(band["gain_dbi"])


@pytest.mark.slow
def test_rays_judge_a_profile_and_not_the_design_that_comes_with_it(tmp_path):
    run("synthesize", *SHAPED, "--out", tmp_path)
    options = "--profile", tmp_path / "profile.csv", "--method", "go", "--out", tmp_path / "go"
    figures = summary("analyze", "standard-set-1", *options)
    assert figures["aperture_efficiency"] == pytest.approx(0.9133 * 0.99**2, abs=2e-4)
    assert figures["budget"]["taper"] == pytest.approx(1, abs=1e-4)


@pytest.mark.slow
def test_the_optimized_profile_has_the_reported_gain_when_read_back(tmp_path):
    model = "--no-blockage", "--far-field"
    figures = summary("optimize", *SHAPED, *model, "--terms", 3, "--steps", 5, "--out", tmp_path)
    assert figures["aperture_efficiency"] > 0.72 > figures["start_aperture_efficiency"]
    options = "--profile", tmp_path / "profile.csv", *model, "--out", tmp_path / "again"
    again = summary("analyze", *SHAPED, *options)
    assert again["aperture_efficiency"] == pytest.approx(figures["aperture_efficiency"], abs=1e-5)
    rows = table(tmp_path / "profile.csv")
    assert np.tan(np.radians(rows["theta1_deg"])) == pytest.approx(rows["sub_r"] / rows["sub_z"])
    slope = np.gradient(rows["main_z"], rows["main_r"], edge_order=2)
    assert rows["main_slope"] == pytest.approx(slope, abs=2e-3)


@pytest.mark.slow
def test_a_sidelobe_limit_that_is_not_met_fails_the_run(tmp_path):
    options = "--sidelobe-limit-db", 60, "--terms", 2, "--steps", 2, "--band", "0.3:0.31:2"
    result = run("optimize", *SHAPED, "--no-blockage", *options, "--out", tmp_path, status=1)
    assert "-60 dB, NOT met" in result.stdout
    assert (tmp_path / "profile.csv").exists()


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("analyze", "galindo-cassegrain"), "needs a frequency"),
        (("analyze", *SHAPED, "--set", "formulation=cylindrical", "--method", "mom"), "go, po or"),
        (("optimize", *SHAPED, "--set", "formulation=cylindrical"), "cylindrical formulation"),
        (("analyze", *SHAPED, "--set", "wavelength=0.01", "--method", "mom"), "GB"),
        (("analyze", *SHAPED, "--profile", "absent.csv"), "absent.csv"),
        (("analyze", *SHAPED, "--band", "10-12"), "START:STOP:COUNT"),
        (("analyze", *SHAPED, "--band", "12:10:3"), "no lower"),
        (("analyze", *SHAPED, "--band", "1:2:1"), "COUNT is from"),
        (("optimize", *SHAPED, "--band", "1:2:100000000"), "COUNT is from"),
        (("optimize", *SHAPED, "--samples", 20), "--samples"),
    ],
)
def test_a_refusal_is_one_message_and_writes_nothing(arguments, message, tmp_path):
    assert message in summary(*arguments, "--out", tmp_path / "out", status=2)["error"]
    assert not (tmp_path / "out").exists()


@pytest.mark.slow
def test_results_show_themselves_in_a_notebook():
    result = optimize(standard_set(2), blockage=False, terms=2, steps=1)
    for shown in result, result.after[0]:
        page = shown._repr_html_()
        assert f"{result.aperture_efficiency:.4f}" in page
        assert "data:image/png" in page


@pytest.mark.slow
@pytest.mark.parametrize("page", ["guide/analysis.md", "guide/optimization.md"])
def test_the_manual_runs_as_printed(page, tmp_path):
    follow(page, tmp_path)


@pytest.mark.slow
def test_a_profile_for_another_feed_and_an_earlier_band_are_pointed_out(tmp_path):
    moved = "--set", "geometry.feed_offset=0.5"
    run("synthesize", "standard-set-1", *moved, "--out", tmp_path)
    common = "standard-set-1", "--profile", tmp_path / "profile.csv", "--method", "po"
    common += "--no-blockage", "--out", tmp_path
    assert "feed elsewhere" in run("analyze", *common, "--band", "0.3:0.4:2").stderr
    matching = run("analyze", *common, *moved).stderr
    assert "feed elsewhere" not in matching
    assert "band.csv, band_patterns.csv, band.png" in matching


def test_a_beam_with_a_null_on_the_axis_is_drawn_whole_and_warned_of():
    # A quadratic phase of one wavelength at the rim cancels a uniform aperture's axial field.
    design = standard_set(2, "uniform").replace({"aperture.path_polynomial": [0, 0, 1]})
    result = analyze(design, method="go", blockage=False)
    assert any("may peak elsewhere" in warning for warning in result.warnings)
    peak = 20 * np.log10(np.abs(result.pattern().co).max())
    for axes in pattern_figure(result).axes:
        assert axes.get_ylim()[0] < peak < axes.get_ylim()[1]
