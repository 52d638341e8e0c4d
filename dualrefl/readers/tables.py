"""Tables of numbers as people save them: any delimiter, titles, units, comments and empty rows."""

import math
import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.readers.cells import (
    BLANKS,
    best_delimiter,
    cell_value,
    is_minus_infinity,
    is_number,
    split_cells,
    split_headings,
    words_of,
)
from dualrefl.readers.numbers import looks_cut_short
from dualrefl.readers.preamble import (
    HeaderTest,
    cure_for_cells,
    filled_lines,
    headings_of,
    is_comment,
    is_damaged_row,
    is_numeric_header,
    locate,
)
from dualrefl.readers.text import error_at, quoted, read_text

ROW_LIMIT = 2_000_000
_LONGEST_PREAMBLE = 500
_REMARK = re.compile(r"\s#(?:\s.*)?$")


class UnknownLayoutError(InputError):
    """The file has no header that is understood, and its numbers are not one table either."""


@dataclass(frozen=True)
class TextTable:
    """The cells of a table, still as text, so that a column of remarks does no harm."""

    path: Path
    headings: list[str]
    """Empty if no line passed for the header."""
    header_line: int
    """The header's line or, failing that, the line of the first row."""
    title: str
    """The last line of text above the first row, if there is no header."""
    title_cells: list[str]
    """The same, if it has a cell for each column."""
    rows: list[list[str]]
    lines: list[int]
    decimal_mark: str
    notes: list[str]
    """All other text, which may state a unit: titles, comments, and the words among the cells."""

    @property
    def width(self) -> int:
        """The number of columns."""
        return len(self.headings) or _reach(self.rows[0])

    def texts(self, index: int) -> list[str]:
        """One column as it is written."""
        return [row[index] if index < len(row) else "" for row in self.rows]

    def column(self, index: int, *, decibels: bool = False) -> Array:
        """One column as numbers. In decibels, minus infinity is a fair way to write zero."""
        name = quoted(self.headings[index]) if self.headings else str(index + 1)
        values = np.empty(len(self.rows))
        for position, cell in enumerate(self.texts(index)):
            value = cell_value(cell, self.decimal_mark)
            if value is None and decibels and is_minus_infinity(cell):
                value = -math.inf
            if value is None:
                raise error_at(self.path, self.lines[position], self._complaint(name, cell))
            values[position] = value
        return values

    def _complaint(self, name: str, cell: str) -> str:
        if not cell:
            return f"column {name} is empty. Fill it in, or delete the row."
        if is_number(cell) and not is_minus_infinity(cell):
            mark = "comma" if self.decimal_mark == "," else "point"
            return (
                f"{quoted(cell)} in column {name} is ambiguous, as other rows have a decimal "
                f"{mark}. Use one decimal mark throughout, and no mark between thousands."
            )
        cure = cure_for_cells(cell, "Correct or delete the row.")
        return f"{quoted(cell)} in column {name} is not a usable number. {cure}"


def read_columns(
    path: Path, names: Sequence[str], optional: Sequence[str] = ()
) -> dict[str, Array]:
    """The named columns of a table, and those optional ones that it has.

    Letter case, spaces and punctuation in a heading do not matter. Other columns are ignored.
    """
    keys = {name: _key(name) for name in (*names, *optional)}
    table = parse_table(
        path, read_text(path), lambda cells: any(_key(cell) in keys.values() for cell in cells)
    )
    found = [_key(heading) for heading in table.headings]
    if missing := [name for name in names if keys[name] not in found]:
        raise error_at(
            path,
            table.header_line,
            f"no column is headed {', '.join(missing)}. The table needs a header line that "
            f"names {', '.join(names)}, and no units: its lengths must be in the design's unit.",
        )
    if repeated := [name for name, key in keys.items() if found.count(key) > 1]:
        raise error_at(path, table.header_line, f"two columns are headed {repeated[0]}. Keep one.")
    return {name: table.column(found.index(key)) for name, key in keys.items() if key in found}


