"""Readers of the exported files that share nothing with their writers, and exact surfaces."""

import ast
import importlib
import io
import math
import os
import re
from functools import cache

import numpy as np
import pytest
from scipy.interpolate import BSpline, NdBSpline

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


def dev_package(name):
    """A heavy package of the dev extra. Without it a test skips, except in CI."""
    if os.environ.get("DUALREFL_REQUIRE_DEV_PACKAGES"):
        return importlib.import_module(name)
    return pytest.importorskip(name)


def read_sfc(path):
    """x, y and the heights [x, y]."""
    numbers = np.array(path.read_text().split("\n", 1)[1].split(), float)
    (x0, y0, x1, y1), (nx, ny) = numbers[:4], numbers[4:6].astype(int)
    return np.linspace(x0, x1, nx), np.linspace(y0, y1, ny), numbers[6:].reshape(nx, ny)


def read_rim(path):
    rows = np.loadtxt(path, skiprows=2)
    assert len(rows) == int(path.read_text().splitlines()[1])
    return rows


def read_frames(path):
    """Each part's origin, and its axes as rows."""
    rows = [line.split(",") for line in path.read_text().splitlines()[1:]]
    return {
        name: (np.array(numbers[:3], float), np.array(numbers[3:], float).reshape(3, 3))
        for name, *numbers in rows
    }


def read_step_splines(path):
    """From the bare text: the spline surfaces, and the spline curves that are not rational."""
    text = re.sub(r"\s", "", path.read_text())
    points = {
        int(number): ast.literal_eval(values)
        for number, values in re.findall(r"#(\d+)=CARTESIAN_POINT\('',(\(.*?\))\)", text)
    }

    def entities(kind):
        for fields in re.findall(rf"=B_SPLINE_{kind}_WITH_KNOTS(\(.*?\));", text):
            yield ast.literal_eval(re.sub(r"\.[A-Z_]+\.,?|#", "", fields))[1:]

    surfaces = [
        NdBSpline(
            (np.repeat(u, u_repeats), np.repeat(v, v_repeats)),
            np.array([[points[pole] for pole in row] for row in net]),
            (u_degree, v_degree),
        )
        for u_degree, v_degree, net, u_repeats, v_repeats, u, v in entities("SURFACE")
    ]
    curves = [
        BSpline(np.repeat(knots, repeats), [points[pole] for pole in poles], degree)
        for degree, poles, repeats, knots in entities("CURVE")
    ]
    return surfaces, curves


def offset_conic_misses(name, points, printed):
    """How far points are, along the normal, from the classical pair of these parameters."""
    tilt = math.radians(printed.axis_tilt_deg)
    focus = printed.foci_distance * np.array([math.sin(tilt), 0, math.cos(tilt)])
    to_feed, to_focus = (np.linalg.norm(points - end, axis=-1) for end in (0, focus))
    away = (points - focus) / to_focus[..., None]
    if name == "main":
        excess = to_focus - (points[..., 2] - focus[2]) - 2 * printed.focal_length
        gradient = away - [0, 0, 1]
    else:
        sign = 1 if 0 < printed.eccentricity < 1 else -1
        excess = to_feed + sign * to_focus - printed.foci_distance / printed.eccentricity
        gradient = points / to_feed[..., None] + sign * away
    return excess / np.linalg.norm(gradient, axis=-1)
