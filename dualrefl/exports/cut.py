"""A far-field pattern as GRASP polar cuts."""

import os
from pathlib import Path
from typing import TYPE_CHECKING, cast

import numpy as np

from dualrefl.errors import InputError
from dualrefl.files.atomic import write_files
from dualrefl.numerics.arrays import Array, ComplexArray

if TYPE_CHECKING:
    from dualrefl.analysis.pattern import Pattern, PatternCut

# Some readers find a cut by these very words.
_HEADING = "Field data in cuts"
_CIRCULAR, _LUDWIG_3, _POLAR, _COMPONENTS = 2, 3, 1, 2
_ROW = " {:17.10E}" * 4


def write_cut(path: str | os.PathLike[str], *patterns: "Pattern | PatternCut") -> Path:
    """Write a GRASP .cut file, and return its path.

    Give one pattern for each frequency, or any cuts.
    """
    file = Path(path)
    return write_files(file.parent, {file.name: cut_text(*patterns)})[0]


def cut_text(*patterns: "Pattern | PatternCut") -> str:
    """Polar cuts, whose squared magnitudes add up to the gain."""
    if not patterns:
        raise InputError("a .cut file needs at least one pattern, such as analysis.pattern()")
    lines = []
    for pattern in patterns:
        start, step = _start_and_step(np.degrees(pattern.theta))
        for phi, basis, first, second in _planes(pattern):
            parts = np.column_stack([first.real, first.imag, second.real, second.imag])
            if not np.isfinite(parts).all():
                raise InputError("the pattern holds a value that is not finite")
            # A third digit in the exponent would run two columns together.
            parts[np.abs(parts) < 1e-99] = 0
            lines += [
                _HEADING,
                f" {start:17.10E} {step:17.10E} {len(parts):4d} {phi:17.10E}"
                f" {basis:4d} {_POLAR:4d} {_COMPONENTS:4d}",
                *(_ROW.format(*row) for row in parts.tolist()),
            ]
    return "\n".join(lines) + "\n"


def _planes(pattern: "Pattern | PatternCut") -> list[tuple[float, int, ComplexArray, ComplexArray]]:
    """Each cut's azimuth and basis, then its x and y parts, or its right and left hands."""
    if hasattr(pattern, "polarisation"):
        cut = cast("PatternCut", pattern)
        basis = _LUDWIG_3 if cut.polarisation in ("x", "y") else _CIRCULAR
        parts = (cut.co, cut.cross) if cut.polarisation in ("x", "rhcp") else (cut.cross, cut.co)
        return [(float(np.degrees(cut.phi)), basis, *parts)]
    nothing = np.zeros_like(pattern.e_plane)
    return [
        (0, _LUDWIG_3, pattern.e_plane, nothing),
        (45, _LUDWIG_3, pattern.co, pattern.cross),
        (90, _LUDWIG_3, pattern.h_plane, nothing),
    ]


def _start_and_step(theta: Array) -> tuple[float, float]:
    if theta.ndim == 1 and len(theta) > 1:
        even, step = np.linspace(theta[0], theta[-1], len(theta), retstep=True)
        if np.abs(theta - even).max() < 1e-6 * abs(step):
            return float(theta[0]), float(step)
    raise InputError(
        "a .cut file holds two or more evenly spaced angles; ask for the pattern at such angles"
    )
