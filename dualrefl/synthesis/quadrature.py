"""The fast solver. With a fixed phase centre, v = 1/r1 obeys v' = p v + q: two quadratures."""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import tail
from dualrefl.synthesis.mapping import Mapping, Pairing
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.solution import Solution, resolve


class LinearForm:
    """p and q along some rays, by s, for v in units of the rim ray's. It refuses a grazing ray."""

    def __init__(self, problem: Problem, path_constant: float) -> None:
        self._problem, self._path_constant, self._side = problem, path_constant, 0.0

    def __call__(self, _s: Array, pairing: Pairing) -> list[Array]:
        problem = self._problem
        radius = problem.radius(pairing.aperture)
        given = problem.given(problem.angle(pairing.feed), radius, self._path_constant)
        p, q, clearance = problem.kernels.linear_form(
            given.theta1, given.x2p, given.alpha, given.Cp, given.Cp0, given.Cp_slope
        )
        # The first call reaches to the rim, whose ray shows which side is the clear one.
        self._side = self._side or np.sign(clearance.flat[-1])
        if not (clear := self._side * clearance > 0).all():
            raise problem.refuse("grazing", radius[~clear][-1])
        rate = problem.angle_span * pairing.feed_rate
        return [p * rate, q * rate * problem.rim_distance]


def solve_by_quadrature(problem: Problem, mapping: Mapping, path_constant: float) -> Solution:
    """Integrate the linear form inward from the subreflector's rim."""
    panels, error = resolve(mapping, LinearForm(problem, path_constant))
    p, q = panels.values[4:]
    exponent, at_rim = panels.integrals(p)
    factor = np.exp(exponent - at_rim)
    source, at_rim = panels.integrals(q / factor)
    nearness = factor * (1 + source - at_rim)

    values = np.concatenate([panels.values[:4], nearness[None]])
    error += float(tail(nearness).max())
    solved = replace(panels, values=values)
    return Solution(problem, mapping.aperture_power, path_constant, solved, error)
