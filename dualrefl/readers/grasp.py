"""GRASP .cut: for each cut a line of text, seven parameters, and a row a sample."""

from collections import Counter
from dataclasses import dataclass

import numpy as np

from dualrefl.readers.bases import Basis, FileField
from dualrefl.readers.far_field import PatternFile, SampledPattern, complex_columns
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in
from dualrefl.readers.text import quoted

_BASES = {1: Basis.SPHERICAL, 2: Basis.CIRCULAR, 3: Basis.LUDWIG}
_PARAMETERS = "V_INI V_INC V_NUM C ICOMP ICUT NCOMP"
_LONGEST_TEXT = 20


@dataclass(frozen=True)
class _Cut:
    identity: tuple[bool, float]
    """Whether theta is swept, and the angle that is held."""
    width: int
    field: FileField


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
        position += 1 + cut.field.lines.size
    if len(blocks[-1]) != len(blocks[0]):
        raise listing.error(
            len(listing),
            f"block 0 has {len(blocks[0])} cuts but block {len(blocks) - 1} has "
            f"{len(blocks[-1])}: the file is cut short, or a cut is repeated. Export it again.",
        )
    components = ", ".join(dict.fromkeys(cut.field.basis for cut in blocks[0]))
    patterns = tuple(_joined([cut.field.pattern(listing.path) for cut in cuts]) for cuts in blocks)
    warnings = near_field_warnings(max(cut.width for cuts in blocks for cut in cuts))
    return PatternFile(listing.path, "GRASP .cut", components, patterns, warnings)


def basis_of(listing: Listing, position: int, code: float) -> Basis:
    """The components that an ICOMP stands for."""
    if code not in _BASES:
        raise listing.error(
            position,
            f"ICOMP = {code:g} does not give the whole field in the file's own coordinates. "
            "Export theta/phi, circular or Ludwig-3 components (ICOMP 1, 2 or 3).",
        )
    return _BASES[int(code)]


def near_field_warnings(components: int) -> tuple[str, ...]:
    """GRASP writes a third component only for a near field."""
    return (
        "The feed's file has three components (NCOMP = 3), which marks a near field. It is read "
        "as a far-field pattern, so its taper and phase centre may be far from the feed's. "
        "Export the far field, or a .sph file.",
    ) * (components == 3)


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
    start, step, count, held, code, sweep, width = listing.values(position, 7, _PARAMETERS)
    basis = basis_of(listing, position, code)
    if sweep not in (1, 2) or width not in (2, 3):
        raise listing.error(position, "ICUT must be 1 or 2, and NCOMP 2 or 3. Export a polar cut.")
    rows = listing.rows(position + 1, listing.count(position, count), 2 * int(width))
    if step == 0 and count > 1:
        raise listing.error(position, "the angle's step V_INC is zero. Export the file again.")
    swept = np.radians(start + step * np.arange(len(rows)))
    fixed = np.full_like(swept, np.radians(held))
    angles = np.array((swept, fixed) if sweep == 1 else (fixed, swept))
    lines = listing.numbers[position + 1 : position + 1 + len(rows)]
    field = FileField(angles, np.array(complex_columns(rows)), lines, basis)
    return _Cut((sweep == 1, round(held, 4)), int(width), field)


def _joined(cuts: list[SampledPattern]) -> SampledPattern:
    return SampledPattern(
        theta=np.concatenate([cut.theta for cut in cuts]),
        phi=np.concatenate([cut.phi for cut in cuts]),
        e_theta=np.concatenate([cut.e_theta for cut in cuts]),
        e_phi=np.concatenate([cut.e_phi for cut in cuts]),
        lines=np.concatenate([cut.lines for cut in cuts]),
    )
