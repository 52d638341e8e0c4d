"""Chapter 4, equations (1) to (32): five explicit equations for a feed and an edge together."""

from functools import cache

from sympy import Abs, Add, Eq, Expr, Pow, Symbol, atan, cos, sin, sqrt, symbols, tan

from dualrefl_derivations.claims import rays
from dualrefl_derivations.claims.derived.edge_synthesis import (
    CHANGE,
    C,
    Ce,
    Ce0,
    I3a,
    I3e,
    Je,
    a,
    along_edge_rays,
    b,
    c,
    d_e,
    edge_energy,
    edge_point,
    for_edge_rays,
    gamma2,
    gamma3,
    main_radius_quadratic,
    phasor_sum,
    rho5,
    x3,
    y3,
)
from dualrefl_derivations.claims.derived.luneberg_kline import k
from dualrefl_derivations.claims.derived.ray_family import along_the_rays, by_law, on_a_ray
from dualrefl_derivations.claims.explicit_forms import form, has_form
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.claim import Check
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.proofs.notation import equations, partial
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    alpha,
    beta,
    beta_slope,
    d,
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

NOTATION = {x1: "X_1", y1: "Y_1", x2: "X_2", y2: "Y_2", x3: "X_3", y3: "Y_3", x2p: "{X_2'}"}
NOTATION |= {Ce: "C_e", Ce0: "C_{e0}", Je: "J_e"}
claims = Claims(NOTATION)

_RATES: dict[Expr, Expr] = {}


def rate(quantity: Symbol, latex: str) -> Symbol:
    """The report's prime: the total derivative with respect to X2'."""
    symbol = Symbol(f"{quantity}_rate", real=True)
    NOTATION[symbol] = f"{{{latex}'}}"
    _RATES[symbol] = CHANGE.get(quantity, d(quantity)) / d(x2p)
    return symbol


gamma2_rate, theta1_rate = rate(gamma2, r"\gamma_2"), rate(theta1, r"\theta_1")
Cp_rate, Ce_rate, theta3_rate = rate(Cp, "C_p"), rate(Ce, "C_e"), rate(theta3, r"\theta_3")
x1_rate, y1_rate, y2_rate = rate(x1, "X_1"), rate(y1, "Y_1"), rate(y2, "Y_2")
x3_rate, y3_rate = rate(x3, "X_3"), rate(y3, "Y_3")
RATES = Setting(_RATES)

gamma, sigma = symbols("gamma sigma", real=True)
SEPARATION = Setting({gamma: alpha + beta}, meaning=("gamma = alpha + beta",))
LEGS = Setting(positive=(rho2, rho3), acute=(theta2, theta3))
EDGE_LEGS = Setting(positive=(rho5,), acute=(gamma2, gamma3))

#: What is prescribed: the aperture's field, and each source as a function of its own angle.
APERTURE, FEED, EDGE = (I3a, C, k), (I1, alpha, beta, beta_slope, Cp0), (Je, d_e, Ce0)

EDGE_ENERGY = Eq(gamma2_rate, I3e / Je * x2p / sin(gamma2))
FEED_ENERGY = Eq(theta1_rate, I3 / I1 * x2p / sin(theta1))
FEED_MALUS = Eq(Cp_rate, (x2p - x2) / sqrt((x2p - x2) ** 2 + y2**2))
EDGE_MALUS = Eq(Ce_rate, (x2p - x3) / sqrt((x2p - x3) ** 2 + y3**2))
FEED_SHARE = Eq(I3, I3a * sin(k * (C - Ce)) ** 2 / sin(k * (Cp - Ce)) ** 2)
EDGE_SHARE = Eq(I3e, I3a * sin(k * (C - Cp)) ** 2 / sin(k * (Cp - Ce)) ** 2)
_second_angle = atan((x2 - x1) / (gamma + y2 - y1))


@cache
def feed_rays(laws: Formulation) -> Setting:
    return along_the_rays(laws) | RATES | SEPARATION | LEGS


def edge_rays(laws: Formulation) -> Setting:
    return along_edge_rays(laws) | RATES | EDGE_LEGS


