"""Standard Set No. 1, and the report's own edge field in its aperture.

The field is put together from the printed equations, in the forms that the ledger proves. It is
what the report's program must have computed, so the figures in the prose are judged by it.
"""

import math
from collections.abc import Callable
from functools import cache

import mpmath
from sympy import Expr, I, Symbol, acot, cos, csc, exp, lambdify, pi, sin, sqrt, tan

from dualrefl_derivations.claims.derived.uniform_example import rim_ray, theta1max, x1max, x2max
from dualrefl_derivations.claims.diffraction import cassegrain_field, edge_ray_paths, two_edges
from dualrefl_derivations.claims.diffraction.cassegrain_field import c, f1, t_m
from dualrefl_derivations.claims.diffraction.names import (
    Gamma2,
    Jp,
    R,
    d,
    f2,
    gamma3,
    k,
    nu,
    psi_m,
    r1m,
    rho2m,
    rho4,
    rho5,
    theta1m,
    theta2m,
    x1m,
    x2m,
    y3,
)
from dualrefl_derivations.claims.diffraction.rim_field import (
    PLATEAU,
    RIM_SPREADING,
    G_1m,
    G_Ae,
    G_rim,
    amplitude1m,
    delta_p,
    r_c,
)
from dualrefl_derivations.claims.diffraction.two_edges import Z1, Z2, N_e, phi2, signeg
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Setting, Step
from dualrefl_derivations.proofs.notation import equations
from dualrefl_derivations.symbols import I1, I3, Cp, alpha, beta, r1, rho2, t, theta1, theta2, x2

GIVEN = {theta1m: pi / 6, x1m: 1, x2m: 10, alpha: 0}
FEED = cos(theta1) ** 16
#: The optics field's amplitude, and the edge field as a complex number on the same scale.
optics, edge = Symbol("optics", positive=True), Symbol("edge")


@cache
def standard(laws: Formulation) -> Setting:
    """The lengths and angles of the set, in closed form."""
    put = Setting({x1max: x1m, x2max: x2m, theta1max: theta1m, **GIVEN, **rim_ray(laws)}).put
    names = {nu: beta, r1m: r1, rho2m: rho2, theta2m: theta2, psi_m: r1, r_c: rho2}
    rim = {name: put(value) for name, value in names.items()}
    to_focus = put(x1m * rho2 / (x2m - x1m))
    focus = put(nu * x2m / (x2m - x1m)).xreplace(rim)
    conic = {f1: focus / 2, c: (rim[r1m] - to_focus) / 2, f2: (focus + to_focus + rim[rho2m]) / 2}
    return Setting(
        GIVEN | rim | conic | {Cp: put(Cp), t_m: tan(theta1m / 2)},
        steps=(Step("Standard Set No. 1, with I1 = cos(theta1)^16.", *equations(GIVEN)),),
    )


@cache
def edge_ray(laws: Formulation) -> Setting:
    """The edge ray Gamma2, all the way to the aperture."""
    dish = edge_ray_paths.any_dish(laws).values
    ray = {
        one.lhs: one.rhs
        for one in (edge_ray_paths.RADIUS, edge_ray_paths.DEPTH, edge_ray_paths.EXIT_ANGLE)
    }
    ray |= {x2: edge_ray_paths.LANDING.rhs, rho4: dish[rho4], rho5: y3 / cos(gamma3)}
    setting = standard(laws) | Setting(ray)
    return setting | Setting({d(x2): setting.put(x2).diff(Gamma2), d(Gamma2): 1})


