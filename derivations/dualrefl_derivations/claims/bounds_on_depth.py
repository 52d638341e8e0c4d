"""Appendix I: bounds on the depths of the reflectors.

A profile is no deeper than its radius times its steepest slope, so each bound is one on a slope.
An inequality is proved by letting positive numbers sweep out the stated ranges: its margin then
reduces to a quotient of polynomials with no negative coefficient.
"""

from collections.abc import Mapping

from sympy import Abs, Eq, Expr, Ge, Le, Symbol, atan, cos, sec, sin, symbols, tan

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.derived.uniform_example import (
    rim_angle,
    theta1max,
    theta2max,
    x1max,
    x2max,
)
from dualrefl_derivations.claims.rays import MAIN_SLOPE, SUB_SLOPE, main_reflection, sub_reflection
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.synthesis import surface_slope
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict, showing, undecided
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import (
    HALF_TANGENTS,
    alpha,
    beta,
    d,
    r1,
    theta1,
    theta2,
    theta3,
    x1,
    x2,
    y1,
    y2,
)

theta2b, theta2ba, theta3max = symbols("theta2b theta2ba theta3max", real=True)
y1b, y2b, y1ba, y2ba = symbols("y1b y2b y1ba y2ba", real=True)
p = symbols("p1:9", positive=True)

NOTATION = {
    y1b: r"\lvert y_1 \rvert_b",
    y2b: r"\lvert y_2 \rvert_b",
    y1ba: r"\lvert y_1 \rvert_{ba}",
    y2ba: r"\lvert y_2 \rvert_{ba}",
}
claims = Claims(NOTATION)

CONVEX_ANGLE = Eq(theta2b, atan(x2max / alpha))
CONVEX_SUB = Eq(y1b, x1max * tan(theta2b / 2))
CONVEX_MAIN = Eq(y2b, x2max * tan(theta2b / 2))
CONCAVE_ANGLE = Eq(theta2b, atan(Abs(x2max) / alpha))
CONCAVE_RIM_ANGLE = Eq(theta2b, atan((Abs(x2max) + Abs(x1max)) / (alpha + beta)))
CONCAVE_SUB = Eq(y1b, x1max * tan((theta2b + theta1max) / 2))
CONCAVE_MAIN = Eq(y2b, Abs(x2max) * tan(theta2b / 2))
RIM_ANGLE = Eq(theta2ba, atan((x2max - x1max) / (alpha + beta)))
RIM_SUB = Eq(y1ba, x1max * Abs(tan((theta2ba - theta1max) / 2)))
RIM_MAIN = Eq(y2ba, x2max * Abs(tan((theta2ba - theta3max) / 2)))
CONCAVE_RIM_MAIN = Eq(y2ba, Abs(x2max) * Abs(tan((theta2ba - Abs(theta3max)) / 2)))


def up_to(limit: Expr, index: int) -> Expr:
    """Anything between zero and the limit."""
    return limit * p[index] / (1 + p[index])


def sweeping(values: Mapping[Expr, Expr], assumption: str) -> Setting:
    return showing("Positive numbers p1, p2, ... sweep out the assumed ranges.", values, assumption)


def angle_bound(label: str, title: str, formula: Eq, case: Setting, note: str = "") -> None:
    @claims.add(label, title, formula, note=note)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        if printed.lhs != theta2b:
            return undecided(f"{printed.lhs} is not the bound on theta2")
        sine, cosine = symbols("sine cosine")
        leg = {sin(theta2): sine, cos(theta2): cosine}
        ray = solved(laws.geometry[:4], [r1, y1, sine, cosine], leg)
        tangent = Eq(tan(theta2), (ray[sine] / ray[cosine]).factor())
        bound = Le(tangent.rhs * x2max / Abs(x2max), tan(printed.rhs))
        steps = (
            Step("The first two legs give the second ray's direction.", tangent),
            Step("So this is to be shown.", bound),
        )
        return decide(bound, Setting(steps=steps) | case)


