"""A claim of the report, and the list in which a module of ``claims`` collects its own."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import reduce
from operator import or_

from sympy import Symbol
from sympy.core.relational import Relational

from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs.deciding import Statement, decide, relations
from dualrefl_derivations.proofs.setting import Setting
from dualrefl_derivations.proofs.verdicts import Status, Verdict

#: Called with the laws, and then with each relation shown, which is what it must decide.
Check = Callable[..., Verdict]


@dataclass(frozen=True, eq=False)
class Claim:
    #: "1.12" or "I.4" for a numbered equation, "1.blockage" for anything else in a chapter.
    label: str
    title: str
    #: The statement as printed: relations, or words.
    printed: tuple[Relational, ...] | str
    #: The verdict on record. The run fails if ``check`` finds any other.
    expected: Status
    check: Check
    note: str = ""
    #: The source's words, where the relations are our rendering of them.
    words: str = ""
    #: LaTeX for those symbols whose names do not typeset well.
    notation: Mapping[Symbol, str] = field(default_factory=dict)

    @property
    def relations(self) -> tuple[Relational, ...]:
        return () if isinstance(self.printed, str) else self.printed

    @property
    def prose(self) -> str:
        return self.printed if isinstance(self.printed, str) else self.words

    @property
    def chapter(self) -> str:
        return self.label.partition(".")[0]

    @property
    def number(self) -> int | None:
        """The equation's number in its chapter, if it has one."""
        digits = re.fullmatch(r"\w+\.(\d+)[a-z]?", self.label)
        return int(digits[1]) if digits else None


class Claims(list[Claim]):
    """The ledger gathers the list named ``claims`` from every module of the package ``claims``."""

    def __init__(self, notation: Mapping[Symbol, str] | None = None) -> None:
        super().__init__()
        self._notation = {} if notation is None else notation

    def add(
        self,
        label: str,
        title: str,
        printed: Statement | str,
        expected: Status = Status.PROVED,
        *,
        note: str = "",
        words: str = "",
    ) -> Callable[[Check], Check]:
        """Decorate the function that computes a claim's verdict from the laws and its relations."""
        statement = printed if isinstance(printed, str) else relations(printed)

        def register(check: Check) -> Check:
            self.append(
                Claim(label, title, statement, expected, check, note, words, self._notation)
            )
            return check

        return register

    def identity(
        self,
        label: str,
        title: str,
        printed: Statement,
        *settings: Setting | Callable[[Formulation], Setting],
        corrected: Statement = (),
        note: str = "",
        words: str = "",
    ) -> None:
        """A statement on record as proved, or as refuted if it is corrected.

        It is decided in all the settings together. Each is fixed, or is derived from the laws.
        """

        def check(laws: Formulation, *shown: Relational) -> Verdict:
            parts = (one if isinstance(one, Setting) else one(laws) for one in settings)
            return decide(shown, reduce(or_, parts), corrected=corrected)

        expected = Status.REFUTED if relations(corrected) else Status.PROVED
        self.add(label, title, printed, expected, note=note, words=words)(check)

    def definition(self, label: str, title: str, printed: Statement | str, note: str = "") -> None:
        """An equation that names or chooses something, and so asserts nothing."""
        self._listed(label, title, printed, Status.DEFINITION, note)

    def unreadable(self, label: str, title: str, note: str) -> None:
        """An equation that the scan has lost. ``note`` says what is left of it."""
        self._listed(label, title, "", Status.UNREADABLE, note)

    def _listed(
        self, label: str, title: str, printed: Statement | str, status: Status, note: str
    ) -> None:
        self.add(label, title, printed, status, note=note)(lambda *_: Verdict(status))
