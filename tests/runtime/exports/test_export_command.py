import json

import numpy as np
import pytest
from typer.testing import CliRunner

import dualrefl
from dualrefl import export
from dualrefl.cli.app import build_app
from exported import antenna, chord_error, read_table
from running import csv_text


def run(*words):
    return CliRunner().invoke(build_app(["export"]), ["export", *map(str, words)])


def test_a_profile_is_exported_in_place_of_the_design(tmp_path):
    shaped, profile = antenna("galindo-cassegrain"), tmp_path / "profile.csv"

    def ripple(r):
        return 1e-3 * np.sin(4 * np.pi * r) ** 2

    columns = shaped.rays(401).profile_columns()
    profile.write_text(
        csv_text(columns | {"main_z": columns["main_z"] + ripple(columns["main_r"])})
    )
    result = run(
        *("galindo-cassegrain", "--profile", profile, "--out", tmp_path, "--json", "--unit", "mm"),
        *(
            "--format",
            "table",
            "--format",
            "RSF,stl",
            "--tolerance",
            "200um",
            "--thickness",
            "1 in",
        ),
    )
    summary = json.loads(result.stdout)
    assert summary == json.loads((tmp_path / "summary.json").read_text())
    assert (summary["tolerance"], summary["thickness"]) == pytest.approx((2e-4, 0.0254))
    assert not summary["warnings"] and not summary["skipped"]
    written = {path.name for path in tmp_path.iterdir()}
    assert written == {*summary["files"], "profile.csv", "summary.json", "report.html"}
    assert len(summary["files"]) == 6
    table = read_table(tmp_path / "main.csv") / 1000
    assert chord_error(table, lambda r: shaped.main.z(r) + ripple(r)) <= 2e-4


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["--format", "dfx"], "Did you mean dxf?"),
        (["--format", ""], "Choose from table"),
        (["--tolerance", "0"], "tolerance of this antenna can be from"),
        (["--tolerance", "-1mm"], "tolerance of this antenna can be from"),
        (["--tolerance", "1e999"], "tolerance of this antenna can be from"),
        (["--tolerance", "nan"], "is a number"),
        (["--tolerance", "3 feet"], "is a number"),
        (["--thickness", "3"], "Lengths are in the design's unit, m"),
        (["--thickness", "0.2", "--unit", "mm"], "Write 0.2m or 0.2mm"),
        (["--profile", "absent.csv"], "absent.csv"),
        (["--set", "formulation=cylindrical", "--format", "table,rsf"], "cylinders"),
    ],
)
def test_a_refusal_names_the_cure_and_writes_nothing(tmp_path, words, message):
    result = run("galindo-cassegrain", "--out", tmp_path / "new", *words)
    assert result.exit_code == 2 and message in result.stderr
    assert not (tmp_path / "new").exists()


def test_the_profile_is_never_overwritten(tmp_path):
    profile = tmp_path / "main.csv"
    text = csv_text(antenna("galindo-cassegrain").rays().profile_columns())
    profile.write_text(text)
    result = run("galindo-cassegrain", "--profile", profile, "--out", tmp_path, "--format", "table")
    assert result.exit_code == 2 and "is an input" in result.stderr
    assert profile.read_text() == text


def tabulated(shaped, rows, scale=1):
    rays = shaped.rays(rows)
    return dualrefl.Reflectors(
        dualrefl.TabulatedProfile(scale * rays.sub_r, scale * rays.sub_z),
        dualrefl.TabulatedProfile(scale * rays.main_r, scale * rays.main_z),
    )


def test_too_few_rows_are_questioned(tmp_path):
    shaped = antenna("galindo-cassegrain")
    coarse = tabulated(shaped, 5)
    r = shaped.sub.radii(200)
    assert np.abs(coarse.sub.z(r) - shaped.sub.z(r)).max() > 2e-5
    warnings = export(shaped, tmp_path, coarse, formats="table").warnings
    assert any("too few or too rough to fix sub_z" in warning for warning in warnings)


def test_a_profile_in_another_unit_is_questioned(tmp_path):
    shaped = antenna("galindo-cassegrain")
    (warning,) = export(shaped, tmp_path, tabulated(shaped, 201, 1000), formats="table").warnings
    assert "2000 m across, but the design says 2 m" in warning


@pytest.mark.parametrize("example", ["ring-focus", "ku-band"])
def test_a_profile_for_another_feed_position_is_questioned(tmp_path, example):
    shaped = antenna(example)
    pair, offset = tabulated(shaped, 201), shaped.design.geometry.feed_offset
    assert not export(shaped.design, tmp_path, pair, formats="table").warnings
    moved = shaped.design.replace({"geometry.feed_offset": offset + 1})
    (warning,) = export(moved, tmp_path, pair, formats="table").warnings
    assert "the feed's place in these files may be wrong" in warning


def test_a_coarse_tolerance_and_files_of_an_earlier_export_are_questioned(tmp_path):
    export(antenna("galindo-cassegrain"), tmp_path, formats="table,rsf")
    coarse, stale = export(
        antenna("low-sidelobe"), tmp_path, formats="table", tolerance=1e-3
    ).warnings
    assert "0.048 wavelengths" in coarse
    assert stale.endswith("main.rsf, sub.rsf.")


@pytest.mark.parametrize(("frequency", "tolerance"), [(None, 2e-5), (299.792458, 1e-5)])
def test_the_default_tolerance_follows_the_size_and_the_wavelength(tmp_path, frequency, tolerance):
    design = dualrefl.load_design("galindo-cassegrain", {"frequency_ghz": frequency})
    assert export(design, tmp_path, formats="table").tolerance == pytest.approx(tolerance)


@pytest.mark.slow
@pytest.mark.parametrize("command", ["optimize", "correct"])
def test_reshaped_surfaces_go_out_in_every_format(tmp_path, command):
    quick = ["--steps", "3", "--terms", "4", "--no-blockage"] if command == "optimize" else []
    design = ["standard-set-1", "--set", "aperture.model=uniform", "--set", "wavelength=0.5"]
    words = [command, *design, *quick, "--out", str(tmp_path)]
    assert CliRunner().invoke(build_app([command]), words).exit_code == 0
    folder = tmp_path / "export"
    result = run(
        *design, "--profile", tmp_path / "profile.csv", "--out", folder, "--tolerance", 2e-3
    )
    assert result.exit_code == 0
    assert {"main.stl", "reflectors.dxf", "sub.rsf"} <= {path.name for path in folder.iterdir()}
    rows = np.genfromtxt(tmp_path / "profile.csv", delimiter=",", names=True)
    start = antenna("standard-set-1", aperture__model="uniform")
    assert np.abs(start.sub.z(rows["sub_r"].clip(0, 1)) - rows["sub_z"]).max() > 2e-3
    for name in ("main", "sub"):
        exported = np.interp(rows[f"{name}_r"], *read_table(folder / f"{name}.csv").T)
        assert exported == pytest.approx(rows[f"{name}_z"], abs=2e-3)
