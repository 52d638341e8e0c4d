"""The derived fields obey Maxwell's equations, exactly."""

import sympy
from sympy import I, Matrix, Rational

from dualrefl_derivations.optics import tubes
from dualrefl_derivations.waves import maxwell, spherical_modes
from dualrefl_derivations.waves.maxwell import G1, G2, RADIAL, G, R

POINT = Matrix(sympy.symbols("x y z", real=True))
ELEMENT = Matrix(sympy.symbols("p q s"))


def curl(field):
    """For fields written in the coordinates and in R, whose gradient is the point over R."""

    def partial(f, axis):
        return f.diff(POINT[axis]) + f.diff(R) * POINT[axis] / R

    pairs = (1, 2), (2, 0), (0, 1)
    return Matrix([partial(field[j], i) - partial(field[i], j) for i, j in pairs])


def vanishes(field):
    on_sphere = {POINT[2] ** 2: R**2 - POINT[0] ** 2 - POINT[1] ** 2}
    return all(part.expand().subs(on_sphere).expand() == 0 for part in field)


def test_a_current_element_obeys_faraday_and_ampere():
    electric = maxwell.electric_field(ELEMENT, POINT).xreplace(RADIAL)
    magnetic = maxwell.magnetic_field(ELEMENT, POINT).xreplace(RADIAL)
    assert vanishes(curl(electric) + I * magnetic)
    assert vanishes(curl(magnetic) - I * electric)
    assert not vanishes(curl(electric) - I * magnetic)


def test_greens_function_solves_the_wave_equation():
    laplacian = 3 * G1 + R**2 * G2
    assert (laplacian + G).xreplace(RADIAL).expand() == 0


def test_far_field_is_the_textbook_transverse_part():
    direction = Matrix([2, 3, 6]) * Rational(1, 7)
    textbook = I / (4 * sympy.pi) * direction.cross(direction.cross(ELEMENT))
    assert (maxwell.far_field(ELEMENT, direction) - textbook).expand().is_zero_matrix


def test_spherical_modes_of_every_degree_obey_ampere():
    electric, magnetic = spherical_modes.electric_field(), spherical_modes.magnetic_field()
    assert not electric.is_zero_matrix
    assert (spherical_modes.curl(magnetic) - I * electric).expand().is_zero_matrix


def test_ruzes_law():
    assert tubes.rough_surface_efficiency() == sympy.exp(-4 * tubes.sigma**2)
