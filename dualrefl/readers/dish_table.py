"""A main reflector from a file: a table of radii and heights, a GRASP .rsf, or points in space."""

import math
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.readers.cells import words_of
from dualrefl.readers.dish_axis import FEWEST_POINTS, covers_an_area, find_axis
from dualrefl.readers.notes import LENGTH_UNITS, noted_units
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted, read_text

#: A dish whose focal length over its diameter is outside this range is likelier a slip of units.
USUAL_FOCAL_RATIOS = (0.1, 2.0)

_QUANTITIES = {
    **dict.fromkeys(["r", "radius", "rho", "x"], "radius"),
    **dict.fromkeys(["z", "height", "sag", "y"], "height"),
    "depth": "depth",
}
_IN_NOTES = {
    "radius": {"r", "radius", "radii", "radial", "rho", "x"},
    "height": {"z", "height", "heights", "sag", "axial", "depth", "depths", "y"},
}
_FILLER = {"main", "dish", "measured", "r", "z"}
_UNIT_LIST = ", ".join(METRES_PER_UNIT)
_CURE = (
    "Head the columns, or name them all in geometry.main_columns: r and z, or x, y and z, each "
    f'with its own unit ({_UNIT_LIST}), as in "r_mm", and "skip" for any other.'
)
#: Radii without a unit are in the design's if they end within this factor of its rim.
_NEAR_THE_RIM = 1.25
# A line of text, NP KSPACE KTIP, and then a row of two numbers.
_RSF = re.compile(
    r"\s*?(?P<title>.*\n)?\s*(?P<counts>(?P<rows>\d+)[ \t,;]+(?P<spacing>[01])[ \t,;]+[01])"
    r"[ \t,;]*\n\s*(?:[^\s,;]+[ \t,;]+[^\s,;]+|[^\s;]+[ \t;]+[^\s;]*[^\s,;])[ \t,;]*\n"
)


def read_dish_table(
    path: Path, columns: Sequence[str] | None, rim: float, length_unit: str
) -> tuple[Array, Array, list[str]]:
    """Radii and heights along the beam from any level, in the design's unit; and any doubts."""
    table = _with_headings(_parsed(path), columns)
    used = _in_space(table) or [_only(table, "radius"), _only(table, "height", "depth")]
    units = [_unit(table, index, len(used) == 3) for index in used]
    if None in units and not set(units) <= {None, length_unit}:
        unsaid = quoted(table.headings[used[units.index(None)]])
        problem = f"{unsaid} has no unit, though another column has. {_CURE}"
        raise error_at(path, table.header_line, problem)
    points = np.array(
        [
            table.column(index) * METRES_PER_UNIT[unit or length_unit]
            for index, unit in zip(used, units, strict=True)
        ]
    )
    points /= METRES_PER_UNIT[length_unit]
    doubts: list[str] = []
    if len(used) == 3:
        radius, z, doubts = _about_the_axis(table, points, length_unit)
    else:
        radius, z = points
    rise = z[np.abs(radius).argmax()] - z[np.abs(radius).argmin()]
    if None in units:
        _require_design_unit(table, used, units, np.abs(radius).max(), rise, rim, length_unit)
    if None in units and any(units):
        unsaid = quoted(table.headings[used[units.index(None)]])
        doubts.append(f"{path.name} gives no unit for {unsaid}. It is taken as {length_unit}.")
    if _quantity(table.headings[used[-1]]) == "depth":
        # People measure a depth down from the rim or up from the vertex. A dish is hollow.
        z = z * np.sign(rise)
    return radius, z, doubts


def focal_ratio(radius: float, depth: float) -> float:
    """The f/D of the paraboloid that is so deep at this radius."""
    return radius / (8 * abs(depth)) if depth else math.inf


def _parsed(path: Path) -> TextTable:
    text = read_text(path)
    if (rsf := _RSF.match(text[:5000])) is None:
        return parse_table(path, text, _is_header)
    line = text.count("\n", 0, rsf.start("counts")) + 1
    if rsf["spacing"] == "0":
        problem = "this .rsf has KSPACE = 0. Write it with KSPACE = 1: a radius and a height a row."
        raise error_at(path, line, problem)
    table = parse_table(path, "\n" * (line - 1) + "r z" + text[rsf.end("counts") :], _is_header)
    if len(table.rows) != int(rsf["rows"]):
        problem = f"{rsf['rows']} rows are announced, but {len(table.rows)} follow. Copy it again."
        raise error_at(path, line, problem)
    return replace(table, notes=[rsf["title"] or "", *table.notes])


