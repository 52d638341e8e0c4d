import re
import shutil
import subprocess

import numpy as np
import pytest
from hypothesis import assume, given

import dualrefl
from budgets import examples
from designs import built, designs
from dualrefl import export
from exported import CONICS, FOCAL_LENGTH, antenna, read_stl

BEHIND = {"main": -1, "sub": 1}


def solids(shaped, folder, **options):
    files = export(shaped, folder, formats="stl", **options).files
    return {file.name[:-4]: (file, read_stl((folder / file.name).read_bytes())) for file in files}


def points_on(mesh, facing):
    """(r, z) of the corners, and of the middles of the sides, of facets that look one way."""
    corners = mesh.triangles[facing * mesh.face_normals[:, 2] > 1e-3]
    x, y, z = np.vstack([corners, (corners + np.roll(corners, 1, axis=1)) / 2]).reshape(-1, 3).T
    return np.hypot(x, y), z


def assert_sound(mesh, profile, behind, thickness, tolerance):
    assert mesh.is_watertight and mesh.is_winding_consistent and mesh.volume > 0
    assert mesh.euler_number == (0 if profile.inner_radius >= tolerance else 2)
    dense_r = profile.radii(4001)
    dense_z = profile.z(dense_r)
    r, z = points_on(mesh, -behind)
    assert np.abs(z - np.interp(r, dense_r, dense_z)).max() <= tolerance
    assert r.max() == pytest.approx(profile.outer_radius, rel=1e-6)

    r, z = (values[:: len(values) // 100 + 1, None] for values in points_on(mesh, behind))
    assert (behind * (z - np.interp(r, dense_r, dense_z)) > 0).all()
    distance = np.hypot(r - dense_r, z - dense_z).min(axis=1)
    assert distance == pytest.approx(thickness, abs=2 * tolerance)


def test_facets_keep_to_the_conics_within_the_stated_error(tmp_path):
    found = solids(antenna("standard-set-1"), tmp_path, tolerance=2e-3, thickness=0.05)
    for name, (file, mesh) in found.items():
        r, z = points_on(mesh, -BEHIND[name])
        assert np.abs(z - CONICS[name](r)).max() <= file.chord_error <= 2e-3
        assert file.count == len(mesh.faces)
    area = 8 * np.pi / 3 * FOCAL_LENGTH**2 * ((1 + (5 / FOCAL_LENGTH) ** 2) ** 1.5 - 1)
    assert found["main"][1].volume == pytest.approx(area * 0.05, rel=0.02)


@pytest.mark.parametrize(
    ("example", "changes", "thickness"),
    [
        ("galindo-gregorian", {}, 0.01),
        ("ring-focus", {}, 30.0),
        ("galindo-cassegrain", {"geometry__inner_diameter": 0.3}, 0.2),
        ("galindo-cassegrain", {"geometry__feed_inner_angle_deg": 5}, 0.02),
        ("galindo-cassegrain", {"geometry__inner_diameter": 1e-7}, 0.02),
    ],
    ids=["hollow sub", "ring focus", "thick behind a point", "pointed main", "pinhole"],
)
def test_every_kind_of_surface_makes_a_sound_solid(tmp_path, example, changes, thickness):
    shaped = antenna(example, **changes)
    tolerance = 2e-4 * shaped.design.geometry.main_diameter
    found = solids(shaped, tmp_path, tolerance=tolerance, thickness=thickness)
    for name, (_, mesh) in found.items():
        assert_sound(mesh, getattr(shaped, name), BEHIND[name], thickness, tolerance)


@pytest.mark.slow
@examples(15)
@given(designs())
def test_any_antenna_makes_sound_solids(tmp_path_factory, design):
    assume(design.formulation == "axial")
    shaped, size = built(design), design.geometry.main_diameter
    folder = tmp_path_factory.mktemp("any")
    found = solids(shaped, folder, tolerance=2e-4 * size, thickness=0.01 * size)
    for name, (_, mesh) in found.items():
        assert_sound(mesh, getattr(shaped, name), BEHIND[name], 0.01 * size, 2e-4 * size)


def test_a_skin_thinner_than_the_tolerance_does_not_cross_its_face(tmp_path):
    _, mesh = solids(antenna("standard-set-1"), tmp_path, tolerance=0.05, thickness=1e-3)["main"]
    corners = [
        mesh.vertices[np.unique(mesh.faces[way * mesh.face_normals[:, 2] > 0.1])] for way in (1, -1)
    ]
    face, back = (np.unique(xyz[(xyz[:, 1] == 0) & (xyz[:, 0] >= 0)], axis=0).T for xyz in corners)
    r = np.union1d(face[0], back[0])
    assert (np.interp(r, face[0], face[2]) > np.interp(r, back[0], back[2])).all()


def test_the_unit_scales_the_solid(tmp_path):
    _, mesh = solids(antenna("ring-focus"), tmp_path, tolerance=1.0, unit="cm")["main"]
    assert mesh.extents[:2] == pytest.approx([120, 120])


@pytest.mark.skipif(not shutil.which("admesh"), reason="admesh is not installed")
@pytest.mark.parametrize("name", ["main", "sub"])
@pytest.mark.parametrize(
    ("example", "tolerance"),
    [("ring-focus", 0.2), pytest.param("offset-gregorian", 2e-4, marks=pytest.mark.slow)],
)
def test_admesh_finds_nothing_to_repair(tmp_path, name, example, tolerance):
    export(antenna(example), tmp_path, formats="stl", tolerance=tolerance)
    report = subprocess.check_output(["admesh", tmp_path / f"{name}.stl"], text=True)
    counts = dict(re.findall(r"(?m)^(\w[\w ]*?) +: +(\d+)", report))
    repairs = ["Total disconnected facets", "Degenerate facets", "Edges fixed", "Facets removed"]
    repairs += ["Facets added", "Facets reversed", "Backwards edges", "Normals fixed"]
    assert [counts[key] for key in repairs] == ["0"] * len(repairs)
    assert counts["Number of parts"] == "1"


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"tolerance": 1e-5}, "2,000,000 triangles"),
        ({"thickness": 1e-6}, "32-bit numbers are too coarse for this thickness"),
    ],
)
def test_what_the_format_cannot_hold_is_refused(tmp_path, options, message):
    with pytest.raises(dualrefl.InputError, match=message):
        export(antenna("standard-set-1"), tmp_path, formats="stl", **options)
