"""The feed's true field is the default of every wave result, and agrees with exact solutions."""

import json

import numpy as np
import pytest
from scipy.special import j0, jn_zeros, roots_legendre

import dualrefl
from dipoles import beam_fields, beam_pattern, frame
from dualrefl import Design, Reflectors, analyze
from dualrefl.analysis.rings.mesh import Rings
from dualrefl.model.feeds.near_field import near_field
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.model.feeds.spherical import Modes, expand
from dualrefl.model.surfaces.profile import TabulatedProfile
from running import run
from wave_cases import beam_fed, case_of, conics, standard_set

UNBLOCKED = {"method": "hybrid", "blockage": False}
R = np.linspace(0.1, 25, 9)
RINGS = Rings(R, 24 + R / 3, 1 + 0 * R, 0.2 + R / 30)
PHI = 0.7

# From a separate program that lights the subreflector by the closed form of the beam.
EXACT = {("classical", 6): 0.691, ("uniform", 6): 0.743, ("classical", 2): 0.552}
EXACT["uniform", 2] = 0.537


def by_pattern_alone(design):
    """The beam's far field as a table, which says nothing of what lies behind it."""
    theta = np.linspace(0, np.pi, 181)
    return design.replace({"feed.power": (theta, beam_pattern(theta, 8) ** 2)})


def assert_fields_on_rings(found, fields, tolerance):
    """``fields(points)`` gives E and H in three dimensions."""
    mode, (points, *tangents) = np.array([[np.cos(PHI)], [np.sin(PHI)]]), frame(RINGS, PHI)
    e, h = fields(points)
    expected = np.sum(e * tangents, axis=-1), 2 * np.cross(np.cross(*tangents), h)
    current = np.sum((mode * found[1])[..., None] * tangents, axis=0)
    for ours, theirs in zip((mode * found[0], current), expected, strict=True):
        assert ours == pytest.approx(theirs, abs=tolerance * np.abs(theirs).max())


@pytest.mark.parametrize(("aperture", "size"), EXACT)
@pytest.mark.parametrize("feed", [lambda design: design, by_pattern_alone], ids=["model", "table"])
def test_by_default_the_efficiency_is_that_of_an_exact_feed(feed, aperture, size):
    found = analyze(feed(beam_fed(size, aperture)), **UNBLOCKED)
    assert found.near_field
    assert found.aperture_efficiency == pytest.approx(EXACT[aperture, size], abs=0.002)


def test_the_far_field_gives_the_flattering_figure():
    found = analyze(beam_fed(6), near_field=False, **UNBLOCKED)
    assert found.aperture_efficiency == pytest.approx(0.779, abs=0.001)


@pytest.mark.slow
def test_the_submillimeter_array_has_the_gain_that_grasp_finds():
    """TICRA's GRASP gives 82.159 dBi and a cross-polar peak of -81.55 dB, by physical optics.

    It also counts the direct fields of the feed and the subreflector.
    """
    rims = {"main_diameter": 6.0, "sub_diameter": 0.35}
    design = Design(
        wavelength=1.3e-3,
        geometry={**rims, "feed_half_angle_deg": 2.046238795927, "feed_offset": -3.365783809977},
        feed={"model": "gaussian-beam", "waist": 13.671e-3},
        aperture={"model": "classical"},
    )
    whole, r = conics(design), np.linspace(0.175, 3, 201)
    holed = Reflectors(whole.sub, TabulatedProfile(r, whole.main.z(r)))
    found = analyze(design, holed, method="po", blockage=False)
    assert found.gain_dbi == pytest.approx(82.159, abs=0.02)
    near_axis = found.pattern(np.linspace(0, 3 * design.wavelength / 6, 121))
    cross_polar_db = 20 * np.log10(np.abs(near_axis.cross / near_axis.co[0]).max())
    assert cross_polar_db == pytest.approx(-81.55, abs=0.05)


def test_the_beam_model_is_the_textbook_field_of_dipoles_at_a_complex_point():
    design = beam_fed(6)
    feed = case_of(design, conics(design)).with_near_field().feed
    found = feed.on_rings(*RINGS, near=True) / feed.scale
    assert_fields_on_rings(found, lambda points: beam_fields(points, 8), 1e-12)


