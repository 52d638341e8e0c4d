"""Rays and physical optics on offset reflectors."""

from dataclasses import asdict

import numpy as np
import pytest
from scipy.optimize import brentq

from dualrefl import InputError, Site, analyze, analyze_band, load_design, synthesize
from dualrefl.analysis.elements.mirrors import Mirrors
from dualrefl.analysis.elements.series import MomentSeries, Span
from dualrefl.analysis.elements.sums import Elements
from dualrefl.analysis.far_field import directions
from dualrefl.analysis.surface_po import currents as physical_optics
from dualrefl.analysis.surface_po.coupling import Coupling
from dualrefl.numerics.discs import PolarGrid
from wave_cases import analyze_as_freeform, beam_fed, case_of, standard_set

slow = pytest.mark.slow
MAIN_ALONE = {"method": "po", "blockage": False, "near_field": False}


def gregorian(wavelength, aperture="classical", **offset):
    changes = {f"offset.{key}": value for key, value in offset.items()}
    return load_design(
        "offset-gregorian", {"wavelength": wavelength, "aperture.model": aperture, **changes}
    )


SYMMETRIC = {
    "shaped": lambda: standard_set(3, "uniform"),
    "gregorian": lambda: standard_set(3, geometry__kind="gregorian"),
    "exact feed": lambda: beam_fed(3),
    "horn": lambda: standard_set(3).replace(
        {
            "feed.model": "corrugated-horn",
            "feed.mouth_diameter": 1.2,
            "feed.flare_half_angle_deg": 35.0,
        }
    ),
}


@slow
@pytest.mark.parametrize("blockage", [False, True])
@pytest.mark.parametrize("name", SYMMETRIC)
def test_zero_offset_gives_the_symmetric_physical_optics(name, blockage):
    design, options = SYMMETRIC[name](), {"method": "po", "blockage": blockage, "tolerance": 1e-5}
    rings, found = analyze(design, **options), analyze_as_freeform(design, **options)
    assert found.aperture_efficiency == pytest.approx(rings.aperture_efficiency, abs=2e-5)
    pattern = rings.pattern()
    cut = found.cut(np.pi / 4, pattern.theta)
    assert cut.co == pytest.approx(pattern.co, abs=1e-4 * abs(pattern.co[0]))
    assert cut.cross == pytest.approx(pattern.cross, abs=1e-4 * abs(pattern.co[0]))
    ours, theirs = found.summary(), rings.summary()
    # Only the principal planes are searched far from the beam, and there is no cross-polar field.
    for key in set(theirs) - {"convergence", "power_balance", "radiated_power"}:
        if key != "peak_cross_polar_db":
            assert ours[key] == pytest.approx(theirs[key], abs=0.01), key


@slow
def test_rays_count_the_phase_error_of_a_misplaced_feed():
    """In an evenly lit aperture, each ray counts by its power."""
    design = gregorian(0.02, "uniform").replace({"feed.path": lambda at: 0.03 * (1 - np.cos(at))})
    cosine = np.linspace(np.cos(np.radians(30)), 1, 20001)
    mean = np.average(np.exp(2j * np.pi * 1.5 * cosine), weights=cosine**16)
    found = analyze(design, method="go")
    assert found.budget.phase == pytest.approx(abs(mean) ** 2, abs=1e-4)
    assert found.budget.total == pytest.approx(found.aperture_efficiency, abs=1e-5)


def test_zero_offset_gives_the_symmetric_budget():
    design = SYMMETRIC["gregorian"]()
    rings, found = analyze(design, method="go"), analyze_as_freeform(design, method="go")
    assert asdict(found.budget) == pytest.approx(asdict(rings.budget), abs=1e-3)
    theta = np.linspace(0, 1.5, 20)
    expected = rings.pattern(theta).co
    assert found.cut(0.4, theta).co == pytest.approx(expected, abs=1e-3 * abs(expected[0]))
    assert found.budget.total == pytest.approx(found.aperture_efficiency, abs=1e-5)


@slow
@pytest.mark.parametrize(
    ("aperture", "wavelength", "efficiency", "cross_polar"),
    [
        ("classical", 0.04, 0.7117, None),
        ("uniform", 0.04, 0.7778, None),
        ("classical", 0.02, 0.7393, -40.0),
        ("uniform", 0.02, 0.8213, -45.5),
    ],
)
def test_the_figures_of_a_separate_program(aperture, wavelength, efficiency, cross_polar):
    found = analyze(gregorian(wavelength, aperture), **MAIN_ALONE)
    assert found.aperture_efficiency == pytest.approx(efficiency, abs=1e-4)
    if cross_polar is not None:
        assert found.beam.peak_cross_polar_db == pytest.approx(cross_polar, abs=0.1)


