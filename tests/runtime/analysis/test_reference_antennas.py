"""Efficiencies and patterns that are known from elsewhere."""

import numpy as np
import pytest
from scipy.special import j1

from dualrefl import analyze, analyze_band
from surface_integral import boresight_efficiency
from wave_cases import conics, kildal, standard_set

COLUMNS = ("go", False), ("po", False), ("hybrid", False), ("mom", True)

# From a separate program, with triangle basis functions, and good to about 0.002.
TABLE = {
    ("classical", 2): (0.8147, 0.679, 0.714, 0.773),
    ("classical", 6): (0.8147, 0.728, 0.739, 0.737),
    ("classical", 16): (0.8147, 0.756, 0.758),
    ("uniform", 2): (0.9133, 0.653, 0.679, 0.695),
    ("uniform", 6): (0.9133, 0.787, 0.792, 0.801),
    ("uniform", 16): (0.9133, 0.841, 0.842),
}


@pytest.mark.parametrize(("aperture", "size"), TABLE)
def test_standard_set_efficiencies(aperture, size):
    design = standard_set(size, aperture)
    for (method, blockage), expected in zip(COLUMNS, TABLE[aperture, size], strict=False):
        found = analyze(design, method=method, blockage=blockage, near_field=False)
        assert found.aperture_efficiency == pytest.approx(expected, abs=0.004), method
        assert found.gain_dbi == pytest.approx(
            10 * np.log10(expected * (10 * np.pi * size) ** 2), abs=0.025
        )
        assert found.convergence < 1e-3
        if method in ("hybrid", "mom"):
            assert found.power_balance == pytest.approx(1, abs=1e-5)


def test_kildals_edge_diffraction_case():
    design = kildal()
    found = analyze(design, conics(design), method="po", blockage=False, near_field=False)
    assert found.aperture_efficiency == pytest.approx(0.755, abs=0.001)


def test_a_uniform_aperture_has_the_airy_pattern():
    found = analyze(standard_set(10, "uniform"), method="go", blockage=False)
    u = np.linspace(0.01, 25, 200)
    theta = np.arcsin(u / (100 * np.pi))
    pattern = found.pattern(theta)
    airy = (1 + np.cos(theta)) * j1(u) / u
    boresight = found.pattern(0.0).co
    assert abs(boresight) ** 2 == pytest.approx(10 ** (found.gain_dbi / 10))
    for field in pattern.e_plane, pattern.h_plane:
        assert field / boresight == pytest.approx(airy, abs=1e-5)
    beam = found.beam
    assert beam.beamwidth_e_deg == pytest.approx(np.degrees(1.02899 / 100), rel=2e-4)
    assert beam.first_sidelobe_h_db == pytest.approx(-17.570, abs=0.005)
    assert beam.peak_sidelobe_deg == pytest.approx(np.degrees(5.1356 / (100 * np.pi)), rel=5e-3)
    assert beam.peak_cross_polar_db < -150


def test_each_line_of_the_budget_has_its_closed_form():
    """A uniform aperture with a quadratic phase error, a central shadow and rough surfaces."""
    design = standard_set(6, "uniform", aperture__path_polynomial=[0, 0, 0.05])
    found = analyze(design, method="go", surface_rms=0.01)
    rim_phase, budget = 6 * np.pi * 0.05, found.budget
    whole, shadow = np.exp(1j * rim_phase) - 1, np.exp(0.01j * rim_phase) - 1
    assert budget.spillover == pytest.approx(1 - np.cos(np.pi / 6) ** 17, abs=1e-5)
    assert (budget.taper, budget.cross_polar) == pytest.approx((1, 1), abs=1e-5)
    assert budget.phase == pytest.approx(abs(whole / rim_phase) ** 2, abs=1e-5)
    assert budget.blockage == pytest.approx(abs(1 - shadow / whole) ** 2, abs=1e-5)
    assert budget.surface == pytest.approx(np.exp(-((4 * np.pi * 0.01 * 3) ** 2)))
    assert budget.total == pytest.approx(found.aperture_efficiency, rel=1e-12)


