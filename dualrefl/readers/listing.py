"""The lines of a file that a solver wrote, and runs of them as arrays."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.readers.numbers import LARGEST_NUMBER, looks_cut_short, to_number
from dualrefl.readers.text import error_at, quoted

LINE_LIMIT = 5_000_000
BLOCK_LIMIT = 2_000


def words_in(line: str) -> list[str]:
    """The words of a row, with decimal points even if the file has decimal commas."""
    if "," in line:
        has_decimal_commas = "." not in line and re.search(r"(?<!,)[\s;]", line.strip())
        line = line.replace(",", "." if has_decimal_commas else " ")
    # In fixed-width Fortran output a minus sign may take the only blank between two numbers.
    return re.sub(r"([EeDd][+-]\d+)-(?=\d*\.)", r"\1 -", line).replace(";", " ").split()


def numbers_in(line: str) -> list[float]:
    """The numbers of a line that holds nothing else; otherwise an empty list."""
    values = [to_number(word) for word in words_in(line[:2000])]
    return [] if None in values else [value for value in values if value is not None]


class Listing:
    """The lines that are not blank, addressed by position. Errors give the true line number."""

    def __init__(self, path: Path, text: str) -> None:
        if text.count("\n") > LINE_LIMIT:
            raise InputError(
                f"{path} has more than the limit of {LINE_LIMIT:,} lines. "
                "Export fewer frequencies, or coarser angles."
            )
        stripped = [line.strip() for line in text.split("\n")]
        self.path = path
        self.lines = [line for line in stripped if line]
        self.numbers: NDArray[np.int64] = np.flatnonzero(list(map(bool, stripped))) + 1
        self._last_line_is_open = bool(stripped[-1]) and not text[-1].isspace()

    def __len__(self) -> int:
        return len(self.lines)

    def __getitem__(self, position: int) -> str:
        """A line, or "" beyond the end."""
        return self.lines[position] if position < len(self.lines) else ""

    def error(self, position: int, message: str) -> InputError:
        """A refusal at a position, or at the last line if that lies beyond the end."""
        return error_at(self.path, int(self.numbers[min(position, len(self) - 1)]), message)

    def cut_short(self, missing: str) -> InputError:
        """The refusal of a file that ends too soon."""
        return self.error(len(self), f"the file ends before {missing}. Copy or export it again.")

    def values(self, position: int, count: int, meaning: str) -> list[float]:
        """The numbers of a line that must hold ``count`` of them."""
        if position >= len(self):
            raise self.cut_short(meaning)
        values = numbers_in(self[position])
        if len(values) != count:
            raise self.error(position, f"expected {meaning}, but found {quoted(self[position])}.")
        return values

    def number(self, position: int, word: str) -> float:
        """One word of a line as a number."""
        word = word.replace(",", ".")
        if (value := to_number(word)) is None:
            raise self.error(position, f"{quoted(word)} is not a usable number. Correct it.")
        return value

    def count(self, position: int, value: float, limit: int = LINE_LIMIT) -> int:
        """A number that says how many things follow."""
        if value != int(value) or not 1 <= value <= limit:
            raise self.error(position, f"a count must be from 1 to {limit:,}, not {value:g}.")
        return int(value)

    def frequency(self, position: int, hertz: float) -> float:
        """A number that is a frequency."""
        if not 1 <= hertz <= 1e18:
            raise self.error(position, f"{hertz:g} Hz cannot be the frequency. Correct it.")
        return hertz

    def rows(self, start: int, count: int, width: int) -> Array:
        """``count`` rows of ``width`` finite numbers."""
        stop = start + count
        if stop > len(self):
            raise self.cut_short(f"the last {stop - len(self)} of the {count} rows announced")
        if stop == len(self) and self._last_line_is_open:
            *earlier, last = [line.split()[-1] for line in self.lines[max(start, stop - 200) :]]
            if looks_cut_short(last, earlier):
                raise self.cut_short(f"the end of the number {quoted(last)}")
        try:
            rows: Array = np.loadtxt(self.lines[start:stop], comments=None, ndmin=2)
            if rows.shape == (count, width) and np.all(np.abs(rows) <= LARGEST_NUMBER):
                return rows
        except ValueError:
            pass  # The slow way below knows more spellings, and finds the line at fault.
        return np.array([self._row(position, width) for position in range(start, stop)])

    def _row(self, position: int, width: int) -> list[float]:
        words = words_in(self[position])
        if len(words) != width:
            raise self.error(
                position,
                f"expected a row of {width} numbers, but found {quoted(self[position])}. "
                "A row is damaged or missing; export the file again.",
            )
        return [self.number(position, word) for word in words]
