"""Grids of directions other than theta and phi, and their fields brought onto polar cuts."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import RectBivariateSpline
from scipy.ndimage import distance_transform_edt

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.far_field import settled

_CUTS = np.radians(np.arange(0, 360, 10.0))
_NODE_LIMIT = 10_000_000


@dataclass(frozen=True)
class AxisChart:
    """Two coordinates that are both zero on the beam's axis, and grow toward +x and +y."""

    direction: Callable[[Array, Array], Array]
    """The unit vector, stacked on the first axis."""
    coordinates: Callable[[Array, Array, Array], tuple[Array, Array]]
    longitude: int | None = None
    """Which coordinate goes right round the sphere, if one does."""

    def axes(self, angles: Array) -> Array:
        """The unit vectors along a longitude and a latitude: a quarter turn on is a tangent."""
        assert self.longitude is not None
        moved = np.stack([angles, angles]) + np.pi / 2 * np.eye(2)[:, :, None]
        moved[self.longitude, 1 - self.longitude] = 0
        return np.stack([self.direction(*each) for each in moved])


def spherical_axes(theta: Array, phi: Array) -> Array:
    """The radial, theta and phi unit vectors, as [vector, Cartesian component, ...]."""
    theta, phi = np.broadcast_arrays(theta, phi)
    cos, sin = np.cos(theta), np.sin(theta)
    return np.array(
        [
            [sin * np.cos(phi), sin * np.sin(phi), cos],
            [cos * np.cos(phi), cos * np.sin(phi), -sin],
            [-np.sin(phi), np.cos(phi), np.zeros_like(phi)],
        ]
    )


def _polar_coordinates(x: Array, y: Array, z: Array) -> tuple[Array, Array]:
    theta, phi = np.arctan2(np.hypot(x, y), z), np.arctan2(y, x)
    return theta * np.cos(phi), theta * np.sin(phi)


AZIMUTH_ELEVATION = AxisChart(
    lambda a, b: np.array([np.sin(a) * np.cos(b), np.sin(b), np.cos(a) * np.cos(b)]),
    lambda x, y, z: (np.arctan2(x, z), np.arctan2(y, np.hypot(x, z))),
    longitude=0,
)
ALPHA_EPSILON = AxisChart(
    lambda a, b: AZIMUTH_ELEVATION.direction(b, a)[[1, 0, 2]],
    lambda x, y, z: AZIMUTH_ELEVATION.coordinates(y, x, z)[::-1],
    longitude=1,
)
DIRECTION_COSINES = AxisChart(
    lambda u, v: np.array([u, v, np.sqrt(np.maximum(1 - u**2 - v**2, 0))]),
    lambda x, y, z: (np.where(z < 0, np.inf, x), y),
)
TRUE_VIEW = AxisChart(
    lambda a, b: spherical_axes(np.hypot(a, b), np.arctan2(b, a))[0], _polar_coordinates
)


def on_polar_cuts(
    chart: AxisChart, angles: Array, field: ComplexArray
) -> tuple[Array, Array, ComplexArray] | None:
    """Theta, phi and each smooth component of ``field``, out to where the grid first ends.

    None if the samples are no grid about the axis.
    """
    if chart.longitude is not None:
        angles, field = _unfolded(chart.longitude, angles, field)
    (first, row), (second, column) = (np.unique(x.round(9), return_inverse=True) for x in angles)
    if min(first.size, second.size) < 2 or first.size * second.size > _NODE_LIMIT:
        return None
    counts = np.zeros((first.size, second.size))
    sums = np.zeros((*counts.shape, len(field)), complex)
    np.add.at(counts, (row, column), 1)
    np.add.at(sums, (row, column), field.T)
    nearest = tuple(
        distance_transform_edt(counts == 0, return_distances=False, return_indices=True)
    )
    nodes = np.moveaxis(sums[nearest] / counts[nearest][..., None], -1, 0)
    heights = chart.direction(*np.meshgrid(first, second, indexing="ij"))[2]
    given = nodes * (counts > 0)
    distance = distance_of_source(
        (np.sum(part[:, 1:] * part[:, :-1].conj(), axis=0).ravel(), np.diff(z, axis=0).ravel())
        for part, z in ((given, heights), (given.swapaxes(1, 2), heights.T))
    )
    nodes = nodes * np.exp(-1j * distance * heights)

    step = min(float(np.median(np.diff(each))) for each in (first, second))
    extent = min(np.pi, 2 * np.abs(angles).max())
    theta, phi = np.meshgrid(np.linspace(0, extent, min(round(extent / step), 5000) + 1), _CUTS)
    a, b = chart.coordinates(*spherical_axes(theta, phi)[0])
    inside = np.clip(a, first[0], first[-1]), np.clip(b, second[0], second[-1])

    def interpolated(values: Array, order: int = 5) -> Array:
        kx, ky = min(order, first.size - 1), min(order, second.size - 1)
        return np.asarray(RectBivariateSpline(first, second, values, kx=kx, ky=ky).ev(*inside))

    is_known = np.hypot(a - inside[0], b - inside[1]) < 1e-6
    kept = _common_reach(is_known & (interpolated(np.sign(counts), 1) > 0.999))
    values = np.array([interpolated(each.real) + 1j * interpolated(each.imag) for each in nodes])
    values *= np.exp(1j * distance * np.cos(theta))
    return (theta[kept], phi[kept], values[:, kept]) if kept.any() else None


def distance_of_source(neighbours: Iterable[tuple[ComplexArray, Array]]) -> float:
    """The point on the axis, in radians, from which the phase is smoothest to interpolate.

    For sets of neighbouring samples: a field times the other's conjugate, and the rise in z.
    """
    trials = np.arange(-400, 401.0)
    agreement = np.zeros(trials.size)
    for products, rises in neighbours:
        strongest = np.argsort(np.abs(products))[-500:]
        agreement += np.abs(np.exp(-1j * np.outer(trials, rises[strongest])) @ products[strongest])
    return float(trials[agreement.argmax()])


def _unfolded(longitude: int, angles: Array, field: ComplexArray) -> tuple[Array, ComplexArray]:
    """The samples with latitudes within a quarter turn, and longitudes that overlap at the back."""
    around, up = settled(angles[longitude]), _wrapped(settled(angles[1 - longitude]))
    if np.abs(up).max() > np.pi / 2 + 1e-6:
        around, up = np.r_[around, around + np.pi], np.r_[up, _wrapped(np.pi - up)]
        field = np.tile(field, 2)
    around = np.concatenate([_wrapped(around) + turns * 2 * np.pi for turns in (-1, 0, 1)])
    up, field = np.tile(up, 3), np.tile(field, 3)
    kept = (np.abs(up) < np.pi / 2 + 1e-6) & (np.abs(around) < 1.2 * np.pi)
    return np.array([around[kept], up[kept]])[:: -1 if longitude else 1], field[:, kept]


def _wrapped(angle: Array) -> Array:
    return np.asarray((angle + np.pi) % (2 * np.pi) - np.pi)


def _common_reach(is_known: NDArray[np.bool_]) -> NDArray[np.bool_]:
    """The samples of each cut that the grid holds, as far as all such cuts go."""
    reach = np.cumprod(is_known, axis=1).sum(axis=1)
    is_held = reach >= max(3, reach.max() / 4)
    common = reach[is_held].min(initial=is_known.shape[1])
    return np.outer(is_held, np.arange(is_known.shape[1]) < common)
