"""Snell's law at the second surface follows from the rest, for a ray that keeps to no plane too."""

from sympy import Basic, Eq, Expr, Matrix, cancel, expand

from dualrefl_derivations import laws
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import real_change, residual, solve_linear
from dualrefl_derivations.laws import ANY_RAY, SpatialLaws
from dualrefl_derivations.symbols import d

_STEP = "Snell's law at the second surface, in three dimensions"


def second_snell_law(
    spatial: SpatialLaws,
) -> tuple[Expr, tuple[tuple[str, tuple[Basic, ...]], ...]]:
    """What is left of that law, which is zero if it follows, and the steps of the proof."""
    rates = dict(s.DIFFERENTIALS)
    for point in ANY_RAY.points:
        rates |= dict(zip(point, laws.step(point), strict=True))
    lengths = {}
    for place, (length, leg) in enumerate(zip((s.r1, s.rho2, s.rho3), ANY_RAY.legs, strict=True)):
        turn = laws.vector("turn")
        straight = Matrix([residual(law) for law in spatial.geometry[3 * place : 3 * place + 3]])
        with_turn = rates | dict(zip(leg, turn, strict=True))
        along = expand(leg.dot(straight.applyfunc(lambda law, by=with_turn: real_change(law, by))))
        # The leg is a unit vector, and so turns at right angles to itself.
        along = expand(along.subs(turn[2], -leg[:2, 0].dot(turn[:2, 0]) / leg[2]))
        along = expand(along.subs(leg[2] ** 2, 1 - leg[0] ** 2 - leg[1] ** 2))
        lengths[d(length)] = solve_linear(along, d(length), _STEP)
    ends = {law.lhs: law.rhs for law in (spatial.malus, spatial.feed_malus)}
    left = real_change(residual(spatial.path), rates).xreplace(lengths | ends)

    # Only Snell's laws hold a step's z with no phase beside it, so that gives their factors.
    first, second = residual(spatial.snell_sub), residual(spatial.snell_main)
    of_first, of_second = (
        cancel(left.diff(step[2]) / law.diff(step[2]))
        for law, step in ((first, laws.along_sub), (second, laws.along_main))
    )
    remainder = expand(second - (left - of_first * first) / of_second) if of_second else second
    steps = (
        ("This is to be shown.", (spatial.snell_main,)),
        (
            "By `geometry`, a leg's length changes as its ends move along it.",
            tuple(Eq(*pair, evaluate=False) for pair in lengths.items()),
        ),
        (
            "Take the path law from one ray to the next, with those and these laws.",
            (spatial.path, spatial.malus, spatial.feed_malus, spatial.snell_sub),
        ),
        ("Subtract it from the law to be shown. This is left.", (remainder,)),
    )
    return remainder, steps
