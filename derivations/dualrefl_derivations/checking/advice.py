"""Further assumptions that might let an undecided statement be proved."""

from collections.abc import Iterator, Sequence

from sympy import Basic, Expr, Ge, Gt, Lt, Ne, Tuple, ordered, pi
from sympy.core.relational import Relational

from dualrefl_derivations.proofs.generators import CIRCULAR, nodes
from dualrefl_derivations.proofs.reals.terms import is_plain, real_where


def suggestions(
    statement: Sequence[Relational], wanted: Sequence[Basic]
) -> list[tuple[Relational, ...]]:
    """What a failed step wanted; that roots be real; angles acute; and symbols positive."""
    whole = Tuple(*statement)
    free = whole.free_symbols
    parts = [node for node in nodes(whole, set()) if isinstance(node, Expr)]
    real = [each for node in parts for each in real_where(node) if not is_plain(each)]
    real = [each for each in real if each.free_symbols <= free]
    angles = {s for call in whole.atoms(*CIRCULAR) for s in call.free_symbols if s.is_real} & free
    acute = [(_held(Gt, angle, 0), _held(Lt, angle, pi / 2)) for angle in ordered(angles)]
    unsigned = (s for s in ordered(free) if not (s.is_positive or s.is_negative))
    positive = [_held(Gt, symbol, 0) for symbol in unsigned]
    singly = [*(way for each in wanted for way in _ways(each)), *real]
    together = [tuple(real), tuple(positive), sum(acute, ())]
    groups = [*((each,) for each in singly), *((each,) for each in positive), *acute, *together]
    return [g for g in dict.fromkeys(groups) if g and all(each.free_symbols for each in g)]


def _ways(wanted: Relational) -> Iterator[Relational]:
    yield wanted
    if isinstance(wanted, Ne | Ge):
        yield from (_held(kind, *wanted.args) for kind in (Gt, Lt))


def _held(kind: type, left: Expr, right: Expr) -> Relational:
    return kind(left, right, evaluate=False)
