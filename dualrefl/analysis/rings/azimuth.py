"""Integrate the Green's function round a ring: the one inner loop of every wave method.

The integrand is periodic, so the midpoint rule converges geometrically once it resolves the
oscillation. Only rings that nearly touch need more: their peak at psi = 0 is spread out by a sinh
substitution. Pairs of rings that need much the same rule share it, and one matrix product.
"""

from collections.abc import Callable, Sequence
from functools import lru_cache

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss
from dualrefl_generated import rings

#: A generated function of (gap2, span, v), with a real and an imaginary part for each result.
Radial = Callable[[Array, Array, Array], Sequence[Array]]
#: Is told what fraction of a task is done.
Advance = Callable[[float], None]

_DECAY = 14.0  # the midpoint rule's error is about exp(-_DECAY)
_GROWTH = 1.2  # from the size of one rule to the next
_PEAK_STEP = 3.0  # the same, for the logarithm of the width of the peak
_PEAK_NODES = 24
_CHUNK = 16_384  # values at a time, so that the temporaries stay in the cache
_POWERS = np.arange(4)


def unwatched(fraction: float) -> None:
    """Progress that nobody is waiting to hear of."""


@lru_cache(maxsize=512)
def _rule(size_class: int, peak_class: int) -> tuple[Array, Array]:
    """Values of v = 1 - cos(psi), and the weights for each of its powers over a full turn."""
    size = int(np.ceil(_GROWTH**size_class))
    if peak_class == 0:
        psi, weights = (np.arange(size) + 0.5) * np.pi / size, np.full(size, np.pi / size)
    else:
        width, knee = np.exp(_PEAK_STEP * (1 - peak_class)), min(1.0, 5.0 / size)
        reach = np.arcsinh(knee / width)
        (near, near_weights), (far, far_weights) = gauss(_PEAK_NODES), gauss(size)
        psi = np.concatenate([width * np.sinh(reach * near), knee + (np.pi - knee) * far])
        weights = np.concatenate(
            [width * reach * np.cosh(reach * near) * near_weights, (np.pi - knee) * far_weights]
        )
    versine = 2 * np.sin(psi / 2) ** 2
    return versine, 2 * weights[:, None] * versine[:, None] ** _POWERS


def _classes(gap2: Array, span: Array) -> tuple[Array, Array]:
    """The cheaper of the two rules for each pair of rings."""
    # The greatest rate of change of R with psi, and how far off the real axis R vanishes.
    rate = (np.sqrt(gap2 + 2 * span) - np.sqrt(gap2)) / 2
    width = 2 * np.arcsinh(np.sqrt(gap2 / (2 * np.maximum(span, 1e-300))))
    midpoint = (rate + 4 * np.cbrt(rate) + _DECAY / width) / 2 + 3
    graded = np.pi / 4 * (rate + 4 * np.cbrt(rate)) + 8
    peaked = midpoint > graded + _PEAK_NODES
    size_class = np.ceil(np.log(np.where(peaked, graded, midpoint)) / np.log(_GROWTH))
    return size_class, np.where(peaked, 1 + np.ceil(-np.log(width) / _PEAK_STEP), 0)


def ring_moments(
    radial: Radial, r: Array, z: Array, rs: Array, zs: Array, advance: Advance = unwatched
) -> ComplexArray:
    """Integrals of each function of ``radial`` times v^0 ... v^3, as [function, power, ...]."""
    gap2, span = rings.distance(r, z, rs, zs)
    shape = gap2.shape
    # Rounding can put a quadrature point on the singularity, where its weight is negligible.
    gap2, span = np.maximum(gap2, 1e-26 * span).ravel(), span.ravel()
    size_class, peak_class = _classes(gap2, span)
    kinds = (64 * size_class + peak_class).astype(np.int16)
    ordered = np.argsort(kinds, kind="stable")
    groups = np.split(ordered, np.flatnonzero(np.diff(kinds[ordered])) + 1)
    total, done = float(np.sum(_GROWTH**size_class)), 0.0

    parts: Array | None = None
    for group in groups:
        kind = divmod(int(kinds[group[0]]), 64)
        versine, weights = _rule(*kind)
        step = max(1, _CHUNK // len(versine))
        for start in range(0, len(group), step):
            pairs = group[start : start + step]
            values = radial(gap2[pairs, None], span[pairs, None], versine)
            if parts is None:
                parts = np.empty((len(values) // 2, len(_POWERS), len(gap2), 2))
            for index, value in enumerate(values):
                parts[index // 2, :, pairs, index % 2] = value @ weights
            done += len(pairs) * _GROWTH ** kind[0]
            advance(done / total)
    assert parts is not None
    return parts.view(np.complex128).reshape(*parts.shape[:2], *shape)
