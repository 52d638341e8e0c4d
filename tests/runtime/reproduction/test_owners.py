"""Each figure has one owner, and every label of release 1.0.0 resolves in its command."""

import json
import math
from dataclasses import replace
from pathlib import Path

import mpmath
import numpy as np
import pytest

import dualrefl
from dualrefl.galindo.reproduction import readings, result
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit
from dualrefl.galindo.reproduction.owners import OWNED_BY_REPRODUCE, OWNED_BY_VERIFY, ledger_value
from dualrefl.galindo.reproduction.standard_set import lobe_height, standard_field
from dualrefl_derivations.claims import tolerances
from dualrefl_derivations.claims.diffraction.standard_set import standard
from dualrefl_derivations.claims.diffraction.symbols import theta2m
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.ledger.entries import all_claims
from printed_field import fields, over_the_aperture
from running import run

RELEASED = json.loads((Path(__file__).parents[2] / "stored/labels-1.json").read_text("utf-8"))
MEASURED = {one.label for one in OWNED_BY_REPRODUCE.values()}
#: Where the two commands differed, or a closed form has replaced a run: the owner's value.
SETTLED = {
    "area-gained-2": 65.2,
    "area-gained-6": 25.1,
    "frequency-law": -0.5,
    "plateau-width": 0.801,
    "lobe-height-change": 1,
    "rim-in-line": 44.43,
}
#: These now give the distance from the printed figure, by the owner's reading.
RESIZED = {
    "3.ray-angle": 1.308,
    "3.lobe-phase": 55.67,
    "3.lobe-place": 0.1875,
    "3.ripple": 3.916,
    "3.plateau-width": 0.8011,
    # A refuted row has a counterexample in place of a size.
    "I.convex-main-estimate": None,
    "I.convex-sub-estimate": None,
}
#: Verdicts of the release that were wrong, as docs/reference/upgrading.md lists them.
CORRECTED = {
    **dict.fromkeys(("4.6", "4.34", "5.rim-adjustment"), "not claimed"),
    **dict.fromkeys(("1.23", "3.29", "3.30", "3.33a", "3.34", "3.34a", "3.84", "3.89"), "refuted"),
    **dict.fromkeys(("I.convex-main-estimate", "I.convex-sub-estimate"), "refuted"),
    **dict.fromkeys(("3.lobe-phase", "5.area-gained-2", "5.area-gained-6", "5.power"), "differs"),
}


def as_json(*arguments, status=0):
    return json.loads(run(*arguments, "--json", status=status).stdout)


def near(number, tolerance):
    return None if number is None else pytest.approx(number, rel=tolerance)


@pytest.fixture(scope="module")
def verified():
    return as_json("verify")


@pytest.fixture(scope="module")
def reproduced():
    return result.reproduce().summary()


@pytest.mark.slow
def test_verify_lists_every_released_label_once():
    labels = [row["label"] for row in as_json("verify", "--list")["claims"]]
    assert len(labels) == len(set(labels))
    assert set(RELEASED["claims"]) <= set(labels)


def test_no_figure_has_two_owners():
    ledger = {claim.label for claim in all_claims()}
    assert set(OWNED_BY_VERIFY.values()) <= ledger
    assert not MEASURED & ledger
    assert not set(OWNED_BY_VERIFY) & set(OWNED_BY_REPRODUCE)


def test_verify_shows_the_value_of_reproduce_and_does_not_count_it():
    found = as_json("verify", "I.convex-main-depth", "1.3")
    assert [row["owner"] for row in found["claims"]] == ["verify", "reproduce"]
    assert found["claims"][1]["value"] == pytest.approx(0.42375775314904, abs=1e-11)
    assert sum(found["counts"].values()) == 1
    assert "1 proved; 1 counted by reproduce." in run("verify", "I.convex-main-depth", "1.3").stdout


def test_reproduce_does_not_count_a_figure_of_verify():
    rows = [Comparison(key, "", "", 0, 1, 0.5) for key in ("blockage", "lobe-place")]
    summary = result.Reproduction([Exhibit("", "", rows)]).summary()
    assert (summary["agree"], summary["differ"], len(summary["statements"])) == (1, 0, 2)


