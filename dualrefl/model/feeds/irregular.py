"""Samples that lie on rings of their own azimuths, or anywhere, brought onto polar cuts."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline, RBFInterpolator
from scipy.spatial import Delaunay, KDTree, QhullError

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.charts import distance_of_source

SAME_ANGLE = np.radians(2e-3)
_AZIMUTHS: Array = np.radians(np.arange(0, 360, 15.0))
_FEW_CUTS = 8
_NEIGHBOURS = 40
#: Samples that are left out must be predicted to this share of the peak field (rms, in the beam).
_MOST_ERROR = 0.03


def lie_on_cuts(theta: Array, cut: NDArray[np.int64]) -> bool:
    """Whether nearly every ring's samples belong to cuts that run out from the axis."""
    off_pole = np.sin(theta) > SAME_ANGLE
    order = np.lexsort((theta[off_pole], cut[off_pole]))
    theta, cut = theta[off_pole][order], cut[off_pole][order]
    _, starts, counts = np.unique(cut, return_index=True, return_counts=True)
    if starts.size <= _FEW_CUTS or np.ptp(theta) < SAME_ANGLE:
        return True
    first, third = theta[starts], theta[starts + np.minimum(counts - 1, 2)]
    is_whole = (counts >= min(3, counts.max())) & (first - theta.min() <= third - first)
    ring = _rings(theta)
    shares = np.bincount(ring, np.repeat(is_whole & (counts > 1), counts)) / np.bincount(ring)
    return bool(shares.mean() >= 0.9)


def onto_cuts(
    path: Path, theta: Array, phi: Array, field: ComplexArray
) -> tuple[Array, Array, ComplexArray]:
    """Theta, phi and the Ludwig-3 components, as [component, sample], on evenly spaced cuts."""
    ring = _rings(theta)
    sizes = np.bincount(ring)
    angles = np.bincount(ring, theta) / sizes
    steps = np.diff(angles)
    # A square grid has rings too, of a few samples each and at odd distances.
    is_regular = np.all(np.abs(np.diff(steps)) < 0.1 * steps[1:])
    if np.median(sizes) > 8 or (np.median(sizes) >= 3 and is_regular):
        members = np.split(np.argsort(ring, kind="stable"), np.cumsum(sizes)[:-1])
        azimuths = _azimuths(phi[np.sin(theta) > SAME_ANGLE])
        # Two samples cannot stand for a whole ring, unless it is a pole.
        kept = np.flatnonzero((sizes > 2 * (azimuths is _AZIMUTHS)) | (np.sin(angles) < SAME_ANGLE))
        rings = [_around(phi[members[at]], field[:, members[at]], azimuths) for at in kept]
        angles, values = angles[kept], np.stack(rings, axis=-1)
    else:
        azimuths = _AZIMUTHS
        try:
            angles, values = _scattered(path, theta, phi, field)
        except (np.linalg.LinAlgError, QhullError):
            raise _refusal(path, "do not spread over the beam") from None
    return np.tile(angles, azimuths.size), azimuths.repeat(angles.size), values.reshape(2, -1)


def _rings(theta: Array) -> NDArray[np.intp]:
    values, which = np.unique(theta, return_inverse=True)
    return np.cumsum(np.diff(values, prepend=values[0]) > SAME_ANGLE)[which]


def _azimuths(phi: Array) -> Array:
    """All round, or across the half or the quadrant that a symmetric feed's file may keep to."""
    phi = np.unique(phi)
    gaps = np.diff(phi, append=phi[0] + 2 * np.pi)
    if gaps.max() < np.radians(100):
        return _AZIMUTHS
    start = phi[(gaps.argmax() + 1) % phi.size]
    return np.asarray(start + np.linspace(0, 2 * np.pi - gaps.max(), 13))


