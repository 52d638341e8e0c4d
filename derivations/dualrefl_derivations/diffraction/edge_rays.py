"""An edge ray's way to the aperture, (3.79) to (3.93), for a main reflector of any shape.

The ray leaves (x0, z0) and meets the main reflector at (x3, z3). The report starts it at the
centre of the subreflector's rim; the uniform theory starts it on the rim itself. Everything is
explicit in x3, so derivatives are taken by x3, and those by Gamma2 follow from them.
"""

from sympy import Dummy, Expr, Matrix, Symbol, atan2, cos, sin, solve, sqrt, symbols

from dualrefl_derivations.algebra import Steps, differentiated, solve_in_turn
from dualrefl_derivations.diffraction.notation import Gamma2, edge_ray
from dualrefl_derivations.optics.legs import last_leg, leg_residuals, path_along
from dualrefl_derivations.optics.reflection import after_main, slope
from dualrefl_derivations.symbols import rho2, rho3, theta2, x2p

x0, z0, x3, z3 = symbols("x0 z0 x3 z3", real=True)
#: The second and third derivatives of z3 by x3.
bend, bend_slope = symbols("bend bend_slope", real=True)
gamma3, rho4, rho5, path = symbols("gamma3 rho4 rho5 path", real=True)

#: dx2'/dGamma2 (3.87), its own derivative by Gamma2, and that of the path.
spread, spread_rate, path_rate = symbols("spread spread_rate path_rate", real=True)
#: How far x2' moves when the ray's start is moved sideways by one unit, its direction kept.
sway = Symbol("sway", real=True)
#: dx2'/dx3.
pace = Symbol("pace", real=True)


def legs() -> Steps:
    """Two straight legs and the reflection between them."""
    main, sine, cosine = Matrix([x3, z3]), Dummy(), Dummy()
    laws = leg_residuals(2, Matrix([x0, z0]), main).subs(rho2, 1)
    laws = laws.subs({sin(theta2): sine, cos(theta2): cosine})
    leg = solve_in_turn(list(laws), [sine, cosine], "edge ray")
    to_aperture, landing = last_leg(main, gamma3)
    return {
        Gamma2: atan2(leg[sine], leg[cosine]),
        rho4: sqrt(leg[sine] ** 2 + leg[cosine] ** 2),
        gamma3: after_main().subs(theta2, Gamma2),
        rho5: to_aperture,
        x2p: landing.subs(rho3, rho5),
        path: path_along(0, rho4, rho5),
    }


def trace() -> Steps:
    """The ray, and how it differs from its neighbours."""
    ray = legs()
    first, by_x3 = differentiated(ray, {x3: 1, z3: slope, slope: bend, bend: bend_slope}, "x3")
    ratios = {spread: by_x3[x2p] / by_x3[Gamma2], path_rate: by_x3[path] / by_x3[Gamma2]}
    second, by_x3 = differentiated(first | ratios, by_x3, "x3")

    sideways = edge_ray.diff(Gamma2)
    moved, by_start = differentiated(ray, {x0: sideways[0], z0: sideways[1]}, "start")
    return {
        **ray,
        **first,
        **ratios,
        **second,
        **moved,
        pace: by_x3[x2p],
        spread_rate: by_x3[spread] / by_x3[Gamma2],
        sway: by_start[x2p] - spread * by_start[Gamma2],
    }


front_curvature = Symbol("front_curvature", real=True)


def distance_parameter() -> Expr:
    """L, such that the edge wave jumps at the boundary by just the field that ends there.

    The jump is sqrt(L / spread). A tube of unit width in that field fans out by its wavefront's
    curvature, and so arrives sway + front_curvature * spread wide. In free space, at a distance s,
    this is Kouyoumjian and Pathak's s rho / (s + rho).
    """
    L = Symbol("L", real=True)
    (found,) = solve(L / spread - 1 / (sway + front_curvature * spread), L)
    return found
