"""``correct(converge=True)``: where it stops, why, and what the moment method says of it."""

import json
from functools import cache

import numpy as np
import pytest

import dualrefl
from designs import report_design
from dualrefl.galindo.diffraction.wave_check import beam_residual
from manual import blocks
from running import run
from wave_cases import standard_set

pytestmark = pytest.mark.slow


@cache
def converged(wavelengths, aperture="classical", **options):
    design = standard_set(wavelengths, aperture)
    return dualrefl.correct(design, converge=True, **{"judge": False, **options})


@pytest.mark.parametrize("wavelengths", [6, 8])
def test_the_residual_falls_below_a_hundredth_and_a_fold_ends_the_run(wavelengths):
    result = converged(wavelengths)
    assert result.passes[-1].residual == min(one.residual for one in result.passes) < 0.01
    assert result.antenna.residuals.passed
    assert result.convergence.settled
    assert "main reflector folds" in result.convergence.ending
    assert any("that of rays" in one for one in result.warnings)
    # Afresh, and off the grid on which the passes were made.
    radius = np.linspace(0.0013, 9.9987, 3001)
    total = dualrefl.edge_field(result.antenna).aperture(radius).total * np.sqrt(radius)
    wanted = dualrefl.edge_field(result.start).aperture(radius).optics * np.sqrt(radius)
    likeness = abs(np.vdot(wanted, total)) / np.linalg.norm(wanted) / np.linalg.norm(total)
    assert np.sqrt(1 - likeness**2) < 0.01


def test_a_given_smoothing_is_kept_and_the_passes_are_the_ordinary_ones():
    result = converged(8, smoothing=0.125)
    count = len(result.passes) - 1
    plain = dualrefl.correct(
        standard_set(8), iterations=count, zone=1, smoothing=0.125, judge=False
    )
    residuals = [one.residual for one in result.passes]
    assert residuals == [one.residual for one in plain.passes]
    gains = 1 - np.divide(residuals[1:], residuals[:-1])
    assert gains[-1] < 0.01 <= gains[:-1].min()


def test_a_smoothing_that_had_to_be_widened_is_narrowed_again():
    result = converged(6, "uniform")
    widths = [one.smoothing for one in result.passes[1:]]
    assert widths[-1] < widths[0] < max(widths)


def test_a_run_that_is_cut_short_says_so():
    result = converged(8, iterations=3)
    assert (result.convergence.settled, result.convergence.passes_made) == (False, 3)
    assert any("had not settled" in one for one in result.warnings)


def test_the_moment_method_bears_out_the_rays_before_the_correction_but_not_after():
    result = converged(16, judge=True, near_field=False)
    first, last = result.passes[0], result.passes[-1]
    assert result.before.method == "hybrid"
    assert beam_residual(result.before, first, first.fields.total) < 0.02
    assert result.true_residuals[0] == pytest.approx(first.residual, abs=0.01)
    assert result.true_residuals[1] > 20 * last.residual
    assert any("the true field's is 0.1" in one for one in result.warnings)


def test_the_beam_of_geometrical_optics_is_that_of_the_wanted_field():
    first = converged(8).passes[0]
    rays = dualrefl.analyze(first.antenna.design, method="go", blockage=False)
    assert beam_residual(rays, first, first.wanted) < 1e-3


def test_the_command_stores_how_it_ended(tmp_path):
    arguments = "--set", "wavelength=0.25", "--converge", "--iterations", 4, "--json"
    summary = json.loads(run("correct", "standard-set-1", *arguments, "--out", tmp_path).stdout)
    assert (summary["zone"], summary["convergence"]["passes_made"]) == (1, 4)
    assert summary["true_residual_after"] > summary["passes"][-1]["residual"]


def test_the_fold_condition_is_proved_and_would_not_be_with_another_sign(tmp_path):
    (claims,) = blocks("galindo/exact-correction.md", "python")
    (tmp_path / "fold.py").write_text(claims)
    assert "2 proved" in run("verify", "--claims", tmp_path / "fold.py").output
    (tmp_path / "fold.py").write_text(claims.replace("- rho3", "+ rho3").replace("- y2", "+ y2"))
    assert "2 refuted" in run("verify", "--claims", tmp_path / "fold.py", status=1).output


def test_the_synthesis_folds_just_where_the_proved_margin_reaches_zero():
    radius = np.linspace(0, report_design().geometry.main_diameter / 2, 81)
    ripple = -np.exp(-(((radius / radius[-1] - 0.5) / 0.1) ** 2))
    good, folded = 0.0, 0.05 * radius[-1]
    for _ in range(14):
        height = (good + folded) / 2
        path = dualrefl.Table(radius, height * ripple)
        try:
            antenna = dualrefl.synthesize(report_design().replace({"aperture.path": path}))
            good = height
        except dualrefl.ImpossibleDesignError as error:
            folded, fault = height, error.quantity
    fine = np.linspace(0, radius[-1], 4001)
    rays = antenna.rays_to_aperture(fine)
    slope = np.gradient(rays.Cp, fine)
    margin = 1 - slope**2 - rays.rho3 * np.gradient(slope, fine)
    assert fault == "main_fold"
    assert margin.min() == pytest.approx(0, abs=0.01)
