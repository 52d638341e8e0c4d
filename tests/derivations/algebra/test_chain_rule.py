"""The chain rule, against substituting first and differentiating afterward."""

from sympy import exp, sin, symbols

from dualrefl_derivations.algebra import change, differentiated

x, y, z = symbols("x y z", real=True)


def test_a_change_is_the_derivative_of_the_composition():
    rate = change(x * sin(y), {x: 1, y: 2 * x}).subs(y, x**2)
    assert (rate - (x * sin(x**2)).diff(x)).expand() == 0


def test_named_steps_get_named_derivatives():
    steps = {y: x**2, z: exp(y) * x}
    rates, names = differentiated(steps, {x: 1}, "x")
    assert str(names[z]) == "z_x"
    written_out = rates[names[z]].subs(rates).subs(steps)
    assert (written_out - (exp(x**2) * x).diff(x)).expand() == 0
