"""Chapter 1, Section IV: the uniform design. Also the equations that the solver really uses."""

from sympy import Eq, Rational, Symbol, acos, atan, cos, log, sqrt, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.claims import rays
from dualrefl_derivations.claims.derived.ray_family import along_the_rays, on_a_ray, solved
from dualrefl_derivations.claims.derived.uniform_example import (
    NUMBERS,
    aperture_radius,
    flat_phase,
    n,
    rim_ray,
    theta1max,
    theta2max,
    x1max,
    x2max,
)
from dualrefl_derivations.claims.explicit_forms import form, has_form
from dualrefl_derivations.claims.tolerances import (
    ABOUT,
    loosely,
    ratio,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.synthesis import L, derive
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict, showing, undecided
from dualrefl_derivations.proofs.deciding import (
    decide,
    resting_on,
    with_value,
)
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import Cp, alpha, beta, d, r1, theta1, x1, x2, x2p, y1, y2

claims = Claims()

M = Symbol("M", real=True)
POWER_CAUGHT = Eq(M, 1 - cos(theta1max) ** (n + 1))
FEED_ANGLE = Eq(cos(theta1) ** (n + 1), 1 - M * x2**2)
_height = alpha + beta - y1
MAIN_DEPTH = Eq(y2, ((Cp - r1) ** 2 - (x2 - x1) ** 2 - _height**2) / (2 * (_height + Cp - r1)))


def flat_ray(laws: Formulation) -> Setting:
    return on_a_ray(laws) | flat_phase(laws)


def rim(laws: Formulation) -> Setting:
    ray = showing("Solve the laws for the ray with y1 = y2 = 0.", rim_ray(laws))
    return ray | Setting({theta2max: s.theta2}, positive=(s.rho2 / (alpha + beta),))


def uniform_mapping(laws: Formulation) -> Setting:
    radius = {x2: aperture_radius(laws).subs(x2max, 1)}
    return Setting(
        radius,
        ranges={n: (16, 16), theta1: (0.1, 0.4), theta1max: (0.5, 0.5)},
        meaning=("I1 = cos(theta1)^n, I3 is constant, and the aperture's radius is 1",),
        steps=(Step("Integrate the energy law from the axis.", *equations(radius)),),
    )


claims.identity(
    "1.28",
    "A flat phase sends rays along the axis",
    [Eq(s.theta3, 0), Eq(x2p, x2)],
    flat_ray,
)
claims.identity(
    "1.29",
    "The conditions at the rim",
    [
        Eq(beta, x1max / tan(theta1max)),
        Eq(theta2max, atan((x2max - x1max) / (alpha + beta))),
        Eq(Cp, beta / cos(theta1max) + (alpha + beta) / cos(theta2max)),
    ],
    rim,
)
claims.identity(
    "1.30",
    "The mapping for a uniform aperture",
    Eq(theta1, acos((n + 1) / sqrt(1 - M * x2**2))),
    uniform_mapping,
    Setting({M: POWER_CAUGHT.rhs}),
    corrected=FEED_ANGLE,
    note="The index of an (n + 1)-th root has become a numerator.",
)
claims.identity(
    "1.31",
    "The constant of that mapping",
    POWER_CAUGHT,
    lambda laws: uniform_mapping(laws) | Setting(solved([FEED_ANGLE], [M])),
)
claims.identity("1.32", "Depth of the main reflector for a flat phase", MAIN_DEPTH, flat_ray)


@claims.add(
    "1.33",
    "One equation is left",
    form(d(y1) / d(x2p), y1, x2p),
    note="theta1, and with it I1, is a known function of x2' by (1.30).",
)
def one_equation_is_left(laws: Formulation, printed: Eq) -> Verdict:
    chain = [
        *(rays.MAPPING, rays.FIRST_LEG, rays.SUB_RADIUS, Eq(x2, x2p), MAIN_DEPTH),
        *(rays.EXPLICIT_SLOPE, rays.DEPTH_RATE.subs(s.beta_slope, 0)),
    ]
    setting = rays.named_rays(laws) | flat_phase(laws) | rays.BACKWARD_SECOND_RAY
    given = (theta1, s.I1, s.I3, alpha, beta, Cp)
    return has_form(printed, chain, given, setting | Setting({s.beta_slope: 0}))


@claims.add(
    "1.edge-taper",
    "The feed's taper at the rim",
    Eq(cos(theta1max) ** n, Rational(1, 10)),
    Status.APPROXIMATION,
    words="cos(30 deg)^16 is about 1/10, or -10 dB",
)
def edge_taper(_: Formulation, printed: Eq) -> Verdict:
    design = Setting(NUMBERS)
    off = ratio(printed, design)
    dropped = "the further digits of (3/4)^8 (error in dB)"
    verdict = loosely(ABOUT, [off], dropped, 10 * log(off, 10))
    return with_value(verdict, 10 * log(design.put(printed.lhs), 10))


_RADII = x1max / x2max


@claims.add(
    "1.blockage",
    "Blockage by the subreflector",
    Eq(_RADII, Rational(1, 100)),
    Status.REFUTED,
    note="The 1 % is a ratio of areas; the square is missing.",
)
def blockage(_: Formulation, printed: Eq) -> Verdict:
    design = Setting({**NUMBERS, x2max: 1}, meaning=("x1max = 0.1 and x2max = 1",))
    corrected = Eq(_RADII**2, Rational(1, 100))
    return with_value(decide(printed, design, corrected=corrected), 100 * design.put(_RADII**2))


_HALF_ANGLES = {half: tan(angle / 2) for angle, half in s.HALF_TANGENTS.items()} | {L: Cp - s.Cp0}
SOLVER_NAMES = showing("The solver's variables.", _HALF_ANGLES) | Setting(acute=(s.theta3,))


@claims.add(
    "1.solver",
    "The generated solver's equations",
    "The half-angle forms that replace (1.22) to (1.27) in the solver",
    note="They were derived by another route, and have no singularity on the axis.",
)
def solver_equations(laws: Formulation) -> Verdict:
    derivation = derive(laws)
    used = equations(
        {name: value for name, value in derivation.ray.items() if name not in _HALF_ANGLES}
        | {d(y1) / d(x1): derivation.sub_slope, d(y2) / d(x2): derivation.main_slope}
        | {d(r1) / d(theta1): derivation.distance_rate}
    )
    shown = Setting(steps=(Step("The solver uses these.", *used),))
    return decide(used, along_the_rays(laws) | SOLVER_NAMES | shown)


@claims.add(
    "1.linear-form",
    "The differential equation is a Riccati equation",
    "(1.27) is quadratic in r1, and linear in 1/r1 for a fixed phase centre",
    note="So two quadratures solve it, whatever the aperture's phase.",
)
def linear_form(laws: Formulation) -> Verdict:
    riccati, linear = derive(laws).riccati, derive(laws).linear
    if riccati is None or linear is None or any(a.has(r1) for a in (*riccati, *linear)):
        return undecided("the laws do not give that form")
    a0, a1, a2 = riccati
    p, q = linear
    quadratic = Eq(d(r1) / d(theta1), a0 + a1 * r1 + a2 * r1**2, evaluate=False)
    first_degree = Eq(d(1 / r1) / d(theta1), p / r1 + q, evaluate=False)
    setting = along_the_rays(laws) | SOLVER_NAMES
    moving = decide(quadratic, setting | Setting(steps=(Step("For any feed.", quadratic),)))
    fixed = Setting({s.beta_slope: 0}, steps=(Step("For a fixed phase centre.", first_degree),))
    return resting_on(decide(first_degree, setting | fixed), moving)
