"""A table's columns as physical quantities. A unit is stated, or evident, or asked for."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.readers.cells import cell_value, is_number, words_of
from dualrefl.readers.headings import ANGLES, FIELD_PARTS, HERTZ, Heading, parse_heading
from dualrefl.readers.notes import ANGLE_UNITS, LENGTH_UNITS, noted_units
from dualrefl.readers.tables import TextTable, parse_table
from dualrefl.readers.text import error_at, quoted

_TURN = 2 * np.pi * 1.001
_DECIBEL_RANGE = 400
_UNIT_NAMES = {"deg": "degrees", "rad": "radians", "db": "dB"}
#: For each quantity, what a note may call it, and the units that it may give.
_IN_NOTES = {
    **{name: (f"{name} angle angles", ANGLE_UNITS) for name in ANGLES},
    "phase": ("phase phases", ANGLE_UNITS),
    "level": (
        "level levels gain directivity power field amplitude magnitude pattern",
        {"db": "db", "dbi": "db", "dbd": "db", "decibels": "db"},
    ),
    "frequency": ("frequency frequencies freq", {unit: unit for unit in HERTZ}),
    "radius": ("r rho radius radii", LENGTH_UNITS),
    "path": ("path paths", LENGTH_UNITS),
}


class Cells(Protocol):
    """Numbers in columns, wherever they were read from."""

    @property
    def path(self) -> Path: ...
    @property
    def header_line(self) -> int: ...
    @property
    def lines(self) -> Sequence[int]: ...
    def column(self, index: int, *, decibels: bool = False) -> Array: ...


class QuantityTable:
    """A table whose columns are found by what they hold. It records how each was read."""

    def __init__(self, table: Cells, headings: list[Heading]) -> None:
        self.table, self.headings, self.path = table, headings, table.path
        self.lines: NDArray[np.int64] = np.array(table.lines)
        self._readings: dict[int, str] = {}

    @property
    def readings(self) -> str:
        """How each column in use was read."""
        return "; ".join(
            f"{self.headings[index].text}: {reading}"
            for index, reading in sorted(self._readings.items())[:8]
        )

    @property
    def warnings(self) -> tuple[str, ...]:
        """A mistyped heading must not lose its column silently."""
        unused = [quoted(self.headings[index].text) for index in self.unused]
        listed = ", ".join(unused[:12]) + (f" and {len(unused) - 12} more" if unused[12:] else "")
        return (f"{self.path.name}: columns not used: {listed}.",) * bool(unused)

    @property
    def unused(self) -> list[int]:
        """The columns that nothing has read so far, but for those that were to be skipped."""
        return [
            index
            for index, heading in enumerate(self.headings)
            if index not in self._readings and heading.text.lower() not in ("", "skip")
        ]

    def labels(self, index: int) -> list[str]:
        """A column as it is written, if the file is a plain table."""
        return self.table.texts(index) if isinstance(self.table, TextTable) else []

    def record(self, index: int, reading: str) -> None:
        """Note how a column was read."""
        self._readings[index] = reading

    def refuse_if_field(self, index: int, *names: str) -> None:
        """Refuse an unused column that looks like part of the field, by its heading or values."""
        heading, labels = self.headings[index], set(self.labels(index))
        if heading.is_aside or len(labels) < 2 or not any(map(is_number, labels)):
            return
        if not heading.resembles_field and (heading.quantity or not self._follows_a_level(index)):
            return
        current = [heading.text or "skip" for heading in self.headings]
        current[index] = "?"
        raise self.error(
            f"column {quoted(heading.text)} looks like part of the field, but is not "
            f"understood as one. Rename it for what it holds, such as {', '.join(names)}, or "
            f'"skip" to leave it out: in the file, or {_setting(current)}.'
        )

    def _follows_a_level(self, index: int) -> bool:
        """Whether a column has the peak of a level that was read, and falls away as that does."""
        with suppress(InputError), np.errstate(all="ignore"):
            values = self.table.column(index)
            for other in self._readings.keys() & self.find_all("level"):
                level = self.table.column(other)
                has_its_peak = abs(values[level.argmax()] - level.max()) < 0.03 * np.ptp(level)
                if has_its_peak and np.corrcoef(values, level)[0, 1] > 0.8:
                    return True
        return False

    def error(self, message: str) -> InputError:
        """A refusal at the header."""
        return error_at(self.table.path, self.table.header_line, message)

    def refuse_rows(self, is_wrong: NDArray[np.bool_], message: str) -> None:
        """Raise a refusal at the first wrong row, if there is one."""
        if is_wrong.any():
            raise error_at(self.table.path, self.table.lines[int(is_wrong.argmax())], message)

    def ambiguous(self, index: int, question: str, *names: str, shown: str = "?") -> InputError:
        """Ask which of ``names`` a column should have. The setting holds it as ``shown``."""
        current = [heading.text or "skip" for heading in self.headings]
        current[index] = shown
        return self.error(
            f"column {quoted(self.headings[index].text)} does not say {question}. Rename it "
            f"{' or '.join(names)}, whichever it holds: in the file, or {_setting(current)}."
        )

    def find_all(self, quantity: str) -> list[int]:
        """The columns that hold a quantity."""
        return [index for index, each in enumerate(self.headings) if each.quantity == quantity]

    def find(self, quantity: str) -> int | None:
        """The column that holds a quantity, of which there must not be two."""
        found = [index for index in self.find_all(quantity) if not self.headings[index].component]
        # Beside Theta, a swept flare_angle is no rival.
        exact = [each for each in found if _is_named(self.headings[each], quantity)]
        found = exact if len(exact) == 1 and quantity not in FIELD_PARTS else found
        if (
            len(found) > 1
            and quantity in ANGLES
            and len({*map(tuple, map(self.labels, found))}) == 1
        ):
            # Cuts that stand side by side may each bring a copy of the angles.
            self._readings |= dict.fromkeys(found[1:], "the same angles")
        elif len(found) > 1:
            first, second = (quoted(self.headings[index].text) for index in found[:2])
            cuts = (
                " If each has its own levels, put those below one another, with a phi_deg column."
            )
            raise self.error(
                f"both {first} and {second} could be the {quantity}.{cuts * (quantity in ANGLES)} "
                'If one is not wanted, delete it, or name it "skip" with `columns`.'
            )
        return found[0] if found else None

    def values(self, index: int, reading: str) -> Array:
        """A column's plain numbers."""
        self._readings[index] = reading
        return self.table.column(index)

    def radians(self, index: int) -> Array:
        """An angle or a phase."""
        heading, values = self.headings[index], self.table.column(index)
        # A phase in radians may be unwrapped to any size, but then it makes no great jumps.
        evidence = np.diff(values) if heading.quantity == "phase" else values
        exceeds_a_turn = np.abs(evidence) > _TURN
        unit = heading.unit
        if not unit and not heading.has_unknown_words:
            unit = "deg" if exceeds_a_turn.any() or not values.any() else ""
        if unit not in ("deg", "rad"):
            name = _stem(heading, heading.quantity)
            raise self.ambiguous(index, "degrees or radians", f"{name}_deg", f"{name}_rad")
        if unit == "rad" and heading.quantity != "phase":
            self.refuse_rows(exceeds_a_turn, "this angle is too large for radians. Is it degrees?")
        self._record(index, unit)
        if heading.is_delay:
            self._readings[index] += " of delay"
            values = -values
        return np.radians(values) if unit == "deg" else values

    def field(self, index: int) -> Array:
        """A level as a field strength, which has a sign if the table gives one."""
        heading = self.headings[index]
        values = self.table.column(index, decibels=heading.unit in ("db", ""))
        unit = heading.unit or _evident_scale(heading, values)
        values = values * heading.factor
        if unit not in ("db", "field", "power"):
            names = [_stem(heading, name) for name in ("gain_db", "power_linear", "field_linear")]
            question = "field or power" if unit else "dB, linear power or linear field"
            raise self.ambiguous(index, question, *names[bool(unit) :])
        self._record(index, unit)
        if unit == "db":
            self.refuse_rows(values > _DECIBEL_RANGE, "this level is too large for decibels.")
            return 10 ** (values / 20)
        if unit == "power":
            self.refuse_rows(values < 0, "a power cannot be negative. If it is dB, head it so.")
            return np.sqrt(values)
        return values

    def _record(self, index: int, unit: str) -> None:
        heading = self.headings[index]
        is_stated = heading.unit or (heading.is_plain_value and unit in ("field", "power"))
        source = "" if is_stated else " (from its values)"
        self._readings[index] = _UNIT_NAMES.get(unit, f"linear {unit}") + source


