"""The report's worked design: a cos^n feed, and an aperture of uniform amplitude and phase."""

from functools import cache

from sympy import Eq, Expr, Rational, Symbol, atan, cos, integrate, pi, sin, sqrt, symbols

from dualrefl_derivations.claims.derived.ray_family import solved
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.synthesis import exit_angle, power_densities
from dualrefl_derivations.proofs import Setting, Step, showing
from dualrefl_derivations.symbols import (
    I1,
    I3,
    Cp,
    Cp0,
    Cp_slope,
    alpha,
    beta,
    r1,
    rho2,
    rho3,
    theta1,
    theta2,
    theta3,
    x1,
    x2,
    x2p,
    y1,
    y2,
)

n = Symbol("n", positive=True)
x1max, x2max, theta1max, theta2max = symbols("x1max x2max theta1max theta2max", real=True)

#: The case that the report computes, for x2max = 1 and for x2max = -1.
NUMBERS = {n: 16, x1max: Rational(1, 10), theta1max: pi / 6, alpha: 0}


def flat_phase(laws: Formulation) -> Setting:
    values = {theta3: exit_angle(laws).subs(Cp_slope, 0), Cp0: 0}
    flat = "A flat aperture phase, and a fixed phase centre as the reference"
    return showing("With Cp constant, the theorem of Malus gives theta3.", values, flat)


@cache
def aperture_radius(laws: Formulation) -> Expr:
    """x2'(theta1): each ray encloses the same fraction of the power at both of its ends."""
    feed_density, aperture_density = power_densities(laws)
    feed = integrate(feed_density.subs(I1, cos(theta1) ** n), theta1)
    fraction = (feed - feed.subs(theta1, 0)) / (feed.subs(theta1, theta1max) - feed.subs(theta1, 0))
    growth = integrate(aperture_density.subs(I3, 1), x2p).as_poly(x2p).degree()
    return x2max * fraction.factor() ** Rational(1, growth)


@cache
def rim_ray(laws: Formulation) -> dict[Symbol, Expr]:
    """The ray through both rims, where y1 = y2 = 0, from the four boundary conditions."""
    rims = {x1: x1max, x2: x2max, y1: 0, y2: 0, theta1: theta1max, **flat_phase(laws).values}
    ray = solved([*laws.geometry[:2], laws.geometry[5]], [r1, beta, rho3], rims)
    sine, cosine = symbols("sine cosine")
    leg = solved(
        laws.geometry[2:4], [sine, cosine], rims | ray | {sin(theta2): sine, cos(theta2): cosine}
    )
    across, along = rho2 * leg[sine], rho2 * leg[cosine]
    ray |= {rho2: sqrt(across**2 + along**2), theta2: atan(across / along)}
    return ray | solved([laws.path], [Cp], rims)


def rim_angle(laws: Formulation) -> Setting:
    value = Eq(theta2, rim_ray(laws)[theta2], evaluate=False)
    return Setting(
        {theta2max: value.rhs, beta: rim_ray(laws)[beta]},
        assumptions=(alpha + beta > 0,),
        steps=(Step("The ray through both rims has y1 = y2 = 0.", value),),
    )
