"""Geometrical optics: carry the feed's field along the rays, to the aperture."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.analysis.offset.feed import POLARISATIONS, TiltedFeed
from dualrefl.analysis.offset.mirrors import Mirrors, cone_of
from dualrefl.analysis.offset.sums import Elements, lit_by, phasor
from dualrefl.analysis.ray_tubes import LOBES, Budget
from dualrefl.model.feeds.efficiency import taper_efficiency
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PolarGrid, grid_for
from dualrefl_generated import edge_waves, space_waves

#: Rings of rays for each pass in turn, until two in a row agree.
RINGS = (16, 24, 40, 64, 104)


def ray_reach(mirrors: Mirrors) -> float:
    """The widest angle of a pattern that is not given all round."""
    return math.asin(min(1.0, LOBES / mirrors.main_wavelengths))


@dataclass(frozen=True, eq=False)
class RayCurrents:
    """One pass. With blockage, the subreflector's shadow is left out."""

    mirrors: Mirrors
    feed: TiltedFeed
    blockage: bool
    rings: int

    @property
    def reach(self) -> float:
        return ray_reach(self.mirrors)

    def radiating(self, reach: float) -> Elements:
        """Elements whose `far_field` is that of the aperture, out to this angle."""
        return self.on_main(self.main_grid(reach))

    def on_main(self, grid: PolarGrid) -> Elements:
        """The main reflector's currents, carried along the beam to the mean height of its rim."""
        points = self._in_aperture(self.mirrors.main.points_on(grid))
        currents = self._in_phase(grid) * phasor(-points[2])
        return Elements(points, currents * (self.mirrors.unshadowed(grid) if self.blockage else 1))

    def far_field(self, moments: ComplexArray, toward: Array) -> ComplexArray:
        """E, from what `moment_toward` finds of those elements."""
        return np.array(space_waves.aperture_far_field(*moments[:2], *toward))

    def budget(self, surface: float) -> Budget:
        """``surface`` is only entered in it."""
        grid = self.main_grid(0.0)
        # Along the beam, the part of a current across it is as the aperture's field.
        parts = POLARISATIONS[self.feed.polarisation].conj() @ self._in_phase(grid)[:2]
        powers = np.sum(np.abs(parts) ** 2 / grid.areas, axis=1)
        in_phase, whole = np.abs(parts[0]).sum(), abs(parts[0].sum())
        passing = abs(parts[0] @ self.mirrors.unshadowed(grid)) if self.blockage else whole
        return Budget(
            spillover=self.mirrors.antenna.efficiency.spillover,
            cross_polar=float(powers[0] / powers.sum()),
            taper=float(taper_efficiency(in_phase, powers[0], math.pi)),
            phase=float((whole / in_phase) ** 2),
            blockage=float((passing / whole) ** 2),
            surface=surface,
        )

    def main_grid(self, reach: float) -> PolarGrid:
        """Fine enough for the pattern out to this angle, and for the edge of a shadow."""
        probe = self._in_aperture(self.mirrors.main.probe)
        grid = grid_for(cone_of(reach) @ probe, margin=3.0)
        return PolarGrid(grid.rings + 4 * self.rings, grid.spokes + 4 * self.rings)

    def _in_aperture(self, points: Array) -> Array:
        return np.vstack([points[:2], np.full_like(points[2], self.mirrors.main.rim[2].mean())])

    def _in_phase(self, grid: PolarGrid) -> ComplexArray:
        """Current elements, with the phase that their rays have in the plane z = 0."""
        main, (traced, magnetic) = self.mirrors.main, self._traced
        incident = traced.spread(magnetic, grid)
        return lit_by(main.points_on(grid), main.areas_on(grid), incident).currents

    @cached_property
    def _traced(self) -> tuple[PolarGrid, ComplexArray]:
        grid, k = PolarGrid(self.rings, 2 * self.rings), self.mirrors.wavenumber
        antenna, rays = self.mirrors.antenna, self.mirrors.aperture_rays(grid.points)
        # In the aperture a tube is as wide as it would be at this distance from the feed.
        distance = k * np.sqrt(rays.spread)
        arriving = self.feed.along_rays(rays.direction.T, distance)
        reflected = np.array(space_waves.reflected_magnetic(*rays.sub_normal.T, *arriving))
        rest = k * antenna.path_length - distance
        caustics = 2.0 * (antenna.design.geometry.kind == "gregorian")
        # The kernel's time factor is exp(-iwt).
        delay = edge_waves.carried(rest, 1.0, 1.0, 1.0, 1.0, caustics=caustics).conj()
        return grid, reflected * delay
