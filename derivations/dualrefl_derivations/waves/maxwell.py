"""The field of a small current in free space. Every wave kernel is derived from this page.

Time varies as exp(+jwt). Lengths are in radians, so that the wavenumber is 1, and H is in the
units of E. A current element J makes the vector potential A = G J, and then

    H = curl A,        E = -j (A + grad div A).

G depends on the distance R alone, so its gradient is the separation times (1/R) dG/dR. Both
fields are therefore polynomials in the separation, with three functions of R as coefficients.
"""

from sympy import Expr, I, Matrix, Symbol, besselj, bessely, exp, pi, symbols

from dualrefl_derivations.algebra import change

R = Symbol("R", positive=True)
GREEN = exp(-I * R) / (4 * pi * R)
#: Its integral along an endless line, at the distance R from that line: Hankel's outgoing wave.
LINE_GREEN = (besselj(0, R) - I * bessely(0, R)) / (4 * I)


def radial_derivative(function: Expr) -> Expr:
    """The factor by which the separation is multiplied to give a function's gradient."""
    return (function.diff(R) / R).expand()


# G, and the first and second radial derivatives of it, as symbols and as functions of R.
G, G1, G2 = symbols("G G1 G2")
RADIAL = {G: GREEN, G1: radial_derivative(GREEN), G2: radial_derivative(radial_derivative(GREEN))}

_SEPARATION = Matrix(symbols("X Y Z", real=True))


def _partial(quantity: Expr, axis: int) -> Expr:
    """A partial derivative at the observer, by the chain rule through G and G1."""
    coordinate = _SEPARATION[axis]
    return quantity.diff(coordinate) + coordinate * change(quantity, {G: G1, G1: G2})


def _curl(field: Matrix) -> Matrix:
    pairs = ((1, 2), (2, 0), (0, 1))
    return Matrix([_partial(field[j], i) - _partial(field[i], j) for i, j in pairs])


def _grad_div(field: Matrix) -> Matrix:
    divergence = sum(_partial(field[axis], axis) for axis in range(3))
    return Matrix([_partial(divergence, axis) for axis in range(3)])


def _at(separation: Matrix, field: Matrix) -> Matrix:
    return field.xreplace(dict(zip(_SEPARATION, separation, strict=True)))


def induction(potential: Expr | Matrix) -> Expr | Matrix:
    """Faraday's law at one frequency: minus the rate of change of a potential."""
    return -I * potential


def magnetic_field(element: Matrix, separation: Matrix) -> Matrix:
    """H at a given separation from a current element."""
    return _at(separation, _curl(G * element))


def electric_field(element: Matrix, separation: Matrix) -> Matrix:
    """E at a given separation from a current element."""
    potential = G * element
    return _at(separation, induction(potential + _grad_div(potential)))


def far_field(element: Matrix, direction: Matrix) -> Matrix:
    """The coefficient of exp(-jR)/R in E, far from a current element at the origin."""
    field = electric_field(element, R * direction).xreplace(RADIAL) * R * exp(I * R)
    # What is left is a polynomial in 1/R, and only its constant term reaches infinity.
    return field.applyfunc(lambda component: component.expand().coeff(R, 0))


def optics_current(normal: Matrix, incident_h: Matrix) -> Matrix:
    """Physical optics: a plane conductor doubles the tangential H on its lit side."""
    return 2 * normal.cross(incident_h)
