"""Geometrical optics from Maxwell's equations, by the Luneberg-Kline expansion (Chapter 2).

The electric field is taken to be U = exp(ikC) (v_0 + v_1/(ik) + v_2/(ik)^2 + ...), with any
functions C and v_n of position. Each of Maxwell's conditions is linear, and turns one term into a
short polynomial in ik. Collecting like powers ties each v_n to its neighbours.
"""

from collections.abc import Callable
from functools import cache

from sympy import Dummy, Expr, Function, I, ImmutableMatrix, Matrix, Symbol, exp, symbols, zeros

POSITION = x, y, z = symbols("x y z", real=True)
k = Symbol("k", positive=True)
path = Function("C")(*POSITION)
normal = Matrix(symbols("n_x n_y n_z", real=True))

Operator = Callable[[Matrix], Matrix]


def amplitude(name: str) -> Matrix:
    """An arbitrary vector field."""
    return Matrix([Function(f"{name}_{axis}")(*POSITION) for axis in POSITION])


def gradient(scalar: Expr) -> Matrix:
    return Matrix([scalar.diff(axis) for axis in POSITION])


def divergence(vector: Matrix) -> Expr:
    return sum(part.diff(axis) for part, axis in zip(vector, POSITION, strict=True))


def laplacian(scalar: Expr) -> Expr:
    return divergence(gradient(scalar))


def wave_equation(field: Matrix) -> Matrix:
    return field.applyfunc(laplacian) + k**2 * field


def gauss_law(field: Matrix) -> Matrix:
    return Matrix([divergence(field)])


def on_a_conductor(field: Matrix) -> Matrix:
    return normal.cross(field)


@cache
def powers_of_ik(condition: Operator, vector: ImmutableMatrix) -> list[Matrix]:
    """What a condition makes of exp(ikC) v, as coefficients of (ik)^0, (ik)^1 and (ik)^2."""
    ik, wave = Dummy(), exp(I * k * path)
    polynomial = (condition(wave * vector) / wave).expand().subs(k, ik / I)
    return [polynomial.applyfunc(lambda part, m=m: part.coeff(ik, m)) for m in range(3)]


def collected(condition: Operator, *consecutive: Matrix) -> Matrix:
    """The coefficient of one power of 1/(ik), to which these consecutive terms contribute.

    The first gives its (ik)^0 part, the next its (ik)^1 part, and so on. It must vanish.
    """
    parts = [powers_of_ik(condition, term.as_immutable())[m] for m, term in enumerate(consecutive)]
    return sum(parts[1:], parts[0])


#: The terms before v_0.
NOTHING = zeros(3, 1)