def _around(phi: Array, field: ComplexArray, azimuths: Array) -> ComplexArray:
    """One ring at other azimuths: by as many harmonics as its widest gap allows, or a spline."""
    phi, first = np.unique((phi - azimuths[0] + 1e-9) % (2 * np.pi), return_index=True)
    field, wanted = field[:, first], azimuths - azimuths[0]
    if azimuths is not _AZIMUTHS and phi.size > 1:
        return np.asarray(CubicSpline(phi, field, axis=1)(np.clip(wanted, phi[0], phi[-1])))
    widest = np.diff(phi, append=phi[0] + 2 * np.pi).max()
    highest = min(int(np.pi / widest + 0.1), 36)
    orders = np.arange(-highest, highest + 1)
    harmonics = np.linalg.lstsq(np.exp(1j * np.outer(phi, orders)), field.T, rcond=0.1)[0]
    return np.asarray(np.exp(1j * np.outer(wanted, orders)) @ harmonics).T


def _scattered(
    path: Path, theta: Array, phi: Array, field: ComplexArray
) -> tuple[Array, ComplexArray]:
    """By local splines on the map that keeps each direction's angle from the axis."""
    places, first = np.unique(_on_map(theta, phi).round(6), axis=0, return_index=True)
    if first.size < 2 * _NEIGHBOURS:
        raise _refusal(path, "are too few")
    field, heights, tree = field[:, first], np.cos(theta[first]), KDTree(places)
    spacings, nearest = (np.asarray(part)[:, 1:] for part in tree.query(places, 7))
    nearest = nearest.astype(int)
    products = np.einsum("cs,csn->sn", field, field[:, nearest].conj()).ravel()
    distance = distance_of_source([(products, (heights[:, None] - heights[nearest]).ravel())])
    values = (field * np.exp(-1j * distance * heights)).T
    step = float(np.max(tree.query([0, 0], 7)[0])) / 2

    def spline(kept: NDArray[np.bool_], smoothing: float) -> Callable[[Array], ComplexArray]:
        return RBFInterpolator(
            places[kept] / step, values[kept], _NEIGHBOURS, smoothing, "quintic", degree=3
        )

    size = np.linalg.norm(values, axis=1)
    strong = np.flatnonzero(size > 0.1 * size.max())
    tested = strong[:: max(7, strong.size // 100)]
    others = ~np.isin(np.arange(first.size), tested)
    errors = {
        smoothing: np.linalg.norm(spline(others, smoothing)(places[tested] / step) - values[tested])
        for smoothing in (1e-6, 1.0, 1e3)
    }
    smoothing = min(errors, key=errors.__getitem__)
    if errors[smoothing] > _MOST_ERROR * size.max() * np.sqrt(tested.size):
        raise _refusal(path, "are too far apart, or too noisy, to be interpolated")

    angles = np.linspace(0, theta.max(), min(int(theta.max() / step), 180) + 4)
    wanted = _on_map(angles, _AZIMUTHS[:, None])
    gaps, closest = tree.query(wanted)
    is_known = (Delaunay(places).find_simplex(wanted) >= 0) & (gaps < 2 * spacings[closest, -1])
    reach = int(np.cumprod(is_known.all(axis=0)).sum())
    if reach < max(3, angles.size / 2):
        raise _refusal(path, f"leave gaps from theta = {np.degrees(angles[reach]):.3g} deg on")
    cuts = spline(np.ones_like(others), smoothing)(wanted[:, :reach].reshape(-1, 2) / step)
    angles = angles[:reach]
    return angles, cuts.T.reshape(2, -1, reach) * np.exp(1j * distance * np.cos(angles))


def _on_map(theta: Array, phi: Array) -> Array:
    return np.stack([theta * np.cos(phi), theta * np.sin(phi)], axis=-1)


def _refusal(path: Path, cause: str) -> InputError:
    return InputError(
        f"{path}: the samples lie on neither cuts nor rings, and {cause}. Export a theta-phi "
        "grid or, if they were measured in cuts, give each cut's rows one phi."
    )
