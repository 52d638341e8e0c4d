"""Offset reflectors' files, read back by other code and compared with exact conics and rays."""

import json

import numpy as np
import pytest
from scipy.interpolate import LinearNDInterpolator, RectBivariateSpline, RegularGridInterpolator

import dualrefl
from exported import (
    antenna,
    dev_package,
    offset_conic_misses,
    read_frames,
    read_rim,
    read_sfc,
    read_stl,
    read_table,
)
from offset_designs import CASSEGRAIN, CLASSICAL, offset_antenna, unit
from running import csv_text, run

PARTS = "main", "sub"
slow = pytest.mark.slow


def placed(points, folder, name):
    origin, axes = read_frames(folder / "frames.csv")[name]
    return origin + points @ axes


def test_meerkats_tables_and_grasp_files_hold_its_conics(tmp_path):
    meerkat = antenna("meerkat")
    dualrefl.export(meerkat, tmp_path, formats="table,sfc", tolerance=4e-3, unit="mm")
    for name in PARTS:
        assert (tmp_path / f"{name}.csv").read_text().startswith("x_mm,y_mm,z_mm\n")
        table = read_table(tmp_path / f"{name}.csv")
        x, y, z = read_sfc(tmp_path / f"{name}.sfc")
        rim = read_rim(tmp_path / f"{name}.rim")
        edge = np.column_stack([rim, RectBivariateSpline(x, y, z).ev(*rim.T)])
        for points in table, edge:
            points = placed(points, tmp_path, name) / 1000
            assert np.abs(offset_conic_misses(name, points, meerkat.classical)).max() < 4e-5

    # The subreflector's rim is the feed's cone, and the main reflector's is the aperture.
    feed_axis = read_frames(tmp_path / "frames.csv")["feed"][1][2]
    cone = np.degrees(np.arccos(unit(placed(edge, tmp_path, "sub")) @ feed_axis))
    assert cone == pytest.approx(48.89, abs=1e-3)
    assert np.hypot(*read_rim(tmp_path / "main.rim").T) == pytest.approx(6750)

    # A paraboloid goes on as itself, to the corners of the grid.
    x, y, z = read_sfc(tmp_path / "main.sfc")
    nodes = placed(np.dstack([*np.meshgrid(x, y, indexing="ij"), z]), tmp_path, "main") / 1000
    assert np.abs(offset_conic_misses("main", nodes, meerkat.classical)).max() < 1e-6


@slow
@pytest.mark.parametrize("changes", [{}, CASSEGRAIN], ids=["gregorian", "cassegrain"])
def test_straight_lines_between_the_points_keep_the_stated_error(tmp_path, changes):
    shaped = offset_antenna(changes)
    result = dualrefl.export(shaped, tmp_path, formats="table,sfc", tolerance=1e-4)
    stated = {file.name: file.chord_error for file in result.files if file.chord_error}
    assert max(stated.values()) <= 1e-4
    draw = np.random.default_rng(1).random((2, 20000))
    rays = shaped.rays_from_feed(draw[0] ** 0.5 * shaped.design.geometry.cone[1], draw[1] * 7)
    for name in PARTS:
        origin, axes = read_frames(tmp_path / "frames.csv")[name]
        true = (getattr(rays, name) - origin) @ axes.T
        table, (x, y, z) = read_table(tmp_path / f"{name}.csv"), read_sfc(tmp_path / f"{name}.sfc")
        for file, between in (
            (f"{name}.csv", LinearNDInterpolator(table[:, :2], table[:, 2])),
            (f"{name}.sfc", RegularGridInterpolator((x, y), z)),
        ):
            errors = np.abs(between(true[:, :2]) - true[:, 2])
            assert np.isnan(errors).mean() < 2e-3
            assert 0.6 * stated[file] < np.nanmax(errors) < 1.02 * stated[file]
        # A reader's spline feels the nodes beyond the rim, so they must go on smoothly.
        rim = getattr(shaped, name).rim()
        assert np.abs(RectBivariateSpline(x, y, z).ev(*rim.T[:2]) - rim[:, 2]).max() < 2e-6