def slope_of(laws: Formulation, printed: Eq) -> tuple[Eq, Expr]:
    """Snell's law for the reflector that the bound is about, and that reflector's radius."""
    on_sub = {y1b: True, y1ba: True, y2b: False, y2ba: False}[printed.lhs]
    law, x, y = (laws.snell_sub, x1, y1) if on_sub else (laws.snell_main, x2, y2)
    tangents = {half: tan(angle / 2) for angle, half in HALF_TANGENTS.items()}
    slope = surface_slope(law, x, y, "slope of a reflector").xreplace(tangents)
    return Eq(d(y) / d(x), slope), x1max if on_sub else Abs(x2max)


def depth_bound(label: str, title: str, formula: Eq, case: Setting, note: str = "") -> None:
    @claims.add(label, title, formula, note=note)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        slope, radius = slope_of(laws, printed)
        bounds = [Le(sign * radius * slope.rhs, printed.rhs) for sign in (1, -1)]
        steps = (
            Step("Snell's law gives the slope.", slope),
            Step(
                "By the mean value theorem, the depth is within the bound if these hold.", *bounds
            ),
        )
        return decide(bounds, Setting(steps=steps) | case)


def rim_estimate(label: str, title: str, formula: Eq, case: Setting, note: str = "") -> None:
    @claims.add(label, title, formula, note=note)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        slope, radius = slope_of(laws, printed)
        # A modulus is not negative, nor is a radius that stands outside one.
        factors = printed.rhs.replace(Abs, lambda _: p[0]).xreplace({x1max: p[1], x2max: p[1]})
        sign = Ge(factors, 0, evaluate=False)
        squares = Eq(printed.rhs**2, (radius * slope.rhs) ** 2, evaluate=False)
        steps = (
            Step("Snell's law gives the slope.", slope),
            Step("The estimate is the radius times the slope at the rim.", *equations(case.values)),
        )
        steepest = ("It is a bound only if the profile is steepest at its rim",)
        return decide([squares, sign], Setting(assumptions=steepest, steps=steps) | case)


def _angle(half_tangent: Expr) -> Expr:
    return 2 * atan(half_tangent)


def _both_within(limit: Symbol, first: Symbol, second: Symbol, branch: int) -> Setting:
    """Two angles with the sign of the branch, neither larger than the limit."""
    values = {limit: _angle(p[0]), x1max: p[3], x2max: branch * p[4]}
    values |= {first: branch * _angle(up_to(p[0], 1)), second: branch * _angle(up_to(p[0], 2))}
    span = f"0 and {limit}" if branch > 0 else f"-|{limit}| and 0"
    return sweeping(values, f"{first} and {second} lie between {span}")


claims.identity("I.1", "The two slopes", [SUB_SLOPE, MAIN_SLOPE], sub_reflection, main_reflection)
claims.definition(
    "I.2",
    "The rectangle of the existence theorem",
    "M xmax < b, where M is the largest slope for |y| <= b",
    "A hypothesis of the Cauchy-Lipschitz theorem. It is sufficient, but not necessary.",
)

