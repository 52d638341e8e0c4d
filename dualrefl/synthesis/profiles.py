"""A solved antenna's rays and profiles, looked up by radius or angle."""

from typing import Literal

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.roots import increasing_root
from dualrefl.surfaces.profile import Profile
from dualrefl.synthesis.rays import Rays, rays_at
from dualrefl.synthesis.solution import Solution

Coordinate = Literal["theta1", "aperture_r", "sub_r", "main_r"]


class RayFinder:
    """Finds the rays at which one coordinate takes given values."""

    def __init__(self, solution: Solution, coordinate: Coordinate) -> None:
        self._solution, self._coordinate = solution, coordinate
        falling = solution.problem.inverted and coordinate in ("aperture_r", "main_r")
        self._sign = -1.0 if falling else 1.0
        self._s = np.concatenate([[0], solution.panels.nodes.ravel(), [1]])
        table = getattr(rays_at(solution, self._s), coordinate)
        self.low, self.high = sorted(map(float, table[[0, -1]]))
        self._table = self._sign * table

    def __call__(self, values: Array) -> Rays:
        wanted = self._sign * values
        guess = np.asarray(np.interp(wanted, self._table, self._s))

        def surplus(s: Array) -> tuple[Array, Array]:
            position, rate = self._position(s)
            miss = self._sign * position - wanted
            # Where the coordinate barely moves, s cannot be told apart any better than this.
            return np.where(np.abs(miss) < 4e-16 * self.high, 0.0, miss), self._sign * rate

        s = increasing_root(surplus, guess, 0.0, 1.0, 1e-14)
        s = np.where(wanted <= self._table[0], 0.0, np.where(wanted >= self._table[-1], 1.0, s))
        return rays_at(self._solution, s)

    def _position(self, s: Array) -> tuple[Array, Array]:
        solution, state = self._solution, self._solution.state(s)
        branch = solution.problem.branch
        if self._coordinate == "theta1":
            return state.given.theta1, state.theta1_rate
        if self._coordinate == "aperture_r":
            return branch * state.given.x2p, branch * state.x2p_rate
        ray, bending = solution.ray(state), solution.bending(state)
        if self._coordinate == "sub_r":
            return ray.x1, bending.dx1
        return branch * ray.x2, branch * bending.dx2


class SynthesizedProfile(Profile):
    """One reflector. Heights, slopes and curvatures all come from the kernels, ray by ray."""

    def __init__(self, solution: Solution, name: Literal["sub", "main"]) -> None:
        self._name = name
        self._find = RayFinder(solution, "sub_r" if name == "sub" else "main_r")
        self.inner_radius, self.outer_radius = self._find.low, self._find.high

    def _z(self, radius: Array) -> Array:
        return self._of_rays(radius, "z")

    def _slope(self, radius: Array) -> Array:
        return self._of_rays(radius, "slope")

    def _curvature(self, radius: Array) -> Array:
        return self._of_rays(radius, "curvature")

    def _of_rays(self, radius: Array, quantity: str) -> Array:
        values: Array = getattr(self._find(radius), f"{self._name}_{quantity}")
        return values
