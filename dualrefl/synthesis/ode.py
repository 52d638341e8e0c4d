"""The general solver: the report's f_theta1 and f_y1 under SciPy's DOP853."""

from collections.abc import Callable
from contextlib import suppress
from itertools import pairwise

import numpy as np
from scipy.integrate import DOP853, OdeSolution

from dualrefl.errors import ImpossibleDesignError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import Series
from dualrefl.synthesis.energy import EvenMapping, PowerBalance
from dualrefl.synthesis.mapping import Mapping, Pairing
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.quadrature import LinearForm
from dualrefl.synthesis.solution import Solution, resolve

_TOLERANCE = 5e-14
#: Between its steps the integrator is less accurate than at them, unless they are short.
_LONGEST_STEP = 0.025
_MOST_STEPS = 2000


class IntegratedMapping:
    """The differential form (1.16). It starts on the feed's axis, away from which errors decay."""

    def __init__(self, energy: EvenMapping) -> None:
        self.energy, self.edges = energy, energy.edges
        self.aperture_power, problem = energy.aperture_power, energy.balance.problem
        self._feed = _integrate(
            lambda s, feed: self._pairing(s, feed).feed_rate,
            self.edges,
            lambda s, feed: problem.refuse("convergence", problem.radius(2 * s - feed)),
        )
        #: The last ray must reach the rim, so its miss measures the error.
        self.miss = abs(float(self._feed(1.0)[0]) - 1)

    def __call__(self, s: Array) -> Pairing:
        return self._pairing(s, self._feed(s.ravel() if s.ndim else s)[0].reshape(s.shape))

    def noise(self, pairing: Pairing) -> Array | float:
        return self.energy.noise(pairing) + self.miss

    def _pairing(self, s: Array, feed: Array) -> Pairing:
        return self.energy.pairing(s, feed.clip(np.maximum(2 * s - 1, 0), np.minimum(2 * s, 1)))


def integrated_mapping(balance: PowerBalance) -> Mapping:
    """(1.16), unless it loses accuracy, as where both patterns vanish together; then (1.17)."""
    integral = EvenMapping(balance)
    with suppress(ImpossibleDesignError):
        if (integrated := IntegratedMapping(integral)).miss < 1e-11:
            return integrated
    return integral


def solve_by_ode(problem: Problem, mapping: Mapping, path_constant: float) -> Solution:
    """Integrate f_y1 inward from the subreflector's rim, where y1 = 0."""
    size = problem.rim_distance
    # As a series the mapping is quick to call, and free of the noise that would stall the steps.
    paired, _ = resolve(mapping, lambda _s, _pairing: [])
    series = Series.through(paired.edges, paired.values)
    if problem.kernels.has_linear_form:
        # It shares its poles with f_y1, and finds them without stepping into one.
        LinearForm(problem, path_constant)(paired.nodes, mapping(paired.nodes))

    def rate(s: Array, height: Array) -> Array:
        feed, aperture, feed_rate, _ = series(s)
        ray = problem.given(problem.angle(s * feed), problem.radius(s * aperture), path_constant)
        y1, turning = size * height, problem.angle_span * feed_rate
        slope: Array = problem.kernels.f_y1(
            ray.theta1, y1, ray.x2p, ray.alpha, ray.beta, ray.beta_slope,
            ray.Cp, ray.Cp0, ray.Cp_slope, turning,
        )  # fmt: skip
        return slope / size

    height = _integrate(
        rate,
        paired.edges[::-1],
        lambda s, _: problem.refuse("grazing", problem.radius(mapping(s).aperture)),
    )

    def nearness(s: Array, pairing: Pairing) -> list[Array]:
        radius = problem.radius(pairing.aperture)
        ray = problem.given(problem.angle(pairing.feed), radius, path_constant)
        y1 = size * height(s.ravel())[0].reshape(s.shape)
        r1 = problem.kernels.feed_distance(ray.theta1, y1, ray.alpha, ray.beta)
        problem.require("sub_distance", r1 > 0, radius)
        return [size / r1]

    panels, error = resolve(mapping, nearness)
    miss = mapping.miss if isinstance(mapping, IntegratedMapping) else 0.0
    return Solution(
        problem, mapping.aperture_power, path_constant, panels, error + miss + 10 * _TOLERANCE
    )


def _integrate(
    rate: Callable[[Array, Array], Array],
    edges: Array,
    failure: Callable[[Array, Array], Exception],
) -> OdeSolution:
    """Solve y' = rate(s, y) from y = 0, starting afresh at each edge, where the rate may jump."""
    places, pieces, value = [edges[0]], [], np.zeros(1)
    for start, stop in pairwise(edges):
        stepper = DOP853(
            lambda s, y: rate(np.asarray(s), np.asarray(y[0])).reshape(1),
            start,
            value,
            stop,
            rtol=_TOLERANCE,
            atol=_TOLERANCE / 10,
            first_step=min(abs(stop - start), _LONGEST_STEP),
            max_step=_LONGEST_STEP,
        )
        for _ in range(_MOST_STEPS):
            if stepper.status != "running" or stepper.step() is not None:
                break
            places.append(stepper.t)
            pieces.append(stepper.dense_output())
        if stepper.status != "finished":
            raise failure(np.asarray(stepper.t), stepper.y[0])
        value = stepper.y
    return OdeSolution(places, pieces)
