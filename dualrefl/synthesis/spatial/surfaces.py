"""Each synthesized offset reflector as a height over its own frame."""

from functools import cached_property

import numpy as np

from dualrefl.model.surfaces.framed import FramedSurface, PartName
from dualrefl.numerics.arrays import ONLY, Array, ComplexArray, Indices
from dualrefl.numerics.extremes import close_in
from dualrefl.synthesis.spatial.fits import ConicFit, fit_conic
from dualrefl.synthesis.spatial.solution import OffsetSolution, Solved


class OffsetSurface(FramedSurface):
    """One reflector, whose rays give its normals. Its frame's +z is the side that they are on."""

    def __init__(self, name: PartName, solution: Solved, radius: float) -> None:
        super().__init__(name, self._ray_points, 2 * radius * solution.error)
        self._solution, self._radius = solution, radius

    def __repr__(self) -> str:
        return f"OffsetSurface(name={self.name!r})"

    @cached_property
    def size(self) -> tuple[float, float]:
        """The chord in the plane of symmetry, and the width across that plane."""
        middle = self._place(np.zeros(1, complex))[0]

        def narrowness(_column: Indices, phi: Array) -> Array:
            return np.asarray(-np.abs((self._place(np.exp(1j * phi)) - middle).imag))

        def reach(half: int) -> float:
            phi, inside = np.pi * (half + np.linspace(0, 1, 33))[:, None], np.ones((31, 1), bool)
            return -float(close_in(narrowness, phi, narrowness(ONLY, phi), inside)[2].min())

        width = 2 * reach(0) if self._solution.is_even else reach(0) + reach(1)
        return float(np.linalg.norm(np.subtract(*self.rim(2)))), width

    @cached_property
    def conic(self) -> ConicFit:
        """Its departure from the conic that fits it best."""
        return fit_conic(self._solution, self._radius, self.name)

    def _ray_points(self, own: ComplexArray) -> Array:
        return self._solution.points(own, self._radius)[self.name == "main"]

    def _main_centre(self) -> Array:
        layout = self._solution.layout
        centre = np.multiply(self._radius, [layout.main_x, 0, layout.main_z])
        if isinstance(self._solution, OffsetSolution):
            return centre
        # A tilted beam leaves the surface beside the aperture's centre.
        point = self._ray_points(self._solution.own_points("aperture", np.zeros(1, complex)))[0]
        return np.where(np.abs(point - centre) > self._slack, point, centre)

    def _normals(self, own: ComplexArray) -> Array:
        rays = self._solution.rays(own)
        normals = getattr(rays, f"{self.name}_normal")
        if self.name == "main":
            # Rays reach a lens's outer face from behind.
            normals = normals * np.sign((normals * rays.exit_direction).sum(axis=-1))[..., None]
        return np.asarray(normals @ self.frame.axes.T)
