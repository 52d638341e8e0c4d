"""Read the surfaces back from a profile.csv."""

import os
from pathlib import Path

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors, TabulatedProfile
from dualrefl.numerics.arrays import Array
from dualrefl.readers.tables import read_columns


def load_profile(path: str | os.PathLike[str]) -> Reflectors:
    """The reflectors in a file with the columns sub_r, sub_z, main_r and main_z.

    The file holds no unit: its lengths are in that of the design that it is used with.
    """
    columns = read_columns(Path(path), ["sub_r", "sub_z", "main_r", "main_z"])
    sub, main = (_profile(path, name, columns) for name in ("sub", "main"))
    return Reflectors(sub, main)


def _profile(path: object, name: str, columns: dict[str, Array]) -> TabulatedProfile:
    radius, z = columns[f"{name}_r"], columns[f"{name}_z"]
    if len(radius) < 4:
        raise InputError(f"{path} has {len(radius)} rows, and a profile needs at least 4")
    if radius.min() < 0:
        raise InputError(f"{path}: {name}_r is negative in data row {radius.argmin() + 1}")
    steps = np.diff(radius) * np.sign(radius[-1] - radius[0])
    # Rays can crowd onto one point at an edge, where only rounding tells them apart.
    repeated = (np.abs(steps) <= 1e-9 * radius.max()) & (np.abs(np.diff(z)) <= 1e-6 * radius.max())
    if (folded := (steps <= 0) & ~repeated).any() or repeated.all():
        raise InputError(
            f"{path}: {name}_r turns back at data row {folded.argmax() + 2}; it must rise or fall "
            "throughout"
        )
    kept = np.flatnonzero(np.append(True, ~repeated))
    kept[-1] = len(radius) - 1
    return TabulatedProfile(radius[kept], z[kept])
