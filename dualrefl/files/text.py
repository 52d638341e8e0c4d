"""Numbers as CSV and JSON, at full precision."""

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import numpy as np
from msgspec.json import encode
from numpy.typing import ArrayLike, NDArray

_ROWS_A_BLOCK = 10_000


def csv_blocks(columns: Mapping[str, ArrayLike]) -> Iterator[bytes]:
    """One header line, then rows of numbers that read back as the same doubles.

    They come a block at a time, since the text of a table takes many times its memory.
    """
    arrays = [np.atleast_1d(np.asarray(column, float)) for column in columns.values()]
    yield (",".join(columns) + "\n").encode()
    for start in range(0, max(map(len, arrays)), _ROWS_A_BLOCK):
        # Adding zero turns -0.0 into 0.0.
        rows = np.column_stack([array[start : start + _ROWS_A_BLOCK] for array in arrays]) + 0.0
        yield "".join(",".join(map(repr, row)) + "\n" for row in rows.tolist()).encode()


def number_cells(values: NDArray[np.float64]) -> NDArray[np.object_]:
    """Each number in the fewest digits that read back as the same double. NaN is an empty cell."""
    # Several times faster than repr, which would take half as long as a sweep's designs do.
    cells = np.fromiter(map(encode, values.tolist()), object, len(values))
    cells[np.isnan(values)] = b""
    # msgspec has no word for infinity, and leaves the plus sign out of an exponent.
    huge = np.abs(values) >= 1e16
    cells[huge] = [json.dumps(value).encode() for value in values[huge].tolist()]
    return cells


def csv_lines(columns: Iterable[NDArray[np.object_]]) -> bytes:
    """Rows from columns of cells that need no quotes."""
    rows = zip(*(column.tolist() for column in columns), strict=True)
    return b"\n".join(map(b",".join, rows)) + b"\n"


def json_text(value: Mapping[str, Any]) -> str:
    """Strict JSON. A quantity without a finite value must already be None."""
    return json.dumps(value, indent=2, allow_nan=False, default=_plain) + "\n"


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} has no JSON form")
