"""The verifier can fail: a wrong sign or factor in any law makes some printed equation false."""

import pytest

from dualrefl_derivations.ledger.entries import examine, select
from wrong_laws import mutants

#: Quick claims, which between them use every law.
WITNESSES = ["1.3", "1.5", "1.7", "1.13", "1.9", "1.18", "1.4", "1.6", "1.10", "4.moving-centre"]
MUTANTS = mutants()


def test_every_law_is_made_wrong():
    laws = {name.partition(":")[0] for name in MUTANTS}
    named = {"snell_sub", "snell_main", "energy", "path", "malus", "feed_malus"}
    assert laws >= named | {f"geometry[{index}]" for index in range(6)}


def noticed(laws):
    """With a counterexample, and not merely because some step broke."""
    entries = (examine(select([label])[0], laws) for label in WITNESSES)
    return any(not entry.passed and entry.verdict.counterexample for entry in entries)


def test_the_true_laws_pass():
    assert all(examine(claim).passed for claim in select(WITNESSES))


@pytest.mark.parametrize("name", MUTANTS)
def test_a_wrong_law_is_noticed(name):
    assert noticed(MUTANTS[name])


@pytest.mark.slow
def test_a_wrong_term_anywhere_is_noticed():
    assert [name for name, laws in mutants(every_term=True).items() if not noticed(laws)] == []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("law", "labels"),
    [
        ("snell_sub", ["1.27", "1.second-snell", "4.5", "4.15", "4.fixed-centre", "I.9", "I.13"]),
        ("snell_main", ["1.second-snell", "4.35", "4.edge-snell", "I.5", "I.14"]),
        ("malus", ["1.22", "1.second-snell", "4.13", "4.14", "4.17", "4.aperture-terms"]),
        ("feed_malus", ["1.second-snell", "4.16", "4.moving-centre", "4.edge-snell"]),
        ("path", ["1.24", "1.32", "4.18", "4.20", "4.36", "4.denominator"]),
        ("energy", ["1.8", "1.16", "1.17", "4.1", "4.2", "4.11", "4.12"]),
    ],
)
def test_the_consequences_of_a_law_fall_with_it(law, labels):
    laws = next(laws for name, laws in MUTANTS.items() if name.startswith(f"{law}: factor"))
    assert [claim.label for claim in select(labels) if examine(claim, laws).passed] == []
