"""Geometrical optics forward, through surfaces that are given: rays, tubes and roughness."""

from sympy import Expr, I, Matrix, Symbol, exp, integrate, oo, pi, sqrt, symbols, sympify

from dualrefl_derivations.algebra import Steps, change, residual, solve_in_turn, solve_linear
from dualrefl_derivations.description import PointSource, Refractor
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, describe, snell, vector
from dualrefl_derivations.optics.legs import leg_residuals, path_along
from dualrefl_derivations.optics.synthesis import power_densities
from dualrefl_derivations.symbols import I1, I3, Cp, Cp0, alpha, d, r1, theta1, x1, x2, x2p, y1

x, z, alpha_slope = symbols("x z alpha_slope", real=True)
sigma = Symbol("sigma", positive=True)

#: Unit vectors at a surface, and the gradient of the path that it adds.
arriving, leaving, normal, gradient = map(vector, ("arriving", "leaving", "normal", "gradient"))
n_before, n_after, side, cos_after = symbols("n_before n_after side cos_after", real=True)
#: The refractive index along each leg, and the path that each surface adds.
indices, delays = symbols("index1:4", real=True), symbols("delay1:3", real=True)


def miss() -> tuple[Expr, Expr]:
    """How far a feed ray passes beside (x, z), and the derivative of that by theta1.

    Both laws of the first leg hold for one length only where their determinant is zero.
    """
    laws = leg_residuals(1, sub=Matrix([x, z]))
    beside = laws.subs(r1, 0).row_join(laws.diff(r1)).det()
    return beside, change(beside, {theta1: 1, alpha: alpha_slope})


def deflection() -> Steps:
    """The ray that leaves a surface, on the ``side`` of its normal that is given by a sign.

    Snell's law holds for any step along the surface, so it fixes the ray's part along it. The
    ray is a unit vector, and that fixes the size of the rest.
    """
    point, along = Matrix([x1, y1, x2]), vector("along")
    law = residual(snell(point, n_before * arriving, n_after * along, gradient.dot(point)))
    # The law is linear in the step, so its three coefficients are a vector normal to the surface.
    mismatch = Matrix([law.diff(d(part)) for part in point])
    in_space = along.xreplace(solve_in_turn(list(mismatch), list(along), "deflection"))
    tangential = in_space - normal.dot(in_space) * normal
    return {
        **dict(zip(along, tangential, strict=True)),
        cos_after: sqrt(1 - along.dot(along)),
        **dict(zip(leaving, along + side * cos_after * normal, strict=True)),
    }


def optical_path() -> Expr:
    """From the source to the aperture, through any media and surfaces."""
    faces = (Refractor(n, phase=delay) for n, delay in zip(indices[1:], delays, strict=True))
    law = describe("any", PointSource(index=indices[0]), *faces).path
    return solve_linear(residual(law), Cp, "path of a ray").subs(Cp0, 0)


def widening(angle: Expr, radius: Expr | int, spread: Expr | int) -> tuple[Expr, Expr]:
    """Energy: the factors by which a tube's power thins, in the meridian and around the axis.

    It leaves the axis at ``angle`` and arrives at ``radius``, which changes by ``spread`` for each
    radian. Between cylinders only the first factor counts.
    """
    densities = map(power_densities, (CYLINDRICAL, AXIAL))
    flat, round_ = (aperture / I3 / (feed / I1) for feed, aperture in densities)
    ray = {theta1: angle, x2p: sympify(radius)}
    return spread * flat.xreplace(ray), (round_ / flat).xreplace(ray)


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
