"""The report's own edge field, (3.22) to (3.48) and (3.90) to (3.93), with its derivatives.

Two of Keller's edge waves are added in the far field. The report's spreading factor lacks
sqrt(k x1m) and the far edge's quarter turn at the axis, and its plateau is half the field at the
edge and not half that at the observer. All three faults are kept here, on purpose.
"""

import sympy
from sympy import Abs, Expr, I, Matrix, Piecewise, Symbol, atan, atan2, cos, exp, sin, sqrt, symbols

from dualrefl_derivations.algebra import Steps, change, differentiated, solve_linear
from dualrefl_derivations.diffraction import ring
from dualrefl_derivations.diffraction.edge_rays import path, path_rate, spread, spread_rate
from dualrefl_derivations.diffraction.half_plane import angle, keller_coefficient
from dualrefl_derivations.diffraction.notation import Gamma2, axial, edge_ray, incidence, k, x1m
from dualrefl_derivations.diffraction.rim import far_path
from dualrefl_derivations.optics.legs import path_change
from dualrefl_derivations.optics.tubes import widening, x, z
from dualrefl_derivations.symbols import theta2, x2p

#: The feed's amplitude at the rim, the rim ray's second leg, and the secant's greatest value.
amplitude, rho2m, plateau = symbols("amplitude rho2m plateau", positive=True)
phi1, phi2, psi_m = symbols("phi1 phi2 psi_m", real=True)
#: 1 for an edge that can be seen and 0 for a hidden one (3.20a); the second carries SIGNEG.
weight1, weight2 = symbols("weight1 weight2", real=True)

#: J_e'(Gamma2), the reference wavefront R(Gamma2), and their derivatives.
Jp, Jp_rate, R, R_rate, R_bend = symbols("Jp Jp_rate R R_rate R_bend", real=True)
A_sum, B_sum = symbols("A_sum B_sum")


def _secant_factor() -> Expr:
    return (keller_coefficient() * cos(angle / 2)).subs(angle, 0)


def plateau_height() -> Expr:
    """(3.22): the secant at which the edge wave, rho2m away, is half the field at the edge."""
    spreading = 1 / sqrt(rho2m * (k * rho2m * sin(Abs(theta2))) ** axial)
    (found,) = sympy.solve(
        Abs(_secant_factor()) * plateau * spreading - sympy.Rational(1, 2), plateau
    )
    return found


def _capped_secant(argument: Expr) -> Expr:
    """(3.24). The report caps only B, on its lit side; no pole may be left in a table."""
    secant = 1 / cos(argument / 2)
    return Piecewise((plateau, secant > plateau), (-plateau, secant < -plateau), (secant, True))


def far_field() -> Steps:
    """(3.29) to (3.44). Phases refer to the centre of the rim."""
    A1, B1, A2, B2, L1, L2 = symbols("A1 B1 A2 B2 L1 L2", real=True)
    xi, G_e, real, imaginary, front = symbols("xi G_e real imaginary front", real=True)
    co_polar, _ = ring.against_incident()
    both = (L1 * exp(-I * xi) + L2 * exp(I * xi)).expand(complex=True)
    scale = amplitude * _secant_factor()

    field = {
        xi: -k * far_path().subs({x: x1m, z: 0}),
        G_e: (k * (Abs(sin(Gamma2)) + x1m / rho2m)) ** (-axial / 2),
        A1: weight1 * _capped_secant(phi1 - incidence),
        B1: weight1 * _capped_secant(phi1 + incidence),
        A2: weight2 * _capped_secant(phi2 - incidence),
        B2: weight2 * _capped_secant(phi2 + incidence),
        L1: co_polar.subs({ring.A: A1, ring.B: B1}),
        L2: co_polar.subs({ring.A: A2, ring.B: B2}),
        real: both.as_real_imag()[0].collect(cos(xi)),
        imaginary: both.as_real_imag()[1].collect(sin(xi)),
    }
    # The field's phase is zero on the wavefront, or half a turn: the sign of scale is left out.
    phase = atan2(imaginary, real) + atan(scale.as_real_imag()[1] / scale.as_real_imag()[0])
    results = {
        Jp: Abs(scale) ** 2 * G_e**2 * (real**2 + imaginary**2),
        front: sympy.solve(k * (R + psi_m) + phase, R)[0],
    }
    first, rates = differentiated(field | results, {Gamma2: 1, phi1: 1, phi2: -1}, "Gamma2")
    # Only the wavefront is needed to second order, and G_e has a corner on the axis.
    smooth = {name: rate for name, rate in first.items() if name not in (rates[G_e], rates[Jp])}
    second, rates = differentiated(smooth, rates, "Gamma2")

    common = scale * G_e * exp(I * k * psi_m)
    return {
        **field,
        **results,
        **first,
        **second,
        A_sum: common * (A1 * exp(-I * xi) + A2 * exp(I * xi)),
        B_sum: common * (B1 * exp(-I * xi) + B2 * exp(I * xi)),
        Jp_rate: rates[Jp],
        R: front,
        R_rate: rates[front],
        R_bend: rates[rates[front]],
    }


gamma2, gamma2_rate, d_e, Ce0, Je, nu = symbols("gamma2 gamma2_rate d_e Ce0 Je nu", real=True)


def true_rays() -> Steps:
    """(3.43) to (3.48): the ray normal to the wavefront, and where it crosses the axis."""
    tilt = Symbol("tilt", real=True)  # tan(gamma2 - Gamma2)
    rates = {Gamma2: 1, R: R_rate, R_rate: R_bend}
    # A step along the wavefront goes R across the direction Gamma2, and R_rate along it.
    level = path_change(gamma2, R, R_rate).subs({sin(gamma2): tilt, cos(gamma2): 1})
    direction = Gamma2 + atan(solve_linear(level, tilt, "normal of the wavefront"))
    by_Gamma2, by_gamma2 = widening(Gamma2, 1, 1), widening(gamma2, 1, 1 / gamma2_rate)
    in_meridian, around = (new / old for new, old in zip(by_gamma2, by_Gamma2, strict=True))

    # From the wavefront, a length Ce0 along the ray leads to the axis.
    crossing = Matrix([0, nu]) + R * edge_ray + Ce0 * edge_ray.subs(Gamma2, gamma2)
    return {
        gamma2: direction,
        gamma2_rate: change(direction, rates),
        Ce0: sympy.solve(crossing[0], Ce0)[0],
        d_e: crossing[1],
        Je: Jp * in_meridian * around**axial,
    }


I3e, Ce, I3e_slope, Ce_slope = symbols("I3e Ce I3e_slope Ce_slope", real=True)


def in_the_aperture() -> Steps:
    """(3.90) and (3.93), and their derivatives by x2', of which (5.10) and (3.94) keep a part."""
    girth = Symbol("girth", real=True)
    in_meridian, around = widening(Gamma2, x2p, spread)
    field = {girth: around, I3e: Jp / (Abs(girth) ** axial * Abs(in_meridian)), Ce: path - R}
    rates = {Gamma2: 1, x2p: spread, spread: spread_rate, Jp: Jp_rate, path: path_rate, R: R_rate}
    first, known = differentiated(field, rates, "Gamma2")
    return {**field, **first, I3e_slope: known[I3e] / spread, Ce_slope: known[Ce] / spread}
