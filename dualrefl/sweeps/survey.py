"""Look over solved designs: whether they exist, how deep they are, and how sharply they bend.

The conditions and their order are those of ``synthesis.existence``.
"""

from typing import Any

import numpy as np
from numpy.polynomial import chebyshev

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import TO_COEFFICIENTS
from dualrefl.sweeps.batch import Batch
from dualrefl.sweeps.statuses import OK, Codes, Flags, doubt, least, mark
from dualrefl.sweeps.strips import Strips, interpolation, pieces
from dualrefl.sweeps.subreflector import Solutions
from dualrefl.synthesis.existence import SLACK

# A point just inside each end shows whether an extreme there is at the very end.
_POINTS = np.union1d((chebyshev.chebpts2(13) + 1) / 2, [1e-4, 1 - 1e-4])
_TO_POINTS = interpolation(_POINTS)
#: A quantity this near its limit, relative to the antenna, is left to synthesize.
_MARGIN = 100 * SLACK


def screen(batch: Batch) -> Codes:
    """The status of each design by its sizes alone."""
    status = np.zeros(batch.count, np.uint8)
    for small, large in (
        ("sub_diameter", "main_diameter"),
        ("inner_diameter", "main_diameter"),
        ("feed_inner_angle_deg", "feed_half_angle_deg"),
    ):
        fits = batch.each(batch[f"geometry.{small}"] < batch[f"geometry.{large}"])
        mark(status, "size", ~fits, fits)
    return status


