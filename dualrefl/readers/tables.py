"""Tables of numbers as people save them: any delimiter, titles, units, comments and empty rows."""

import math
import re
from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.readers.cells import (
    BLANKS,
    COMMENT_MARKS,
    DELIMITERS,
    best_delimiter,
    cell_value,
    is_number,
    split_cells,
    split_headings,
    words_of,
)
from dualrefl.readers.numbers import looks_cut_short, plain_signs
from dualrefl.readers.text import error_at, quoted, read_text

ROW_LIMIT = 2_000_000
_LONGEST_PREAMBLE = 500
_LONGEST_LINE = 20_000

HeaderTest = Callable[[list[str]], bool]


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
    rows: list[list[str]]
    lines: list[int]
    decimal_mark: str

    def column(self, index: int, *, decibels: bool = False) -> Array:
        """One column as numbers. In decibels, minus infinity is a fair way to write zero."""
        name = quoted(self.headings[index]) if self.headings else str(index + 1)
        values = np.empty(len(self.rows))
        for position, row in enumerate(self.rows):
            cell = row[index] if index < len(row) else ""
            value = cell_value(cell, self.decimal_mark)
            if value is None and decibels and plain_signs(cell).lower() in ("-inf", "-infinity"):
                value = -math.inf
            if value is None:
                raise error_at(self.path, self.lines[position], self._complaint(name, cell))
            values[position] = value
        return values

    def _complaint(self, name: str, cell: str) -> str:
        if not cell:
            return f"column {name} is empty. Fill it in, or delete the row."
        if is_number(cell):
            mark = "comma" if self.decimal_mark == "," else "point"
            return (
                f"{quoted(cell)} in column {name} is ambiguous, as other rows have a decimal "
                f"{mark}. Use one decimal mark throughout, and no mark between thousands."
            )
        return f"{quoted(cell)} in column {name} is not a usable number. Correct or delete the row."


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
            f"names {', '.join(names)}.",
        )
    if repeated := [name for name, key in keys.items() if found.count(key) > 1]:
        raise error_at(path, table.header_line, f"two columns are headed {repeated[0]}. Keep one.")
    return {name: table.column(found.index(key)) for name, key in keys.items() if key in found}


def parse_table(path: Path, text: str, is_header: HeaderTest) -> TextTable:
    """Find the header, by the caller's test of its cells, and cut up the rows below it."""
    if text.count("\n") > ROW_LIMIT + _LONGEST_PREAMBLE:
        raise InputError(f"{path} has more than the limit of {ROW_LIMIT:,} rows. Thin it out.")
    lines = _filled_lines(path, text)
    header, first = _locate(path, lines[:_LONGEST_PREAMBLE], is_header)
    body = [(number, line) for number, line in lines[first:] if not _is_comment(line)]
    while not re.search(r"\d", body[-1][1]) and re.search(r"[^\W\d]{3}", body[-1][1]):
        body.pop()  # A closing remark, such as "End of data".
    body = [(number, re.sub(r"\s#(?:\s.*)?$", "", line)) for number, line in body]
    delimiter = best_delimiter([line for _, line in body[:20]])
    rows = [split_cells(line, delimiter) for _, line in body]
    numbers = [number for number, _ in body]
    above = [line for _, line in lines[:first]]
    table = TextTable(
        path=path,
        headings=[] if header is None else _headings(above[header:], delimiter, is_header),
        header_line=lines[first if header is None else header][0],
        title=above[-1] if above and header is None else "",
        rows=rows,
        lines=numbers,
        decimal_mark=_decimal_mark(path, rows, numbers),
    )
    _check_widths(table, delimiter)
    if numbers[-1] == text.count("\n") + 1:
        _check_ending(table)
    return table


def _key(heading: str) -> str:
    return "".join(words_of(heading))


def _is_comment(line: str) -> bool:
    # A spreadsheet's "#N/A" or "#VALUE!" in the first column is a damaged row.
    start = line.lstrip(' \t"')
    return start.startswith(COMMENT_MARKS) and not re.match(r"#(N/A|NV|[A-Z/0]+[!?]|#+[,;])", start)