@pytest.mark.parametrize(
    ("label", "value"), [("I.convex-main-depth", 0.5), ("5.power", 0.0), ("5.power", math.nan)]
)
def test_a_measurement_that_is_not_on_record_fails_verify(monkeypatch, label, value):
    depth = result.measure("convex-main-depth")
    wrong = replace(depth, low=0, high=0) if label == "5.power" else depth
    monkeypatch.setattr(result, "measure", lambda _: replace(wrong, value=value))
    assert as_json("verify", label, status=1)["claims"][0]["verdict"] == "undecided"


@pytest.mark.slow
def test_every_released_claim_keeps_its_keys_and_its_result(verified):
    assert set(RELEASED["verify_keys"]) <= set(verified)
    rows = {row["label"]: row for row in verified["claims"]}
    for label, released in RELEASED["claims"].items():
        assert set(RELEASED["claim_keys"]) <= set(rows[label])
        assert rows[label]["verdict"] == CORRECTED.get(label, released["verdict"]), label
        size = RESIZED.get(label, released["size"])
        tolerance = 0.005 if label in MEASURED | set(RESIZED) else 1e-6
        assert rows[label]["size"] == near(size, tolerance), label


def test_each_corrected_verdict_has_its_upgrade_note():
    notes = (Path(__file__).parents[3] / "docs/reference/upgrading.md").read_text("utf-8")
    for label, verdict in CORRECTED.items():
        assert any(f"`{label}`" in row and f"`{verdict}`" in row for row in notes.splitlines())


def test_both_commands_read_about_alike():
    assert readings.about(1)[1:] == (tolerances.ABOUT.low, tolerances.ABOUT.high)


@pytest.mark.slow
def test_a_statement_agrees_just_where_its_verdict_bears_it_out(verified, reproduced):
    verdicts = {row["label"]: row["verdict"] for row in verified["claims"]}
    borne_out = {"proved", "approximation", "checked numerically"}
    shared = [row for row in reproduced["statements"] if row["claim"]]
    unlike = [r["key"] for r in shared if r["agrees"] != (verdicts[r["claim"]] in borne_out)]
    # The ledger judges that row's formula, which lacks a square; its figure of 1 % is right.
    assert unlike == ["blockage"]


@pytest.mark.slow
def test_every_released_statement_keeps_its_keys_and_its_result(reproduced):
    assert set(RELEASED["reproduce_keys"]) <= set(reproduced)
    rows = {row["key"]: row for row in reproduced["statements"]}
    for key, released in RELEASED["statements"].items():
        assert set(RELEASED["statement_keys"]) <= set(rows[key])
        if key in SETTLED:
            assert rows[key]["value"] == pytest.approx(SETTLED[key], rel=1e-3), key
        # The release gave under this name what one pass of the correction achieves.
        row = rows[key.replace("area-gained", "area-achieved")]
        if key not in SETTLED or row is not rows[key]:
            assert row["value"] == near(released["value"], 1e-3), key
            assert row["agrees"] == released["agrees"], key
        assert row["utd"] == near(released["utd"], 1e-3), key


@pytest.mark.slow
def test_both_commands_give_the_owners_value_and_one_counts_it(verified, reproduced):
    claims = {row["label"]: row for row in verified["claims"]}
    shared = [row for row in reproduced["statements"] if row["claim"]]
    assert {row["key"] for row in shared} == {*OWNED_BY_VERIFY, *OWNED_BY_REPRODUCE}
    for row in shared:
        claim = claims[row["claim"]]
        assert claim["owner"] == row["owner"]
        if row["key"] == "inflections":  # The ledger finds one; the row counts over four mirrors.
            assert (claim["verdict"], row["agrees"]) == ("refuted", False)
        else:
            assert claim["value"] == pytest.approx(row["value"], rel=1e-13), row["key"]
    counted = sum(verified["counts"].values()) + reproduced["agree"] + reproduced["differ"]
    assert counted == len(claims) + len(reproduced["statements"]) - len(shared)


