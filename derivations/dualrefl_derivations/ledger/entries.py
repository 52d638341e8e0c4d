"""Gather the claims, choose among them, and examine them against a set of laws."""

import pkgutil
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from difflib import get_close_matches
from functools import cache
from importlib import import_module
from math import inf

from dualrefl_derivations import claims as package
from dualrefl_derivations.laws import AXIAL, Formulation
from dualrefl_derivations.proofs.claim import Claim
from dualrefl_derivations.proofs.verdicts import Status, Verdict, undecided

REPORT_CHAPTERS = {
    "1": "Chapter 1: synthesis",
    "2": "Chapter 2: the Luneberg-Kline expansion",
    "3": "Chapter 3: the edge field",
    "4": "Chapter 4: the attempted exact solution",
    "5": "Chapter 5: correcting for the edge field",
    "I": "Appendix I: existence and bounds",
    "II": "Appendix II: the axial caustic",
}
#: A claim in any further chapter is ours, and is never counted as the report's.
CHAPTERS = REPORT_CHAPTERS | {
    "offset": "Beyond the report: offset reflectors",
    "moves": "Beyond the report: small displacements",
}


class UnknownClaimError(LookupError):
    """A selection names no chapter and no claim."""


@dataclass(frozen=True)
class Entry:
    """One row of the ledger."""

    claim: Claim
    verdict: Verdict

    @property
    def passed(self) -> bool:
        return self.verdict.status == self.claim.expected != Status.UNDECIDED


@cache
def all_claims() -> tuple[Claim, ...]:
    """Every claim, by chapter: the numbered equations in order, then the prose."""
    modules = pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    found = [c for module in modules for c in getattr(import_module(module.name), "claims", ())]
    if repeated := [label for label, n in Counter(c.label for c in found).items() if n > 1]:
        raise ValueError(f"more than one claim is labelled {', '.join(repeated)}")
    return tuple(sorted(found, key=_place))


def select(names: Sequence[str], extra: Sequence[Claim] = ()) -> tuple[Claim, ...]:
    """The claims of these chapters and with these labels; all of them if none is named.

    ``extra`` claims, from outside the ledger, can be chosen too.
    """
    claims = sorted((*all_claims(), *extra), key=_place)
    known = {name.lower(): name for c in claims for name in (c.chapter, c.label)}
    wanted = set()
    for name in names:
        key = name.strip("() ").lower()
        if key not in known:
            near = [known[match] for match in get_close_matches(key, known, n=1)]
            hint = f" Did you mean {near[0]}?" if near else ""
            raise UnknownClaimError(
                f"There is no chapter or claim {name!r}.{hint} Name a chapter "
                f"({', '.join(CHAPTERS)}) or a claim, such as 1.12; --list shows them all."
            )
        wanted.add(known[key])
    return tuple(c for c in claims if not names or {c.chapter, c.label} & wanted)


def examine(claim: Claim, laws: Formulation = AXIAL) -> Entry:
    """Compute the claim's verdict from the laws."""
    try:
        return Entry(claim, claim.check(laws, *claim.relations))
    except MemoryError:
        raise
    except Exception as error:  # Wrong laws can break any step; the other claims still count.
        return Entry(claim, undecided(f"the argument breaks down: {error}"))


def tally(entries: Iterable[Entry]) -> dict[Status, int]:
    counts = Counter(entry.verdict.status for entry in entries)
    return {status: counts[status] for status in Status}


def _place(claim: Claim) -> tuple[int, float, str]:
    """Claims without a number keep the order in which they were written."""
    chapter = list(CHAPTERS).index(claim.chapter)
    return (chapter, claim.number, claim.label) if claim.number else (chapter, inf, "")
