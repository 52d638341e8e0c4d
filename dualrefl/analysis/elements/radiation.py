"""The far field of elements of current, in any direction."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property, partial

import numpy as np

from dualrefl.analysis.beam import map_reach
from dualrefl.analysis.elements.feed import SpaceFeed
from dualrefl.analysis.elements.series import MomentSeries, Span
from dualrefl.analysis.elements.sums import Elements, moment_toward
from dualrefl.analysis.far_field import FarField, directions
from dualrefl.model.moves import rotation
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.progress import Progress


def all_round(reach: float) -> Span:
    """Every direction, for the noise and the envelope, which need fewer digits than the beam."""
    return Span(reach, margin=2.0)


@dataclass(frozen=True, eq=False)
class ElementField(FarField):
    """Each request takes the least span that holds it: the axis, the beam, a cut, or all."""

    #: Gives elements that are fine enough for the pattern out to an angle.
    elements: Callable[[float], Elements]
    #: Gives E from the three parts of their moment, and the three of a direction.
    radiate: Callable[..., Sequence[Array]]
    origin: Array
    progress: Progress
    #: If its own field is to be added.
    feed: SpaceFeed | None = None
    #: Turns vectors from the axes of ``elements`` and ``feed`` to its own, about ``origin``.
    frame: Array = field(default_factory=lambda: np.eye(3))
    _series: dict[Span, MomentSeries] = field(default_factory=dict, repr=False)

    def electric(self, theta: Array, phi: Array) -> ComplexArray:
        toward = directions(theta, phi)
        shape, toward = toward.shape, self.frame.T @ toward.reshape(3, -1)
        electric = np.array(
            self.radiate(*self._moments(theta, phi).reshape(3, -1), *toward), complex
        )
        if self.feed is not None:
            electric += self.feed.pattern(toward, self.origin)
        return np.asarray(self.frame @ electric).reshape(shape)

    def turned(self, turn: Array, reach: float) -> "ElementField":
        return replace(self, frame=rotation(turn) @ self.frame, reach=reach, _series={})

    def _placed(self, reach: float) -> Elements:
        """Their currents keep the old axes, in which ``radiate`` takes them."""
        tilt, origin = math.acos(min(self.frame[2, 2], 1)), self.origin[:, None]
        points, currents = self.elements(min(reach + tilt, math.pi))
        return Elements(self.frame @ (points - origin) + origin, currents)

    def _moments(self, theta: Array, phi: Array) -> ComplexArray:
        widest, beam = np.abs(theta).max(initial=0), math.sqrt(2) * map_reach(self) * (1 + 1e-9)
        if not widest and not phi.ndim:
            return moment_toward(self._placed(0.0), directions(theta, phi), self.origin)
        span = all_round(self.reach) if phi.ndim else Span(self.reach, float(phi))
        if phi.shape == theta.shape and widest <= beam:
            span = Span(beam)
        if span not in self._series:
            sources = self._all_elements if span.reach == self.reach else self._placed(span.reach)
            advance = partial(self.progress, "pattern")
            self._series[span] = MomentSeries(sources, self.origin, span, advance)
        return self._series[span](theta, phi)

    @cached_property
    def _all_elements(self) -> Elements:
        return self._placed(self.reach)
