"""`analyze` and `sweep --method` for offset designs."""

import json

import numpy as np
import pytest

import dualrefl
from manual import follow
from running import run

slow = pytest.mark.slow
SMALL = "offset-gregorian", "--set", "wavelength=0.08"


def table(path):
    return np.genfromtxt(path, delimiter=",", names=True)


@slow
def test_the_guide(tmp_path):
    follow("guide/offset-analysis.md", tmp_path)


@slow
@pytest.mark.parametrize(("feed", "basis", "co_column"), [("y", 3, 2), ("rhcp", 2, 0)])
def test_the_files_agree_with_the_summary(tmp_path, feed, basis, co_column):
    planes = [f"--cut-deg={phi}" for phi in (30, 0, 90)]
    options = "--polarisation", feed, *planes, "--no-blockage", "--band", "3:4:2"
    found = json.loads(run("analyze", *SMALL, *options, "--out", tmp_path, "--json").stdout)
    assert (found["polarisation"], found["frequency_ghz"], len(found["band"])) == (feed, 4, 2)
    cuts, beam = table(tmp_path / "pattern.csv"), table(tmp_path / "beam.csv")
    cut, principal = cuts[cuts["phi_deg"] == 30], cuts[cuts["phi_deg"] != 30]
    assert cut["co_dbi"][cut["theta_deg"] == 0] == pytest.approx(found["gain_dbi"], abs=1e-3)
    peak = max(beam["cross_dbi"].max(), principal["cross_dbi"].max()) - found["gain_dbi"]
    assert peak == pytest.approx(found["peak_cross_polar_db"], abs=0.1)
    _, heading, *rows = (tmp_path / "pattern.cut").read_text().splitlines()
    assert [float(word) for word in heading.split()[2:5]] == [len(cut), 30, basis]
    co = np.hypot(*np.loadtxt(rows[: len(cut)])[:, co_column : co_column + 2].T)
    assert 20 * np.log10(co) == pytest.approx(cut["co_dbi"], abs=1e-3)


@slow
def test_a_symmetric_design_takes_cuts_and_a_polarisation(tmp_path):
    """A circular feed has the mean of the E- and H-planes in every plane."""
    words = "analyze", "standard-set-1", "--method", "po", "--polarisation", "rhcp"
    run(*words, "--cut-deg", 10, "--cut-deg", 70, "--out", tmp_path)
    rows = table(tmp_path / "pattern.csv")
    assert set(rows["phi_deg"]) == {10, 70}
    linear = dualrefl.analyze(dualrefl.load_design("standard-set-1"), method="po")
    pattern = linear.pattern(np.radians(rows["theta_deg"]))
    for name in ("co", "cross", "e_plane"):
        assert 10 ** (rows[f"{name}_dbi"] / 20) == pytest.approx(
            abs(getattr(pattern, name)), abs=1e-6
        )


@slow
def test_a_sweep_analyses_each_row(tmp_path):
    vary = "--vary", "offset.feed_tilt_deg=-24:-20:2"
    options = "--method", "po", "--no-blockage", "--elevation-deg", 40, "--workers", 1
    run("sweep", *SMALL, *vary, *options, "--out", tmp_path)
    design = dualrefl.load_design("offset-gregorian", {"wavelength": 0.08})
    alone = dualrefl.analyze(design, method="po", blockage=False, site=dualrefl.Site(40))
    last = table(tmp_path / "sweep.csv")[-1]
    assert last["aperture_efficiency"] == pytest.approx(alone.aperture_efficiency, abs=1e-6)
    assert last["g_over_t_db"] == pytest.approx(alone.noise.g_over_t_db, abs=1e-4)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["analyze", "meerkat", "--cut-deg", "nan"], "from -360 to 360"),
        (["analyze", "meerkat", "--feed-high"], "give --elevation-deg too"),
        (["sweep", "meerkat", "--vary", "feed.taper_db=9:12:2", "--method", "mom"], "go, po or"),
    ],
)
def test_refusals(tmp_path, words, message):
    assert message in run(*words, "--out", tmp_path, status=2).stderr
