"""What an offset design may say, what it is warned of, and what is done with it."""

import json

import numpy as np
import pytest

import dualrefl
from manual import follow
from offset_designs import CASSEGRAIN, CLASSICAL, offset_antenna, offset_design
from running import run

PRINTED = {
    "focal_length": 1.128159,
    "offset_height": 1.168697,
    "eccentricity": 0.327452,
    "foci_distance": 0.260929,
    "axis_tilt_deg": 30.2127,
}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"geometry.sub_diameter": 0.4}, "no geometry.sub_diameter: .* is a result"),
        ({"geometry.feed_offset": 0.1}, "no geometry.feed_offset"),
        ({"geometry.inner_diameter": 0.1}, "no hole"),
        ({"geometry.ray_order": "inverted"}, "no geometry.ray_order"),
        ({"geometry.focal_length": 1.0}, "give offset.focal_length"),
        ({"geometry.feed_half_angle_deg": None}, "geometry.feed_half_angle_deg is missing"),
        ({"offset": None}, "geometry.sub_diameter is missing"),
        ({"formulation": "cylindrical"}, "for cylinders"),
        ({"feed.shape_for": "near-field"}, "remove feed.shape_for"),
        ({"aperture.path_polynomial": [0, 0, 0.1]}, "only as aperture.path_xy"),
        ({"offset.main_z": None}, "offset.main_z is missing"),
        ({"offset.mainx": 1}, "Did you mean offset.main_x"),
        ({"offset.sub_distance": -1}, "offset.sub_distance must be greater than 0"),
        ({"offset.eccentricity": 0.3}, "not both"),
        ({"offset": PRINTED | {"eccentricity": 1}}, "between 0 and 1"),
        ({"offset": PRINTED | {"eccentricity": 0.4}}, "make geometry.feed_half_angle_deg 2"),
        ({"offset": PRINTED | {"feed_tilt_deg": 20}}, "make offset.feed_tilt_deg -20"),
        ({"offset": PRINTED, "geometry.kind": "cassegrain"}, "describe no Cassegrain"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(dualrefl.InputError, match=message):
        offset_antenna(changes)


def test_a_symmetric_setting_at_its_default_does_no_harm():
    changes = {"formulation": "axial", "geometry.ray_order": "normal", "geometry.feed_offset": 0}
    assert offset_antenna(CLASSICAL, changes).path_length == offset_antenna(CLASSICAL).path_length


@pytest.mark.parametrize(
    ("changes", "quantity", "cure"),
    [
        (
            {"feed": {"power": lambda theta: np.cos(4 * theta) ** 2}},
            "feed_null",
            {"geometry.feed_half_angle_deg": 15},
        ),
        ({"aperture": {"amplitude": lambda r: r}}, "aperture_null", {"aperture": {}}),
    ],
)
def test_an_impossible_design_says_what_to_change(changes, quantity, cure):
    with pytest.raises(dualrefl.ImpossibleDesignError, match=next(iter(cure))) as refusal:
        offset_antenna(changes)
    assert refusal.value.quantity == quantity
    assert offset_antenna(changes, cure, CLASSICAL).residuals.passed


@pytest.mark.slow
def test_a_step_in_the_aperture_is_refused_rather_than_smoothed():
    with pytest.raises(dualrefl.ImpossibleDesignError, match="does not settle"):
        offset_antenna({"aperture.amplitude": lambda r: np.where(r < 0.5, 1.0, 0.3)})


@pytest.mark.parametrize(
    ("changes", "starts"),
    [
        ({}, []),
        (CASSEGRAIN, []),
        ({"offset.main_x": 1.05}, ["The subreflector shadows the beam"]),
        (
            {"offset.main_x": 0.5},
            ["The subreflector shadows", "The feed shadows the beam", "The feed shadows the main"],
        ),
        (
            {
                "offset.main_x": 0.5,
                "offset.main_z": 0.1,
                "offset.feed_tilt_deg": 0,
                "wavelength": None,
            },
            [
                "The sub",
                "The feed",
                "Some rays meet the sub",
                "The main reflector stands",
            ],
        ),
        ({"wavelength": 0.1}, ["The subreflector is 4.4 wavelengths"]),
        # 0.01 (1 - cos 30 degrees) of path is 24.1 degrees at this wavelength.
        ({"feed.path": lambda t: 0.01 * (1 - np.cos(t))}, ["The feed's phase error, 24.1 degrees"]),
        ({"feed.path": lambda t: 0.01 * (1 - np.cos(t)), "feed.phase": "ignore"}, []),
    ],
)
def test_warnings(changes, starts):
    found = offset_antenna(CLASSICAL, changes).warnings
    assert [text[: len(start)] for text, start in zip(found, starts, strict=True)] == starts


REFUSING = {
    "optimize": dualrefl.optimize,
    "edge-field": dualrefl.edge_field,
    "correct": dualrefl.correct,
}


@pytest.mark.parametrize("job", REFUSING)
def test_what_cannot_treat_an_offset_design_says_so(job, tmp_path):
    message = f"{job} is for symmetric reflectors"
    assert message in run(job, "meerkat", "--out", tmp_path / "out", status=2).stderr
    for source in offset_design(), offset_antenna(CLASSICAL):
        with pytest.raises(dualrefl.InputError, match=message):
            REFUSING[job](source)
    assert list(tmp_path.iterdir()) == []


def test_rays_outside_the_antenna_and_other_solvers_are_refused():
    antenna = offset_antenna(CLASSICAL)
    for call in (
        lambda: antenna.rays_from_feed(30, 0),
        lambda: antenna.rays_from_feed(0.1, np.nan),
        lambda: antenna.rays_to_aperture(0, 0),
        lambda: antenna.rays(1),
        lambda: antenna.rays(10**6),
        lambda: dualrefl.synthesize(antenna.design, solver="ode"),
    ):
        with pytest.raises(dualrefl.InputError):
            call()


def test_a_sweep_has_each_designs_own_figures():
    design = offset_design(CLASSICAL, {"geometry.kind": "cassegrain"})
    table = dualrefl.sweep(
        design, {"offset.feed_tilt_deg": [-20, 120], "offset.sub_distance": [-1, 0.3]}
    )
    assert table["status"][:, 0].tolist() == ["invalid"] * 2
    assert table["status"][0, 1] == "ok" != table["status"][1, 1]
    antenna = dualrefl.synthesize(design.replace({"offset.sub_distance": 0.3}))
    assert table["sub_size"][0, 1] == max(antenna.sub.size)
    assert table["sub_to_beam"][0, 1] == antenna.clearances.sub_to_beam
    assert table["optics_efficiency"].compressed().tolist() == [antenna.efficiency.optics]
    assert "offset.sub_distance must be" in table.warnings[0]
    assert "the status sub_distance" in table.warnings[1]


def test_a_sweep_says_when_its_designs_are_shadowed():
    (warning,) = dualrefl.sweep(offset_design(CLASSICAL), {"offset.main_x": [1, 1.3]}).warnings
    assert "in the rays of 1 of the designs" in warning


def test_a_classical_pair_needs_a_feed_that_lights_it():
    with pytest.raises(dualrefl.ImpossibleDesignError, match="no power"):
        offset_antenna(CLASSICAL, {"feed": {"power": np.zeros_like}})


def test_a_sweep_over_a_classical_parameter_finds_the_cone_afresh():
    design = offset_design(CLASSICAL, {"offset": PRINTED, "geometry.feed_half_angle_deg": None})
    table = dualrefl.sweep(design, {"offset.eccentricity": [0.327452, 1, 0.5]})
    assert table["status"].tolist() == ["ok", "invalid", "ok"]
    assert table["feed_tilt_deg"][0] == pytest.approx(-20, abs=1e-3)
    assert table.design_at(2).geometry.feed_half_angle_deg < 25


@pytest.mark.slow
def test_the_command_writes_every_ray_at_full_precision(tmp_path):
    summary = json.loads(run("synthesize", "offset-gregorian", "--out", tmp_path, "--json").stdout)
    assert summary["residuals"]["passed"] and summary["warnings"] == []
    table = np.genfromtxt(tmp_path / "surfaces.csv", delimiter=",", names=True)
    rays = offset_antenna().rays_from_feed(*np.radians([table["theta1_deg"], table["phi1_deg"]]))
    for name in "sub", "main":
        points = np.transpose([table[f"{name}_{axis}"] for axis in "xyz"])
        assert points == pytest.approx(getattr(rays, name), abs=1e-14)
    assert table["theta1_deg"][[0, -1]].tolist() == [0, 30]
    assert {0, 90, 180, 270} <= set(table["phi1_deg"][table["theta1_deg"] == 30])
    page = (tmp_path / "report.html").read_text("utf-8")
    assert page.count("<img") == 4 and "offset.main_x" in page and "sub_diameter" not in page
    assert "Clearance of the beam" in offset_antenna(CLASSICAL)._repr_html_()


@pytest.mark.slow
def test_the_guide(tmp_path):
    follow("guide/offset.md", tmp_path)
