"""Polar grids on the unit disc: how fine they must be, and interpolation between them."""

import math
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss


@dataclass(frozen=True)
class PolarGrid:
    """Gauss's rings by an even number of spokes. Values run along the last axis, ring by ring."""

    rings: int
    spokes: int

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


def _radii(rings: int) -> Array:
    return np.sqrt(gauss(rings)[0])


def _azimuths(spokes: int) -> Array:
    return (np.arange(spokes) + 0.5) * math.tau / spokes


@lru_cache(maxsize=16)
def _matrices(old: PolarGrid, new: PolarGrid) -> tuple[Array, Array, Array]:
    """A polynomial along each diameter, from its near and far halves; then Fourier's series."""
    known, degree = _radii(old.rings), 2 * old.rings - 1
    diameter = chebvander(np.concatenate([known, -known]), degree)
    along: Any = np.linalg.solve(diameter.T, chebvander(_radii(new.rings), degree).T).T
    orders = np.arange(1 - old.spokes // 2, old.spokes // 2)
    to, back = (np.exp(1j * np.outer(_azimuths(one.spokes), orders)) for one in (new, old))
    return along[:, : old.rings], along[:, old.rings :], (to @ back.conj().T).real / old.spokes
