"""A subreflector for a main reflector that is given."""

import json
import pickle

import numpy as np
import pytest

import dualrefl
from cassbeam_runs import cassbeam_results, needs_cassbeam, vla_table
from dualrefl import Design, ImpossibleDesignError, InputError, load_design, synthesize
from manual import blocks, follow
from running import run

F, RIM = 1.2, 1.5
DEPTH = RIM**2 / (4 * F)
RADII = np.linspace(0, RIM, 31)
GAUSSIAN = {"model": "gaussian", "taper_db": 12}
KINDS = ["cassegrain", "gregorian"]


def design(feed=GAUSSIAN, aperture=None, **geometry):
    keys = {"main_diameter": 2 * RIM, "sub_diameter": 0.4} | geometry
    return Design(geometry=keys, feed=feed, aperture=aperture or {})


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize(
    "main",
    [
        {"focal_length": F},
        {"focal_length": F, "inner_diameter": 0.5},
        {"main_table": (RADII, 7 + RADII**2 / (4 * F))},
    ],
    ids=["focal length", "unlit centre", "table"],
)
def test_a_paraboloid_gives_the_exact_conic(kind, main):
    antenna = synthesize(design(kind=kind, feed_offset=-0.1, **main))
    r = antenna.sub.radii(50)
    to_feed, to_focus = (np.hypot(r, antenna.sub.z(r) - z) for z in (-0.1, F - DEPTH))
    # A hyperbola keeps the difference of the two distances, and an ellipse their sum.
    assert np.ptp(to_feed + to_focus * (-1 if kind == "cassegrain" else 1)) < 1e-11
    assert r[-1] == pytest.approx(0.2, abs=1e-12)
    r = antenna.main.radii(50)
    assert antenna.main.z(r) == pytest.approx(r**2 / (4 * F) - DEPTH, abs=1e-11)
    assert 2 * r[0] == pytest.approx(main.get("inner_diameter", 0), abs=1e-11)
    assert antenna.residuals.passed


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("aperture", [None, {"model": "classical"}], ids=["dish", "classical"])
def test_the_feeds_place_and_its_half_angle_each_give_the_other(kind, aperture):
    # Hannan's relation: the foci lie d (cot(feed's angle) +- cot(dish's angle)) / 2 apart.
    cotangents = 1 / np.tan([np.radians(20), 2 * np.arctan(RIM / (2 * F))])
    offset = F - DEPTH - 0.2 * cotangents @ [1, 1 if kind == "cassegrain" else -1]
    common = {"aperture": aperture, "kind": kind, "focal_length": F}
    by_angle = synthesize(design(feed_half_angle_deg=20, **common)).summary()
    by_place = synthesize(design(feed_offset=offset, **common)).summary()
    for summary in (by_angle, by_place):
        assert (summary["feed_z"], summary["feed_half_angle_deg"]) == pytest.approx((offset, 20))
        assert summary["paraboloid"]["focal_length"] == pytest.approx(F, rel=1e-10)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("order", ["normal", "inverted"])
@pytest.mark.slow
def test_a_ring_focus_has_the_focal_length_too(kind, order):
    keys = {"kind": kind, "ray_order": order, "inner_diameter": 0.4, "feed_half_angle_deg": 25}
    main = synthesize(design(aperture={"model": "classical"}, focal_length=F, **keys)).main
    r = main.radii(9)
    assert np.diff(main.slope(r)) / np.diff(r) == pytest.approx(1 / (2 * F), rel=1e-8)


def test_a_result_is_found_afresh_when_a_key_changes():
    start = load_design("standard-set-1", {"aperture.model": "classical"})
    shorter = start.replace({"geometry.focal_length": 7})
    longer = pickle.loads(pickle.dumps(shorter)).replace({"geometry.focal_length": 8})
    assert synthesize(longer).paraboloid.focal_length == pytest.approx(8)
    assert longer.geometry.feed_half_angle_deg == start.geometry.feed_half_angle_deg
    assert longer.geometry.feed_offset > shorter.geometry.feed_offset


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.slow
def test_a_shaped_main_gives_back_its_subreflector_and_its_uniform_field(kind):
    """The energy law made this dish, and is not used in finding the subreflector again."""
    shaped = synthesize(design(kind=kind, feed_half_angle_deg=20, feed_offset=0.1))
    r = shaped.main.radii(400)
    again = synthesize(design(kind=kind, feed_offset=0.1, main_table=(r, shaped.main.z(r))))
    r = shaped.sub.radii(50)
    assert again.sub.z(r) == pytest.approx(shaped.sub.z(r), abs=1e-5)
    assert again.design.geometry.feed_half_angle_deg == pytest.approx(20, abs=1e-3)
    assert again.efficiency.taper == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("inner_diameter", [0, 0.5])
