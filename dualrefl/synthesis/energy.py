"""The mapping that conserves energy, in the integral form (1.17).

As large a share of the feed's power as of the aperture's lies inside each ray. Either fraction can
be a singular function of the other: at a central hole, or where a taper falls to zero. Both stay
smooth as functions of their mean, so that is the parameter s wherever there is doubt.
"""

import math
from collections.abc import Sequence

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import Antiderivative, edges_between
from dualrefl.numerics.roots import increasing_root
from dualrefl.synthesis.mapping import ONE_PANEL, Pairing
from dualrefl.synthesis.nulls import DIP, find_null
from dualrefl.synthesis.problem import Problem

#: Below this share of its peak, an amplitude at an edge makes the mapping steep there.
LEAST_EDGE_LEVEL = 0.1
_GRADED = 0.25 ** np.arange(1, 14)


class PowerBalance:
    """The power inside each ray, at the feed and in the aperture, against the two fractions."""

    def __init__(self, problem: Problem) -> None:
        assert problem.aperture.amplitude is not None
        self.problem, self._amplitude = problem, problem.aperture.amplitude
        self.feed = Antiderivative(self.feed_density, self._feed_edges(problem.feed.knots))
        self.aperture = Antiderivative(
            self.aperture_density, self._aperture_edges(problem.aperture.knots)
        )
        #: The amplitude's least value at the lit aperture's two edges, over its peak.
        self.edge_level = self._require_lit_aperture()
        self._require_no_feed_null()
        if self.edge_level < 1e-3:
            # Where power starts from nothing, only ever smaller panels keep its relative accuracy.
            edges = edges_between(0, 1, [*self.aperture.panels.edges, *_GRADED])
            self.aperture = Antiderivative(self.aperture_density, edges)
        # (1.8): the aperture carries all the power that the subreflector catches.
        self._normalisation = (
            self.feed.total * problem.angle_span / (self.aperture.total * abs(problem.radius_span))
        )

    def aperture_power(self, radius: Array) -> Array:
        """I3, on the scale of the feed's power."""
        return self._normalisation * self._amplitude(radius) ** 2

    def feed_density(self, fraction: Array) -> Array:
        theta1 = self.problem.angle(fraction)
        density: Array = self.problem.kernels.feed_density(theta1, self.problem.feed.power(theta1))
        return density

    def aperture_density(self, fraction: Array) -> Array:
        radius = self.problem.radius(fraction)
        density: Array = self.problem.kernels.aperture_density(radius, self._amplitude(radius) ** 2)
        return density

    def slope(self, feed: Array, aperture: Array) -> Array:
        """The rate of the feed fraction by the aperture fraction, from f_theta1."""
        problem = self.problem
        theta1, radius = problem.angle(feed), problem.radius(aperture)
        slope: Array = problem.kernels.f_theta1(
            theta1, radius, problem.feed.power(theta1), self.aperture_power(radius), 1.0
        )
        return np.abs(slope * (problem.radius_span / problem.angle_span))

    def lit_by(self, feed: Array) -> Array:
        """The aperture fractions of the rays with these feed fractions."""
        return self.aperture.inverse(self.feed(feed) / self.feed.total)

    def knots(self) -> tuple[Array, Array]:
        """The two fractions of each ray at which some given function is not smooth."""
        problem = self.problem
        feed, aperture = self.feed.panels.edges[1:-1], self.aperture.panels.edges[1:-1]
        if problem.centre is not None:
            feed = np.append(feed, self._feed_edges(problem.centre.knots)[1:-1])
        if problem.aperture.path is not None:
            aperture = np.append(aperture, self._aperture_edges(problem.aperture.path.knots)[1:-1])
        if not feed.size + aperture.size:
            return feed, aperture
        lighting = self.feed.inverse(self.aperture(aperture) / self.aperture.total)
        return np.append(feed, lighting), np.append(self.lit_by(feed), aperture)

    def _feed_edges(self, angles: Sequence[float] | Array) -> Array:
        return _edges(angles, self.problem.first_angle, self.problem.angle_span)

    def _aperture_edges(self, radii: Sequence[float] | Array) -> Array:
        return _edges(radii, self.problem.first_radius, self.problem.radius_span)

    def _require_lit_aperture(self) -> float:
        def signed_power(radius: Array) -> Array:
            amplitude = self._amplitude(radius)
            return amplitude * np.abs(amplitude)

        radii = self.problem.radius(_probes(self.aperture))
        power = signed_power(radii)
        if (radius := find_null(signed_power, radii[1:-1], power[1:-1])) is not None:
            raise self.problem.refuse("aperture_null", radius)
        return math.sqrt(max(min(power[0], power[-1]), 0.0) / power.max())

    def _require_no_feed_null(self) -> None:
        problem = self.problem
        angles = problem.angle(_probes(self.feed))
        power = problem.feed.power(angles)
        dark_axis = angles[0] == 0 and power[0] <= DIP * power.max()
        angle = 0.0 if dark_axis else find_null(problem.feed.power, angles[1:-1], power[1:-1])
        if angle is not None:
            fraction = np.array([(angle - problem.first_angle) / problem.angle_span])
            landing = self.lit_by(fraction) if self.feed.total > 0 else fraction
            detail = f" (feed angle {math.degrees(angle):.4g} degrees)"
            raise problem.refuse("feed_null", problem.radius(landing)[0], detail)


