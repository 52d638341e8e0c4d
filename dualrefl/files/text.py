"""Numbers as CSV and JSON, at full precision."""

import json
from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import ArrayLike


def csv_text(columns: Mapping[str, ArrayLike]) -> str:
    """One header line, then rows of numbers that read back as the same doubles."""
    # Adding zero turns -0.0 into 0.0.
    rows = (
        np.column_stack([np.asarray(column, float) for column in columns.values()]) + 0.0
    ).tolist()
    return "".join([",".join(columns) + "\n", *(",".join(map(repr, row)) + "\n" for row in rows)])


def json_text(value: Mapping[str, Any]) -> str:
    """Strict JSON. A quantity without a finite value must already be None."""
    return json.dumps(value, indent=2, allow_nan=False, default=_plain) + "\n"


def _plain(value: object) -> object:
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    raise TypeError(f"{type(value).__name__} has no JSON form")
