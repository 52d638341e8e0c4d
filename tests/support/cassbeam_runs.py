"""Run cassbeam, an independent ray tracer that Debian packages."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

needs_cassbeam = pytest.mark.skipif(
    shutil.which("cassbeam") is None and not os.environ.get("DUALREFL_REQUIRE_CASSBEAM"),
    reason="cassbeam is not installed",
)


def cassbeam_results(folder, settings):
    """Its figures by name, as text, for these lines of input."""
    lines = {"diffeff": 1, "compute": "p", **settings, "out": "result"}
    (folder / "input").write_text("".join(f"{key} = {value}\n" for key, value in lines.items()))
    subprocess.run(["cassbeam", "input"], cwd=folder, check=True, capture_output=True, timeout=120)
    return read_settings(folder / "result.params")


def read_settings(path):
    pairs = (line.split("=") for line in path.read_text().splitlines() if "=" in line)
    return {pair[0].strip(): pair[-1].strip() for pair in pairs}


def vla_table():
    """The file of the VLA's main reflector among its examples: r, z and the slope, in metres."""
    table = Path(shutil.which("cassbeam")).parents[1] / "share/doc/cassbeam/examples/vla_geom"
    if not table.exists():
        pytest.skip("cassbeam's examples are not installed")
    return table