def test_roughness_lowers_the_gain_and_pattern_of_a_wave_method_too():
    design, loss = standard_set(2), np.exp(-((4 * np.pi * 0.03) ** 2))
    smooth, rough = (analyze(design, method="po", surface_rms=rms) for rms in (0, 0.03))
    assert rough.aperture_efficiency == pytest.approx(loss * smooth.aperture_efficiency)
    assert rough.pattern(0.1).co == pytest.approx(np.sqrt(loss) * smooth.pattern(0.1).co)


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@pytest.mark.parametrize("order", ["normal", "inverted"])
def test_waves_tend_to_rays_in_amplitude_and_phase(kind, order):
    """The four families pass through no, one or two caustics, a quarter of a turn each."""
    design = standard_set(
        30,
        "gaussian",
        aperture__taper_db=8.0,
        geometry__kind=kind,
        geometry__ray_order=order,
        geometry__feed_offset=12.0,
    )
    rays, waves = (
        analyze(design, method=method, blockage=False, near_field=False) for method in ("go", "po")
    )
    theta = np.linspace(0, 2 / 300, 7)
    boresight = abs(rays.pattern(0.0).co)
    assert waves.pattern(theta).co == pytest.approx(rays.pattern(theta).co, abs=0.12 * boresight)


def test_hybrid_and_full_moment_method_agree_over_the_front_of_the_pattern():
    design = standard_set(3, "uniform")
    hybrid, full = (analyze(design, method=method) for method in ("hybrid", "mom"))
    theta, boresight = np.radians(np.arange(0, 45, 0.5)), abs(full.pattern(0.0).co)
    for plane in "e_plane", "h_plane":
        one, other = (getattr(each.pattern(theta), plane) for each in (hybrid, full))
        assert one == pytest.approx(other, abs=0.004 * boresight)
    assert hybrid.power_balance == pytest.approx(1, abs=0.01)


def test_the_whole_pattern_is_the_same_as_single_angles_and_holds_the_radiated_power():
    found = analyze(standard_set(4, geometry__feed_offset=0.7), method="hybrid")
    whole = found.pattern()
    assert whole.theta[[0, -1]] == pytest.approx([0, np.pi])
    assert found.pattern(whole.theta[::97]).h_plane == pytest.approx(whole.h_plane[::97], abs=1e-5)
    gain = (np.abs(whole.e_plane) ** 2 + np.abs(whole.h_plane) ** 2) / 2
    power = np.trapezoid(gain * np.sin(whole.theta), whole.theta) / 2
    assert power == pytest.approx(found.radiated_power, rel=0.015)


@pytest.mark.parametrize("method", ["go", "po", "hybrid", "mom"])
def test_the_convergence_estimate_bounds_the_error(method):
    design = standard_set(2, "uniform", geometry__inner_diameter=2.0)
    usual, fine = (analyze(design, method=method, tolerance=one) for one in (1e-3, 1e-10))
    assert 0 < abs(usual.aperture_efficiency - fine.aperture_efficiency) <= usual.convergence
    assert any("converged only" in text for text in fine.warnings) == (fine.convergence > 1e-10)


def test_a_band_is_the_same_antenna_at_other_wavelengths_in_any_unit():
    design = standard_set(2, length_unit="cm")
    band = analyze_band(
        design, [29.9792458, 3 * 29.9792458], method="po", blockage=False, near_field=False
    )
    assert [one.wavelength for one in band] == pytest.approx([1, 1 / 3])
    assert [one.aperture_efficiency for one in band] == pytest.approx([0.679, 0.728], abs=0.001)


def test_rings_give_what_a_plain_integral_over_both_surfaces_gives():
    design = standard_set(3, geometry__feed_offset=0.5)
    rings = analyze(
        design, conics(design), method="po", blockage=False, near_field=False
    ).aperture_efficiency
    assert rings == pytest.approx(boresight_efficiency(design, conics(design), 8, 1.5), abs=1e-6)
