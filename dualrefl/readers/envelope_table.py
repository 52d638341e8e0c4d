"""A sidelobe envelope as a plain table: an angle from the axis, and the most gain there."""

import re
from pathlib import Path

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.cells import words_of
from dualrefl.readers.headings import parse_heading
from dualrefl.readers.notes import ANGLE_UNITS, noted_units
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted, read_text

_LIMITS = {"envelope", "limit", "mask", "db", "dbi", "dbd"}
_NOT_GAIN = {"relative", "rel", "normalised", "normalized", "linear", "down", "below", "eirp"}
#: What turns a gain into dBi. A half-wave dipole has 2.15 dBi.
_TO_DBI = {"dbi": 0.0, "dbic": 0.0, "dbil": 0.0, "dbd": 2.15}
_REFERENCES = {unit: unit for unit in (*_TO_DBI, "dbc", "dbr", "dbw", "dbm", "dbk")}
_REFERENCES |= {"isotropic": "dbi", "dipole": "dbd"}
_ANGLE_NAMES, _GAIN_NAMES = {"theta", "angle", "angles"}, {"gain", "gains", "level", "levels"}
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
    return _degrees(table, angles[0]), table.column(gains[0]) + _to_dbi(table, gains[0])


def _degrees(table: TextTable, index: int) -> Array:
    heading, values = table.headings[index], table.column(index)
    units = {ANGLE_UNITS[word] for word in words_of(heading) if word in ANGLE_UNITS}
    units = units or {parse_heading(heading).unit} - {""}
    units = units or noted_units(table.notes, _ANGLE_NAMES, _GAIN_NAMES, ANGLE_UNITS)
    if units == {"rad"}:
        return np.degrees(values)
    if units == {"deg"} or (not units and values.max() >= 2 * np.pi):
        return values
    raise error_at(
        table.path,
        table.header_line,
        f"{quoted(heading)} does not say degrees or radians. Head it theta_deg or theta_rad, "
        "whichever it holds, and convert any other unit.",
    )


def _to_dbi(table: TextTable, index: int) -> float:
    heading = table.headings[index]
    words = words_of(
        re.sub(r"(?i)db(?:\W?([id])\b)?(?![a-z])", r" db\1", heading)
    )  # GaindBd, dB(d)
    units = {_REFERENCES[word] for word in words if word in _REFERENCES} | (_NOT_GAIN & set(words))
    if not units:
        noted = {word for note in table.notes for word in words_of(note)}
        units = {word for word in noted if word in _REFERENCES and word.startswith("db")}
        units = units or {_REFERENCES[word] for word in noted & _REFERENCES.keys()}
        units = units or noted & {"relative", "normalised", "normalized"}
    if units <= _TO_DBI.keys() and len(offsets := {_TO_DBI[unit] for unit in units}) < 2:
        return max(offsets, default=0.0)
    raise error_at(
        table.path,
        table.header_line,
        f"{quoted(heading)} is not a gain in dBi or dBd alone: the file says "
        f"{' and '.join(sorted(units))}. Head it gain_dbi or gain_dbd if it is one. Convert any "
        "other level first: to one relative to the peak, add the antenna's gain in dBi.",
    )
