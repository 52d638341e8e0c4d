"""Textbook fields of small dipoles, in three dimensions, for k = 1 and exp(+jwt).

Vectors have their three components along the last axis.
"""

import numpy as np


def dipole_fields(moment, separation):
    """E and H of an electric current element. The separation may be complex."""
    distance = np.sqrt(np.sum(separation**2, axis=-1, keepdims=True))
    unit, wave = separation / distance, np.exp(-1j * distance) / (4 * np.pi * distance)
    along = unit * np.sum(unit * moment, axis=-1, keepdims=True)
    near = 1j / distance + 1 / distance**2
    electric = -1j * wave * (moment - along + near * (3 * along - moment))
    return electric, wave * (1j + 1 / distance) * np.cross(moment, unit)


def beam_fields(points, depth):
    """E and H of a Huygens source at the complex point z = -j depth: an exact Gaussian beam."""
    separation = points + np.array([0, 0, 1j * depth])
    e_of_x, h_of_x = dipole_fields(np.array([1.0, 0, 0]), separation)
    e_of_y, h_of_y = dipole_fields(np.array([0, 1.0, 0]), separation)
    scale = 2j * np.pi * np.exp(-depth)
    return scale * (e_of_x - h_of_y), scale * (h_of_x + e_of_y)


def beam_pattern(theta, depth):
    """Its far field, in every plane."""
    return (1 + np.cos(theta)) / 2 * np.exp(depth * (np.cos(theta) - 1))


def frame(ring, phi):
    """Points of a ring (r, z, dr, dz), and the tangents along the meridian and around the axis."""
    r, z, dr, dz, phi = np.broadcast_arrays(*ring, phi)
    cos, sin = np.cos(phi), np.sin(phi)
    return (
        np.stack([r * cos, r * sin, z], axis=-1),
        np.stack([dr * cos, dr * sin, dz], axis=-1),
        np.stack([-r * sin, r * cos, 0 * r], axis=-1),
    )
