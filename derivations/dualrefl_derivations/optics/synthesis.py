"""From the laws to the synthesis equations of Chapter 1, one step to a function.

A ray is known by its feed angle theta1 and its place x2' in the aperture. The laws then fix
everything about it but r1, its distance to the subreflector, and leave one differential
equation for that. Every result is rational in t, u, w, the tangents of half of the three angles.
"""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache

from sympy import Dummy, Expr, Poly, Rational, S, Symbol, asin, prime, sin, sqrt, tan

from dualrefl_derivations.algebra import (
    FormulationError,
    cancelled,
    change,
    compact,
    reduced,
    residual,
    solve_in_turn,
    solve_linear,
)
from dualrefl_derivations.inner import inner_symbol, inner_symbols
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.symbols import (
    DIFFERENTIALS,
    HALF_TANGENTS,
    I1,
    I3,
    Cp,
    Cp0,
    Cp_curvature,
    Cp_slope,
    alpha,
    beta,
    beta_slope,
    d,
    r1,
    rho2,
    rho3,
    t,
    theta1,
    theta3,
    u,
    w,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

#: The path from the feed's crossing of the axis to the aperture, Cp - Cp0.
L = inner_symbol("L", real=True)
#: Changes in the half-angle tangents and in L from one ray to the next.
dt, du, dw, dL = inner_symbols("dt du dw dL")


@dataclass(frozen=True)
class Derivation:
    """All that follows from one formulation."""

    formulation: Formulation
    #: Each entry uses only earlier ones and theta1, r1, x2p, alpha, beta, Cp, Cp0 and Cp_slope:
    #: theta3, t, w, L, x1, y1, u, rho3, rho2, x2, y2.
    ray: Mapping[Symbol, Expr]
    #: The change in each of those, and in r1, given d(theta1) and d(x2p). Ordered likewise.
    changes: Mapping[Symbol, Expr]
    #: dy1/dx1 and dy2/dx2, in t, u and w.
    sub_slope: Expr
    main_slope: Expr
    #: dCp0/d(theta1).
    feed_path_rate: Expr
    #: dr1/d(theta1), in t, u, r1 and beta_slope.
    distance_rate: Expr
    #: (a0, a1, a2) with dr1/d(theta1) = a0 + a1 r1 + a2 r1^2, if it has that form.
    riccati: tuple[Expr, Expr, Expr] | None
    #: (p, q) with dv/d(theta1) = p v + q, for v = 1/r1 and a fixed phase centre, if that holds.
    linear: tuple[Expr, Expr] | None
    #: Power per unit of theta1 and per unit of x2'. Their ratio is f_theta1 = d(theta1)/dx2'.
    feed_density: Expr
    aperture_density: Expr
    f_theta1: Expr
    #: The limit of f_theta1 on the axis, where the ratio is 0/0; None if it is not.
    f_theta1_on_axis: Expr | None

    def explicit(self, expression: Expr) -> Expr:
        """The expression with u and the ray's lengths and points written out in t, w, L, r1."""
        return _explicit(expression, self.ray)


@cache
def derive(formulation: Formulation) -> Derivation:
    """Derive the synthesis equations, or raise a FormulationError that names the failing step."""
    ray = {theta3: exit_angle(formulation), t: tan(theta1 / 2), w: tan(theta3 / 2), L: Cp - Cp0}
    ray |= ray_path(formulation)
    rate = distance_rate(formulation, ray)
    riccati = riccati_form(_explicit(rate, ray))
    feed_density, aperture_density = power_densities(formulation)
    return Derivation(
        formulation=formulation,
        ray=ray,
        changes=ray_changes(formulation, ray, rate),
        sub_slope=surface_slope(formulation.snell_sub, x1, y1, "slope of the subreflector"),
        main_slope=surface_slope(formulation.snell_main, x2, y2, "slope of the main reflector"),
        feed_path_rate=feed_path_rate(formulation),
        distance_rate=rate,
        riccati=riccati,
        linear=linear_form(riccati),
        feed_density=feed_density,
        aperture_density=aperture_density,
        f_theta1=aperture_density / feed_density,
        f_theta1_on_axis=mapping_slope_on_axis(feed_density, aperture_density),
    )


def exit_angle(formulation: Formulation) -> Expr:
    """Malus: the slope of the aperture's phase gives theta3."""
    step, sine = "exit angle from the theorem of Malus", Dummy()
    law = residual(formulation.malus).subs({d(Cp): Cp_slope, d(x2p): 1, sin(theta3): sine})
    found = solve_linear(law, sine, step)
    _require_only(found, {Cp_slope, x2p}, formulation, step)
    return asin(found)


def ray_path(formulation: Formulation) -> dict[Symbol, Expr]:
    """Geometry and path length: where the ray meets each reflector.

    The lengths come from the axial distances and the path, which never degenerate. The radial
    distances, all zero on the axis, are kept for last and give the second ray's direction.
    """
    if len(formulation.geometry) != 6:
        raise FormulationError("geometry", "it needs six equations: x and z for each of three legs")
    laws = [in_half_angles(residual(law)) for law in formulation.geometry]
    first_leg, (radial, axial), last_leg = laws[:2], laws[2:4], laws[4:]
    on_sub = solve_in_turn(first_leg, [x1, y1], "point on the subreflector")
    on_main = solve_in_turn(last_leg, [x2, y2], "point on the main reflector")

    path = in_half_angles(residual(formulation.path)).subs(Cp, L + Cp0)
    second = {rho2: solve_linear(path, rho2, "length of the second leg")}
    axial, radial = (law.xreplace(on_main).xreplace(second) for law in (axial, radial))
    third = {rho3: solve_linear(axial, rho3, "length of the third leg")}
    direction = solve_linear(reduced(radial.xreplace(third)), u, "direction of the second ray")
    found = on_sub | {u: direction} | third | second | on_main
    return {symbol: compact(value) for symbol, value in found.items()}


def surface_slope(snell_law: Expr, x: Symbol, y: Symbol, step: str) -> Expr:
    """Snell: the slope dy/dx that turns one ray into the next."""
    return solve_linear(in_half_angles(residual(snell_law)).subs(d(x), 1), d(y), step)


def feed_path_rate(formulation: Formulation) -> Expr:
    """Malus at the feed: how the reference path Cp0 must change as the phase centre moves."""
    step = "feed's reference path from the theorem of Malus"
    law = residual(formulation.feed_malus).subs(_MOVING_CENTRE).subs(d(theta1), 1)
    found = solve_linear(law, d(Cp0), step)
    _require_only(found, {theta1, beta_slope}, formulation, step)
    return found


def distance_rate(formulation: Formulation, ray: Mapping[Symbol, Expr]) -> Expr:
    """Snell at the subreflector, with its point written in r1: the equation for r1(theta1)."""
    tangent = {d(x1): _change_in(ray[x1]), d(y1): _change_in(ray[y1])}
    law = in_half_angles(residual(formulation.snell_sub)).xreplace(tangent)
    law = law.subs(dt, _half_tangent_change(theta1)).subs(_MOVING_CENTRE).subs(d(theta1), 1)
    return compact(solve_linear(reduced(law), d(r1), "differential equation of the subreflector"))


def riccati_form(rate: Expr) -> tuple[Expr, Expr, Expr] | None:
    """Once the ray is put in, r1 cancels from the denominator and leaves a quadratic."""

    def as_quadratic(function: Expr) -> tuple[Poly, Expr] | None:
        numerator, denominator = reduced(function).as_numer_denom()
        polynomial = numerator.as_poly(r1)
        is_quadratic = not denominator.has(r1) and polynomial and polynomial.degree() <= 2
        return (polynomial, denominator) if is_quadratic else None

    # One ray that fails settles the matter, and spares a factoring that could take hours.
    others = sorted(rate.free_symbols - {r1}, key=str)
    one_ray = {symbol: Rational(2, prime(place + 4)) for place, symbol in enumerate(others)}
    found = as_quadratic(rate.xreplace(one_ray)) and as_quadratic(rate)
    if found is None:
        return None
    polynomial, denominator = found
    a0, a1, a2 = (compact(polynomial.nth(power) / denominator) for power in range(3))
    return a0, a1, a2


def linear_form(riccati: tuple[Expr, Expr, Expr] | None) -> tuple[Expr, Expr] | None:
    """With a fixed phase centre the constant term goes, and v = 1/r1 obeys a linear equation."""
    if riccati is None:
        return None
    v, fixed = Dummy(), [a.subs(beta_slope, 0) for a in riccati]
    # Each power of r1 becomes a single power of v.
    terms = {}
    for power, a in enumerate(fixed):
        factor, degree = ((1 / r1).diff(r1) * r1**power).subs(r1, 1 / v).as_coeff_exponent(v)
        terms[degree] = compact(factor * a)
    return (terms[1], terms[0]) if terms[2] == 0 else None


def ray_changes(
    formulation: Formulation, ray: Mapping[Symbol, Expr], rate: Expr
) -> dict[Symbol, Expr]:
    """Differentiate the ray, step by step, along the family of rays."""
    changes = _MOVING_CENTRE | {
        d(Cp): Cp_slope * d(x2p),
        d(Cp_slope): Cp_curvature * d(x2p),
        d(Cp0): feed_path_rate(formulation) * d(theta1),
        d(r1): rate * d(theta1),
        d(theta3): d(ray[theta3]),
        dt: _half_tangent_change(theta1),
        dw: _half_tangent_change(theta3),
    }
    for symbol in (L, *_SOLVED):
        changes[_change_in(symbol)] = _change_in(ray[symbol])
    return changes


def curvature(slope: Expr, x: Symbol) -> Expr:
    """The curvature y'' / (1 + y'^2)^(3/2) of a profile y(x), from its slope."""
    # A surface with a phase, for one, has a slope that depends on the place as well as the angles.
    turning = sum(
        cancelled(slope.diff(symbol) / (1 + slope**2)) * _change_in(symbol)
        for symbol in (t, u, w, L, *DIFFERENTIALS)
    )
    return turning / (d(x) * sqrt(1 + slope**2))


def power_densities(formulation: Formulation) -> tuple[Expr, Expr]:
    """Energy: the feed's side and the aperture's side, which (1.17) integrates separately."""
    step = "separation of the energy law"
    law = residual(formulation.energy)
    feed, aperture = law.diff(d(theta1)), -law.diff(d(x2p))
    if reduced(law - feed * d(theta1) + aperture * d(x2p)) != 0 or S.Zero in (feed, aperture):
        raise FormulationError(step, "it must read F(theta1) d(theta1) = G(x2p) d(x2p)")
    _require_only(reduced(feed / I1), {theta1}, formulation, step)
    _require_only(reduced(aperture / I3), {x2p}, formulation, step)
    return feed, aperture


def mapping_slope_on_axis(feed_density: Expr, aperture_density: Expr) -> Expr | None:
    """L'Hopital: if both densities vanish there, f = G'(0) / (F'(0) f)."""
    if feed_density.subs(theta1, 0) != 0 or aperture_density.subs(x2p, 0) != 0:
        return None
    ratio = aperture_density.diff(x2p).subs(x2p, 0) / feed_density.diff(theta1).subs(theta1, 0)
    if ratio.has(S.NaN, S.ComplexInfinity):
        raise FormulationError("limit on the axis", "the feed's density vanishes too fast there")
    return sqrt(ratio)


_SOLVED = (x1, y1, u, rho3, rho2, x2, y2)
# The phase centre moves along the axis, and the subreflector's rim plane stays.
_MOVING_CENTRE = {d(beta): beta_slope * d(theta1), d(alpha): -beta_slope * d(theta1)}


def _explicit(expression: Expr, ray: Mapping[Symbol, Expr]) -> Expr:
    for symbol in reversed(_SOLVED):
        expression = expression.xreplace({symbol: ray[symbol]})
    return expression


def _change_in(expression: Expr) -> Expr:
    return change(expression, DIFFERENTIALS | {t: dt, u: du, w: dw, L: dL})


def _half_tangent_change(angle: Symbol) -> Expr:
    return d(tan(angle / 2)).subs(tan(angle / 2), HALF_TANGENTS[angle])


def _require_only(found: Expr, allowed: set[Symbol], formulation: Formulation, step: str) -> None:
    if extra := sorted(map(str, found.free_symbols - allowed - set(formulation.parameters))):
        raise FormulationError(
            step, f"the result depends on {', '.join(extra)}; list any constant in `parameters`"
        )
