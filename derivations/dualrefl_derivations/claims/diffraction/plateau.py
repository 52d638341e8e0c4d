"""Chapter 3, Section III C: the plateau that caps the edge field at the shadow boundary."""

from sympy import Abs, Eq, I, Le, Rational, Symbol, asec, atan2, exp, pi, sec, sin, sqrt

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.half_plane import alpha_i, exact_wave, phi
from dualrefl_derivations.claims.diffraction.rim_field import (
    COMMON,
    PLATEAU,
    RIM_SPREADING,
    TWO_WAVES,
    B,
    G_Ae,
    G_rim,
)
from dualrefl_derivations.claims.diffraction.symbols import (
    equal,
    k,
    notation,
    rho2m,
    theta2m,
    x1m,
    x2m,
)
from dualrefl_derivations.claims.tolerances import (
    truncated,
)
from dualrefl_derivations.diffraction.half_plane import plane_wave, r
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide
from dualrefl_derivations.symbols import rho2, theta2, x1, x2

claims = Claims(notation())

phi_r = Symbol("phi_r", real=True)
total_ratio = Symbol("ratio", real=True)


@claims.add(
    "3.21",
    "The phase of B",
    equal(B / Abs(B), exp(I * (k * r - 3 * pi / 4))),
    Status.APPROXIMATION,
)
def phase_of_b(_: Formulation, printed: Eq) -> Verdict:
    size = sqrt(2) * G_Ae / (4 * sqrt(pi)) * sec((phi + alpha_i) / 2)
    lit = printed.xreplace({Abs(B): size})
    step = Step("The secant is positive where the reflected wave arrives.", lit)
    exact = decide(lit, TWO_WAVES | Setting(steps=(step,)))
    true = (exact_wave(pi) - plane_wave(pi)) / printed.rhs
    turn = true.subs({k: 1, r: 1}).evalf(20).as_real_imag()
    dropped = "the turn of the phase through the transition (in degrees, at the boundary)"
    return truncated(dropped, atan2(*turn[::-1]) * 180 / pi, exact)


PLATEAU_START = equal(
    phi_r, -alpha_i + 2 * asec(sqrt(2 * pi) * k * rho2m * sqrt(sin(Abs(theta2m))))
)


@claims.add(
    "3.22",
    "Where the plateau begins",
    PLATEAU_START,
)
def plateau_begins(_: Formulation, printed: Eq) -> Verdict:
    at_boundary = exact_wave(pi) - plane_wave(pi)
    secant = sec((phi_r + alpha_i) / 2).subs(printed.lhs, printed.rhs)
    power = (COMMON * COMMON.conjugate()).subs(G_Ae, G_rim) * secant**2
    meet = equal(power, at_boundary * at_boundary.conjugate())
    text = "There (3.15) reaches the size of the half plane's field on the boundary, which is 1/2."
    rim = Setting({G_rim: 1 / RIM_SPREADING.rhs}, ranges={k: (6, 7), rho2m: (9, 10)})
    return decide(meet, rim | Setting(steps=(Step(text),)))


def on_the_boundary(laws: Formulation) -> Setting:
    """The edge field there makes up half of the reflected field, which has spread on its way."""
    leg = laws.geometry[2].subs({x1: x1m, theta2: theta2m})
    to_focus = -solved([leg], [rho2], {x2: 0})[rho2]
    reflected = to_focus / (to_focus + rho2m)
    share = Abs((exact_wave(pi) / plane_wave(pi)).simplify() - 1)
    return Setting(
        {Abs(B): share * reflected, x2m: solved([leg], [x2], {rho2: rho2m})[x2], G_Ae: G_rim},
        ranges={x1m: (1, 1), rho2m: (9, 9.2), theta2m: (1.38, 1.38)},
        meaning=("A hyperboloid, and an observer at the main reflector's rim",),
        steps=(
            Step(
                "The total field is continuous, so the edge field is half the reflected field at "
                "the observer. That is 1 at the rim, and spreads as a sphere from the focus.",
                reflected,
            ),
        ),
    )


claims.identity(
    "3.23",
    "The height of the plateau",
    equal(Abs(B), sqrt(2) / (4 * sqrt(pi)) * G_Ae * PLATEAU),
    on_the_boundary,
    corrected=equal(Abs(B), x1m / (2 * x2m)),
    note="It is half the field that falls on the edge. It should be half the reflected field at "
    "the observer, which for Standard Set 1 is ten times less.",
)
claims.definition(
    "3.24",
    "B, with its plateau",
    "(3.15) up to phi_r; from there to the boundary, sqrt(2 pi)/G_Ae(rho2m) replaces the secant",
)


def reversal(_: Formulation) -> Setting:
    step = Step("On the boundary, the Fresnel integral has run through half of its range.")
    return Setting({total_ratio: exact_wave(pi) / plane_wave(pi)}, steps=(step,))


claims.identity(
    "3.reversal",
    "The edge field reverses the aperture's phase at the shadow boundary",
    Le(total_ratio, 0),
    reversal,
    corrected=equal(total_ratio, Rational(1, 2)),
    note="The ratio is the total field over the optics field. "
    "The edge field does oppose the optics field, but has only half its size, so the total "
    "keeps its phase. The reversal comes from (3.14a) and (3.23).",
)
