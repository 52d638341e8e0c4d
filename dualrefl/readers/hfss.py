"""HFSS .ffd: the ranges of theta and phi, then the field at each frequency, phi running fastest."""

import re

import numpy as np

from dualrefl.readers.far_field import PatternFile, SampledPattern, complex_columns
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in


def is_ffd(listing: Listing) -> bool:
    """Whether two rows of three numbers are followed by a frequency, or by a row of four."""
    widths = [len(numbers_in(listing[position])) for position in range(3)]
    return widths[:2] == [3, 3] and (widths[2] == 4 or listing[2].lower().startswith("freq"))


def read_ffd(listing: Listing) -> PatternFile:
    """The lines that count and name the frequencies are optional."""
    ranges = [listing.values(position, 3, "start, stop and count") for position in (0, 1)]
    counts = [listing.count(position, ranges[position][2]) for position in (0, 1)]
    size = listing.count(1, counts[0] * counts[1])
    axes = [np.linspace(start, stop, int(count)) for start, stop, count in ranges]
    theta, phi = (np.radians(grid).ravel() for grid in np.meshgrid(*axes, indexing="ij"))

    # The count and the first frequency may both be headed Freq.
    is_counted = listing[3].lower().startswith("freq") or "ies" in listing[2].lower()
    announced = _value_after(listing, 2) if is_counted else None
    position = 2 if announced is None else 3
    blocks = []
    for _ in range(1 if announced is None else listing.count(2, announced, BLOCK_LIMIT)):
        frequency = _value_after(listing, position)
        if frequency is not None:
            frequency = listing.frequency(position, frequency)
            position += 1
        components = complex_columns(listing.rows(position, size, 4))
        lines = listing.numbers[position : position + size]
        blocks.append(SampledPattern(theta, phi, *components, lines, frequency))
        position += size
    if position < len(listing):
        raise listing.error(position, "more rows than the first lines announce. Export it again.")
    return PatternFile(listing.path, "HFSS .ffd", "theta and phi", tuple(blocks))


def _value_after(listing: Listing, position: int) -> float | None:
    match = re.fullmatch(r"freq[a-z.]*[\s:=]+(.*)", listing[position], re.IGNORECASE)
    return listing.number(position, match[1]) if match else None
