"""The correction: what it subtracts, what it keeps, and what it admits."""

from functools import cache

import numpy as np
import pytest
from scipy.integrate import quad, simpson

import dualrefl
from dualrefl.galindo.diffraction import correction
from dualrefl.galindo.diffraction.correction import correct
from wave_cases import standard_set


@cache
def corrected(wavelengths=2, aperture="classical", **options):
    return correct(standard_set(wavelengths, aperture), judge=False, **options)


def rim_path(antenna, plane=0.0):
    """From the feed by way of both rims to a plane, whose height is counted from the feed."""
    geometry = antenna.design.geometry
    across, offset = geometry.main_diameter / 2 - 1, geometry.feed_offset
    return 2 + np.hypot(across, np.sqrt(3) + offset) + offset + plane


@pytest.mark.parametrize("model", ["utd", "galindo"])
def test_the_surfaces_reach_the_axis_conserve_power_and_pass_the_ray_trace(model):
    antenna = corrected(model=model).antenna
    rays = antenna.rays(2001)
    assert (rays.sub_r[0], rays.main_r[0], rays.sub_r[-1]) == pytest.approx((0, 0, 1))
    caught, _ = quad(lambda theta: np.cos(theta) ** 16 * np.sin(theta), 0, np.pi / 6)
    fields = corrected(model=model).passes[-1].fields
    power = simpson(np.abs(fields.optics) ** 2 * fields.radius, x=fields.radius)
    assert power == pytest.approx(caught, rel=1e-6)
    assert antenna.residuals.passed


def test_the_new_optics_field_is_the_old_one_less_the_edge_field():
    before, after = (
        one.fields for one in corrected(6, zone=1, polarisation=0.0, smoothing=0.03).passes
    )
    expected = before.optics - before.edge
    ratio = after.optics / expected
    assert ratio == pytest.approx(np.median(ratio.real) + 1j * np.median(ratio.imag), abs=0.01)
    assert np.ptp(np.abs(after.optics / before.optics)) > 0.3


def test_outside_its_zone_the_field_is_left_alone():
    before, after = (one.fields for one in corrected(6, zone=0.25).passes)
    ratio = (after.optics / before.optics)[before.radius < 7.5]
    assert ratio == pytest.approx(ratio[0], abs=1e-4)


@pytest.mark.parametrize("aperture", ["classical", pytest.param("uniform", marks=pytest.mark.slow)])
def test_with_the_uniform_theory_the_passes_converge_and_keep_both_rims(aperture):
    result = corrected(16, aperture, iterations=4)
    residuals = [one.residual for one in result.passes]
    assert residuals == sorted(residuals, reverse=True)
    assert residuals[-1] < 0.6 * residuals[0]
    assert result.antenna.design.geometry == result.start.design.geometry
    first, last = (np.abs(one.fields.total / one.wanted - 1)[-100:] for one in result.passes[::4])
    assert last.max() < first.max() / 3


@pytest.mark.parametrize("options", [{"option": 1}, {"option": -1}, {"option": 1, "rotated": True}])
def test_the_reports_model_corrects_the_phase_and_not_the_amplitude_as_it_says(options):
    first, last = corrected(model="galindo", **options).passes
    assert first.phase_peak > np.pi / 2 > last.phase_peak
    assert last.phase_rms < 0.7 * first.phase_rms
    assert np.abs(last.fields.total / last.wanted).max() > 3


def test_option_minus_one_widens_the_rim_until_it_is_in_step_with_the_edge_field():
    result = corrected(model="galindo")
    fields, extra = result.passes[0].fields, rim_path(result.antenna) - rim_path(result.start)
    assert result.option == -1
    assert 0 < extra < 0.25
    assert np.sin(np.angle(fields.edge[-1]) + 2 * np.pi * extra) == pytest.approx(0, abs=1e-9)
    assert any("'geometry.main_diameter': 20.25" in one for one in result.warnings)


