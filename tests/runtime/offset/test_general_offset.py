"""Elliptical apertures, paths and lenses with no axis, by the general solver."""

import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dualrefl
from dualrefl.raytrace.spatial import trace_in_space
from offset_designs import CLASSICAL, LENS, offset_antenna, offset_design
from running import run

STORED = Path(__file__).parents[2] / "stored"
WIDE, CURVED = {"offset.main_width": 3}, {"aperture.path_xy": [[2, 0, 0.05], [0, 2, 0.02]]}

# From a separate program: the path, then both points of rim rays at phi1 = 0, 90 and 180 degrees.
REFERENCES = {
    "ellipse": (
        WIDE,
        2.8276845319,
        [
            [0.08692956, 0, 0.49300201, 0.3, 0, -0.90898834],
            [-0.12066647, 0.20369216, 0.33152841, 1.2675295, -1.49920904, -0.16733991],
            [-0.28310376, 0, 0.23755226, 2.3, 0, 0.12733527],
        ],
    ),
    "path": (
        CURVED,
        2.8276664328,
        [
            [0.08766095, 0, 0.49714994, 0.39239598, 0, -0.91932844],
            [-0.12643342, 0.21342711, 0.34737298, 1.31391606, -0.98376837, -0.40288162],
            [-0.28481213, 0, 0.23898575, 2.30923436, 0, 0.09188073],
        ],
    ),
    "lens": (
        LENS,
        0.72,
        [
            [0.64016694, 0, 1.75884421, 1.05, 0, 2.48285165],
            [0, 0.72698195, 1.99736649, 0, 0.85, 2.96290837],
        ],
    ),
}


@pytest.mark.parametrize(
    "name", ["ellipse", *(pytest.param(name, marks=pytest.mark.slow) for name in ("path", "lens"))]
)
def test_the_points_of_a_separate_solution(name):
    changes, path, points = REFERENCES[name]
    antenna = offset_antenna(changes)
    azimuths = np.radians([0, 90, 180][: len(points)])
    rays = antenna.rays_from_feed(antenna.design.geometry.cone[1], azimuths)
    assert_allclose(np.hstack([rays.sub, rays.main]), points, atol=1e-7, rtol=0)
    assert antenna.path_length == pytest.approx(path, abs=1e-9)
    assert antenna.residuals.passed


@pytest.mark.slow
@pytest.mark.parametrize("aperture", [{}, {"model": "gaussian", "taper_db": 18}])
def test_it_agrees_with_the_solver_for_two_mirrors(aperture):
    design = offset_design({"aperture": aperture})
    quick, general = (dualrefl.synthesize(design, solver=way) for way in ("auto", "general"))
    assert (quick.solver, general.solver) == ("two-mirror", "general")
    wanted, rays = quick.rays(5, 7), general.rays(5, 7)
    assert_allclose([rays.sub, rays.main], [wanted.sub, wanted.main], atol=1e-9, rtol=0)
    assert np.abs(rays.main - wanted.main).max() < general.error_estimate + quick.error_estimate
    assert_allclose(rays.spread, wanted.spread, rtol=1e-5)
    assert_allclose(rays.main_normal, wanted.main_normal, atol=1e-8)
    assert general.efficiency.optics == pytest.approx(quick.efficiency.optics, rel=1e-8)


@pytest.mark.slow
@pytest.mark.parametrize("width", [2 / 3, 6])
def test_an_ellipse_of_three_to_one(width):
    antenna = offset_antenna({"offset.main_width": width})
    x, y, _ = antenna.rays(2, 12).main[1:].T
    assert_allclose(np.hypot(x - 1.3, 2 * y / width), 1, atol=1e-8)
    assert antenna.main.size[1] == pytest.approx(width, rel=1e-8)
    assert antenna.residuals.passed


@pytest.mark.slow
def test_an_ellipse_whose_rim_is_dark():
    assert offset_antenna(WIDE, {"aperture": {"model": "pedestal", "pedestal": 0}}).residuals.passed


@pytest.mark.slow
def test_a_sloping_path_steers_the_beam_out_of_the_plane():
    path = [[1, 0, 0.02], [0, 1, -0.03]]
    antenna = offset_antenna({"aperture.path_xy": path, "wavelength": 0.05})
    assert antenna.residuals.passed and not antenna.is_symmetric
    assert_allclose(antenna.rays(2, 3).exit_direction[:, :2], [[0.02, -0.03]] * 4)
    beam = dualrefl.analyze(antenna.design, reflectors=antenna, method="go").summary()
    squint = np.radians([beam["squint_x_deg"], beam["squint_y_deg"]])
    # To a fiftieth of the beam's width.
    assert_allclose(squint, [0.02, -0.03], atol=5e-4)


