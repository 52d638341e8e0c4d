"""A subreflector for an offset dish that exists, checked as its owner would build it."""

import json

import numpy as np
import pytest

import dualrefl
from exported import read_stl
from offset_designs import unit
from running import run

WIDTH, FOCAL_LENGTH, OFFSET = 1200.0, 720.0, 700.0
CONE = 20.0
PLACED = {"offset.feed_up": 60.0, "offset.feed_out": 430.0}
CASSEGRAIN = {"geometry.kind": "cassegrain", "offset.sub_size": 200.0}
slow = pytest.mark.slow


def on_dish(x):
    """(x, z), seen from the focus."""
    return np.stack([x, np.square(x) / (4 * FOCAL_LENGTH) - FOCAL_LENGTH], axis=-1)


BOTTOM, TOP = on_dish(OFFSET + np.array([-0.5, 0.5]) * WIDTH)
UP = unit(TOP - BOTTOM)
OUT = np.array([-UP[1], UP[0]])
HEIGHT = np.linalg.norm(TOP - BOTTOM)
DEPTH = ((BOTTOM - on_dish(np.linspace(BOTTOM[0], TOP[0], 1001))) @ OUT).max()


def dish(*changes):
    design = dualrefl.Design(
        length_unit="mm",
        geometry={"kind": "gregorian", "main_diameter": WIDTH, "feed_half_angle_deg": CONE},
        offset={"dish_height": HEIGHT, "dish_depth": DEPTH, "sub_size": 350.0},
        feed={"model": "cos", "exponent": 30},
    )
    for change in changes:
        design = design.replace(change)
    return design


def point(place):
    return BOTTOM + place.up * UP + place.out * OUT


@pytest.mark.parametrize(
    "changes", [{}, PLACED, CASSEGRAIN, PLACED | {"geometry.kind": "cassegrain"}]
)
def test_the_mounted_parts_send_the_horns_cone_to_the_dishs_rim(changes):
    antenna = dualrefl.synthesize(dish(changes))
    mounting = antenna.mounting
    assert antenna.classical.focal_length == pytest.approx(FOCAL_LENGTH)
    assert antenna.departure_from_given < 1e-8 and antenna.residuals.passed
    assert point(mounting.focus) == pytest.approx([0, 0], abs=1e-8)
    assert np.cos(np.radians(mounting.offset_angle_deg)) == pytest.approx(WIDTH / HEIGHT)

    places = mounting.sub_marked_end, mounting.aim, mounting.sub_other_end
    feed, sub = point(mounting.feed), np.array([point(place) for place in places])
    for place in (*places, mounting.feed):
        tapes = np.linalg.norm(point(place) - [BOTTOM, TOP], axis=1)
        assert [place.to_bottom, place.to_top] == pytest.approx(tapes)
    angle = np.radians(mounting.feed_angle_deg)
    cosines = unit(sub - feed) @ (np.sin(angle) * UP + np.cos(angle) * OUT)
    assert cosines == pytest.approx(np.cos(np.radians([CONE, 0, CONE])))

    # An ellipse keeps the sum of the distances to its foci, and a hyperbola their difference.
    sign = -1 if "geometry.kind" in changes else 1
    paths = np.linalg.norm(sub - feed, axis=1) + sign * np.linalg.norm(sub, axis=1)
    assert np.ptp(paths) < 1e-8
    onward = -sign * unit(sub)
    landing = 2 * FOCAL_LENGTH * onward[:, 0] / (1 - onward[:, 1])
    assert sorted(landing[::2]) == pytest.approx([BOTTOM[0], TOP[0]])
    if "offset.feed_up" in changes:
        assert [mounting.feed.up, mounting.feed.out] == pytest.approx([60, 430])
    else:
        assert np.linalg.norm(sub[0] - sub[2]) == pytest.approx(changes.get("offset.sub_size", 350))
        assert landing[1] == pytest.approx(OFFSET)


def test_each_way_to_give_the_dish_and_the_subreflector_is_the_same_antenna():
    sized = dualrefl.synthesize(dish())
    feed = sized.mounting.feed
    placed = dish(
        {"offset.focal_length": FOCAL_LENGTH, "offset.offset_height": OFFSET},
        {"offset.feed_up": feed.up, "offset.feed_out": feed.out},
    )
    antenna = dualrefl.synthesize(placed)
    assert antenna.sub.size == pytest.approx(sized.sub.size)
    assert (antenna.mounting.dish_height, antenna.mounting.dish_depth) == pytest.approx(
        (HEIGHT, DEPTH)
    )


def test_a_horn_gives_its_own_cone_afresh():
    design = dish({"geometry.feed_half_angle_deg": None})
    for exponent in 30, 60:
        cone = design.replace({"feed.exponent": exponent}).geometry.cone[1]
        assert 10 * exponent * np.log10(np.cos(cone)) == pytest.approx(-12, abs=1e-3)


