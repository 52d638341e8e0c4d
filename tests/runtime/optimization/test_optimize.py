"""The search raises the gain, keeps to its limits, and cannot fool the judge."""

import numpy as np
import pytest

from dualrefl import InputError, analyze, analyze_band, optimize, synthesize
from dualrefl.analysis.rays.shadows import Shadows
from dualrefl.analysis.rings.currents import CurrentSolver
from dualrefl.analysis.rings.sampling import choose_sampling
from dualrefl.studies.optimize import reshaping
from dualrefl.studies.optimize.model import GainModel
from dualrefl.studies.optimize.shapes import ShapeFamily
from wave_cases import case_of, standard_set

SMALL = standard_set(2, "uniform")
QUICK = {"blockage": False, "terms": 3, "steps": 6}


@pytest.fixture(scope="module")
def small():
    return optimize(SMALL, blockage=False, near_field=False)


def test_a_two_wavelength_subreflector_gains_and_the_full_moment_method_agrees(small):
    assert small.before[0].aperture_efficiency == pytest.approx(0.679, abs=0.002)
    assert small.aperture_efficiency >= 0.76
    check = analyze(
        SMALL, small.reflectors, method="mom", blockage=False, tolerance=1e-5, near_field=False
    )
    assert check.aperture_efficiency == pytest.approx(small.aperture_efficiency, abs=0.003)


def test_the_figure_reported_is_the_judges(small):
    again = analyze(
        SMALL, small.reflectors, method="hybrid", blockage=False, tolerance=2e-4, near_field=False
    )
    assert small.summary()["aperture_efficiency"] == again.aperture_efficiency
    assert small.search_efficiency != again.aperture_efficiency


def tightest_bend(profile):
    """From heights alone, as a workshop would find it."""
    r = profile.radii(4001)
    slope = np.gradient(profile.z(r), r, edge_order=2)
    return 1 / np.abs(np.gradient(slope, r, edge_order=2) / (1 + slope**2) ** 1.5).max()


def test_rims_stay_put_and_the_surfaces_stay_smooth(small):
    for name, least in ("sub", 0.5), ("main", 2.0):
        old, new = getattr(small.start, name), getattr(small.reflectors, name)
        rim, r = old.outer_radius, old.radii(500)
        assert new.outer_radius == rim
        assert new.z(rim) == pytest.approx(old.z(rim), abs=1e-13)
        assert new.slope(0.0) == pytest.approx(0, abs=1e-9)
        assert np.abs(np.arctan(new.slope(r)) - np.arctan(old.slope(r))).max() < np.radians(30.5)
        assert tightest_bend(new) >= least
        assert small.summary()[f"{name}_least_radius"] == pytest.approx(
            tightest_bend(new), rel=0.02
        )


def test_a_larger_cutter_is_respected():
    assert (
        0.75
        <= tightest_bend(
            optimize(SMALL, least_radius=0.75, near_field=False, **QUICK).reflectors.sub
        )
        < 0.8
    )


@pytest.mark.slow
def test_a_start_that_bends_too_tightly_gets_no_worse_and_is_reported():
    result = optimize(SMALL, least_radius=2.0, **QUICK)
    assert tightest_bend(result.reflectors.sub) >= 0.99 * tightest_bend(result.start.sub)
    assert any("under the 2 m asked for" in text for text in result.warnings)


@pytest.mark.slow
def test_both_rims_of_a_ring_focus_main_reflector_stay_put():
    design = standard_set(
        3, "uniform", geometry__ray_order="inverted", geometry__inner_diameter=2.0
    )
    result = optimize(design, **QUICK)
    assert result.aperture_efficiency > result.before[0].aperture_efficiency + 0.02
    assert result.reflectors.main.z([1, 10]) == pytest.approx(result.start.main.z([1, 10]))


def test_the_judge_exposes_a_search_that_cheats_physical_optics():
    result = optimize(
        SMALL, blockage=False, method="po", least_radius=0.01, terms=8, steps=6, near_field=False
    )
    assert result.search_efficiency > 0.87
    assert result.before[0].aperture_efficiency <= result.aperture_efficiency < 0.82
    assert any("claimed" in text for text in result.warnings)


def test_if_every_step_is_bad_the_start_comes_back(monkeypatch):
    def ruin(search):
        search.records += [np.full(search.model.size, size) for size in (0.5, 1.0)]

    monkeypatch.setattr(reshaping.Search, "run", ruin)
    result = optimize(SMALL, **QUICK)
    assert not result.improved
    assert result.reflectors is result.start
    assert result.aperture_efficiency == result.before[0].aperture_efficiency
    assert any("unchanged" in text for text in result.warnings)


