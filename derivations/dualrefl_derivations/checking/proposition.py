"""A statement of the user's own, and the file that lists them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from sympy import And, Basic, Derivative, Eq, Float, MatrixBase, S, Symbol
from sympy.core.relational import Relational
from sympy.logic.boolalg import BooleanAtom

from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.checking.rays import HeldStill
from dualrefl_derivations.inner import is_inner
from dualrefl_derivations.optics.loading import defined_in


@dataclass(frozen=True, init=False)
class Proposition:
    """A relation, or several that must all hold, for every value that the assumptions allow.

    With ``on_a_ray``, the symbols of ``dualrefl_derivations.symbols`` are tied together by the
    laws. Without it, the statement is pure mathematics.
    """

    label: str
    statement: tuple[Relational, ...]
    assuming: tuple[Relational, ...]
    on_a_ray: bool
    #: The user's own symbols that ``d`` took for constants.
    _held: frozenset[Symbol] = field(repr=False)

    def __init__(
        self,
        label: str,
        statement: Relational | Sequence[Relational],
        *,
        assuming: Relational | Sequence[Relational] = (),
        on_a_ray: bool = True,
    ) -> None:
        if not isinstance(label, str) or not label.strip():
            raise TypeError(f"a proposition's first argument is its label, as text, not {label!r}")
        stated, assumed = tuple(_parts(statement)), tuple(_parts(assuming))
        related = [one for one in (*stated, *assumed) if isinstance(one, Relational)]
        changes = {change: S.Zero for one in related for change in one.atoms(HeldStill)}
        object.__setattr__(self, "_held", frozenset(change.args[0] for change in changes))
        stated, assumed = (
            tuple(replaced(one, changes) for one in part) for part in (stated, assumed)
        )
        # SymPy settles p > 0 at once for a positive p, and then there is nothing left to assume.
        assumed = tuple(one for one in assumed if one is not S.true)
        object.__setattr__(self, "label", label)
        object.__setattr__(self, "statement", _exact(stated, f"the statement of {label}"))
        object.__setattr__(self, "assuming", _exact(assumed, f"an assumption of {label}"))
        object.__setattr__(self, "on_a_ray", on_a_ray)
        if not self.statement:
            raise ValueError(f"{label} states nothing")
        if twice := _repeated([one.name for one in self.symbols if not is_inner(one)]):
            raise ValueError(f"{label} has two different symbols that are named {twice}")

    @property
    def symbols(self) -> set[Symbol]:
        return set().union(*(one.free_symbols for one in (*self.statement, *self.assuming)))

    @property
    def derivatives(self) -> list[Derivative]:
        found = (one.atoms(Derivative) for one in (*self.statement, *self.assuming))
        return sorted(set().union(*found), key=str)


def load_propositions(path: Path) -> tuple[Proposition, ...]:
    """Run the file, as Python code, and return the ``CLAIMS`` that it defines."""
    found, step = defined_in(path, "CLAIMS"), "reading the claims"
    is_list = isinstance(found, list | tuple) and found
    if not is_list or not all(isinstance(one, Proposition) for one in found):
        raise FormulationError(step, f"{path} must set CLAIMS to a list of Propositions")
    if twice := _repeated([one.label for one in found]):
        raise FormulationError(step, f"more than one claim is labelled {twice}")
    return tuple(found)


def replaced(part: Basic, values: Mapping[Basic, Basic]) -> Basic:
    """On each side apart, so that SymPy does not settle the relation."""
    if not isinstance(part, Relational):
        return part
    return part.func(*(side.xreplace(values) for side in part.args), evaluate=False)


def _repeated(names: Sequence[str]) -> str:
    return ", ".join(sorted(name for name, count in Counter(names).items() if count > 1))


def _parts(given: Basic | Sequence[Basic]) -> Iterator[Basic]:
    """One by one, from lists, conjunctions and equations of matrices."""
    if isinstance(given, list | tuple | And):
        for part in given.args if isinstance(given, And) else given:
            yield from _parts(part)
    elif isinstance(given, Eq) and all(isinstance(side, MatrixBase) for side in given.args):
        if given.lhs.shape != given.rhs.shape:
            raise ValueError(f"the two sides of {given} differ in shape")
        yield from (Eq(*sides, evaluate=False) for sides in zip(*given.args, strict=True))
    else:
        yield given


def _exact(parts: tuple[Basic, ...], what: str) -> tuple[Relational, ...]:
    for part in parts:
        if isinstance(part, bool | BooleanAtom):
            raise TypeError(
                f"{what} is already {part}. Write Eq(a, b) and not a == b; and where SymPy "
                "settles a relation at once, give it evaluate=False"
            )
        if not isinstance(part, Relational):
            raise TypeError(f"{what} must be a SymPy relation, as Eq(a, b) or a > 1, not {part!r}")
        if rounded := part.atoms(Float):
            raise ValueError(
                f"{what} has the floating-point number {float(min(rounded)):g}. "
                "A proof needs exact ones, such as Rational(1, 3)"
            )
    return parts
