"""Finding a table's header and first row among titles, comments and units."""

import re
from collections.abc import Callable
from pathlib import Path
from typing import TypeAlias

from dualrefl.errors import InputError
from dualrefl.readers.cells import (
    BLANKS,
    COMMENT_MARKS,
    DELIMITERS,
    WIDE_BLANKS,
    is_number,
    split_cells,
    split_headings,
    words_of,
)
from dualrefl.readers.text import error_at, quoted

_LONGEST_LINE = 500_000
_ROWS_IN_A_TITLE = 3

HeaderTest: TypeAlias = Callable[[list[str]], bool]
Line: TypeAlias = tuple[int, str]


def is_comment(line: str) -> bool:
    """Whether a line is a remark to be skipped."""
    # A spreadsheet's "#N/A" or "#VALUE!" in the first column is a damaged row.
    start = line.lstrip(' \t"')
    return start.startswith(COMMENT_MARKS) and not re.match(r"#(N/A|NV|[A-Z/0]+[!?]|#+[,;])", start)


def filled_lines(path: Path, text: str) -> list[Line]:
    """Each line that has more than delimiters or a rule, with its number."""
    lines = [each for each in enumerate(text.split("\n"), 1) if re.search(r"[^\W_]", each[1])]
    for number, line in lines:
        if len(line) > _LONGEST_LINE:
            raise error_at(path, number, "the line is too long for a table. Give a sample a row.")
    return lines


def _is_row(line: str) -> bool:
    """Whether a line has two numbers, and begins with one or is mostly numbers."""
    if is_comment(line):
        return False
    for delimiter in DELIMITERS:
        numeric = [is_number(cell) for cell in split_cells(line, delimiter) if cell]
        mostly = 2 * sum(numeric) > len(numeric)
        if sum(numeric) >= 2 and (mostly or (delimiter != BLANKS and not _is_prose(line))):
            return True
    return False


def _is_prose(line: str) -> bool:
    return len(re.findall(r"[^\W\d]{2,}", line)) > 2 and not line.lstrip(' \t",;')[:1].isdigit()


def locate(path: Path, lines: list[Line], is_header: HeaderTest) -> tuple[int | None, int]:
    """The positions of the header, if there is one, and of the first row."""
    header: int | None = None
    rows_above: list[int] = []
    for position, (number, line) in enumerate(lines):
        if len(rows_above) > _ROWS_IN_A_TITLE:
            break
        if _is_row(line):
            if header is not None:
                return header, position
            rows_above.append(position)
        elif _is_header_somehow(line, is_header):
            # A comment below a header does not replace it.
            is_remark = header is not None and is_comment(line) > is_comment(lines[header][1])
            header = header if is_remark else position
        elif header is not None and not is_comment(line) and is_damaged_row(line):
            cure = cure_for_cells(line, "Correct it.")
            raise error_at(path, number, f"{quoted(line)} is not a row of numbers. {cure}")
    if header is None and rows_above:
        return None, rows_above[0]
    if header is not None:
        cure = "Save the table again."
        cure = cure_for_cells(lines[-1][1], cure) if lines[header + 1 :] else cure
        raise error_at(path, lines[header][0], f"no rows of numbers follow the header. {cure}")
    raise InputError(
        f"{path} is in no known format, and has no rows of two or more numbers. Check that it is "
        "the right file."
    )


def cure_for_cells(text: str, otherwise: str) -> str:
    """What to do about cells that are not numbers."""
    has_unit = re.search(r"(?i)\d ?(?:[cm]?m|in|deg|rad|dB\w?|[kmg]hz|°)(?!\w)", text)
    return "Move each unit from the cells to its heading." if has_unit else otherwise


def is_damaged_row(line: str) -> bool:
    """Whether a line above the first row is more like a damaged row than a title."""
    cells = [cell for cell in re.split(r"[\s;,|]+", line) if cell]
    words = re.findall(r"[^\W\d]{2,}", line)
    is_setting = re.match(r"\W*(freq|date|points|samples|rows|version)", line, re.IGNORECASE)
    opens_with_a_cell = re.match(r"[\s\"]*[-+.\d]+\"?[,;\t]", line) is not None
    return opens_with_a_cell or (any(map(is_number, cells)) and len(words) < 2 and not is_setting)


def is_numeric_header(line: str, below: str = "") -> bool:
    """Whether a line is a name or a gap above a column of numbers, and then numbers as headings."""
    has_corner = re.match(r'"*\s*[,;]|\t|[\s"]*(?!nan|inf|null|none)([^\W\d]{2}|θ)', line, re.I)
    return bool(has_corner and re.match(r'[ "]*[-+\u2212]?\.?\d', below))


def _is_header_somehow(line: str, is_header: HeaderTest) -> bool:
    return any(is_header(split_headings(line, each)) for each in (*DELIMITERS, WIDE_BLANKS))


def headings_of(lines: list[str], delimiter: str, width: int, is_header: HeaderTest) -> list[str]:
    """The header's cells, each joined to the unit below it if a row of units follows.

    Empty if the line is no header when it is cut as the rows are.
    """
    splits = [split_headings(lines[0], each) for each in _delimiters(lines[0], delimiter, width)]
    splits = [cells for cells in splits if is_header(cells)] or [[]]
    headings = next((cells for cells in splits if len(cells) == width), splits[0])
    for line in lines[1:2]:
        units = line.lstrip("#!%/ ").split() if delimiter == BLANKS else []
        units = units or split_headings(line, delimiter)
        if len(units) == len(headings) and all(len(words_of(unit)) <= 2 for unit in units):
            return [f"{name} {unit}".strip() for name, unit in zip(headings, units, strict=True)]
    return headings


def _delimiters(header: str, of_rows: str, width: int) -> list[str]:
    """The rows' delimiter, unless the header was typed without it, as a comment often is."""
    if of_rows != BLANKS and of_rows in header.strip().strip(of_rows):
        return [of_rows]
    marks = [each for each in DELIMITERS if each != BLANKS]
    if any(len(split_headings(header, mark)) == width for mark in marks):
        return [*marks, WIDE_BLANKS]
    return [BLANKS, *marks, WIDE_BLANKS]
