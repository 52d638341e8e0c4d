"""``dualrefl synthesize``, as a user meets it."""

import json
import os
import subprocess
import sys

import numpy as np
import pytest

from dualrefl.cli.app import main
from running import run


def test_the_main_job(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shown = run("synthesize", "galindo-gregorian", "--samples", 11).stdout
    assert "0.06737876314" in shown
    assert "0.4161925924" in shown

    folder = tmp_path / "results" / "galindo-gregorian" / "synthesize"
    names = {"profile.csv", "summary.json", "geometry.png", "report.html"}
    assert {path.name for path in folder.iterdir()} == names
    rows = np.genfromtxt(folder / "profile.csv", delimiter=",", names=True)
    assert rows.dtype.names == (
        *("theta1_deg", "sub_r", "sub_z", "main_r", "main_z", "aperture_r"),
        *("sub_slope", "main_slope"),
    )
    assert len(rows) == 11
    rim_plane = 0.1 * np.sqrt(3)
    axis = (0, 0, rim_plane + 0.06737876314210, 0, -0.41619259238401, 0)
    assert rows[0].item()[:6] == pytest.approx(axis, abs=1e-13)
    assert rows[-1].item()[:6] == pytest.approx((30, 0.1, rim_plane, 1, 0, 1), abs=1e-13)
    assert (np.diff(rows["main_r"]) > 0).all()


def test_json_is_alone_on_standard_output_and_matches_the_file(tmp_path):
    settings = "--set", "aperture.path_polynomial=[0, 0, 0.02]", "--set", "wavelength=0.1"
    result = run(
        "synthesize",
        "galindo-cassegrain",
        *settings,
        "--solver",
        "ode",
        "--json",
        "--out",
        tmp_path,
    )
    summary = json.loads(result.stdout)
    assert summary == json.loads((tmp_path / "summary.json").read_text())
    assert (summary["solver"], summary["main_depth"]) == ("ode", pytest.approx(0.41376728903473))
    assert summary["warnings"][0] in result.stderr


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--set", "aperture.path_polynomial=[0,0,0.8]"], "aperture radius 0.625 m"),
        (["--set", "geometry.sub_diamter=1"], "Did you mean geometry.sub_diameter"),
        (["--set", "nonsense"], "table.key=value"),
        (["--samples", "1"], "samples must be"),
        (["--kernels", "nowhere"], "no kernels at nowhere"),
    ],
)
def test_a_refusal_is_one_line_and_writes_nothing(tmp_path, arguments, words):
    result = run(
        "synthesize",
        "galindo-cassegrain",
        *arguments,
        "--json",
        "--out",
        tmp_path / "out",
        status=2,
    )
    assert len(result.stderr.splitlines()) == 1
    assert words in result.stderr
    assert words in json.loads(result.stdout)["error"]
    assert not (tmp_path / "out").exists()


@pytest.mark.skipif(sys.platform != "linux", reason="needs file names that are not UTF-8")
@pytest.mark.slow
def test_names_that_the_terminal_or_the_font_cannot_show(tmp_path):
    design = tmp_path / os.fsdecode("天线-".encode() + b"gr\xf6sse.toml")
    design.write_text(run("example", "galindo-cassegrain").stdout)
    command = [sys.executable, "-m", "dualrefl", "synthesize", design, "--out", tmp_path]
    done = subprocess.run(
        command, env=os.environ | {"PYTHONIOENCODING": "cp1252"}, capture_output=True
    )
    assert done.returncode == 0, done.stderr
    assert b"0.4237577531" in done.stdout


@pytest.mark.parametrize("wrong", [["--samples", "many"], ["--sample", "5"], ["--samples", "1"]])
def test_a_mistyped_option_is_also_one_json_object(wrong, monkeypatch, capsys):
    words = ["dualrefl", "synthesize", "galindo-cassegrain", *wrong, "--json"]
    monkeypatch.setattr(sys, "argv", words)
    with pytest.raises(SystemExit, match="2"):
        main()
    assert "sample" in json.loads(capsys.readouterr().out)["error"]
