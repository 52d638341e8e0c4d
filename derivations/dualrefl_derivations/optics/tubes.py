"""Geometrical optics forward, through surfaces that are given: rays, tubes and roughness."""

from sympy import Expr, I, Matrix, Symbol, exp, integrate, oo, pi, sqrt, symbols, sympify

from dualrefl_derivations.algebra import Steps, change, solve_in_turn, solve_linear
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, feed_ray
from dualrefl_derivations.optics.legs import leg_residuals, path_along
from dualrefl_derivations.optics.reflection import after_sub
from dualrefl_derivations.optics.synthesis import power_densities
from dualrefl_derivations.symbols import I1, I3, alpha, r1, rho2, theta1, theta2, x2p

x, z, dx, dz, path, alpha_slope = symbols("x z dx dz path alpha_slope", real=True)
theta_a, theta_b, x_a, x_b = symbols("theta_a theta_b x_a x_b", real=True)
sigma = Symbol("sigma", positive=True)


def miss() -> tuple[Expr, Expr]:
    """How far a feed ray passes beside (x, z), and the derivative of that by theta1.

    Both laws of the first leg hold for one length only where their determinant is zero.
    """
    laws = leg_residuals(1, sub=Matrix([x, z]))
    beside = laws.subs(r1, 0).row_join(laws.diff(r1)).det()
    return beside, change(beside, {theta1: 1, alpha: alpha_slope})


def leaving_sub() -> Steps:
    """The feed ray that is reflected at (x, z). Its path is counted from abreast of the origin."""
    first = leg_residuals(1, sub=Matrix([x, z])).subs(alpha, 0).dot(feed_ray)
    second = leg_residuals(2, sub=Matrix([0, 0]), main=Matrix([dx, dz])).subs(rho2, 1)
    return {
        theta2: after_sub(),
        **solve_in_turn(list(second), [dx, dz], "second leg"),
        path: path_along(solve_linear(first.expand().trigsimp(), r1, "first leg"), 0, 0),
    }


def widening(angle: Expr, radius: Expr | int, spread: Expr | int) -> tuple[Expr, Expr]:
    """Energy: the factors by which a tube's power thins, in the meridian and around the axis.

    It leaves the axis at ``angle`` and arrives at ``radius``, which changes by ``spread`` for each
    radian. Between cylinders only the first factor counts.
    """
    densities = map(power_densities, (CYLINDRICAL, AXIAL))
    flat, round_ = (aperture / I3 / (feed / I1) for feed, aperture in densities)
    ray = {theta1: angle, x2p: sympify(radius)}
    return spread * flat.xreplace(ray), (round_ / flat).xreplace(ray)


def tube_sections() -> tuple[Expr, Expr]:
    """Between two rays, for each radian of azimuth: the feed's solid angle, the aperture's area."""
    feed, aperture = power_densities(AXIAL)
    solid_angle = integrate(feed / I1, (theta1, theta_a, theta_b))
    return solid_angle, integrate(aperture / I3, (x2p, x_a, x_b))


def tube_weight(solid_angle: Symbol, area: Symbol) -> Expr:
    """The aperture field times the tube's area, for a feed pattern of 1.

    The sections are the two sides of the energy law, integrated without their power densities.
    """
    return sqrt(solid_angle / area) * area


def rough_surface_efficiency() -> Expr:
    """Ruze's law. An error in height lengthens two legs, and the errors are normal."""
    error = Symbol("error", real=True)
    density = exp(-((error / sigma) ** 2) / 2) / (sigma * sqrt(2 * pi))
    phase = exp(-I * path_along(0, error, error)).as_real_imag()[0]  # the odd part has no mean
    return integrate(density * phase, (error, -oo, oo)) ** 2
