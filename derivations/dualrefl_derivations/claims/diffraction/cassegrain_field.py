"""Chapter 3, Section V A: the parabola and hyperbola, and their aperture field."""

from functools import cache

from sympy import Eq, Rational, Symbol, atan, cos, sin, sqrt, symbols, tan

from dualrefl_derivations.algebra import reduced, residual, solve_in_turn
from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.symbols import (
    d,
    equal,
    f2,
    notation,
    nu,
    r1m,
    rate,
    rho2m,
    theta1m,
    theta2m,
    x1m,
    x2m,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.conics import FOCUS, focal_path, focus_x, focus_z, to_focus
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    r1,
    rho2,
    rho3,
    t,
    theta1,
    theta2,
    theta3,
    u,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

f1, c, semi_minor, I2p, t_m = symbols("f1 c d I2p t_m", positive=True)
k1, kk, p1, y_mx, y_q, y_q1 = symbols("k1 k_k p1 y_mx y_q y_q1", real=True)

theta1_rate, theta2_rate = symbols("theta1_rate theta2_rate", real=True)

claims = Claims(
    notation(
        I2p="I_{2p}",
        theta1_rate=r"\left(\frac{d\theta_1}{dy_1}\right)",
        theta2_rate=r"\left(\frac{d\theta_2}{dy_1}\right)",
    )
)


@cache
def confocal(laws: Formulation) -> Setting:
    """The ray with tan(theta1/2) = t through any confocal pair, whose rim ray has t = t_m."""
    given = {theta3: 0, Cp0: 0, alpha: 0, focus_x: 0, focus_z: 2 * f1, focal_path: 2 * c}
    used = (*laws.geometry, *FOCUS, laws.path)
    flat = [in_half_angles(residual(law).subs(given)) for law in used]
    sub = solve_in_turn([*flat[:2], *flat[7:9]], [x1, y1, to_focus, r1], "hyperbola")
    turn = solve_in_turn([reduced(flat[6].xreplace(sub))], [u], "hyperbola")
    sub = turn | {name: reduced(value.xreplace(turn)) for name, value in sub.items()}
    main = solve_in_turn([*flat[2:6], flat[9]], [x2p, x2, y2, rho3, rho2], "parabola")
    put = Setting(sub | main).put
    rims = solve_in_turn([put(y).subs(t, t_m) for y in (y1, y2)], [beta, Cp], "rims")
    ray = {name: put(name).xreplace(rims) for name in sub | main}
    ray |= {theta1: 2 * atan(t), theta2: 2 * atan(ray[u])}

    at_rim = {x1m: x1, x2m: x2, r1m: r1, rho2m: rho2, theta1m: theta1, theta2m: theta2}
    lengths = {
        nu: beta,
        f2: (2 * f1 + ray[y2]).subs(t, 0),
        k1: beta - f1,
        p1: 2 * f1 - beta,
        y_mx: ray[y1].subs(t, 0),
        semi_minor: sqrt(f1**2 - c**2),
    }
    return Setting(
        {**given, **rims, **ray, **lengths}
        | {name: ray[quantity].subs(t, t_m) for name, quantity in at_rim.items()}
        | {d(name): ray[name].diff(t) for name in (x1, y1, x2, y2, x2p, theta1, theta2)}
        | {d(Cp): rims[Cp].diff(t)},
        ranges={f1: (0.9, 1), c: (0.45, 0.5), t_m: (0.25, 0.27), t: (0.05, 0.2)},
        meaning=("A flat aperture phase, and a feed in the aperture's plane",),
        steps=(
            Step(
                "Every second ray comes from one focus, 2 f1 in front of the feed, and the "
                "distances to the feed and to that focus differ by 2 c. Solve the laws for the "
                "ray with t = tan(theta1/2); u is tan(theta2/2).",
                *equations({name: ray[name] for name in (u, r1, x1)}),
            ),
            Step("The rim ray has t = t_m and y1 = y2 = 0.", *equations(rims)),
            Step(
                "f2 runs from the main reflector's vertex to the focus. The focus is at y1 = -p1, "
                "and the hyperbola's centre at y1 = k1.",
                *equations({name: lengths[name] for name in (f2, k1, p1)}),
            ),
        ),
    )


def with_power(laws: Formulation) -> Setting:
    """The tube of rays between the reflectors carries the feed's power too."""
    between = equal(laws.energy.lhs, laws.energy.lhs.subs({I1: I2p, theta1: theta2}))
    between = equal(between.lhs, between.rhs.subs(d(theta1), d(theta2)))
    values = solved([between, laws.energy], [I2p, I3])
    return confocal(laws) | Setting(
        values, steps=(Step("Power is conserved along each leg.", between, laws.energy),)
    )


PARABOLA = equal(y2, x2m**2 / (4 * f2) - x2**2 / (4 * f2))
HYPERBOLA = equal(x1, sqrt(semi_minor**2 / c**2 * (y1 - k1) ** 2 - semi_minor**2))
_height = y2 + nu + p1

claims.identity("3.49", "The parabola", [equal(x2**2, -4 * f2 * y2 + x2m**2), PARABOLA], confocal)


@claims.add("3.50", "Slope of the parabola", equal(rate(y2, x2), -x2 / (2 * f2)))
def parabola_slope(laws: Formulation, printed: Eq) -> Verdict:
    step = Step("The pair obeys Snell's law at both surfaces.", laws.snell_sub, laws.snell_main)
    setting = confocal(laws) | Setting({d(beta): 0, d(alpha): 0}, steps=(step,))
    slope = decide(printed, confocal(laws))
    return resting_on(slope, decide(step.formulas, setting))


claims.identity(
    "3.51",
    "Focal length of the parabola",
    equal(f2, (nu + p1 + sqrt((nu + p1) ** 2 + x2m**2)) / 2),
    confocal,
    Setting(positive=(x2m / sin(theta2m),)),
)
claims.definition(
    "3.51a", "The feed lies in the aperture", [equal(nu, alpha + beta), equal(alpha, 0)]
)
claims.identity(
    "3.52",
    "Half the distance between the hyperbola's foci",
    equal(f1, y2 / (x2m - x1m)),
    confocal,
    corrected=equal(f1, nu * x2m / (2 * (x2m - x1m))),
    note="The numerator is damaged. The prose calls f1 the whole distance, but (3.53) to (3.58) "
    "need half of it.",
)
claims.identity("3.53", "The hyperbola's centre", equal(k1, nu - f1), confocal)
claims.identity(
    "3.54",
    "The hyperbola's semi-axis",
    equal(c**2, kk - sqrt(kk**2 - k1**2 * f1**2)),
    confocal,
    Setting({kk: (k1**2 + x1m**2 + f1**2) / 2}, (r1m * x1m / (2 * sin(theta2m)),)),
    note="k_k is (k1^2 + x1m^2 + f1^2)/2.",
)
claims.definition("3.55", "Its other semi-axis", equal(semi_minor**2, f1**2 - c**2))
claims.identity(
    "3.56",
    "The hyperbola",
    HYPERBOLA,
    confocal,
    Setting(positive=(x1,)),
    note="The other sign is the mirror image.",
)
claims.identity(
    "3.57",
    "The hyperbola, solved for its depth",
    equal(y1, k1 - sqrt(c**2 + c**2 / semi_minor**2 * x1**2)),
    confocal,
    Setting(positive=(k1 - y1,)),
    note="The report allows both signs. The subreflector is the lower one.",
)
claims.identity("3.58", "The virtual focus", equal(p1, f1 - k1), confocal)
claims.identity("3.59", "Depth of the subreflector", equal(y_mx, k1 - c), confocal)
claims.identity(
    "3.60",
    "Feed angle of a point of the hyperbola",
    equal(theta1, atan(x1 / (nu + y1))),
    confocal,
    Setting(acute=(theta1,)),
    corrected=equal(theta1, atan(x1 / (nu - y1))),
    note="y1 grows toward the feed. (3.63) has the right sign.",
)
claims.identity(
    "3.61",
    "Direction of the reflected ray",
    equal(theta2, atan(x1 / (y1 + p1))),
    confocal,
    Setting(acute=(theta2,)),
)
claims.identity(
    "3.62",
    "Slope of the hyperbola",
    equal(rate(x1, y1), semi_minor**2 / c**2 * (y1 - k1) / x1),
    confocal,
)
claims.identity(
    "3.63",
    "Change of the feed angle with depth",
    equal(rate(theta1, y1), cos(theta1) ** 2 * (rate(x1, y1) / (nu - y1) + x1 / (nu - y1) ** 2)),
    confocal,
)
claims.identity(
    "3.64",
    "Change of the reflected angle with depth",
    equal(
        rate(theta2, y1), cos(theta2) ** 2 * (1 / (y1 + p1) + rate(x1, y1) - x1 / (y1 + p1) ** 2)
    ),
    confocal,
    corrected=equal(
        rate(theta2, y1), cos(theta2) ** 2 * (rate(x1, y1) / (y1 + p1) - x1 / (y1 + p1) ** 2)
    ),
    note="A multiplication dot has become a plus.",
)

claims.identity(
    "3.65",
    "Chain rule for the two angles",
    equal(rate(theta1, theta2), theta1_rate / theta2_rate),
    confocal,
    Setting({theta1_rate: rate(theta1, y1), theta2_rate: rate(theta2, y1)}),
)
claims.identity(
    "3.66",
    "Power reflected by the hyperbola",
    equal(I2p, sin(theta1) / sin(theta2) * rate(theta1, theta2) * I1),
    with_power,
)
claims.identity("3.67", "The rays leave along the axis", equal(x2, x2p), confocal)
claims.identity(
    "3.68", "The ray to a point of the parabola", equal(tan(theta2), x2 / _height), confocal
)

_steep = c**2 * tan(theta2) ** 2
y_qd = semi_minor**2 - _steep
y_qn = k1 * semi_minor**2 + p1 * _steep
y_q1n = semi_minor**2 * k1**2 - c**2 * semi_minor**2 - p1**2 * _steep
_spread = sqrt(y_q**2 - y_q1)


def two_crossings(laws: Formulation) -> Setting:
    """The second ray's line meets each branch of the hyperbola."""
    depth = Symbol("y", real=True)
    on_both = (x1**2 - HYPERBOLA.rhs**2).subs(x1, (y1 + p1) * tan(theta2)).subs(y1, depth)
    square, linear, constant = (on_both.diff(depth, n).subs(depth, 0) for n in (2, 1, 0))
    values = {y_q: -linear / square, y_q1: 2 * constant / square}
    text = "Put the line (3.61) into the hyperbola (3.56). y_q is the mean of the two roots"
    return confocal(laws) | Setting(
        values, steps=(Step(f"{text}, and y_q1 their product.", equal(on_both, 0)),)
    )


claims.identity(
    "3.69",
    "Where that ray meets the hyperbola",
    equal((y1 - y_q) ** 2, y_q**2 - y_q1),
    two_crossings,
    note="Printed as y1 = y_q +- sqrt(y_q^2 - y_q1), and squared here. 3.root-choice has the sign.",
)
claims.identity("3.70", "Mean of the two crossings", equal(y_q, y_qn / y_qd), two_crossings)
claims.identity("3.71", "Product of the two crossings", equal(y_q1, y_q1n / y_qd), two_crossings)
claims.identity(
    "3.72",
    "Change of the reflected angle across the aperture",
    equal(rate(theta2, x2), cos(theta2) ** 2 / _height * (1 - tan(theta2) * rate(y2, x2))),
    confocal,
)
claims.identity(
    "3.73",
    "Conservation of energy at the parabola",
    equal(I2p * sin(theta2) * d(theta2), I3 * x2 * d(x2)),
    with_power,
)
claims.identity(
    "3.74",
    "Power in the aperture",
    equal(I3, I2p * sin(theta2) / x2 * rate(theta2, x2)),
    with_power,
)
claims.identity(
    "3.75",
    "The path is the same for every ray",
    equal(r1m + rho2m, r1 + rho2 + rho3 + Cp0),
    confocal,
    note="The left side is Cp, taken along the rim ray.",
)
claims.identity("3.76", "Length of the first leg", equal(r1, x1 / sin(theta1)), confocal)
claims.identity("3.77", "Length of the second leg", equal(rho2, (x2 - x1) / sin(theta2)), confocal)
claims.identity("3.78", "Length of the third leg", equal(rho3, y2), confocal)
claims.identity("5.9", "The classical pair has a flat phase", equal(rate(Cp, x2), 0), confocal)

claims.identity(
    "3.root-choice",
    "Which root of (3.69) is the subreflector",
    equal(y1, y_q + _spread),
    two_crossings,
    Setting(positive=(y_qn / y_qd, y_q - y1), ranges={t: (0.05, 0.1)}),
    corrected=equal(y1, y_q - _spread),
    note="The scan takes the plus sign where y_qn/y_qd >= 0. Near the axis, that root is on the "
    "other branch of the hyperbola. The rule is right with <= 0.",
)
claims.identity(
    "3.root-numerator",
    "The numerator y_qn",
    equal(y_q * y_qd, k1**2 * semi_minor**2 + p1 * _steep),
    two_crossings,
    corrected=equal(y_q * y_qd, y_qn),
    note="k1 is squared here, but not in (3.70).",
)
claims.identity(
    "3.asymptote",
    "The ray parallel to an asymptote",
    equal(y1, Rational(1, 2) * y_q1n / y_qn),
    confocal,
    Setting(
        {t: semi_minor * (f1 - c) / (f1 + c) ** 2},
        meaning=("y_qd = 0, so that cos(theta2) = c/f1",),
    ),
)
