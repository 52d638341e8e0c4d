"""The pages on the tutorial and on export, run as they are printed."""

import json

import numpy as np
import pytest

from dualrefl.readers.patterns import read_pattern_file
from exported import read_dxf
from manual import blocks, follow, transcripts

pytestmark = pytest.mark.slow


def test_the_tutorial_goes_from_a_horn_to_a_drawing_in_four_commands(tmp_path):
    assert len(transcripts("guide/tutorial.md")) <= 4
    follow("guide/tutorial.md", tmp_path)
    assert blocks("guide/tutorial.md", "toml")[0] in (tmp_path / "ku-band.toml").read_text()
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
    follow("guide/export.md", tmp_path)
    assert (tmp_path / "workshop" / "main.stl").is_file()
