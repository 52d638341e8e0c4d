"""A map of a surface's errors as a plain table: x, y and the error, on a grid or scattered."""

import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.units import METRES_PER_LENGTH, length_unit_of
from dualrefl.readers.cells import words_of
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted, read_text

_ALONG = dict.fromkeys(["normal", "dn", "n"], "normal")
_ALONG |= dict.fromkeys(["z", "dz", "axial", "height"], "z")
_ERRORS = {"error", "errors", "err", "deviation", "dev", "residual", "delta", "dn", "dz"}
_FILLER = {"surface", "measured", "along", "the", "position", "pos", "coordinate"}
_NO_VALUE = re.compile(r"(?i)[+-]?nan|#?n/?a|null|none|-*")
_CURE = "Head the columns x_mm, y_mm and normal_mm, or dz_mm along z; any unit will do."


class ErrorMap(NamedTuple):
    """Lengths are in the design's unit, which a column without one is taken to have."""

    #: x + iy.
    places: ComplexArray
    errors: Array
    #: "normal" or "z", if the heading says.
    along: str | None
    #: Whether the error's heading gave its unit.
    has_unit: bool


def read_error_map(path: Path, length_unit: str) -> ErrorMap:
    """Rows whose error is empty or NaN, as in a masked grid, are left out."""
    table = _with_headings(parse_table(path, read_text(path), _is_header))
    columns = [_only(table, quantity) for quantity in ("x", "y", "error")]
    units = [_unit(table, index) for index in columns]
    # Errors are often in a finer unit than places, so one column's unit says nothing of another's.
    if None in units and not set(units) <= {None, length_unit} and units[:2] != [None, None]:
        raise error_at(path, table.header_line, f"only some columns have a unit. {_CURE}")
    kept = [
        place
        for place, row in enumerate(table.rows)
        if not _NO_VALUE.fullmatch("".join(row[columns[2] : columns[2] + 1]).strip())
    ]
    table = replace(table, rows=[table.rows[n] for n in kept], lines=[table.lines[n] for n in kept])
    x, y, errors = (
        table.column(n) * METRES_PER_LENGTH[unit or length_unit] / METRES_PER_LENGTH[length_unit]
        for n, unit in zip(columns, units, strict=True)
    )
    along = next(
        (_ALONG[word] for word in _words(table.headings[columns[2]]) if word in _ALONG), None
    )
    return ErrorMap(x + 1j * y, errors, along, units[2] is not None)


def _words(heading: str) -> list[str]:
    plain = re.sub("[\u0394\u03b4]", "delta ", re.sub("[\u00b5\u03bc]", "u", heading))
    return [word for word in words_of(plain) if word not in _FILLER]


def _quantity(heading: str) -> str | None:
    words = _words(heading)
    if {"x", "y"}.intersection(words):
        return words[0] if words[0] in ("x", "y") and not _ERRORS.intersection(words) else None
    if _ERRORS.intersection(words) or words[:1] == ["normal"]:
        return "error"
    return "height" if words[:1] in (["z"], ["height"], ["axial"]) else None


def _is_header(cells: list[str]) -> bool:
    names = (cell for cell in cells if len(words_of(cell)) <= 6 and not re.search(r"[\d=]", cell))
    return {"x", "y"} <= set(map(_quantity, names))


def _with_headings(table: TextTable) -> TextTable:
    if table.headings:
        return table
    if table.title or table.width != 3:
        raise error_at(table.path, table.header_line, f"no header names x and y. {_CURE}")
    return replace(table, headings=["x", "y", "error"])


def _only(table: TextTable, quantity: str) -> int:
    kinds = list(map(_quantity, table.headings))
    # Beside a column of errors, z is the surface's own height.
    wanted = "height" if quantity == "error" and quantity not in kinds else quantity
    matches = [index for index, kind in enumerate(kinds) if kind == wanted]
    if len(matches) != 1:
        names = " and ".join(quoted(table.headings[index]) for index in matches) or "no column"
        problem = f"{names} could be the {quantity}, and a map has one. {_CURE}"
        raise error_at(table.path, table.header_line, problem)
    return matches[0]


def _unit(table: TextTable, index: int) -> str | None:
    heading = table.headings[index]
    named = {"x", "y", *_ALONG, *_ERRORS}
    words = [word for word in dict.fromkeys(_words(heading)) if word not in named]
    if words[:1] == ["in"] and len(words) > 1:
        words.pop(0)  # As in "error in mm".
    if not words:
        return None
    if len(words) > 1 or (unit := length_unit_of(words[0])) is None:
        problem = f"{quoted(heading)} is not a length in {', '.join(METRES_PER_LENGTH)}. {_CURE}"
        raise error_at(table.path, table.header_line, problem)
    return unit