def read_quantities(
    path: Path,
    text: str,
    columns: Sequence[str] | None,
    is_complete: Callable[[list[Heading]], bool],
    names: str,
) -> QuantityTable:
    """A table with the headings that it needs. ``names`` are examples of them, for a refusal."""

    def is_header(cells: list[str]) -> bool:
        return not columns and is_complete([parse_heading(cell) for cell in cells])

    cells = parse_table(path, text, is_header)
    given = columns or cells.headings or _named_by_units(cells)
    headings = [parse_heading(name) for name in given]
    table = QuantityTable(
        cells, [_with_noted_unit(at, headings, cells) for at in range(len(given))]
    )
    if columns and len(columns) != cells.width:
        raise table.error(
            f"the table has {cells.width} columns, but `columns` names {len(columns)}. "
            'Name each, with "skip" for one that is not wanted.'
        )
    if not is_complete(table.headings):
        seen = list(columns or cells.title_cells)
        clear = [
            each.text if each.quantity and each.unit else "?" for each in map(parse_heading, seen)
        ]
        clear = clear or ["?"] * cells.width
        unclear = ", ".join(name for name in seen if name not in clear) or cells.title
        raise table.error(
            (f"{quoted(unclear)} does not say" if unclear else "there is no header to say")
            + f" what the columns hold. Name them in the file, or {_setting(clear)}. For each "
            f'"?" write "skip" or what the column holds, such as {names}.'
        )
    return table


