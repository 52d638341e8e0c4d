"""The fields of many current elements, as matrix products. Lengths are in radians.

Sines are taken in single precision, where NumPy is twenty times as quick. The rounding of each
term is independent of the others', and leaves about a millionth in a sum.
"""

import math
from typing import NamedTuple

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import rings, space_waves

#: The memory that goes with each element, on the way to its field.
BYTES_AN_ELEMENT = 600
_PAIRS_AT_ONCE = 2**16
#: Long rows are cut, so that a block of pairs stays in the processor's cache.
_SOURCES_AT_ONCE = 2048


class Elements(NamedTuple):
    """Points [xyz, point], and the current at each, multiplied by its area."""

    points: Array
    currents: ComplexArray


def lit_by(points: Array, areas: Array, magnetic: ComplexArray) -> Elements:
    """The currents of physical optics."""
    return Elements(points, np.array(space_waves.optics_current(*areas, *magnetic)))


def distances(sources: Array, points: Array) -> Array:
    """As [source, point]."""
    return np.asarray(np.linalg.norm(points[:, None] - sources[:, :, None], axis=0))


def phasor(phase: Array) -> ComplexArray:
    """exp(j phase), to seven digits."""
    cosine, sine = _cosine_and_sine(phase)
    return np.asarray(cosine + 1j * sine)


def magnetic_field(sources: Elements, observers: Array) -> ComplexArray:
    """H at points that are clear of the sources."""
    centre = sources.points.mean(axis=1, keepdims=True)
    here, there = sources.points - centre, observers - centre
    # H is linear in the separation, so each end's share of it can be applied outside the sum.
    moments = space_waves.magnetic_factor(*sources.currents, *here)
    columns = _real_columns(np.vstack([sources.currents, moments])).astype(np.float32)
    left = np.column_stack([-2 * there.T, np.sum(there**2, axis=0), np.ones(there.shape[1])])
    right = np.vstack([here, np.ones(here.shape[1]), np.sum(here**2, axis=0)])
    sums = np.zeros((2, len(left), columns.shape[1]))
    for rows, part in _blocks(len(left), len(columns)):
        squares = (left[rows] @ right[:, part]).astype(np.float32)
        for total, green in zip(sums, rings.green_gradient(squares, 0.0, 0.0), strict=True):
            total[rows] += green @ columns[part]
    summed = _complex_rows(sums)
    return np.asarray(np.array(space_waves.magnetic_factor(*summed[:3], *there)) - summed[3:])


def moment_toward(sources: Elements, directions: Array, origin: Array) -> ComplexArray:
    """For each direction, the one element at ``origin`` that has the same far field."""
    here, columns = sources.points - origin[:, None], _real_columns(sources.currents)
    sums = np.zeros((2, directions.shape[1], columns.shape[1]))
    for rows, part in _blocks(directions.shape[1], len(columns)):
        waves = _cosine_and_sine(directions.T[rows] @ here[:, part])
        for total, wave in zip(sums, waves, strict=True):
            total[rows] += wave @ columns[part]
    return _complex_rows(sums)


def _cosine_and_sine(phase: Array) -> tuple[Array, Array]:
    reduced = (phase - math.tau * np.rint(phase / math.tau)).astype(np.float32)
    return np.cos(reduced), np.sin(reduced)


def _real_columns(values: ComplexArray) -> Array:
    return np.ascontiguousarray(values.T, complex).view(float)


def _complex_rows(sums: Array) -> ComplexArray:
    """From the products of a matrix's real and imaginary parts with `_real_columns`."""
    real, imaginary = sums.view(complex)
    return np.asarray((real + 1j * imaginary).T)


def _blocks(observers: int, sources: int) -> list[tuple[slice, slice]]:
    width = min(sources, _SOURCES_AT_ONCE)
    height = _PAIRS_AT_ONCE // width
    return [
        (slice(row, row + height), slice(column, column + width))
        for column in range(0, sources, width)
        for row in range(0, observers, height)
    ]