@pytest.mark.slow
def test_the_phase_is_flat_with_a_feed_whose_own_is_not(inner_diameter):
    feed = {"model": "cos", "exponent": 20, "path": lambda theta: 0.01 * theta**2 + 0.2 * theta**4}
    keys = {"focal_length": F, "feed_offset": -0.1, "inner_diameter": inner_diameter}
    antenna, conic = synthesize(design(feed, **keys)), synthesize(design(**keys))
    r = antenna.main.radii(50)
    assert antenna.main.z(r) == pytest.approx(r**2 / (4 * F) - DEPTH, abs=1e-10)
    assert antenna.residuals.path_length < 1e-10
    assert abs(antenna.sub_depth - conic.sub_depth) > 1e-4
    assert not antenna.warnings


def test_noise_is_smoothed_away_and_measured():
    r = np.linspace(0, RIM, 300)
    true, noise = r**2 / (4 * F), np.random.default_rng(0).normal(0, 1e-3, r.size)
    antenna = synthesize(design(main_table=(r, true + noise), feed_offset=0))
    # Least squares leaves sqrt(terms / points) of the noise, which is 0.08 of it on average.
    assert np.std(antenna.main.z(r) - true) < 0.2 * noise.std()
    fit = antenna.summary()["main_fit"]
    assert (fit["points"], fit["terms"]) == (300, 2)
    assert (fit["rms"], fit["worst"]) == pytest.approx((noise.std(), abs(noise).max()), rel=0.05)
    (warning,) = antenna.warnings
    assert "by 0.001 m rms" in warning

    noise[100] = 0.02
    _, slip = synthesize(design(main_table=(r, true + noise), feed_offset=0)).warnings
    assert f"r = {r[100]:.4g} m" in slip


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"focal_length": F}, "give geometry.feed_offset or"),
        ({"focal_length": F, "feed_offset": 0, "feed_half_angle_deg": 20}, "only one of them"),
        ({"focal_length": F, "main_file": "a.csv", "feed_offset": 0}, "not both"),
        ({"focal_length": -F, "feed_offset": 0}, "greater than 0"),
        ({"focal_length": F, "feed_offset": 0, "ray_order": "inverted"}, "normal order"),
        ({"focal_length": F, "feed_offset": 0, "aperture": {"model": "uniform"}}, "is a result"),
        ({"focal_length": F, "feed_offset": 0, "main_fit_terms": 3}, "belongs to"),
        ({"main_file": "no-such.csv", "feed_offset": 0}, "no-such.csv"),
        ({"feed_offset": 0}, "feed_half_angle_deg is missing"),
    ],
)
def test_keys_that_say_too_much_or_too_little(keys, words):
    with pytest.raises(InputError, match=words):
        design(**keys)


def test_a_subreflector_that_cannot_exist():
    with pytest.raises(ImpossibleDesignError, match="feed lies beyond"):
        synthesize(design(focal_length=F, feed_offset=1))
    # The outer rays of this dish cross one another before they reach the subreflector.
    table = RADII, RADII**2 / (4 * F) + 0.05 * (RADII / RIM) ** 4
    with pytest.raises(ImpossibleDesignError, match="rays of the given dish cross") as refusal:
        synthesize(design(main_table=table, feed_offset=0))
    assert refusal.value.quantity == "dish_caustic"
    assert synthesize(design(main_table=table, feed_offset=0, sub_diameter=0.9)).residuals.passed