def _with_noted_unit(index: int, headings: list[Heading], table: TextTable) -> Heading:
    """A heading that has no unit, with the one that the notes give. Two leave it in doubt."""
    heading = headings[index]
    if heading.unit or heading.is_plain_value or heading.quantity not in _IN_NOTES:
        return heading
    names, units = _IN_NOTES[heading.quantity]
    others = {name for each in headings for name in _IN_NOTES.get(each.quantity, ("",))[0].split()}
    noted = noted_units(table.notes, names.split(), others, units)
    if not noted:
        return heading
    if noted == {"db"} and all(
        0 <= (cell_value(x, table.decimal_mark) or 0) <= 1 for x in table.texts(index)
    ):
        noted.add("linear")  # No pattern lies within 1 dB.
    if len(noted) > 1 or not noted <= {*_UNIT_NAMES, *HERTZ, *METRES_PER_UNIT}:
        return replace(heading, has_unknown_words=True)
    return replace(heading, unit=noted.pop())


def _is_named(heading: Heading, quantity: str) -> bool:
    return not heading.has_unknown_words and heading.text.lower().startswith(quantity[:4])


def _named_by_units(table: TextTable) -> list[str]:
    """Headings for a table that is headed only by units, as in "deg, dB"."""
    units = words_of(table.title)
    is_header = len(units) == table.width and units[0] in ("deg", "degrees", "rad", "radians")
    return [f"theta {units[0]}", *units[1:]] if is_header else []


def _evident_scale(heading: Heading, values: Array) -> str:
    """The scale of a level whose heading gives none, where its values leave no doubt."""
    low, high = values.min(), values.max()
    if heading.has_unknown_words:
        return ""
    if heading.is_plain_value and heading.nature and low >= 0:
        return "field" if heading.nature == "field" else "power"
    if heading.nature in ("field", "power") and 0 <= low <= high <= 1 and high > 0:
        return heading.nature
    # A field may change sign, and a measured power may dip just below zero.
    may_be_linear = high > 0 and (heading.nature not in ("gain", "power") or low > -1 or high > 60)
    return "" if may_be_linear or low >= 0 else "db"


def _stem(heading: Heading, name: str) -> str:
    """A suggested name that keeps the column's cut and frequency."""
    cut = "".join(f"phi{angle:g}_" for held, angle in heading.held if held == "phi")
    frequency = f"{heading.frequency_hz / 1e9:g}ghz_" if heading.frequency_hz else ""
    component = f"_{heading.component}" if heading.component else ""
    return cut + frequency + name + component


def _setting(names: Sequence[str]) -> str:
    listed = ", ".join(f'"{name}"' for name in names[:24]) + ", ..." * (len(names) > 24)
    return f"with the key columns = [{listed}] (`read_feed(columns=...)`)"
