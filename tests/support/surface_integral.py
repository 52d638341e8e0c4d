"""Physical optics as an engineer would first write it: every patch lights every other patch.

It shares nothing with dualrefl's wave code, and makes no use of the rotational symmetry.
"""

import numpy as np
from scipy.integrate import quad


def patches(profile, wavenumber, density):
    """Points, and upward normals times areas, in radians. ``density`` is in points a wavelength."""
    radius, per_length = profile.outer_radius, density * wavenumber / (2 * np.pi)
    nodes, weights = np.polynomial.legendre.leggauss(int(np.ceil(radius * per_length)))
    r, dr = radius * (nodes + 1) / 2, radius * weights / 2
    counts = np.ceil(2 * np.pi * r * per_length).astype(int) + 3
    phi = np.concatenate([2 * np.pi * np.arange(count) / count for count in counts])
    values = r, profile.z(r), profile.slope(r), 2 * np.pi * r * dr / counts
    r, z, slope, area = (np.repeat(one, counts) for one in values)
    points = np.column_stack([r * np.cos(phi), r * np.sin(phi), z])
    normals = np.column_stack([-slope * np.cos(phi), -slope * np.sin(phi), np.ones_like(r)])
    return wavenumber * points, wavenumber**2 * area[:, None] * normals


def boresight_efficiency(design, reflectors, sub_density, main_density):
    """Without blockage, for a balanced feed."""
    k, power = design.wavenumber, design.feed_pattern.power
    sub, sub_normals = patches(reflectors.sub, k, sub_density)
    main, main_normals = patches(reflectors.main, k, main_density)

    ray = sub - [0, 0, k * design.geometry.feed_offset]
    distance = np.linalg.norm(ray, axis=1, keepdims=True)
    ray /= distance
    total = quad(lambda t: power(np.array(t)) * np.sin(t), 0, design.feed_pattern.extent)[0]
    amplitude = (
        np.sqrt(2 * power(np.arccos(ray[:, 2:])) / total) * np.exp(-1j * distance) / distance
    )
    ludwig = [1, 0, 0] - ray[:, :1] / (1 + ray[:, 2:]) * (ray + np.array([0, 0, 1]))
    current = 2 * np.cross(-sub_normals, np.cross(ray, amplitude * ludwig))

    # H is the sum of g(R) (r - r') x J, which is two matrix products with g.
    field, twist = np.empty(main.shape, complex), np.cross(sub, current)
    step = max(1, 50_000 // len(sub))
    for start in range(0, len(main), step):
        here = main[start : start + step]
        apart = np.sqrt(sum((here[:, axis, None] - sub[:, axis]) ** 2 for axis in range(3)))
        g = -(1 + 1j * apart) * np.exp(-1j * apart) / (4 * np.pi * apart**3)
        field[start : start + step] = np.cross(here, g @ current) - g @ twist

    boresight = 2 * np.cross(main_normals, field)[:, 0] @ np.exp(1j * main[:, 2]) / (4 * np.pi)
    return abs(boresight / (k * reflectors.main.outer_radius)) ** 2
