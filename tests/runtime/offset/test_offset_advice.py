"""An offset design gets the reflectors that it names, or advice that works when it is followed."""

import re
import tomllib
from dataclasses import asdict

import numpy as np
import pytest

import dualrefl
from offset_designs import CLASSICAL, offset_design

KEYS = "focal_length", "offset_height", "eccentricity", "foci_distance", "axis_tilt_deg"
GAUSSIAN = {"model": "gaussian", "taper_db": 12}
slow = pytest.mark.slow


def five_keys(kind, diameter, *numbers):
    return dualrefl.Design(
        geometry={"kind": kind, "main_diameter": diameter},
        offset=dict(zip(KEYS, numbers, strict=True)),
        feed=GAUSSIAN,
    )


def advised(text):
    """Each setting that a message offers, as changes to a design."""
    pattern = r'(\w+\.\w+) = ("\w+"|-?[\d.]*\d(?:e[-+]\d+)?)((?:, without \w+\.\w+)*)'
    return [
        {key: tomllib.loads(f"value = {value}")["value"]}
        | dict.fromkeys(re.findall(r"\w+\.\w+", removed))
        for key, value, removed in re.findall(pattern, text)
    ]


@slow
def test_shaping_says_that_it_left_the_given_paraboloid_and_how_to_keep_it():
    design = five_keys("gregorian", 1200, 720, 650, 0.3, 200, 25)
    shaped = dualrefl.synthesize(design)
    x, y, z = shaped.rays(41).main.T
    focus = 200 * np.sin(np.radians(25)), 200 * np.cos(np.radians(25))
    worst = np.abs(z - focus[1] + 720 - ((x - focus[0]) ** 2 + y**2) / (4 * 720)).max()
    assert shaped.summary()["departure_from_given"] == pytest.approx(worst, rel=1e-3)
    (warning,) = shaped.warnings
    assert "a new main reflector" in warning and f"up to {worst:.2g} m" in warning
    (swept,) = dualrefl.sweep(design, {"feed.taper_db": [10]}).warnings
    assert advised(warning) == advised(swept) == [CLASSICAL]
    kept = dualrefl.synthesize(design.replace(CLASSICAL))
    assert kept.departure_from_given < 1e-9 and kept.warnings == ()


def test_an_impossible_pair_is_not_exchanged_for_another_of_its_dimensions():
    design = five_keys("cassegrain", 1, 0.6128, 0.7409, 3.629, 1.792, 40.68).replace(CLASSICAL)
    with pytest.raises(dualrefl.ImpossibleDesignError, match="runs off to infinity"):
        dualrefl.synthesize(design)


@slow
def test_random_classical_parameters_come_back_or_are_cured():
    random, outcomes = np.random.default_rng(1), []
    for _ in range(300):
        numbers = random.uniform([0.3, -3, 1.1, 0.05, -60], [3, 3, 6, 3, 60])
        try:
            design = five_keys("cassegrain", 1, *numbers).replace(CLASSICAL)
            pair = dualrefl.synthesize(design).classical
        except dualrefl.ImpossibleDesignError as refusal:
            cures = advised(str(refusal))
            assert set(re.findall(r"offset\.(\w+)", str(refusal))) <= set(KEYS)
            for cure in cures:
                assert dualrefl.synthesize(design.replace(cure)).departure_from_given < 1e-8
            outcomes.append("cured" if cures else "no cure")
        except dualrefl.InputError:
            continue
        else:
            assert list(asdict(pair).values()) == pytest.approx(numbers, rel=1e-6)
            outcomes.append("made")
    assert outcomes.count("made") > 100
    assert outcomes.count("cured") > 10 * (outcomes.count("no cure") + 1)


