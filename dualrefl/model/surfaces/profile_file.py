"""Read the surfaces back from a profile.csv or a surfaces.csv."""

import os
from pathlib import Path
from typing import Any

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.surfaces import point_cloud
from dualrefl.model.surfaces.optics_record import PLAIN, recorded_optics
from dualrefl.model.surfaces.profile import Reflectors, TabulatedProfile
from dualrefl.model.surfaces.surface import Surface, Surfaces
from dualrefl.numerics.arrays import Array, Indices
from dualrefl.readers.tables import read_columns

_NAMES = ("sub", "main")
_OF_PROFILES = [f"{name}_{axis}" for name in _NAMES for axis in "rz"]
_OF_POINTS = [f"{name}_{axis}" for name in _NAMES for axis in "xyz"]
_FEWEST_POINTS = 50


# Naming Surfaces here would make every typed program for profile.csv narrow the result.
def load_profile(path: str | os.PathLike[str]) -> Reflectors | Any:
    """The reflectors in a profile.csv, with the columns sub_r, sub_z, main_r and main_z.

    An offset design's surfaces.csv, with x, y and z in place of r and z, gives `Surfaces`.
    The file holds no unit: its lengths are in that of the design that it is used with.
    """
    headed = read_columns(Path(path), [], [*_OF_PROFILES, "sub_x", "main_x"]).keys()
    if headed & {"sub_x", "main_x"} and not headed & {"sub_r", "main_r"}:
        columns = read_columns(Path(path), _OF_POINTS, list(PLAIN))
        first, second = (_surface(path, name, columns) for name in _NAMES)
        return Surfaces(first, second, recorded_optics(path, columns))
    columns = read_columns(Path(path), _OF_PROFILES, list(PLAIN))
    rows = {name: _distinct_rows(path, name, columns) for name in _NAMES}
    sub, main = (
        TabulatedProfile(columns[f"{name}_r"][kept], columns[f"{name}_z"][kept])
        for name, kept in rows.items()
    )
    return Reflectors(sub, main, recorded_optics(path, columns, rows))


def _surface(path: object, name: str, columns: dict[str, Array]) -> Surface:
    points = np.unique([columns[f"{name}_{axis}"] for axis in "xyz"], axis=1)
    if (count := points.shape[1]) < _FEWEST_POINTS:
        raise InputError(
            f"{path} has {count} different points of {name}_x, {name}_y and {name}_z, and a "
            f"surface needs at least {_FEWEST_POINTS}"
        )
    if name == "sub" and not points.any(axis=0).all():
        raise InputError(f"{path} has a point of the subreflector at 0, 0, 0, which is the feed")
    view = point_cloud.seen_from_origin if name == "sub" else point_cloud.seen_along_beam
    try:
        surface = point_cloud.surface_through(points, view(points))
    except ValueError:
        raise InputError(
            f"{path}: the points of {name}_x, {name}_y and {name}_z have no rounded outline, as "
            f"seen {'from the feed' if name == 'sub' else 'along the beam'}. Give the whole "
            "surface, with points all round its rim, and look for a stray one."
        ) from None
    if surface.error > 0.02 * np.ptp(points, axis=1).max():
        raise InputError(
            f"{path}: the points of {name}_x, {name}_y and {name}_z are too few or too rough to "
            f"fix a surface, which is uncertain by {surface.error:.2g}. Give more rings of points, "
            "and look for a stray one."
        )
    return surface


def _distinct_rows(path: object, name: str, columns: dict[str, Array]) -> Indices:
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
    return kept