_LENGTHS = {alpha: p[0], y2: p[1], x2: up_to(x2max, 2)}
_IN_FRONT = (
    "alpha, x1 and y2 are positive, theta1 is acute, x2 lies between 0 and x2max, "
    "and theta2 has the sign of x2max"
)
angle_bound(
    "I.3",
    "Largest theta2, convex case",
    CONVEX_ANGLE,
    sweeping({**_LENGTHS, x2max: p[3], x1: p[4], theta1: atan(p[5])}, _IN_FRONT),
    "The report allows alpha < 0. The arctangent must then be taken beyond a right angle.",
)
depth_bound(
    "I.4",
    "Bound on the subreflector, convex case",
    CONVEX_SUB,
    _both_within(theta2b, theta1, theta2, 1),
)
depth_bound(
    "I.5",
    "Bound on the main reflector, convex case",
    CONVEX_MAIN,
    _both_within(theta2b, theta2, theta3, 1),
)
depth_bound(
    "I.6",
    "The same, if theta3 is the larger",
    Eq(y2b, x2max * tan(theta3max / 2)),
    _both_within(theta3max, theta2, theta3, 1),
)
angle_bound(
    "I.7",
    "Largest theta2, concave case",
    CONCAVE_ANGLE,
    sweeping(
        {**_LENGTHS, x2max: -p[3], x1: p[4], theta1: atan(up_to(p[3] / alpha, 5))},
        f"{_IN_FRONT}; tan(theta1max) <= |x2max| / alpha",
    ),
    "The figures that tell (I.7) from (I.8) are lost. The assumptions give the condition.",
)
angle_bound(
    "I.8",
    "Largest theta2, concave case with a distant feed",
    CONCAVE_RIM_ANGLE,
    sweeping(
        {**_LENGTHS, x2max: -p[3], x1max: p[4], x1: up_to(x1max, 5)}
        | {beta: up_to(x1max * alpha / p[3], 6), theta1: atan(up_to(x1max / beta, 7))},
        f"{_IN_FRONT}; x1 <= x1max; tan(theta1max) = x1max / beta >= |x2max| / alpha",
    ),
)
depth_bound(
    "I.9",
    "Bound on the subreflector, concave case",
    CONCAVE_SUB,
    sweeping(
        {x1max: p[4], theta2b: _angle(p[0]), theta1max: _angle(up_to(1 / p[0], 1))}
        | {theta2: -_angle(up_to(p[0], 2)), theta1: _angle(up_to(up_to(1 / p[0], 1), 3))},
        "-theta2b <= theta2 <= 0 <= theta1 <= theta1max, and theta2b + theta1max < 180 deg",
    ),
)
depth_bound(
    "I.10",
    "Bound on the main reflector, concave case",
    CONCAVE_MAIN,
    _both_within(theta2b, theta2, theta3, -1),
)
depth_bound(
    "I.11",
    "The same, if theta3 is the larger",
    Eq(y2b, Abs(x2max) * tan(Abs(theta3max) / 2)),
    _both_within(theta3max, theta2, theta3, 1),
    "The scan says 'with x2max > 0', which repeats (I.6). For x2max < 0, as is surely meant, the "
    "proof is that of (I.10).",
)
claims.identity(
    "I.12",
    "theta2 at the rim, convex case",
    RIM_ANGLE,
    rim_angle,
    Setting({theta2ba: theta2max}),
    note="It is the largest theta2 if theta2 grows outward.",
)
rim_estimate(
    "I.13",
    "Estimate for the subreflector, convex case",
    RIM_SUB,
    Setting({theta1: theta1max, theta2: theta2ba}),
)
rim_estimate(
    "I.14",
    "Estimate for the main reflector, convex case",
    RIM_MAIN,
    Setting({theta2: theta2ba, theta3: theta3max}),
)
rim_estimate(
    "I.15",
    "Estimate for the main reflector, concave case",
    CONCAVE_RIM_MAIN,
    Setting({theta2: -theta2ba, theta3: -Abs(theta3max)}, meaning=("theta3 <= 0 at the rim",)),
)
claims.identity(
    "I.concave-rim",
    "theta2 at the rim, concave case",
    Eq(theta2ba, CONCAVE_RIM_ANGLE.rhs),
    rim_angle,
    sweeping({theta2ba: -theta2max, x1max: p[0], x2max: -p[1]}, "x2max < 0 < x1max"),
    note="The prose cites (I.9) for this value, where it means (I.8).",
)

y1_curvature, y2_curvature = symbols("y1_curvature y2_curvature", real=True)
NOTATION |= {y1_curvature: r"\frac{d^2 y_1}{dx_1^2}", y2_curvature: r"\frac{d^2 y_2}{dx_2^2}"}


def second_derivatives(laws: Formulation) -> Setting:
    sub, main = sub_reflection(laws).put(d(y1) / d(x1)), main_reflection(laws).put(d(y2) / d(x2))
    slopes = equations({d(y1) / d(x1): sub, d(y2) / d(x2): main})
    return Setting(
        {y1_curvature: d(sub) / d(x1), y2_curvature: d(main) / d(x2)},
        steps=(Step("Differentiate the slopes that Snell's law gives.", *slopes),),
    )


claims.identity(
    "I.second-derivatives",
    "Second derivatives of the profiles",
    [
        Eq(y1_curvature, sec((theta1 - theta2) / 2) ** 2 / 2 * (d(theta1) - d(theta2)) / d(x1)),
        Eq(y2_curvature, -(sec((theta2 - theta3) / 2) ** 2) / 2 * (d(theta2) - d(theta3)) / d(x2)),
    ],
    second_derivatives,
)
