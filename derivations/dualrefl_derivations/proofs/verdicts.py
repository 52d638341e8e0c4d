"""What the ledger can say about a statement, and the evidence that goes with it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from enum import StrEnum

from sympy import Basic, Expr
from sympy.core.relational import Relational


class Status(StrEnum):
    PROVED = "proved"
    REFUTED = "refuted"
    APPROXIMATION = "approximation"
    CHECKED = "checked numerically"
    DEFINITION = "definition"
    UNREADABLE = "unreadable"
    UNDECIDED = "undecided"
    #: False as it is stated here, but the source does not assert it.
    NOT_CLAIMED = "not claimed"
    #: A numerical run gives a value outside the statement's range. That is no refutation.
    DIFFERS = "differs"


@dataclass(frozen=True, init=False)
class Step:
    """One move in an argument: a sentence, and the formulas that it introduces."""

    text: str
    formulas: tuple[Basic, ...]

    def __init__(self, text: str, *formulas: Basic) -> None:
        object.__setattr__(self, "text", text)
        object.__setattr__(self, "formulas", formulas)


@dataclass(frozen=True)
class Counterexample:
    """A point that meets every assumption, and the two sides of the statement there."""

    point: Mapping[Expr, Expr]
    left: Expr
    right: Expr
    #: The statement's other quantities there, as the laws give them.
    implied: Mapping[Expr, Expr] = field(default_factory=dict)
    #: Which of the statement's relations fails there.
    relation: Relational | None = None


@dataclass(frozen=True)
class Verdict:
    """The outcome of examining one claim."""

    status: Status
    steps: tuple[Step, ...] = ()
    assumptions: tuple[str, ...] = ()
    #: Why the claim is undecided, or what a numerical check found.
    finding: str = ""
    counterexample: Counterexample | None = None
    corrected: tuple[Relational, ...] = ()
    #: What an approximation leaves out, and its measured error or that of a numerical check.
    dropped: str = ""
    size: float | None = None
    #: Our value of a figure in the prose. ``dualrefl reproduce`` shows it, and computes no other.
    value: float | None = None


def undecided(reason: str) -> Verdict:
    return Verdict(Status.UNDECIDED, finding=reason)
