"""The sky-and-ground integral, on patterns whose temperatures have closed forms."""

import numpy as np
import pytest
from scipy.special import j0, j1

from dualrefl import InputError, Noise, Site
from dualrefl.analysis.sky import Meridians, spread_of

HALVES = np.array([0, np.pi / 2, np.pi])
ELEVATIONS = np.array([0, 5, 30, 60, 90])


def shares(spread):
    return [spread.ground_share(elevation) for elevation in ELEVATIONS]


def test_an_isotropic_antenna_sees_half_of_each():
    spread = spread_of(lambda theta, phi: np.ones_like(theta), HALVES)
    noise = Noise(Site(25, sky_k=10, ground_k=290, receiver_k=50), 23.0, spread)
    assert noise.antenna_temperature_k == pytest.approx(150)
    assert noise.g_over_t_db == pytest.approx(23 - 10 * np.log10(200))
    assert noise.warnings == ()


def test_a_cosine_pattern_has_the_view_factor_of_a_tilted_plate():
    spread = spread_of(lambda theta, phi: 4 * np.cos(theta), HALVES[:2])
    assert spread.total == pytest.approx(1)
    assert shares(spread) == pytest.approx((1 - np.sin(np.radians(ELEVATIONS))) / 2, abs=1e-7)


@pytest.mark.parametrize("toward", [0, 60, 180])
def test_a_pattern_with_no_symmetry_about_the_beam(toward):
    # The gain 1 + a . direction puts 1/2 + (a . down)/4 of its power below the horizon.
    turn, elevation = np.radians(toward), np.radians(ELEVATIONS)

    def gain(theta, phi):
        return 1 + 0.6 * np.cos(theta) + 0.7 * np.sin(theta) * np.cos(phi - turn)

    down = 0.7 * np.cos(turn) * np.cos(elevation) - 0.6 * np.sin(elevation)
    assert shares(spread_of(gain, HALVES, Meridians(256))) == pytest.approx(
        0.5 + down / 4, abs=2e-5
    )


def test_a_narrow_beam_holds_rayleighs_encircled_power():
    rim = 3000.0

    def airy(theta, phi):
        return (2 * j1(rim * np.sin(theta)) / np.sin(theta)) ** 2 * np.cos(theta)

    angles = np.array([0.001, 0.0123, 0.1])
    x = rim * np.sin(angles)
    found = spread_of(airy, np.linspace(0, 0.1, 50)).within(angles)
    assert found == pytest.approx(1 - j0(x) ** 2 - j1(x) ** 2, abs=1e-7)


@pytest.mark.parametrize(("power", "limits"), [(0.9, (135, 165)), (1.1, (135, 165))])
def test_a_pattern_that_loses_or_makes_power_is_scaled_and_says_what_that_may_cost(power, limits):
    noise = Noise(Site(40, 0, 300, 1), 0.0, spread_of(lambda theta, phi: power + 0 * theta, HALVES))
    assert noise.antenna_temperature_k == pytest.approx(150)
    assert noise.temperature_range_k == pytest.approx(limits)
    assert f"holds {power:.3f} times" in noise.warnings[0]


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"elevation_deg": 90.5}, "elevation_deg must be from 0"),
        ({"elevation_deg": -1}, "elevation_deg must be from 0"),
        ({"elevation_deg": float("nan")}, "elevation_deg"),
        ({"elevation_deg": "30"}, "elevation_deg"),
        ({"ground_k": -5}, "ground_k must be"),
        ({"receiver_k": float("inf")}, "receiver_k must be"),
        ({"sky_k": 0, "ground_k": 0}, "no noise"),
    ],
)
def test_a_site_that_cannot_be(keys, words):
    with pytest.raises(InputError, match=words):
        Site(**keys)
