"""Geometrical optics forward, through surfaces that are given: rays, tubes and roughness."""

from sympy import Eq, Expr, I, Matrix, Symbol, exp, integrate, oo, pi, sin, solve, sqrt, symbols

dx, dz, slope = symbols("dx dz slope", real=True)
theta_a, theta_b, x_a, x_b = symbols("theta_a theta_b x_a x_b", real=True)
sigma = Symbol("sigma", positive=True)


def reflected_ray() -> Matrix:
    """A mirror keeps a ray's component along it, and reverses the component across it."""
    incoming, outgoing = Matrix([dx, dz]), Matrix(symbols("out_x out_z", real=True))
    tangent, normal = Matrix([1, slope]), Matrix([-slope, 1])
    laws = [
        Eq(outgoing.dot(tangent), incoming.dot(tangent)),
        Eq(outgoing.dot(normal), -incoming.dot(normal)),
    ]
    return outgoing.subs(solve(laws, list(outgoing)))


def tube_sections() -> tuple[Expr, Expr]:
    """Between two rays, for each radian of azimuth: the feed's solid angle, the aperture's area."""
    angle, radius = symbols("angle radius", real=True)
    solid_angle = integrate(sin(angle), (angle, theta_a, theta_b))
    return solid_angle, integrate(radius, (radius, x_a, x_b))


def tube_weight(solid_angle: Symbol, area: Symbol) -> Expr:
    """The aperture field times the tube's area, for a feed pattern of 1. Power is conserved."""
    field = Symbol("field", positive=True)
    (conserving,) = solve(Eq(field**2 * area, solid_angle), field)
    return conserving * area


def rough_surface_efficiency() -> Expr:
    """Ruze's law. An error in height adds twice itself to the path, and the errors are normal."""
    error = Symbol("error", real=True)
    density = exp(-((error / sigma) ** 2) / 2) / (sigma * sqrt(2 * pi))
    phase = exp(-I * 2 * error).as_real_imag()[0]  # the odd part has no mean
    return integrate(density * phase, (error, -oo, oo)) ** 2
