"""GRASP .grd: text up to "++++", the kind of grid, and then its limits and rows for each set."""

import re
from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers import charts
from dualrefl.readers.bases import FileField
from dualrefl.readers.far_field import PatternFile, complex_columns
from dualrefl.readers.grasp import basis_of, near_field_warnings
from dualrefl.readers.headings import HERTZ
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in

_THETA_PHI, _UV = 7, 1
# For each IGRID, its chart and the sign of its first coordinate: GRASP's azimuth grows toward -x.
_CHARTS = {
    _UV: (charts.DIRECTION_COSINES, 1),
    4: (charts.AZIMUTH_ELEVATION, -1),
    5: (charts.TRUE_VIEW, -1),
    6: (charts.ALPHA_EPSILON, -1),
    9: (charts.AZIMUTH_ELEVATION, 1),
    10: (charts.ALPHA_EPSILON, 1),
}


def is_grd(listing: Listing) -> bool:
    """Whether a line of plus signs is followed by one number, and then by four."""
    return _end_of_text(listing) is not None


def read_grd(listing: Listing) -> PatternFile:
    """Each set is a block."""
    start = _end_of_text(listing) or 0
    sets, code, width, grid = listing.values(start + 2, 4, "NSET ICOMP NCOMP IGRID")
    count, basis = listing.count(start + 2, sets, BLOCK_LIMIT), basis_of(listing, start + 2, code)
    if grid not in (_THETA_PHI, *_CHARTS) or width not in (2, 3):
        raise listing.error(
            start + 2,
            f"IGRID = {grid:g} with NCOMP = {width:g} is not a grid of directions. Export the far "
            "field on a spherical grid, best in theta and phi.",
        )
    frequencies = _frequencies(listing, start, count)
    position, blocks = start + 3 + count, []
    for index in range(count):
        centre = listing.values(start + 3 + index, 2, "the centre IX IY")
        first = position
        (x, y), rows, position = _read_set(listing, position, centre, 2 * int(width))
        values, lines = np.array(complex_columns(rows)), np.full(x.size, listing.numbers[first])
        field = FileField(np.radians([y, x]), values, lines, basis)
        if grid != _THETA_PHI:
            chart, sign = _CHARTS[int(grid)]
            angles = np.array([sign * x, y]) * (1 if grid == _UV else np.pi / 180)
            field = replace(field, angles=angles, chart=chart)
            field = field.subset((np.hypot(x, y) <= 1) | (grid != _UV))
        if not field.lines.size:
            raise listing.error(first, "the grid holds no direction. Export it again.")
        blocks.append(replace(field.pattern(listing.path), frequency_hz=frequencies[index]))
    if position < len(listing):
        raise listing.error(position, "more rows than the file announces. Export it again.")
    warnings = near_field_warnings(int(width))
    return PatternFile(listing.path, "GRASP .grd", str(basis), tuple(blocks), warnings)


def _end_of_text(listing: Listing) -> int | None:
    for position, line in enumerate(listing.lines[: BLOCK_LIMIT + 50]):
        if line.startswith("++++"):
            widths = [len(numbers_in(listing[position + step])) for step in (1, 2)]
            if widths == [1, 4]:
                return position
    return None


def _frequencies(listing: Listing, end: int, count: int) -> list[float | None]:
    """Those of the text, if it lists one for each set or one for all."""
    listed: list[float | None] = []
    hertz = 0.0
    for position, line in enumerate(listing.lines[:end]):
        if single := re.match(r"(?i)frequency\s*:\s*([\d.,e+]+)\s*([kmgt]?hz)", line):
            value = listing.number(position, single[1]) * HERTZ[single[2].lower()]
            listed.append(listing.frequency(position, value))
        elif label := re.match(r"(?i)frequencies\s*\[([kmgt]?hz)\]\s*:", line):
            hertz, line = HERTZ[label[1].lower()], line[label.end() :]
        elif not numbers_in(line):
            hertz = 0.0
        listed += [listing.frequency(position, x * hertz) for x in numbers_in(line) if hertz]
    return listed * (count // len(listed)) if len(listed) in (1, count) else [None] * count


def _read_set(
    listing: Listing, position: int, centre: list[float], width: int
) -> tuple[Array, Array, int]:
    """The coordinates and rows of a set, and the position after it."""
    limits = listing.values(position, 4, "the limits XS YS XE YE")
    *sizes, is_ragged = listing.values(position + 1, 3, "NX NY KLIMIT")
    nx, ny = (listing.count(position + 1, size) for size in sizes)
    listing.count(position + 1, nx * ny)
    x, y = (
        np.linspace(low, high, size) + shift * (high - low) / max(size - 1, 1)
        for low, high, size, shift in zip(limits[:2], limits[2:], (nx, ny), centre, strict=True)
    )
    position += 2
    if not is_ragged:
        rows = listing.rows(position, nx * ny, width)
        return np.array([np.tile(x, ny), np.repeat(y, nx)]), rows, position + nx * ny
    points, runs = [np.empty((2, 0))], [np.empty((0, width))]
    for height in y:
        first, length = map(int, listing.values(position, 2, "a row's start and length, IS IN"))
        if length:
            last = listing.count(position, listing.count(position, first) - 1 + length, nx)
            runs.append(listing.rows(position + 1, listing.count(position, length), width))
            points.append(np.array([x[first - 1 : last], np.full(length, height)]))
        position += 1 + length
    return np.hstack(points), np.vstack(runs), position
