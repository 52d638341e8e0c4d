"""The currents of physical optics on both offset reflectors."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.analysis.currents import all_bounces
from dualrefl.analysis.offset.coupling import Coupling
from dualrefl.analysis.offset.feed import TiltedFeed
from dualrefl.analysis.offset.mirrors import Mirrors, cone_of, distances
from dualrefl.analysis.offset.rays import ray_reach
from dualrefl.analysis.offset.sums import Elements, lit_by, phasor
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PolarGrid, grid_for
from dualrefl.progress import Progress, silent
from dualrefl_generated import space_waves

#: How far each pass samples beyond the bandwidth, until two in a row agree.
MARGINS = (2.0, 3.0, 5.0, 8.0, 13.0)
#: Up to these diameters in wavelengths, waves are followed back to a subreflector that stands
#: clear of the beam, and the pattern goes all the way round.
BOUNCES_UP_TO, WHOLE_PATTERN_UP_TO = 80, 130
#: Any larger share of the aperture in the subreflector's shadow needs those waves at every size.
_HARMLESS_SHADOW = 2e-4
_BYTES_A_POINT = 600
#: Single precision can settle the bounces no further than this.
_BOUNCE_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class OpticsCurrents:
    """One pass. Nothing is solved until it is asked for."""

    mirrors: Mirrors
    feed: TiltedFeed
    blockage: bool
    margin: float
    progress: Progress = silent

    @property
    def bounces(self) -> bool:
        """Whether waves go back and forth between the reflectors, or light each just once."""
        small = self.mirrors.main_wavelengths <= BOUNCES_UP_TO
        return self.blockage and (small or self.mirrors.shadow > _HARMLESS_SHADOW)

    @property
    def reach(self) -> float:
        """The widest angle at which the pattern is given."""
        if self.mirrors.main_wavelengths > WHOLE_PATTERN_UP_TO:
            return ray_reach(self.mirrors)
        return math.pi if self.blockage else math.pi / 2

    @property
    def memory_gb(self) -> float:
        """An estimate of the peak, with the pattern."""
        main = max(self.main_grid(self.reach).size, self._bounce_grid.size * self.bounces)
        return _BYTES_A_POINT * (self._sub_grid.size + main) / 1e9

    def radiating(self, reach: float) -> Elements:
        """Elements whose far field is that of the reflectors, out to this angle from the beam."""
        main = self.on_main(self.main_grid(reach))
        if not self.blockage:
            return main
        return Elements(*(np.hstack(pair) for pair in zip(main, self.on_sub, strict=True)))

    def on_main(self, grid: PolarGrid) -> Elements:
        coupling, areas = self._coupling(grid), self.mirrors.main.areas_on(grid)
        incident = coupling.to_main(self.on_sub.currents)
        if self.blockage:
            incident += self._from_feed(coupling.on_main, areas)
        return lit_by(coupling.on_main, areas, incident)

    def far_field(self, moments: ComplexArray, toward: Array) -> ComplexArray:
        """E, from what `moment_toward` finds of such elements."""
        return np.array(space_waves.far_field(*moments, *toward))

    @cached_property
    def on_sub(self) -> Elements:
        if not self.bounces:
            return self._lit_once
        coupling, first = self._coupling(self._bounce_grid), self._lit_once
        on_sub = first.points, self.mirrors.sub.areas_on(self._sub_grid)
        on_main = coupling.on_main, self.mirrors.main.areas_on(coupling.grid)

        def returned(incident: ComplexArray) -> ComplexArray:
            back = coupling.to_sub(lit_by(*on_main, incident).currents)
            return lit_by(*on_sub, back).currents.ravel()

        currents = all_bounces(
            first.currents.ravel() + returned(self._from_feed(*on_main)),
            lambda one: returned(coupling.to_main(one.reshape(3, -1))),
            _BOUNCE_TOLERANCE,
        )
        return Elements(first.points, currents.reshape(3, -1))

    @cached_property
    def _lit_once(self) -> Elements:
        """The subreflector's currents from the feed alone."""
        sub, grid = self.mirrors.sub, self._sub_grid
        # The feed's field is dear, but smooth once the phase of its path is taken out.
        coarse = PolarGrid(int(6 * self.margin), 2 * int(6 * self.margin))
        known, points = sub.points_on(coarse), sub.points_on(grid)
        slow = self.feed.magnetic(known) * phasor(distances(self.feed.centre, known))
        incident = coarse.spread(slow, grid) * phasor(-distances(self.feed.centre, points))
        return lit_by(points, sub.areas_on(grid), incident)

    def _from_feed(self, points: Array, areas: Array) -> ComplexArray:
        """H on the main reflector, where it faces the feed."""
        facing = np.sum(areas * (self.feed.centre - points), axis=0) > 0
        return np.asarray(facing * self.feed.far_magnetic(points))

    def _coupling(self, grid: PolarGrid) -> Coupling:
        return Coupling(self._lit_once.points, self.mirrors.main, grid, self.margin, self.progress)

    @cached_property
    def _sub_grid(self) -> PolarGrid:
        sub, main = self.mirrors.sub, self.mirrors.main
        sources = [self.feed.centre, main.landmarks] if self.bounces else [self.feed.centre]
        arriving = distances(np.hstack(sources), sub.probe)
        return grid_for(arriving, cone_of(math.pi) @ sub.probe, margin=self.margin)

    @cached_property
    def _paths_to_main(self) -> Array:
        sources = [self.mirrors.sub.landmarks, *[self.feed.centre] * self.blockage]
        return distances(np.hstack(sources), self.mirrors.main.probe)

    def main_grid(self, reach: float) -> PolarGrid:
        """Fine enough for the pattern out to this angle."""
        leaving = -cone_of(reach) @ self.mirrors.main.probe
        return grid_for(self._paths_to_main, leaving, margin=self.margin)

    @property
    def _bounce_grid(self) -> PolarGrid:
        return grid_for(self._paths_to_main, self._paths_to_main, margin=self.margin)
