"""Moved feeds and surfaces, against other programs and against what a rigid move must do."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

import dualrefl
from built import built, by_rays, even_dish, millimetre_dish
from cassbeam_runs import cassbeam_results, needs_cassbeam, read_settings
from dualrefl import InputError, analyze, load_design, synthesize
from dualrefl.model.as_built import displaced
from dualrefl.model.moves import Move
from dualrefl.model.optics import DescribedOptics, Interface
from dualrefl.model.surfaces.displaced import Departure

PARTS = ("feed", "sub", "main")


@pytest.fixture(scope="module")
def offset():
    return synthesize(load_design("offset-gregorian", {"wavelength": 0.04}))


@pytest.mark.slow
@pytest.mark.parametrize(
    ("key", "vector", "peak_dbi", "squint_deg", "axis_dbi"),
    [
        ("feed.shift", [0.02, 0, 0], 42.6850, (0.4379, 0), 41.2440),
        ("feed.shift", [0, 0.02, 0], 42.6522, (0.0334, 0.4372), 41.1916),
        ("feed.shift", [0, 0, 0.02], 42.8705, (0.1793, 0), 42.6394),
        ("sub.shift", [0, 0.01, 0], 42.7594, (0.0304, -0.5753), 40.1494),
        ("sub.shift", [0, 0, 0.01], 42.7730, (-0.3230, 0), 41.9606),
        ("sub.turn_deg", [0, 1, 0], 42.8053, (0.3738, 0), 41.7601),
        ("sub.turn_deg", [1, 0, 0], 42.8087, (0.0240, -0.2638), 42.2787),
    ],
)
def test_a_separate_program_of_physical_optics(offset, key, vector, peak_dbi, squint_deg, axis_dbi):
    design = offset.design.replace({f"as_built.{key}": vector})
    result = analyze(design, offset, method="po", blockage=False, near_field=False)
    assert (result.peak_gain_dbi, result.gain_dbi) == pytest.approx((peak_dbi, axis_dbi), abs=1e-3)
    assert result.squint_deg == pytest.approx(squint_deg, abs=5e-4)


@pytest.mark.slow
@needs_cassbeam
@pytest.mark.parametrize(
    ("parts", "theirs"),
    [
        ({"sub": {"shift": [0.003, 0, 0]}}, {"dsub_x": 0.003}),
        ({"sub": {"shift": [0, 0, 0.001]}}, {"dsub_z": 0.001}),
        ({"sub": {"turn_deg": [0, 0.1, 0]}}, {"rsub_y": -0.1}),
        # It aims a shifted feed at the subreflector again, 5.883 m away.
        ({"feed": {"shift": [0.1, 0, 0], "turn_deg": [0, -0.9738, 0]}}, {"dfeed_x": 0.1}),
    ],
)
def test_cassbeam(parts, theirs, tmp_path):
    design = millimetre_dish()
    dualrefl.export(design, tmp_path, formats=["cassbeam"])
    given = read_settings(tmp_path / "cassbeam.in") | {"gridsize": 256, "hole_radius": 0}
    drawn, moved = (cassbeam_results(tmp_path, given | changes) for changes in ({}, theirs))
    # No ray of cassbeam's misses a rim between the reflectors, so our dish is made wider.
    radii = np.linspace(0, 6.5, 66)
    wider = dualrefl.TabulatedProfile(radii, (radii**2 - 36) / 19.2)
    surfaces = dualrefl.Reflectors(synthesize(design).sub, wider)
    result, ours = by_rays(built(design, **parts), surfaces), by_rays(design, surfaces)
    loss = 10 * math.log10(float(drawn["totaleff"]) / float(moved["totaleff"]))
    pointing = math.hypot(float(moved["point_l"]), float(moved["point_m"]))
    assert ours.gain_dbi - result.peak_gain_dbi == pytest.approx(loss, 0.02, 0.003)
    assert math.hypot(*result.squint_deg) == pytest.approx(pointing, 0.02, 1e-5)


def small_vectors(size):
    return st.tuples(*[st.floats(-size, size)] * 3)


@pytest.mark.slow
@settings(max_examples=4)
@given(small_vectors(0.3), small_vectors(6), small_vectors(2), st.sampled_from(["go", "po"]))
def test_moving_the_whole_antenna_only_turns_its_beam(offset, shift, turn_deg, pivot, method):
    move = {"shift": shift, "turn_deg": turn_deg, "pivot": pivot}
    # A circular feed has no direction for a roll to turn.
    asked = {"method": method, "polarisation": "rhcp", "blockage": False}
    drawn = analyze(offset.design, offset, **asked)
    moved = analyze(built(offset.design, **dict.fromkeys(PARTS, move)), offset, **asked)

    def direction(analysis):
        x, y = np.radians(analysis.squint_deg)
        return Rotation.from_rotvec([-y, x, 0]).apply([0, 0, 1])

    wanted = Rotation.from_rotvec(turn_deg, degrees=True).apply(direction(drawn))
    assert direction(moved) == pytest.approx(wanted, abs=2e-5)
    assert moved.peak_gain_dbi == pytest.approx(drawn.peak_gain_dbi, abs=2e-3)


@pytest.mark.slow
def test_a_beam_many_lobes_away_is_read_about_its_peak():
    design, move = even_dish(wavelength=0.002), {"turn_deg": [0, 8, 0], "pivot": [0, 0, 0]}
    moved = by_rays(built(design, **dict.fromkeys(PARTS, move)))
    assert moved.squint_deg == pytest.approx((8, 0), abs=1e-4)
    # Airy's pattern, of a disc 1,000 wavelengths across.
    assert moved.beam.beamwidth_e_deg == pytest.approx(math.degrees(1.029e-3), rel=1e-3)
    assert moved.beam.first_sidelobe_h_db == pytest.approx(-17.57, abs=0.02)
    assert moved.gain_dbi < moved.peak_gain_dbi - 60
    assert moved.budget.total == pytest.approx(moved.aperture_efficiency, rel=1e-3)
    assert np.degrees(moved.beam_map().x.mean()) == pytest.approx(8, abs=1e-4)
    plain = moved.cut(0.0, np.radians([8.0]))
    assert 20 * np.log10(abs(plain.co[0])) == pytest.approx(moved.peak_gain_dbi, abs=1e-3)


HOLES = {"geometry.inner_diameter": 0.3}


@pytest.mark.slow
@pytest.mark.parametrize("method", ["go", "po"])
@pytest.mark.parametrize(
    "changes",
    [
        HOLES,
        HOLES | {"geometry.kind": "gregorian", "geometry.feed_inner_angle_deg": 6.0},
        HOLES | {"geometry.ray_order": "inverted", "struts.width": 0.03},
        {"feed.phase_centre": lambda theta: 0.02 * theta**2},
    ],
    ids=["pointed", "two holes", "ring focus with struts", "moving phase centre"],
)
def test_losing_the_axis_by_a_hair_changes_nothing(changes, method):
    design, parts = even_dish(**changes), {"feed": {"shift": [0, 0, -0.002]}}
    on_axis = analyze(built(design, **parts), method=method)
    beside = analyze(built(design, **parts, sub={"shift": [1e-7, 0, 0]}), method=method)
    assert on_axis.has_axis
    assert not beside.has_axis
    assert beside.gain_dbi == pytest.approx(on_axis.gain_dbi, abs=0.01)
    assert beside.strut_efficiency == on_axis.strut_efficiency


def test_a_shift_along_the_axis_and_a_round_error_keep_the_rings_and_the_hole():
    design, lift = even_dish(**HOLES), {"shift": [0, 0, 0.3]}
    drawn = analyze(design, method="po")
    lifted = analyze(built(design, **dict.fromkeys(PARTS, lift)), method="po")
    assert lifted.gain_dbi == pytest.approx(drawn.gain_dbi, abs=1e-6)
    bent = by_rays(built(design, main={"zernike": [[4, 0, 1e-3]]})).system
    assert bent.has_axis
    assert bent.profiles.main.inner_radius == pytest.approx(0.15)
    assert bent.profiles.main.z(1.0) == pytest.approx(1e-3)


@pytest.mark.slow
def test_a_rolled_feed_turns_its_polarisation():
    design = even_dish()
    rolled = by_rays(built(design, feed={"turn_deg": [0, 0, 30]}))
    assert rolled.aperture_efficiency / by_rays(design).aperture_efficiency == pytest.approx(
        0.75, abs=1e-3
    )


@pytest.mark.slow
def test_rays_that_miss_the_dish_are_spillover():
    # Under its own rays the dish is evenly lit, so it keeps about the overlap of two discs.
    design = millimetre_dish().replace({"feed.taper_db": 0.01, "wavelength": 0.3})
    moved = by_rays(built(design, main={"turn_deg": [0, 3, 0], "pivot": [0, 0, 4.8 - 1.875]}))
    # That pivot is the focus, from which the rim is 64.01 deg off the axis.
    theta, phi = np.meshgrid(np.linspace(0, 1, 1500) ** 0.5, np.linspace(0, np.pi, 700))
    theta, turn = 2 * np.arctan(0.625 * theta), math.radians(3)
    cosine = np.cos(theta) * math.cos(turn) + np.sin(theta) * np.cos(phi) * math.sin(turn)
    caught = np.mean(cosine > math.cos(2 * math.atan(0.625)))
    assert moved.budget.spillover / by_rays(design).budget.spillover == pytest.approx(caught, 2e-3)


def test_a_phase_goes_with_its_surface():
    system = by_rays(even_dish()).system
    coated = Interface(True, 1.0, phase=lambda radius: radius**2)
    system = type(system)(
        system.feed, system.sub, system.main, DescribedOptics(True, 1, [coated] * 2)
    )
    move = Move(np.array([0.02, 0, 0]), np.array([0.1, 0, 0]))
    face = displaced(system, Move(), Departure(), Departure(move)).optics.interfaces[1]
    points = system.main.points(np.array([0.3, 0.8j, -0.5 - 0.5j]))
    assert face.phase_at(*move(points)[:2]) == pytest.approx([0.09, 0.64, 0.5], abs=1e-4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"as_built.sub.shift": [1, 2]}, "as_built.sub.shift must be three numbers"),
        ({"as_built.sub.shift": [0, 0, 3]}, "as_built.sub.shift comes to 3 m"),
        ({"as_built.main.turn_deg": [90, 0, 0]}, "at most 45 degrees"),
        ({"as_built.main.zernike": [2, 2, 0.1]}, r"list of \[degree, order, peak\]"),
        ({"as_built.main.zernike": [[3, 2, 0.1]]}, "by an even number"),
        ({"as_built.feed.zernike": []}, "unknown key as_built.feed.zernike"),
        ({"as_built.dish.shift": [0, 0, 0]}, "unknown key as_built.dish"),
        ({"formulation": "cylindrical", "as_built.sub.shift": [0.01, 0, 0]}, "to be on the axis"),
    ],
)
def test_refusals(changes, cause):
    with pytest.raises(InputError, match=cause):
        analyze(even_dish(**changes), method="go")


def test_synthesis_ignores_it():
    moved = synthesize(built(even_dish(), main={"zernike": [[2, 0, 0.01]]}))
    assert moved.main_depth == pytest.approx(0.42375775314904, abs=1e-11)


@pytest.mark.slow
def test_optimize_returns_a_drawing_that_is_best_as_built():
    design = built(even_dish(wavelength=0.1), main={"zernike": [[4, 0, 0.004]]})
    result = dualrefl.optimize(design, terms=4, steps=4, judge="hybrid", blockage=False)
    again = analyze(design, result.reflectors, method="hybrid", blockage=False, tolerance=1e-4)
    assert result.improved
    assert again.aperture_efficiency == pytest.approx(result.aperture_efficiency, abs=5e-4)
    with pytest.raises(InputError, match="takes this antenna's away"):
        dualrefl.optimize(built(design, sub={"shift": [0.01, 0, 0]}))


@pytest.mark.slow
def test_a_scan_curve(offset, tmp_path):
    vary, asked = {"as_built.feed.shift.x": [0, 0.02]}, {"blockage": False, "near_field": False}
    for reused in (0, 2):
        scan = dualrefl.sweep(
            offset.design, vary, method="po", workers=1, checkpoint=tmp_path, **asked
        )
        assert scan.summary()["analysis"]["reused_rows"] == reused
        assert scan["peak_gain_dbi"].tolist() == pytest.approx([42.8353, 42.6850], abs=1e-3)
        assert scan["squint_x_deg"].tolist() == pytest.approx([0.0238, 0.4379], abs=5e-4)


@pytest.mark.parametrize(
    ("key", "cause"),
    [
        ("as_built.sub.shift", "Name one entry"),
        ("as_built.sub.pivot.0", "first give as_built.sub.pivot"),
        ("as_built.main.zernike.0.2", "first give as_built.main.zernike"),
        ("as_built.sub.shift[2]", "give a method"),
    ],
)
def test_what_a_sweep_cannot_vary(key, cause):
    with pytest.raises(InputError, match=cause):
        dualrefl.sweep(even_dish(), {key: [0, 0.001]})


@pytest.mark.slow
def test_the_apertures_phase_leads_where_the_dish_is_raised():
    result = by_rays(built(millimetre_dish(), main={"zernike": [[2, 0, 1e-4]]}))
    (x, y), phase, _ = result._aperture_phase()
    square = x * x + y * y
    wanted = 4 * math.pi / 0.003 * 1e-4 * (square / 18 - 1) / (1 + square / 9.6**2)
    assert np.ptp(phase - wanted) < 1e-3
