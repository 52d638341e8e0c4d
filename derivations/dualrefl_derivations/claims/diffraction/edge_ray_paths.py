"""Chapter 3, Section V B, and (5.10) to (5.18): the edge ray's way to the aperture.

The report starts every edge ray at the centre of the subreflector's rim, so it obeys the same
laws as a feed ray's last two legs.
"""

from functools import cache

from sympy import Eq, Expr, Function, Symbol, atan, cos, cot, csc, sec, sin, sqrt, symbols, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import change
from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.symbols import (
    Ce,
    Gamma2,
    I3e,
    Jp,
    R,
    d,
    equal,
    f2,
    gamma3,
    notation,
    nu,
    rate,
    rho4,
    rho5,
    slope3,
    x2m,
    x3,
    y3,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Step
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import x2

x2_rate, x3_rate, gamma3_rate = symbols("x2_rate x3_rate gamma3_rate", real=True)

claims = Claims(
    notation(
        x2_rate=r"\left(\frac{dx_2}{d\Gamma_2}\right)",
        x3_rate=r"\left(\frac{dx_3}{d\Gamma_2}\right)",
        gamma3_rate=r"\left(\frac{d\gamma_3}{d\Gamma_2}\right)",
    )
)

_RENAMED = {s.theta1: Gamma2, s.theta2: Gamma2, s.theta3: gamma3, x2: x3, s.y2: y3, s.x2p: x2}
_RENAMED |= {d(old): d(new) for old, new in _RENAMED.items()}
_RENAMED |= {s.rho2: rho4, s.rho3: rho5, s.I1: Jp, s.I3: I3e}
_AT_THE_CENTRE = {s.x1: 0, s.y1: 0, s.alpha: 0, s.beta: nu}


def for_the_edge_ray(*laws: Eq) -> list[Eq]:
    return [law.xreplace(_RENAMED | _AT_THE_CENTRE) for law in laws]


@cache
def any_dish(laws: Formulation) -> Setting:
    """The ray with the directions Gamma2 and gamma3, which meets a dish at the radius x3."""
    legs = for_the_edge_ray(*laws.geometry[2:])
    snell, energy = for_the_edge_ray(laws.snell_main, laws.energy)
    values = solved(legs, [rho4, y3, rho5, x2]) | solved([energy], [I3e])
    values |= solved([snell], [slope3], {d(y3): slope3 * d(x3)})
    return Setting(
        values | {Ce: rho4 + rho5 - R},
        ranges={Gamma2: (0.9, 1.3), gamma3: (0.02, 0.1), x3: (6, 9), nu: (1.5, 2)},
        meaning=("The edge ray starts at the centre of the subreflector's rim",),
        steps=(
            Step("Two straight legs, a reflection, and the power in a tube.", *legs, snell, energy),
            Step("The edge field's phase is zero at the distance R. Ce is the path from there."),
        ),
    )


@cache
def paraboloid(laws: Formulation) -> Setting:
    """The same on the parabola, with the first and second changes as Gamma2 grows."""
    dish = any_dish(laws)
    parabola = equal(y3, (x2m**2 - x3**2) / (4 * f2))
    radius = solved([equal(slope3, parabola.rhs.diff(x3))], [x3], {slope3: dish.put(slope3)})
    put = Setting({**dish.values, **radius}).put
    rim = put(4 * f2 * y3 + x3**2)
    turning = -rim.diff(Gamma2) / rim.diff(gamma3)
    rates = {Gamma2: 1, gamma3: turning}

    first = {d(name): change(put(name), rates) for name in (Gamma2, gamma3, x3, y3, x2, rho4, rho5)}
    second = {d(d(name)): change(first[d(name)], rates) for name in (gamma3, x3, x2)}
    power = Function("J")(Gamma2)
    density = put(I3e).xreplace(first | {Jp: power})
    given = {power.diff(Gamma2): d(Jp), power: Jp}
    others = {d(slope3): change(put(slope3), rates), d(I3e): change(density, rates).xreplace(given)}
    others |= {d(Ce): d(rho4) + d(rho5) - d(R), x2m: sqrt(rim.together())}
    others |= {x2_rate: rate(x2), x3_rate: rate(x3), gamma3_rate: rate(gamma3)}
    return dish | Setting(
        radius | first | second | others,
        ranges={f2: (5.5, 6.5)},
        steps=(
            Step("Snell's law asks for a slope, and the parabola has it here.", *equations(radius)),
            Step("Differentiate along the parabola, on which x2m stays constant.", parabola),
        ),
    )


def with_root(laws: Formulation) -> Setting:
    return paraboloid(laws) | Setting(positive=(x3 + 2 * f2 * cot(Gamma2),))


def second_rate(quantity: Symbol) -> Expr:
    """The change with x2 of the quantity's derivative by Gamma2."""
    return d(d(quantity)) / (d(Gamma2) * d(x2))


_HALF_TURN = tan((Gamma2 - gamma3) / 2)
_ROOT = sqrt(4 * cot(Gamma2) ** 2 * f2**2 + 4 * f2 * nu + x2m**2)
_ACUTE_TURN = Setting(acute=((Gamma2 - gamma3) / 2,))

DEPTH = equal(y3, x2m**2 / (4 * f2) - x3**2 / (4 * f2))
RADIUS = equal(x3, -2 * f2 * cot(Gamma2) + _ROOT)
EXIT_ANGLE = equal(gamma3, Gamma2 - 2 * atan(x3 / (2 * f2)))
LANDING = equal(x2, x3 + y3 * tan(gamma3))
POWER = equal(I3e, Jp / rate(x2) * sin(Gamma2) / x2)
FIRST_LEG = equal(rho4, x3 * csc(Gamma2))
PATH = equal(Ce, rho4 + rho5 - R)

claims.identity(
    "3.79",
    "The parabola, solved for its radius",
    equal(x3, sqrt(-4 * f2 * y3 + x2m**2)),
    paraboloid,
    Setting(positive=(x3,)),
)
claims.identity(
    "3.80",
    "The parabola at the edge ray",
    equal(y3, x2**2 / (4 * f2) - x3**2 / (4 * f2)),
    paraboloid,
    corrected=DEPTH,
    note="x2m has lost its m.",
)
claims.identity("3.81", "Its slope there", equal(rate(y3, x3), -x3 / (2 * f2)), paraboloid)
claims.identity(
    "3.82",
    "Direction of the edge ray",
    equal(tan(Gamma2), x3**2 / (y3 + nu)),
    any_dish,
    corrected=equal(tan(Gamma2), x3 / (y3 + nu)),
    note="The square is stray.",
)
claims.identity(
    "3.83",
    "Where the edge ray meets the parabola",
    RADIUS,
    with_root,
)
claims.identity(
    "3.84",
    "Snell's law for the edge ray",
    equal(rate(y3, x3), -tan(Gamma2 / 2 - gamma3)),
    paraboloid,
    corrected=equal(rate(y3, x3), -_HALF_TURN),
    note="The half must cover both angles.",
)
claims.identity("3.85", "Direction of the reflected edge ray", EXIT_ANGLE, paraboloid, _ACUTE_TURN)
claims.identity("3.86", "Where the edge ray crosses the aperture", LANDING, any_dish)
claims.identity(
    "3.87",
    "Spreading of the edge rays",
    equal(
        rate(x2),
        rate(x3) + slope3 * rate(x3) * tan(gamma3) + y3 * sec(gamma3) ** 2 * rate(gamma3),
    ),
    paraboloid,
)
claims.identity(
    "3.88",
    "Turning of the reflected edge ray",
    equal(rate(gamma3), 1 - cos((Gamma2 - gamma3) / 2) ** 2 / f2 * rate(x3)),
    paraboloid,
)
_sweep = 2 * f2 * csc(Gamma2) ** 2 * x3
claims.identity(
    "3.89",
    "Motion along the parabola",
    equal(rate(x3), _sweep / (2 * cot(Gamma2) ** 2 * f2**2 + 4 * f2 * nu + x2m**2)),
    with_root,
    corrected=equal(rate(x3), _sweep / _ROOT),
    note="The root covers only its first 4. It must cover the whole denominator.",
)
claims.identity("3.90", "Edge power in the aperture", POWER, paraboloid)
claims.identity("3.91", "Length of the edge ray's first leg", FIRST_LEG, any_dish)
claims.identity(
    "3.92",
    "Length of its second leg",
    equal(rho5, (x2 - x3) * csc(gamma3)),
    any_dish,
    note="It is 0/0 where gamma3 = 0. (5.39) is not.",
)
claims.definition("3.93", "Path of the edge field", PATH)

_spreading = -second_rate(x2) / x2_rate + cot(Gamma2) / x2_rate - 1 / x2
claims.identity(
    "5.10",
    "Slope of the edge power in the aperture",
    equal(rate(I3e, x2), I3e * (rate(Jp, x2) + _spreading)),
    paraboloid,
    corrected=equal(rate(I3e, x2), I3e * (rate(Jp, x2) / Jp + _spreading)),
    note="The first term lacks its divisor.",
)
claims.identity(
    "5.12",
    "Change of the rays' spreading",
    equal(
        second_rate(x2),
        second_rate(x3)
        + rate(slope3, x2) * x3_rate * tan(gamma3)
        + slope3 * second_rate(x3) * tan(gamma3)
        + slope3 * x3_rate * sec(gamma3) ** 2 * rate(gamma3, x2)
        + rate(y3, x2) * gamma3_rate * sec(gamma3) ** 2
        + y3 * second_rate(gamma3) * sec(gamma3) ** 2
        + 2 * y3 * gamma3_rate * sec(gamma3) ** 2 * tan(gamma3) * rate(gamma3, x2),
    ),
    paraboloid,
)
claims.identity(
    "5.13",
    "Turning of the edge ray across the aperture",
    equal(rate(gamma3, x2), gamma3_rate * x2_rate),
    paraboloid,
    corrected=equal(rate(gamma3, x2), gamma3_rate / x2_rate),
    note="The division stroke is lost.",
)

_turn = (Gamma2 - gamma3) / 2
_first = -second_rate(x3) * cos(_turn) ** 2 / f2
_second = x3_rate * cos(_turn) * sin(_turn) * (1 / x2_rate - rate(gamma3, x2))
claims.identity(
    "5.14",
    "Change of that turning",
    equal(second_rate(gamma3), _first + 1 / f2 + _second),
    paraboloid,
    corrected=equal(second_rate(gamma3), _first + _second / f2),
    note="A multiplication dot has become a plus.",
)
claims.identity(
    "5.15",
    "Change of the parabola's slope",
    equal(rate(slope3), -rate(x3, x2) / (2 * f2)),
    paraboloid,
    corrected=equal(rate(slope3, x2), -rate(x3, x2) / (2 * f2)),
    note="The left side is a derivative by x2, as (5.12) uses it, and not by Gamma2.",
)
claims.identity(
    "5.16",
    "Motion along the parabola, across the aperture",
    equal(rate(x3, x2), x3_rate * x2_rate),
    paraboloid,
    corrected=equal(rate(x3, x2), x3_rate / x2_rate),
    note="The division stroke is lost.",
)
claims.identity(
    "5.17",
    "Change of depth across the aperture",
    equal(rate(y3, x2), slope3 * rate(x3, x2)),
    paraboloid,
)

_growth = x3_rate / x3
claims.identity(
    "5.18",
    "Change of the motion along the parabola",
    equal(second_rate(x3), x3_rate * cot(Gamma2) * (sin(Gamma2) ** 2 * x3_rate**2 - 2)),
    paraboloid,
    corrected=equal(
        second_rate(x3),
        x3_rate / x2_rate * (_growth + cot(Gamma2) * (sin(Gamma2) ** 2 * _growth**2 - 2)),
    ),
    note="It lacks a whole term, a divisor x3^2, and the change of variable from Gamma2 to x2.",
)
