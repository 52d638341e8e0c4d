"""A main reflector's profile as a plain table: a radius, and a height or a depth."""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.readers.cells import words_of
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted, read_text

_QUANTITIES = {
    **dict.fromkeys(["r", "radius", "rho", "x"], "radius"),
    **dict.fromkeys(["z", "height", "sag", "y"], "height"),
    "depth": "depth",
}
_FILLER = {"main", "dish", "measured", "r", "z"}
_UNITS = {unit: unit for unit in METRES_PER_UNIT} | {"inch": "in", "inches": "in"}
_UNITS |= {
    prefix + metre: unit
    for prefix, unit in (("", "m"), ("centi", "cm"), ("milli", "mm"))
    for metre in ("metre", "metres", "meter", "meters")
}
_CURE = 'Head the columns, or name them all in geometry.main_columns, as ["r_mm", "z_mm"].'
#: Radii without a unit are in the design's if they end within this factor of its rim.
_NEAR_THE_RIM = 1.25


def read_dish_table(
    path: Path, columns: Sequence[str] | None, rim: float, length_unit: str
) -> tuple[Array, Array]:
    """Radii, and heights along the beam from any level, in the design's unit."""
    table = _with_headings(parse_table(path, read_text(path), _is_header), columns)
    across, along = _only(table, "radius"), _only(table, "height", "depth")
    units = [_unit(table, index) for index in (across, along)]
    if None in units and not set(units) <= {None, length_unit}:
        problem = f"only one of the two columns has a unit. {_CURE}"
        raise error_at(path, table.header_line, problem)
    radius, z = (
        table.column(index) * METRES_PER_UNIT[unit or length_unit] / METRES_PER_UNIT[length_unit]
        for index, unit in zip((across, along), units, strict=True)
    )
    end = float(np.abs(radius).max())
    if units[0] is None and not 1 / _NEAR_THE_RIM < end / rim < _NEAR_THE_RIM:
        raise InputError(
            f"{path} does not say its unit, and its radii end at {end:g} where the rim is at "
            f"{rim:g} {length_unit}. {_CURE}"
        )
    if _quantity(table.headings[along]) == "depth":
        # People measure a depth down from the rim or up from the vertex. A dish is hollow.
        z = z * np.sign(z[np.abs(radius).argmax()] - z[np.abs(radius).argmin()])
    return radius, z


def _words(heading: str) -> list[str]:
    words = words_of(heading)
    while words[:1] in (["main"], ["dish"], ["measured"]):
        words.pop(0)
    return words


def _quantity(heading: str) -> str | None:
    return next((_QUANTITIES.get(word) for word in _words(heading)), None)


def _is_header(cells: list[str]) -> bool:
    """A title may speak of a radius and a height too, but at more length or in a formula."""
    names = (cell for cell in cells if len(words_of(cell)) <= 4 and not re.search(r"[\d=]", cell))
    found = set(map(_quantity, names))
    return "radius" in found and bool(found & {"height", "depth"})


def _with_headings(table: TextTable, columns: Sequence[str] | None) -> TextTable:
    if columns is not None:
        if len(columns) != table.width:
            raise InputError(
                f"geometry.main_columns names {len(columns)} columns, and {table.path} has "
                f"{table.width}"
            )
        return replace(table, headings=list(columns))
    if table.headings:
        return table
    if table.title:
        # It may be a header with a unit, or with the columns in another order.
        problem = f"{quoted(table.title)} does not name a radius and a height. {_CURE}"
        raise error_at(table.path, table.header_line - 1, problem)
    return replace(table, headings=["r", "z", *[""] * (table.width - 2)])


def _only(table: TextTable, *quantities: str) -> int:
    found = [index for index, one in enumerate(table.headings) if _quantity(one) in quantities]
    if len(found) != 1:
        names = " and ".join(quoted(table.headings[index]) for index in found) or "no column"
        raise error_at(
            table.path,
            table.header_line,
            f"{names} could be the {quantities[0]}, and a profile has one. {_CURE}",
        )
    return found[0]


def _unit(table: TextTable, index: int) -> str | None:
    heading = table.headings[index]
    words = [word for word in _words(heading)[1:] if word not in _FILLER]
    if words[:1] == ["in"] and len(words) > 1:
        words.pop(0)  # As in "radius in mm".
    if len(words) > 1 or not set(words) <= _UNITS.keys():
        problem = f"{quoted(heading)} is not a length in {', '.join(METRES_PER_UNIT)}. {_CURE}"
        raise error_at(table.path, table.header_line, problem)
    return _UNITS[words[0]] if words else None
