"""Readers of the exported files that share nothing with their writers, and exact surfaces."""

import io
import math
from functools import cache

import numpy as np

import dualrefl

# Standard Set 1: rims at (10, 0) and (1, sqrt 3), and the feed at the origin.
FOCAL_LENGTH = 5 / math.tan(math.atan2(9, math.sqrt(3)) / 2)
_FOCUS = FOCAL_LENGTH - 25 / FOCAL_LENGTH
_SEMI_AXIS = (2 - math.hypot(1, math.sqrt(3) - _FOCUS)) / 2


def paraboloid(r):
    return (r**2 - 100) / (4 * FOCAL_LENGTH)


def hyperboloid(r):
    return _FOCUS / 2 + _SEMI_AXIS * np.sqrt(1 + r**2 / (_FOCUS**2 / 4 - _SEMI_AXIS**2))


CONICS = {"main": paraboloid, "sub": hyperboloid}


@cache
def antenna(example, **changes):
    """An example. ``geometry__inner_diameter=1`` changes geometry.inner_diameter."""
    keys = {key.replace("__", "."): value for key, value in changes.items()}
    return dualrefl.synthesize(dualrefl.load_design(example, keys))


def chord_error(points, height):
    """The furthest that the lines through rows of (r, z) stray from ``height``."""
    r, z = np.transpose(points)
    between = np.linspace(r[:-1], r[1:], 24).ravel()
    return np.abs(np.interp(between, r, z) - height(between)).max()


def read_table(path):
    return np.loadtxt(path, delimiter=",", skiprows=1)


def read_rsf(path):
    """The words NP, KSPACE and KTIP, and the rows."""
    words = path.read_text().splitlines()[1].split()
    return list(map(int, words)), np.loadtxt(path, skiprows=2)


def read_dxf(path):
    """From the bare group codes: $INSUNITS, and the polylines and points on each layer."""
    lines = [line.strip() for line in path.read_text().splitlines()]
    pairs = list(zip(map(int, lines[::2]), lines[1::2], strict=True))
    units = int(pairs[pairs.index((9, "$INSUNITS")) + 1][1])
    start = pairs.index((2, "ENTITIES")) + 1
    entities = []
    for code, value in pairs[start : pairs.index((0, "ENDSEC"), start)]:
        if code == 0:
            entities.append({})
        entities[-1].setdefault(code, []).append(value)
    layers = {}
    for entity in entities:
        if entity[0][0] in ("LWPOLYLINE", "POINT"):
            points = np.array([entity[10], entity[20]], float).T
            layers.setdefault(entity[8][0], []).append(points)
    return units, layers


def read_stl(content):
    import trimesh

    return trimesh.load_mesh(io.BytesIO(content), file_type="stl")
