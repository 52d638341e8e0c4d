"""Rays that cannot get out of a hollow subreflector."""

import numpy as np
from numpy.typing import NDArray

from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array


def meets_again(sub: Profile, r: Array, z: Array, dx: Array, dz: Array) -> NDArray[np.bool_]:
    """Which rays, leaving the subreflector at (r, z) along (dx, dz), pass behind it further on."""
    to_rim = (sub.outer_radius - np.sign(dx) * r) / np.maximum(np.abs(dx), 1e-9)
    lengths = np.linspace(0, 1, 17)[1:, None] * to_rim
    radius = np.abs(r + lengths * dx)
    surface = sub.z(radius.clip(sub.inner_radius, sub.outer_radius))
    behind = z + lengths * dz - surface > 1e-9 * sub.outer_radius
    return np.asarray((behind & (radius >= sub.inner_radius)).any(axis=0))


def trapped_share(sub: Profile, r: Array, z: Array, dx: Array, dz: Array, power: Array) -> float:
    """The share of these rays' ``power``, on any scale, that meets the subreflector again."""
    return float(power @ meets_again(sub, r, z, dx, dz) / power.sum())
