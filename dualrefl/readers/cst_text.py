"""CST's text export: magnitudes and phases of two components, under headings with units."""

import re
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.far_field import PatternFile
from dualrefl.readers.feed_table import patterns_in
from dualrefl.readers.headings import Heading, parse_heading
from dualrefl.readers.listing import Listing
from dualrefl.readers.quantities import QuantityTable
from dualrefl.readers.text import error_at, quoted

_ANGLES = (["theta", "phi"], ["elevation", "azimuth"], ["alpha", "epsilon"])
_BASES = {
    "theta": "theta and phi",
    "lhcp": "right and left circular",
    "l3x": "Ludwig-3",
    "azimuth": "Ludwig-2",
    "alpha": "Ludwig-2",
}
_FIELD_UNITS = ("v", "mv", "v/m", "mv/m", "a/m")
_POWER_UNITS = ("w/m2", "w/m^2", "va/m2", "va/m^2")
_TOTAL = 2


@dataclass(frozen=True)
class _Rows:
    path: Path
    header_line: int
    lines: list[int]
    numbers: Array

    def column(self, index: int, *, decibels: bool = False) -> Array:
        return self.numbers[:, index]


def is_cst_text(listing: Listing) -> bool:
    """Whether a header has Abs(...) and two Phase(...) columns with bracketed units."""
    return _header_position(listing) is not None


def read_cst_text(listing: Listing) -> PatternFile:
    """The file states no frequency. Exports joined end to end are further cuts, or blocks."""
    header = _header_position(listing) or 0
    names = _names(listing[header])
    # CST's cross-polar and co-polar components are Ludwig's x and y.
    texts = [f"{name}[{unit}]".replace("cross", "horiz") for name, unit in names]
    headings = [parse_heading(text.replace("copol", "verti")) for text in texts]
    sizes = [index for index, (name, _) in enumerate(names) if name.startswith("abs")][1:]
    basis = next((_BASES[c] for each in sizes if (c := headings[each].component) in _BASES), None)
    if [each.quantity for each in headings[:2]] not in _ANGLES or not basis or len(sizes) != 2:
        raise listing.error(
            header,
            "the columns must be two angles, the total and two components. Export with Spherical "
            "or Ludwig 3 axes.",
        )
    rows = _read_rows(listing, header, len(names))
    values = rows.numbers[:, [_TOTAL, *sizes]]
    unit = _scale(listing, header, names[_TOTAL][0], {names[each][1] for each in sizes}, values)
    # Scripts that write this format fill the columns that they do not know with a constant.
    has_total, *has_parts = np.ptp(values, axis=0) > 0
    headings[_TOTAL] = Heading(texts[_TOTAL], "level" if has_total else "", unit=unit)
    for index in sizes:
        headings[index] = replace(headings[index], unit=unit, factor=1.0, scale="")
    if has_total and not any(has_parts):
        headings, basis = headings[: _TOTAL + 1], "the total alone"
    table = QuantityTable(rows, headings)
    if has_total and any(has_parts):
        _check_total(table, values, unit, names[sizes[0]][1])
    blocks = tuple(replace(block, label="") for block in patterns_in(table))
    return PatternFile(listing.path, "CST text", f"{basis}, as {unit.replace('db', 'dB')}", blocks)


def _names(line: str) -> list[tuple[str, str]]:
    """Names and units, without their padding."""
    return re.findall(r"([^\[\],;]+)\[([^\[\]]*)\]", re.sub(r'[\s#"]', "", line[:2000].lower()))


def _header_position(listing: Listing) -> int | None:
    for position, line in enumerate(listing.lines[:20]):
        names = [name.partition("(")[0] for name, _ in _names(line)]
        if names.count("phase") == 2 and names[2:4] == ["abs", "abs"]:
            return position
    return None


def _read_rows(listing: Listing, header: int, width: int) -> _Rows:
    breaks = [
        position
        for position, line in enumerate(listing.lines[header:], header)
        if line == listing.lines[header] or "---" in line[:6]
    ]
    ends = [*breaks[1:], len(listing)]
    runs = [range(above + 1, end) for above, end in zip(breaks, ends, strict=True)]
    if not runs[-1]:
        raise listing.cut_short("any row of numbers")
    exports = [_whole_export(listing, run, width) for run in runs if run]
    lines = listing.numbers[[position for run in runs for position in run]]
    return _Rows(listing.path, int(listing.numbers[header]), lines.tolist(), np.vstack(exports))


def _whole_export(listing: Listing, run: range, width: int) -> Array:
    """The format announces no counts, so a ragged grid is the only sign of lost rows."""
    rows = listing.rows(run.start, len(run), width)
    cuts, sizes = np.unique(rows[:, 1], return_counts=True)
    # A polar cut goes out at one phi and back at the opposite one, and passes each pole once.
    is_polar = np.all(np.isin((cuts + 180).round(2) % 360, cuts.round(2) % 360))
    if is_polar and cuts.size == 2:
        return rows
    if is_polar and np.ptp(sizes) > 0:
        sizes = np.array([np.count_nonzero(rows[rows[:, 1] == cut, 0] % 180) for cut in cuts])
    if np.ptp(sizes) > 0:
        odd = int(np.abs(sizes - np.median(sizes)).argmax())
        raise error_at(
            listing.path,
            int(listing.numbers[run.start + np.flatnonzero(rows[:, 1] == cuts[odd])[-1]]),
            f"the cuts have from {sizes.min()} to {sizes.max()} rows; the one at {cuts[odd]:g} deg "
            f"has {sizes[odd]}. The file is cut short or damaged; export it again.",
        )
    return rows


def _scale(listing: Listing, header: int, total: str, units: set[str], values: Array) -> str:
    """Whether the magnitudes are db, field or power."""
    unit = " or ".join(sorted(units))
    if len(units) == 1 and unit.startswith("db"):
        return "db"
    if unit in _FIELD_UNITS + _POWER_UNITS:
        return "field" if unit in _FIELD_UNITS else "power"
    if unit:
        raise listing.error(header, f"the unit {quoted(unit)} is unknown. Export in dBi or V/m.")
    # Without a unit, the way in which the components add up may tell. Otherwise the name does.
    fitting = [scale for scale in ("field", "power") if not _misfits(values, scale).any()]
    named = "field" if total in ("abs(e)", "abs(h)", "abs(v)") else "power"
    if len(fitting) == 2 and np.abs(values[:, 1:].min(axis=1)).max() > 0.02 * values.max():
        is_sum = np.abs(values[:, 0] - values[:, 1:].sum(axis=1)).max() < 0.002 * values.max()
        return "power" if is_sum else named
    return fitting[0] if len(fitting) == 1 else named


def _misfits(values: Array, scale: str) -> Array:
    """The rows in which the two components do not make up the total."""
    if scale == "db":
        fields, is_wrong = 10 ** (np.minimum(values, 1000) / 20), values.max(axis=1) > 1000
    else:
        fields = np.abs(values) ** (1 if scale == "field" else 0.5)
        is_wrong = values.min(axis=1) < 0
    total, both = fields[:, 0], np.hypot(*fields[:, 1:].T)
    # As a field, CST's total is the major axis of the polarisation ellipse, not the root sum.
    slack = 0.01 * total.max()
    return np.asarray(is_wrong | (total > both + slack) | (total < both / np.sqrt(2) - slack))


def _check_total(table: QuantityTable, values: Array, scale: str, unit: str) -> None:
    table.refuse_rows(
        _misfits(values, scale) > 0,
        f"in the header's unit, [{unit}], the two components do not make up the total. "
        "The row or the unit is wrong; export the file again.",
    )
