"""The quantities of Galindo's Chapter 1, and differentials of them.

x is the distance from the axis. The aperture is the plane y2 = 0 of the main reflector's rim,
and y2 grows backward, into the dish. The subreflector's rim lies in the plane y1 = 0, at
alpha + beta in front of the aperture, and y1 grows toward the feed. A feed ray crosses the axis
alpha in front of the aperture and beta behind the subreflector's rim. x2 < 0 is the Gregorian
branch, whose rays cross the axis between the reflectors.
"""

from sympy import Expr, Symbol, symbols, sympify

from dualrefl_derivations.algebra import change
from dualrefl_derivations.inner import inner_symbol, inner_symbols

# One ray: its three directions, the lengths of its three legs, and where each leg ends.
theta1, theta2, theta3 = symbols("theta1 theta2 theta3", real=True)
r1, rho2, rho3 = symbols("r1 rho2 rho3", real=True)
x1, y1, x2, y2 = symbols("x1 y1 x2 y2", real=True)
x2p = Symbol("x2p", real=True)  # x2' in the report: where the ray crosses the aperture

# Where the feed ray crosses the axis. Each may vary with theta1, but their sum may not.
alpha, beta = symbols("alpha beta", real=True)

# The path length at the aperture, and at the feed ray's crossing of the axis.
Cp, Cp0 = symbols("Cp Cp0", real=True)

# Power per unit solid angle from the feed, and per unit area through the aperture.
I1, I3 = symbols("I1 I3", positive=True)

# Slopes of the given functions: d(beta)/d(theta1), dCp/dx2' and its own derivative.
beta_slope, Cp_slope, Cp_curvature = symbols("beta_slope Cp_slope Cp_curvature", real=True)

# Of the design: the half angle of the feed's cone, the radii of the two rims, and the sign of x2'.
theta1max, x1max, x2max = symbols("theta1max x1max x2max", positive=True)
branch = Symbol("branch", real=True)
DESIGN = (theta1max, x1max, x2max, branch)

# At a surface that is being described: the distance from the axis, and the angle of incidence.
radius, incidence = symbols("radius incidence", nonnegative=True)
# Its place there, seen along the beam, for a surface with no axis. The feed is the origin.
x, y = inner_symbols("x y")

# Tangents of half of theta1, theta2 and theta3, in which every result is rational.
t, u, w = inner_symbols("t u w")
HALF_TANGENTS = {theta1: t, theta2: u, theta3: w}

#: What changes from one ray to the next. Any other symbol is a constant.
VARIABLES = (
    *(theta1, theta2, theta3, r1, rho2, rho3),
    *(x1, y1, x2, y2, x2p, alpha, beta, Cp, Cp0, Cp_slope),
)
DIFFERENTIALS = {variable: inner_symbol(f"d{variable}", real=True) for variable in VARIABLES}


def d(quantity: Expr) -> Expr:
    """The change in a quantity from one ray to its neighbour, by the chain rule."""
    return change(sympify(quantity), DIFFERENTIALS)
