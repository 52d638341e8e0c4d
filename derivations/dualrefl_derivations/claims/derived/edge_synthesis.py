"""Synthesis with the subreflector's edge field included: the attempt of Chapter 4.

Two families of rays now reach the aperture. Their fields must add up to the one prescribed, so
neither path, Cp nor Ce, is known beforehand. The edge rays obey the laws of Chapter 1 with a first
leg of no length: each starts on the axis, d_e in front of the aperture.
"""

from collections.abc import Mapping
from functools import cache

from sympy import Eq, Expr, I, Symbol, cos, exp, expand, pi, sin, sqrt, symbols

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import reduced, residual
from dualrefl_derivations.claims.derived.luneberg_kline import k
from dualrefl_derivations.claims.derived.ray_family import SLIDING_CENTRE, on_a_ray, solved
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Setting, Step, showing
from dualrefl_derivations.symbols import d

gamma2, gamma3, rho4, rho5, x3, y3 = symbols("gamma2 gamma3 rho4 rho5 x3 y3", real=True)
d_e, Ce, Ce0, C, Cp0_slope = symbols("d_e Ce Ce0 C Cp0_slope", real=True)
a, b, c, p, q = symbols("a b c p q", real=True)
Je, I3e, I3a = symbols("Je I3e I3a", positive=True)

_RENAMED = {s.theta2: gamma2, s.theta3: gamma3, s.rho2: rho4, s.rho3: rho5, s.x2: x3, s.y2: y3}
_RENAMED |= {s.alpha: d_e, s.Cp: Ce, s.Cp0: Ce0}
#: Like ``d``, for the quantities of an edge ray.
CHANGE = {new: inner_symbol(f"d{new}", real=True) for new in _RENAMED.values()}
_EDGE_NAMES = _RENAMED | {d(old): CHANGE[new] for old, new in _RENAMED.items()}
_EDGE_NAMES |= {s.I1: Je, s.I3: I3e}
_NO_FIRST_LEG = dict.fromkeys((s.x1, s.y1, s.beta, s.r1), 0)


def for_edge_rays(formula: Expr) -> Expr:
    """A formula of Chapter 1 without its first leg, in the names of the edge rays."""
    return formula.subs(_NO_FIRST_LEG).xreplace(_EDGE_NAMES)


def edge_energy(laws: Formulation) -> Eq:
    return for_edge_rays(laws.energy.xreplace({s.theta1: s.theta2, d(s.theta1): d(s.theta2)}))


@cache
def along_edge_rays(laws: Formulation) -> Setting:
    """An edge ray and its neighbour. Snell's law at the main reflector is not used."""
    used = [*laws.geometry[2:], laws.path]
    ray = solved(used, [s.x2, s.y2, s.x2p, s.alpha, s.Cp], _NO_FIRST_LEG)
    changes = {d(end): d(value) for end, value in ray.items()}
    # The source is a feed that points backward.
    source = laws.feed_malus.xreplace({s.theta1: pi - s.theta2, d(s.beta): -d(s.alpha)})
    changes |= solved([source, laws.malus], [d(s.Cp0), d(s.rho3)], changes)
    return Setting(
        {for_edge_rays(name): for_edge_rays(value) for name, value in (ray | changes).items()},
        steps=(
            Step("An edge ray has two straight legs.", *map(for_edge_rays, used)),
            Step(
                "It is normal to its wavefronts, at the source and in the aperture.",
                *map(for_edge_rays, (source, laws.malus)),
            ),
        ),
    )


@cache
def phasor_sum() -> Setting:
    """The two power densities with which fields of paths Cp and Ce add up to the one wanted."""
    primary, edge = symbols("A_p A_e", real=True)
    total = Eq(sqrt(I3a) * exp(I * k * C), primary * exp(I * k * s.Cp) + edge * exp(I * k * Ce))
    parts = [Eq(part, 0) for part in residual(total).as_real_imag()]
    amplitudes = solved(parts, [primary, edge])
    values = {s.I3: reduced(amplitudes[primary]) ** 2, I3e: amplitudes[edge] ** 2}
    step = Step("The fields add. The report's exp(kC) is read as exp(ikC).", total)
    return Setting(steps=(step,)) | showing(
        "Solve the real and imaginary parts, and square.", values
    )


def leg_lengths(laws: Formulation) -> dict[Symbol, Expr]:
    """rho2 and rho3 as the distances between their ends."""
    sine, cosine = symbols("sine cosine")

    def length(leg: tuple[Eq, ...], rho: Symbol, angle: Symbol) -> Expr:
        unit = solved(leg, [sine, cosine], {sin(angle): sine, cos(angle): cosine})
        return sqrt((rho * unit[sine]) ** 2 + (rho * unit[cosine]) ** 2)

    return {
        s.rho2: length(laws.geometry[2:4], s.rho2, s.theta2),
        s.rho3: length(laws.geometry[4:], s.rho3, s.theta3),
    }


@cache
def main_radius_partials(laws: Formulation) -> Mapping[Symbol, Expr]:
    """The path law ties X2 to Cp, X2', theta1, Y1 and Y2. Differentiate it implicitly."""
    first_leg = solved(laws.geometry[:2], [s.r1, s.x1])
    lengths = leg_lengths(laws)
    gap = residual(laws.path).xreplace(lengths).xreplace(first_leg)
    change = d(gap).xreplace(SLIDING_CENTRE | {d(s.Cp0): Cp0_slope * d(s.theta1)})

    # On a ray, each root is a leg's length and each difference of points is a sine or a cosine.
    ray = on_a_ray(laws) | Setting(positive=(s.rho2, s.rho3))
    others = (s.Cp, s.x2p, s.theta1, s.y1, s.y2)
    rate = {v: reduced(ray.settled(change.diff(d(v)))) for v in (s.x2, *others)}
    return {v: reduced(-rate[v] / rate[s.x2]) for v in others}


def main_radius_quadratic(laws: Formulation, path_left: Expr) -> dict[Symbol, Expr]:
    """a, b and c in a X2^2 + b X2 + c = 0, after the two quantities that they are written in.

    The points that the path allows lie on an ellipse, which meets the plane of Y2 twice.
    """
    second, third = (length**2 for length in leg_lengths(laws).values())
    # rho2 + rho3 is known and rho2^2 - rho3^2 is linear in X2, so rho3 is some p + q X2.
    linear = (path_left**2 - second + third) / (2 * path_left)
    quadratic = third - (p + q * s.x2) ** 2
    return {
        p: linear.subs(s.x2, 0),
        q: linear.diff(s.x2).together(),
        a: quadratic.diff(s.x2, 2) / 2,
        b: quadratic.diff(s.x2).subs(s.x2, 0),
        c: quadratic.subs(s.x2, 0),
    }


def edge_point(laws: Formulation) -> dict[Symbol, Expr]:
    """Where an edge ray meets the main reflector. The squares of its length cancel."""
    point = solved(laws.geometry[2:4], [s.x2, s.y2], _NO_FIRST_LEG)
    third = solved([laws.path], [s.rho3], _NO_FIRST_LEG)[s.rho3]
    gap = expand(third**2 - leg_lengths(laws)[s.rho3].xreplace(point) ** 2)
    gap = expand(gap.subs(cos(s.theta2) ** 2, 1 - sin(s.theta2) ** 2))
    found = {s.rho2: -gap.subs(s.rho2, 0) / gap.diff(s.rho2), **point}
    return {for_edge_rays(name): for_edge_rays(value) for name, value in found.items()}
