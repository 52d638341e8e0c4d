"""What the analysis takes from the feed: both planes, its phase, and its near field."""

from dataclasses import replace

import numpy as np
import pytest
from scipy.special import jv

from dipoles import beam_fields, beam_pattern, frame
from dualrefl import analyze
from dualrefl.analysis.rings.currents import CurrentSolver
from dualrefl.analysis.rings.mesh import Rings
from dualrefl.analysis.rings.radiation import RadiatedField
from dualrefl.analysis.rings.sampling import choose_sampling
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.curves import Polynomial
from wave_cases import case_of, conics, standard_set

DEPTH = 7.5  # a beam about as wide as cos^16


def with_pattern(design, pattern):
    """As if the pattern had been read from a file."""
    design.__dict__["feed_pattern"] = pattern
    return design


def with_planes(design, e_plane, h_plane, centre=None):
    def planes(theta):
        return e_plane(theta) + 0j, h_plane(theta) + 0j

    def power(theta):
        return np.mean(np.abs(planes(theta)) ** 2, axis=0)

    return with_pattern(design, FeedPattern(power, np.pi / 2, planes=planes, phase_centre=centre))


def beam_design(size):
    return with_pattern(standard_set(size), FeedPattern(lambda t: beam_pattern(t, DEPTH) ** 2))


@pytest.mark.parametrize("method", ["go", "po", "hybrid"])
def test_unequal_planes_widen_the_right_beam_and_make_cross_polarisation(method):
    design = with_planes(standard_set(16), lambda t: np.cos(t) ** 16, lambda t: np.cos(t) ** 6)
    found = analyze(design, conics(design), method=method, blockage=False)
    assert found.beam.beamwidth_e_deg > 1.05 * found.beam.beamwidth_h_deg
    # A conic pair takes the feed's ray to a radius in proportion to tan(theta / 2).
    x = (np.arange(400) + 0.5) / 400
    theta = 2 * np.arctan(x * np.tan(np.pi / 12))
    e, h = (x * np.cos(theta / 2) ** 2 * np.cos(theta) ** power for power in (16, 6))
    cross = jv(2, np.linspace(0, 6, 200)[:, None] * x) @ (e - h) / np.sum(e + h)
    expected = 20 * np.log10(np.abs(cross).max())
    assert found.beam.peak_cross_polar_db == pytest.approx(
        expected, abs=0.05 if method == "go" else 0.6
    )
    if method == "go":
        # The integral of cos^n sin over the subreflector, for each product of two planes.
        ee, eh, hh = ((1 - np.cos(np.pi / 6) ** (n + 1)) / (n + 1) for n in (32, 22, 12))
        assert found.budget.cross_polar == pytest.approx(0.5 + eh / (ee + hh), abs=1e-5)


@pytest.mark.parametrize("method", ["go", "po", "mom"])
def test_a_displaced_phase_centre_is_a_displaced_feed(method):
    design = standard_set(3)
    moved = design.replace({"geometry.feed_offset": -0.3})
    offset = design.replace({"feed.phase_centre": lambda theta: np.full_like(theta, -0.3)})
    one, other, focused = (
        analyze(each, conics(design), method=method, blockage=False).aperture_efficiency
        for each in (moved, offset, design)
    )
    assert one == pytest.approx(other, abs=1e-6)
    assert abs(one - focused) > 0.02


@pytest.mark.parametrize("method", ["go", "po"])
def test_a_phase_pattern_that_leads_on_the_axis_is_a_feed_further_forward(method):
    design = standard_set(16, geometry__feed_offset=-0.05)
    surfaces = conics(standard_set(16))

    def field(theta):
        return np.cos(theta) ** 8 * np.exp(1j * design.wavenumber * 0.05 * np.cos(theta))

    # A file's pattern comes with the phase centre that was fitted to it.
    with_planes(design, field, field, Polynomial([0.05], 1.0))
    found = analyze(design, surfaces, method=method, blockage=False, near_field=False)
    focused = {"go": 0.8147, "po": 0.756}[method]
    assert found.aperture_efficiency == pytest.approx(focused, abs=0.001)


def test_rays_leave_a_moving_phase_centre_as_the_synthesis_meant_them_to():
    design = standard_set(6, "uniform", feed__phase_centre=lambda theta: 0.3 - 0.8 * theta**2)
    budget = analyze(design, method="go").budget
    assert (budget.taper, budget.phase) == pytest.approx((1, 1), abs=1e-5)


def test_power_in_other_azimuthal_modes_is_lost():
    design = standard_set(2)
    whole = analyze(design, method="po").aperture_efficiency
    partial = with_pattern(design.replace({}), replace(design.feed_pattern, power_fraction=0.8))
    assert analyze(partial, method="po").aperture_efficiency == pytest.approx(0.8 * whole)


def test_spherical_modes_recover_an_exact_beam_from_its_far_field():
    design = beam_design(6)
    feed = case_of(design, conics(design)).with_near_field().feed
    r = np.linspace(0.1, 25, 9)
    rings = Rings(r, 24 + r / 3, 1 + 0 * r, 0.2 + r / 30)
    electric, current = feed.on_rings(*rings, near=True) / feed.scale

    phi = 0.7
    mode = np.array([[np.cos(phi)], [np.sin(phi)]])
    points, *tangents = frame(rings, phi)
    e, h = beam_fields(points, DEPTH)
    assert mode * electric == pytest.approx(np.sum(e * tangents, axis=-1), abs=2e-5)
    found = np.sum((mode * current)[..., None] * tangents, axis=0)
    assert found == pytest.approx(2 * np.cross(np.cross(*tangents), h), abs=1e-4)


@pytest.mark.parametrize("size", [2, 6])
def test_with_a_true_near_field_the_feed_and_subreflector_radiate_the_feeds_power(size):
    """The far-field pattern alone is no solution of Maxwell's equations, and fails this."""
    design = standard_set(size)
    surfaces = conics(design)
    far = case_of(design, surfaces, blockage=False)

    def radiated(case):
        feed = case.feed
        solver = CurrentSolver(case, 1, choose_sampling(surfaces, feed.wavenumber, 12))
        sub = solver.surface("sub", surfaces.sub)
        return RadiatedField((sub.sheet(sub.feed_current),), feed, with_feed=True).radiated_power

    assert radiated(far.with_near_field()) == pytest.approx(1, abs=0.004)
    assert radiated(far) > 1.04


def test_the_near_field_matters_only_close_to_the_feed_and_is_warned_of_only_there():
    def compare(size):
        design = standard_set(size)
        far, near = (
            analyze(design, conics(design), method="po", blockage=False, near_field=choice)
            for choice in (False, True)
        )
        assert not any("near field" in text for text in near.warnings)
        warned = any("near field" in text for text in far.warnings)
        return far.aperture_efficiency - near.aperture_efficiency, warned

    loss, warned = compare(6)
    assert loss > 0.02
    assert warned
    loss, warned = compare(30)
    assert 0 < loss < 0.004
    assert not warned


def test_a_pattern_that_no_small_feed_could_have_is_reported():
    found = analyze(standard_set(2, feed__exponent=400), conics(standard_set(2)), near_field=True)
    assert any("too fine for a feed" in text for text in found.warnings)
