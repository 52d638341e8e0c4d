"""The fast solver. With a fixed phase centre, v = 1/r1 obeys v' = p v + q: two quadratures."""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import tail
from dualrefl.synthesis.mapping import Mapping, Pairing
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.solution import Solution, resolve


def solve_by_quadrature(problem: Problem, mapping: Mapping, path_constant: float) -> Solution:
    """Integrate the linear form inward from the subreflector's rim."""
    side = None

    def coefficients(_s: Array, pairing: Pairing) -> list[Array]:
        nonlocal side
        radius = problem.radius(pairing.aperture)
        given = problem.given(problem.angle(pairing.feed), radius, path_constant)
        p, q, clearance = problem.kernels.linear_form(
            given.theta1, given.x2p, given.alpha, given.Cp, given.Cp0, given.Cp_slope
        )
        side = side or np.sign(clearance.flat[-1])
        if not (clear := side * clearance > 0).all():
            raise problem.refuse("grazing", radius[~clear][-1])
        rate = problem.angle_span * pairing.feed_rate
        return [p * rate, q * rate * problem.rim_distance]

    panels, error = resolve(mapping, coefficients)
    p, q = panels.values[4:]
    exponent, at_rim = panels.integrals(p)
    factor = np.exp(exponent - at_rim)
    source, at_rim = panels.integrals(q / factor)
    nearness = factor * (1 + source - at_rim)

    values = np.concatenate([panels.values[:4], nearness[None]])
    error += float(tail(nearness).max())
    solved = replace(panels, values=values)
    return Solution(problem, mapping.aperture_power, path_constant, solved, error)