@cache
def aperture_fields(laws: Formulation) -> Setting:
    """Both fields where that ray lands, with the brackets Z1 and Z2 left free.

    E is along the edge, so the subreflector reverses the optics field. That is taken as phase 0.
    """
    pair = cassegrain_field.with_power(laws)
    feed_angle = pair.values[theta1]
    density = pair.put(I3).subs(I1, FEED.subs(theta1, feed_angle)).subs(t, t_m * x2 / x2m)
    far_field = two_edges.TOTAL.rhs * k * R * exp(-I * k * R)
    spreading = sqrt(edge_ray_paths.POWER.rhs / Jp)
    return edge_ray(laws) | Setting(
        {
            optics: sqrt(density),
            edge: -N_e * spreading * exp(I * k * (rho4 + rho5 - Cp)),
            N_e: far_field.subs(G_Ae, 1 / two_edges.NEAR_AXIS_SPREADING.rhs).subs(R, 0),
            amplitude1m: sqrt(FEED.subs(theta1, theta1m)),
            G_1m: 1 / (k * r1m),
            G_rim: 1 / RIM_SPREADING.rhs,
            signeg: 1,
            delta_p: 0,
        }
    )


def far_edge_angle(laws: Formulation) -> Expr:
    """The direction in which the far edge's ray grazes the subreflector: phi2 = 0."""
    return standard(laws).put(two_edges.rim_angles(laws).values[phi2].subs(Gamma2, 0))


def rim_direction(laws: Formulation) -> Expr:
    """From the centre of the subreflector's rim to the main reflector's rim."""
    return standard(laws).put(acot(nu / x2m))


Fields = Callable[[mpmath.mpf], tuple[mpmath.mpf, mpmath.mpf, mpmath.mpf, mpmath.mpc]]


@cache
def _compiled(laws: Formulation) -> tuple[Callable[..., list[mpmath.mpc]], ...]:
    put = aperture_fields(laws).put
    secant = two_edges.NEAR_PLATEAU.rhs.subs(PLATEAU, 0)
    mirrored = (secant - two_edges.NEAR_BRACKET.rhs).replace(csc, lambda angle: 1 / sin(angle))
    parts = [secant, 1 / mirrored, PLATEAU, two_edges.FAR_BRACKET.rhs]
    return (
        lambdify((Gamma2, k), [put(part) for part in parts], "mpmath"),
        lambdify(
            (Gamma2, k, Z1, Z2), [put(one) for one in (x2, d(x2), optics, edge)], "mpmath", cse=True
        ),
    )


def fields(laws: Formulation, wavelengths: int) -> Fields:
    """x2, dx2/dGamma2, and the two fields, for a subreflector that many wavelengths across.

    Beyond the shadow boundary the plateau is mirrored. The report takes the phase from R, which
    it keeps continuous, so its lobe does not change sign there as (3.37) does.
    """
    brackets, in_aperture = _compiled(laws)
    hidden_beyond, wavenumber = float(far_edge_angle(laws)), wavelengths * mpmath.pi

    @cache
    def at(angle: mpmath.mpf) -> tuple[mpmath.mpf, mpmath.mpf, mpmath.mpf, mpmath.mpc]:
        direct, sine, plateau, far = brackets(angle, wavenumber)
        near = direct - (1 / sine if abs(sine) * plateau > 1 else math.copysign(plateau, sine))
        near *= math.copysign(1, sine)
        radius, spread, smooth, rough = in_aperture(
            angle, wavenumber, near, far if angle < hidden_beyond else 0
        )
        return radius, spread, smooth, rough

    return at


def over_the_aperture(
    laws: Formulation, wavelengths: int, *integrands: Callable[..., mpmath.mpc]
) -> list[mpmath.mpc]:
    """Integrate functions of (optics, edge) over the aperture's area, in smooth pieces."""
    at, put = fields(laws, wavelengths), aperture_fields(laws).put
    boundary = float(put(theta2m))
    half_width = 2 * mpmath.asin(1 / float(put(PLATEAU).subs(k, wavelengths * pi)))
    breaks = [0, 0.3, 0.7, float(far_edge_angle(laws)), boundary - 0.07]
    breaks += [boundary - half_width, boundary, boundary + half_width, float(rim_direction(laws))]

    def integral(integrand: Callable[..., mpmath.mpc]) -> mpmath.mpc:
        def ring(angle: mpmath.mpf) -> mpmath.mpc:
            radius, spread, *both = at(angle)
            return integrand(*both) * radius * spread

        return mpmath.quad(ring, breaks, method="gauss-legendre", maxdegree=4)

    return list(map(integral, integrands))
