"""Offset designs for tests, and vector optics that shares nothing with the solver."""

import numpy as np

import dualrefl

CLASSICAL = {"aperture.model": "classical"}
CASSEGRAIN = {
    "geometry.kind": "cassegrain",
    "geometry.feed_half_angle_deg": 10.0,
    "offset": {"sub_distance": 0.9, "main_x": 1.75, "main_z": -0.3},
    "feed": {"model": "gaussian", "taper_db": 12.0},
}
LENS = {
    "formulation": "lens",
    "geometry": {"main_diameter": 2.1, "feed_half_angle_deg": 20},
    "offset": {"sub_distance": 2, "main_x": 0, "main_z": 3.2, "main_width": 1.7},
    "feed.exponent": 14,
}


def offset_design(*changes):
    design = dualrefl.load_design("offset-gregorian")
    for change in changes:
        design = design.replace(change)
    return design


def offset_antenna(*changes):
    return dualrefl.synthesize(offset_design(*changes))


def unit(vectors):
    return vectors / np.linalg.norm(vectors, axis=-1, keepdims=True)


def mirrored(vectors, normals):
    return vectors - 2 * normals * (vectors * normals).sum(axis=-1, keepdims=True)
