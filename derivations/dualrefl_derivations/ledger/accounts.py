"""A verdict's meaning for the report: whose fault it is, whether it counts, and the totals."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from dualrefl_derivations.ledger.entries import CHAPTERS, REPORT_CHAPTERS, Entry, all_claims
from dualrefl_derivations.ledger.faults import FAULTS, MISTAKES, Fault, Mistake, Origin
from dualrefl_derivations.ledger.repairs import repairs
from dualrefl_derivations.ledger.standing import PREMISES, Standing, standing_of
from dualrefl_derivations.proofs.verdicts import Status


@dataclass(frozen=True)
class Account:
    """It is empty for a claim from outside the ledger, whatever its label."""

    standing: Standing | None = None
    caveat: str = ""
    fault: Fault | None = None
    repairs: tuple[str, ...] = ()
    rests_on: tuple[str, ...] = ()


@dataclass(frozen=True)
class Totals:
    mistakes: tuple[Mistake, ...]
    refuted: dict[Origin, int]
    proved: dict[Standing, int]


def account(entry: Entry) -> Account:
    claim, label = entry.claim, entry.claim.label
    if claim.chapter not in CHAPTERS or claim not in all_claims():
        return Account()
    if claim.chapter not in REPORT_CHAPTERS:
        return Account(Standing.OURS)
    fault = FAULTS.get(label) if entry.verdict.status == Status.REFUTED else None
    return Account(*standing_of(label), fault, repairs(label), PREMISES.get(label, ()))


def totals(entries: Iterable[Entry]) -> Totals:
    accounts = [(entry.verdict.status, account(entry)) for entry in entries]
    faults = [one.fault for _, one in accounts if one.fault]
    origins = Counter(fault.origin for fault in faults)
    standings = Counter(one.standing for status, one in accounts if status == Status.PROVED)
    return Totals(
        tuple(one for one in MISTAKES if any(fault.mistake is one for fault in faults)),
        {origin: origins[origin] for origin in Origin},
        {standing: standings[standing] for standing in Standing},
    )
