"""Chapter 1, Section II: the laws, and their reduction to two differential equations."""

from functools import cache

from sympy import Eq, Function, Integral, Symbol, atan, cos, sec, sin, sqrt, symbols, tan

from dualrefl_derivations.claims.derived.ray_family import (
    SLIDING_CENTRE,
    along_the_rays,
    by_law,
    on_a_ray,
    solved,
)
from dualrefl_derivations.claims.explicit_forms import form, has_form
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict, undecided
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.proofs.notation import equations, partial
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    Cp_slope,
    alpha,
    beta,
    beta_slope,
    d,
    r1,
    rho2,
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

B, f1, f_theta1, f_y1 = symbols("B f1 f_theta1 f_y1", real=True)
theta1min, theta1max, x2min, x2max = symbols("theta1min theta1max x2min x2max", real=True)
feed_power, aperture_power = Function("I1")(theta1), Function("I3")(x2p)

claims = Claims()

#: What a design prescribes, as functions of theta1 or of x2'.
GIVEN = (alpha, beta, beta_slope, Cp0, I1, Cp, Cp_slope, I3)

SUB_SLOPE = Eq(d(y1) / d(x1), tan((theta1 - theta2) / 2))
MAIN_SLOPE = Eq(d(y2) / d(x2), -tan((theta2 - theta3) / 2))
SECOND_ANGLE = Eq(theta2, atan((x2 - x1) / (alpha + beta + y2 - y1)))
EXIT_ANGLE = Eq(theta3, atan((x2p - x2) / y2))
FIRST_LEG = Eq(r1, (beta - y1) * sec(theta1))
SECOND_LEG = Eq(rho2, sqrt((x2 - x1) ** 2 + (alpha + beta + y2 - y1) ** 2))
THIRD_LEG = Eq(rho3, sqrt((x2p - x2) ** 2 + y2**2))
MAPPING = Eq(f_theta1, I3 * x2p / (I1 * sin(theta1)))
SUB_RADIUS = Eq(x1, (beta - y1) * tan(theta1))
PATH_LEFT = Eq(B, Cp - (beta - y1) * sec(theta1) - Cp0)

_height, _cosine = alpha + beta - y1, sqrt(1 - Cp_slope**2)
_excess = (x1 - x2p) ** 2 + _height**2 - B**2
MAIN_DEPTH = Eq(y2, -_excess / (2 * (_height + (Cp_slope * (x1 - x2p) + B) / _cosine)))
MAIN_RADIUS = Eq(x2, x2p + _excess / (2 * (x1 - x2p + (_height * _cosine + B) / Cp_slope)))
EXPLICIT_SLOPE = Eq(f1, tan((theta1 - SECOND_ANGLE.rhs) / 2))
_widening = beta_slope * tan(theta1) + (beta - y1) * sec(theta1) ** 2
DEPTH_RATE = Eq(f_y1, _widening * f_theta1 * f1 / (1 + tan(theta1) * f1))

FORWARD_EXIT = Setting(positive=(cos(theta3),))
BACKWARD_SECOND_RAY = Setting(acute=(theta2,))
_NAMES = {B: rho2 + rho3, f1: d(y1) / d(x1), f_theta1: d(theta1) / d(x2p), f_y1: d(y1) / d(x2p)}
NAMES = Setting(_NAMES, steps=(Step("The report's abbreviations.", *equations(_NAMES)),))


def sub_reflection(laws: Formulation) -> Setting:
    return by_law(laws.snell_sub, d(y1), "Snell's law at the subreflector")


def main_reflection(laws: Formulation) -> Setting:
    return by_law(laws.snell_main, d(y2), "Snell's law at the main reflector")


def energy(laws: Formulation) -> Setting:
    return by_law(laws.energy, d(theta1), "Conservation of energy")


@cache
def named_rays(laws: Formulation) -> Setting:
    return along_the_rays(laws) | NAMES


def sub_partials(laws: Formulation) -> Setting:
    radius = solved(laws.geometry[:2], [r1, x1])[x1]
    change = d(radius).xreplace(SLIDING_CENTRE)
    values = {partial(x1, variable): change.diff(d(variable)) for variable in (theta1, y1)}
    text = "Eliminate r1 from the first leg and differentiate; beta depends on theta1."
    return Setting(values, steps=(Step(text, Eq(x1, radius), *equations(values)),))


def equal_powers(laws: Formulation, printed: Eq) -> Verdict:
    if printed.has(theta1max, x2max) and printed.free_symbols & {theta1, x2p}:
        return undecided("the upper limits do not belong to one ray")
    # The rim ray is one of the rays.
    sides = [side.xreplace({theta1max: theta1, x2max: x2p}) for side in printed.args]
    starts = [side.subs({theta1: theta1min, x2p: x2min}).doit() for side in sides]
    rates = Eq(*map(d, sides), evaluate=False)
    step = Step("Both integrals start at zero, so it is enough that they grow alike.", rates)
    patterns = Setting(
        {feed_power: I1, aperture_power: I3},
        meaning=("The first and last rays of the feed reach the two ends of the aperture",),
        steps=(step,),
    )
    return decide([rates, Eq(*starts, evaluate=False)], energy(laws) | patterns)


def _enclosed_power(angle: Symbol, radius: Symbol) -> Eq:
    return Eq(
        Integral(feed_power * sin(theta1), (theta1, theta1min, angle)),
        Integral(aperture_power * x2p, (x2p, x2min, radius)),
        evaluate=False,
    )


ENCLOSED_POWER = _enclosed_power(theta1, x2p)

