"""Cuts that were measured one at a time, brought to one level and phase on the axis."""

from dataclasses import replace

import numpy as np

from dualrefl.model.feeds.fitted import DECIBELS_PER_NEPER
from dualrefl.model.feeds.half_cuts import HalfCuts
from dualrefl.numerics.arrays import Array, ComplexArray

# Differences in nepers and radians together: one that costs under 0.002 dB, and one beyond noise.
_HARMLESS, _CERTAIN = 0.03, 0.25


def matched_on_axis(cuts: HalfCuts) -> tuple[HalfCuts, list[str]]:
    """The axis is one direction, so cuts that differ there differ in their reference."""
    field, step = cuts.field.copy(), np.diff(cuts.theta[:4]).max(initial=0)
    if cuts.theta[0] > 0.6 * step:
        return cuts, []
    is_on_axis, pairs = cuts.theta[0] < 0.1 * step, cuts.opposite_pairs()
    for near, far in () if is_on_axis else pairs:
        # The axis lies between two samples, whose phases a sideways offset parts.
        half = np.exp(0.5j * np.angle(np.vdot(field[:, far, 0], field[:, near, 0])))
        field[:, [near, far], 0] = (field[:, [near], 0] / half + field[:, [far], 0] * half) / 2
    size = np.linalg.norm(field, axis=0)
    in_beam = np.flatnonzero(cuts.known[:, 0] & (size[:, 0] > 0.3 * size.max(axis=1)))
    if in_beam.size < 2:
        return cuts, []
    reference = field[:, in_beam[0], :12]
    overlaps = np.einsum("ct,ckt->kt", reference.conj(), field[:, in_beam, :12])
    alike = np.abs(overlaps[:, 0]) > 0.9 * size[in_beam, 0] * size[in_beam[0], 0]
    ratios = (overlaps[alike] + 1e-300) / (overlaps[0] + 1e-300)
    offsets = np.log(ratios[:, 0])
    least = np.clip(4 * _noise(ratios), _HARMLESS if is_on_axis or pairs else _CERTAIN, _CERTAIN)
    warnings = [
        "The feed's cuts differ in polarisation on the axis, where they must agree. Check what "
        "its components refer to."
    ] * bool(is_on_axis and not alike.all())
    if np.all(np.abs(offsets) <= least):
        return cuts, warnings
    field = cuts.field.copy()
    field[:, in_beam[alike]] /= ratios[:, :1]
    warnings.append(
        f"The feed's cuts differ on the axis by up to "
        f"{DECIBELS_PER_NEPER * np.abs(offsets.real).max():.2f} dB and "
        f"{np.degrees(np.abs(offsets.imag).max()):.0f} degrees. They have been matched there."
    )
    return replace(cuts, field=field / np.abs(field).max()), warnings


def _noise(ratios: ComplexArray) -> Array:
    """The scatter of each cut's ratio to the first, from its second differences near the axis."""
    # In logarithms, since a missing sample makes a ratio too large to multiply.
    bends = np.diff(np.log(np.abs(ratios)) + 1j * np.unwrap(np.angle(ratios)), 2)
    if bends.shape[1] < 2:
        return np.zeros(len(ratios))
    # Planes that part smoothly bend steadily; noise does not.
    return np.asarray(np.median(np.abs(np.diff(bends)), axis=1) / 3)