@pytest.mark.parametrize("changes", [{}, pytest.param(CASSEGRAIN, marks=slow)])
def test_the_solids_are_watertight_and_stand_behind_the_conics(tmp_path, changes):
    pair, thickness = offset_antenna(changes, CLASSICAL), 0.004
    result = dualrefl.export(pair, tmp_path, formats="stl", tolerance=5e-4, thickness=thickness)
    assert result.thickness == thickness
    for name, file in zip(PARTS, result.files, strict=True):
        mesh = read_stl(file.content)
        assert mesh.is_watertight and mesh.is_winding_consistent and mesh.euler_number == 2
        depths = np.abs(offset_conic_misses(name, mesh.vertices, pair.classical))
        on_face = depths < 1e-5
        assert on_face.mean() == 0.5
        assert depths[~on_face] == pytest.approx(thickness, rel=0.02)
        lit = on_face[mesh.faces].all(axis=1)
        assert mesh.volume == pytest.approx(mesh.area_faces[lit].sum() * thickness, rel=0.05)
        # The lit facets look toward the feed, or along the beam.
        toward = -mesh.triangles_center[lit] if name == "sub" else [0, 0, 1]
        assert ((mesh.face_normals[lit] * toward).sum(axis=1) > 0).all()
        probes = np.random.default_rng(1).dirichlet([0.5] * 3, 30) @ mesh.triangles[lit]
        error = np.abs(offset_conic_misses(name, probes, pair.classical)).max()
        assert error <= file.chord_error <= 5e-4


@slow
@pytest.mark.parametrize("changes", [{}, CASSEGRAIN], ids=["gregorian", "cassegrain"])
def test_batoid_traces_the_exported_surfaces_to_an_even_plane_wave(tmp_path, changes):
    batoid = dev_package("batoid")
    shaped = offset_antenna(changes)
    dualrefl.export(shaped, tmp_path, formats="sfc")
    frames = read_frames(tmp_path / "frames.csv")

    def mirror(name):
        x, y, z = read_sfc(tmp_path / f"{name}.sfc")
        # batoid searches from the first surface of a sum, so that is the nearest paraboloid.
        places = read_rim(tmp_path / f"{name}.rim") * np.linspace(0, 1, 8)[:, None, None]
        u, v = places.reshape(-1, 2).T
        terms = np.column_stack([u**2 + v**2, u, np.ones_like(u)])
        (a, b, c), *_ = np.linalg.lstsq(terms, RectBivariateSpline(x, y, z).ev(u, v))
        vertex = np.array([-b / (2 * a), 0, c - b**2 / (4 * a)])
        x, z = x - vertex[0], z - vertex[2]
        rest = RectBivariateSpline(x, y, z - a * np.add.outer(x**2, y**2))
        grids = (rest(x, y, dx=dx, dy=dy).T for dx, dy in ((0, 0), (1, 0), (0, 1), (1, 1)))
        bicubic = batoid.Bicubic(x, y, *map(np.ascontiguousarray, grids), nanpolicy="zero")
        frame = batoid.CoordSys(origin=placed(vertex, tmp_path, name), rot=frames[name][1].T)
        return batoid.Sum(batoid.Paraboloid(1 / (2 * a)), bicubic), frame

    # Each ray has two neighbours, whose triangle in the aperture measures the power there.
    cone, nudge = shaped.design.geometry.cone[1], 1e-4
    theta, phi = np.meshgrid(np.linspace(0.02, 1, 25) * cone, np.radians(np.arange(0, 360, 9)))
    theta, phi = np.array([theta, theta - nudge, theta]), np.array([phi, phi, phi + nudge])
    local = np.stack([np.sin(theta) * np.cos(phi), np.sin(theta) * np.sin(phi), np.cos(theta)], -1)
    start = (local @ frames["feed"][1]).reshape(-1, 3).T
    rays = batoid.RayVector(*np.zeros_like(start), *start, t=0.0, wavelength=0.02)
    for surface, frame in mirror("sub"), mirror("main"):
        surface.reflect(rays, coordSys=frame)
    batoid.Plane().intersect(rays, coordSys=batoid.CoordSys(origin=[0, 0, 2.0]))

    place = (rays.x + 1j * rays.y).reshape(theta.shape) - shaped.design.offset.main_x
    area = np.abs(((place[1] - place[0]).conj() * (place[2] - place[0])).imag)
    middle = theta[0] - nudge / 2
    power = shaped.design.feed_pattern.power(middle) * np.sin(middle) / area
    assert not rays.failed.any() and (rays.vz > 0).all()
    # Flat facets within the default tolerance could spread the paths by 8e-5.
    assert np.ptp(rays.t) < 1e-6
    assert np.hypot(rays.vx, rays.vy).max() < 1e-4
    assert np.abs(place[0, :, -1]) == pytest.approx(1, abs=2e-4)
    # Power follows curvature, which a fit to heights holds least well on the rim itself.
    unevenness = np.abs(power / np.median(power) - 1)
    assert np.median(unevenness) < 1e-3
    assert unevenness[:, :-1].max() < 0.015 and unevenness[:, -1].max() < 0.05