NO_CONE = {"geometry.feed_half_angle_deg": None}
FOCUS = {"offset.feed_up": -BOTTOM @ UP, "offset.feed_out": -BOTTOM @ OUT}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"offset.dish_depth": None}, "offset.dish_depth is missing"),
        ({"offset.sub_size": None}, "offset.sub_size is missing.*feed_up"),
        ({"offset.feed_up": 60}, "offset.feed_out is missing"),
        (PLACED | {"offset.sub_size": 300}, "sub_size or offset.feed_up, not both"),
        ({"offset.dish_depth": 99, "offset.focal_length": 700}, "focal_length, not both"),
        ({"offset.eccentricity": 0.3}, "offset.eccentricity is a result"),
        ({"offset.feed_tilt_deg": 3}, "offset.feed_tilt_deg is a result"),
        ({"offset.dish_width": 1200}, "width as geometry.main_diameter"),
        ({"offset.main_width": 1100}, "remove offset.main_width"),
        ({"aperture.path_xy": [[1, 0, 0.1]]}, "remove aperture.path_xy"),
        ({"geometry.sub_diameter": 300}, "as offset.sub_size"),
        ({"offset.dish_height": 1100}, "taller than it is wide"),
        ({"geometry.main_diameter": 1.2}, "in one unit"),
        ({"offset.dish_height": 13170}, "over three times"),
        ({"offset.focal_length": 700, "offset.offset_height": -700}, "must not be negative"),
        ({"aperture.model": "uniform"}, "remove aperture.model"),
        (FOCUS, "at the dish's own focus"),
        (PLACED | {"geometry.feed_half_angle_deg": 70}, "no Gregorian subreflector lights"),
        (NO_CONE | {"feed": {"model": "gaussian", "taper_db": 12}}, "where feed.taper_db"),
        (NO_CONE | {"feed.exponent": 0}, "does not fall by 12 dB"),
    ],
)
def test_bad_input_is_refused_by_name(changes, message):
    with pytest.raises(dualrefl.InputError, match=message):
        dish(changes)


def test_a_sweep_keeps_the_dish_and_gives_each_size():
    table = dualrefl.sweep(dish(), {"offset.sub_size": [-1, 250, 400]})
    assert table["status"].tolist() == ["invalid", "ok", "ok"]
    assert table["sub_size"].compressed() == pytest.approx([250, 400])
    assert table["main_size"].compressed() == pytest.approx([HEIGHT, HEIGHT])


@slow
@pytest.mark.parametrize("changes", [{}, CASSEGRAIN])
def test_the_flat_solid_focuses_when_it_is_mounted_by_its_mark(tmp_path, changes):
    antenna = dualrefl.synthesize(dish(changes))
    dualrefl.export(antenna, tmp_path, formats="flat", tolerance=0.01, thickness=4)
    mesh = read_stl((tmp_path / "sub-flat.stl").read_bytes())
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.volume > 0
    is_base = mesh.vertices[:, 2] == 0
    base, face = mesh.vertices[is_base], mesh.vertices[~is_base]
    assert face[:, 2].min() == pytest.approx(4)
    assert base[:, 0].min() == face[:, 0].min() and base[:, 0].max() > face[:, 0].max() + 5
    # Nothing overhangs.
    assert mesh.face_normals[mesh.triangles_center[:, 2] > 0, 2].min() > -1e-4

    mounting = antenna.mounting
    feed, marked, other = map(
        point, (mounting.feed, mounting.sub_marked_end, mounting.sub_other_end)
    )
    along, middle = unit(marked - other), (marked + other) / 2
    lit = np.array([-along[1], along[0]])
    lit *= np.sign(lit @ (feed - middle))
    x, y, z = (face - [0, 0, face[face[:, 0].argmax(), 2]]).T
    mounted = np.insert(middle + np.outer(x, along) + np.outer(z, lit), 1, y, axis=1)
    to_feed, to_focus = (
        np.linalg.norm(mounted - end, axis=1) for end in ([feed[0], 0, feed[1]], 0)
    )
    assert np.ptp(to_feed + (-1 if changes else 1) * to_focus) < 0.01


@slow
@pytest.mark.parametrize("example", ["galindo-cassegrain", "galindo-gregorian"])
def test_a_symmetric_subreflector_lies_flat_too(tmp_path, example):
    antenna = dualrefl.synthesize(dualrefl.load_design(example))
    dualrefl.export(antenna, tmp_path, formats="flat", tolerance=1e-4, thickness=0.01)
    mesh = read_stl((tmp_path / "sub-flat.stl").read_bytes())
    assert mesh.is_watertight and mesh.volume > 0 and mesh.bounds[0, 2] == 0
    x, y, z = mesh.vertices[mesh.vertices[:, 2] > 0].T
    sub_z = antenna.sub.z(np.hypot(x, y).clip(max=antenna.sub.outer_radius))
    assert z == pytest.approx(0.01 + sub_z.max() - sub_z, abs=1e-6)


@slow
def test_the_command_says_where_the_parts_go(tmp_path):
    assert "Sub's marked end" in run("synthesize", "tv-dish", "--out", tmp_path).stdout
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["warnings"] == [] and (tmp_path / "mounting.png").exists()
    # A point of a paraboloid is as far from the focus as from the directrix.
    focal_length = 1200**3 / (16 * 114 * 1317)
    bottom = 2 * focal_length * np.sqrt((1317 / 1200) ** 2 - 1) - 600
    tape = focal_length + bottom**2 / (4 * focal_length)
    assert summary["mounting"]["focus"]["to_bottom"] == pytest.approx(tape)


@slow
def test_its_gain_by_rays_is_that_of_the_equivalent_paraboloid():
    """Silver's cot^2(cone / 2) (integral of sqrt(gain) tan(theta / 2))^2."""
    theta = np.radians(CONE) * (np.arange(2000) + 0.5) / 2000
    field = np.sqrt(2 * 31 * np.cos(theta) ** 30) * np.tan(theta / 2)
    efficiency = (field.mean() * np.radians(CONE) / np.tan(np.radians(CONE / 2))) ** 2
    analysis = dualrefl.analyze(dish({"frequency_ghz": 10}), method="go", blockage=False)
    assert analysis.aperture_efficiency == pytest.approx(efficiency, rel=1e-4)
