"""A feed as the rest of the runtime sees it, whatever it came from."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray, Function
from dualrefl.numerics.curves import Curve, FittedCurve
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl_generated import axial, feed_front

if TYPE_CHECKING:
    from dualrefl.model.feeds.gaussian_beam import GaussianBeam
    from dualrefl.model.feeds.reading import FeedReading
    from dualrefl.model.feeds.spherical import Modes


@dataclass(frozen=True)
class FeedPattern:
    """Angles are from the axis. Phases refer to the point that sits at ``geometry.feed_offset``."""

    #: Power per unit solid angle, averaged around the axis, on any scale, for 0 <= theta <= extent.
    power: Function
    #: The feed radiates nothing beyond this angle.
    extent: float = math.pi
    #: Angles at which ``power`` is not smooth.
    knots: Sequence[float] | Array = ()
    #: How far in front of the reference point the ray at each angle crosses the axis, for the
    #: angles that meet the subreflector; None for a fixed phase centre.
    phase_centre: Curve | None = None
    #: The complex E-plane and H-plane fields, exp(+jwt), if they are known apart. The mean of
    #: their squared sizes is ``power``.
    planes: Callable[[Array], tuple[ComplexArray, ComplexArray]] | None = None
    #: The angles between which ``phase_centre`` is known. Outside them it is taken to stay put.
    centre_range: tuple[float, float] = (0.0, math.pi)
    #: The share of the feed's power that these patterns hold; other azimuthal modes have the rest.
    power_fraction: float = 1.0
    #: What was understood of the feed's file, if it has one.
    reading: "FeedReading | None" = None
    warnings: tuple[str, ...] = ()
    #: The true field, on the scale and phase of ``fields``, if it is known without an expansion.
    source: "Modes | GaussianBeam | None" = None
    #: How far in front of the reference point a horn's mouth is, if that is known.
    mouth: float | None = None
    #: The same feed at another frequency, if it is known by its size and not just its pattern.
    at_wavenumber: "Callable[[float], FeedPattern] | None" = None

    def __call__(self, theta: Array) -> Array:
        """The power, so that a whole pattern can be given as a design's ``feed.power``."""
        return self.power(theta)

    def fields(self, theta: Array, wavenumber: float) -> tuple[ComplexArray, ComplexArray]:
        """The E-plane and H-plane far fields, exp(+jwt), at any angles from 0 to pi."""
        within, lit = np.minimum(theta, self.extent), theta <= self.extent
        if self.planes is not None:
            e_plane, h_plane = self.planes(within)
            return e_plane * lit, h_plane * lit
        amplitude = np.sqrt(np.maximum(self.power(within), 0)) * lit
        field = amplitude * np.exp(-1j * wavenumber * self.far_path(within))
        return field, field

    def far_path(self, theta: Array) -> Array:
        """The far-field phase delay, as a length, that ``phase_centre`` implies; 0 on the axis."""
        return np.zeros_like(theta) if self._far_path is None else self._far_path(theta)

    @cached_property
    def _far_path(self) -> Antiderivative | None:
        if (centre := self.phase_centre) is None:
            return None
        return Antiderivative(
            lambda theta: feed_front.far_path_rate(theta, centre(theta.clip(*self.centre_range))),
            edges_between(0, math.pi, [*centre.knots, *self.centre_range]),
        )


def mean_phase_centre(pattern: FeedPattern, half_angle: float) -> float:
    """How far in front of the reference point the rays of a cone cross the axis, on the whole."""
    if pattern.phase_centre is None:
        return 0.0
    from dualrefl.numerics.gauss import gauss  # It needs SciPy, which is slow to import.

    nodes, weights = gauss(32)
    theta = min(half_angle, pattern.extent) * nodes
    # A misplaced centre costs phase as theta^2, so each ray counts by that as well.
    share = weights * axial.feed_density(theta, pattern.power(theta)) * np.sin(theta) ** 2
    return float(share @ pattern.phase_centre(theta.clip(*pattern.centre_range)) / share.sum())


def phase_centre_from_path(path: Function, low: float, high: float, size: float) -> Curve:
    """The moving phase centre of a far-field phase delay, given as a length against angle.

    The delay must be smooth between the angles ``low`` and ``high``, and flat on the axis.
    ``size`` is a length to compare it with, such as the subreflector's radius.
    """
    # In cos(theta) the conversion has no 0/0 on the axis.
    edges = edges_between(math.cos(high), math.cos(low))
    by_cosine = FittedCurve(lambda mu: path(np.arccos(mu)), edges, floor=size)
    if by_cosine.rough_at is not None:
        raise InputError(
            "the feed's path has a jump, a corner or noise near "
            f"{math.degrees(math.acos(by_cosine.rough_at)):.4g} degrees. Smooth it; on the axis "
            "it must be flat."
        )
    return FittedCurve(
        lambda theta: feed_front.phase_centre(theta, by_cosine(np.cos(theta), 1)),
        edges_between(low, high, np.arccos(by_cosine.knots)),
        floor=size,
    )