def energy_mapping(balance: PowerBalance) -> "FeedLedMapping | EvenMapping":
    """The quicker mapping where the aperture is a smooth function of the feed angle."""
    problem = balance.problem
    plain = (
        problem.first_angle == 0
        and problem.first_radius == 0
        and balance.edge_level > LEAST_EDGE_LEVEL
    )
    return FeedLedMapping(balance) if plain else EvenMapping(balance)


class FeedLedMapping:
    """s is the feed fraction."""

    def __init__(self, balance: PowerBalance) -> None:
        self.balance, self.aperture_power = balance, balance.aperture_power
        self.edges = edges_between(0, 1, balance.knots()[0])

    def __call__(self, s: Array) -> Pairing:
        aperture = self.balance.lit_by(s)
        return Pairing(s, aperture, np.ones_like(s), 1 / self.balance.slope(s, aperture))

    def noise(self, pairing: Pairing) -> Array | float:
        return 0.0


class EvenMapping:
    """s is the mean of the two fractions."""

    def __init__(self, balance: PowerBalance) -> None:
        self.balance, self.aperture_power = balance, balance.aperture_power
        self.edges = edges_between(0, 1, np.add(*balance.knots()) / 2)

    def __call__(self, s: Array) -> Pairing:
        feed, aperture = self.balance.feed, self.balance.aperture

        def surplus(fraction: Array) -> tuple[Array, Array]:
            sent, sent_rate = feed.with_rate(fraction)
            wanted, wanted_rate = aperture.with_rate(2 * s - fraction)
            return (
                sent / feed.total - wanted / aperture.total,
                sent_rate / feed.total + wanted_rate / aperture.total,
            )

        known = feed.table[0]
        guess = np.interp(s, (known + aperture.rough_inverse(feed.table[1] ** 2)) / 2, known)
        low, high = np.maximum(2 * s - 1, 0), np.minimum(2 * s, 1)
        return self.pairing(s, increasing_root(surplus, guess.clip(low, high), low, high, 1e-14))

    def pairing(self, s: Array, feed: Array) -> Pairing:
        """Complete the rays whose feed fractions are known."""
        aperture = 2 * s - feed
        # The slope may be infinite. It is 0/0 only at an end where both patterns vanish.
        aperture_rate = 2 / (1 + self.balance.slope(feed, aperture))
        aperture_rate = np.where(np.isnan(aperture_rate), 1.0, aperture_rate)
        return Pairing(feed, aperture, 2 - aperture_rate, aperture_rate)

    def noise(self, pairing: Pairing) -> Array | float:
        # Where little power flows, rounding in the integrals moves a ray a long way.
        balance = self.balance
        flow = balance.feed_density(pairing.feed) / balance.feed.total
        flow += balance.aperture_density(pairing.aperture) / balance.aperture.total
        return np.asarray(2e-15 * pairing.feed / (flow + 1e-300))


def _edges(knots: Sequence[float] | Array, start: float, span: float) -> Array:
    return edges_between(0, 1, (np.asarray(knots) - start) / span) if len(knots) else ONE_PANEL


def _probes(integral: Antiderivative) -> Array:
    """Both ends, and between them the nodes that rounding cannot put on an end."""
    fractions = integral.panels.nodes.ravel()
    if len(integral.panels.edges) > 2:
        fractions = fractions[(fractions > 1e-12) & (fractions < 1 - 1e-12)]
    return np.concatenate([ONE_PANEL[:1], fractions, ONE_PANEL[1:]])