@pytest.mark.parametrize(("case", "design"), [("convex", "cassegrain"), ("concave", "gregorian")])
def test_the_solver_gives_the_ledgers_bounds(case, design):
    antenna = dualrefl.synthesize(dualrefl.load_design(f"galindo-{design}"))
    for part in "main", "sub":
        bound = getattr(antenna.bounds, part)
        exact = [ledger_value(f"{case}-{part}-{name}") for name in ("bound", "improved-bound")]
        assert [bound.absolute, bound.improved] == pytest.approx(exact, abs=1e-9)
    power = antenna.rays().I1
    assert 10 * np.log10(power[-1] / power[0]) == pytest.approx(
        ledger_value("feed-taper"), abs=1e-9
    )
    blocked = 100 * (antenna.sub.outer_radius / antenna.main.outer_radius) ** 2
    assert blocked == pytest.approx(ledger_value("blockage"), abs=1e-9)


def test_the_standard_set_has_the_ledgers_dimensions_and_plateau():
    field = standard_field(2)
    antenna = field.antenna
    assert antenna.rays().sub_z[-1] ** 2 == pytest.approx(ledger_value("rim-plane"), abs=1e-9)
    ratio = antenna.paraboloid.focal_length / (2 * antenna.main.outer_radius)
    assert ratio == pytest.approx(ledger_value("focal-ratio"), abs=1e-4)
    inward = np.linspace(1e-6, 5, 2001)
    size = abs(field.pattern(field.boundary_angle - np.radians(inward)).edge)
    width = inward[size > 0.99 * size[0]].max()
    assert width == pytest.approx(ledger_value("plateau-width"), abs=0.02)


@pytest.mark.slow
def test_the_runtime_bears_out_the_ledgers_proofs():
    low, high = (lobe_height(standard_field(n).aperture()) for n in (2, 20))
    assert high / low == pytest.approx(ledger_value("lobe-height-change"), abs=0.02)
    start = standard_field(2).antenna
    moved = dualrefl.correct(start, model="galindo", option=-1, polarisation=0.0, judge=False)
    rim = moved.passes[1].fields
    lag = math.remainder(np.angle(rim.edge[-1] / rim.optics[-1], deg=True), 180)
    assert abs(lag) == pytest.approx(ledger_value("rim-in-line"), abs=0.1)


@pytest.mark.slow
def test_galindos_model_does_fall_as_one_over_k():
    sizes, angle = (2, 4, 6, 8, 20), np.radians(np.linspace(15, 55, 401))
    levels = [np.mean(abs(standard_field(n).pattern(angle).edge)) for n in sizes]
    assert np.polyfit(np.log(sizes), np.log(levels), 1)[0] == pytest.approx(-1, abs=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("wavelengths", [2, 6])
def test_the_printed_equations_give_the_same_integrals(wavelengths):
    ideal, actual, levelled, asked, supplied = over_the_aperture(
        AXIAL,
        wavelengths,
        lambda optics, _: optics,
        lambda optics, edge: optics + edge,
        lambda optics, edge: abs(optics + edge),
        lambda optics, edge: abs(optics - edge) ** 2,
        lambda optics, _: optics**2,
    )
    loss, gain = 1 - abs(actual / ideal) ** 2, abs(levelled / actual) ** 2 - 1
    found = [result.measure(f"{key}-{wavelengths}").value for key in ("gain-loss", "area-gained")]
    assert found == pytest.approx([100 * float(loss), 100 * float(gain)], abs=0.05)
    if wavelengths == 2:
        added = result.measure("correction-power").value
        assert added == pytest.approx(float(asked / supplied - 1), abs=1e-3)


@pytest.mark.slow
def test_the_printed_equations_give_the_same_lobe_and_ripple():
    at = fields(AXIAL, 2)
    start = mpmath.findroot(lambda angle: abs(at(angle)[3]) / at(angle)[2] - 0.5, (1.25, 1.3))
    assert result.measure("lobe-start").value == pytest.approx(float(at(start)[0]), abs=0.011)
    samples = map(at, mpmath.linspace(0.001, 1, 101))
    peak = max(abs(edge) / optics for radius, _, optics, edge in samples if radius <= 6)
    assert result.measure("ripple-level").value == pytest.approx(20 * math.log10(peak), abs=0.2)
    # The edge field alone falls short of 180 degrees by the 45 of (3.21).
    *_, lobe = at(float(standard(AXIAL).put(theta2m)) - 1e-6)
    assert 180 - abs(math.degrees(mpmath.arg(lobe))) == pytest.approx(45, abs=1)
