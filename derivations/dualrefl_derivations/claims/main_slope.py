"""Chapter 4, equations (6) and (33) to (42): the equation for Y2' is 0/0."""

from dataclasses import replace
from functools import cache

from sympy import Eq, Expr, Ne, S, Symbol, cos, fraction, sec, sin, tan

from dualrefl_derivations.claims import rays, two_sources
from dualrefl_derivations.claims.derived.edge_synthesis import Ce, Cp0_slope, main_radius_partials
from dualrefl_derivations.claims.derived.ray_family import (
    SLIDING_CENTRE,
    along_the_rays,
    on_a_ray,
    solved,
)
from dualrefl_derivations.claims.explicit_forms import form
from dualrefl_derivations.claims.two_sources import (
    RATES,
    Cp_rate,
    theta1_rate,
    theta3_rate,
    y1_rate,
    y2_rate,
)
from dualrefl_derivations.claims.unclaimed import not_claimed
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import (
    Claims,
    Counterexample,
    Setting,
    Status,
    Step,
    Verdict,
    showing,
    undecided,
)
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.proofs.notation import equations, partial
from dualrefl_derivations.symbols import (
    Cp,
    Cp0,
    beta,
    beta_slope,
    d,
    r1,
    rho3,
    theta1,
    theta2,
    theta3,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

y2_rate_if_flat = Symbol("y2_rate_if_flat", real=True)
NOTATION = two_sources.NOTATION | {
    Cp0_slope: r"\frac{dC_{p0}}{d\theta_1}",
    y2_rate_if_flat: r"{Y_2'}\vert_{\theta_3' = 0}",
}
claims = Claims(NOTATION)

by_Cp, by_x2p, by_theta1, by_y1, by_y2 = (partial(x2, v) for v in (Cp, x2p, theta1, y1, y2))
TILT, WIDTH = tan((theta2 - theta3) / 2), sin(theta2) - sin(theta3)
APERTURE_TERMS = by_Cp * Cp_rate + by_x2p
FEED_TERMS = theta1_rate * by_theta1 + y1_rate * by_y1
DENOMINATOR = 1 + TILT * by_y2
NUMERATOR = Eq(FEED_TERMS, -theta1_rate * (Cp0_slope + beta_slope * cos(theta1)) / WIDTH)
TRUE_RATE = Eq(
    y2_rate,
    -sin((theta2 - theta3) / 2) * (cos(theta3) - rho3 * theta3_rate) / cos((theta2 + theta3) / 2),
)


@cache
def partials(laws: Formulation) -> Setting:
    values = {partial(x2, v): value for v, value in main_radius_partials(laws).items()}
    text = (
        "The path law, with the legs as distances between their ends, ties X2 to Cp, X2', theta1, "
        "Y1 and Y2. Differentiate it implicitly, on a ray."
    )
    apart = Setting(assumptions=(Ne(sin(theta2), sin(theta3)),))
    return on_a_ray(laws) | showing(text, values) | apart


@cache
def any_feed(laws: Formulation) -> Setting:
    """Snell's law at the subreflector, for a feed whose rays need not suit its wavefronts."""
    ray = on_a_ray(laws)
    ends = {d(end): d(ray.values[end]) for end in (x1, y1)} | SLIDING_CENTRE
    changes = ends | solved([laws.snell_sub], [d(r1)], ends)
    step = Step("Snell's law at the subreflector gives Y1'.", laws.snell_sub)
    return partials(laws) | RATES | Setting(changes, steps=(step,))


@cache
def real_antenna(laws: Formulation) -> Setting:
    return along_the_rays(laws) | partials(laws) | RATES | normal_rays(laws)


def normal_rays(laws: Formulation) -> Setting:
    changes = {**SLIDING_CENTRE, d(Cp0): Cp0_slope * d(theta1)}
    slope = solved([laws.feed_malus], [Cp0_slope], changes)
    return showing("The feed's rays are normal to its wavefronts.", slope)


@cache
def no_such_function(laws: Formulation, printed: Eq) -> Verdict:
    family = real_antenna(laws)
    if family.put(printed.rhs).has(d(theta3)):
        return undecided("the arguments include the curvature of the wavefront")
    flat = family.put(printed.lhs).xreplace({d(theta3): S.Zero})
    text = (
        "Two families of rays can share theta1, Ce, Cp, Y1, Y2 and X2', and obey every law, yet "
        "differ in theta3', the curvature of the wavefront. They then differ in Y2'."
    )
    setting = family | Setting({y2_rate_if_flat: flat}, steps=(Step(text),))
    return not_claimed(decide(Eq(printed.lhs, y2_rate_if_flat), setting, corrected=TRUE_RATE))


CHAIN_RULE = Eq(d(x2) / d(x2p), APERTURE_TERMS + FEED_TERMS + by_y2 * y2_rate)


def quotient(label: str, title: str, numerator: Expr, known: Setting) -> None:
    """Multiplied out, the equation is right. As a quotient it has no value."""
    note = "It holds multiplied out, as 0 = 0. The division is by zero."

    @claims.add(
        label, title, Eq(y2_rate, -TILT * numerator / DENOMINATOR), Status.REFUTED, note=note
    )
    def check(laws: Formulation, printed: Eq) -> Verdict:
        antenna = real_antenna(laws)
        above, below = fraction(printed.rhs)
        corrected = (Eq(below * printed.lhs, above), Eq(below, 0), Eq(-above / TILT, 0))
        verdict = resting_on(decide(corrected, antenna), follows_formally(laws, printed, known))
        if verdict.status != Status.PROVED:
            return verdict
        point = next(antenna.points([printed.lhs]))
        example = Counterexample(point, antenna.at(point, printed.lhs), S.NaN)
        return replace(verdict, status=Status.REFUTED, counterexample=example, corrected=corrected)


def follows_formally(laws: Formulation, printed: Eq, known: Setting) -> Verdict:
    """With the partial derivatives left as symbols, so that the algebra is not just 0 = 0."""
    slope = rays.main_reflection(laws).put(d(y2) / d(x2))
    found = solved([Eq(y2_rate, slope * CHAIN_RULE.rhs)], [y2_rate])
    step = Step("Snell's law at the main reflector and the chain rule (4.33) lead to:", printed)
    return decide(printed, known | Setting(found, steps=(step,)))


_SOUGHT = form(y2_rate, theta1, Ce, Cp, y1, y2, x2p)
claims.add(
    "4.6",
    "Y2' is explicit",
    _SOUGHT,
    Status.NOT_CLAIMED,
    note="The report says 'we will attempt' this form, and then that it found none. It was right: "
    "no such function exists.",
)(no_such_function)
claims.identity("4.33", "Chain rule for X2", CHAIN_RULE, real_antenna)
claims.add(
    "4.34",
    "The way to (4.6)",
    _SOUGHT,
    Status.NOT_CLAIMED,
    words="(16), (19), (26) and (33) give (6)",
    note="The report's next sentences say that this step fails.",
)(no_such_function)
quotient("4.35", "Y2' as a quotient", APERTURE_TERMS + FEED_TERMS, Setting())
claims.identity(
    "4.36", "Change of X2 with Y2", Eq(by_y2, -(cos(theta2) + cos(theta3)) / WIDTH), partials
)
claims.identity(
    "4.37",
    "The denominator, expanded",
    Eq(
        DENOMINATOR,
        1 - sin(theta2 - theta3) / (1 + cos(theta2 - theta3)) * (cos(theta2) + cos(theta3)) / WIDTH,
    ),
    partials,
)
claims.identity("4.38", "Change of X2 with Cp", Eq(by_Cp, 1 / WIDTH), partials)
claims.identity("4.39", "Change of X2 with X2'", Eq(by_x2p, -sin(theta3) / WIDTH), partials)
quotient(
    "4.40",
    "Y2' as a shorter quotient",
    FEED_TERMS,
    showing("Two terms cancel, by (4.38) and (4.39).", {by_x2p: -by_Cp * Cp_rate}),
)
claims.identity(
    "4.41",
    "Change of X2 with theta1",
    Eq(
        by_theta1,
        -(
            beta_slope * sec(theta1)
            + (beta - y1) * sec(theta1) * tan(theta1)
            - sin(theta2) * beta_slope * tan(theta1)
            - (beta - y1) * sin(theta2) * sec(theta1) ** 2
            + Cp0_slope
        )
        / WIDTH,
    ),
    partials,
)
claims.identity(
    "4.42",
    "Change of X2 with Y1",
    Eq(by_y1, (sec(theta1) - sin(theta2) * tan(theta1) + cos(theta2)) / WIDTH),
    partials,
)

claims.identity(
    "4.denominator",
    "The denominator vanishes for all angles",
    Eq(DENOMINATOR, 0),
    partials,
    note="The report notices this for theta2 = 0 and for theta3 = 0, and no further.",
)
claims.identity(
    "4.aperture-terms", "Two terms of the numerator cancel", Eq(APERTURE_TERMS, 0), real_antenna
)
claims.identity(
    "4.fixed-centre",
    "The numerator, for a fixed phase centre",
    Ne(FEED_TERMS, 0),
    any_feed,
    Setting({beta_slope: 0, Cp0_slope: 0}, meaning=("beta and Cp0 are constant",)),
    corrected=Eq(FEED_TERMS, 0),
    note="The scan has 'not equal to zero', where the argument needs 'identically zero'.",
)
claims.identity(
    "4.moving-centre",
    "The numerator vanishes for a moving phase centre too",
    Eq(FEED_TERMS, 0),
    any_feed,
    normal_rays,
    note="The report presumes this, but does not show it.",
)


@claims.add(
    "4.skew-feed",
    "The numerator vanishes only for a feed whose rays are normal to its wavefronts",
    NUMERATOR,
)
def skew_feed(laws: Formulation, printed: Eq) -> Verdict:
    example = decide(Eq(FEED_TERMS, 0), any_feed(laws)).counterexample
    if example is None:
        return undecided("no feed was found for which the numerator is not zero")
    shown = equations({**example.point, FEED_TERMS: example.left.evalf(6)})
    step = Step("With dCp0/dtheta1 left free, the numerator is not zero. For example:", *shown)
    return decide(printed, any_feed(laws) | Setting(steps=(step,)))


claims.identity(
    "4.identically-zero",
    "Y2' is identically zero",
    Eq(y2_rate, 0),
    real_antenna,
    corrected=TRUE_RATE,
    note="The quotient is 0/0, not 0. The true Y2' depends on theta3', which (4.1) to (4.5) leave "
    "free.",
)
