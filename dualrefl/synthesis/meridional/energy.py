"""The mapping that conserves energy, in the integral form (1.17).

As large a share of the feed's power as of the aperture's lies inside each ray. Either fraction can
be a singular function of the other: at a central hole, or where a taper falls to zero. Both stay
smooth as functions of their mean, so that is the parameter s wherever there is doubt.
"""

from dataclasses import replace
from functools import cached_property, partial

import numpy as np

from dualrefl.numerics.arrays import ONLY, Array, Flags, Functions, Indices
from dualrefl.numerics.chebyshev import NODES
from dualrefl.numerics.extremes import first_zero
from dualrefl.numerics.integrals import Antiderivatives, interpolate
from dualrefl.numerics.panels import Panels, edges_between
from dualrefl.numerics.roots import increasing_root
from dualrefl.synthesis.meridional.mapping import Mappings, Pairing
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.refusals import Faults

#: Below this share of its peak, an amplitude at an edge makes the mapping steep there.
LEAST_EDGE_LEVEL = 0.1
#: A dip this far under the peak power is a null: 60 dB.
_DIP = 1e-6
_GRADED = 0.25 ** np.arange(1, 14)


class PowerBalance:
    """The power inside each ray, at the feed and in the aperture, against the two fractions."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.faults = problem, Faults.none(problem.count)
        self.feed = self._integrals(
            problem.feed_density, problem.feed_fractions(problem.feed.knots)
        )
        knots = problem.aperture_fractions(problem.aperture.knots)
        self.aperture = self._integrals(problem.aperture_density, knots)
        #: The amplitude's least value at the lit aperture's two edges, over its peak.
        self.edge_level = self._check_aperture()
        if (self.edge_level < 1e-3).any():
            # Where power starts from nothing, only ever smaller panels keep its relative accuracy.
            self.aperture = self._integrals(problem.aperture_density, np.append(knots, _GRADED))
        self._check_feed()

    @property
    def caught(self) -> Array:
        """The feed's power in the subreflector's cone."""
        return np.asarray(self.feed.totals * self.problem.angle_span)

    @property
    def carried(self) -> Array:
        """The power of the aperture's amplitude, on that amplitude's own scale."""
        return np.asarray(self.aperture.totals * np.abs(self.problem.radius_span))

    def aperture_power(self, radius: Array) -> Array:
        """I3 of a lone design. By (1.8), the aperture carries all that the subreflector catches."""
        assert self.problem.amplitude is not None
        return np.asarray(self.caught[0] / self.carried[0] * self.problem.amplitude(radius) ** 2)

    def mappings(self) -> Mappings:
        """s is the feed fraction where the aperture's is a smooth function of it: that is quick."""
        problem = self.problem
        from_axis = (problem.first_angle == 0) & (problem.first_radius == 0)
        led: Flags = from_axis & (self.edge_level > LEAST_EDGE_LEVEL)
        return Mappings.resolving(partial(self._pair, led), self.smooth_panels(led), self.faults)

    def _pair(self, led: Flags, designs: Indices, s: Array) -> Pairing:
        if led[designs].all() or not led[designs].any():
            return (self._feed_led if led[designs[0]] else self.even)(designs, s)
        whole = np.empty((len(Pairing._fields), *s.shape))
        for some in led[designs], ~led[designs]:
            whole[:, :, some] = np.broadcast_arrays(*self._pair(led, designs[some], s[:, some]))
        return Pairing(*whole)

    def smooth_panels(self, led: Flags) -> Panels:
        """Panels of s on which every prescribed function is smooth."""
        problem, (owner, feed, other, aperture) = self.problem, self.knots()
        if not (owner.size or other.size):
            return Panels.between(edges_between(0, 1), problem.count)
        lit, lighting = self._lit_by(feed, owner), self.aperture.share(aperture, other)
        feed = np.append(feed, self.feed.inverse(lighting, other))
        owner, mean = np.append(owner, other), (feed + np.append(lit, aperture)) / 2
        return Panels.cut(problem.count, owner, np.where(led[owner], feed, mean))

    def knots(self) -> tuple[Indices, Array, Indices, Array]:
        """The owners and fractions of the corners at the feed, then of those in the aperture."""
        problem, centre, path = self.problem, self.problem.centre, self.problem.path
        feed = problem.feed_fractions(centre.knots if centre else ())
        aperture = problem.aperture_fractions(path.knots if path else ())
        return *self._knots(self.feed, feed), *self._knots(self.aperture, aperture)

    def even(self, designs: Indices, s: Array) -> Pairing:
        """s is the mean of the two fractions."""

        def flows(ratio: Array) -> tuple[Array, Array]:
            sent = self.feed.share_rate(s * ratio, designs)
            return sent, self.aperture.share_rate(s * (2 - ratio), designs)

        def surplus(ratio: Array) -> tuple[Array, Array]:
            miss = self.feed.share(s * ratio, designs) - self.aperture.share(
                s * (2 - ratio), designs
            )
            return miss, s * np.add(*flows(ratio))

        low, high = np.maximum(2 - 1 / s, 0), np.minimum(1 / s, 2)
        guess = (interpolate(s, designs, *self._rough_mapping) / s).clip(low, high)
        ratio = increasing_root(surplus, guess, low, high, self._last_step)
        sent, received = flows(ratio)
        # The rates are 0/0 only where both patterns vanish.
        feed_rate = np.nan_to_num(2 * received / (sent + received), nan=1.0)
        # Where little power flows, rounding in the integrals moves a ray a long way.
        noise = 2e-15 * s * ratio / (sent + received + 1e-300)
        return Pairing(s * ratio, s * (2 - ratio), feed_rate, 2 - feed_rate, noise)

    def _feed_led(self, designs: Indices, s: Array) -> Pairing:
        sent, sent_rate = self.feed.at_nodes(s, designs)
        aperture = self.aperture.inverse(sent, designs, self._last_step)
        rate = sent_rate / self.aperture.share_rate(aperture, designs)
        return Pairing(s, aperture, np.ones_like(s), rate)

    def _lit_by(self, feed: Array, designs: Indices) -> Array:
        """The aperture fractions of the rays with these feed fractions."""
        return self.aperture.inverse(self.feed.share(feed, designs), designs)

    @property
    def _last_step(self) -> float:
        """Newton's method squares its error at each step, unless a corner is near."""
        return (
            1e-9
            if max(self.feed.panels.counts.max(), self.aperture.panels.counts.max()) < 5
            else 1e-13
        )

    @cached_property
    def _rough_mapping(self) -> tuple[Array, Panels, Array]:
        """The feed fraction against the mean of the two, as a table."""
        panels = replace(self.feed.panels, values=np.array(self.feed.table))
        panels = self._for_each(self.feed, panels)
        feed, roots = panels.values
        return (feed + self.aperture.rough_inverse(roots, panels.owner)) / 2, panels, feed

    def _integrals(self, density: Functions, knots: Array) -> Antiderivatives:
        return Antiderivatives(density, edges_between(0, 1, knots), self.problem.count)

    def _for_each(self, integrals: Antiderivatives, panels: Panels) -> Panels:
        """Some integrals' panels for every design, even if all share them."""
        return panels.take(np.zeros(self.problem.count, np.intp)) if integrals.is_shared else panels

    def _knots(self, integrals: Antiderivatives, more: Array) -> tuple[Indices, Array]:
        """The owners and places of the inner edges of these panels, and of more knots for all."""
        count, more = self.problem.count, edges_between(0, 1, more)[1:-1]
        owner, knots = np.repeat(np.arange(count), len(more)), np.tile(more, count)
        if integrals.panels.counts.max() == 1:
            return owner, knots
        panels = self._for_each(integrals, integrals.panels)
        inner = panels.left > 0
        return np.append(owner, panels.owner[inner]), np.append(knots, panels.left[inner])

    def _check_aperture(self) -> Array:
        def signed_power(designs: Indices, fraction: Array) -> Array:
            some = self.problem.take(designs)
            assert some.amplitude is not None
            amplitude = some.amplitude(some.radius(fraction))
            return amplitude * np.abs(amplitude)

        wanted = self.problem.design.aperture
        only_falls = wanted.model != "taylor" and not (wanted.file or wanted.amplitude)
        null, first, last = _find_null(signed_power, self.aperture, only_falls)
        self.faults.mark("aperture_null", self.problem.each(self.problem.radius(null)))
        return self.problem.each(np.sqrt(np.maximum(np.minimum(first, last), 0)))

    def _check_feed(self) -> None:
        def power(designs: Indices, fraction: Array) -> Array:
            some = self.problem.take(designs)
            return some.power(some.angle(fraction))

        problem = self.problem
        only_falls = problem.design.feed.model not in (None, "corrugated-horn")
        null, first, _ = _find_null(power, self.feed, only_falls)
        null = problem.each(np.where((problem.first_angle == 0) & ~(first > _DIP), 0.0, null))
        if (found := np.flatnonzero(~np.isnan(null))).size:
            landing = null.copy()
            landing[found] = np.where(
                self.feed.totals[found] > 0, self._lit_by(null[found], found), 0
            )
            self.faults.mark("feed_null", problem.radius(landing), problem.angle(null))


def _find_null(
    power: Functions, integrals: Antiderivatives, only_falls: bool
) -> tuple[Array, Array, Array]:
    """The first fraction strictly inside each pattern at which its power vanishes, or NaN.

    Also returns the power at both ends, over its peak.
    """
    panels = integrals.panels
    x = panels.points(np.concatenate([[0], NODES[[0, -1]] if only_falls else NODES, [1]]))
    values = power(panels.owner if len(panels.counts) > 1 else ONLY, x)
    peak = panels.over(np.maximum, values.max(axis=0))
    first, last = values[0, panels.firsts] / peak, values[-1, panels.lasts] / peak
    # A pattern may vanish at its ends, and rounding may put a node there.
    at_an_end = (x < 1e-12) | (x > 1 - 1e-12)
    values = np.where(at_an_end & ~(values > 0), 1e-300, values)
    floor = _DIP * peak[panels.owner]
    nulls = first_zero(lambda some, at: power(panels.owner[some], at), x, values, floor)
    return panels.over(np.fmin, nulls), first, last
