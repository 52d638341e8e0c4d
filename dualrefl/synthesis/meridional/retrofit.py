"""The mapping that a main reflector fixes, when it exists and the phase is to be flat."""

from typing import Any

import numpy as np

from dualrefl.design.dish import Dish
from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.roots import increasing_root
from dualrefl.synthesis.meridional.classical import ClassicalPairs, FixedPairs
from dualrefl.synthesis.meridional.problem import Prescribed, Problem
from dualrefl.synthesis.meridional.refusals import Faults
from dualrefl_generated import given_dish

_FRACTIONS = np.linspace(0, 1, 1001)


def fixed_pairs(problem: Problem, depth: Array) -> FixedPairs:
    """The pairs of designs that ask for no aperture field."""
    dish = problem.design.dish
    return ClassicalPairs(problem, depth) if dish is None else DishPairs(problem, dish)


class DishPairs(FixedPairs):
    """The designs of a batch share their dish and their geometry, and so their mapping."""

    def __init__(self, problem: Problem, dish: Dish) -> None:
        self.problem, self._dish = problem, dish
        self._path = problem.path_constant(0.0)

    def landing(self, designs: Indices, theta1: Array) -> tuple[Array, Array]:
        problem = self.problem
        known, span = self._from_feed(theta1), problem.branch * problem.radius_span

        def surplus(fraction: Array) -> tuple[Array, Array]:
            ray = self._ray(fraction, known)
            return ray.theta1 - theta1, ray.rate * span

        guess = np.clip((theta1 - problem.first_angle) / problem.angle_span, 0, 1)
        fraction = increasing_root(surplus, guess, 0.0, 1.0, 1e-12)
        ray = self._ray(fraction, known)
        return problem.branch * problem.radius(fraction), (1 - ray.drift) / ray.rate

    def _faults(self) -> Faults:
        """Where neighbouring rays of the dish cross at the subreflector, it would have a cusp."""
        problem, faults = self.problem, super()._faults()
        ray = self._ray(_FRACTIONS, self._from_feed(problem.angle(_FRACTIONS)))
        crossed = np.where(problem.branch * ray.rate > 0, np.nan, problem.radius(_FRACTIONS))
        faults.mark("dish_caustic", problem.each(np.fmin.reduce(crossed)))
        return faults

    def _from_feed(self, theta1: Array) -> Prescribed:
        return self.problem.prescribed_at(theta1, np.zeros(()), self._path)

    def _ray(self, fraction: Array, known: Prescribed) -> Any:
        point = self._dish.point(self.problem.radius(fraction), self.problem.branch)
        return given_dish.feed_angle(*point, known.alpha, known.beta_slope, known.Cp, known.Cp0)
