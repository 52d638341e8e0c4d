"""Each refutation has a fault and a reason, and nothing is counted that should not be."""

import json
import math
import re
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest
from sympy import lambdify

from dualrefl_derivations.claims.diffraction import cassegrain_field as conics
from dualrefl_derivations.claims.diffraction.standard_set import standard
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.ledger import standing, wording
from dualrefl_derivations.ledger.accounts import Account, account
from dualrefl_derivations.ledger.entries import REPORT_CHAPTERS, all_claims, examine, select
from dualrefl_derivations.ledger.faults import FAULTS, MISTAKES
from dualrefl_derivations.ledger.repairs import LETTERS, MARKS
from dualrefl_derivations.ledger.standing import Standing, standing_of
from dualrefl_derivations.proofs import Status
from dualrefl_derivations.symbols import t, y1
from running import run

ROWS = {claim.label: claim for claim in all_claims() if claim.chapter in REPORT_CHAPTERS}


def on_record(status):
    return {label for label, claim in ROWS.items() if claim.expected == status}


def test_the_refuted_rows_are_just_those_with_a_fault():
    assert set(FAULTS) == on_record(Status.REFUTED)


def test_every_note_belongs_to_a_row_of_the_right_kind():
    assert {*MARKS, *" ".join(LETTERS.values()).split(), *standing.PREMISES} <= set(ROWS)
    assert set().union(*standing.PREMISES.values()) <= on_record(Status.REFUTED)
    groups = standing.OURS, standing.LAWS, standing.DEFINITIONS, standing.REPEATS, standing.ASSUMED
    uncounted = [label for group in groups for label in group]
    assert len(uncounted) == len(set(uncounted))
    assert set(uncounted) <= on_record(Status.PROVED)
    assert set(standing.REPEATS.values()) <= on_record(Status.PROVED) - set(uncounted)


def test_an_error_of_the_authors_gives_its_place_and_the_reports_words():
    (row,) = json.loads(run("verify", "II.twenty-degrees", "--json").stdout)["claims"]
    assert row["fault"]["where"].startswith("Appendix II, part 2")
    assert "only 6%" in row["fault"]["asserts"]
    for mistake in MISTAKES:
        chapters = {ROWS[label].chapter for label in mistake.reasons}
        assert chapters <= set(re.findall(r"(?:Chapter|Appendix) (\w+)", mistake.where))


def test_no_relation_is_counted_twice():
    counted = [one for one in on_record(Status.PROVED) if standing_of(one)[0] == Standing.STATEMENT]
    uses = Counter(relation for label in counted for relation in ROWS[label].relations)
    twice = {label for label in counted if any(uses[one] > 1 for one in ROWS[label].relations)}
    # One assumes Snell's law where the other derives it; and the two bounds are of two designs.
    assert twice == {"1.5", "1.second-snell", "I.convex-main-bound", "I.concave-main-bound"}


def test_a_claim_from_outside_is_not_taken_for_the_reports():
    entry = examine(replace(ROWS["1.12"], title="Someone else's (1.12)"))
    assert account(entry) == Account()
    assert wording.verdict_words(entry) == "refuted"


def test_the_three_kinds_of_refutation_are_told_apart():
    labels = "1.12", "1.blockage", "3.14a", "II.near-edge"
    words = [wording.verdict_words(examine(claim)) for claim in select(labels)]
    assert words == ["refuted as scanned", "refuted, cause unknown", "refuted", "refuted"]
    found = json.loads(run("verify", *labels, "1.7", "1.3", "--json").stdout)
    assert found["totals"]["errors"] == ["ring-spreading"]
    assert found["totals"]["refuted"] == {"author": 2, "unknown": 1, "scan": 1}
    assert (found["counts"]["proved"], found["totals"]["proved"]["statement"]) == (2, 1)
    refuted = [(row["refutes"], row["fault"]["origin"]) for row in found["claims"] if row["fault"]]
    assert refuted == [("scan", "scan"), ("scan", "unknown"), *[("author", "author")] * 2]


def test_the_slips_that_are_blamed_do_give_the_printed_digits():
    assert round(math.tan(math.radians(80 / 2)), 2) == 0.84
    assert round(0.1 * math.tan(math.radians((80 - 30) / 2)), 4) == 0.0466
    assert round(100 * (1 - math.cos(math.radians(20)))) == 6


@pytest.mark.slow
def test_the_choice_of_root_is_right_once_its_inequality_is_turned():
    put, numbers = conics.two_crossings(AXIAL).put, standard(AXIAL).put
    names = y1, conics.y_q, conics.y_q1, conics.y_qn / conics.y_qd
    rays = lambdify(t, [numbers(put(name)) for name in names])
    depth, mean, product, test = rays(np.linspace(0.01, 0.26, 26))
    assert set(np.sign(test)) == {-1, 1}
    assert mean + np.where(test <= 0, 1, -1) * np.sqrt(mean**2 - product) == pytest.approx(depth)
