"""Sidelobe envelopes: laws, tables, and the worst margin."""

import json

import numpy as np
import pytest
from scipy.special import j1

from dualrefl import InputError, analyze, load_design
from dualrefl.analysis.envelope import check_envelope, load_envelope
from dualrefl.analysis.far_field import AxialField
from manual import follow
from running import run
from wave_cases import conics, standard_set


def table(tmp_path, text):
    (tmp_path / "mask.csv").write_text(text, encoding="utf-8")
    return tmp_path / "mask.csv"


def airy(theta, wavelengths):
    theta = np.maximum(theta, 1e-12)
    return 2 * j1(np.pi * wavelengths * np.sin(theta)) / np.sin(theta)


@pytest.mark.parametrize("text", ["29-25log", "29 - 25 log(theta) dBi", "29-25*LOG10(θ)"])
def test_a_law_falls_to_its_floor(text):
    theta = np.array([1, 2.5, 10, 36, 37, 180])
    assert load_envelope(text)(theta) == pytest.approx(np.maximum(29 - 25 * np.log10(theta), -10))


@pytest.mark.parametrize(("wavelengths", "start"), [(40, 2.5), (317, 1.0)])
def test_the_margin_of_airys_pattern_in_its_higher_plane(wavelengths, start):
    field = AxialField(
        lambda theta: np.outer([0.5, 1 + 0j], airy(theta, wavelengths)),
        polarisation="x",
        radius=np.pi * wavelengths,
        reach=np.radians(30),
    )
    check = check_envelope(load_envelope("29-25log"), field, wavelengths)
    degrees = np.linspace(start, 30, 200_001)
    margin = (
        29 - 25 * np.log10(degrees) - 20 * np.log10(abs(airy(np.radians(degrees), wavelengths)))
    )
    assert check.margin_db == pytest.approx(margin.min(), abs=0.005)
    assert check.worst_deg == pytest.approx(degrees[margin.argmin()], abs=0.01)
    assert (check.from_deg, check.to_deg, check.complete) == (start, 30, False)
    assert check.worst_phi_deg == 90
    assert check.table["margin_db"].min() == check.margin_db


@pytest.mark.parametrize(
    "text",
    [
        "theta_deg,gain_dbi\n0,39\n1,29\n10,4\n10,7\n100,-3\n",
        "Our mask\n\nAngle (deg);Limit (dBi)\n0;39,0\n1;29,0\n10;4,0\n10;7,0\n100;-3,0\n",
        "envelope_dbi\tOff-axis angle\n-3\t100\n7\t10\n4\t10\n29\t1\n39\t0\n",
    ],
)
def test_a_table_is_straight_in_the_logarithm_and_may_have_steps(tmp_path, text):
    found = load_envelope(table(tmp_path, text))(np.array([0.5, 10**0.5, 10, 10.00001, 10**1.5]))
    assert found == pytest.approx([34, 16.5, 4, 7, 2], abs=1e-4)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("1,29\n10,4\n", "no header"),
        ("theta_deg,gain_dbi\n1,29\n", "two different angles"),
        ("theta_deg,gain_dbi\n1,29\n20,-3\n10,4\n", "line 4.*out of order"),
        ("theta_deg,gain_dbi\n-10,4\n10,4\n", "0 to 180"),
        ("theta_deg,gain_dbi\n1,29\n10,n/a\n20,1\n", "not a usable number"),
        ("theta_deg,gain_dbi\n1,794\n10,2.5\n", "too large"),
        ("theta_deg,relative_db\n1,-20\n10,-40\n", "not a gain in dBi"),
        ("theta,gain_dbi\n0.1,29\n1,4\n", "degrees or radians"),
    ],
)
def test_a_table_that_is_no_envelope(tmp_path, text, words):
    with pytest.raises(InputError, match=words):
        load_envelope(table(tmp_path, text))


def test_neither_a_law_nor_a_file():
    with pytest.raises(InputError, match="neither a file nor a law"):
        load_envelope("29+25log")