def edge_power(laws: Formulation) -> Setting:
    return by_law(edge_energy(laws), CHANGE[gamma2], "Conservation of energy") | RATES


@cache
def _main_radius(laws: Formulation) -> tuple[list[Eq], Setting]:
    coefficients = main_radius_quadratic(laws, rays.B)
    root = Eq(x2, (-b + sigma * sqrt(b**2 - 4 * a * c)) / (2 * a))
    side = Symbol("side", real=True)
    return [rays.SUB_RADIUS, rays.PATH_LEFT, *equations(coefficients), root], Setting(
        {**coefficients, rays.B: rho2 + rho3, sigma: Abs(side) / side},
        positive=(sigma * (2 * a * x2 + b),),
        ranges={side: (-1, 1)},
        meaning=("sigma = 1 or -1 picks the root",),
    )


@cache
def edge_angle_rate(laws: Formulation, printed: Eq) -> Verdict:
    setting = phasor_sum() | edge_power(laws)
    return has_form(printed, [EDGE_SHARE, EDGE_ENERGY], (Je, *APERTURE), setting)


@cache
def feed_angle_rate(laws: Formulation, printed: Eq) -> Verdict:
    setting = phasor_sum() | rays.energy(laws) | RATES
    return has_form(printed, [FEED_SHARE, FEED_ENERGY], (I1, *APERTURE), setting)


@cache
def main_radius(laws: Formulation, printed: Eq) -> Verdict:
    chain, root = _main_radius(laws)
    return has_form(printed, chain, (sigma, *FEED), on_a_ray(laws) | root)


@cache
def feed_path_rate(laws: Formulation, printed: Eq) -> Verdict:
    chain, root = _main_radius(laws)
    return has_form(printed, [*chain, FEED_MALUS], (sigma, *FEED), feed_rays(laws) | root)


@cache
def edge_place(laws: Formulation, printed: Eq) -> Verdict:
    leg, *place = equations(edge_point(laws))
    chain = [leg, *(one for one in place if one.lhs == printed.lhs)]
    return has_form(printed, chain, EDGE, edge_rays(laws))


@cache
def edge_path_rate(laws: Formulation, printed: Eq) -> Verdict:
    return has_form(printed, [*equations(edge_point(laws)), EDGE_MALUS], EDGE, edge_rays(laws))


@cache
def sub_depth_rate(laws: Formulation, printed: Eq) -> Verdict:
    chain, root = _main_radius(laws)
    depth_rate = rays.DEPTH_RATE.xreplace({rays.f_y1: y1_rate, rays.f_theta1: theta1_rate})
    chain = [*chain, FEED_SHARE, FEED_ENERGY, rays.EXPLICIT_SLOPE, depth_rate]
    setting = feed_rays(laws) | phasor_sum() | root | Setting({rays.f1: d(y1) / d(x1)})
    return has_form(printed, chain, (sigma, *FEED, *APERTURE), setting)


def sub_radius(laws: Formulation, printed: Eq) -> Verdict:
    return has_form(printed, [rays.SUB_RADIUS], (beta,), on_a_ray(laws))


def _form(numbers: tuple[int, int], name: str, printed: Eq, recipe: str, check: Check) -> None:
    """The report first states each explicit form, and later the substitutions that give it."""
    stated, derived = numbers
    claims.add(f"4.{stated}", f"{name} is explicit", printed)(check)
    words = f"{recipe} give ({stated})"
    claims.add(f"4.{derived}", f"The way to (4.{stated})", printed, words=words)(check)


_BY_FEED, _BY_EDGE = (Cp, theta1, y1, y2, x2p), (Ce, gamma2, x2p)
_form((1, 24), "gamma2'", form(gamma2_rate, gamma2, Cp, Ce, x2p), "(11) and (23)", edge_angle_rate)
_form((2, 25), "theta1'", form(theta1_rate, theta1, Cp, Ce, x2p), "(12) and (22)", feed_angle_rate)
_form((3, 29), "Cp'", form(Cp_rate, *_BY_FEED), "(26) and (13)", feed_path_rate)
_form((4, 30), "Ce'", form(Ce_rate, *_BY_EDGE), "(27), (28) and (14)", edge_path_rate)
_form((5, 32), "Y1'", form(y1_rate, Ce, *_BY_FEED), "(15), (19), (26) and (31)", sub_depth_rate)
_form((7, 27), "X3", form(x3, *_BY_EDGE), "(20) and (21)", edge_place)
_form((8, 28), "Y3", form(y3, *_BY_EDGE), "(20) and (21)", edge_place)
_form((9, 26), "X2", form(x2, *_BY_FEED), "(18) and (19)", main_radius)
claims.add("4.10", "X1 is explicit", form(x1, theta1, y1))(sub_radius)