def highest_sidelobe_db(analysis):
    pattern = analysis.pattern(np.radians(np.arange(0, 90, 0.02)))
    levels = []
    for field in pattern.e_plane, pattern.h_plane:
        size = np.abs(field)
        levels.append(size[np.argmax(np.diff(size) > 0) :].max() / size[0])
    return 20 * np.log10(max(levels))


def test_a_sidelobe_limit_is_met_at_every_angle():
    result = optimize(SMALL, blockage=False, sidelobe_limit_db=22, terms=4)
    assert highest_sidelobe_db(result.before[0]) > -17
    assert result.meets_sidelobe_limit
    assert -22.5 < highest_sidelobe_db(result.after[0]) <= -22


def test_a_limit_out_of_reach_is_reported_and_costs_no_gain():
    result = optimize(SMALL, sidelobe_limit_db=-60, **QUICK)
    assert not result.meets_sidelobe_limit
    assert result.aperture_efficiency >= result.before[0].aperture_efficiency
    assert any("not met" in text for text in result.warnings)


@pytest.mark.slow
def test_over_a_band_the_worst_frequency_does_better_than_if_only_the_middle_counted():
    band, settings = [0.24, 0.3, 0.36], {"blockage": False, "terms": 4, "steps": 12}
    wide, narrow = optimize(SMALL, frequencies_ghz=band, **settings), optimize(SMALL, **settings)
    across = analyze_band(SMALL, band, narrow.reflectors, blockage=False)
    assert [one.frequency_ghz for one in wide.after] == band
    assert wide.aperture_efficiency > min(one.aperture_efficiency for one in across) + 0.005


@pytest.mark.slow
def test_with_blockage_the_full_moment_method_judges_and_no_power_is_conjured():
    # Unasked: with the far field, so small an antenna would radiate far more than it is fed.
    result = optimize(SMALL, terms=3, steps=10, near_field=False)
    assert "use its near field" in result.warnings[0]
    before, after = result.before[0], result.after[0]
    assert (result.search_method, after.method, after.near_field) == ("hybrid", "mom", True)
    assert after.aperture_efficiency > before.aperture_efficiency + 0.05
    assert after.radiated_power < max(1, before.radiated_power) + 0.01


def test_gradients_match_differences_of_whole_analyses():
    start, k = synthesize(SMALL).reflectors, SMALL.wavenumber
    solver = CurrentSolver(case_of(SMALL), 1, choose_sampling(start, k, 12))
    families = [ShapeFamily(profile, 2, 1 / k, 1.0, 0.1) for profile in (start.sub, start.main)]
    model, step = (
        GainModel(*families, [solver], True, None, Shadows()),
        0.004 * np.array([1, -0.5, 0.7, 0.3]),
    )
    ahead, behind = (
        analyze(SMALL, model.reflectors(one), method="hybrid", near_field=False)
        for one in (step, -step)
    )
    slopes = model.gradients(np.zeros(4))
    change = ahead.aperture_efficiency - behind.aperture_efficiency
    assert 2 * slopes.efficiency[0] @ step == pytest.approx(change, rel=0.01)
    lobes = [10 ** (one.beam.first_sidelobe_e_db / 20) for one in (ahead, behind)]
    assert 2 * slopes.sidelobes[0] @ step == pytest.approx(lobes[0] - lobes[1], rel=0.03)


@pytest.mark.slow
@pytest.mark.parametrize("aperture", ["uniform", "classical"])
@pytest.mark.parametrize(("size", "target"), [(6, 0.825), (2, 0.76)])
def test_standard_set_targets_from_either_start(size, target, aperture):
    result = optimize(standard_set(size, aperture), blockage=False, near_field=False)
    assert result.after[0].method == "hybrid"
    assert result.aperture_efficiency >= target


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"judge": "po"}, "can cheat"),
        ({"method": "go"}, "po, hybrid, mom or auto"),
        ({"terms": 0}, "terms is a whole number"),
        ({"steps": 2.5}, "steps is a whole number"),
        ({"least_radius": -1.0}, "least_radius must be"),
        ({"sidelobe_limit_db": float("nan")}, "sidelobe_limit_db must be"),
        ({"frequencies_ghz": []}, "a band has"),
        ({"frequencies_ghz": [30.0]}, "very slow"),
    ],
)
def test_senseless_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        optimize(SMALL, **settings)
