"""The pages on the tutorial and on export, run as they are printed."""

import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from dualrefl.readers.patterns import read_pattern_file
from exported import read_dxf

pytestmark = pytest.mark.slow
DOCS = Path(__file__).parents[3] / "docs"
NUMBER = re.compile(r"-?\d[\d,]*\.?\d*(?:e-?\d+)?")


def blocks(page, language):
    text = (DOCS / page).read_text(encoding="utf-8")
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", text)


def sessions(page):
    """Each command, with the lines of its output that the page shows."""
    text = "".join(blocks(page, "console"))
    return [session.splitlines() for session in re.split(r"(?m)^\$ ", text)[1:]]


def is_shown(shown, line):
    """The same words, and the same numbers to a unit in the last place."""
    if NUMBER.sub("#", shown).split() != NUMBER.sub("#", line).split():
        return False
    for ours, theirs in zip(NUMBER.findall(shown), NUMBER.findall(line), strict=True):
        digits, _, exponent = ours.partition("e")
        last_place = 10.0 ** (int(exponent or 0) - len(digits.partition(".")[2]))
        if abs(float(ours.replace(",", "")) - float(theirs.replace(",", ""))) > 1.01 * last_place:
            return False
    return True


def python(*words, folder):
    done = subprocess.run([sys.executable, *words], cwd=folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout.splitlines()


def follow(page, folder):
    for command, *shown in sessions(page):
        output = python("-m", *shlex.split(command), folder=folder)
        for line in shown:
            assert line.strip() == "..." or any(is_shown(line, one) for one in output), output
    for script in blocks(page, "python"):
        python("-c", script, folder=folder)


def test_the_tutorial_goes_from_a_horn_to_a_drawing_in_four_commands(tmp_path):
    assert len(sessions("tutorial.md")) <= 4
    follow("tutorial.md", tmp_path)
    assert blocks("tutorial.md", "toml")[0] in (tmp_path / "ku-band.toml").read_text()
    results = tmp_path / "results" / "ku-band"

    summary = json.loads((results / "analyze" / "summary.json").read_text())
    assert not summary["warnings"]
    gain = summary["gain_dbi"]
    uniform = 20 * np.log10(np.pi * 3.7 * 12.5 / 0.299792458)
    assert uniform - 1 < gain < uniform
    (pattern,) = read_pattern_file(results / "analyze" / "pattern.cut").blocks
    assert 20 * np.log10(abs(pattern.e_theta[0])) == pytest.approx(gain, abs=1e-3)

    units, layers = read_dxf(results / "export" / "reflectors.dxf")
    assert units == 4
    assert layers["MAIN"][0][-1] == pytest.approx([1850, 0])
    assert layers["SUB"][0][-1, 0] == pytest.approx(240)


def test_the_export_page_runs(tmp_path):
    follow("export.md", tmp_path)
    assert (tmp_path / "workshop" / "main.stl").is_file()
