"""FEKO .ffe: blocks of "#key: value" lines, quoted column names and rows."""

import re

import numpy as np

from dualrefl.readers.far_field import MOVED_FRAME, PatternFile, SampledPattern, complex_columns
from dualrefl.readers.listing import BLOCK_LIMIT, Listing, numbers_in

_COLUMNS = ("theta", "phi", "re(etheta)", "im(etheta)", "re(ephi)", "im(ephi)")
_USUAL_FRAME = {"origin": [0, 0, 0], "u-vector": [1, 0, 0], "v-vector": [0, 1, 0]}


def is_ffe(listing: Listing) -> bool:
    """Whether the file opens with FEKO's keys."""
    key = re.compile(r"##\s*file type\s*:|#\s*no\. of theta samples\s*:", re.IGNORECASE)
    return any(key.match(line) for line in listing.lines[:50])


def read_ffe(listing: Listing) -> PatternFile:
    """Each frequency, configuration and request is a block of its own."""
    blocks: list[SampledPattern] = []
    position = 0
    while position < len(listing):
        keys: dict[str, int] = {}
        names: list[str] = []
        while position < len(listing) and (listing[position][0] in "#*" or not keys):
            line = listing[position]
            if key := re.match(r'#+\s*([^:"]+?)\s*:', line):
                keys[key[1].lower()] = position
            elif line.startswith("#") and not names:
                names = [name.lower().replace(" ", "") for name in re.findall(r'"([^"]*)"', line)]
            position += 1
        if position == len(listing):
            if keys or not blocks:
                raise listing.cut_short("the rows of its last block")
            break
        blocks.append(_read_block(listing, position, keys, names))
        listing.count(position, len(blocks), BLOCK_LIMIT)
        position += blocks[-1].theta.size
        if position < len(listing) and listing[position][0] not in "#*":
            raise listing.error(position, "more rows than the block announces. Export it again.")
    return PatternFile(listing.path, "FEKO .ffe", "theta and phi", tuple(blocks))


def _read_block(
    listing: Listing, start: int, keys: dict[str, int], names: list[str]
) -> SampledPattern:
    def text(key: str) -> str:
        return listing[keys[key]].partition(":")[2].strip() if key in keys else ""

    def number(key: str) -> tuple[int, float]:
        if key not in keys:
            raise listing.error(start, f"the block has no '#{key}:' line. Export it again.")
        return keys[key], listing.number(keys[key], text(key))

    if not set(_COLUMNS) <= set(names):
        raise listing.error(
            start,
            "the block lacks the columns Theta, Phi, Re(Etheta), Im(Etheta), Re(Ephi) and "
            "Im(Ephi). Export a far field in spherical coordinates.",
        )
    size = listing.count(*number("no. of theta samples"))
    size *= listing.count(*number("no. of phi samples"))
    rows = listing.rows(start, size, len(names))[:, [names.index(name) for name in _COLUMNS]]
    frame = [(text(key).strip("()"), usual) for key, usual in _USUAL_FRAME.items() if key in keys]
    is_moved = any(np.round(numbers_in(given), 9).tolist() != usual for given, usual in frame)
    return SampledPattern(
        np.radians(rows[:, 0]),
        np.radians(rows[:, 1]),
        *complex_columns(rows, 2),
        lines=listing.numbers[start : start + size],
        frequency_hz=listing.frequency(*number("frequency")) if "frequency" in keys else None,
        label=" ".join(filter(None, [text("configuration name"), text("request name")])),
        warnings=(MOVED_FRAME,) * is_moved,
    )
