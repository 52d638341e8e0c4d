"""A solved antenna's rays and profiles, looked up by radius or angle."""

from typing import Literal

import numpy as np

from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.meridional.rays import Rays, rays_at
from dualrefl.synthesis.meridional.solution import Coordinate, Solutions


class RayFinder:
    """Finds the rays of a lone design at which one coordinate takes given values."""

    def __init__(self, solution: Solutions, coordinate: Coordinate) -> None:
        self._solution, self._coordinate = solution, coordinate
        self._ends = getattr(rays_at(solution, np.array([0.0, 1.0])), coordinate)
        self.low, self.high = sorted(map(float, self._ends))

    def __call__(self, values: Array) -> Rays:
        s, (first, last) = self._solution.find(self._coordinate, values), self._ends
        s = np.where(values == first, 0.0, np.where(values == last, 1.0, s))
        return rays_at(self._solution, s)


class SynthesizedProfile(Profile):
    """One reflector. Heights, slopes and curvatures all come from the kernels, ray by ray."""

    def __init__(self, solution: Solutions, name: Literal["sub", "main"]) -> None:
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
