"""A far-field pattern as GRASP polar cuts."""

import os
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.errors import InputError
from dualrefl.files.atomic import write_files
from dualrefl.numerics.arrays import Array

if TYPE_CHECKING:
    from dualrefl.waves.pattern import Pattern

# Some readers find a cut by these very words.
_HEADING = "Field data in cuts"
_LUDWIG_3, _POLAR, _COMPONENTS = 3, 1, 2
_ROW = " {:17.10E}" * 4


def write_cut(path: str | os.PathLike[str], *patterns: "Pattern") -> Path:
    """Write a GRASP .cut file, with one pattern for each frequency, and return its path."""
    file = Path(path)
    return write_files(file.parent, {file.name: cut_text(*patterns)})[0]


def cut_text(*patterns: "Pattern") -> str:
    """Ludwig-3 cuts at phi = 0, 45 and 90 degrees. Squared magnitudes add up to the gain."""
    if not patterns:
        raise InputError("a .cut file needs at least one pattern, such as analysis.pattern()")
    lines = []
    for pattern in patterns:
        start, step = _start_and_step(np.degrees(pattern.theta))
        nothing = np.zeros_like(pattern.e_plane)
        for phi, co, cross in (
            (0, pattern.e_plane, nothing),
            (45, pattern.co, pattern.cross),
            (90, pattern.h_plane, nothing),
        ):
            parts = np.column_stack([co.real, co.imag, cross.real, cross.imag])
            if not np.isfinite(parts).all():
                raise InputError("the pattern holds a value that is not finite")
            # A third digit in the exponent would run two columns together.
            parts[np.abs(parts) < 1e-99] = 0
            lines += [
                _HEADING,
                f" {start:17.10E} {step:17.10E} {len(parts):4d} {phi:17.10E}"
                f" {_LUDWIG_3:4d} {_POLAR:4d} {_COMPONENTS:4d}",
                *(_ROW.format(*row) for row in parts.tolist()),
            ]
    return "\n".join(lines) + "\n"


def _start_and_step(theta: Array) -> tuple[float, float]:
    if theta.ndim == 1 and len(theta) > 1:
        even, step = np.linspace(theta[0], theta[-1], len(theta), retstep=True)
        if np.abs(theta - even).max() < 1e-6 * abs(step):
            return float(theta[0]), float(step)
    raise InputError(
        "a .cut file holds two or more evenly spaced angles; ask for the pattern at such angles"
    )
