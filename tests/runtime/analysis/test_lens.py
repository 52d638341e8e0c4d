"""A lens by rays, and what is refused for one."""

import numpy as np
import pytest
from scipy.special import j1

import dualrefl
from manual import follow
from running import run


def test_a_weak_lens_has_airys_pattern_and_the_loss_of_normal_incidence():
    """Far from its feed, every ray meets both faces nearly square on."""
    narrow = {"geometry.feed_half_angle_deg": 1, "geometry.sub_diameter": 200, "feed.exponent": 0}
    found = dualrefl.analyze(dualrefl.load_design("lens", narrow | {"geometry.feed_offset": -5740}))
    assert found.budget.transmission == pytest.approx((1 - (0.6 / 2.6) ** 2) ** 2, abs=1e-4)
    assert found.budget.spillover == pytest.approx(1 - np.cos(np.radians(1)), rel=1e-4)
    assert (found.budget.taper, found.budget.phase, found.budget.blockage) == pytest.approx(
        (1, 1, 1)
    )
    pattern = found.pattern()
    near = (pattern.theta > 0) & (pattern.theta < 0.05)
    u = np.pi * found.main_wavelengths * np.sin(pattern.theta[near])
    peak = 10 ** (found.gain_dbi / 20)
    np.testing.assert_allclose(np.abs(pattern.co[near]) / peak, np.abs(2 * j1(u) / u), atol=1e-3)


@pytest.mark.slow
@pytest.mark.parametrize("changes", [{}, {"feed.phase_centre": lambda theta: 20 * theta**2}])
def test_the_gain_is_what_the_synthesis_promised(changes):
    design = dualrefl.load_design("lens", changes)
    found = dualrefl.analyze(design, tolerance=1e-6)
    assert found.aperture_efficiency == pytest.approx(
        dualrefl.synthesize(design).efficiency.optics, abs=1e-5
    )
    # The faces pass the two polarisations unequally.
    assert found.budget.cross_polar < 1


@pytest.mark.parametrize(
    ("words", "named"),
    [
        ("analyze lens --method po", "method po is for reflectors"),
        ("analyze lens --elevation-deg 30", "noise temperature is for reflectors"),
        ("analyze lens --surface-rms 0.01", "Ruze's law"),
        ("optimize lens", "not for a lens"),
        ("edge-field lens", "not for the formulation lens"),
        ("correct lens", "lens"),
        (
            "sweep lens --vary parameters.n=1.5,1.6 --method hybrid",
            "method hybrid is for reflectors",
        ),
    ],
)
def test_what_cannot_treat_a_lens_says_so(tmp_path, words, named):
    assert named in run(*words.split(), "--out", tmp_path / "out", status=2).stderr


@pytest.mark.slow
def test_the_page(tmp_path):
    follow("guide/lenses.md", tmp_path)


@pytest.mark.slow
def test_an_envelope_does_not_send_a_lens_to_a_method_that_refuses_it():
    warnings = dualrefl.analyze(dualrefl.load_design("lens"), envelope="29-25log").warnings
    (caution,) = (one for one in warnings if "envelope" in one)
    assert "past the lens" in caution
    assert "wave method" not in caution


def test_keys_that_mean_nothing_for_a_lens_get_a_warning():
    plain = dualrefl.analyze(dualrefl.load_design("lens"))
    idle = dualrefl.analyze(dualrefl.load_design("lens", {"struts.width": 5.0}))
    assert idle.aperture_efficiency == plain.aperture_efficiency
    assert any("[struts] is for two mirrors" in warning for warning in idle.warnings)
