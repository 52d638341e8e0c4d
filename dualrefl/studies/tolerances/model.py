"""The loss and pointing of small moves, from the rays of the antenna as it is drawn.

A move is 18 numbers: the shift and the rotation vector of the feed, the subreflector and the main
reflector. Each ray's path is linear in them, so the pointing is too, and the loss is quadratic.
"""

import math
from dataclasses import dataclass
from itertools import product

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.rays.bundle import Bundle
from dualrefl.analysis.rays.source import RaySource
from dualrefl.design.as_built import PARTS
from dualrefl.model.as_built import pivots
from dualrefl.model.moves import rotation
from dualrefl.numerics.arrays import Array
from dualrefl_generated import moves

#: Each number's key, as a sweep names it.
KEYS = tuple(
    f"as_built.{part}.{kind}.{axis}"
    for part, kind, axis in product(PARTS, ("shift", "turn_deg"), "xyz")
)
IS_TURN = np.array(["turn" in key for key in KEYS])
#: Those that refocus the antenna: the subreflector's shift.
FOCUS = slice(6, 9)
_DB_A_NEPER = 10 / math.log(10)
#: For differences of the feed's pattern, as a share of the subreflector's size.
_STEP = 0.01


@dataclass(frozen=True, eq=False)
class LinearModel:
    """Moves are [number, ...], in the design's unit and in degrees."""

    #: The loss at the beam's peak, in dB, is move . loss . move.
    loss: Array
    #: Times a move, the beam's angle toward +x and +y, in degrees.
    pointing: Array

    def loss_db(self, move: Array) -> Array:
        return np.asarray(np.sum(move * (self.loss @ move), axis=0).clip(0))

    @property
    def refocusing(self) -> Array:
        """Takes a move to that with the subreflector then shifted for the highest gain."""
        matrix = np.eye(len(KEYS))
        matrix[FOCUS] -= np.linalg.pinv(self.loss[FOCUS, FOCUS], 1e-9) @ self.loss[FOCUS]
        return matrix

    @property
    def refocused(self) -> "LinearModel":
        matrix = self.refocusing
        return LinearModel(matrix.T @ self.loss @ matrix, self.pointing @ matrix)


def linear_model(case: Case, rays: Bundle) -> LinearModel:
    centres, weights = pivots(case.system), rays.weights
    paths = _path_rates(case, rays, centres)
    # A plane across the aperture only points the beam. The variance of the rest is lost.
    x, y = rays.on_main[:2] - (rays.on_main[:2] @ weights)[:, None]
    plane, root = np.array([x, y, np.ones_like(x)]), np.sqrt(weights)
    slopes = np.linalg.lstsq((plane * root).T, (paths * root).T)[0]
    phases = case.wavenumber * (paths - slopes.T @ plane) * root
    relative = _feed_against_sub(centres)
    nepers = phases @ phases.T + relative.T @ _illumination(case, rays) @ relative
    # A linear feed that is rolled keeps the square of the cosine.
    nepers[3:6, 3:6] += np.outer(*[case.system.feed.axes[2]] * 2)
    units = np.where(IS_TURN, math.radians(1), 1.0)
    return LinearModel(
        _DB_A_NEPER * nepers * np.outer(units, units),
        np.degrees(slopes[:2] / rays.last_index) * units,
    )


def _path_rates(case: Case, rays: Bundle, centres: dict[str, Array]) -> Array:
    """As [number, ray], for turns in radians."""
    optics, ahead = case.system.optics, np.eye(3)[2]
    media = 0.0, optics.index, *(face.index for face in optics.interfaces)
    legs = np.zeros(3), rays.launch, rays.between, ahead
    # A source may move along its ray as it likes, so any point of that ray will serve.
    points = rays.on_sub, rays.on_sub, rays.on_main
    rates = [
        moves.path_rates(
            *[*legs[n], *legs[n + 1], *(points[n] - centres[part][:, None]), *media[n : n + 2]]
        )
        for n, part in enumerate(PARTS)
    ]
    return np.vstack(rates)


def _feed_against_sub(centres: dict[str, Array]) -> Array:
    """Takes a move to that of the feed alone which lights the subreflector in the same way."""
    matrix = np.hstack([np.eye(6), -np.eye(6), np.zeros((6, 6))])
    matrix[:3, 9:12] = -np.cross(np.eye(3), centres["feed"] - centres["sub"]).T
    return matrix


def _illumination(case: Case, rays: Bundle) -> Array:
    """The quadratic form of what a feed loses by lighting the subreflector from the wrong place.

    No path shows that a feed looks past its subreflector, so this comes from its own pattern.
    """
    system, source = case.system, RaySource(case)
    offsets, axes = rays.on_sub - case.feed.centre, system.feed.axes
    rim = case.feed.cylindrical(system.sub.rim)[0].max()

    def lighting(move: Array) -> Array:
        reach = offsets - move[:3, None]
        x, y, z = axes @ rotation(move[3:]).T @ reach
        if system.optics.collimated:
            theta, section = np.hypot(x, y) * system.feed.half_angle / rim, 1.0
        else:
            theta = np.arctan2(np.hypot(x, y), z)
            section = (
                np.abs(np.sum(rays.sub_areas * reach, axis=0)) / (x * x + y * y + z * z) ** 1.5
            )
        return np.asarray(np.sqrt(section * np.sum(np.abs(source.planes(theta)) ** 2, axis=0)))

    shares = rays.weights / np.maximum(lighting(np.zeros(6)), 1e-100)

    def lost(move: Array) -> float:
        """The mean of both senses."""
        return -sum(math.log(shares @ lighting(sense * move)) for sense in (1, -1))

    sizes = _STEP * np.repeat([system.sub.diameter, 2 * system.feed.half_angle], 3)
    steps, form = np.diag(sizes), np.zeros((6, 6))
    for row, column in zip(*np.triu_indices(6), strict=True):
        sum_, difference = steps[row] + steps[column], steps[row] - steps[column]
        form[row, column] = form[column, row] = (lost(sum_) - lost(difference)) / 4
    values, vectors = np.linalg.eigh(form)
    return np.asarray((vectors * values.clip(0)) @ vectors.T / np.outer(sizes, sizes))