def test_the_horn_model_is_the_sum_of_the_huygens_sources_in_its_mouth():
    radius, flare = 9.0, np.radians(15)
    horn = {"mouth_diameter": 2 * radius, "flare_half_angle_deg": 15}
    design = standard_set(1 / np.pi, feed={"model": "corrugated-horn", **horn})
    pattern = design.feed_pattern
    assert design.wavenumber == pytest.approx(1)

    nodes, weights = roots_legendre(24)
    r, turn = radius * (nodes + 1) / 2, np.arange(32) * np.pi / 16
    apex = radius / np.tan(flare)
    field = j0(jn_zeros(0, 1) * r / radius) * np.exp(-1j * (np.hypot(apex, r) - apex))
    strength = np.repeat(weights * r * field, len(turn))
    sources = frame((r[:, None], pattern.mouth, 0, 0), turn)[0].reshape(-1, 3)
    # Far along the axis, every source adds in step.
    strength = strength / strength.sum() * pattern.fields(np.zeros(1), 1.0)[0]

    def fields(points):
        each = beam_fields(points[:, None] - sources, 0)
        return np.einsum("fpsc,s->fpc", each, strength * np.exp(-1j * pattern.mouth))

    found = near_field(pattern, 1.0, 0.0, RINGS.r, RINGS.z).on_rings(*RINGS)
    assert_fields_on_rings(found, fields, 1e-3)


def test_a_pattern_with_its_own_modes_is_lit_by_them_about_their_own_centre():
    def far(theta):
        return np.array([beam_pattern(theta, 8) * np.exp(3j * np.cos(theta))] * 2)

    modes = expand(far, np.pi, origin=3.0, clearance=40)
    pattern = FeedPattern(lambda theta: beam_pattern(theta, 8) ** 2, planes=far, source=modes)
    field = near_field(pattern, 1.0, 0.0, RINGS.r, RINGS.z)
    assert field.exact is modes
    found = field.on_rings(*RINGS)
    assert_fields_on_rings(found, lambda points: beam_fields(points - [0, 0, 3], 8), 1e-3)


def test_modes_that_a_near_subreflector_rules_out_are_counted():
    modes = Modes(np.array([1, 0, 0, 0.1j]), np.array([1, 0, 0, 0.1]))
    first, fourth = (n**2 * (n + 1) ** 2 / (2 * n + 1) for n in (1, 4))
    assert modes.within(3.5).missing == pytest.approx(fourth / (100 * first + fourth))


@pytest.mark.parametrize("size", [2, 4])
def test_a_feed_that_the_modes_cannot_hold_is_analysed_and_the_share_is_given(size):
    design = standard_set(size, feed__exponent=400)
    (warning,) = (one for one in analyze(design, **UNBLOCKED).warnings if "too fine" in one)
    # The pattern is a beam with b = 200, whose power beyond degree n is exp(-n (n + 1) / b) or so.
    degree = int(design.wavenumber * conics(design).sub.z(0.0)) + 0.5
    share = float(warning.partition("%")[0]) / 100
    assert share == pytest.approx(np.exp(-degree * (degree + 1) / 200), abs=0.01)


def test_rays_and_a_sweep_without_a_method_keep_the_far_field():
    design, vary = standard_set(6), {"feed.exponent": [16]}
    assert not analyze(design, method="go").near_field
    for choice in None, False:
        assert dualrefl.sweep(design, vary, near_field=choice)["status"].tolist() == ["ok"]
    with pytest.raises(dualrefl.InputError, match="give a method too"):
        dualrefl.sweep(design, vary, near_field=True)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("words", "key"),
    [
        ("analyze --method hybrid --no-blockage", "aperture_efficiency"),
        ("optimize --no-blockage --terms 1 --steps 1", "start_aperture_efficiency"),
        ("correct", "efficiency_before"),
        ("sweep --vary wavelength=1 --method hybrid --no-blockage --workers 1", None),
    ],
)
@pytest.mark.parametrize(("flags", "expected"), [([], 0.552), (["--far-field"], 0.704)])
def test_each_command_takes_the_true_field_unless_told(words, key, flags, expected, tmp_path):
    beam = "--set", "feed.model=gaussian-beam", "--set", f"feed.waist={2 / np.pi}"
    command, *options = words.split()
    result = run(command, "standard-set-1", *beam, *options, *flags, "--json", "--out", tmp_path)
    figures = json.loads(result.stdout)
    found = figures[key] if key else figures["best"]["aperture_efficiency"]
    assert found == pytest.approx(expected, abs=0.002)


@pytest.mark.slow
def test_the_optimizer_reports_what_its_surfaces_give_with_the_exact_feed():
    result = dualrefl.optimize(by_pattern_alone(beam_fed(6)), blockage=False)
    exact = analyze(beam_fed(6), result.reflectors, **UNBLOCKED).aperture_efficiency
    assert result.aperture_efficiency == pytest.approx(exact, abs=0.001)
    assert exact > 0.8