def parse_table(path: Path, text: str, is_header: HeaderTest) -> TextTable:
    """Find the header, by the caller's test of its cells, and cut up the rows below it."""
    if text.count("\n") > ROW_LIMIT + _LONGEST_PREAMBLE:
        raise InputError(f"{path} has more than the limit of {ROW_LIMIT:,} rows. Thin it out.")
    lines = filled_lines(path, text)
    header, first = locate(path, lines[:_LONGEST_PREAMBLE], is_header)
    if header is None and is_numeric_header(*(line for _, line in lines[first : first + 2])):
        first += 1
    body = [(number, line) for number, line in lines[first:] if not is_comment(line)]
    while not re.search(r"\d", body[-1][1]) and re.search(r"[^\W\d]{3}", body[-1][1]):
        body.pop()  # A closing remark, such as "End of data".
    remarks = [remark[0] for _, line in body if "#" in line and (remark := _REMARK.search(line))]
    body = [(number, _REMARK.sub("", line)) for number, line in body]
    delimiter = best_delimiter([line for _, line in body[:20]])
    rows = [split_cells(line, delimiter) for _, line in body]
    numbers = [number for number, _ in body]
    above = [line for _, line in lines[:first]]
    usual = Counter(map(len, rows)).most_common(1)[0][0]
    headings = [] if header is None else headings_of(above[header:], delimiter, usual, is_header)
    title = "" if headings or not above else above[-1 if header is None else header]
    taken = {*numbers, lines[header][0] if header is not None and headings else 0}
    remarks += [line for number, line in lines if number not in taken]
    remarks += [
        f"{heading} {cell}"
        for heading, cell in zip(headings or [""] * len(rows[0]), rows[0], strict=False)
        if not is_number(cell) and cell
    ]
    title_cells = split_headings(title, delimiter)
    table = TextTable(
        path=path,
        headings=headings,
        header_line=lines[first if header is None else header][0],
        title=title,
        title_cells=title_cells if len(title_cells) == _reach(rows[0]) else [],
        rows=rows,
        lines=numbers,
        decimal_mark=_decimal_mark(path, rows, numbers),
        notes=list(dict.fromkeys(remarks))[:_LONGEST_PREAMBLE],
    )
    try:
        is_text = is_comment(title) or is_numeric_header(title, body[0][1])
        if is_damaged_row(title) and not is_text:
            raise error_at(path, lines[first - 1][0], f"{quoted(title)} is not a row of numbers.")
        _check_widths(table, delimiter, usual)
    except InputError as error:
        raise (UnknownLayoutError(str(error)) if header is None else error) from None
    if numbers[-1] == text.count("\n") + 1:
        _check_ending(table)
    return table


def _key(heading: str) -> str:
    return "".join(words_of(heading))


def _decimal_mark(path: Path, rows: list[list[str]], lines: list[int]) -> str:
    marked = [
        (line, cell)
        for line, row in zip(lines[:2000], rows, strict=False)
        for cell in row
        if ("," in cell or "." in cell) and is_number(cell)
    ]
    votes = Counter("," if cell_value(cell, ".") is None else "." for _, cell in marked)
    if votes[","] <= votes["."]:
        return "."
    if all(re.fullmatch(r"\D?[1-9]\d{0,2},\d{3}", cell) for _, cell in marked):
        line, cell = marked[0]
        message = f"the comma in {quoted(cell)} may mark decimals or thousands. Use decimal points."
        raise error_at(path, line, message)
    return ","


def _reach(row: list[str]) -> int:
    """The count of cells up to the last number."""
    return next((end for end in range(len(row), 0, -1) if is_number(row[end - 1])), 0)


def _check_widths(table: TextTable, delimiter: str, usual: int) -> None:
    """Refuse rows whose numbers may have slipped into the wrong columns."""
    width = table.width
    if delimiter == BLANKS and usual < width:
        message = f"{width} headings for {usual} columns. Write each heading without spaces."
        raise error_at(table.path, table.header_line, message)
    shortest = width if delimiter == BLANKS else min(width, _reach(table.rows[0]))
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) > width and _reach(row) > width:
            cure = "A decimal comma needs semicolons between the columns."
            raise error_at(
                table.path,
                line,
                f"{_reach(row)} cells, but the table has {width} columns. "
                + (cure if delimiter == "," else "Give each column a heading."),
            )
        if len(row) < shortest:
            message = f"only {len(row)} of {width} cells. Complete the row, or delete it."
            raise error_at(table.path, line, message)


def _check_ending(table: TextTable) -> None:
    last = table.rows[-1][-1]
    if is_number(last) and looks_cut_short(last, [row[-1] for row in table.rows[-200:-1]]):
        raise error_at(
            table.path,
            table.lines[-1],
            f"the file ends in {quoted(last)}, which looks cut short. If it is whole, end the "
            "line with a line break.",
        )