@slow
def test_an_aperture_that_is_dark_at_its_rim_is_exported(tmp_path):
    dark = offset_antenna({"aperture": {"model": "pedestal", "pedestal": 0.0}})
    dualrefl.export(dark, tmp_path, formats="sfc", tolerance=1e-4)
    true = dark.sub.frame.to_local(dark.rays().sub)
    found = RectBivariateSpline(*read_sfc(tmp_path / "sub.sfc")).ev(*true.T[:2])
    assert found == pytest.approx(true[:, 2], abs=1e-4 / 4)


CURLED = {"geometry.feed_half_angle_deg": 85.0, "offset.main_x": 0.0, "offset.main_z": -0.1}


@slow
def test_a_subreflector_that_curls_is_left_out_with_a_warning(tmp_path):
    result = dualrefl.export(offset_antenna(CLASSICAL, CURLED), tmp_path, tolerance=1e-3)
    assert {file.name.split(".")[0] for file in result.files} == {"main", "frames"}
    assert any("curls past its own rim" in warning for warning in result.warnings)


@slow
def test_the_command_and_the_notebook_card(tmp_path):
    words = "export", "meerkat", "--tolerance", "2mm", "--out", tmp_path
    summary = json.loads(run(*words, "--json").stdout)
    names = {f"{part}.{kind}" for part in PARTS for kind in ("csv", "stl", "sfc", "rim")}
    assert set(summary["files"]) == names | {"frames.csv"} and not summary["skipped"]
    assert all((tmp_path / name).exists() for name in summary["files"])
    result = dualrefl.export(antenna("meerkat").design, tmp_path, formats="sfc", tolerance=2e-3)
    assert result.warnings[-1].endswith("main.csv, main.stl, sub.csv, sub.stl.")
    assert "main.sfc" in result._repr_html_()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["meerkat", "--format", "rsf"], "for offset ones use table, stl, sfc, step"),
        (["meerkat", "--format", "dxf"], "it is for symmetric reflectors"),
        (["galindo-cassegrain", "--format", "sfc"], "--format rsf"),
        (["meerkat", "--tolerance", "1"], "tolerance of this antenna can be from"),
        pytest.param(["meerkat", "--format=stl", "--tolerance=8um"], "32-bit", marks=slow),
        pytest.param(["meerkat", "--format=sfc", "--tolerance=2um"], "on a grid", marks=slow),
    ],
)
def test_a_refusal_names_the_cure_and_writes_nothing(tmp_path, words, message):
    assert message in run("export", *words, "--out", tmp_path / "new", status=2).stderr
    assert not (tmp_path / "new").exists()


