"""Which method is chosen, what is refused, and what the user is told."""

import tracemalloc

import numpy as np
import pytest

from dualrefl import InputError, Reflectors, analyze, analyze_band
from dualrefl.analysis.choice import choose_method
from wave_cases import case_of, conics, standard_set

DESIGN = standard_set(2)
SURFACES = conics(DESIGN)


@pytest.mark.parametrize(
    ("sub_wavelengths", "blockage", "method"),
    [
        (6, True, "mom"),
        (6, False, "hybrid"),
        (30, True, "hybrid"),
        (100, True, "po"),
        (1000, True, "go"),
    ],
)
def test_the_default_method_follows_the_electrical_size(sub_wavelengths, blockage, method):
    case = case_of(standard_set(sub_wavelengths), SURFACES, blockage=blockage)
    assert choose_method([case]).name == method


def test_a_band_has_one_method_which_suits_its_highest_frequency():
    assert [one.method for one in analyze_band(DESIGN, [0.3, 1.8])] == ["hybrid", "hybrid"]


@pytest.mark.parametrize(
    ("size", "method", "advice"),
    [(100, "mom", "hybrid"), (2000, "po", "go"), (1e12, "hybrid", "go")],
)
def test_a_problem_too_large_is_refused_before_any_work(size, method, advice):
    work = []
    with pytest.raises(InputError, match=rf"about [\d.e+]+ GB.*`method=.{advice}.`,"):
        analyze(standard_set(size), SURFACES, method=method, progress=lambda *one: work.append(one))
    assert not work


@pytest.mark.slow
@pytest.mark.parametrize(
    ("size", "method", "blockage"),
    [(16, "mom", True), (60, "hybrid", True), (100, "po", True), (100, "po", False)],
)
def test_the_memory_estimate_is_near_the_truth_and_not_below_it(size, method, blockage):
    tracemalloc.start()
    analyze(standard_set(size), SURFACES, method=method, blockage=blockage)
    peak = tracemalloc.get_traced_memory()[1] / 1e9
    tracemalloc.stop()
    case = case_of(standard_set(size), SURFACES, method=method, blockage=blockage)
    assert 1 <= choose_method([case]).memory_gb(case) / peak < 2


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"method": "fdtd"}, "go, po, hybrid, mom or auto"),
        ({"surface_rms": -1}, "surface_rms must be"),
        ({"surface_rms": 0.5}, "length unit"),
        ({"tolerance": 0}, "tolerance must be"),
        ({"memory_limit_gb": float("nan")}, "memory_limit_gb must be"),
        ({"frequency_ghz": float("inf")}, "frequency must be"),
        ({"frequency_ghz": 0.001}, "check the frequency"),
        ({"method": "go", "near_field": True}, "rays have no near field"),
    ],
)
def test_senseless_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        analyze(DESIGN, SURFACES, **settings)


@pytest.mark.parametrize(
    ("changes", "surfaces", "message"),
    [
        ({"wavelength": None}, None, "needs a frequency"),
        ({"geometry.feed_offset": 3.0}, SURFACES, "not behind the subreflector"),
        ({"geometry.feed_offset": -9.0}, Reflectors(SURFACES.main, SURFACES.sub), "lies behind"),
    ],
)
def test_what_is_no_such_antenna_is_refused(changes, surfaces, message):
    with pytest.raises(InputError, match=message):
        analyze(DESIGN.replace(changes), surfaces)


def test_a_feed_behind_the_main_reflector_needs_a_hole_for_the_moment_method():
    design = standard_set(
        3, geometry__feed_offset=-7.0, geometry__feed_half_angle_deg=8.0, feed__exponent=250
    )
    with pytest.raises(InputError, match="inner_diameter"):
        analyze(design, method="mom")
    chosen = analyze(design)
    assert chosen.method == "hybrid"
    assert any("shine through" in text for text in chosen.warnings)
    holed = design.replace({"aperture.model": "uniform", "geometry.inner_diameter": 2.0})
    assert analyze(holed).method == "mom"


def test_a_model_that_makes_power_says_so():
    assert any(
        "Do not rely" in text and "1.50 times" in text
        for text in analyze(DESIGN, SURFACES, near_field=False).warnings
    )
    assert analyze(standard_set(16), SURFACES).warnings == ()


@pytest.mark.parametrize("method", ["go", "po"])
def test_the_main_reflector_alone_has_no_pattern_behind_it(method):
    found = analyze(DESIGN, SURFACES, method=method, blockage=False)
    assert found.pattern().theta[-1] == pytest.approx(np.pi / 2)
    with pytest.raises(InputError, match="holds out to"):
        found.pattern([0.1, 2.0])


def test_progress_runs_through_each_task():
    heard = {}
    analyze(DESIGN, SURFACES, progress=lambda task, part: heard.setdefault(task, []).append(part))
    assert {"pass 1, sub reflector", "pass 2, main reflector", "pass 2, coupling"} <= set(heard)
    for fractions in heard.values():
        assert fractions == sorted(fractions)
        assert fractions[-1] == pytest.approx(1)
