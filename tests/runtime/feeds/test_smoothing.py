"""Noise and coarse steps in a measurement must not reach the metal."""

import numpy as np
import pytest

from dualrefl import Design, synthesize
from dualrefl.model.feeds.from_file import read_feed
from pattern_writers import saved

GEOMETRY = {"main_diameter": 2.0, "sub_diameter": 0.2, "feed_half_angle_deg": 30.0}
NOISE_DB, NOISE_DEG = 0.2, 2.0


def measured(folder, step, noise=0.0, seed=0):
    """cos(theta)^16 from a point source, printed as a range would print it."""
    theta = np.arange(0, 86, step)
    errors = noise * np.random.default_rng(seed).normal(size=(2, theta.size))
    gain = 160 * np.log10(np.cos(np.radians(theta))) + NOISE_DB * errors[0]
    rows = zip(theta, gain, NOISE_DEG * errors[1], strict=True)
    text = "".join("{:.1f},{:.2f},{:.1f}\n".format(*row) for row in rows)
    return saved(folder, "theta_deg,gain_db,phase_deg\n" + text)


def errors_of_shape(file):
    """The worst errors against the exact feed: of height, and of curvature as a fraction."""
    found, exact = (
        synthesize(Design(frequency_ghz=12, geometry=GEOMETRY, feed=feed))
        for feed in ({"file": file}, {"model": "cos", "exponent": 16})
    )
    ratio, heights, curvatures = np.linspace(0, 1, 101), [], []
    for one, other, r in [(found.sub, exact.sub, 0.1 * ratio), (found.main, exact.main, ratio)]:
        heights.append(np.abs(one.z(r) - other.z(r)).max())
        curvatures.append(
            np.abs(one.curvature(r) - other.curvature(r)).max() / np.abs(other.curvature(r)).max()
        )
    return max(heights), max(curvatures)


@pytest.mark.parametrize("seed", range(4))
def test_noise_does_not_become_ripple(tmp_path, seed):
    height, curvature = errors_of_shape(measured(tmp_path, 0.5, noise=1, seed=seed))
    assert height < 0.025 / 200  # of the wavelength
    assert curvature < 0.01


def test_the_residual_reports_the_noise(tmp_path):
    summary = read_feed(measured(tmp_path, 0.1, noise=1), half_angle_deg=30).summary()
    assert summary["fit_residual_db"] == pytest.approx(NOISE_DB, rel=0.15)
    assert summary["fit_residual_deg"] == pytest.approx(NOISE_DEG, rel=0.15)
    assert summary["edge_taper_db"] == pytest.approx(-160 * np.log10(0.75**0.5), abs=0.1)


@pytest.mark.parametrize("step", [5, 10])
def test_coarse_steps_do_not_become_facets(tmp_path, step):
    height, curvature = errors_of_shape(measured(tmp_path, step))
    assert height < 5e-5
    assert curvature < 0.005


def test_poor_data_are_pointed_out(tmp_path):
    assert "from the smooth fit" in read_feed(measured(tmp_path, 1, noise=5)).warnings[0]
    assert "Only 3" in read_feed(measured(tmp_path, 15), half_angle_deg=30).warnings[0]


def test_more_terms_may_be_asked_for_and_follow_the_noise(tmp_path):
    file = measured(tmp_path, 1, noise=1)
    chosen, forced = (read_feed(file, fit_terms=terms).summary() for terms in (None, 16))
    assert chosen["fit_terms"] <= 4
    assert forced["fit_terms"] == 16
    assert forced["fit_residual_db"] < chosen["fit_residual_db"]


def test_a_cliff_beyond_the_rim_does_not_disturb_the_cone(tmp_path):
    rows = "".join(f"{theta},{0 if theta <= 30 else -60}\n" for theta in range(91))
    reading = read_feed(saved(tmp_path, "theta_deg,gain_db\n" + rows), half_angle_deg=30)
    np.testing.assert_allclose(reading.fit.power(np.radians(np.linspace(0, 30, 50))), 1)
    assert reading.summary()["spillover_efficiency"] > 0.98
