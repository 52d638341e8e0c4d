"""Every ray that the laws allow, and every neighbour of it.

The synthesis starts from where a ray ends and works back to its legs. Here the three legs are
free and the laws give the ends, which needs no square root and no branch. A statement that
reduces to zero on this family therefore follows from the laws, whichever way it was found.
"""

from collections.abc import Mapping, Sequence
from functools import cache

from sympy import Eq, Expr, Symbol

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import residual, solve_in_turn
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Setting, Step, showing
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import d

#: The phase centre slides along the axis, and alpha + beta stays constant.
SLIDING_CENTRE = {d(s.beta): s.beta_slope * d(s.theta1), d(s.alpha): -s.beta_slope * d(s.theta1)}


def solved(
    laws: Sequence[Eq], unknowns: Sequence[Symbol], given: Mapping[Expr, Expr] | None = None
) -> dict[Symbol, Expr]:
    """The unknowns from as many laws, once the given values are put in."""
    put = Setting(given or {}).put
    step = f"solving for {', '.join(map(str, unknowns))}"
    return solve_in_turn([put(residual(law)) for law in laws], unknowns, step)


def by_law(law: Eq, unknown: Symbol, name: str) -> Setting:
    """All that one law says, with nothing else assumed."""
    value = solved([law], [unknown])
    return Setting(value, steps=(Step(f"{name}, solved for {unknown}.", law, *equations(value)),))


@cache
def on_a_ray(laws: Formulation) -> Setting:
    """One ray, given its directions, the lengths of its legs, beta and Cp0."""
    values = solved([*laws.geometry, laws.path], [s.x1, s.y1, s.x2, s.y2, s.x2p, s.alpha, s.Cp])
    slope = solved([laws.malus], [s.Cp_slope], {d(s.Cp): s.Cp_slope * d(s.x2p)})
    step = Step("The laws: three straight legs, and their path.", *laws.geometry, laws.path)
    return (
        Setting(steps=(step,))
        | showing("Leave the legs free and solve for the rest.", values)
        | showing("The theorem of Malus gives the slope of the path.", slope)
    )


@cache
def along_the_rays(laws: Formulation) -> Setting:
    """A ray and its neighbour, given also the changes in theta1, x2' and theta3.

    Snell's law at the main reflector is not used.
    """
    ray = on_a_ray(laws)
    ends = {d(end): d(ray.values[end]) for end in (s.x1, s.y1, s.x2, s.y2, s.Cp)}
    feed = SLIDING_CENTRE | solved([laws.feed_malus], [d(s.Cp0)], SLIDING_CENTRE)
    first_leg = solved([laws.snell_sub], [d(s.r1)], ends | feed)
    joins = [Eq(d(end), d(ray.values[end])) for end in (s.x2p, s.alpha)]
    other_legs = solved([*joins, laws.malus], [d(s.rho3), d(s.rho2), d(s.theta2)], ends | feed)
    used = (laws.feed_malus, laws.snell_sub, laws.malus, laws.energy)
    return ray | Setting(
        ends | feed | first_leg | other_legs | solved([laws.energy], [s.I1]),
        steps=(
            Step(
                "Differentiate the ray, holding alpha + beta constant. These laws then fix every "
                "change but those in theta1, x2' and theta3.",
                *used,
            ),
        ),
    )