def test_patches_and_stations_give_the_plain_sum_both_ways():
    mirrors = Mirrors(case_of(gregorian(0.05)))
    on_sub = mirrors.sub.points_on(PolarGrid(20, 50))
    coupling = Coupling(on_sub, mirrors.main, PolarGrid(5, 12), 5.0, lambda *_: None)
    assert len(coupling._patches) > 4
    random = np.random.default_rng(1)
    for carry, sources, observers in (
        (coupling.to_main, on_sub, coupling.on_main),
        (coupling.to_sub, coupling.on_main, on_sub),
    ):
        currents = random.normal(size=(*sources.shape, 2)) @ [1, 1j]
        apart = observers.T[:, None] - sources.T
        r = np.linalg.norm(apart, axis=-1, keepdims=True)
        terms = np.cross(currents.T, apart) * (1 + 1j * r) * np.exp(-1j * r) / (4 * np.pi * r**3)
        plain = terms.sum(axis=1).T
        assert carry(currents) == pytest.approx(plain, abs=1e-4 * np.abs(plain).max())


@pytest.mark.parametrize("span", [Span(np.pi, 0.7), Span(0.4), Span(np.pi)])
def test_patches_of_patches_give_the_plain_far_field(span):
    random = np.random.default_rng(2)
    points, currents = random.uniform(-9, 9, (3, 9000)), random.normal(size=(3, 9000, 2)) @ [1, 1j]
    theta = random.uniform(0, span.reach, 20)
    phi = random.uniform(0, 7, 20) if span.phi is None else np.array(span.phi)
    plain = currents @ np.exp(1j * (points.T - [1, 2, 0]) @ directions(theta, phi))
    series = MomentSeries(Elements(points, currents), np.array([1, 2, 0.0]), span, lambda _: None)
    assert series(theta, phi) == pytest.approx(plain, abs=1e-5 * np.abs(plain).max())


@slow
def test_the_pattern_of_a_large_antenna_goes_all_the_way_round():
    """Behind the feed and past both rims, little is left."""
    analysis = analyze(gregorian(0.0125), method="po")
    assert analysis.summary()["pattern_reach_deg"] == 180
    assert abs(analysis.cut(0.0, [np.pi]).co[0]) < 1


def test_at_mizuguchis_tilt_rays_leave_no_cross_polar_field():
    balanced, tilted = (
        analyze(gregorian(0.1, feed_tilt_deg=tilt), method="go") for tilt in (None, -20.0)
    )
    assert 1 - balanced.budget.cross_polar < 1e-14 < 1e-5 < 1 - tilted.budget.cross_polar
    assert balanced.beam.peak_cross_polar_db < -120 < -60 < tilted.beam.peak_cross_polar_db


@slow
@pytest.mark.parametrize(("method", "within"), [("go", 0.01), ("po", 0.1)])
def test_a_circular_feed_squints_the_beam_as_on_the_equivalent_paraboloid(method, within):
    """Adatia and Rudge's sin(squint) = sin(tilt) / (2 k F), for a feed tilted from its axis."""
    design = gregorian(0.02, feed_tilt_deg=-5.0)
    cone = np.radians([-30.0, 0.0, 30.0])
    x = synthesize(design).rays_from_feed(np.abs(cone), [np.pi, 0, 0]).main[:, 0]

    def steps(tilt):
        return np.diff(2 * np.tan((tilt + cone) / 2))

    tilt = brentq(lambda tilt: np.divide(*steps(tilt)) - np.divide(*np.diff(x)), -1, 1)
    focal_length = (np.diff(x) / steps(tilt))[0]
    expected = np.degrees(np.sin(tilt) / (2 * design.wavenumber * focal_length))
    right, left = (
        analyze(design, method=method, blockage=False, polarisation=hand).squint_deg[1]
        for hand in ("rhcp", "lhcp")
    )
    assert abs(right) == pytest.approx(abs(expected), rel=within)
    assert left == pytest.approx(-right, abs=1e-5)


@slow
def test_a_circular_feed_is_the_sum_of_two_linear_ones():
    theta = np.linspace(-3, 3, 13)
    x, y, right = (
        analyze(gregorian(0.1), method="po", polarisation=name).cut(0.7, theta)
        for name in ("x", "y", "RHCP")
    )
    along_x, along_y = x.co - 1j * y.cross, x.cross - 1j * y.co
    assert right.co == pytest.approx((along_x + 1j * along_y) / 2, abs=1e-3)
    assert right.cross == pytest.approx((along_x - 1j * along_y) / 2, abs=1e-3)
    assert abs(right.cross[6]) < 0.02 * abs(right.co[6])


