"""Measured patterns, beams that miss the axis, and nulls on it."""

import numpy as np
import pytest
from scipy.integrate import quad

from dualrefl import Design, InputError, read_feed, synthesize
from pattern_writers import THETA, Horn, as_csv, cut, saved, theta_fastest

HORN = Horn(position=(0, 0, -1.2))
CONE = np.radians(np.linspace(0, 30, 13))


def read(folder, content, **options):
    text = as_csv(content) if isinstance(content, dict) else content
    return read_feed(saved(folder, text), **{"half_angle_deg": 30} | options)


def measured(theta, phi, error=1.0):
    field = HORN.components(theta, phi, "ludwig")[0] * error
    level, phase = 20 * np.log10(abs(field) + 1e-9), np.angle(field, deg=True)
    return {"theta_deg": theta, "phi_deg": phi, "gain_db": level, "phase_deg": phase}


@pytest.mark.parametrize("offset", [-1, 1j, 0.7, 1.06, 0.01 * np.exp(2j)])
@pytest.mark.parametrize("theta", [THETA, np.arange(-177.5, 180, 5)], ids=["on axis", "astride"])
def test_planes_are_matched_on_the_axis(tmp_path, offset, theta):
    theta, phi = theta_fastest(theta, [0, 90])
    reading = read(tmp_path, measured(theta, phi, np.where(phi == 90, offset, 1)))
    np.testing.assert_allclose(reading.fit.planes(CONE), HORN.planes(CONE), atol=1e-3)
    assert "matched there" in reading.warnings[0]


def test_noisy_angles_and_repeated_readings(tmp_path):
    noise = np.random.default_rng(3).normal
    theta, phi = theta_fastest(np.r_[np.arange(-90, 91, 2.0), 0, 10, 10, -24], [0, 90])
    theta = theta + noise(0, 0.02, theta.size) * (theta != 0)
    columns = measured(theta, phi, 1 + noise(0, 0.005, theta.size))
    reading = read(tmp_path, columns | {"phi_deg": phi + noise(0, 0.03, phi.size).round(1)})
    np.testing.assert_allclose(reading.fit.planes(CONE), HORN.planes(CONE), atol=5e-3)
    assert reading.summary()["azimuths"] == 4
    assert all("averaged" in warning for warning in reading.warnings)


def test_planes_with_different_steps(tmp_path):
    theta = np.r_[np.arange(0, 181.0), THETA]
    reading = read(tmp_path, measured(theta, 90.0 * (np.arange(theta.size) > 180)))
    np.testing.assert_allclose(reading.fit.planes(CONE), HORN.planes(CONE), atol=1e-3)
    assert reading.warnings == ()


@pytest.mark.parametrize("lean", [0, 4])
def test_a_beam_off_the_axis_is_pointed_out(tmp_path, lean):
    theta = np.arange(-90, 91.0)
    reading = read(tmp_path, {"theta_deg": theta, "gain_db": -((theta - lean) ** 2) / 75})
    assert ["points about 4 degrees" in each for each in reading.warnings] == [True] * bool(lean)


def test_the_directivity_does_not_depend_on_the_cone(tmp_path):
    def power(theta):
        return (np.sinc(6 * np.sin(theta)) * (1 + np.cos(theta)) / 2) ** 2

    theta = np.arange(0, 180.1, 0.5)
    columns = {"theta_deg": theta, "gain_linear": power(np.radians(theta))}
    exact = 10 * np.log10(2 / quad(lambda at: power(at) * np.sin(at), 0, np.pi, limit=200)[0])
    found = {
        read(tmp_path, columns, half_angle_deg=x).summary()["directivity_dbi"] for x in (5, 45)
    }
    assert list(found) == [pytest.approx(exact, abs=0.01)]


def ring_power(theta):
    return (np.sin(theta) * Horn().beam(theta).real) ** 2


RINGS = {
    "table": as_csv({"theta_deg": THETA / 2, "gain_linear": ring_power(np.radians(THETA / 2))}),
    "mode 0": cut([Horn((0, 0), (0.3, 0, -1), monopole=1)], THETA / 2),
}


@pytest.mark.parametrize("name", RINGS)
def test_a_null_on_the_axis_needs_an_inner_angle(tmp_path, name):
    with pytest.raises(InputError, match=r"needs geometry\.feed_inner_angle_deg"):
        read(tmp_path, RINGS[name])
    reading = read(tmp_path, RINGS[name], half_angle_deg=40, inner_angle_deg=8)
    inside, total = (
        quad(lambda at: ring_power(at) * np.sin(at), *np.radians(ends))[0]
        for ends in ((8, 40), (0, 90))
    )
    assert reading.summary()["spillover_efficiency"] == pytest.approx(inside / total, abs=1e-4)
    if name == "mode 0":
        assert reading.phase_centre_wavelengths == pytest.approx((0.3, 0, -1), abs=1e-6)
        assert "azimuthal mode 0" in reading.warnings[0]


@pytest.mark.slow
@pytest.mark.parametrize("name", RINGS)
def test_a_null_on_the_axis_gives_the_antenna_of_its_formula(tmp_path, name):
    geometry = {"main_diameter": 2.0, "sub_diameter": 0.3, "inner_diameter": 0.3}
    geometry |= {"feed_half_angle_deg": 40.0, "feed_inner_angle_deg": 8.0}
    from_file, exact = (
        synthesize(Design(frequency_ghz=12, geometry=geometry, feed=feed))
        for feed in ({"file": saved(tmp_path, RINGS[name])}, {"power": ring_power})
    )
    radii = np.linspace(0.16, 1, 20)
    np.testing.assert_allclose(from_file.main.z(radii), exact.main.z(radii), atol=1e-5)
