"""Rays known by their ends: the boundary conditions, and the points of (1.22) and (1.23).

The second leg's direction plays no part here. Its length is the distance between its ends.
"""

from sympy import Dummy, Expr, Symbol, cos, expand, sin, sqrt

from dualrefl_derivations.algebra import FormulationError, residual, solve_in_turn, solve_linear
from dualrefl_derivations.inner import inner_symbols
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.symbols import Cp, beta, r1, rho2, rho3, theta2, theta3, x1, x2, y1, y2

#: The second leg as it would be if the third had no length: across, along, and by the path law.
across, along, remaining = inner_symbols("across along remaining")


def sub_rim(formulation: Formulation) -> dict[Symbol, Expr]:
    """The condition y1 = 0: r1 and beta of the ray to the subreflector's rim."""
    first_leg = [residual(law).subs(y1, 0) for law in formulation.geometry[:2]]
    return solve_in_turn(first_leg, [r1, beta], "rim of the subreflector")


def edge_ray(formulation: Formulation) -> dict[Symbol, Expr]:
    """The path Cp of a ray whose y2 is given, as it is at the main reflector's rim."""
    step = "path of the edge ray"
    ends = _ends(formulation, [x1, y1, rho3, x2], step)
    length = sqrt(sum(side**2 for side in _second_leg(formulation, step)))
    return ends | {rho2: length, Cp: solve_linear(residual(formulation.path), Cp, step)}


def ray_points(formulation: Formulation) -> dict[Symbol, Expr]:
    """Both points of a ray. The second leg is as long by the path law as by Pythagoras."""
    step = "points of a ray"
    ends = _ends(formulation, [x1, y1, x2, y2], step)
    on_main = {x2: ends.pop(x2), y2: ends.pop(y2)}
    lengths = [side.xreplace(on_main) for side in _second_leg(formulation, step)]
    lengths.append(solve_linear(residual(formulation.path), rho2, step))

    # Each is linear in rho3, whose square then cancels.
    names = across, along, remaining
    starts = {name: length.subs(rho3, 0) for name, length in zip(names, lengths, strict=True)}
    rates = [expand(length).diff(rho3) for length in lengths]
    if any(rate.has(rho3) for rate in rates):
        raise FormulationError(step, "the second leg is not linear in the third")
    x, z, path = (name + rate * rho3 for name, rate in zip(names, rates, strict=True))
    pythagoras = expand(x**2 + z**2 - path**2).subs(cos(theta3) ** 2, 1 - sin(theta3) ** 2)
    third = solve_linear(expand(pythagoras), rho3, step)
    return ends | starts | {rho3: third, rho2: path} | on_main


def _ends(formulation: Formulation, unknowns: list[Symbol], step: str) -> dict[Symbol, Expr]:
    outer_legs = formulation.geometry[:2] + formulation.geometry[4:]
    return solve_in_turn([*map(residual, outer_legs)], unknowns, step)


def _second_leg(formulation: Formulation, step: str) -> list[Expr]:
    """rho2 sin(theta2) and rho2 cos(theta2)."""
    sine, cosine = Dummy(), Dummy()
    parts = {sin(theta2): sine, cos(theta2): cosine}
    laws = [residual(law).subs(parts) for law in formulation.geometry[2:4]]
    direction = solve_in_turn(laws, [sine, cosine], step)
    return [rho2 * direction[sine], rho2 * direction[cosine]]
