"""Any sampling of the sphere, rearranged as cuts that run outward from the axis."""

from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from dualrefl.errors import InputError
from dualrefl.model.feeds.irregular import SAME_ANGLE, lie_on_cuts, onto_cuts
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.far_field import SampledPattern, settled, turned
from dualrefl.readers.text import error_at

_AZIMUTH_STEPS = 36_000  # Azimuths are told apart to a hundredth of a degree.
_GRID_LIMIT = 10_000_000


@dataclass(frozen=True)
class HalfCuts:
    """Ludwig-3 components on one grid of theta, scaled so that the largest is about 1."""

    theta: Array
    phi: Array
    field: ComplexArray
    """Indexed by component (x, y), cut and theta."""
    known: NDArray[np.bool_]
    """Indexed by cut and theta: false where a cut has no data."""

    @cached_property
    def weights(self) -> Array:
        """Each cut's share of the circle, at each theta."""
        patterns, which = np.unique(self.known, axis=1, return_inverse=True)
        shares = np.zeros(patterns.shape)
        for column, present in enumerate(patterns.T):
            shares[present, column] = _shares(self.phi[present])
        return shares[:, which.ravel()]

    @cached_property
    def power(self) -> Array:
        """The power at each theta, averaged around the axis."""
        return np.asarray(np.sum(self.weights * np.abs(self.field) ** 2, axis=(0, 1)))

    @cached_property
    def peak(self) -> int:
        """Where on the grid the beam is strongest. A back lobe within 3 dB of it is no rival."""
        strongest = int(self.power.argmax())
        in_front = np.where(self.theta < np.pi / 3, self.power, 0)
        is_tie = self.theta[strongest] > 2 * np.pi / 3 and in_front.max() > self.power.max() / 2
        return int(in_front.argmax()) if is_tie else strongest

    @property
    def is_one_quadrant(self) -> bool:
        """Whether the rest of the circle must be supplied by mirror symmetry."""
        return _is_quadrant(_plane_gaps(self.phi)[0])

    @property
    def lacks_a_sector(self) -> bool:
        """Whether evenly spaced cuts stop short of a quadrant, a half or the whole circle."""
        gaps = np.degrees(np.diff(self.phi, append=self.phi[0] + 2 * np.pi))
        is_usual = np.abs(gaps.max() - np.array([90, 180, 270])).min() < 0.1
        return bool(gaps.size > 2 and gaps.max() > 3 * np.median(gaps) and not is_usual)

    def opposite_pairs(self) -> list[tuple[int, int]]:
        """The cuts that together make a whole plane."""
        position = {int(key): index for index, key in enumerate(_azimuth_keys(self.phi))}
        half = _AZIMUTH_STEPS // 2
        return [
            (cut, position[key + half]) for key, cut in position.items() if key + half in position
        ]

    def moved_sideways(self, x: float, y: float) -> "HalfCuts":
        """The same field with its phase referred to the point (x, y, 0), in wavelengths."""
        path = np.outer(x * np.cos(self.phi) + y * np.sin(self.phi), np.sin(self.theta))
        return replace(self, field=self.field * np.exp(-2j * np.pi * path))


