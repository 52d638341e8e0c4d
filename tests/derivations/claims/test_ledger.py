"""The ledger is complete, its verdicts are the ones on record, and the docs show them."""

import json
import re
from functools import cache
from pathlib import Path

import pytest
from sympy import Rational

from dualrefl_derivations.claims.cylinder import coefficient
from dualrefl_derivations.claims.derived import cylinder_series
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.ledger.accounts import totals
from dualrefl_derivations.ledger.entries import CHAPTERS, all_claims, examine, select
from dualrefl_derivations.ledger.faults import Origin
from dualrefl_derivations.ledger.pages import pages
from dualrefl_derivations.ledger.standing import Standing
from dualrefl_derivations.ledger.values import values
from dualrefl_derivations.proofs import Status
from taylor_depths import depths

DOCS = Path(__file__).parents[3] / "docs"
#: The number of each chapter's last equation.
LAST_EQUATION = {"1": 33, "2": 19, "4": 42, "I": 15}
REGENERATE = "run: python -m dualrefl_derivations.ledger.pages docs"


@cache
def entries(chapter):
    return [examine(claim) for claim in all_claims() if claim.chapter == chapter]


def stale(wanted):
    return [name for name, text in wanted.items() if (DOCS / name).read_text("utf-8") != text]


@pytest.mark.parametrize(("chapter", "last"), LAST_EQUATION.items())
def test_every_numbered_equation_has_a_row(chapter, last):
    numbers = [claim.number for claim in select([chapter]) if claim.number]
    assert numbers == list(range(1, last + 1))


@pytest.mark.parametrize("chapter", ["1", pytest.param("2", marks=pytest.mark.slow), "4", "I"])
def test_each_verdict_is_the_one_on_record_and_the_page_shows_it(chapter):
    assert {e.claim.label: e.verdict.finding for e in entries(chapter) if not e.passed} == {}
    assert stale(pages(entries(chapter))) == [], REGENERATE


@pytest.mark.slow
def test_the_whole_ledger_has_its_evidence_and_its_pages():
    whole = [entry for chapter in CHAPTERS for entry in entries(chapter)]
    for entry in whole:
        verdict = entry.verdict
        assert entry.passed, entry.claim.label
        if verdict.status in (Status.REFUTED, Status.NOT_CLAIMED):
            assert verdict.counterexample and verdict.corrected, entry.claim.label
        if verdict.status in (Status.APPROXIMATION, Status.CHECKED):
            assert verdict.size is not None, entry.claim.label
            assert verdict.dropped or verdict.finding, entry.claim.label
    wanted = pages(whole)
    assert "galindo/ledger.md" in wanted
    assert stale(wanted) == [], REGENERATE
    kept = DOCS.glob("galindo/*/*")
    assert {page.relative_to(DOCS).as_posix() for page in kept} <= set(wanted)


def test_the_ledger_page_links_every_claim_to_its_derivation():
    summary = (DOCS / "galindo/ledger.md").read_text("utf-8")
    tables = dict.fromkeys(re.findall(r"\]\((verdicts/[\w-]+\.md)\)", summary))
    ledger = "".join((DOCS / "galindo" / table).read_text("utf-8") for table in tables)
    rows = re.findall(r"^\| \[(\S+)\]\((\S+)#\S+\) .*\| \*\*([a-z, ]+)\*\*", ledger, re.MULTILINE)
    recorded = [(claim.label, claim.expected) for claim in all_claims()]
    shown = [
        (label, re.sub(" as scanned|, cause unknown", "", verdict)) for label, _, verdict in rows
    ]
    assert shown == recorded, REGENERATE
    texts = {
        page: (DOCS / "galindo/verdicts" / page).read_text("utf-8")
        for page in {page for _, page, _ in rows}
    }
    assert [label for label, page, _ in rows if f"\n## {label} " not in texts[page]] == []


@pytest.mark.parametrize(
    ("branch", "sub", "main"),
    [(1, 0.03870526441035, 0.42375775314904), (-1, -0.06737876314210, 0.41619259238401)],
)
def test_depths_of_the_worked_designs(branch, sub, main):
    assert list(map(float, depths(AXIAL, branch))) == pytest.approx([sub, main], abs=1e-13)


@pytest.mark.parametrize(("order", "ratios"), [(1, [3, -8]), (2, [Rational(-15, 2), 264, -320])])
def test_far_field_coefficients_of_the_cylinder(order, ratios):
    far = (
        cylinder_series.correction(order).coeff(cylinder_series.s, 0)
        * (16 * cylinder_series.b0) ** order
    ).expand()
    assert [far.coeff(cylinder_series.S, -2 * t - order) for t in range(order + 1)] == ratios
    assert [coefficient(0, t, order) / -2 for t in range(order + 1)] == ratios


def test_the_claim_in_the_manual_is_proved():
    manual = (DOCS / "galindo/verification.md").read_text("utf-8")
    module = {}
    exec(re.search(r"```python\n(.*?)```", manual, re.DOTALL)[1], module)
    assert [examine(claim).verdict.status for claim in module["claims"]] == [Status.PROVED]


def test_lettered_equations_follow_their_number():
    places = [(claim.number, claim.label) for claim in select(["3"]) if claim.number]
    assert places == sorted(places)


@pytest.mark.parametrize(
    "chapter",
    ["1", "I", *(pytest.param(c, marks=pytest.mark.slow) for c in ("2", "3", "4", "5", "II"))],
)
def test_reproduce_has_the_ledgers_values(chapter):
    path = Path(__file__).parents[3] / "dualrefl/galindo/reproduction/ledger_values.json"
    stored = json.loads(path.read_text("utf-8"))["values"]
    own = {label: value for label, value in stored.items() if label.startswith(f"{chapter}.")}
    assert own == pytest.approx(values(entries(chapter)), rel=1e-13), (
        f"run: python -m dualrefl_derivations.ledger.values {path}"
    )


@pytest.mark.slow
def test_the_readme_gives_the_ledgers_totals():
    total = totals(entry for chapter in CHAPTERS for entry in entries(chapter))
    readme = " ".join((DOCS.parent / "README.md").read_text("utf-8").split())
    for words in (
        f"{len(total.mistakes)} distinct errors",
        f"{sum(one.matters for one in total.mistakes)} of which",
        f"{total.proved[Standing.STATEMENT]} of its statements",
        f"{total.refuted[Origin.SCAN]} rows are damage",
        f"{total.refuted[Origin.UNKNOWN]} cannot be told",
    ):
        assert words in readme
