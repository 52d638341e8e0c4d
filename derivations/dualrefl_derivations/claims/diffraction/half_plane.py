"""Chapter 3, Section II: Sommerfeld's half plane, and its field far from the edge."""

from functools import cache

from sympy import Eq, Expr, Function, I, Rational, cos, erf, exp, pi, sec, sin, sqrt, symbols

from dualrefl_derivations.claims.diffraction.symbols import equal, k, notation
from dualrefl_derivations.claims.tolerances import (
    truncated,
)
from dualrefl_derivations.diffraction.half_plane import (
    angle,
    keller_coefficient,
    plane_wave,
    r,
    sommerfeld,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on

#: Angles from the lit face: of the observer, of the source, and of the observer from the boundary.
phi, alpha_i, delta = symbols("phi alpha_i delta", real=True)
#: The report's +-: -1 where E is along the edge, +1 where H is.
pm, sign_E, sign_H = symbols("pm sign_E sign_H", real=True)
U0, U_I, U_II, U_III, U_e = symbols("U0 U_I U_II U_III U_e")
_a, _b, _z = symbols("a b z", real=True)
F = Function("F")

claims = Claims(notation())


#: The principal root of -i, which the prover would not assume.
_PRINCIPAL = {sqrt(-I): (1 - I) / sqrt(2)}


def fresnel(z: Expr) -> Expr:
    """The integral of exp(i pi tau^2/2) from 0 to z. ``is_fresnels_integral`` proves that."""
    return (1 + I) / 2 * erf(sqrt(pi) * (1 - I) * z / 2)


@cache
def is_fresnels_integral() -> Verdict:
    facts = [equal(fresnel(_z).diff(_z), exp(I * pi * _z**2 / 2)), equal(fresnel(0), 0)]
    step = Step("The Fresnel integral is an error function.", equal(F(_z), fresnel(_z)))
    return decide(facts, Setting(steps=(step,)))


def exact_wave(direction: Expr) -> Expr:
    """A plane wave that is fully on for small angles, and fades across the angle pi."""
    return sommerfeld(direction).subs(_PRINCIPAL).rewrite(erf)


def edge_wave(direction: Expr) -> Expr:
    """What is left far from the edge, once the plane wave is taken away where it is on."""
    return keller_coefficient().subs(angle, direction) * exp(I * k * r) / sqrt(r)


EXACT = exact_wave(phi - alpha_i) + pm * exact_wave(phi + alpha_i)
#: With these, every phase is a polynomial in cos(a) and cos(b).
HALF_ANGLES = Setting(
    {phi: _a + _b, alpha_i: _b - _a},
    ranges={_a: (0.3, 0.5), _b: (0.9, 1.1), pm: (-1, -1), k: (6, 7), r: (9, 10)},
)


@cache
def solves_the_wave_equation() -> Verdict:
    wave = exact_wave(phi)
    laplacian = wave.diff(r, 2) + wave.diff(r) / r + wave.diff(phi, 2) / r**2
    text = "Sommerfeld's field is two of these, at phi -+ alpha'. Each obeys the wave equation."
    return decide(equal(laplacian, -(k**2) * wave), Setting(steps=(Step(text, wave),)))


@cache
def far_from_the_edge(_: Formulation) -> Setting:
    diffracted = edge_wave(phi - alpha_i) + pm * edge_wave(phi + alpha_i)
    incident, reflected = plane_wave(phi - alpha_i), pm * plane_wave(phi + alpha_i)
    return HALF_ANGLES | Setting(
        {
            U_I: incident + reflected + diffracted,
            U_II: incident + diffracted,
            U_III: diffracted,
            U_e: diffracted,
        },
        steps=(
            Step(
                "Far from the edge, each wave is its plane wave, where that is on, and the first "
                "term of the error function's tail.",
                edge_wave(phi),
            ),
        ),
    )


def _measured(error: Expr, direction: Expr) -> Expr:
    """Its value in this direction, for the Standard Set's incidence and distance."""
    place = {phi: direction, alpha_i: Rational(31, 50), pm: -1, k: 2 * pi, r: 9}
    return error.subs(place).evalf(20)


def asymptotic(label: str, title: str, formula: Eq, angle_deg: int) -> None:
    @claims.add(label, title, formula, Status.APPROXIMATION)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        exact = resting_on(decide(printed, far_from_the_edge(laws)), solves_the_wave_equation())
        dropped = (
            f"terms in (kr)^(-3/2) (relative to the edge field, at phi = {angle_deg} deg and "
            "9 wavelengths from the edge)"
        )
        error = _measured((printed.rhs - EXACT) / EDGE_FIELD, angle_deg * pi / 180)
        return truncated(dropped, error, exact)


_bracket = sec((phi - alpha_i) / 2) + pm * sec((phi + alpha_i) / 2)
_factor = -(1 + I) / (4 * sqrt(pi * k * r))
EDGE_FIELD = _factor * exp(I * k * r) * _bracket
_incident = exp(-I * k * r * cos(phi - alpha_i))

claims.definition("3.1", "The incident plane wave", equal(U0, _incident))
asymptotic(
    "3.2",
    "The field where both plane waves arrive",
    equal(U_I, _incident + pm * exp(-I * k * r * cos(phi + alpha_i)) + EDGE_FIELD),
    90,
)
claims.identity(
    "3.3",
    "The field where only the incident wave arrives",
    equal(U_II, exp(-I * k * r) * cos(phi - alpha_i) + _factor * exp(-I * k * r) * _bracket),
    far_from_the_edge,
    Setting(ranges={_a: (1.1, 1.3), _b: (1.7, 1.9)}),
    corrected=equal(U_II, _incident + EDGE_FIELD),
    note="The cosine has dropped out of its exponent, and the edge wave runs inward. The corrected "
    "form is the first two terms of the expansion, like (3.2).",
)
asymptotic(
    "3.4",
    "The field in the shadow",
    equal(U_III, EDGE_FIELD),
    270,
)


@claims.add(
    "3.5",
    "The sign for each polarisation",
    [equal(sign_E, -1), equal(sign_H, 1)],
    words="Minus where U is E along the edge, plus where it is H",
)
def boundary_conditions(_: Formulation, *printed: Eq) -> Verdict:
    signed = Setting({one.lhs: one.rhs for one in printed}).put
    fields = EXACT.subs(pm, signed(sign_E)), EXACT.subs(pm, signed(sign_H)).diff(phi)
    faces = [equal(field.subs(phi, face), 0) for field in fields for face in (0, 2 * pi)]
    step = Step("On both faces of a conductor, E is zero and so is the normal derivative of H.")
    return resting_on(decide(faces, Setting(steps=(step,))), solves_the_wave_equation())


claims.identity(
    "3.6",
    "The edge field",
    equal(U_e, EDGE_FIELD),
    far_from_the_edge,
    note="It is what (3.2) to (3.4) leave once the plane waves are taken away.",
)
claims.definition(
    "3.7", "The range of phi", "0 <= phi < 2 pi, apart from the two shadow boundaries"
)

_turned = exp(I * k * r * cos(delta))
NEAR_BOUNDARY = equal(
    U_e,
    -pm * _turned / 2
    + pm * (1 - I) / 2 * _turned * F(2 * sqrt(k * r / pi) * sin(delta / 2))
    + _factor * exp(I * k * r) / sin(alpha_i + delta / 2),
)


@claims.add(
    "3.8",
    "The edge field near the reflection boundary",
    NEAR_BOUNDARY,
    Status.APPROXIMATION,
    note="F(z) is the integral of exp(i pi tau^2/2) from 0 to z. The prose calls the "
    "whole exact, but the last term is asymptotic.",
)
def near_the_boundary(_: Formulation, printed: Eq) -> Verdict:
    mirrored = exact_wave(phi + alpha_i) - plane_wave(phi + alpha_i)
    field = edge_wave(phi - alpha_i) + pm * mirrored
    written_out = printed.rhs.replace(F, fresnel).subs(delta, pi - alpha_i - phi)
    step = Step("Keep the reflected wave exact, with delta = pi - alpha' - phi.")
    exact = decide(
        equal(printed.lhs, written_out), HALF_ANGLES | Setting({U_e: field}, steps=(step,))
    )
    whole = written_out + _incident + pm * plane_wave(phi + alpha_i)
    error = _measured(whole - EXACT, Rational(5, 2))
    dropped = (
        "terms in (kr)^(-3/2) (for a unit wave, 1 deg from the boundary and 9 wavelengths out)"
    )
    exact = resting_on(exact, is_fresnels_integral())
    return truncated(dropped, error, exact)
