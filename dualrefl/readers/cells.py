"""Cutting a line of a table into cells, and reading cells that have either decimal mark."""

import csv
import re
import unicodedata
from collections.abc import Sequence

from dualrefl.readers.numbers import plain_signs, to_number

BLANKS = " "
WIDE_BLANKS = "  "
# In order of precedence: a comma beside a semicolon or a tab is a decimal comma.
DELIMITERS = (";", "\t", "|", ",", BLANKS)
COMMENT_MARKS = ("#", "!", "%", "//")

_GROUPED = {
    ".": re.compile(r"[+-]?[1-9]\d{0,2}(?:[,' ]\d{3})+\.\d+|[+-]?[1-9]\d{0,2}(?:[' ]\d{3})+"),
    ",": re.compile(r"[+-]?[1-9]\d{0,2}(?:[.' ]\d{3})+,\d+|[+-]?[1-9]\d{0,2}(?:[' ]\d{3})+"),
}
_UNIT_WORD = r"(?:deg|degrees?|rad|radians?|dBi?|°)(?!\S)"
_BRACKETS = r"\((?:[^()]|\((?:[^()]|\([^()]*\))*\))*\)"  # three deep
_HEADING = re.compile(
    rf'"[^"]*"|(?:[^\s(\[]|\s*{_BRACKETS}|\s*\[[^\[\]]*\])+(?:(?: in| /)? {_UNIT_WORD})?', re.I
)
_SPELLED_OUT = str.maketrans(
    {"θ": " theta ", "ϑ": " theta ", "φ": " phi ", "ρ": " rho ", "°": " deg ", "º": " deg "}
)


def split_cells(line: str, delimiter: str) -> list[str]:
    """The cells of a row, without padding or quotes."""
    if delimiter == BLANKS:
        cells = line.split()
    elif '"' in line and len(line) < csv.field_size_limit():
        cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    else:
        cells = line.split(delimiter)
    return [cell.strip().strip("\"'\u200b").strip() for cell in cells]


def split_headings(line: str, delimiter: str) -> list[str]:
    """The cells of a header, which may be a comment. A unit stays with its name."""
    line = re.sub(r"^\s*(?:[#!%]+|//) *", "", line)
    if delimiter == BLANKS:
        return [heading.strip('" ') for heading in _HEADING.findall(line)]
    if delimiter == WIDE_BLANKS:
        return re.split(r"\s{2,}", line.strip())
    return split_cells(line, delimiter)


def words_of(heading: str) -> list[str]:
    """A heading as lower-case words: "Theta [°]" and "theta_deg" are the same two."""
    spelled = unicodedata.normalize("NFKC", heading.lower().translate(_SPELLED_OUT))
    return re.findall(r"[^\W_]+|%", spelled)


def cell_value(cell: str, decimal_mark: str) -> float | None:
    """The number in a cell, or None. Thousands may be grouped where that is unmistakable."""
    if not cell.isascii():
        cell = plain_signs(re.sub(r"\s", " ", cell)).replace("\u2019", "'")
    if _GROUPED[decimal_mark].fullmatch(cell):
        cell = re.sub(rf"[^\d+\-{decimal_mark}]", "", cell)
    if decimal_mark == ",":
        return None if "." in cell else to_number(cell.replace(",", "."))
    return to_number(cell)


def is_minus_infinity(cell: str) -> bool:
    """Whether the cell is the logarithm of zero."""
    return plain_signs(cell).lower() in ("-inf", "-infinity")


def is_number(cell: str) -> bool:
    """Whether the cell holds a number under either decimal mark."""
    if cell.endswith(","):
        return False
    return any(cell_value(cell, mark) is not None for mark in ".,") or is_minus_infinity(cell)


def best_delimiter(lines: Sequence[str]) -> str:
    """The delimiter that finds the most numbers in these rows."""

    def score(delimiter: str) -> tuple[int, int]:
        rows = [[cell for cell in split_cells(line, delimiter) if cell] for line in lines]
        numeric = [[is_number(cell) for cell in row] for row in rows]
        found = sum(sum(row) >= 2 for row in numeric)
        if found and delimiter in ";\t|" and all(delimiter in line for line in lines):
            found += len(lines)
        # Cut at its decimal commas, "0,5 120,5" leaves a cell with a blank in it.
        broken = sum(" " in cell for row in rows for cell in row) if delimiter == "," else 0
        return found, -broken - sum(row.count(False) for row in numeric)

    return max(DELIMITERS, key=score)