def test_losses_earn_no_margin_and_a_partial_pattern_says_so():
    bare = standard_set(4)
    options = {"reflectors": conics(bare), "method": "po", "envelope": "32-25log"}
    smooth = analyze(bare, **options)
    rough = analyze(bare.replace({"struts.width": 0.2}), surface_rms=0.02, **options)
    assert rough.envelope.margin_db == pytest.approx(smooth.envelope.margin_db)
    assert any("not modelled" in warning for warning in rough.warnings)
    partial = analyze(bare, blockage=False, **options)
    assert (smooth.envelope.complete, partial.envelope.complete) == (True, False)
    assert any("only out to 90 deg" in warning for warning in partial.warnings)


@pytest.mark.parametrize(
    ("options", "end", "verdict"),
    [
        ({"method": "po"}, 180, "met"),
        ({"method": "po", "blockage": False}, 180, "not shown"),
        ({"method": "po", "blockage": False}, 60, "not shown"),
        ({"method": "go"}, 60, "not shown"),
        ({"method": "po", "surface_rms": 0.01}, 180, "not shown"),
    ],
)
def test_what_was_not_checked_is_never_met(tmp_path, options, end, verdict):
    mask = table(tmp_path, f"theta_deg,gain_dbi\n10,30\n{end},30\n")
    check = analyze(standard_set(3), envelope=mask, **options).envelope
    assert check.margin_db > 0
    assert (check.verdict, check.passed) == (verdict, verdict == "met")


@pytest.mark.slow
def test_an_offset_antenna_is_checked_between_its_planes_and_in_both_polarisations(tmp_path):
    """Both principal planes keep under this mask, and the lobe behind the rim does not."""
    mask = table(tmp_path, "theta_deg,gain_dbi\n10,10\n100,10\n100,0\n120,0\n120,10\n180,10\n")
    design = load_design("offset-gregorian", {"wavelength": 0.05})
    analysis = analyze(design, method="po", envelope=mask)
    theta = np.radians(np.arange(100, 120.01, 0.1))

    def highest(phi_deg):
        cut = analysis.cut(np.radians(phi_deg), theta)
        return 10 * np.log10(np.abs(cut.co) ** 2 + np.abs(cut.cross) ** 2).max()

    check = analysis.envelope
    assert max(map(highest, (0, 90, 180, 270))) < 0 < 2.48 < highest(45) + 0.01
    assert (check.verdict, check.complete) == ("NOT met", True)
    assert -check.margin_db == pytest.approx(highest(check.worst_phi_deg), abs=0.05)
    assert -check.margin_db > max(map(highest, range(0, 180, 3))) - 0.02


@pytest.mark.slow
@pytest.mark.parametrize(("level", "status"), [(30, 0), (0, 1)])
def test_the_command_judges_a_band_by_its_worst_frequency(tmp_path, level, status):
    mask = table(tmp_path, f"theta_deg,gain_dbi\n10,{level}\n180,{level}\n")
    words = "analyze", "standard-set-1", "--method", "po", "--band", "0.6:0.9:3", "--json"
    summary = json.loads(run(*words, "--envelope", mask, "--out", tmp_path, status=status).stdout)
    assert summary["envelope_margin_db"] == min(
        one["envelope_margin_db"] for one in summary["band"]
    )
    pattern = np.genfromtxt(tmp_path / "pattern.csv", delimiter=",", names=True)
    highest = np.maximum(pattern["e_plane_dbi"], pattern["h_plane_dbi"])[pattern["theta_deg"] >= 10]
    assert summary["envelope_margin_db"] == pytest.approx(level - highest.max(), abs=0.2)
    assert (tmp_path / "envelope.png").read_bytes().startswith(b"\x89PNG")


@pytest.mark.slow
@pytest.mark.parametrize("page", ["blockage", "noise", "sidelobes"])
def test_the_pages_show_what_the_commands_print(page, tmp_path):
    follow(f"guide/{page}.md", tmp_path)
