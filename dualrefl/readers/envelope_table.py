"""A sidelobe envelope as a plain table: an angle from the axis, and the most gain in dBi."""

from pathlib import Path

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.cells import words_of
from dualrefl.readers.headings import parse_heading
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted, read_text

_LIMITS = {"envelope", "limit", "mask", "db", "dbi"}
_NOT_GAIN = {"dbc", "dbw", "dbm", "relative", "rel", "normalised", "normalized", "linear"}
_CURE = "Give two columns, headed theta_deg and gain_dbi."
_MOST_DB = 200


def read_envelope_table(path: Path) -> tuple[Array, Array]:
    """Angles in degrees, which never fall, and gains in dBi. An angle given twice is a step."""
    table = parse_table(path, read_text(path), lambda cells: all(_columns(cells)))
    degrees, gains = _values(table)
    lines = np.array(table.lines)
    if degrees[0] > degrees[-1]:
        degrees, gains, lines = degrees[::-1], gains[::-1], lines[::-1]
    for is_wrong, message in (
        ((degrees < 0) | (degrees > 180.001), "the angle from the axis must be 0 to 180 degrees."),
        (np.diff(degrees, prepend=0) < 0, "this angle is out of order. Sort the rows."),
        (np.abs(gains) > _MOST_DB, "this gain is too large for dBi."),
    ):
        if is_wrong.any():
            raise error_at(path, int(lines[is_wrong.argmax()]), message)
    if degrees[0] == degrees[-1]:
        raise error_at(path, table.lines[0], "an envelope needs at least two different angles.")
    return np.minimum(degrees, 180), gains


def _columns(headings: list[str]) -> tuple[list[int], list[int]]:
    """Those that may hold the angle, and those that may hold the gain."""
    kinds = [parse_heading(heading).quantity for heading in headings]
    angles = [index for index, kind in enumerate(kinds) if kind == "theta"]
    named = [not _LIMITS.isdisjoint(words_of(heading)) for heading in headings]
    gains = [index for index, kind in enumerate(kinds) if kind == "level" or named[index]]
    return angles, [index for index in gains if index not in angles]


def _values(table: TextTable) -> tuple[Array, Array]:
    angles, gains = _columns(table.headings)
    if len(angles) != 1 or len(gains) != 1:
        message = f"no header shows one column of angles and one of gains. {_CURE}"
        raise error_at(table.path, table.header_line, message)
    angle, gain = table.headings[angles[0]], table.headings[gains[0]]
    if not _NOT_GAIN.isdisjoint(words_of(gain)):
        message = f"{quoted(gain)} is not a gain in dBi, which an envelope needs. {_CURE}"
        raise error_at(table.path, table.header_line, message)
    values, unit = table.column(angles[0]), parse_heading(angle).unit
    if unit not in ("deg", "rad") and (unit or values.max() < 2 * np.pi):
        message = f"{quoted(angle)} does not say degrees or radians. {_CURE}"
        raise error_at(table.path, table.header_line, message)
    return np.degrees(values) if unit == "rad" else values, table.column(gains[0])