def _about_the_axis(table: TextTable, points: Array, unit: str) -> tuple[Array, Array, list[str]]:
    spreads = np.linalg.svd(points - points.mean(axis=1, keepdims=True), compute_uv=False)
    if points.shape[1] < FEWEST_POINTS or spreads[2] <= 1e-3 * spreads[0]:
        raise error_at(
            table.path,
            table.header_line,
            f"x, y and z fix an axis only with {FEWEST_POINTS} points or more, not all in one "
            f"plane. If they are one cut through the axis, give it as r and z. {_CURE}",
        )
    axis = find_axis(points)
    x, y, z = axis.coordinates(points)
    radius = np.hypot(x, y)
    digits = 4 - math.floor(math.log10(radius.max()))
    vertex = ", ".join(f"{round(value, digits) + 0:g}" for value in axis.vertex)
    tilt = math.degrees(math.acos(np.clip(axis.frame[2, 2], -1, 1)))
    doubts = [
        f"{table.path.name} is read as points x, y, z. The dish's axis was fitted: its vertex is "
        f"at ({vertex}) {unit}, and it points {tilt:.2f} degrees from +z. Results are about it."
    ]
    if math.hypot(x.mean(), y.mean()) > 0.3 * radius.max():
        doubts.append(
            f"The points of {table.path.name} lie to one side of that axis, and the dish is taken "
            "to go all round it. An offset dish needs an [offset] table instead."
        )
    return radius, z, doubts


def _require_design_unit(
    table: TextTable,
    used: list[int],
    units: list[str | None],
    end: float,
    rise: float,
    rim: float,
    length_unit: str,
) -> None:
    """Columns without a unit are in the design's only if that makes a likely dish of its size."""
    scales = {unit: size / METRES_PER_UNIT[length_unit] for unit, size in METRES_PER_UNIT.items()}
    low, high = USUAL_FOCAL_RATIOS
    ratios = {
        (across, along): focal_ratio(end * scales[across], rise * scales[along])
        for across in ([units[0]] if units[0] else scales)
        for along in ([units[-1]] if units[-1] else scales)
        if units[0] or 1 / _NEAR_THE_RIM < end * scales[across] / rim < _NEAR_THE_RIM
    }
    likely = [pair for pair, ratio in ratios.items() if low <= ratio <= high]
    # A table that is no dish in any unit is refused later, for that.
    if (length_unit, length_unit) in (likely or ratios):
        return
    if units[0] or 1 / _NEAR_THE_RIM < end / rim < _NEAR_THE_RIM:
        cause = f"in {length_unit} the dish would have f/D = {focal_ratio(end, rise):.2g}"
    else:
        cause = f"its radii end at {end:g} where the rim is at {rim:g} {length_unit}"
    choices = []
    # The commonest dishes, near f/D = 0.4, come first.
    for across, along in sorted(likely, key=lambda pair: abs(math.log(ratios[pair] / 0.4))):
        names = ["skip"] * table.width
        for index in used:
            unit = along if index == used[-1] else across
            names[index] = f"{_words(table.headings[index])[0]}_{unit}"
        choices.append(f"{names} for f/D = {ratios[across, along]:.2g}".replace("'", '"'))
    cure = f"Say which it is: geometry.main_columns = {', or '.join(choices)}."
    raise InputError(
        f"{table.path} does not say its units, and {cause}. {cure if choices else _CURE}"
    )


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
    quantities = set(map(_quantity, names))
    return "radius" in quantities and bool(quantities & {"height", "depth"})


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
    is_cloud = table.width > 2 and covers_an_area(table.column(0), table.column(1))
    names = ["x", "y", "z"] if is_cloud else ["r", "z"]
    return replace(table, headings=names + [""] * (table.width - len(names)))


def _in_space(table: TextTable) -> list[int]:
    """The columns x, y and z, if those are the table's lengths."""
    named = {index: _words(text)[0] for index, text in enumerate(table.headings) if _quantity(text)}
    return sorted(named, key=named.__getitem__) if sorted(named.values()) == [*"xyz"] else []


def _only(table: TextTable, *quantities: str) -> int:
    matches = [index for index, text in enumerate(table.headings) if _quantity(text) in quantities]
    if len(matches) != 1:
        names = " and ".join(quoted(table.headings[index]) for index in matches) or "no column"
        raise error_at(
            table.path,
            table.header_line,
            f"{names} could be the {quantities[0]}, and a profile has one. {_CURE}",
        )
    return matches[0]


def _unit(table: TextTable, index: int, is_in_space: bool) -> str | None:
    """From the heading and the row of units below it, or else from the notes."""
    heading = table.headings[index]
    name, *words = _words(heading)
    # As in "radius in mm".
    words = [word for word in words[:-1] if word != "in"] + words[-1:]
    units = {LENGTH_UNITS.get(word, word) for word in words if word not in _FILLER}
    if not units:
        names = _IN_NOTES["radius" if _QUANTITIES[name] == "radius" else "height"]
        if is_in_space:
            names = _IN_NOTES["height"] - {"y"} if name == "z" else {name}
        units = noted_units(table.notes, names, set().union(*_IN_NOTES.values()), LENGTH_UNITS)
    if not units <= METRES_PER_UNIT.keys():
        stated = " ".join(sorted(units - METRES_PER_UNIT.keys()))
        problem = f"{quoted(heading)} is not a length in {_UNIT_LIST}: the file says {stated!r}."
        raise error_at(table.path, table.header_line, f"{problem} Convert any other unit. {_CURE}")
    if len(units) > 1:
        problem = f"the file gives both {' and '.join(sorted(units))} for {quoted(heading)}."
        raise error_at(table.path, table.header_line, f"{problem} {_CURE}")
    return next(iter(units), None)
