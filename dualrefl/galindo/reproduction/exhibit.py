"""What one part of the reproduction holds: statements with our values, and curves to draw."""

from collections.abc import Sequence
from dataclasses import dataclass

from dualrefl.galindo.reproduction.charts import Chart
from dualrefl.galindo.reproduction.owners import OWNED_BY_REPRODUCE, OWNED_BY_VERIFY, ledger_value
from dualrefl.galindo.reproduction.readings import Reading


@dataclass(frozen=True)
class Comparison:
    """A statement of the report, the range of values that would bear it out, and our value."""

    key: str
    statement: str
    reported: str
    low: float
    high: float
    value: float
    #: The same quantity by the uniform theory, where ``value`` comes from the report's edge model.
    utd: float | None = None

    @property
    def agrees(self) -> bool:
        return bool(self.low <= self.value <= self.high)

    @property
    def owner(self) -> str:
        """The command that gives the verdict, and counts it."""
        return "verify" if self.key in OWNED_BY_VERIFY else "reproduce"

    @property
    def claim(self) -> str | None:
        """The statement's label in ``verify``, if it has one."""
        measured = OWNED_BY_REPRODUCE.get(self.key)
        return measured.label if measured else OWNED_BY_VERIFY.get(self.key)


def from_ledger(key: str, statement: str, reading: Reading, utd: float | None = None) -> Comparison:
    """A statement that ``verify`` owns, with the value that it finds."""
    return Comparison(key, statement, *reading, ledger_value(key), utd)


@dataclass(frozen=True)
class Exhibit:
    heading: str
    text: str
    comparisons: Sequence[Comparison] = ()
    charts: Sequence[Chart] = ()
