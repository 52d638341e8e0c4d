"""Chapter 3, Sections III E and F: the sum of the two edges' fields, far away."""

from functools import cache

from sympy import Expr, I, Matrix, Symbol, atan, cos, csc, exp, pi, sec, sin, sqrt, symbols

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.half_plane import U_e, alpha_i, phi
from dualrefl_derivations.claims.diffraction.rim_field import (
    COMMON,
    INCIDENT,
    PLATEAU,
    A,
    B,
    G_1m,
    G_Ae,
    I1m,
    N_e1,
    N_e2,
    amplitude1m,
    delta_p,
    polarised,
    r_c,
)
from dualrefl_derivations.claims.diffraction.symbols import (
    Gamma2,
    Jp,
    R,
    d,
    equal,
    k,
    notation,
    psi_m,
    theta1m,
    theta2m,
    x1m,
)
from dualrefl_derivations.diffraction.half_plane import r
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step, showing
from dualrefl_derivations.symbols import theta1, theta2, x1, y1

phi1, phi2, Z1, Z2, signeg = symbols("phi1 phi2 Z1 Z2 signeg", real=True)
A1, A2, B1, B2, N_e = symbols("A1 A2 B1 B2 N_e")
G_e = Symbol("G_e", positive=True)

claims = Claims(notation())

NEAR, FAR = 1, -1


def distance_from(side: int) -> Expr:
    """From one edge to the observer."""
    gap = R * Matrix([sin(Gamma2), cos(Gamma2)]) - Matrix([side * x1m, 0])
    return sqrt(gap.dot(gap))


def far_distance(side: int) -> Expr:
    """That distance, to first order in the size of the rim."""
    return R + x1m * (distance_from(side) ** 2).diff(x1m).subs(x1m, 0) / (2 * R)


@cache
def rim_angles(laws: Formulation) -> Setting:
    """The half plane that is tangent to the subreflector at its rim."""
    rim = {theta1: theta1m, theta2: theta2m, d(x1): 1}
    slope = solved([laws.snell_sub], [d(y1)], rim)[d(y1)]
    tilt = Setting(acute=((theta1m - theta2m) / 2,)).settled(atan(slope))
    face = -tilt - pi / 2
    return Setting(
        {phi1: Gamma2 - face, phi2: -Gamma2 - face, alpha_i: -theta1m - face},
        ranges={theta1m: (0.5, 0.55), theta2m: (1.3, 1.4), signeg: (1, 1)},
        steps=(
            Step(
                "Snell's law gives the tilt of the surface at the rim. Measure directions from "
                "the y1 axis, outward: the feed lies at -theta1m, the observer at Gamma2 from the "
                "near edge and -Gamma2 from the far one, and the lit face at this angle.",
                face,
            ),
        ),
    )


def _edges(laws: Formulation, *, on_plateau: bool) -> Setting:
    direct, mirrored = (COMMON * sec((phi + sign * alpha_i) / 2) for sign in (-1, 1))
    waves = {A: direct, B: COMMON * PLATEAU if on_plateau else mirrored}
    field = INCIDENT * polarised(delta_p).put(U_e).xreplace(waves)
    values: dict[Expr, Expr] = {}
    for side, angle, names in (NEAR, phi1, (A1, B1, N_e1)), (FAR, phi2, (A2, B2, N_e2)):
        place = {phi: angle, r: far_distance(side)}
        parts = (*waves.values(), field)
        values |= {name: part.xreplace(place) for name, part in zip(names, parts, strict=True)}
    wave = "(3.24)" if on_plateau else "(3.15)"
    text = f"Put each edge's angle and distance into (3.14), {wave} and (3.20)."
    distances = Matrix([far_distance(NEAR), far_distance(FAR)]).T
    brackets = {Z1: N_e1 / (SHARED * _NEARER), Z2: N_e2 / (SHARED * _FARTHER)}
    return rim_angles(laws) | Setting(values | brackets, steps=(Step(text, *distances),))