def test_option_plus_one_moves_the_rim_by_the_phase_that_is_asked_for():
    result = corrected(model="galindo", option=1)
    fields, extra = result.passes[0].fields, rim_path(result.antenna) - rim_path(result.start)
    assert result.antenna.design.geometry.main_diameter == 20
    assert -2 * np.pi * extra == pytest.approx(np.angle(fields.optics - fields.edge)[-1], abs=1e-6)


def test_the_rotation_is_the_slip_in_the_reports_normalisation():
    result, phase = corrected(model="galindo", option=0, rotated=True), 2 * np.pi * 11.165151
    extra = rim_path(result.antenna) - rim_path(result.start)
    assert 2 * np.pi * extra == pytest.approx(phase - 22 * np.pi - np.arctan(phase), abs=1e-5)


def test_a_phase_that_no_surface_can_give_is_refused_with_its_place():
    with pytest.raises(
        dualrefl.ImpossibleDesignError, match=r"folds.*radius 7\.3.*Widen"
    ) as caught:
        corrected(6, smoothing=0.01)
    # That is where the far edge's wave ends with a step.
    assert caught.value.radius == pytest.approx(7.32, abs=0.03)


def test_more_smoothing_is_taken_unasked_only_with_a_warning(monkeypatch):
    monkeypatch.setitem(correction._SMOOTHING, "utd", 0.03)
    result = correct(standard_set(6), judge=False)
    assert result.passes[1].smoothing > 0.015
    assert any("could not be realised" in one and "radius 7.3" in one for one in result.warnings)


@pytest.mark.slow
def test_a_later_pass_that_fails_leaves_the_earlier_ones():
    result = corrected(model="galindo", option=1, iterations=5, smoothing=0.1)
    assert 2 <= len(result.passes) < 6
    assert result.antenna.residuals.passed
    assert any(result.stopped in one for one in result.warnings)


def test_a_correction_that_loses_gain_says_so():
    result = correct(standard_set(2), model="galindo", near_field=False)
    assert result.before.aperture_efficiency == pytest.approx(0.714, abs=0.003)
    assert result.after.aperture_efficiency < result.before.aperture_efficiency
    assert any("does not raise the true efficiency" in one for one in result.warnings)


@pytest.mark.parametrize(
    "changes",
    [
        {"geometry__kind": "gregorian", "geometry__feed_offset": 3.0},
        {"formulation": "cylindrical"},
        {"geometry__inner_diameter": 2.0},
        {"geometry__inner_diameter": 2.0, "geometry__ray_order": "inverted"},
        {"aperture__path_polynomial": [0, 0, 0.4]},
        {"feed__phase_centre": lambda theta: 0.5 * theta**2},
    ],
    ids=lambda changes: list(changes)[-1],
)
@pytest.mark.slow
def test_other_antennas_come_nearer_to_their_wanted_field(changes):
    first, last = correct(standard_set(12, "uniform", **changes), judge=False).passes
    assert last.residual < 0.85 * first.residual
    assert last.antenna.residuals.passed


def test_a_cylinder_is_corrected_though_it_cannot_be_judged():
    result = correct(standard_set(6, formulation="cylindrical"))
    assert result.summary()["efficiency_after"] is None
    assert any("true efficiency was not found" in one for one in result.warnings)


@pytest.mark.parametrize(
    ("changes", "options", "words"),
    [
        ({}, {"iterations": 0}, "iterations"),
        ({}, {"option": 2}, "option"),
        ({}, {"zone": float("nan")}, "zone"),
        ({}, {"smoothing": 0.0}, "smoothing"),
        ({}, {"smoothing": float("inf")}, "smoothing"),
        ({}, {"model": "gtd"}, "utd or galindo"),
        ({"wavelength": None}, {}, "frequency"),
        ({"geometry__feed_inner_angle_deg": 5.0}, {}, "no finite field"),
        (
            {"geometry__ray_order": "inverted", "geometry__inner_diameter": 4.0},
            {"option": 1},
            "inverted",
        ),
    ],
)
def test_bad_requests_are_refused(changes, options, words):
    with pytest.raises(dualrefl.InputError, match=words):
        correct(standard_set(6, **changes), **options)
