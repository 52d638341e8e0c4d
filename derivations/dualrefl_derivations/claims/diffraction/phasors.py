"""Chapter 5: adding the edge field to the optics field, and taking it away."""

from sympy import Eq, Expr, I, Symbol, atan, cos, exp, pi, sin, sqrt, symbols, tan

from dualrefl_derivations.algebra import change
from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.symbols import Ce, I3e, d, equal, k, notation, rate
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, resting_on
from dualrefl_derivations.symbols import I3, Cp, x2

#: The amplitudes of the optics field and the edge field. Their squares are I3 and I3e.
optics, edge = symbols("optics edge", positive=True)
C, C1, C2, C_R, Cpm, Q, D_nc, D_3p = symbols("C C1 C2 C_R Cpm Q D_nc D_3p", real=True)
I_sum, I_eR, I_RSL = symbols("I_new I_eR I_RSL", positive=True)
_size, _angle = Symbol("size", positive=True), Symbol("angle", real=True)

claims = Claims(
    notation(optics=r"\mathcal{J}_{3p}", edge=r"\mathcal{J}_{3e}", Cpm="C_{pm}", I_new="I", C="C")
)

_ratio = edge / optics
#: A whole number of half wavelengths, which brings an arctangent's path back near Cpm.
NORMALISER = Cpm - atan(tan(k * Cpm)) / k
_HALF_TURNS = "An arctangent gives the phase only to within 180 deg."


def phasor_sum(sign: int) -> Expr:
    return optics * exp(I * k * Cp) + sign * edge * exp(I * k * Ce)


def resultant(sign: int) -> Setting:
    """The optics field plus or minus the edge field, with the result's size and angle left free."""
    total = phasor_sum(sign)
    parts = [
        equal(left, right)
        for left, right in zip(
            total.as_real_imag(), (_size * exp(I * _angle)).as_real_imag(), strict=True
        )
    ]
    return Setting(
        solved(parts, [optics, edge]),
        positive=(optics, edge),
        ranges={k: (1, 1), Cp: (0.5, 0.6), Ce: (1.2, 1.4), _angle: (0, 1.1)},
        steps=(Step("Add the phasors.", equal(_size * exp(I * _angle), total)),),
    )


def phase_of(name: Symbol, sign: int, offset: Expr | int = 0) -> Setting:
    return resultant(sign) | Setting({name: _angle / k + offset}, acute=(_angle,))


def arctangent(sign: int) -> Expr:
    above = sin(k * Cp) + sign * _ratio * sin(k * Ce)
    return atan(above / (cos(k * Cp) + sign * _ratio * cos(k * Ce))) / k


def power(sign: int) -> Expr:
    return I3 + sign * 2 * sqrt(I3 * I3e) * cos(k * (Cp - Ce)) + I3e


def power_of(name: Symbol, sign: int) -> Setting:
    total = phasor_sum(sign)
    return Setting(
        {name: total * total.conjugate(), I3: optics**2, I3e: edge**2},
        steps=(Step("Multiply the sum of the phasors by its conjugate.", total),),
    )


claims.identity(
    "5.1",
    "Phase of the total field",
    equal(C_R, arctangent(1)),
    lambda _: phase_of(C_R, 1),
    note=f"{_HALF_TURNS} So by itself it cannot show a reversal.",
)
claims.definition("5.2", "The path of the rim ray", equal(Cpm, Cp))


def half_waves_apart(_: Formulation) -> Setting:
    whole = Symbol("n", integer=True)
    rest = Symbol("rest", real=True)
    return Setting(
        {Cpm: (whole * pi + rest) / k, C1: C_R + whole * pi / k},
        acute=(rest,),
        steps=(Step("The prose wants C1 - C_R to be the whole half wavelengths in Cpm."),),
    )


