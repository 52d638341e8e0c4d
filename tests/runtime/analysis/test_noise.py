"""Noise temperatures of whole antennas, in `analyze`, `sweep` and `optimize`."""

import json

import numpy as np
import pytest

import dualrefl
from dualrefl import InputError, Reflectors, Site, TabulatedProfile, analyze
from running import run
from wave_cases import conics, standard_set

SMALL = standard_set(4)
WITH_LEGS = SMALL.replace({"struts.width": 0.2, "geometry.feed_diameter": 2.5})
slow = pytest.mark.slow


@pytest.mark.parametrize(
    "method", ["po", *(pytest.param(m, marks=slow) for m in ("go", "hybrid", "mom"))]
)
@pytest.mark.parametrize("blockage", [True, False])
def test_equal_sky_and_ground_give_that_temperature_and_the_horizon_the_mean(method, blockage):
    options = {"method": method, "blockage": blockage}
    found = analyze(WITH_LEGS, conics(SMALL), site=Site(20, 77, 77, 23), **options)
    assert found.noise.antenna_temperature_k == pytest.approx(77)
    assert found.noise.g_over_t_db == pytest.approx(found.gain_dbi - 20)
    assert found.noise.tipping_curve([0])["ground_share"] == pytest.approx([0.5])


@pytest.mark.parametrize("elevation", [10, 50, 90])
def test_the_temperature_is_a_plain_sum_of_the_pattern_over_the_ground(elevation):
    found = analyze(SMALL, conics(SMALL), method="po", site=Site(elevation, 10, 300))
    theta = (np.arange(1800) + 0.5) * np.pi / 1800
    phi, tilt = np.radians(np.arange(0.25, 180, 0.5))[:, None], np.radians(elevation)
    pattern = found.pattern(theta)
    power = (abs(pattern.co) ** 2 + abs(pattern.cross) ** 2) * np.sin(theta)
    height = np.cos(theta) * np.sin(tilt) + np.sin(theta) * np.cos(phi) * np.cos(tilt)
    expected = np.where(height > 0, 10, 300).mean(axis=0) @ power / power.sum()
    assert found.noise.antenna_temperature_k == pytest.approx(expected, abs=0.02)
    assert found.noise.pattern_power == pytest.approx(found.radiated_power, abs=1e-5)


@slow
def test_rays_past_a_dish_that_is_cut_short_meet_the_ground():
    whole = conics(SMALL)
    r = np.linspace(0, 8, 201)
    short = Reflectors(whole.sub, TabulatedProfile(r, whole.main.z(r)))
    # A classical pair is a paraboloid of the equivalent focal length, for the cos^16 feed.
    last = 2 * np.arctan(0.8 * np.tan(np.radians(15)))
    noise = analyze(SMALL, short, method="go", site=Site(90)).noise
    assert noise.ground_share == pytest.approx(
        np.cos(last) ** 17 - np.cos(np.pi / 6) ** 17, abs=1e-4
    )
    assert noise.pattern_power == pytest.approx(1, abs=1e-7)


@slow
def test_rays_see_the_ground_by_the_feeds_spillover_and_say_what_they_lack():
    design, tilt = standard_set(2000), np.radians(20)
    theta = np.linspace(np.pi / 6, np.pi / 2, 20001)
    below = np.arccos(np.tan(tilt) / np.tan(theta)) / np.pi
    expected = np.trapezoid(17 * np.cos(theta) ** 16 * np.sin(theta) * below, theta)
    found = analyze(design, conics(design), method="go", blockage=False, site=Site(20))
    assert found.noise.ground_share == pytest.approx(expected, abs=1e-5)
    assert any("too low" in warning for warning in found.warnings)


@slow
@pytest.mark.parametrize(
    ("feed_z", "rim_cosine"), [(0.0, 0.0), (2.0, -2 / np.hypot(2, 10)), (-9.0, -1)]
)
def test_the_dish_hides_the_ground_from_an_isotropic_feed_in_front_of_it(feed_z, rim_cosine):
    geometry = {"geometry.feed_offset": feed_z, "geometry.feed_half_angle_deg": 5.0}
    isotropic = dualrefl.Table(np.linspace(0, np.pi, 9), np.ones(9))
    design = SMALL.replace({"feed.power": isotropic, **geometry})
    noise = analyze(design, conics(design), method="go", site=Site(90)).noise
    assert noise.ground_share == pytest.approx(-rim_cosine / 2, abs=1e-6)