@cache
def off_the_plateau(laws: Formulation) -> Setting:
    return _edges(laws, on_plateau=False)


@cache
def on_the_plateau(laws: Formulation) -> Setting:
    return _edges(laws, on_plateau=True)


def both_edges(_: Formulation) -> Setting:
    """The sum (3.13), whichever form each edge's bracket takes."""
    fields = {N_e1: SHARED * _NEARER * Z1, N_e2: SHARED * _FARTHER * Z2}
    total = Setting({N_e: N_e1 + signeg * N_e2}, ranges={signeg: (1, 1)})
    return showing("Add the two edges, by (3.33) to (3.36a).", fields) | total


_xi = k * x1m * sin(Gamma2)
_NEARER, _FARTHER = exp(-I * _xi), exp(I * _xi)
_OUTGOING = -(1 + I) * G_Ae * exp(I * k * R) / (4 * sqrt(pi))
SHARED = -(1 + I) * amplitude1m * G_1m * G_Ae * exp(I * k * (R + psi_m)) / (4 * sqrt(pi))
_half_difference = (theta1m - theta2m) / 2

claims.definition(
    "3.13",
    "The sum of the two edges",
    equal(N_e, N_e1 + signeg * N_e2),
    "The sign is SIGNEG, the symmetry of the feed's field.",
)
claims.identity(
    "3.26",
    "The observer's angle at the near edge",
    equal(phi1, pi / 2 + _half_difference),
    rim_angles,
    corrected=equal(phi1, pi / 2 + Gamma2 + _half_difference),
    note="Gamma2 is lost.",
)
claims.identity(
    "3.27",
    "The observer's angle at the far edge",
    equal(phi2, pi / 2 - Gamma2 + _half_difference),
    rim_angles,
)
claims.identity(
    "3.28",
    "The angle of incidence at either edge",
    equal(alpha_i, -pi / 2 - (theta1m + theta2m) / 2),
    rim_angles,
    corrected=equal(alpha_i, pi / 2 - (theta1m + theta2m) / 2),
    note="The first minus sign is stray.",
)

_direct = {side: sec((Gamma2 + side * theta1m) / 2) for side in (NEAR, FAR)}
#: As the scan has some of them, with a half that covers only the first angle.
_split = {side: sec(Gamma2 / 2 + side * theta1m) for side in (NEAR, FAR)}
_mirrored = {NEAR: -csc((Gamma2 - theta2m) / 2), FAR: csc((Gamma2 + theta2m) / 2)}
_LOST = "Of the first numerator, only the exponent is left."
_remains = I * k * R / (4 * sqrt(pi))
claims.identity(
    "3.29",
    "A at the near edge",
    equal(A1, _remains * _NEARER * _direct[NEAR]),
    off_the_plateau,
    corrected=equal(A1, _OUTGOING * _NEARER * _direct[NEAR]),
    note=_LOST,
)
claims.identity(
    "3.30",
    "A at the far edge",
    equal(A2, _remains * _FARTHER * _split[FAR]),
    off_the_plateau,
    corrected=equal(A2, _OUTGOING * _FARTHER * _direct[FAR]),
    note=f"{_LOST} The half must cover both angles.",
)
claims.identity(
    "3.31",
    "B at the near edge",
    equal(B1, _OUTGOING * _FARTHER * _mirrored[NEAR]),
    off_the_plateau,
    corrected=equal(B1, _OUTGOING * _NEARER * _mirrored[NEAR]),
    note="The exponent has lost its minus sign. (3.33) has it.",
)
claims.identity(
    "3.32",
    "B at the far edge",
    equal(B2, _OUTGOING * _FARTHER * -_mirrored[FAR]),
    off_the_plateau,
    corrected=equal(B2, _OUTGOING * _FARTHER * _mirrored[FAR]),
    note="The minus sign in the cosecant is stray. (3.34) does without it.",
)
for _label, _which, _name, _phase in ("3.31a", "near", B1, _NEARER), ("3.32a", "far", B2, _FARTHER):
    claims.identity(
        _label,
        f"B at the {_which} edge, on the plateau",
        equal(_name, _OUTGOING / sqrt(pi) * _phase * PLATEAU),
        on_the_plateau,
        corrected=equal(_name, _OUTGOING * _phase * PLATEAU),
        note="The root over pi is lost. The scan gives this pair only the number (3.31a).",
    )

