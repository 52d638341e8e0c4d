"""The axis of a dish that was surveyed as points in space, in any frame."""

from dataclasses import dataclass
from functools import partial

import numpy as np
from numpy.polynomial import polynomial

from dualrefl.numerics.arrays import Array

FEWEST_POINTS = 12
_MOST_FITTED = 5000


@dataclass(frozen=True, eq=False)
class DishAxis:
    """The line about which the points are most nearly a surface of revolution."""

    vertex: Array
    frame: Array
    """Three unit vectors as rows. The last is the axis, toward the dish's hollow side."""

    def coordinates(self, points: Array) -> Array:
        """Points, as [coordinate, point], in that frame and from the vertex."""
        return np.asarray(self.frame @ (points - self.vertex[:, None]))


def covers_an_area(x: Array, y: Array) -> bool:
    """Whether two columns are places all over a dish, and not a radius and its height."""
    if x.size < FEWEST_POINTS or not 0 < np.ptp(x) / 3 < np.ptp(y) < 3 * np.ptp(x):
        return False
    return bool(np.std(_misfit((x - x.mean()) / np.ptp(x), y, 4)[0]) > 0.3 * np.std(y))


def find_axis(points: Array) -> DishAxis:
    """By least squares, starting from the paraboloid over the points' own plane."""
    from scipy.optimize import least_squares

    points = points[:, :: 1 + points.shape[1] // _MOST_FITTED]
    centre = points.mean(axis=1)
    size = np.linalg.norm(points - centre[:, None], axis=0).max()
    scaled = (points - centre[:, None]) / size
    plane = np.linalg.svd(scaled, full_matrices=False)[0].T
    x, y, z = plane @ scaled
    bowl = np.linalg.lstsq(np.transpose([x, y, x**2 + y**2, np.ones_like(x)]), z)[0]
    plane[2] *= np.copysign(1, bowl[2])
    # A flat cloud has no vertex. It is refused later, as no dish.
    start = np.r_[-bowl[:2] / (2 * bowl[2]) if abs(bowl[2]) > 1e-6 else [0, 0], 0, 0]

    def frame(tilts: Array) -> Array:
        axis = plane[2] + tilts @ plane[:2]
        across = np.cross(plane[1], axis)
        rows = np.array([across, np.cross(axis, across), axis])
        return np.asarray(rows / np.linalg.norm(rows, axis=1, keepdims=True))

    def fit(unknowns: Array, degree: int) -> tuple[Array, Array]:
        x, y, z = frame(unknowns[2:]) @ (scaled - (unknowns[:2] @ plane[:2])[:, None])
        return _misfit(x**2 + y**2, z, degree)

    def misses(unknowns: Array, degree: int) -> Array:
        return fit(unknowns, degree)[0]

    # A paraboloid first, since a freer curve could settle about a false axis from afar.
    for degree in (1, min(4, x.size // 8)):
        start = least_squares(partial(misses, degree=degree), start, gtol=1e-14).x
    axes = frame(start[2:])
    vertex = start[:2] @ plane[:2] + fit(start, degree)[1][0] * axes[2]
    return DishAxis(centre + size * vertex, axes)


def _misfit(x: Array, y: Array, degree: int) -> tuple[Array, Array]:
    """What a polynomial leaves of y, and its coefficients."""
    powers = polynomial.polyvander(x, degree)
    coefficients = np.asarray(np.linalg.lstsq(powers, y)[0], float)
    return y - powers @ coefficients, coefficients