def stored(folder, pair, shift, rings=11):
    columns = pair.rays(rings, 36).columns()
    columns |= {f"sub_{axis}": columns[f"sub_{axis}"] + shift[n] for n, axis in enumerate("xyz")}
    (folder / "surfaces.csv").write_text(csv_text(columns))
    return folder / "surfaces.csv"


@pytest.mark.parametrize("changes", [{}, pytest.param(CASSEGRAIN, marks=slow)])
def test_stored_surfaces_go_out_where_they_stand(tmp_path, changes):
    pair, shift = offset_antenna(changes, CLASSICAL), np.array([0.01, 0.04, -0.02])
    surfaces = dualrefl.load_profile(stored(tmp_path, pair, shift))
    result = dualrefl.export(pair.design, tmp_path, surfaces, formats="table,stl", tolerance=4e-4)
    assert not result.warnings
    for name, moved in ("main", 0), ("sub", shift):
        table = placed(read_table(tmp_path / f"{name}.csv"), tmp_path, name)
        mesh = read_stl((tmp_path / f"{name}.stl").read_bytes())
        assert np.abs(offset_conic_misses(name, table - moved, pair.classical)).max() < 4e-6
        depths = np.abs(offset_conic_misses(name, mesh.vertices - moved, pair.classical))
        assert mesh.is_watertight and mesh.volume > 0 and (depths < 1e-5).mean() == 0.5
    # The subreflector's rim is still the feed's cone, moved with it.
    cone = np.arccos(unit(table[-50:] - shift) @ pair.feed_frame.axes[2])
    assert cone == pytest.approx(pair.design.geometry.cone[1], abs=1e-6)


@slow
def test_the_command_takes_stored_surfaces_and_doubts_too_few(tmp_path):
    file = stored(tmp_path, offset_antenna(), np.zeros(3), rings=5)
    words = "export", "offset-gregorian", "--profile", file, "--format", "sfc", "--out", tmp_path
    assert "fix the surfaces only to about" in run(*words).stderr
    assert (tmp_path / "sub.sfc").exists()


@slow
def test_an_offset_table_with_no_offset_gives_the_offset_formats(tmp_path):
    on_axis = {"offset.feed_tilt_deg": 0.0, "offset.main_x": 0.0}
    result = dualrefl.export(offset_antenna(CLASSICAL, on_axis), tmp_path, tolerance=1e-3)
    assert {file.format for file in result.files} == {"table", "stl", "sfc"}


def test_a_profile_is_refused(tmp_path):
    meerkat, profiles = antenna("meerkat"), antenna("galindo-cassegrain").reflectors
    for source in meerkat, meerkat.design:
        with pytest.raises(dualrefl.InputError, match="a profile describes surfaces of revolution"):
            dualrefl.export(source, tmp_path, profiles)


@slow
def test_a_back_that_would_cross_itself_is_refused(tmp_path):
    small = offset_antenna(CASSEGRAIN, CLASSICAL, {"offset.sub_distance": 0.3})
    with pytest.raises(dualrefl.InputError, match="bends too tightly"):
        dualrefl.export(small, tmp_path, formats="stl", tolerance=1e-3, thickness=0.5)


@slow
@pytest.mark.parametrize("name", ["sfc", "table"])
def test_too_fine_a_grid_is_refused_unfitted_with_a_tolerance_that_does(
    tmp_path, monkeypatch, name
):
    monkeypatch.setattr("dualrefl.exports.grids.MOST_NODES", 50_000)
    with monkeypatch.context() as unfitted:
        unfitted.delattr("dualrefl.exports.job.fit_sheet")
        with pytest.raises(dualrefl.InputError, match="try `tolerance`") as refusal:
            dualrefl.export(antenna("meerkat"), tmp_path, formats=name, tolerance=1e-7)
    advised = float(str(refusal.value).split()[-1].removesuffix("m"))
    assert dualrefl.export(antenna("meerkat"), tmp_path, formats=name, tolerance=advised).files
    with pytest.raises(dualrefl.InputError, match="points on a grid"):
        dualrefl.export(antenna("meerkat"), tmp_path, formats=name, tolerance=advised / 2)