def test_a_crossed_dragone_gets_the_root_that_keeps_its_feed_out_of_the_rays():
    """The BINGO telescope's conics, which meet Mizuguchi's condition, given by their places."""
    printed = five_keys("cassegrain", 40, 140, 226.541493, -1.7, 252, -85).replace(CLASSICAL)
    summary = dualrefl.synthesize(printed).summary()
    places = {key: summary[key] for key in ("sub_distance", "main_x", "main_z")}
    cone = summary["feed_half_angle_deg"]
    antenna = dualrefl.synthesize(
        printed.replace({"offset": places, "geometry.feed_half_angle_deg": cone})
    )
    # Mizuguchi's tan(alpha / 2) = (e + 1) / (e - 1) tan(beta / 2), from the conic's axis.
    tilt = -85 + 2 * np.degrees(np.arctan(-0.7 / -2.7 * np.tan(np.radians(-85 / 2))))
    assert antenna.feed_tilt_deg == pytest.approx(tilt, abs=1)
    assert summary["mizuguchi_tilt_deg"] == pytest.approx(antenna.feed_tilt_deg)
    assert antenna.warnings == ()


COLLIDING = five_keys("cassegrain", 2.4, 1.18, 2.163, 2.421, 0.684, 3)
PLACED = offset_design(CLASSICAL, {"geometry.kind": "cassegrain"})
DISH = dualrefl.load_design("tv-dish", {"feed": GAUSSIAN, "geometry.feed_half_angle_deg": 15})
SIDEWAYS = {"offset.main_x": 0, "offset.main_z": 0.5, "offset.feed_tilt_deg": 0}


@slow
@pytest.mark.parametrize(
    ("design", "quantity"),
    [
        (COLLIDING, "collision"),
        (COLLIDING.replace(CLASSICAL | {"geometry.feed_half_angle_deg": 21.7}), "collision"),
        (PLACED.replace({"offset.feed_tilt_deg": 120}), "sub_distance"),
        (PLACED.replace({"offset.main_z": 0.5, "offset.feed_tilt_deg": 170}), "collision"),
        (offset_design(CLASSICAL, SIDEWAYS), "no_conic"),
        (DISH.replace({"geometry.kind": "cassegrain", "offset.sub_size": 1500}), "collision"),
    ],
)
def test_every_cure_that_a_refusal_names_works(design, quantity):
    with pytest.raises(dualrefl.ImpossibleDesignError) as refusal:
        dualrefl.synthesize(design)
    assert refusal.value.quantity == quantity
    cures = advised(str(refusal.value))
    assert cures
    for cure in cures:
        assert dualrefl.synthesize(design.replace(cure)).residuals.passed


@slow
@pytest.mark.parametrize(
    "design",
    [
        offset_design({"offset.main_x": 0.5}),
        five_keys("gregorian", 1200, 720, 500, 0.3, 200, 25).replace(CLASSICAL),
        DISH.replace({"geometry.kind": "cassegrain", "offset.sub_size": 400}),
    ],
)
def test_the_cure_for_a_shadow_works(design):
    (cure,) = advised(" ".join(dualrefl.synthesize(design).warnings))
    cured = dualrefl.synthesize(design.replace(cure))
    assert min(asdict(cured.clearances).values()) > 0 and cured.warnings == ()


def test_a_cone_too_wide_for_a_dish_is_told_one_that_suits():
    wide = {"offset.feed_up": 60, "offset.feed_out": 430, "geometry.feed_half_angle_deg": 70}
    with pytest.raises(dualrefl.InputError, match="narrower beam") as refusal:
        DISH.replace(wide)
    (cure,) = advised(str(refusal.value))
    assert dualrefl.synthesize(DISH.replace(wide | cure)).mounting.feed.up == pytest.approx(60)


def test_the_classical_parameters_are_told_to_narrow_the_cone_by_a_key_of_their_own():
    design = five_keys("gregorian", 1200, 720, 650, 0.3, 200, 25)
    design = design.replace({"feed": {"power": lambda theta: np.cos(4 * theta) ** 2}})
    with pytest.raises(dualrefl.ImpossibleDesignError, match="eccentricity nearer to 1"):
        dualrefl.synthesize(design)
    # The null is at 22.5 degrees.
    narrower = design.replace({"offset.eccentricity": 0.6})
    assert narrower.geometry.feed_half_angle_deg < 22.5 < design.geometry.feed_half_angle_deg