@pytest.mark.slow
def test_the_trace_fails_surfaces_that_were_shaped_for_something_else():
    antenna = offset_antenna(LENS)
    first, second = antenna.optics.interfaces

    def failed(changes, face=first):
        design, optics = antenna.design.replace(changes), antenna.optics
        optics = replace(optics, interfaces=(face, second))
        residuals = trace_in_space(design, 0.0, antenna.points_over_disc, None, optics)
        return {name for name, passed in residuals.verdicts.items() if not passed}

    assert failed({}) == set()
    assert failed({"offset.main_width": 1.701}) == {"power"}
    assert failed({}, replace(first, keeps=lambda _, angle: 1 - angle / 100)) == {"power"}
    assert failed({"aperture.path_xy": [[1, 1, 1e-4]]}) >= {"snell_main", "path_length"}
    assert "snell_sub" in failed({}, replace(first, index=1.601))
    assert "snell_sub" in failed({}, replace(first, phase_xy=lambda x, y: 1e-4 * y))


@pytest.mark.slow
def test_a_lens_from_the_command_line_is_stored_as_a_lens(tmp_path):
    run("synthesize", STORED / "offset-2.toml", "--out", tmp_path)
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert (summary["classical"], summary["clearances"]) == (None, None)
    assert summary["main_size"] == pytest.approx([2.1, 1.7])
    surfaces = dualrefl.load_profile(tmp_path / "surfaces.csv")
    faces = [(face.reflects, face.index, face.is_bare) for face in surfaces.optics.interfaces]
    assert faces == [(False, 1.6, True), (False, 1.0, True)]
    with pytest.raises(dualrefl.InputError, match="shaped for a first surface that refracts"):
        dualrefl.export(offset_design(LENS, {"formulation": "axial"}), tmp_path, surfaces)

    export = dualrefl.export(offset_design(LENS), tmp_path, formats="table", tolerance=1e-3)
    assert any("For a whole lens" in warning for warning in export.warnings)


@pytest.mark.slow
def test_a_sweep_of_a_lens():
    table = dualrefl.sweep(offset_design(LENS), {"offset.main_width": [2.0, 4]})
    assert list(table["status"]) == ["ok", "convergence"]
    assert table["main_size"][0] == pytest.approx(2.1)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("changes", "quantity", "advice"),
    [
        ({"aperture.path_xy": [[1, 0, 1.1]]}, "phase_slope", "aperture.path_xy"),
        ({"geometry.kind": "gregorian"}, "convergence", 'kind = "cassegrain"'),
        ({"offset.main_z": 2.3}, "convergence", "apart with offset.main_z"),
    ],
)
def test_a_lens_that_cannot_exist(changes, quantity, advice):
    with pytest.raises(dualrefl.ImpossibleDesignError, match=advice) as refusal:
        offset_antenna(LENS, changes)
    assert refusal.value.quantity == quantity


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        (WIDE | CLASSICAL, "offset.main_width is for surfaces that are shaped"),
        (CURVED | CLASSICAL, "takes no aperture path"),
        ({"offset.main_width": 0}, "offset.main_width must be greater than 0"),
        ({"aperture.path_xy": [2, 0, 0.1]}, r"a list of terms \[i, j, c\]"),
        ({"aperture.path_xy": [[0.5, 0, 0.1]]}, "aperture.path_xy must be a valid integer"),
        ({"offset": None, "geometry.sub_diameter": 0.2} | CURVED, r"with an \[offset\] table"),
    ],
)
def test_bad_input_is_refused_by_name(changes, words):
    with pytest.raises(dualrefl.InputError, match=words):
        offset_antenna(changes)


@pytest.mark.parametrize("version", ["1", "1.1", "2"])
def test_kernels_for_the_plane_alone_are_refused(version):
    kernels = dualrefl.load_kernels(STORED / f"kernels-{version}.txt")
    with pytest.raises(dualrefl.InputError, match="generate them again"):
        dualrefl.synthesize(offset_design(), kernels=kernels)
