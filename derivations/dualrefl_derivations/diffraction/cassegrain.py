"""The paraboloid and hyperboloid through given rims, and their field, (3.49) to (3.78).

The feed is in the aperture plane. Both surfaces are written from their common focus, as paths
that are the same for every ray, so the quadratics (3.54) and (3.69) and their sign rules are not
needed.
"""

from sympy import Expr, Matrix, atan2, cos, sin, solve, sqrt, symbols

from dualrefl_derivations.algebra import Steps, differentiated, solve_linear
from dualrefl_derivations.diffraction.notation import x1m
from dualrefl_derivations.laws import AXIAL, second_ray
from dualrefl_derivations.optics.legs import path_along
from dualrefl_derivations.symbols import I3, Cp, d, r1, rho2, theta1, theta2, x1, x2, x2p, y1, y2

nu, x2m = symbols("nu x2m", positive=True)
#: Half the distance between the foci, the hyperbola's semi-axis, and the parabola's focal length.
f1, c, f2 = symbols("f1 c f2", real=True)
theta2m, y1_axis, I2p = symbols("theta2m y1_axis I2p", real=True)


def _length(vector: Matrix) -> Expr:
    return sqrt(vector.dot(vector))


def _focus_to_aperture() -> Expr:
    """The axial ray goes f2 to the vertex, and from there back to the aperture."""
    return path_along(0, f2, f2 - 2 * f1)


def constants() -> Steps:
    """The conics through both rims, and the ray that joins the rims."""
    focus, sub_rim, main_rim = Matrix([0, 2 * f1]), Matrix([x1m, nu]), Matrix([x2m, 0])
    rim_ray = main_rim - sub_rim
    return {
        f1: solve((sub_rim - focus).row_join(rim_ray).det(), f1)[0],
        c: path_along(_length(sub_rim), -_length(sub_rim - focus), 0) / 2,
        f2: solve(_focus_to_aperture() - path_along(0, _length(main_rim - focus), 0), f2)[0],
        theta2m: atan2(rim_ray[0], -rim_ray[1]),
        y1_axis: nu - (f1 + c),
        Cp: path_along(_length(sub_rim), _length(rim_ray), 0),
    }


def ray() -> Steps:
    """The ray that crosses the aperture at x2, and the power that it carries."""
    to_sub = symbols("to_sub", real=True)
    focus = Matrix([0, 2 * f1])
    main, sub = Matrix([x2, -y2]) - focus, focus + to_sub * second_ray
    to_main = solve_linear(path_along(0, rho2, y2) - _focus_to_aperture(), rho2, "parabola")
    from_feed = solve_linear(path_along(r1, -to_sub, 0) - 2 * c, r1, "hyperbola")
    parabola = main.dot(main) - to_main**2
    hyperbola = (sub.dot(sub) - from_feed**2).expand()
    hyperbola = hyperbola.subs(sin(theta2) ** 2, 1 - cos(theta2) ** 2).expand()
    points = {
        y2: solve_linear(parabola.expand(), y2, "parabola"),
        theta2: atan2(main[0], -main[1]),
        to_sub: solve_linear(hyperbola, to_sub, "hyperbola"),
        x1: sub[0],
        y1: nu - sub[1],
        theta1: atan2(sub[0], sub[1]),
    }
    first, rates = differentiated(points, {x2: 1}, "x2")
    energy = AXIAL.energy.subs({d(theta1): rates[theta1], d(x2p): 1}).subs(x2p, x2)
    return {
        **constants(),
        **points,
        **first,
        I2p: energy.lhs / (sin(theta2) * rates[theta2]),
        I3: solve(energy, I3)[0],
    }
