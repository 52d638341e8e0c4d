"""GRASP .cut: for each cut a line of text, seven parameters, and a row a sample."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from dualrefl.readers.far_field import (
    PatternFile,
    SampledPattern,
    complex_columns,
    from_circular,
    turned,
)
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in
from dualrefl.readers.text import quoted

_COMPONENTS = {1: "theta and phi", 2: "right and left circular", 3: "Ludwig-3"}
_PARAMETERS = "V_INI V_INC V_NUM C ICOMP ICUT NCOMP"
_LONGEST_TEXT = 20


@dataclass(frozen=True)
class _Cut:
    identity: tuple[bool, float]
    """Whether theta is swept, and the angle that is held."""
    components: str
    field: SampledPattern


def is_cut(listing: Listing) -> bool:
    """Whether the first row of numbers is a cut's parameters, with a shorter row below it."""
    return any(
        _has_parameters(listing[position])
        and len(numbers_in(listing[position + 1])) != 7
        and not (position > 1 and len(numbers_in(listing[position - 1])) == 7)
        for position in range(_LONGEST_TEXT)
    )


def read_cut(listing: Listing) -> PatternFile:
    """A further frequency shows only by a cut's angle coming round again."""
    blocks: list[list[_Cut]] = []
    seen: Counter[tuple[bool, float]] = Counter()
    position = 0
    while position < len(listing):
        position = _skip_text(listing, position)
        cut = _read_one(listing, position)
        if seen[cut.identity] == len(blocks):
            blocks.append([])
            listing.count(position, len(blocks), BLOCK_LIMIT)
        blocks[seen[cut.identity]].append(cut)
        seen[cut.identity] += 1
        position += 1 + cut.field.theta.size
    if len(blocks[-1]) != len(blocks[0]):
        raise listing.error(
            len(listing),
            f"block 0 has {len(blocks[0])} cuts but block {len(blocks) - 1} has "
            f"{len(blocks[-1])}: the file is cut short, or a cut is repeated. Export it again.",
        )
    components = ", ".join(dict.fromkeys(cut.components for cut in blocks[0]))
    return PatternFile(listing.path, "GRASP .cut", components, tuple(map(_joined, blocks)))


def _has_parameters(line: str) -> bool:
    values = numbers_in(line)
    return len(values) == 7 and all(values[index].is_integer() for index in (2, 4, 5, 6))


def _skip_text(listing: Listing, position: int) -> int:
    """The position of the next parameters. The text may be anything, or blank and so absent."""
    if _has_parameters(listing[position + 1]):
        return position + 1
    while not numbers_in(listing[position]) and position < len(listing):
        position += 1
    if position == len(listing):
        raise listing.cut_short(f"the parameters of the cut headed {quoted(listing[position - 1])}")
    if not _has_parameters(listing[position]):
        raise listing.error(
            position,
            f"expected a cut's parameters, {_PARAMETERS}, but found {quoted(listing[position])}. "
            "They are damaged, or the cut above has more rows than its V_NUM.",
        )
    return position


def _read_one(listing: Listing, position: int) -> _Cut:
    start, step, count, held, basis, sweep, width = listing.values(position, 7, _PARAMETERS)
    if basis not in _COMPONENTS:
        raise listing.error(
            position,
            f"ICOMP = {basis:g} does not give the whole field in the cut's own coordinates. "
            "Export theta/phi, circular or Ludwig-3 components (ICOMP 1, 2 or 3).",
        )
    if sweep not in (1, 2) or width not in (2, 3):
        raise listing.error(position, "ICUT must be 1 or 2, and NCOMP 2 or 3. Export a polar cut.")
    rows = listing.rows(position + 1, listing.count(position, count), 2 * int(width))
    if step == 0 and count > 1:
        raise listing.error(position, "the angle's step V_INC is zero. Export the file again.")
    swept = np.radians(start + step * np.arange(len(rows)))
    fixed = np.full_like(swept, np.radians(held))
    theta, phi = (swept, fixed) if sweep == 1 else (fixed, swept)
    components = complex_columns(rows)
    if basis == 2:
        components = from_circular(*components)
    if basis != 1:
        components = turned(*components, phi)
    lines = listing.numbers[position + 1 : position + 1 + len(rows)]
    field = SampledPattern(theta, phi, *components, lines)
    return _Cut((sweep == 1, round(held, 4)), _COMPONENTS[int(basis)], field)


def _joined(cuts: list[_Cut]) -> SampledPattern:
    return SampledPattern(
        theta=np.concatenate([cut.field.theta for cut in cuts]),
        phi=np.concatenate([cut.field.phi for cut in cuts]),
        e_theta=np.concatenate([cut.field.e_theta for cut in cuts]),
        e_phi=np.concatenate([cut.field.e_phi for cut in cuts]),
        lines=np.concatenate([cut.field.lines for cut in cuts]),
    )