@slow
def test_the_map_and_a_cut_agree_and_roughness_lowers_both():
    smooth, rough = (analyze(gregorian(0.08), surface_rms=rms, **MAIN_ALONE) for rms in (0, 0.002))
    ruze = np.exp(-((4 * np.pi * 0.002 / 0.08) ** 2))
    assert rough.aperture_efficiency == pytest.approx(ruze * smooth.aperture_efficiency)
    beam = rough.beam_map()
    across = smooth.cut(np.pi / 2, beam.y)
    assert beam.co[:, 50] == pytest.approx(np.sqrt(ruze) * across.co, abs=1e-3)
    assert beam.cross[:, 50] == pytest.approx(np.sqrt(ruze) * across.cross, abs=1e-3)
    assert rough.cut(0.0, beam.x).co == pytest.approx(beam.co[50], abs=1e-3)


@slow
def test_bounces_hardly_matter_to_a_clear_subreflector_but_are_kept_for_a_shadow(monkeypatch):
    design = gregorian(0.04)
    every = analyze(design, method="po")
    monkeypatch.setattr(physical_optics, "BOUNCES_UP_TO", 0)
    once = analyze(design, method="po")
    assert (every.bounces, once.bounces) == (True, False)
    assert once.aperture_efficiency == pytest.approx(every.aperture_efficiency, abs=1e-3)
    assert analyze_as_freeform(standard_set(2), method="po").bounces


@slow
@pytest.mark.parametrize(
    ("method", "sub", "within", "power_within"),
    [
        ("po", 4, {"abs": 5e-4}, 0.002),
        ("go", 16, {"abs": 5e-4}, 0.002),
        ("po", 16, {"rel": 0.15}, 0.015),
    ],
)
def test_zero_offset_gives_the_symmetric_noise(method, sub, within, power_within):
    """The last is too large for the whole sphere, and has the error that the guide states."""
    design, elevations = standard_set(sub, "uniform"), [5, 15, 30, 60, 90]
    options = {"method": method, "blockage": False, "site": Site()}
    whole = analyze(design, **options).noise
    # A symmetric antenna's noise is the mean over both polarisations.
    found = analyze_as_freeform(design, polarisation="rhcp", **options).noise
    shares = [noise.tipping_curve(elevations)["ground_share"] for noise in (whole, found)]
    assert shares[1] == pytest.approx(shares[0], **within)
    assert found.pattern_power == pytest.approx(whole.pattern_power, abs=power_within)


@slow
def test_a_low_feed_spills_to_the_ground_and_a_high_one_to_the_sky():
    """The feed looks 20 degrees to its own side of the beam, and the beam 20 above the horizon."""
    low, high = (
        analyze(gregorian(0.02), method="go", site=Site(20), feed_high=side).noise.ground_share
        for side in (False, True)
    )
    assert low == pytest.approx(np.cos(np.radians(30)) ** 17 / 2, rel=0.01)
    assert high < low / 4


def test_progress_is_told_of_each_pass():
    tasks = set()
    analyze(gregorian(0.1), progress=lambda task, _: tasks.add(task), **MAIN_ALONE)
    assert {"pass 1, main reflector", "pass 2, main reflector"} <= tasks


def test_a_band_takes_one_method():
    band = analyze_band(gregorian(0.02), [15, 1500])
    assert [one.method for one in band] == ["go", "go"]
    assert band[1].gain_dbi - band[0].gain_dbi == pytest.approx(40, abs=1e-3)


@pytest.mark.parametrize(
    ("wavelength", "options", "words"),
    [
        (0.02, {"method": "hybrid"}, "go, po or auto, not 'hybrid'"),
        (0.02, {"method": "mom"}, "surfaces of revolution"),
        (0.02, {"method": "go", "near_field": True}, "no near field"),
        (0.02, {"polarisation": "z"}, "x, y, rhcp, lhcp"),
        (0.02, {"reflectors": object()}, "must be surfaces"),
        (0.02, {"feed_high": True}, "only on the noise"),
        (0.02, {"surface_rms": 1.0}, "length unit"),
        (0.02, {"method": "po", "memory_limit_gb": 0.001}, "use `method=.go.`"),
        (0.0005, {"method": "po"}, "would need about"),
        (20.0, {}, "check the frequency"),
    ],
)
def test_what_does_not_apply_is_refused_by_name(wavelength, options, words):
    with pytest.raises(InputError, match=words):
        analyze(gregorian(wavelength), **options)


def test_a_result_refuses_what_it_does_not_hold():
    found = analyze(gregorian(0.002), method="go")
    with pytest.raises(InputError, match="use cut"):
        found.pattern()
    with pytest.raises(InputError, match="holds out to"):
        found.cut(0.0, [0.5])
    with pytest.raises(InputError, match="finite"):
        found.cut(np.nan)
