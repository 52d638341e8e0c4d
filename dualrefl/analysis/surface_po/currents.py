"""The currents of physical optics on two mirrors of any shape."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.analysis.bounces import all_bounces
from dualrefl.analysis.elements.feed import SpaceFeed
from dualrefl.analysis.elements.mirrors import Mirrors, cone_of
from dualrefl.analysis.elements.sums import BYTES_AN_ELEMENT, Elements, distances, lit_by, phasor
from dualrefl.analysis.surface_po.coupling import Coupling
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PolarGrid
from dualrefl.progress import Progress, silent

#: Up to this diameter in wavelengths, waves are followed back to a subreflector that stands clear.
BOUNCES_UP_TO = 80
#: Single precision can settle the bounces no further than this.
_BOUNCE_TOLERANCE = 1e-5


@dataclass(frozen=True, eq=False)
class OpticsCurrents:
    """One pass. Nothing is solved until it is asked for."""

    mirrors: Mirrors
    #: How far it samples beyond the bandwidth.
    margin: float
    progress: Progress = silent

    @property
    def feed(self) -> SpaceFeed:
        return self.mirrors.feed

    @property
    def blockage(self) -> bool:
        """Whether the feed and the subreflector count beyond lighting the main reflector."""
        return self.mirrors.case.options.blockage and all(self.mirrors.case.system.has_metal)

    @property
    def bounces(self) -> bool:
        """Whether waves go back and forth between the reflectors, or light each just once."""
        small = self.mirrors.case.main_wavelengths <= BOUNCES_UP_TO * (1 + 1e-9)
        return self.blockage and (small or self.mirrors.casts_shadow)

    def memory_gb(self, reach: float) -> float:
        """An estimate of the peak, with a pattern out to this angle."""
        main = max(self._main_grid(reach).size, self._bounce_grid.size * self.bounces)
        return BYTES_AN_ELEMENT * (self._sub_grid.size + main) / 1e9

    def on_both(self, reach: float) -> Elements:
        """Elements whose far field is that of both reflectors, out to this angle from the beam."""
        pairs = zip(self.on_main(reach), self.on_sub, strict=True)
        return Elements(*(np.hstack(pair) for pair in pairs))

    def on_main(self, reach: float) -> Elements:
        grid = self._main_grid(reach)
        coupling, areas = self._coupling(grid), self.mirrors.main.areas_on(grid)
        incident = coupling.to_main(self.on_sub.currents)
        if self.blockage:
            incident += self._from_feed(coupling.on_main, areas)
        return self._coated(1, coupling.on_main, areas, incident, np.eye(3)[:, 2:])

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
        coarse = sub.grid(int(6 * self.margin), 2 * int(6 * self.margin))
        known, points = sub.points_on(coarse), sub.points_on(grid)
        slow = self.feed.magnetic(known) * phasor(distances(self.feed.centre, known))
        incident = coarse.spread(slow, grid) * phasor(-distances(self.feed.centre, points))
        return self._coated(0, points, sub.areas_on(grid), incident, points - self.feed.centre)

    def _coated(
        self, place: int, points: Array, areas: Array, incident: ComplexArray, ray: Array
    ) -> Elements:
        """Currents, with any phase and loss. ``ray`` is the one that arrives, or else leaves."""
        case, metal = self.mirrors.case, lit_by(points, areas, incident)
        if case.system.has_metal[place]:
            return metal
        sizes = np.linalg.norm(areas, axis=0) * np.linalg.norm(ray, axis=0)
        incidence = np.arccos(np.minimum(np.abs(np.sum(areas * ray, axis=0)) / sizes, 1))
        x, y = points[:2] / case.wavenumber
        kept = case.system.optics.interfaces[place].keeps_at(x, y, incidence)
        return Elements(
            points, metal.currents * np.sqrt(kept) * phasor(-self._delay(place, points))
        )

    def _delay(self, place: int, points: Array) -> Array:
        """The phase that the subreflector (0) or the main reflector (1) adds."""
        case = self.mirrors.case
        x, y = points[:2] / case.wavenumber
        return case.wavenumber * case.system.optics.interfaces[place].phase_at(x, y)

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
        arriving = distances(np.hstack(sources), sub.probe) + self._delay(0, sub.probe)
        return self.mirrors.grid_for(arriving, cone_of(math.pi) @ sub.probe, margin=self.margin)

    @cached_property
    def _paths_to_main(self) -> Array:
        sources = [self.mirrors.sub.landmarks, *[self.feed.centre] * self.blockage]
        probe = self.mirrors.main.probe
        return distances(np.hstack(sources), probe) + self._delay(1, probe)

    def _main_grid(self, reach: float) -> PolarGrid:
        """Fine enough for the pattern out to this angle."""
        leaving = -cone_of(reach) @ self.mirrors.main.probe
        return self.mirrors.grid_for(self._paths_to_main, leaving, margin=self.margin)

    @property
    def _bounce_grid(self) -> PolarGrid:
        return self.mirrors.grid_for(self._paths_to_main, self._paths_to_main, margin=self.margin)
