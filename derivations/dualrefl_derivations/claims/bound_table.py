"""Appendix I: the bounds in the closing table, and what the prose says of the two designs."""

from dataclasses import replace

from sympy import Eq, Le, S, cos

from dualrefl_derivations.claims import bounds_on_depth
from dualrefl_derivations.claims.bounds_on_depth import theta2b, theta2ba, theta3max, y1_curvature
from dualrefl_derivations.claims.derived.ray_family import along_the_rays
from dualrefl_derivations.claims.derived.uniform_example import (
    NUMBERS,
    aperture_radius,
    flat_phase,
    rim_ray,
    theta1max,
    x2max,
)
from dualrefl_derivations.claims.tolerances import (
    figure,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict, showing
from dualrefl_derivations.proofs.deciding import (
    decide,
    resting_on,
)
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import alpha, beta_slope, d, r1, rho2, theta1, theta2, theta3, x2p

claims = Claims(bounds_on_depth.NOTATION)

REFLECTORS = {"sub": "subreflector", "main": "main reflector"}
BRANCHES = {"convex": 1, "concave": -1}


def design(laws: Formulation, case: str) -> Setting:
    """The rim of one of the two designs of Chapter 1."""
    numbers = showing(f"The {case} design of Chapter 1.", {**NUMBERS, x2max: BRANCHES[case]})
    return numbers | Setting({**rim_ray(laws), theta1: theta1max, theta3max: 0})


def tabulated(
    case: str, name: str, formula: Eq, number: str, expected: Status, note: str = ""
) -> None:
    reflector, kind = name.split("-")
    title = f"Tabulated {kind} for the {case} design's {REFLECTORS[reflector]}"

    @claims.add(f"I.{case}-{name}", title, Eq(formula.lhs, S(number)), expected, note=note)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        rim = design(laws, case)
        angle = bounds_on_depth.CONVEX_ANGLE if case == "convex" else bounds_on_depth.CONCAVE_ANGLE
        # With alpha = 0, (I.3) and (I.7) are taken in the limit from above.
        widest = angle.rhs.subs(x2max, BRANCHES[case]).limit(alpha, 0, "+")
        largest = widest if kind == "bound" else abs(rim.put(theta2))
        angles = {symbol: largest for symbol in (theta2b, theta2ba) if formula.has(symbol)}
        step = Step("Evaluate the formula.", formula, *equations(angles))
        return figure(printed, rim | Setting({formula.lhs: formula.rhs, **angles}, steps=(step,)))


_STILL = "The figure is 2 % from its formula's value, and is still a bound on the depth."
tabulated("convex", "main-bound", bounds_on_depth.CONVEX_MAIN, "1", Status.PROVED)
tabulated("concave", "main-bound", bounds_on_depth.CONCAVE_MAIN, "1", Status.PROVED)
tabulated("convex", "sub-bound", bounds_on_depth.CONVEX_SUB, "0.1", Status.PROVED)
tabulated("concave", "sub-bound", bounds_on_depth.CONCAVE_SUB, "0.173", Status.APPROXIMATION)
tabulated("convex", "main-estimate", bounds_on_depth.RIM_MAIN, "0.84", Status.REFUTED, _STILL)
tabulated(
    "concave", "main-estimate", bounds_on_depth.CONCAVE_RIM_MAIN, "0.84", Status.REFUTED, _STILL
)
tabulated("convex", "sub-estimate", bounds_on_depth.RIM_SUB, "0.0466", Status.REFUTED, _STILL)
tabulated("concave", "sub-estimate", bounds_on_depth.CONCAVE_SUB, "0.146", Status.APPROXIMATION)

_tilt, _incidence = (theta1 - theta2) / 2, (theta1 + theta2) / 2
SUB_CURVATURE = Eq(
    y1_curvature,
    cos(_incidence) * (r1 + rho2 - d(x2p) / d(theta1)) / (2 * r1 * rho2 * cos(_tilt) ** 3),
)


@claims.add(
    "I.no-inflection",
    "The computed convex subreflector has no inflection",
    Le(y1_curvature, 0),
    Status.REFUTED,
    note="That subreflector is convex at its centre and concave at its rim, where the feed is so "
    "weak that dx2'/dtheta1 falls below r1 + rho2. The estimate (I.13) still exceeds its depth.",
)
def no_inflection(laws: Formulation, printed: Le) -> Verdict:
    fixed = Setting(
        {d(theta3): 0, beta_slope: 0},
        steps=(Step("Differentiate the slope along the rays.", SUB_CURVATURE),),
    )
    curvature = Setting(
        {y1_curvature: bounds_on_depth.second_derivatives(laws).values[y1_curvature]}
    )
    family = along_the_rays(laws) | flat_phase(laws) | curvature | fixed
    spread = aperture_radius(laws).diff(theta1)
    rim = design(laws, "convex") | Setting(
        {y1_curvature: SUB_CURVATURE.rhs, d(x2p): spread, d(theta1): 1},
        steps=(Step("The slope falls from zero on the axis, yet at the rim it is rising."),),
    )
    verdict = decide(printed, rim, corrected=SUB_CURVATURE)
    if verdict.counterexample is not None:
        place = {symbol: rim.put(symbol) for symbol in (x2max, theta1)}
        verdict = replace(verdict, counterexample=replace(verdict.counterexample, point=place))
    return resting_on(verdict, decide(SUB_CURVATURE, family))
