"""Standard Set No. 1, and the report's own edge field in its aperture, in closed form.

The field is put together from the printed equations, in the forms that the ledger proves.
"""

from functools import cache

from sympy import Expr, I, Symbol, acot, cos, exp, pi, sqrt, tan

from dualrefl_derivations.claims.derived.uniform_example import rim_ray, theta1max, x1max, x2max
from dualrefl_derivations.claims.diffraction import edge_ray_paths, rim_field, two_edges
from dualrefl_derivations.claims.diffraction.cassegrain_field import c, f1, t_m, with_power
from dualrefl_derivations.claims.diffraction.symbols import (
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
from dualrefl_derivations.claims.diffraction.two_edges import N_e, phi2, signeg
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import Setting, showing
from dualrefl_derivations.symbols import I1, I3, Cp, alpha, beta, r1, rho2, t, theta1, theta2, x2

GIVEN = {theta1m: pi / 6, x1m: 1, x2m: 10, alpha: 0}
FEED = cos(theta1) ** 16
#: The optics field's amplitude, and the edge field as a complex number on the same scale.
optics, edge = Symbol("optics", positive=True), Symbol("edge")


@cache
def standard(laws: Formulation) -> Setting:
    """The lengths and angles of the set, in closed form."""
    put = Setting({x1max: x1m, x2max: x2m, theta1max: theta1m, **GIVEN, **rim_ray(laws)}).put
    names = {nu: beta, r1m: r1, rho2m: rho2, theta2m: theta2, psi_m: r1, rim_field.r_c: rho2}
    rim = {name: put(value) for name, value in names.items()}
    to_focus = put(x1m * rho2 / (x2m - x1m))
    focus = put(nu * x2m / (x2m - x1m)).xreplace(rim)
    conic = {f1: focus / 2, c: (rim[r1m] - to_focus) / 2, f2: (focus + to_focus + rim[rho2m]) / 2}
    given = showing("Standard Set No. 1, with I1 = cos(theta1)^16.", GIVEN)
    return given | Setting(rim | conic | {Cp: put(Cp), t_m: tan(theta1m / 2)})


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
    pair = with_power(laws)
    feed_angle = pair.values[theta1]
    density = pair.put(I3).subs(I1, FEED.subs(theta1, feed_angle)).subs(t, t_m * x2 / x2m)
    far_field = two_edges.TOTAL.rhs * k * R * exp(-I * k * R)
    spreading = sqrt(edge_ray_paths.POWER.rhs / Jp)
    return edge_ray(laws) | Setting(
        {
            optics: sqrt(density),
            edge: -N_e * spreading * exp(I * k * (rho4 + rho5 - Cp)),
            N_e: far_field.subs(rim_field.G_Ae, 1 / two_edges.NEAR_AXIS_SPREADING.rhs).subs(R, 0),
            rim_field.amplitude1m: sqrt(FEED.subs(theta1, theta1m)),
            rim_field.G_1m: 1 / (k * r1m),
            rim_field.G_rim: 1 / rim_field.RIM_SPREADING.rhs,
            signeg: 1,
            rim_field.delta_p: 0,
        }
    )


def far_edge_angle(laws: Formulation) -> Expr:
    """The direction in which the far edge's ray grazes the subreflector: phi2 = 0."""
    return standard(laws).put(two_edges.rim_angles(laws).values[phi2].subs(Gamma2, 0))


def rim_direction(laws: Formulation) -> Expr:
    """From the centre of the subreflector's rim to the main reflector's rim."""
    return standard(laws).put(acot(nu / x2m))
