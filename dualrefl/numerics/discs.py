"""Polar grids on the unit disc: how fine they must be, interpolation, and inverting a map."""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebder, chebvander

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss


@dataclass(frozen=True)
class PolarGrid:
    """Gauss's rings by an even number of spokes. Values run along the last axis, ring by ring."""

    rings: int
    spokes: int
    #: Values are smooth in the azimuth and the squared radius, but not across the centre.
    is_annulus: bool = False

    @property
    def size(self) -> int:
        return self.rings * self.spokes

    @property
    def points(self) -> ComplexArray:
        turns: Any = np.exp(1j * _azimuths(self.spokes))
        return np.ravel(_radii(self.rings)[:, None] * turns)

    @property
    def areas(self) -> Array:
        return np.repeat(gauss(self.rings)[1] * np.pi / self.spokes, self.spokes)

    def spread(self, values: Any, onto: "PolarGrid") -> Any:
        """Interpolate values on this grid to the points of another."""
        return self._mapped(values, *_matrices(self, onto))

    def gather(self, values: Any, onto: "PolarGrid") -> Any:
        """The transpose of ``onto.spread``: sources there that act as these do."""
        return self._mapped(values, *(matrix.T for matrix in _matrices(onto, self)))

    def at(self, values: Array, points: ComplexArray) -> Array:
        """Interpolate values [function, point of this grid] to any points of the disc."""
        table = values.reshape(-1, self.rings, self.spokes)
        diameters = np.concatenate([table, np.roll(table, self.spokes // 2, axis=-1)], axis=1)
        along = _along_diameter(self, np.abs(points)) @ diameters
        return np.asarray(np.einsum("fps,ps->fp", along, _around(self.spokes, np.angle(points))))

    def stepped(self, points: ComplexArray, steps: ComplexArray) -> tuple[ComplexArray, Array]:
        """Where short steps end, kept on the surface; and a level that is negative within it."""
        if not self.is_annulus:
            wanted = points + steps
            return wanted / np.maximum(np.abs(wanted), 1), np.abs(wanted) ** 2 - 1
        ratio = steps / points
        square = np.abs(points) ** 2 * (1 + 2 * ratio.real)
        turn = np.exp(1j * (np.angle(points) + ratio.imag.clip(-1, 1)))
        return np.sqrt(square.clip(1e-8, 1)) * turn, square * (square - 1)

    def gradient(self, values: Array) -> Array:
        """The derivatives by x and by y, on a new first axis."""
        radii, azimuths = _radii(self.rings), _azimuths(self.spokes)
        same = np.eye(self.rings)
        rates = np.hsplit(_along_diameter(self, radii, order=1), 2)
        outward = self._mapped(values, rates[0], rates[1], np.eye(self.spokes))
        around = self._mapped(values, same / radii, 0 * same, _around(self.spokes, azimuths, 1))
        x, y = (turn := self.points / np.abs(self.points)).real, turn.imag
        return np.array([x * outward - y * around, y * outward + x * around])

    def share_below_zero(self, level: Array) -> Array:
        """The part of each point's cell in which a smooth function is negative."""
        squares, widths = gauss(self.rings)
        table = level.reshape(self.rings, self.spokes)
        rate = np.gradient(table, squares, axis=0)
        in_middle = table + rate * (widths.cumsum() - widths / 2 - squares)[:, None]
        span = np.maximum(np.abs(rate) * widths[:, None], 1e-300)
        return np.asarray(0.5 - in_middle.clip(-span / 2, span / 2) / span).ravel()

    def _mapped(self, values: Any, near: Array, far: Array, around: Array) -> Any:
        table = values.reshape(-1, self.rings, self.spokes)
        table = near @ table + far @ np.roll(table, self.spokes // 2, axis=-1)
        return (table.reshape(-1, self.spokes) @ around.T).reshape(*values.shape[:-1], -1)


#: Phases are known on this grid, to find how fast they turn.
PROBE = PolarGrid(12, 32)


def terms_needed(bandwidth: float, margin: float) -> int:
    """The spectrum of a wave dies away beyond its bandwidth, within about the cube root of that."""
    return math.ceil(bandwidth + margin * (math.cbrt(bandwidth) + 2))


def grid_for(*phases: Array, margin: float, to_interpolate: bool = False) -> PolarGrid:
    """A grid that integrates any product of waves, one from each family [wave, point of PROBE]."""
    tables = [phase.reshape(-1, PROBE.rings, PROBE.spokes) for phase in phases]
    steps = np.diff(np.arcsin(_radii(PROBE.rings)))[:, None]
    outward = [np.diff(table, axis=1) / steps for table in tables]
    around = [(table - np.roll(table, 1, axis=2)) * PROBE.spokes / math.tau for table in tables]

    def degree(rates: list[Array]) -> int:
        extremes = [sum(pick(rate, axis=0) for rate in rates) for pick in (np.min, np.max)]
        return terms_needed(float(np.abs(extremes).max()), margin) * (2 if to_interpolate else 1)

    return PolarGrid(degree(outward) // 4 + 2, degree(around) // 2 * 2 + 2)


def polar_grid(rings: int, spokes: int) -> ComplexArray:
    """Points (ring, spoke) of the unit disc, from its centre to its rim."""
    turns = np.exp(2j * np.pi * np.arange(spokes) / spokes)
    return np.asarray(np.linspace(0, 1, rings)[:, None] * turns)


_STARTS = polar_grid(13, 24)[1:].ravel() * 0.99
_STEP = 1e-6


def find_own_points(
    image: Callable[[ComplexArray], ComplexArray], wanted: ComplexArray
) -> ComplexArray:
    """Invert a smooth, one-to-one map of the disc, by Newton's method from the nearest sample.

    A point beyond the image gets one on the rim.
    """
    from scipy.spatial import KDTree

    samples, goal = image(_STARTS), wanted.ravel()
    tree = KDTree(np.column_stack([samples.real, samples.imag]))
    own = _STARTS[tree.query(np.column_stack([goal.real, goal.imag]))[1]]
    floor, active = 1e-14 * np.abs(samples).max(), np.arange(len(own))
    for _ in range(60):
        here, along_x, along_y = image(own[active] + np.array([[0], [_STEP], [1j * _STEP]]))
        miss, along_x, along_y = goal[active] - here, along_x - here, along_y - here
        area = (along_x.conj() * along_y).imag
        step = ((miss.conj() * along_y).imag + 1j * (along_x.conj() * miss).imag) * _STEP
        step = np.divide(step, area, out=np.zeros_like(step), where=area != 0)
        moved = own[active] + step / np.maximum(np.abs(step) / 0.2, 1)
        moved /= np.maximum(np.abs(moved), 1)
        found = np.abs(miss) <= floor
        settled = found | (np.abs(moved - own[active]) < 1e-11)
        own[active] = np.where(found, own[active], moved)
        if not (active := active[~settled]).size:
            break
    return np.asarray(own.reshape(wanted.shape))


def _radii(rings: int) -> Array:
    return np.sqrt(gauss(rings)[0])


def _azimuths(spokes: int) -> Array:
    return (np.arange(spokes) + 0.5) * math.tau / spokes


@lru_cache(maxsize=16)
def _matrices(old: PolarGrid, new: PolarGrid) -> tuple[Array, Array, Array]:
    """A polynomial along each diameter, from its near and far halves; then Fourier's series."""
    near, far = np.hsplit(_along_diameter(old, _radii(new.rings)), 2)
    return near, far, _around(old.spokes, _azimuths(new.spokes))


def _along_diameter(grid: PolarGrid, radii: Array, order: int = 0) -> Array:
    """From values on the near and far halves of a diameter, to those or a derivative at radii."""
    known, degree = _radii(grid.rings), 2 * grid.rings - 1
    terms = chebvander(radii, degree - order) @ chebder(np.eye(degree + 1), order)
    weights = np.linalg.solve(chebvander(np.append(known, -known), degree).T, terms.T).T
    near, far = np.hsplit(weights, 2)
    return np.hstack([near + far, 0 * far] if grid.is_annulus else [near, far])


def _around(spokes: int, azimuths: Array, order: int = 0) -> Array:
    """From values on the spokes, to those or a derivative at other azimuths."""
    waves = 1j * np.arange(1 - spokes // 2, spokes // 2)
    to, back = (np.exp(np.outer(angles, waves)) for angles in (azimuths, -_azimuths(spokes)))
    return np.asarray(((to * waves**order) @ back.T).real / spokes)