_turn = cos(2 * delta_p)
NEAR_BRACKET = equal(Z1, _direct[NEAR] + csc((Gamma2 - theta2m) / 2) * _turn)
FAR_BRACKET = equal(Z2, _direct[FAR] - csc((Gamma2 + theta2m) / 2) * _turn)
NEAR_PLATEAU = equal(Z1, _direct[NEAR] - PLATEAU * _turn)
FAR_PLATEAU = equal(Z2, _direct[FAR] - PLATEAU * _turn)

claims.identity(
    "3.33",
    "The near edge's field",
    equal(N_e1, SHARED * _NEARER * NEAR_BRACKET.rhs),
    off_the_plateau,
)
_as_scanned = {_direct[side]: _split[side] for side in (NEAR, FAR)}
_as_scanned[_mirrored[FAR]] = csc(Gamma2 / 2 + theta2m)
for _label, _title, _name, _field, _setting in (
    ("3.34", "far edge's field", N_e2, _FARTHER * FAR_BRACKET.rhs, off_the_plateau),
    ("3.33a", "near edge's field on the plateau", N_e1, _NEARER * NEAR_PLATEAU.rhs, on_the_plateau),
    ("3.34a", "far edge's field on the plateau", N_e2, _FARTHER * FAR_PLATEAU.rhs, on_the_plateau),
):
    claims.identity(
        _label,
        f"The {_title}",
        equal(_name, SHARED * _field.xreplace(_as_scanned)),
        _setting,
        corrected=equal(_name, SHARED * _field),
        note="Each half must cover both angles.",
    )
claims.identity("3.35", "The near edge's bracket", NEAR_BRACKET, off_the_plateau)
claims.unreadable(
    "3.35a", "The same on the plateau", "Only a mention is left. It was the bracket of (3.33a)."
)
claims.identity("3.36", "The far edge's bracket", FAR_BRACKET, off_the_plateau)
claims.identity("3.36a", "The same on the plateau", FAR_PLATEAU, on_the_plateau)

_sum, _difference = Z1 + signeg * Z2, -Z1 + signeg * Z2
TOTAL = equal(N_e, SHARED * (_sum * cos(_xi) + I * _difference * sin(_xi)))
claims.identity("3.37", "The total edge field", TOTAL, both_edges)

NEAR_AXIS_SPREADING = equal(1 / G_Ae, k * R * sqrt(sin(Gamma2) + x1m / r_c))


def far_power(laws: Formulation) -> Setting:
    field = both_edges(laws).put(N_e)
    values = {Jp: (k * R) ** 2 * field * field.conjugate(), G_e: k * R * G_Ae, I1m: amplitude1m**2}
    step = Step("Take out the factor 1/(kR), which the feed's field (3.38) has too, and square.")
    return both_edges(laws) | Setting(values, steps=(step,))


_pattern = _sum**2 * cos(_xi) ** 2 + _difference**2 * sin(_xi) ** 2
POWER = equal(Jp, G_e**2 * I1m * G_1m**2 * _pattern / (8 * pi))
RING_FACTOR = equal(G_e**2, 1 / (sin(Gamma2) + x1m / r_c))
claims.identity(
    "3.39",
    "Power in the edge field",
    POWER,
    far_power,
    note="With the true spreading (3.14a) it is k x1m times larger.",
)
claims.identity(
    "3.39a",
    "What is left of the spreading factor",
    RING_FACTOR,
    far_power,
    Setting({G_Ae: 1 / NEAR_AXIS_SPREADING.rhs}, assumptions=(Gamma2 >= 0,), meaning=("(3.24b)",)),
)