def screen_phase(batch: Batch) -> Codes:
    """Whether a ray can leave every part of the aperture."""
    status, family = np.zeros(batch.count, np.uint8), batch.family
    if batch.path is None:
        return status
    # Each of the fewer points is also one of those that synthesize tries.
    count = 65 if 0 < len(family.design.aperture.path_polynomial) <= 7 else 1025
    fractions = np.linspace(0, 1, count + 16 * len(batch.path.knots))[:, None]
    lower, upper = np.empty((2, batch.count))
    for piece in pieces(np.full(batch.count, count // 64)):
        some = batch.take(piece)
        assert some.path is not None
        radius = some.radius(fractions)
        slope = family.branch * some.path(radius, 1)
        room = np.pi / 2 - np.abs(family.kernels.exit_angle(family.branch * radius, slope))
        lower[piece], upper[piece] = least(np.where(room > 0, room, -1e-3))
    mark(status, "phase_slope", upper < 0, lower > 1e-3)
    return status


def survey(solved: Solutions) -> tuple[Codes, Array]:
    """Each design's status, and as rows its two depths and two least radii of curvature."""
    strips, family, status = solved.strips, solved.batch.family, solved.status.copy()
    values = _TO_POINTS @ strips.values
    # The rim ray is a boundary condition, so it is exact.
    values[[[0], [1], [4]], -1, strips.ends] = 1.0
    states = solved.rays(strips.owner, strips.left + strips.width * _POINTS[:, None], values)
    ray, bending, size = states.points(), states.bending(), states.batch.rim_radius

    def bounds(samples: Array, scale: Array | float) -> list[Array]:
        return [strips.over(np.minimum, bound / scale) for bound in least(samples)]

    def require_positive(name: str, samples: Array, scale: Array | float, floor: float) -> None:
        lower, upper = bounds(samples, scale)
        mark(status, name, upper < -_MARGIN, lower > floor)

    def require_advance(name: str, position: Array, rate: Array, sign: float) -> None:
        # A rate may touch zero, and too slight a retreat goes unseen between any two samples.
        passes = bounds(sign * rate, size)[0] > -SLACK
        fails = ~passes
        if fails.any():
            retreat = np.maximum.accumulate(sign * position, axis=0) - sign * position
            fails &= strips.over(np.maximum, retreat.max(axis=0) / size) > _MARGIN
        mark(status, name, fails, passes)

    main_radius = family.branch * ray.x2
    require_positive("sub_distance", values[4], 1.0, 1e-3)
    require_positive("ray_length", ray.rho2, size, _MARGIN)
    require_advance("sub_fold", ray.x1, bending.dx1, 1.0)
    require_advance("main_fold", ray.x2, bending.dx2, family.branch * (-1) ** family.inverted)
    require_positive("main_crosses_axis", main_radius[[0, -1]], size, -SLACK / 2)
    mark(status, "collision", *_collisions(strips, states.batch, ray, main_radius, status == OK))

    inner_edge = ray.y2[-1, strips.ends] if family.inverted else ray.y2[0, strips.starts]
    figures = [np.abs(ray.y1[0, strips.starts]), np.abs(inner_edge)]
    for name, radius in (("sub_curvature", ray.x1), ("main_curvature", main_radius)):
        sharpest = _sharpest(solved, name, np.abs(getattr(bending, name)), status == OK)
        # As in synthesis: beyond this the profile has stopped advancing.
        stopped = sharpest * strips.over(np.maximum, radius.max(axis=0)) > 1e10
        figures.append(np.where(stopped, 0.0, 1 / sharpest))
    doubt(status, np.isfinite(np.sum(figures, axis=0)))
    return status, np.array(figures)


def _collisions(
    strips: Strips, rays: Batch, ray: Any, main_radius: Array, sound: Flags
) -> tuple[Flags, Flags]:
    """Whether each subreflector surely lies behind its main reflector, and whether surely not."""
    size, sub_depth = rays.rim_radius, ray.y1 - rays.separation
    deepest = strips.over(np.maximum, sub_depth.max(axis=0) / size)
    passes = deepest < strips.over(np.minimum, ray.y2.min(axis=0) / size) - 0.01
    fails = np.zeros_like(passes)
    chosen = np.flatnonzero((sound & ~passes)[strips.owner])
    if not chosen.size:
        return fails, passes

    # One interpolation serves all the designs, laid side by side along the radius.
    size, owner = rays.each(size)[chosen], strips.owner[chosen]
    order = slice(None, None, -1 if rays.family.inverted else 1)
    shift = 8.0 * (-owner if rays.family.inverted else owner)
    sub_x, main_x = (np.minimum(x[:, chosen] / size, 4) + shift for x in (ray.x1, main_radius))
    first = np.flatnonzero(np.diff(owner, prepend=-1))
    rank = np.cumsum(np.diff(owner, prepend=owner[0]) > 0)
    low = np.minimum.reduceat(main_x.min(axis=0), first)[rank]
    high = np.maximum.reduceat(main_x.max(axis=0), first)[rank]

    def main(values: Array) -> Array:
        along = main_x.T.ravel()[order], values.T.ravel()[order]
        return np.asarray(np.interp(sub_x.clip(low, high), *along))

    def either_side(gaps: Array) -> Array:
        padded = np.pad(gaps, [(1, 1), (0, 0)])
        return np.maximum(padded[1:], padded[:-1])

    # No chord strays from its arc by more than its run times the turn to its neighbour.
    main_depth, run = ray.y2[:, chosen] / size, np.diff(main_x, axis=0)
    slope = np.where(np.abs(run) > 1e-9, np.diff(main_depth, axis=0) / run, np.nan)
    sag = np.abs(run) * either_side(np.nan_to_num(np.abs(np.diff(slope, axis=0))))
    gap = main(main_depth) - sub_depth[:, chosen] / size
    margin = main(either_side(sag)) / 2 + _MARGIN

    covered = (sub_x >= low) & (sub_x <= high)
    beside = covered | either_side(covered[1:] | covered[:-1])
    clear = least(np.where(beside, gap - margin, gap.max(axis=0) + 1))[0] > 0
    behind = covered & (gap + margin < 0)
    sure = behind[0] | behind[-1] | (behind[1:] & behind[:-1]).any(axis=0)
    passes[owner[first]] = np.logical_and.reduceat(clear, first)
    fails[owner[first]] = np.logical_or.reduceat(sure, first)
    return fails, passes


def _sharpest(solved: Solutions, name: str, curvature: Array, sound: Flags) -> Array:
    """The largest curvature of each design. A peak between samples is closed in on."""
    strips = solved.strips
    sharpest: Array = strips.over(np.fmax, np.fmax.reduce(curvature, axis=0))
    inside = curvature[1:-1]
    rival = np.where(sound, 0.4 * sharpest, np.inf)[strips.owner]
    point, strip = np.nonzero(
        (inside > rival) & (inside > curvature[:-2]) & (inside >= curvature[2:])
    )
    if not strip.size:
        return sharpest

    low, high, each = _POINTS[point], _POINTS[point + 2], np.arange(len(strip))
    terms = np.moveaxis(TO_COEFFICIENTS.T @ strips.values[..., strip], 1, 0)[:, :, None]
    for _ in range(5):
        trial = low + (high - low) * np.linspace(0, 1, 9)[:, None]
        values: Any = chebyshev.chebval(2 * trial[1:-1] - 1, terms, tensor=False)
        s = strips.left[strip] + strips.width[strip] * trial[1:-1]
        found = np.abs(getattr(solved.rays(strips.owner[strip], s, values).bending(), name))
        best = found.argmax(axis=0)
        low, high = trial[best, each], trial[best + 2, each]
    np.maximum.at(sharpest, strips.owner[strip], found.max(axis=0))
    return sharpest
