"""Appendix II, and what Chapter 3 takes from it: how the field of a ring spreads."""

from sympy import Abs, Eq, Expr, Rational, Symbol, cos, integrate, log, pi, sin, sqrt, symbols

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.claims.diffraction.rim_field import G_Ae, r_c
from dualrefl_derivations.claims.diffraction.standard_set import far_edge_angle, standard
from dualrefl_derivations.claims.diffraction.symbols import (
    Gamma2,
    R,
    equal,
    f2,
    k,
    notation,
    nu,
    rho2m,
    theta2m,
    x1m,
    x2m,
)
from dualrefl_derivations.claims.diffraction.two_edges import (
    FAR,
    NEAR,
    NEAR_AXIS_SPREADING,
    distance_from,
    far_distance,
)
from dualrefl_derivations.claims.tolerances import (
    ABOUT,
    ROUGH,
    figure,
    loosely,
    ratio,
    truncated,
)
from dualrefl_derivations.diffraction.half_plane import r
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Claims, Setting, Status, Step, Verdict
from dualrefl_derivations.proofs.deciding import decide, with_value
from dualrefl_derivations.symbols import I1, d, r1, rho2, theta1, theta2, x1, x2

claims = Claims(notation())

r2, r_a, r_b, area_ratio, fraction = symbols("r2 r_a r_b area_ratio fraction", positive=True)
Gamma2R = Symbol("Gamma2R", positive=True)

_FACTOR = "The factor sqrt(k x1m) is missing: next to the edge, G_Ae must become 1/sqrt(kr)."


def tube_section(laws: Formulation, side: int) -> Expr:
    """A tube of edge rays is r dGamma2 wide, and as long as its distance from the axis."""
    leg = solved([laws.geometry[2]], [x2], {x1: side * x1m, rho2: r, theta2: Gamma2})
    return r * Abs(leg[x2])


def ring(laws: Formulation, side: int = NEAR) -> Setting:
    section = tube_section(laws, side)
    next_to_edge = (section / r).subs(r, 0)
    spreading = sqrt(next_to_edge / (k * section))
    return Setting(
        {G_Ae: spreading, area_ratio: section.subs(r, r_b) / section.subs(r, r_a)},
        ranges={k: (6, 7), x1m: (1, 1), r: (9, 10), Gamma2: (1.2, 1.4)},
        steps=(
            Step(
                "The power in a tube of rays is constant, and next to the edge the field is the "
                "half plane's. The tube's section grows as this.",
                section,
            ),
        ),
    )


def _reach(distance: Expr, side: int = NEAR) -> Expr:
    return k**2 * distance * Abs(distance * sin(Gamma2) + side * x1m)


def far_zone(laws: Formulation) -> Setting:
    exact = ring(laws)
    leading = (r * exact.values[G_Ae]).replace(Abs, lambda length: length.subs(x1m, 0)) / r
    return exact | Setting({G_Ae: leading}, meaning=("r sin(Gamma2) >> x1m",))


claims.identity(
    "3.14a",
    "The spreading of the edge field",
    equal(G_Ae, 1 / (k * r * sqrt(sin(Gamma2)))),
    far_zone,
    corrected=equal(G_Ae, sqrt(k * x1m) / (k * r * sqrt(sin(Gamma2)))),
    note=_FACTOR,
)


@claims.add(
    "3.frequency-law",
    "Away from the boundary, twice the frequency halves the edge field",
    equal(fraction, Rational(1, 2)),
    Status.REFUTED,
    note="The prose says that the amplitude falls as 1/k, which is so of (3.37). In truth it is "
    "the power that does.",
)
def frequency_law(laws: Formulation, printed: Eq) -> Verdict:
    spreading = ring(laws).values[G_Ae]
    doubled = ring(laws) | Setting({fraction: spreading.subs(k, 2 * k) / spreading})
    verdict = decide(printed, doubled, corrected=equal(fraction, 1 / sqrt(2)))
    return with_value(verdict, log(doubled.put(fraction), 2))


def _vertex_distance(laws: Formulation) -> Expr:
    return standard(laws).put(nu + x2m**2 / (4 * f2))


@claims.add("3.24a", "A distance for use near the axis", equal(r_c, rho2m), Status.APPROXIMATION)
def caustic_distance(laws: Formulation, printed: Eq) -> Verdict:
    off = ratio(printed, standard(laws) | Setting({r_c: _vertex_distance(laws)}))
    dropped = "the dish's shape (relative error against the distance to its vertex, Standard Set 1)"
    return loosely(ROUGH, [off], dropped)


def _against_the_ring(laws: Formulation, printed: Eq, side: int, angle: Expr) -> Expr:
    """A form of 1/G_Ae over the true one, apart from the factor that they all lack."""
    off = ratio(printed, Setting({G_Ae: ring(laws, side).put(G_Ae) / sqrt(k * x1m)}))
    return standard(laws).put(off.subs({Gamma2: angle, R: rho2m, r: rho2m, k: 1}))


@claims.add(
    "3.24b",
    "One spreading factor for both edges",
    NEAR_AXIS_SPREADING,
    Status.APPROXIMATION,
    note="It also lacks the factor sqrt(k x1m); see (3.14a).",
)
def one_factor(laws: Formulation, printed: Eq) -> Verdict:
    off = _against_the_ring(laws, printed, FAR, far_edge_angle(laws))
    dropped = "the far edge's minus sign (relative error where that edge appears, Standard Set 1)"
    return loosely(ABOUT, [off], dropped)


