"""A solved antenna as series in s, from which any ray can be had."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.chebyshev import Panels, Series, refine, tail
from dualrefl.synthesis.mapping import Mapping, Pairing
from dualrefl.synthesis.problem import Given, Problem

#: The error that each panel may add, relative to the antenna's size.
TOLERANCE = 5e-14


class State(NamedTuple):
    """Some rays of a solution: all that the kernels need to know of them."""

    given: Given
    r1: Array
    #: d(theta1)/ds and dx2'/ds.
    theta1_rate: Array
    x2p_rate: Array


@dataclass(frozen=True)
class Solution:
    """The mapping and the subreflector of one problem."""

    problem: Problem
    #: I3 against the radius, where the design prescribes it.
    aperture_power: Function | None
    path_constant: float
    #: At the nodes: the fields of ``Pairing``, the first two divided by s, then rim_distance / r1.
    panels: Panels
    #: An estimate of the relative error.
    error: float

    @cached_property
    def series(self) -> Series:
        return Series.through(self.panels.edges, self.panels.values)

    def state(self, s: Array) -> State:
        return self.state_from(s, self.series(s))

    def state_from(self, s: Array, values: Array) -> State:
        """The state at s, given the series' values there."""
        problem, last = self.problem, s >= 1
        # The rim ray is a boundary condition, so it is exact.
        feed, aperture = np.where(last, 1.0, np.minimum(np.abs(s * values[:2]), 1.0))
        given = problem.given(problem.angle(feed), problem.radius(aperture), self.path_constant)
        return State(
            given,
            problem.rim_distance / np.where(last, 1.0, values[4]),
            problem.angle_span * np.abs(values[2]),
            problem.branch * problem.radius_span * np.abs(values[3]),
        )

    def ray(self, state: State) -> Any:
        """The results of the kernel ``ray``."""
        return self.problem.kernels.ray(*state.given.with_distance(state.r1))

    def bending(self, state: State) -> Any:
        """The results of the kernel ``bending``. Curvature is infinite where a profile stops."""
        given = state.given
        with np.errstate(divide="ignore", invalid="ignore"):
            return self.problem.kernels.bending(
                *given.with_distance(state.r1),
                *(given.beta_slope, given.Cp_curvature, state.theta1_rate, state.x2p_rate),
            )


def resolve(
    mapping: Mapping, more: Callable[[Array, Pairing], list[Array]]
) -> tuple[Panels, float]:
    """Sample a mapping, and ``more`` functions of its rays, on panels that resolve them all.

    Also returns the sum of the panels' errors. The two fractions are divided by s, which keeps
    their ratio accurate on the axis. The other functions are rates or smoother than their rates,
    so a panel's width weighs their errors.
    """

    def errors(values: Array, right: Array, widths: Array) -> Array:
        tails = tail(values)
        return np.asarray(np.maximum(tails[:2].max(axis=0) * right, tails[2:].max(axis=0) * widths))

    def sample(s: Array, widths: Array) -> tuple[Array, Array]:
        pairing = mapping(s)
        values = np.array([pairing.feed / s, pairing.aperture / s, *pairing[2:], *more(s, pairing)])
        found = errors(values, s[:, -1], widths)
        if found.max() <= TOLERANCE:
            return values, found / TOLERANCE
        noise = np.broadcast_to(mapping.noise(pairing), s.shape).max(axis=-1)
        return values, found / (TOLERANCE + noise)

    panels = refine(sample, mapping.edges)
    return panels, float(errors(panels.values, panels.edges[1:], panels.widths).sum())
