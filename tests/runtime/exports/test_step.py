"""STEP files: their splines read from the bare text, and their shapes by OpenCASCADE's reader."""

import json
import sys

import numpy as np
import pytest
from scipy.integrate import quad

import dualrefl
from exported import CONICS, antenna, dev_package, offset_conic_misses, read_step_splines
from manual import python
from offset_designs import CASSEGRAIN, offset_antenna
from running import run

slow = pytest.mark.slow


@pytest.fixture
def measured():
    """Reads a file's area and volume, in millimetres whatever its unit."""
    ocp = dev_package("OCP")

    def measure(path):
        reader = ocp.STEPControl.STEPControl_Reader()
        reader.ReadFile(str(path))
        assert reader.TransferRoots() == 1
        shape, area, volume = reader.OneShape(), ocp.GProp.GProp_GProps(), ocp.GProp.GProp_GProps()
        assert ocp.BRepCheck.BRepCheck_Analyzer(shape).IsValid()
        ocp.BRepGProp.BRepGProp.SurfaceProperties_s(shape, area, 1e-9)
        ocp.BRepGProp.BRepGProp.VolumeProperties_s(shape, volume, 1e-9, OnlyClosed=True)
        return area.Mass(), volume.Mass()

    return measure


def along(curve):
    return curve(np.linspace(curve.t[0], curve.t[-1], 2001))


@slow
@pytest.mark.parametrize(("unit", "metres"), [("m", 1), ("mm", 1e-3), ("in", 0.0254)])
def test_the_classical_pair_is_revolved_from_its_conics(tmp_path, measured, unit, metres):
    pair = antenna("standard-set-1", aperture__model="classical")
    result = dualrefl.export(pair, tmp_path, formats="step", tolerance=1e-7, unit=unit)
    for (name, conic), file in zip(CONICS.items(), result.files, strict=True):
        r, _, z = along(read_step_splines(tmp_path / file.name)[1][0]).T * metres
        assert np.abs(z - conic(r)).max() <= file.chord_error + 1e-9 <= 1e-7
        r = np.linspace(0, getattr(pair, name).outer_radius, 20001)
        area = (np.pi * (r[1:] + r[:-1]) * np.hypot(np.diff(r), np.diff(conic(r)))).sum()
        assert measured(tmp_path / file.name)[0] == pytest.approx(area * 1e6, rel=1e-6)


@slow
@pytest.mark.parametrize("example", ["galindo-gregorian", "ring-focus"])
def test_shaped_profiles_keep_the_stated_error(tmp_path, measured, example):
    shaped = antenna(example)
    result = dualrefl.export(shaped, tmp_path, formats="step")
    for file, profile in zip(result.files, (shaped.main, shaped.sub), strict=True):
        r, _, z = along(read_step_splines(tmp_path / file.name)[1][0]).T
        error = np.abs(z - profile.z(r.clip(profile.inner_radius, profile.outer_radius))).max()
        assert error <= 1.02 * file.chord_error + 1e-9 <= result.tolerance
        assert measured(tmp_path / file.name)[0] > 0


@slow
@pytest.mark.parametrize("hole", [0, 30])
def test_a_lens_is_one_solid_of_the_right_volume(tmp_path, measured, hole):
    lens = antenna("lens", geometry__inner_diameter=hole)
    (file,) = dualrefl.export(lens, tmp_path, formats="step").files

    # The integral of pi r^2 dz, round the section.
    def swept(face):
        ends = face.inner_radius, face.outer_radius
        return quad(lambda r: np.pi * r**2 * face.slope(r), *ends, epsrel=1e-6)[0]

    def frustum(a, b):
        return np.pi * (a**2 + a * b + b**2) / 3 * (lens.main.z(b) - lens.sub.z(a))

    volume = swept(lens.sub) + frustum(90, 100) - swept(lens.main) - frustum(0, hole / 2)
    assert file.name == "lens.step"
    assert measured(tmp_path / file.name)[1] == pytest.approx(volume, rel=1e-4)


@slow
def test_meerkats_surfaces_are_its_conics_in_their_places(tmp_path, measured):
    meerkat = antenna("meerkat")
    for file in dualrefl.export(meerkat, tmp_path, formats="step", tolerance=1e-5).files:
        (surface,), curves = read_step_splines(tmp_path / file.name)
        in_space, in_parameters = sorted(map(along, curves), key=lambda rim: -rim.shape[1])
        inside = surface(np.linspace(0, 1, 30)[:, None, None] * in_parameters[::10])
        for points in in_space, inside:
            misses = offset_conic_misses(file.name[:-5], points, meerkat.classical)
            assert np.abs(misses).max() <= file.chord_error + 2e-8 < 1e-5


@slow
@pytest.mark.parametrize("changes", [{}, CASSEGRAIN], ids=["gregorian", "cassegrain"])
def test_shaped_offset_surfaces_pass_through_the_rays_points(tmp_path, measured, changes):
    shaped = offset_antenna(changes)
    result = dualrefl.export(shaped, tmp_path, formats="step", unit="mm")
    rays = shaped.rays(40, 77)
    for file, part in zip(result.files, (shaped.main, shaped.sub), strict=True):
        (surface,), _ = read_step_splines(tmp_path / file.name)
        true = getattr(rays, part.name)
        misses = surface(1000 * part.frame.to_local(true)[:, :2]) / 1000 - true
        assert np.linalg.norm(misses, axis=1).max() <= 1.2 * file.chord_error < result.tolerance

    # The trimmed face is the part within the rim: its area is that of dx dy / n_z.
    nodes, weights = np.polynomial.legendre.leggauss(30)
    places = np.sqrt((nodes[:, None] + 1) / 2) * np.exp(2j * np.pi * np.arange(40) / 40)
    normals = shaped.rays_to_aperture(places.real + shaped.design.offset.main_x, places.imag)
    area = np.pi * (weights / 2) @ (1 / normals.main_normal[..., 2]).mean(axis=1)
    assert measured(tmp_path / "main.step")[0] == pytest.approx(area * 1e6, rel=1e-6)


@slow
def test_nothing_but_json_is_printed(tmp_path, measured):
    words = "-m", "dualrefl", "export", "lens", "--format", "step", "--json"
    assert list(json.loads("".join(python(*words, folder=tmp_path)))["files"]) == ["lens.step"]


def test_without_the_extra_step_is_refused_with_the_cure(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "OCP", None)
    monkeypatch.delitem(sys.modules, "dualrefl.exports.opencascade", raising=False)
    monkeypatch.delattr("dualrefl.exports.opencascade", raising=False)
    for example in "lens", "meerkat":
        refusal = run("export", example, "--format", "step", "--out", tmp_path, status=2)
        assert "the extra `step`" in refusal.stderr and "pip install" in refusal.stderr
    assert not list(tmp_path.iterdir())
