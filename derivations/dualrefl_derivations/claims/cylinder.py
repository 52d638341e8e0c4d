"""Chapter 2, Section III: how curvature limits geometrical optics, from a circular cylinder."""

from functools import cache

import mpmath
from sympy import (
    Add,
    Eq,
    Expr,
    Function,
    I,
    Mul,
    Rational,
    S,
    Sum,
    exp,
    lambdify,
    pi,
    sin,
    sqrt,
    symbols,
)

from dualrefl_derivations.claims.derived import cylinder_series
from dualrefl_derivations.claims.derived.cylinder_series import b0, j, n, s, t
from dualrefl_derivations.claims.derived.luneberg_kline import k
from dualrefl_derivations.claims.tolerances import (
    MAGNITUDE,
    loosely,
    ratio,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict, showing
from dualrefl_derivations.proofs.deciding import checked, decide, resting_on
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import beta

a = Function("a")
s0, U0, error, U_series, U_exact = symbols("s0 U0 error U_series U_exact")
claims = Claims({error: r"\mathrm{error}"})

HALF_SINE = Setting(
    {cylinder_series.S: sin(beta / 2)},
    ranges={beta: (1, 3)},
    assumptions=(beta > 0, beta <= pi),
    meaning=("S = sin(beta/2)",),
)


def _recurrence(sign_of_n: int) -> Eq:
    weights = {
        (1, 0): (2 * j + 4 * t + 2 * n - 3) * (6 * j - 4 * t - 2 * n - 1),
        (1, 1): (2 * j - 4 * t + sign_of_n * 2 * n + 5) * (2 * j - 4 * t - 2 * n + 3),
        (2, 0): Mul(24, j - 1, j - 2 * t - n) - 6,
        (2, 1): Mul(12, 1 - j, 2 * j - 4 * t - 2 * n + 3),
        (3, 0): Mul(9, 2 * j - 5, 1 - 2 * j),
        (3, 1): Mul(9, 2 * j - 5, 2 * j - 1),
    }
    terms = (weight * a(j - p, t - q, n - 1) for (p, q), weight in weights.items())
    return Eq(j * a(j, t, n), Add(*terms))


AS_SCANNED, RECURRENCE = _recurrence(+1), _recurrence(-1)
FIRST = Eq(a(0, 0, 0), -2)


@cache
def coefficient(row: int, column: int, order: int) -> Expr:
    """a(j, t, n) from the report's (15), corrected, with its (16) and (17)."""
    if not (0 <= row <= 3 * order and 0 <= column <= order):
        return S.Zero
    if order == 0:
        return FIRST.rhs
    if row == 0:
        return -sum(coefficient(other, column, order) for other in range(1, 3 * order + 1))
    earlier = (RECURRENCE.rhs / j).xreplace({j: S(row), t: S(column), n: S(order)})
    return earlier.replace(a, lambda *indices: coefficient(*map(int, indices)))


def from_recurrence(order: int) -> Expr:
    return Add(
        *(
            coefficient(row, column, order) * cylinder_series.series_term(row, column, order)
            for row in range(3 * order + 1)
            for column in range(order + 1)
        )
    )


def far_correction(order: int) -> Expr:
    """The far field of this order over that of geometrical optics, from the transport equation."""
    return cylinder_series.correction(order).coeff(s, 0) / (I * k) ** order


def rays(_: Formulation) -> Setting:
    place = dict(zip(symbols("x y"), cylinder_series.BOUNCE, strict=True))
    step = Step("By Snell's law, the ray of direction beta leaves from here.", *equations(place))
    distance = {s0: cylinder_series.caustic_distance()}
    caustic = showing("The Jacobian of the rays vanishes this far behind it.", distance)
    return HALF_SINE | Setting(steps=(step,)) | caustic


def optics_field(_: Formulation) -> Setting:
    field = {U0: cylinder_series.optics_amplitude() * exp(I * k * cylinder_series.phase())}
    text = "Integrate the transport equation from the metal, where U0 cancels the incident wave."
    return HALF_SINE | showing(text, field)


def transport_of_one_term(_: Formulation) -> Setting:
    weights = cylinder_series.recurrence().items()
    total = Add(*(j * weight * a(j - p, t - q, n - 1) for (p, q), weight in weights))
    found = Eq(j * a(j, t, n), total)
    return Setting(
        {a(j, t, n): total / j},
        ranges=dict.fromkeys((j, t, n), (1, 3)),
        steps=(
            Step("Write v_n as a sum over j and t of such terms.", _GENERAL_TERM),
            Step("Put them into the transport equation and match powers.", found),
        ),
    )


_GENERAL_TERM = a(j, t, n) * cylinder_series.series_term(j, t, n)
_SERIES = "U = exp(ik(s - 3 b0 S/2)) sqrt(b0 S/(2s))/2 times the sum of "
_SERIES += "a(j, t, n) (b0/(2s))^j S^(j - 2t) / (16 i k b0 S)^n"

claims.identity("2.13", "Distance to the caustic", Eq(s0, b0 * sin(beta / 2) / 2), rays)
claims.unreadable(
    "2.14",
    "The series for the cylinder",
    "Only the start of its first factor survives. 2.series rebuilds it.",
)
claims.identity(
    "2.15",
    "The recurrence for its coefficients",
    AS_SCANNED,
    transport_of_one_term,
    corrected=RECURRENCE,
    note="The term in a(j - 1, t - 1, n - 1) needs (2j - 4t - 2n + 5).",
)


@claims.add(
    "2.16", "The coefficients of the far field", Eq(a(0, t, n), -Sum(a(j, t, n), (j, 1, 3 * n)))
)
def boundary_condition(_: Formulation, printed: Eq) -> Verdict:
    def direct(row: Expr, column: Expr, order: Expr) -> Expr:
        """Row 0 comes from integrating the transport equation, and so not from this rule."""
        if row:
            return coefficient(int(row), int(column), int(order))
        far = (FIRST.rhs * far_correction(int(order)) * (16 * I * k * b0) ** order).expand()
        return far.coeff(cylinder_series.S, -2 * column - order)

    reach = max(p for p, _q in cylinder_series.recurrence())
    steps = (
        Step("On the metal a term does not depend on j, so each v_n is zero if the a's sum to 0."),
        Step(f"Each order raises j by at most {reach}. Orders 1 to 3 are also summed in full."),
    )
    parts = [Eq(cylinder_series.series_term(j, t, n), cylinder_series.series_term(0, t, n))]
    parts += [Eq(reach, 3, evaluate=False), *(Eq(from_recurrence(m), 0) for m in (1, 2, 3))]
    for place in ({n: order, t: column} for order in (1, 2, 3) for column in range(order + 1)):
        sides = (side.subs(place).doit().replace(a, direct) for side in printed.args)
        parts.append(Eq(*sides, evaluate=False))
    return decide(parts, Setting({s: cylinder_series.caustic_distance()}, steps=steps))


def first_term(_: Formulation) -> Setting:
    amplitude = cylinder_series.optics_amplitude()
    return Setting(
        {a(0, 0, 0): amplitude / cylinder_series.series_term(0, 0, 0)},
        meaning=("The series has the form given in 2.series",),
        steps=(Step("The first term is that of geometrical optics.", amplitude),),
    )


claims.identity("2.17", "The first coefficient", FIRST, first_term)
claims.unreadable("2.18", "The far-field approximation", "The scan omits it. It keeps only j = 0.")
claims.identity(
    "2.19",
    "The geometrical-optics field",
    Eq(U0, -sqrt(b0 / s) * sin(beta / 2) * exp(I * k * (s - 3 * sin(beta / 2) / 2))),
    optics_field,
    corrected=Eq(
        U0, -sqrt(b0 * sin(beta / 2) / (2 * s)) * exp(I * k * (s - 3 * b0 * sin(beta / 2) / 2))
    ),
    note="The root must cover the sine and a factor 1/2, and the phase needs b0.",
)


@claims.add(
    "2.series", "The series (2.14), rebuilt", _SERIES, note="Proved through the third order."
)
def series_is_rebuilt(_: Formulation) -> Verdict:
    def direct(order: int) -> Verdict:
        field = cylinder_series.optics_amplitude() * cylinder_series.correction(order)
        far = {a(0, column, order): coefficient(0, column, order) for column in range(order + 1)}
        text = (
            f"Order {order}: the transport equation, integrated directly, has the first line for "
            "its far field over U0. The recurrence gives the same v_n at every distance."
        )
        step = Step(text, far_correction(order).expand(), *equations(far))
        return decide(Eq(from_recurrence(order), field, evaluate=False), Setting(steps=(step,)))

    return resting_on(direct(3), direct(1), direct(2))


@claims.add(
    "2.bessel",
    "The series agrees with the exact solution",
    Eq(U_series, U_exact),
    Status.CHECKED,
    words="Away from the shadow boundary and the shadow, the expansion is correct",
)
def agrees_with_bessel_series(_: Formulation, printed: Eq) -> Verdict:
    gap = lambdify((U_series, U_exact), printed.lhs - printed.rhs, "mpmath")
    size, degrees = 1000, (120, 150, 180)

    def far_term(order: int, beta: mpmath.mpf) -> mpmath.mpc:
        sine = mpmath.sin(beta / 2)
        ratios = (coefficient(0, column, order) / FIRST.rhs for column in range(order + 1))
        total = sum(ratio.p / (ratio.q * sine ** (2 * m)) for m, ratio in enumerate(ratios))
        return total / (16j * size * sine) ** order

    with mpmath.workdps(30):
        angles = [mpmath.radians(angle) for angle in degrees]
        pairs = zip(angles, cylinder_series.exact_far_field(size, angles), strict=True)
        worst = max(abs(gap(sum(far_term(m, at) for m in range(5)), exact)) for at, exact in pairs)
        omitted = max(abs(far_term(5, angle)) for angle in angles)
    what = (
        f"the far field through the fourth order against the Bessel series, at k b0 = {size} and "
        f"beta = {', '.join(map(str, degrees))} deg; the first omitted term is "
        f"{float(omitted):.2e} (relative error)"
    )
    return checked(what, worst, at_most=2 * float(omitted))


def second_term(_: Formulation) -> Setting:
    text = "In the far field, the second term over the first is i times this."
    return HALF_SINE | showing(text, {error: (far_correction(1) / I).factor()})


_GROWTH = (8 / sin(beta / 2) ** 2 - 3) / (16 * b0 * k * sin(beta / 2))
claims.identity(
    "2.error",
    "Relative error of geometrical optics",
    Eq(error, 1 / (16 * b0 * k * sin(beta / 2))),
    second_term,
    corrected=Eq(error, _GROWTH),
    note="It is five times as large at backscatter, and grows as 1/S^3 toward the shadow. The "
    "report does say that the error grows there.",
)


@claims.add(
    "2.rule-of-thumb",
    "1/(k b0) measures the error",
    Eq(error, 1 / (k * b0)),
    Status.APPROXIMATION,
    words="The second term is of the order of magnitude 1/(k b0)",
)
def rule_of_thumb(_: Formulation, printed: Eq) -> Verdict:
    off = ratio(printed, Setting({error: far_correction(1) / I})).simplify()
    ratios = [off.subs(cylinder_series.S, sine) for sine in (1, sqrt(Rational(1, 2)))]
    ends = [1 / one for one in ratios]
    dropped = (
        f"an angular factor, from {float(ends[0]):.3g} at backscatter to {float(ends[1]):.3g} at "
        "beta = 90 deg (its largest departure from 1)"
    )
    return loosely(MAGNITUDE, ratios, dropped, max(abs(end - 1) for end in ends))
