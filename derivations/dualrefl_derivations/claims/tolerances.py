"""The one rule for an approximation: it must be as close as the report's own words promise.

A bare figure promises its last digit, and looser words promise a ``Reach``. A formula from which
the report drops a term promises to be what is left, exactly. No row has a limit of its own.
"""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from math import inf

from sympy import Eq, Expr, true
from sympy.core.relational import Relational

from dualrefl_derivations.proofs import Setting, Status, Step, Verdict, undecided
from dualrefl_derivations.proofs.deciding import approximation, quoted, with_value


@dataclass(frozen=True)
class Reach:
    """The report's word, and the bounds that it puts on the true value over the printed one."""

    word: str
    low: float
    high: float

    def covers(self, printed_over_true: Expr) -> bool:
        return bool(self.low <= 1 / float(printed_over_true) <= self.high)


ABOUT = Reach("about", 0.8, 1.2)
ROUGH = Reach("rough", 1 / 2, 2)
MAGNITUDE = Reach("order of magnitude", 1 / 10, 10)


def ratio(printed: Eq, setting: Setting) -> Expr:
    """The printed right side over the true left side."""
    return setting.put(printed.rhs) / setting.put(printed.lhs)


def loosely(
    reach: Reach, ratios: Sequence[Expr], dropped: str, size: Expr | float | None = None
) -> Verdict:
    """An approximation, if each ``ratio`` is within reach. The size is else the worst error."""
    if not all(map(reach.covers, ratios)):
        return undecided(f"it is further off than '{reach.word}' allows")
    worst = max(abs(float(one) - 1) for one in ratios)
    return approximation(dropped, worst if size is None else size, at_most=inf)


def truncated(dropped: str, size: Expr | float, exact: Verdict) -> Verdict:
    """An approximation, if ``exact`` proves that the statement lacks only what is dropped."""
    return approximation(dropped, size, at_most=inf, exact=exact)


def figure(printed: Eq, setting: Setting, reach: Reach | None = None) -> Verdict:
    """A quantity and the figure printed for it: good to its last digit, unless words say less."""
    value = setting.put(printed.lhs)
    if not value.is_number:
        return undecided(f"nothing gives a value to {printed.lhs}")
    if reach is not None and reach.covers(printed.rhs / value):
        dropped = f"the difference from {float(value):.8g} (absolute error)"
        verdict = loosely(reach, [printed.rhs / value], dropped, printed.rhs - value)
        return with_value(verdict, value)
    verdict = quoted(f"{float(printed.rhs):g}", value, steps=setting.steps)
    corrected = tuple(Eq(printed.lhs, one.rhs, evaluate=False) for one in verdict.corrected)
    return replace(verdict, corrected=corrected)


def observed(
    printed: Relational, found: Mapping[Expr, float], what: str, size: float, steps: Sequence[Step]
) -> Verdict:
    """An inequality whose limit is the report's own, against the numbers that were found."""
    if printed.subs(found) is not true:
        return undecided(f"{what}: the statement does not hold there")
    return Verdict(Status.CHECKED, tuple(steps), finding=what, size=size)
