"""CST far-field source .ffs: "//" labels, each followed by its values."""

import re

import numpy as np

from dualrefl.readers.far_field import MOVED_FRAME, PatternFile, SampledPattern, complex_columns
from dualrefl.readers.listing import BLOCK_LIMIT, Listing

_GRID_LABEL = r"#\s*phi samples"


def is_ffs(listing: Listing) -> bool:
    """Whether the file opens with the labels of a CST source."""
    return any(
        _is_label(line, rf"cst farfield source|{_GRID_LABEL}") for line in listing.lines[:50]
    )


def read_ffs(listing: Listing) -> PatternFile:
    """The frequencies are listed first, each after three powers; then comes a block for each."""
    position = _after(listing, _GRID_LABEL)
    if position is None:
        raise listing.cut_short("any '// >> Total #phi samples' line")
    if (kind := _after(listing, "data type")) and listing[kind].lower() != "farfield":
        raise listing.error(kind, "the data type is not Farfield. Export a far-field source.")
    blocks = []
    for frequency in _frequencies(listing, position):
        position = _skip_labels(listing, position)
        phi_count, theta_count = listing.values(position, 2, "the counts of phi and theta")
        size = listing.count(position, phi_count) * listing.count(position, theta_count)
        position = _skip_labels(listing, position + 1)
        rows = listing.rows(position, size, 6)
        phi, theta = np.radians(rows[:, :2]).T
        lines = listing.numbers[position : position + size]
        blocks.append(SampledPattern(theta, phi, *complex_columns(rows, 2), lines, frequency))
        position += size
    if (position := _skip_labels(listing, position)) < len(listing):
        raise listing.error(position, "more rows than the file announces. Export it again.")
    return PatternFile(listing.path, "CST .ffs", "theta and phi", tuple(blocks), _frame(listing))


def _is_label(line: str, pattern: str) -> bool:
    return line.startswith("//") and re.search(pattern, line, re.IGNORECASE) is not None


def _after(listing: Listing, pattern: str) -> int | None:
    """The position that follows the first label of a kind, in the file's header."""
    header = enumerate(listing.lines[: 4 * BLOCK_LIMIT + 50], 1)
    return next((after for after, line in header if _is_label(line, pattern)), None)


def _skip_labels(listing: Listing, position: int) -> int:
    while listing[position].startswith("//"):
        position += 1
    return position


def _frequencies(listing: Listing, header_end: int) -> list[float]:
    counted, listed = _after(listing, r"#\s*frequencies"), _after(listing, "power.*frequency")
    if counted is None or listed is None:
        raise listing.error(header_end, "no frequencies are listed above. Export version 3.0.")
    count = listing.count(counted, listing.number(counted, listing[counted]), BLOCK_LIMIT)
    if listed + 4 * count != _next_label(listing, listed):
        message = f"expected three powers and a frequency, {count} times. Export the file again."
        raise listing.error(listed, message)
    positions = range(listed + 3, listed + 4 * count, 4)
    return [listing.frequency(each, listing.number(each, listing[each])) for each in positions]


def _next_label(listing: Listing, position: int) -> int:
    while position < len(listing) and not listing[position].startswith("//"):
        position += 1
    return position


def _frame(listing: Listing) -> tuple[str, ...]:
    """A warning if the source is placed or turned in its model."""
    for label, usual in {"position": [0, 0, 0], "zaxis": [0, 0, 1], "xaxis": [1, 0, 0]}.items():
        position = _after(listing, rf"//\s*{label}")
        if position and not np.allclose(listing.values(position, 3, "a vector"), usual):
            return (MOVED_FRAME,)
    return ()