def half_cuts(path: Path, pattern: SampledPattern) -> HalfCuts:
    """Fold negative angles over, merge directions given twice, and bring the cuts to one grid."""
    beyond = np.abs(pattern.theta) > 2 * np.pi + 0.02
    if beyond.any():
        message = "theta lies beyond 360 degrees. Check the angles and their unit."
        raise error_at(path, int(pattern.lines[beyond.argmax()]), message)
    field = np.stack(turned(pattern.e_theta, pattern.e_phi, -pattern.phi))
    if np.abs(field).max() < 1e-100:
        raise InputError(f"{path}: the field is zero everywhere. Check what was exported.")
    field /= np.abs(field).max()
    signed = pattern.theta - 2 * np.pi * np.round(pattern.theta / (2 * np.pi + 1e-9))
    if _reverses_through_the_axis(signed, field):
        field[:, signed < 0] *= -1
    theta = np.minimum(np.abs(signed), np.pi)
    keys = _azimuth_keys(settled(pattern.phi) + np.pi * (signed < 0))
    lines = pattern.lines
    if not lie_on_cuts(theta, keys):
        theta, phi, field = onto_cuts(path, theta, 2 * np.pi * keys / _AZIMUTH_STEPS, field)
        keys, lines = _azimuth_keys(phi), np.full(theta.size, lines[0])
    # A sample at a pole belongs to both halves of its plane.
    off_pole = np.sin(theta) > SAME_ANGLE
    samples = np.r_[np.arange(theta.size), np.flatnonzero(~off_pole)]
    keys = np.r_[keys, (keys[~off_pole] + _AZIMUTH_STEPS // 2) % _AZIMUTH_STEPS]
    order = np.lexsort((theta[samples], keys))
    azimuths, starts = np.unique(keys[order], return_index=True)
    cuts = {
        key: _merged(path, theta[members], field[:, members], lines[members])
        for key, members in zip(azimuths, np.split(samples[order], starts[1:]), strict=True)
        if np.count_nonzero(off_pole[members]) >= 2 and np.ptp(theta[members]) > 2 * SAME_ANGLE
    }
    cuts = {key: cut for key, cut in cuts.items() if cut[0].size > 1}
    if not cuts:
        raise InputError(
            f"{path} has no cut with three angles of theta. Export cuts through the beam's axis, "
            "at constant phi."
        )
    grid = _common_grid([angles for angles, _ in cuts.values()])
    if grid.size * len(cuts) > _GRID_LIMIT:
        raise InputError(f"{path}: the samples do not lie on cuts. Export a theta-phi grid.")
    fields, known = zip(*(_on_grid(grid, *cut) for cut in cuts.values()), strict=True)
    phi = 2 * np.pi * np.array(list(cuts)) / _AZIMUTH_STEPS
    return HalfCuts(grid, phi, np.stack(fields, axis=1), np.array(known))


def _azimuth_keys(phi: Array) -> NDArray[np.int64]:
    return np.round(phi / (2 * np.pi) % 1 * _AZIMUTH_STEPS).astype(np.int64) % _AZIMUTH_STEPS


def _reverses_through_the_axis(signed: Array, field: ComplexArray) -> bool:
    """Whether the file took its unit vectors at negative theta from the opposite half-plane.

    Most programs carry them smoothly through the pole. A beam does not change sign there.
    """
    sides = []
    for side in (signed > SAME_ANGLE, signed < -SAME_ANGLE):
        if not side.any():
            return False
        nearest = side & (np.abs(signed) < np.abs(signed[side]).min() + SAME_ANGLE)
        sides.append(field[:, nearest].mean(axis=1))
    return bool(np.vdot(*sides).real < -0.25)


def _merged(
    path: Path, theta: Array, field: ComplexArray, lines: NDArray[np.int64]
) -> tuple[Array, ComplexArray]:
    """One value for each direction of a cut whose samples are in order."""
    steps = np.diff(theta)
    # Very fine steps are averaged in short runs; unbroken, they would chain into one direction.
    ends_a_run = (np.diff(theta // (10 * SAME_ANGLE)) > 0) & (steps > 1e-9)
    is_new = np.r_[True, ((steps > SAME_ANGLE) | ends_a_run) & ~_is_repeat(steps)]
    clashes = ~is_new[1:] & (np.abs(np.diff(field)).max(axis=0) > 0.25)
    if clashes.any():
        first, second = sorted(lines[clashes.argmax() :][:2])
        raise error_at(
            path,
            int(second),
            f"this is the same direction as line {first}, with quite another field. "
            "Keep one pattern in the file, or export it again.",
        )
    starts = np.flatnonzero(is_new)
    counts = np.diff(starts, append=theta.size)
    means: ComplexArray = np.asarray(np.add.reduceat(field, starts, axis=1) / counts, complex)
    return np.add.reduceat(theta, starts) / counts, means


def _is_repeat(steps: Array) -> NDArray[np.bool_]:
    """The steps, tiny beside those on both sides, between two readings of one angle."""
    padded = np.r_[np.full(3, np.inf), steps, np.zeros(3)]
    widest = sliding_window_view(padded, 3).max(axis=1)
    return np.asarray(steps < 0.05 * np.minimum(widest[:-4], widest[4:]))


def _common_grid(cuts: list[Array]) -> Array:
    """The angles of the fullest cut, continued at both ends by the cuts that go further."""
    grid = max(cuts, key=len)
    first, last = min(cuts, key=lambda cut: cut[0]), max(cuts, key=lambda cut: cut[-1])
    before = first[first < grid[0] - (grid[1] - grid[0]) / 2]
    after = last[last > grid[-1] + SAME_ANGLE]
    return np.concatenate([before, grid, after])


def _on_grid(
    grid: Array, theta: Array, field: ComplexArray
) -> tuple[ComplexArray, NDArray[np.bool_]]:
    if theta.size == grid.size and np.abs(theta - grid).max() < 1e-9:
        return field, np.ones(grid.size, bool)
    step = np.gradient(grid)
    nearest = theta[np.round(np.interp(grid, theta, np.arange(theta.size))).astype(int)]
    # A cut may be coarser than the grid. Only a step far wider than its neighbours is a hole.
    own = np.diff(theta)
    is_usual = own < 2.5 * np.maximum(np.r_[own[1:], 0], np.r_[0, own[:-1]])
    is_spanned = np.r_[False, is_usual, False][np.searchsorted(theta, grid)]
    known = is_spanned | (np.abs(nearest - grid) < 1.01 * step) & (grid < theta[-1] + step / 4)
    return np.where(known, CubicSpline(theta, field, axis=1)(grid), 0), known


def _plane_gaps(phi: Array) -> tuple[Array, NDArray[np.intp]]:
    """The angle from each plane to the next, and the plane of each cut."""
    planes, which = np.unique(_azimuth_keys(phi) % (_AZIMUTH_STEPS // 2), return_inverse=True)
    return np.diff(planes, append=planes[0] + _AZIMUTH_STEPS // 2) / _AZIMUTH_STEPS * 360, which


def _is_quadrant(gaps_deg: Array) -> bool:
    return gaps_deg.size > 2 and bool(gaps_deg.max() > 89.9)


def _shares(phi: Array) -> Array:
    """Trapezoid weights around the axis, where products of mode 1 repeat every half turn."""
    gaps, which = _plane_gaps(phi)
    if _is_quadrant(gaps):
        gaps[gaps.argmax()] = 0
    shares = (gaps + np.roll(gaps, 1))[which] / np.bincount(which)[which]
    return np.asarray(shares / shares.sum())