def _filled_lines(path: Path, text: str) -> list[tuple[int, str]]:
    """Each line that has more than delimiters or a rule, with its number."""
    lines = [each for each in enumerate(text.split("\n"), 1) if re.search(r"[^\W_]", each[1])]
    for number, line in lines:
        if len(line) > _LONGEST_LINE:
            raise error_at(path, number, "the line is too long for a table. Give a sample a row.")
    return lines


def _is_row(line: str) -> bool:
    """Whether a line has two numbers, and begins with one or is mostly numbers."""
    if _is_comment(line):
        return False
    for delimiter in DELIMITERS:
        numeric = [is_number(cell) for cell in split_cells(line, delimiter) if cell]
        mostly = 2 * sum(numeric) > len(numeric)
        if sum(numeric) >= 2 and (mostly or (delimiter != BLANKS and not _is_prose(line))):
            return True
    return False


def _is_prose(line: str) -> bool:
    return len(re.findall(r"[^\W\d]{2,}", line)) > 2 and not line.lstrip(' \t",;')[:1].isdigit()


def _locate(
    path: Path, lines: list[tuple[int, str]], is_header: HeaderTest
) -> tuple[int | None, int]:
    """The positions of the header, if there is one, and of the first row."""
    header: int | None = None
    first: int | None = None
    for position, (_, line) in enumerate(lines):
        if _is_row(line):
            if header is not None:
                break
            first = position if first is None else first
            if position > first + 20:
                return None, first
        elif any(is_header(split_headings(line, each)) for each in DELIMITERS):
            # A comment below a header does not replace it.
            if header is None or _is_comment(lines[header][1]) or not _is_comment(line):
                header = position
    else:
        if header is None and first is not None:
            return None, first
        raise InputError(
            f"{path} holds no table: no row with at least two numbers was found"
            + ("" if header is None else f" below the header on line {lines[header][0]}")
            + ". Check that it is the right file, and complete."
        )
    # A damaged first row must not pass for a title.
    for number, line in lines[header + 1 : position]:
        if not _is_comment(line) and re.search(r"(?<![^\W\d])\d", line):
            raise error_at(path, number, f"{quoted(line)} is not a row of numbers. Correct it.")
    if first is not None and header - first > 3:
        raise error_at(path, lines[header][0], "a header below rows of numbers. Keep one table.")
    return header, position


def _headings(lines: list[str], delimiter: str, is_header: HeaderTest) -> list[str]:
    """The header's cells, each joined to the unit below it if a row of units follows."""
    headings = _split_header(lines[0], delimiter, is_header)
    for line in lines[1:2]:
        units = line.split() if delimiter == BLANKS else split_cells(line, delimiter)
        units = units[1:] if units[0] in COMMENT_MARKS else units
        if len(units) == len(headings):
            joined = [f"{name} {unit}".strip() for name, unit in zip(headings, units, strict=True)]
            if not _is_comment(line) or is_header(joined):
                return joined
    return headings


def _split_header(line: str, delimiter: str, is_header: HeaderTest) -> list[str]:
    splits = [split_headings(line, each) for each in (delimiter, *DELIMITERS)]
    return next(cells for cells in splits if is_header(cells))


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


def _check_widths(table: TextTable, delimiter: str) -> None:
    """Refuse a row whose numbers may have slipped into the wrong columns."""

    def reach(row: list[str]) -> int:
        return next((end for end in range(len(row), 0, -1) if is_number(row[end - 1])), 0)

    width = len(table.headings) or reach(table.rows[0])
    usual = Counter(map(len, table.rows)).most_common(1)[0][0]
    shortest = min(width, reach(table.rows[0]))
    for line, row in zip(table.lines, table.rows, strict=True):
        if len(row) > width and reach(row) > width:
            cure = "A decimal comma needs semicolons between the columns."
            raise error_at(
                table.path,
                line,
                f"{reach(row)} cells, but the table has {width} columns. "
                + (cure if delimiter == "," else "Give each column one heading, without spaces."),
            )
        slipped = delimiter == BLANKS and len(row) < min(usual, width)
        if slipped or len(row) < shortest:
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