SLIPPED = equal(C1, C_R + Cpm - atan(k * Cpm) / k)
claims.identity(
    "5.3",
    "That phase, brought near the rim ray's",
    SLIPPED,
    half_waves_apart,
    corrected=equal(C1, C_R + NORMALISER),
    note="A tangent is missing, which makes it the same as (5.3a). (5.5) has it.",
)
claims.definition(
    "5.3a",
    "The rotated phase",
    SLIPPED,
    note="The report's own slip, which it keeps as a variant of the correction.",
)
claims.identity(
    "5.4", "Power of the total field", equal(I_eR, power(1)), lambda _: power_of(I_eR, 1)
)
claims.identity(
    "5.5",
    "Phase of the field to synthesize",
    equal(C, arctangent(-1) + NORMALISER),
    lambda _: phase_of(C, -1, NORMALISER),
    note=_HALF_TURNS,
)
claims.identity(
    "5.6",
    "Power of the field to synthesize",
    equal(I_sum, power(-1)),
    lambda _: power_of(I_sum, -1),
)


@claims.add(
    "5.7",
    "An edge field in line with the optics field leaves the phase alone",
    equal(C, Cpm),
    note="That is so of (5.5). The true phase is reversed if the edge field is the stronger and "
    "in phase.",
)
def in_line(_: Formulation, printed: Eq) -> Verdict:
    by_formula = Setting({C: arctangent(-1) + NORMALISER, Cp: Cpm})
    cases = [
        by_formula | Setting({Ce: Cpm + turn / k}, steps=(Step(f"Put the two fields {how}."),))
        for turn, how in ((0, "in phase"), (pi, "out of phase"))
    ]
    first, second = (decide(printed, case) for case in cases)
    return resting_on(second, first)


def slopes(_: Formulation) -> Setting:
    growth = change(_ratio, {edge: d(edge), optics: d(optics)})
    return Setting({D_3p: growth / d(x2), d(I3e): (edge**2).diff(edge) * d(edge)})


DROPPED_SLOPE = edge * rate(optics, x2) / optics**2
RATIO_SLOPE = equal(D_3p, rate(I3e, x2) / (2 * edge * optics) - DROPPED_SLOPE)
claims.identity(
    "5.8",
    "Slope of the ratio of the two amplitudes",
    equal(D_3p, rate(I3e, x2) / (2 * _ratio)),
    slopes,
    Setting({d(optics): 0}, meaning=("A uniform optics field",)),
    corrected=RATIO_SLOPE,
    note="A product has become a quotient. The report also drops the last term of the corrected "
    "form on purpose; 5.smooth-optics measures it.",
)
claims.definition("5.19", "The phase before it is brought near Cpm", equal(Q, C - NORMALISER))
claims.definition(
    "5.20", "The denominator of (5.5)", equal(D_nc, cos(k * Cp) - _ratio * cos(k * Ce))
)
claims.definition("5.21", "The slope in (5.8)", "D_3p is the derivative of edge/optics by x2")


def phase_slope(laws: Formulation) -> Setting:
    field = exp(I * k * Cp) - _ratio * exp(I * k * Ce)
    growth = change(field, {name: d(name) for name in (optics, edge, Ce)}) / field
    values = {d(C): (growth - growth.subs(I, -I)) / (2 * I * k), Q: arctangent(-1)}
    return slopes(laws) | Setting(
        values | {D_nc: field.as_real_imag()[0]},
        meaning=("Cp is constant",),
        steps=(Step("k C is the imaginary part of the logarithm of this field.", field),),
    )


_turning = _ratio * k * rate(Ce, x2)
claims.identity(
    "5.22",
    "Slope of the phase to synthesize",
    equal(
        rate(C, x2),
        cos(k * Q) ** 2
        / (k * D_nc**2)
        * (
            D_nc * (-D_3p * sin(k * Ce) - _turning * cos(k * Ce))
            - (sin(k * Cp) - _ratio * sin(k * Ce)) * (_turning * sin(k * Ce) - D_3p * cos(k * Ce))
        ),
    ),
    phase_slope,
)

_AFTER = (
    "Here the optics field is the synthesized one, and the edge field that of the new surfaces."
)
claims.identity(
    "5.43",
    "Power of the corrected total field",
    equal(I_RSL, power(1)),
    lambda _: power_of(I_RSL, 1),
    note=_AFTER,
)
claims.identity(
    "5.44",
    "Phase of the corrected total field",
    equal(C2, arctangent(1) + NORMALISER),
    lambda _: phase_of(C2, 1, NORMALISER),
    note=_AFTER,
)
