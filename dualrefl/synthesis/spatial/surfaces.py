"""Each synthesized offset reflector as a height over its own frame."""

from functools import cached_property

import numpy as np

from dualrefl.model.surfaces.framed import FramedSurface, PartName
from dualrefl.numerics.arrays import ONLY, Array, ComplexArray, Indices
from dualrefl.numerics.extremes import close_in
from dualrefl.synthesis.spatial.fits import ConicFit, fit_conic
from dualrefl.synthesis.spatial.solution import OffsetSolution


class OffsetSurface(FramedSurface):
    """One reflector, whose rays give its normals. Its frame's +z is the side that they are on."""

    def __init__(self, name: PartName, solution: OffsetSolution, radius: float) -> None:
        super().__init__(name, self._ray_points, 2 * radius * solution.error)
        self._solution, self._radius = solution, radius

    def __repr__(self) -> str:
        return f"OffsetSurface(name={self.name!r})"

    @cached_property
    def size(self) -> tuple[float, float]:
        """The chord in the plane of symmetry, and the width across that plane."""

        def narrowness(_column: Indices, phi: Array) -> Array:
            return -np.abs(self._place(np.exp(1j * phi)).imag)

        phi = np.linspace(0, np.pi, 33)[:, None]
        widest = close_in(narrowness, phi, narrowness(ONLY, phi), np.ones((31, 1), bool))[2].min()
        return float(np.linalg.norm(np.subtract(*self.rim(2)))), float(-2 * widest)

    @cached_property
    def conic(self) -> ConicFit:
        """Its departure from the conic that fits it best."""
        return fit_conic(self._solution, self._radius, self.name)

    def _ray_points(self, own: ComplexArray) -> Array:
        return np.asarray(getattr(self._solution.rays(own, self._radius), self.name))

    def _main_centre(self) -> Array:
        layout = self._solution.layout
        return np.multiply(self._radius, [layout.main_x, 0, layout.main_z])

    def _normals(self, own: ComplexArray) -> Array:
        normals = getattr(self._solution.rays(own), f"{self.name}_normal")
        return np.asarray(normals @ self.frame.axes.T)