claims.definition("1.1", "The form sought", "dy/dx = f(x, y) for each reflector")
claims.definition("1.2", "The boundary condition", "y = 0 at x = xmax")
claims.identity("1.3", "Slope of the subreflector", SUB_SLOPE, sub_reflection)
claims.identity(
    "1.4",
    "Direction of the second ray",
    SECOND_ANGLE,
    on_a_ray,
    BACKWARD_SECOND_RAY,
    note="Beyond a right angle the two-argument arctangent is needed.",
)
claims.identity("1.5", "Slope of the main reflector", MAIN_SLOPE, main_reflection)
claims.identity("1.6", "Direction of the exit ray", EXIT_ANGLE, on_a_ray, Setting(acute=(theta3,)))
claims.identity(
    "1.7", "Conservation of energy", Eq(I1 * sin(theta1) * d(theta1) / d(x2p), I3 * x2p), energy
)
claims.add("1.8", "Normalisation of the aperture power", _enclosed_power(theta1max, x2max))(
    equal_powers
)
claims.identity("1.9", "Path length", Eq(Cp, r1 + rho2 + rho3 + Cp0), on_a_ray)
claims.identity("1.10", "Length of the first leg", FIRST_LEG, on_a_ray)
claims.identity("1.11", "Length of the second leg", SECOND_LEG, on_a_ray, Setting(positive=(rho2,)))
claims.identity(
    "1.12",
    "Length of the third leg",
    [THIRD_LEG, Eq(rho3, y2 / (1 - Cp_slope**2))],
    on_a_ray,
    Setting(positive=(rho3,)),
    FORWARD_EXIT,
    corrected=[THIRD_LEG, Eq(rho3, y2 / _cosine)],
    note="A square root is missing. (1.22) and (1.23) have it.",
)
claims.identity(
    "1.13",
    "The theorem of Malus",
    Eq(d(Cp) / d(x2p), sin(theta3)),
    lambda laws: by_law(laws.malus, d(Cp), "The theorem of Malus"),
)


@claims.add("1.14", "The equation for theta1 stands alone", form(d(theta1) / d(x2p), theta1, x2p))
def mapping_stands_alone(laws: Formulation, printed: Eq) -> Verdict:
    return has_form(printed, [MAPPING], (I1, I3), energy(laws) | NAMES)


@claims.add("1.15", "The equation for y1 is explicit", form(d(y1) / d(x2p), theta1, y1, x2p))
def depth_rate_is_explicit(laws: Formulation, printed: Eq) -> Verdict:
    chain = [MAPPING, SUB_RADIUS, PATH_LEFT, MAIN_DEPTH, MAIN_RADIUS, EXPLICIT_SLOPE, DEPTH_RATE]
    return has_form(printed, chain, GIVEN, named_rays(laws) | FORWARD_EXIT | BACKWARD_SECOND_RAY)


claims.identity(
    "1.16",
    "The mapping from aperture to feed",
    MAPPING,
    energy,
    NAMES,
    note="It is 0/0 on the axis, so the solver uses (1.17).",
)
claims.add("1.17", "The mapping, integrated", ENCLOSED_POWER)(equal_powers)
claims.identity("1.18", "Radius on the subreflector", SUB_RADIUS, on_a_ray)
claims.identity(
    "1.19",
    "Chain rule for x1",
    Eq(d(x1) / d(x2p), partial(x1, theta1) * f_theta1 + partial(x1, y1) * f_y1),
    named_rays,
    sub_partials,
)
claims.identity(
    "1.20", "Change of x1 with theta1", Eq(partial(x1, theta1), _widening), sub_partials
)
claims.identity("1.21", "Change of x1 with y1", Eq(partial(x1, y1), -tan(theta1)), sub_partials)
claims.identity("1.22", "Depth of the main reflector", MAIN_DEPTH, on_a_ray, NAMES, FORWARD_EXIT)
_overrun = sqrt(1 - Cp_slope**2 + B)
claims.identity(
    "1.23",
    "Radius on the main reflector",
    Eq(x2, x2p + _excess / (2 * (x1 - x2p + _height * _overrun / Cp_slope))),
    on_a_ray,
    NAMES,
    FORWARD_EXIT,
    corrected=MAIN_RADIUS,
    note="The root runs on over B. Corrected, it divides by dCp/dx2', which is zero for a flat "
    "phase; x2' - y2 tan(theta3) does not.",
)
claims.identity("1.24", "The path left after the first leg", PATH_LEFT, on_a_ray, NAMES)
claims.identity(
    "1.25",
    "Snell's law along the aperture",
    Eq(d(y1) / d(x2p), f1 * d(x1) / d(x2p)),
    sub_reflection,
    Setting({f1: SUB_SLOPE.rhs}),
)
claims.identity(
    "1.26", "Slope of the subreflector, explicitly", EXPLICIT_SLOPE, named_rays, BACKWARD_SECOND_RAY
)
claims.identity(
    "1.27",
    "The differential equation of the subreflector",
    DEPTH_RATE,
    named_rays,
    Setting({f1: EXPLICIT_SLOPE.rhs}),
    BACKWARD_SECOND_RAY,
)


@claims.add(
    "1.second-snell",
    "Snell's law at the main reflector is redundant",
    MAIN_SLOPE,
    words="The principles are not independent, so (1.5) is not needed",
    note="The report cites the literature for this.",
)
def second_reflection_follows(laws: Formulation, printed: Eq) -> Verdict:
    step = Step("Without having been used, Snell's law holds at the main reflector.", printed)
    return decide([printed, laws.snell_main], along_the_rays(laws) | Setting(steps=(step,)))