@slow
def test_with_no_noise_at_the_zenith_only_g_over_t_is_missing(tmp_path):
    words = "analyze", "standard-set-1", "--method", "go", "--sky-k", 0, "--out", tmp_path
    assert "145.00 K" in run(*words, "--elevation-deg", 0).stdout
    assert "g_over_t_db" not in (tmp_path / "tipping.csv").read_text()
    with pytest.raises(InputError, match="G/T has no bound"):
        analyze(SMALL, conics(SMALL), method="go", site=Site(90, sky_k=0))


def test_an_antenna_whose_model_makes_power_says_so():
    found = analyze(standard_set(2), method="po", site=Site())
    assert found.noise.pattern_power > 1.1
    assert any("scaled to 1" in warning for warning in found.warnings)


@slow
def test_a_sweep_reports_what_analyze_does_and_resumes_only_for_the_same_site(tmp_path):
    def swept(site):
        vary = {"feed.exponent": [16, 30], "struts.width": [0, 0.2]}
        return dualrefl.sweep(SMALL, vary, method="po", site=site, workers=1, checkpoint=tmp_path)

    site = Site(45, receiver_k=30)
    first, again, other = swept(site), swept(site), swept(Site(10, receiver_k=30))
    for row in range(4):
        alone = analyze(first.design_at(row), method="po", site=site).noise
        for name in ("antenna_temperature_k", "g_over_t_db"):
            assert (
                first[name].flat[row]
                == again[name].flat[row]
                == pytest.approx(getattr(alone, name))
            )
    assert [one.summary()["analysis"]["reused_rows"] for one in (again, other)] == [4, 0]
    assert first.summary()["best_g_over_t"]["g_over_t_db"] == first["g_over_t_db"].max()
    assert (np.diff(first["aperture_efficiency"], axis=1) < -0.02).all()


@slow
def test_the_best_gain_and_the_best_g_over_t_are_different_surfaces():
    design, site = standard_set(6, "uniform"), Site(90, receiver_k=15)
    options = {"site": site, "terms": 4, "steps": 8, "judge": "hybrid"}
    loud, quiet = (
        dualrefl.optimize(design, objective=one, **options) for one in ("gain", "g-over-t")
    )
    assert loud.after[0].gain_dbi > quiet.after[0].gain_dbi + 0.15
    assert quiet.after[0].noise.g_over_t_db > loud.after[0].noise.g_over_t_db + 0.5
    r = loud.reflectors.sub.radii(101)
    assert abs(loud.reflectors.sub.z(r) - quiet.reflectors.sub.z(r)).max() > design.wavelength / 20
    assert not any("sidelobe" in warning for warning in quiet.warnings)


@slow
def test_the_command_gives_the_keys_and_a_tipping_curve_through_them(tmp_path):
    site = "--elevation-deg", 30, "--sky-k", 8, "--ground-k", 280, "--receiver-k", 40
    words = "analyze", "standard-set-1", "--method", "po", "--band", "0.6:0.9:2", "--json"
    summary = json.loads(run(*words, *site, "--out", tmp_path).stdout)
    curve = np.genfromtxt(tmp_path / "tipping.csv", delimiter=",", names=True)
    band = np.genfromtxt(tmp_path / "band.csv", delimiter=",", names=True)
    for key in ("antenna_temperature_k", "g_over_t_db"):
        assert summary[key] == curve[key][30] == band[key][1]
    assert curve["antenna_temperature_k"][0] == pytest.approx(144)
    system = summary["antenna_temperature_k"] + 40
    assert summary["g_over_t_db"] == pytest.approx(summary["gain_dbi"] - 10 * np.log10(system))
    assert (tmp_path / "tipping.png").read_bytes().startswith(b"\x89PNG")


def test_requests_that_lack_something():
    with pytest.raises(InputError, match="depends on the site"):
        dualrefl.optimize(SMALL, objective="g-over-t")
    with pytest.raises(InputError, match="gain or g-over-t"):
        dualrefl.optimize(SMALL, objective="noise")
    with pytest.raises(InputError, match="give a method"):
        dualrefl.sweep(SMALL, {"feed.exponent": [8]}, site=Site())
    with pytest.raises(InputError, match="takes a Site"):
        analyze(SMALL, site=30)