claims.identity("4.11", "Energy of the edge rays", EDGE_ENERGY, edge_power)
claims.identity("4.12", "Energy of the feed's rays", FEED_ENERGY, rays.energy, RATES)
claims.identity(
    "4.13", "Malus for the feed's rays", [Eq(Cp_rate, sin(theta3)), FEED_MALUS], feed_rays
)
claims.identity(
    "4.14", "Malus for the edge rays", [Eq(Ce_rate, sin(gamma3)), EDGE_MALUS], edge_rays
)
claims.identity(
    "4.15",
    "Snell's law at the subreflector",
    [Eq(y1_rate, tan((theta1 - angle) / 2) * x1_rate) for angle in (theta2, _second_angle)],
    feed_rays,
)
claims.identity(
    "4.16",
    "Snell's law at the main reflector",
    [
        Eq(y2_rate, -tan((second - third) / 2) * d(x2) / d(x2p))
        for second, third in ((theta2, theta3), (_second_angle, rays.EXIT_ANGLE.rhs))
    ],
    feed_rays,
)
EDGE_SNELL = [
    Eq(y3_rate, -tan((second - third) / 2) * x3_rate)
    for second, third in ((gamma2, gamma3), (atan(x3 / (y3 + d_e)), atan((x2p - x3) / y3)))
]
claims.identity("4.17", "Snell's law for the edge rays", EDGE_SNELL, edge_rays)


def _feed_path(last_leg: Expr) -> Eq:
    second_leg = sqrt((x2 - x1) ** 2 + (gamma + y2 - y1) ** 2)
    return Eq(Cp, (beta - y1) / cos(theta1) + second_leg + last_leg + Cp0)


claims.identity(
    "4.18",
    "Path of the feed's ray",
    _feed_path(sqrt(Pow(Add(x2, -x2, evaluate=False), 2, evaluate=False) + y2**2, evaluate=False)),
    on_a_ray,
    SEPARATION,
    LEGS,
    corrected=_feed_path(rays.THIRD_LEG.rhs),
    note="The scan has (X2 - X2)^2 under the second root: a prime is lost.",
)
claims.identity("4.19", "Radius on the subreflector", rays.SUB_RADIUS, on_a_ray)
claims.identity(
    "4.20",
    "Path of the edge ray",
    Eq(Ce, (y3 + d_e) / cos(gamma2) + sqrt((x2p - x3) ** 2 + y3**2) + Ce0),
    edge_rays,
)
claims.identity("4.21", "Radius of the edge ray", Eq(x3, (y3 + d_e) * tan(gamma2)), edge_rays)
claims.identity(
    "4.22",
    "The feed's share of the aperture field",
    FEED_SHARE,
    lambda _: phasor_sum(),
    note="It is singular wherever the two fields are in phase or opposed.",
)
claims.identity(
    "4.23", "The edge's share of the aperture field", EDGE_SHARE, lambda _: phasor_sum()
)
claims.identity(
    "4.31",
    "Chain rule for X1",
    Eq(x1_rate, partial(x1, theta1) * theta1_rate + partial(x1, y1) * y1_rate),
    feed_rays,
    rays.sub_partials,
)


@claims.add(
    "4.edge-snell",
    "Snell's law for the edge rays is redundant",
    EDGE_SNELL[0],
    words="The theorem of Malus, (14), makes (17) redundant",
)
def edge_reflection_follows(laws: Formulation, printed: Eq) -> Verdict:
    law = for_edge_rays(laws.snell_main)
    step = Step("Without having been used, Snell's law holds.", law)
    return decide([printed, law], along_edge_rays(laws) | RATES | Setting(steps=(step,)))
