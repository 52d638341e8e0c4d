"""The formats that hold a profile as points: the table, DXF and GRASP's .rsf."""

import sys

import ezdxf
import numpy as np
import pytest
from hypothesis import given
from scipy.interpolate import CubicSpline

import dualrefl
from budgets import examples
from designs import built, designs
from dualrefl import export
from dualrefl.exports.chords import Outline
from exported import CONICS, antenna, chord_error, read_dxf, read_rsf, read_table


def profiles_in(folder, name):
    return {
        f"{name}.csv": read_table(folder / f"{name}.csv"),
        f"{name}.rsf": read_rsf(folder / f"{name}.rsf")[1],
        "reflectors.dxf": read_dxf(folder / "reflectors.dxf")[1][name.upper()][0],
    }


@pytest.mark.parametrize("tolerance", [1e-3, 2e-5])
def test_points_lie_on_the_conics_and_the_stated_error_is_the_true_one(tmp_path, tolerance):
    result = export(
        antenna("standard-set-1"), tmp_path, formats="table,dxf,rsf", tolerance=tolerance
    )
    found = {}
    for (name, height), rim in zip(CONICS.items(), [10, 1], strict=True):
        for file, points in profiles_in(tmp_path, name).items():
            assert points[[0, -1], 0] == pytest.approx([0, rim], abs=1e-13)
            assert points[:, 1] == pytest.approx(height(points[:, 0]), abs=1e-11)
            found[file] = max(found.get(file, 0), chord_error(points, height))
    assert max(found.values()) <= tolerance
    assert {file.name: file.chord_error for file in result.files} == pytest.approx(found, rel=0.01)
    assert found["reflectors.dxf"] > tolerance / 4, "more points than the tolerance needs"


@pytest.mark.slow
@examples(15)
@given(designs())
def test_any_antenna_keeps_to_the_tolerance(tmp_path_factory, design):
    shaped, folder = built(design), tmp_path_factory.mktemp("any")
    tolerance = 1e-5 * design.geometry.main_diameter
    export(shaped, folder, formats=["table", "dxf"], tolerance=tolerance)
    layers = read_dxf(folder / "reflectors.dxf")[1]
    for name in ("main", "sub"):
        profile, table = getattr(shaped, name), read_table(folder / f"{name}.csv")
        edges = [profile.inner_radius, profile.outer_radius]
        drawn = np.vstack(layers[name.upper()])
        for points in table, drawn[drawn[:, 0] >= 0]:
            assert points[[0, -1], 0] == pytest.approx(edges, abs=1e-3 * tolerance)
            assert chord_error(points, profile.z) <= tolerance
        assert np.ptp(np.diff(table[:, 0])) < 1e-12 * edges[1]


@pytest.mark.parametrize(
    "height",
    [
        lambda r: r**1.5,
        lambda r: np.abs(r - 0.4321),
        lambda r: 1e-3 * np.exp(-(((r - 0.5009) / 2e-4) ** 2)),
    ],
    ids=["sharp end", "corner", "narrow ripple"],
)
def test_awkward_curves_keep_to_the_tolerance(height):
    chords = Outline(height, 0, 1).adaptive(1e-5)
    assert chord_error(np.column_stack([chords.r, chords.z]), height) <= 1e-5


def test_a_tolerance_out_of_reach_is_refused():
    with pytest.raises(dualrefl.InputError, match="more than 100,001 points"):
        Outline(np.sqrt, 0, 1).even(1e-7)


def test_a_step_is_refused():
    with pytest.raises(dualrefl.InputError, match=r"step near r = 0\.3"):
        Outline(lambda r: 1e-4 * (r > 0.3), 0, 1).adaptive(1e-5)


@pytest.mark.parametrize(
    ("unit", "code", "per_metre"),
    [("m", 6, 1), ("cm", 5, 100), ("mm", 4, 1000), ("in", 1, 1 / 0.0254)],
)
def test_units(tmp_path, unit, code, per_metre):
    shaped = antenna("low-sidelobe")
    export(shaped, tmp_path, formats="table,dxf,rsf", unit=unit)
    units, layers = read_dxf(tmp_path / "reflectors.dxf")
    assert units == code
    assert layers["FEED"][0][0] == pytest.approx([0, -0.15 * per_metre])
    assert (tmp_path / "main.csv").read_text().startswith(f"r_{unit},z_{unit}\n")
    ends = np.array([[0, -shaped.main_depth], [1.2, 0]]) * per_metre
    for points in profiles_in(tmp_path, "main").values():
        assert points[[0, -1]] == pytest.approx(ends)


def test_the_drawing_passes_an_audit(tmp_path):
    export(antenna("ring-focus"), tmp_path, formats="dxf")
    drawing = ezdxf.readfile(tmp_path / "reflectors.dxf")
    audit = drawing.audit()
    assert not audit.errors and not audit.fixes
    assert [line.closed for line in drawing.modelspace().query("LWPOLYLINE")] == [False, False]


def test_without_ezdxf_the_cure_is_named(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "ezdxf.filemanagement", None)
    with pytest.raises(dualrefl.InputError, match="pip install ezdxf"):
        export(antenna("standard-set-1"), tmp_path, formats="table,dxf")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(("hole", "pieces"), [(0, 1), (0.3, 2)])
def test_a_cylinder_is_drawn_whole_and_never_revolved(tmp_path, hole, pieces):
    shaped = antenna("galindo-cassegrain", formulation="cylindrical", geometry__inner_diameter=hole)
    assert set(export(shaped, tmp_path).skipped) == {"stl", "rsf", "cassbeam"}
    lines = read_dxf(tmp_path / "reflectors.dxf")[1]["MAIN"]
    x, z = np.vstack(lines).T
    assert len(lines) == pieces and (np.diff(x) > 0).all()
    assert x == pytest.approx(-x[::-1]) and z == pytest.approx(shaped.main.z(np.abs(x)))
    with pytest.raises(dualrefl.InputError, match=r"cannot write stl.*cylinders"):
        export(shaped.design, tmp_path, shaped.reflectors, formats="stl")


@pytest.mark.parametrize(("example", "tip"), [("galindo-gregorian", 0), ("ring-focus", 1)])
@pytest.mark.parametrize("name", ["main", "sub"])
def test_the_spline_that_an_rsf_describes_has_the_right_slopes(tmp_path, example, tip, name):
    export(antenna(example), tmp_path, formats="rsf")
    words, points = read_rsf(tmp_path / f"{name}.rsf")
    assert words == [len(points), 1, tip]
    spline = CubicSpline(*points.T, bc_type=("not-a-knot" if tip else "clamped", "not-a-knot"))
    profile = getattr(antenna(example), name)
    r = profile.radii(1000)
    assert spline(r, 1) == pytest.approx(profile.slope(r), abs=1e-3)