@pytest.mark.slow
def test_a_sweep_keeps_the_dish():
    vary = {"geometry.sub_diameter": [400, 4000], "geometry.feed_offset": [100, 900]}
    result = dualrefl.sweep(load_design("retrofit"), vary | {"feed.taper_db": [10, 12]})
    assert result["status"][..., 1].tolist() == [["ok", "size"], ["size", "size"]]
    alone = synthesize(load_design("retrofit"))
    assert result["sub_depth"][0, 0, 1] == pytest.approx(alone.sub_depth, rel=1e-10)
    assert result["optics_efficiency"][0, 0, 1] == pytest.approx(alone.efficiency.optics)


@pytest.mark.parametrize("job", [dualrefl.optimize, dualrefl.correct])
def test_nothing_reshapes_a_dish_that_exists(job):
    with pytest.raises(InputError, match="says that it exists"):
        job(load_design("retrofit"))


@pytest.mark.slow
def test_a_classical_pair_by_its_focal_length_can_be_corrected():
    plain = load_design("standard-set-1", {"aperture.model": "classical"})
    same = plain.replace({"geometry.focal_length": synthesize(plain).paraboloid.focal_length})
    one, other = (dualrefl.correct(each, model="galindo", judge=False) for each in (plain, same))
    assert other.antenna.main_depth == pytest.approx(one.antenna.main_depth, rel=1e-6)
    assert any("'geometry.focal_length': None" in warning for warning in other.warnings)


@pytest.mark.slow
@pytest.mark.parametrize(("bend", "flat", "conic"), [(-10, 0.77, 0.71), (10, 0.63, 0.68)])
def test_the_tutorials_comparison_with_a_hyperbola(bend, flat, conic):
    r = np.linspace(0, 1500, 31)
    table = r, r**2 / 4560 + bend * (r / 1500) ** 4
    ours = synthesize(load_design("retrofit", {"geometry.main_table": table}))
    usual = synthesize(ours.design.replace({"geometry.focal_length": ours.paraboloid.focal_length}))
    pairs = (dualrefl.Reflectors(one.sub, ours.main) for one in (ours, usual))
    found = [dualrefl.analyze(ours.design, pair, method="po").aperture_efficiency for pair in pairs]
    assert found == pytest.approx([flat, conic], abs=0.006)


@pytest.mark.slow
def test_the_tutorial(tmp_path):
    follow("guide/retrofit.md", tmp_path)
    assert blocks("guide/retrofit.md", "toml")[0] in (tmp_path / "retrofit.toml").read_text()
    folder = tmp_path / "results" / "retrofit" / "export"
    r, z = np.loadtxt(folder / "main.csv", delimiter=",", skiprows=1).T
    made_up = r**2 / 4560 - 10 * (r / 1500) ** 4
    assert z == pytest.approx(made_up - made_up[-1], abs=0.5)

    own = f"--set=geometry.main_file={folder / 'main.csv'}"
    refusal = run("export", "retrofit", own, "--out", folder, "--json", status=2)
    assert "is an input" in json.loads(refusal.stdout)["error"]


@needs_cassbeam
@pytest.mark.slow
def test_the_vla_has_a_nearly_uniform_aperture(tmp_path):
    table = vla_table()
    feed_z, sub_h, depth = 1.6764, 8.47852, np.loadtxt(table)[-1, 1]
    sizes = {"main_diameter": 25, "sub_diameter": 2.312, "feed_offset": feed_z - depth}
    antenna = synthesize(design(main_file=table, **sizes))
    assert antenna.sub.z(0.0) + depth == pytest.approx(sub_h, abs=1e-3)
    levels = 10 * np.log10(antenna.rays_to_aperture(np.linspace(0.5, 12, 50)).I3)
    assert np.ptp(levels) < 1 and antenna.efficiency.taper > 0.998
    same_size = design(focal_length=antenna.paraboloid.focal_length, **sizes)
    assert synthesize(same_size).efficiency.taper < 0.9

    settings = {"geom": table, "sub_h": sub_h, "feed_x": 0, "feed_y": 0, "feed_z": feed_z}
    settings |= {"feedtaper": 12, "feedthetamax": antenna.design.geometry.feed_half_angle_deg}
    theirs = cassbeam_results(tmp_path, settings | {"freq": 10, "gridsize": 128})
    assert antenna.efficiency.taper == pytest.approx(float(theirs["illumeff"]), abs=0.002)
    assert antenna.efficiency.spillover == pytest.approx(float(theirs["spilleff"]), abs=0.003)
