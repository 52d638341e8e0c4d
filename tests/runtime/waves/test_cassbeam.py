"""Method go against cassbeam, an independent ray tracer that Debian packages."""

import os
import shutil
import subprocess

import numpy as np
import pytest

from dualrefl import analyze, synthesize
from wave_cases import standard_set

pytestmark = pytest.mark.skipif(
    shutil.which("cassbeam") is None and not os.environ.get("DUALREFL_REQUIRE_CASSBEAM"),
    reason="cassbeam is not installed",
)


def run_cassbeam(design, folder, roughness):
    """It is given the main reflector and the feed, and finds the subreflector for itself."""
    antenna = synthesize(design)
    main, vertex = antenna.main, float(antenna.main.z(0.0))
    r, degrees = main.radii(2001), np.arange(0, 89, 0.1)
    np.savetxt(folder / "main.geom", np.column_stack([r, main.z(r) - vertex, main.slope(r)]))
    levels = 10 * design.feed.exponent * np.log10(np.cos(np.radians(degrees)))
    np.savetxt(folder / "feed.txt", np.column_stack([degrees, levels]))
    settings = {
        "geom": "main.geom",
        "feedpattern": "feed.txt",
        "sub_h": float(antenna.sub.z(0.0)) - vertex,
        "feed_x": 0,
        "feed_y": 0,
        "feed_z": design.geometry.feed_offset - vertex,
        "freq": 0.299792458 / design.wavelength,
        "hole_radius": antenna.sub.outer_radius,  # it casts no shadow of its own
        "roughness": roughness,
        "gridsize": 256,
        "diffeff": 1,
        "compute": "p",
        "out": "result",
    }
    (folder / "input").write_text("".join(f"{key} = {value}\n" for key, value in settings.items()))
    subprocess.run(["cassbeam", "input"], cwd=folder, check=True, capture_output=True, timeout=120)
    pairs = (line.split("=") for line in (folder / "result.params").read_text().splitlines())
    return {pair[0].strip(): pair[-1].strip() for pair in pairs}


@pytest.mark.parametrize(
    "changes",
    [
        {"aperture": "classical"},
        {"aperture": "uniform"},
        {"aperture": "gaussian", "aperture__taper_db": 6.0, "geometry__feed_offset": -1.0},
    ],
    ids=lambda changes: changes["aperture"],
)
def test_the_budget_agrees_with_cassbeam(changes, tmp_path):
    design = standard_set(20, **changes)
    theirs = run_cassbeam(design, tmp_path, roughness=0.002)
    ours = analyze(design, method="go", surface_rms=0.002)
    budget = ours.budget
    pairs = {
        "totaleff": ours.aperture_efficiency,
        "spilleff": budget.spillover,
        "illumeff": budget.taper * budget.phase,
        "blockeff": budget.blockage,
        "surfeff": budget.surface,
    }
    assert pairs == pytest.approx({key: float(theirs[key]) for key in pairs}, abs=0.003)