def far_field_distance(label: str, which: str, name: Symbol, side: int) -> None:
    formula = equal(name, R - side * x1m * sin(Gamma2))

    @claims.add(label, f"Distance from the {which} edge", formula, Status.APPROXIMATION)
    def check(laws: Formulation, printed: Eq) -> Verdict:
        whole = equal(printed.lhs**2, printed.rhs**2 + (x1m * cos(Gamma2)) ** 2)
        setting = Setting({name: distance_from(side)}, steps=(Step("Exactly:", whole),))
        error = (distance_from(side) - far_distance(side)).subs(Gamma2, 0)
        dropped = "x1m^2 cos(Gamma2)^2/(2R) (a length, at the main vertex of Standard Set 1)"
        size = standard(laws).put(error.subs(R, _vertex_distance(laws)))
        return truncated(
            dropped, size, decide([whole, equal(printed.rhs, far_distance(side))], setting)
        )


far_field_distance("3.25", "near", r1, NEAR)
far_field_distance("3.25a", "far", r2, FAR)


@claims.add(
    "3.25b", "Both distances in the amplitude", [equal(r1, R), equal(r2, R)], Status.APPROXIMATION
)
def same_amplitude(laws: Formulation, *printed: Eq) -> Verdict:
    offsets = {r1: -x1m, r2: x1m, R: 0}
    rim = Setting({name: sqrt((x2m + offset) ** 2 + nu**2) for name, offset in offsets.items()})
    dropped = "x1m sin(Gamma2) (relative error at the main rim of Standard Set 1)"
    return loosely(ABOUT, [ratio(one, standard(laws) | rim) for one in printed], dropped)


def straight_edge(laws: Formulation) -> Setting:
    exact = ring(laws)
    wide = (exact.values[G_Ae] ** 2).subs(x1m, 1 / fraction).subs(sin(Gamma2), r_c).simplify()
    return exact | Setting(
        {G_Ae: sqrt(wide.subs(fraction, 0))}, steps=(Step("Let the ring grow without bound."),)
    )


claims.identity(
    "II.straight-edge",
    "Spreading from a straight edge",
    equal(G_Ae, 1 / sqrt(k * r)),
    straight_edge,
)
claims.identity(
    "II.area-ratio",
    "Two sections of a tube of rays from a ring",
    equal(area_ratio, _reach(r_b) / _reach(r_a)),
    ring,
)
claims.identity(
    "II.near-edge",
    "Spreading from the near edge of a ring",
    equal(G_Ae, 1 / sqrt(_reach(r))),
    ring,
    corrected=equal(G_Ae, sqrt(k * x1m / _reach(r))),
    note=f"{_FACTOR} The ratio of areas fixes G_Ae only up to a constant.",
)
claims.identity(
    "II.far-edge",
    "Spreading from the far edge of a ring",
    equal(G_Ae, 1 / sqrt(_reach(r, FAR))),
    lambda laws: ring(laws, FAR),
    corrected=equal(G_Ae, sqrt(k * x1m / _reach(r, FAR))),
    note=f"{_FACTOR} That is its size. A ray that has crossed the axis also turns by 90 deg in "
    "phase, which the report leaves out.",
)


@claims.add(
    "II.far-zone",
    "The spreading far from the axis",
    equal(1 / G_Ae, k * r * sqrt(sin(Gamma2))),
    Status.APPROXIMATION,
    note="It also lacks the factor sqrt(k x1m).",
)
def far_from_the_axis(laws: Formulation, printed: Eq) -> Verdict:
    off = _against_the_ring(laws, printed, NEAR, theta2m)
    dropped = "x1m beside r sin(Gamma2) (relative error on the shadow boundary, Standard Set 1)"
    return loosely(ABOUT, [off], dropped)


claims.identity(
    "II.on-the-axis",
    "Along the axis, (3.24b) is exact for both edges",
    [equal(NEAR_AXIS_SPREADING.rhs, sqrt(_reach(r, side))) for side in (NEAR, FAR)],
    Setting({Gamma2: 0, R: r, r_c: r}),
    words="At Gamma2 = 0 and r = r_c it equals the formulas for the near and the far edge",
    note="Exact, that is, as a value of those formulas. On the axis itself every point of the ring "
    "contributes, and a sum of two rays does not hold.",
)


def cone(laws: Formulation) -> Expr:
    """The part of the whole sphere within Gamma2R of the axis."""
    ring_angle = (laws.energy.lhs / (I1 * d(theta1))).subs(theta1, Gamma2)
    return integrate(ring_angle, (Gamma2, 0, Gamma2R)) / integrate(ring_angle, (Gamma2, 0, pi))


claims.identity(
    "II.solid-angle",
    "The part of the sphere near the axis",
    equal(fraction, (1 - cos(Gamma2R)) / 2),
    lambda laws: Setting({fraction: cone(laws)}),
    note="The report bounds it by sin(Gamma2R) = 10 x1m/r_c. For Standard Set 1 that is 1.09, so "
    "the region is not small: it takes in the whole main reflector.",
)


@claims.add(
    "II.twenty-degrees",
    "Per cent of the sphere within 20 deg of the axis",
    equal(100 * fraction, 6),
    Status.REFUTED,
    note="It is 3 %. The report's 6 % is the part of a hemisphere.",
)
def twenty_degrees(laws: Formulation, printed: Eq) -> Verdict:
    return figure(printed, Setting({fraction: cone(laws), Gamma2R: pi / 9}))


@claims.add(
    "II.five-degrees",
    "Per cent of the sphere within 5 deg of the axis",
    equal(100 * fraction, 0.2),
    Status.APPROXIMATION,
)
def five_degrees(laws: Formulation, printed: Eq) -> Verdict:
    return figure(printed, Setting({fraction: cone(laws), Gamma2R: pi / 36}))
