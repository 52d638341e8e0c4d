"""The field that each reflector makes on the other, in far less than a term for each pair.

Once its phase is referred to the centre of a small patch of the subreflector, that patch's field
varies slowly over the main reflector. So it is summed at a few stations, and interpolated. The way
back is the transpose of the same steps.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.elements.mirrors import Mirror, cone_of
from dualrefl.analysis.elements.sums import Elements, distances, magnetic_field, phasor
from dualrefl.numerics.arrays import Array, ComplexArray, Indices
from dualrefl.numerics.discs import PolarGrid, grid_for
from dualrefl.progress import Progress

#: More patches mean fewer terms but more interpolations. This balances their times.
_BALANCE = 100
_SIDES = cone_of(math.pi).reshape(13, 24, 3)[::3, ::3].reshape(-1, 3)


class _Patch(NamedTuple):
    members: Indices
    centre: Array
    grid: PolarGrid
    stations: Array


@dataclass(frozen=True, eq=False)
class Coupling:
    """Between some points of the subreflector and a grid on the main reflector."""

    on_sub: Array
    main: Mirror
    grid: PolarGrid
    margin: float
    progress: Progress

    @cached_property
    def on_main(self) -> Array:
        return self.main.points_on(self.grid)

    def to_main(self, currents: ComplexArray) -> ComplexArray:
        """H there, from current elements on the subreflector."""
        field = np.zeros(self.on_main.shape, complex)
        for patch, advance, delay in self._each_patch("main reflector"):
            sources = Elements(self.on_sub[:, patch.members], currents[:, patch.members])
            slow = advance * magnetic_field(sources, patch.stations)
            field += delay * patch.grid.spread(slow, self.grid)
        return field

    def to_sub(self, currents: ComplexArray) -> ComplexArray:
        """H there, from current elements on the main reflector."""
        field = np.zeros(self.on_sub.shape, complex)
        for patch, advance, delay in self._each_patch("back to the subreflector"):
            gathered = advance * self.grid.gather(delay * currents, patch.grid)
            sources = Elements(patch.stations, gathered)
            field[:, patch.members] = magnetic_field(sources, self.on_sub[:, patch.members])
        return field

    def _each_patch(self, task: str) -> Iterator[tuple[_Patch, ComplexArray, ComplexArray]]:
        for done, patch in enumerate(self._patches):
            self.progress(task, done / len(self._patches))
            out, back = (distances(patch.centre, at)[0] for at in (patch.stations, self.on_main))
            yield patch, phasor(out), phasor(-back)

    @cached_property
    def _patches(self) -> list[_Patch]:
        count = self.on_sub.shape[1]
        wanted = count / math.sqrt(_BALANCE * self.grid.size)
        widest = 1.2 * float(np.ptp(self.on_sub, axis=1).max()) / math.sqrt(wanted)
        return [self._patch(members) for members in self._divided(np.arange(count), widest)]

    def _divided(self, members: Indices, widest: float) -> Iterator[Indices]:
        along = max(self.on_sub[:, members], key=np.ptp)
        if np.ptp(along) <= widest:
            yield members
            return
        low = along < (along.min() + along.max()) / 2
        yield from self._divided(members[low], widest)
        yield from self._divided(members[~low], widest)

    def _patch(self, members: Indices) -> _Patch:
        points, probe = self.on_sub[:, members], self.main.probe
        centre = (points.min(axis=1, keepdims=True) + points.max(axis=1, keepdims=True)) / 2
        corners = points[:, np.unique((_SIDES @ points).argmax(axis=1))]
        excess = distances(corners, probe) - distances(centre, probe)
        least = grid_for(excess, margin=self.margin, to_interpolate=True)
        grid = self.main.grid(least.rings, least.spokes)
        return _Patch(members, centre, grid, self.main.points_on(grid))
