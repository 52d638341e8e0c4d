"""TICRA .sph: eight lines of header, then the coefficients of the spherical modes of each order."""

import re

import numpy as np
from numpy.polynomial import legendre

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.far_field import (
    MOVED_FRAME,
    PatternFile,
    SampledPattern,
    complex_columns,
    turned,
)
from dualrefl.readers.headings import HERTZ
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in
from dualrefl_generated import spherical_modes

_HEADER_LINES = 8
_MOST_DEGREES = 2_000
_CUTS = np.radians(np.arange(0, 360, 45.0))
_NUMBER = r"[-+]?\d[\d.]*(?:e[-+]?\d+)?"
_FREQUENCY = re.compile(
    rf"freq\w*\s*(?:\[([kmgt]?hz)\])?\s*[:=]\s*({_NUMBER})\s*([kmgt]?hz)?", re.IGNORECASE
)


def is_sph(listing: Listing) -> bool:
    """Whether a line of counts is followed by the power of order 0, and by its coefficients."""
    return _header(listing, 0) is not None


def read_sph(listing: Listing) -> PatternFile:
    """Each frequency has its own header, and is a block. Only the modes of order 1 are summed."""
    blocks: list[SampledPattern] = []
    position = 0
    while position < len(listing):
        if (header := _header(listing, position)) is None:
            raise listing.error(position, "more rows than NMAX and MMAX announce. Export it again.")
        block, position = _read_block(listing, position, *header)
        blocks.append(block)
        listing.count(position, len(blocks), BLOCK_LIMIT)
    return PatternFile(listing.path, "TICRA .sph", "spherical modes", tuple(blocks))


def _header(listing: Listing, start: int) -> tuple[int, int] | None:
    """The positions of the counts and of the first order. Blank lines of text have no position."""
    rows = [numbers_in(listing[start + step]) for step in range(_HEADER_LINES + 2)]
    counts = [
        step
        for step, row in enumerate(rows[:3])
        if len(row) in (4, 5) and all(value.is_integer() for value in row) and row[2] > 0
    ]
    for step in range(counts[0] + 3, _HEADER_LINES + 1) if counts else ():
        if len(rows[step]) == 2 and rows[step][0] == 0 and len(rows[step + 1]) == 4:
            return start + counts[0], start + step
    return None


def _read_block(
    listing: Listing, start: int, counts: int, position: int
) -> tuple[SampledPattern, int]:
    text = " ".join(listing.lines[start:position])
    degrees, orders = numbers_in(listing[counts])[2:4]
    degrees = listing.count(counts, degrees, _MOST_DEGREES)
    powers, first_order = [], np.zeros((2, 2 * degrees), complex)
    for order in range(listing.count(counts, orders + 1, degrees + 1)):
        if listing.values(position, 2, f"the order {order} and its power")[0] != order:
            raise listing.error(position, f"expected the order {order}. Export the file again.")
        count = 2 * (degrees + 1 - order) if order else degrees
        coefficients = np.array(complex_columns(listing.rows(position + 1, count, 4)))
        powers.append(float(np.sum(np.abs(coefficients) ** 2)))
        first_order = coefficients if order == 1 else first_order
        position += 1 + count
    modes = _amplitudes(first_order)
    theta, phi = np.meshgrid(np.linspace(0, np.pi, 360 * (1 + degrees // 90) + 1), _CUTS)
    e_theta, e_phi = _far_field(modes, theta[0], phi)
    turns = re.search(r"(?i)rotation angles.*?=\s*\(([^)]*)\)", text)
    pattern = SampledPattern(
        theta.ravel(),
        phi.ravel(),
        e_theta.ravel(),
        e_phi.ravel(),
        np.full(theta.size, listing.numbers[counts]),
        _frequency(listing, start, text),
        modes=modes,
        power_share=sum(powers[1:2]) / (sum(powers) or 1),
        warnings=(MOVED_FRAME,) * bool(turns and any(numbers_in(turns[1]))),
    )
    return pattern, position


def _frequency(listing: Listing, position: int, text: str) -> float | None:
    found = _FREQUENCY.search(text)
    if found is None or not (unit := found[1] or found[3]):
        return None
    return listing.frequency(position, listing.number(position, found[2]) * HERTZ[unit.lower()])


def _amplitudes(coefficients: ComplexArray) -> ComplexArray:
    """The file's [kind, row] of order 1 as the amplitudes that the generated modes take.

    The file's modes have unit power and circular polarisation, in rows of m = -1 and m = +1 by
    turns, and vary as exp(-jwt). The far field's square is the gain if the file's power is 1/2.
    """
    degree = np.arange(1, coefficients.shape[1] // 2 + 1)
    scale = 1j ** (degree % 4) * np.sqrt(2 * degree + 1) / (degree * (degree + 1))
    left = scale * coefficients[:, 0::2].conj() * [[-1], [1]]
    right = scale * coefficients[:, 1::2].conj() * [[-1], [-1]]
    return np.array([left + right, 1j * (left - right)])


def _far_field(modes: ComplexArray, theta: Array, phi: Array) -> ComplexArray:
    cosine, field = np.cos(theta), np.zeros((2, *phi.shape), complex)
    for polarisation, kinds in zip(np.eye(2), modes, strict=True):
        for kind, amplitudes in zip(np.eye(2), kinds, strict=True):
            # A mode is linear in its Legendre polynomial, so all degrees are summed as one series.
            series = (legendre.legder(np.r_[0, amplitudes], order) for order in (1, 2))
            first, second = (legendre.legval(cosine, each) for each in series)
            planes = np.array(spherical_modes.mode_pattern(cosine, first, second, *kind))
            field += planes[:, None] * np.array(turned(polarisation[0], polarisation[1], phi))
    return field
