"""Which feed angle lights which place in the aperture.

Either one can be a singular function of the other: at a central hole, or where a taper falls to
zero. Both stay smooth as functions of s, the mean of their two fractions.
"""

import math
from typing import NamedTuple, Protocol

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.chebyshev import Antiderivative, edges_between
from dualrefl.numerics.roots import increasing_root
from dualrefl.synthesis.nulls import DIP, find_null
from dualrefl.synthesis.problem import Problem
from dualrefl_generated import axial, conics

_ENDS = np.array([0.0, 1.0])


class Pairing(NamedTuple):
    """Some rays' fractions across the feed's cone and across the aperture, and their rates by s."""

    feed: Array
    aperture: Array
    feed_rate: Array
    aperture_rate: Array


class Mapping(Protocol):
    #: Values of s, from 0 to 1, between which the mapping is smooth.
    edges: Array

    def __call__(self, s: Array) -> Pairing: ...

    @property
    def aperture_power(self) -> Function | None:
        """I3 against the radius, where the design prescribes it."""
        ...

    def noise(self, pairing: Pairing) -> Array | float:
        """How far these fractions may be off, however finely they are sampled."""
        ...


class EnergyMapping:
    """The integral form (1.17): as much of the feed's power as of the aperture's lies inside a ray."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        if problem.feed.extent < problem.last_angle * (1 - 1e-9):
            raise InputError(
                f"the feed's pattern ends at {math.degrees(problem.feed.extent):.4g} degrees, "
                "inside the subreflector's cone. Extend it, or reduce geometry.feed_half_angle_deg."
            )
        feed_knots = (np.asarray(problem.feed.knots) - problem.first_angle) / problem.angle_span
        knots = (np.asarray(problem.aperture.knots) - problem.first_radius) / problem.radius_span
        self.feed = Antiderivative(self._feed_density, edges_between(0, 1, feed_knots))
        self.aperture = Antiderivative(self._aperture_density, edges_between(0, 1, knots))
        self._require_no_nulls()
        #: Scales the aperture's power to the feed's, as (1.8) asks.
        self.normalisation = (
            self.feed.total * problem.angle_span / (self.aperture.total * abs(problem.radius_span))
        )
        self.edges = self._edges()

    def __call__(self, s: Array) -> Pairing:
        feed_total, aperture_total = self.feed.total, self.aperture.total

        def surplus(feed: Array) -> tuple[Array, Array]:
            sent, sent_rate = self.feed.with_rate(feed)
            wanted, wanted_rate = self.aperture.with_rate(2 * s - feed)
            return (
                sent / feed_total - wanted / aperture_total,
                sent_rate / feed_total + wanted_rate / aperture_total,
            )

        low, high = np.maximum(2 * s - 1, 0), np.minimum(2 * s, 1)
        feed = increasing_root(surplus, s, low, high, 1e-14)
        return self.pairing(s, feed)

    def pairing(self, s: Array, feed: Array) -> Pairing:
        """Complete the rays whose feed fractions are known, with the rates from f_theta1."""
        problem, aperture = self.problem, 2 * s - feed
        theta1, radius = problem.angle(feed), problem.radius(aperture)
        slope = problem.kernels.f_theta1(
            theta1, radius, problem.feed.power(theta1), self.aperture_power(radius), 1.0
        )
        # The slope may be infinite. It is 0/0 only at an end where both patterns vanish.
        aperture_rate = 2 / (1 + np.abs(slope * (problem.radius_span / problem.angle_span)))
        aperture_rate = np.where(aperture_rate == aperture_rate, aperture_rate, 1.0)
        return Pairing(feed, aperture, 2 - aperture_rate, aperture_rate)

    def noise(self, pairing: Pairing) -> Array | float:
        # Where little power flows, rounding in the integrals moves a ray a long way.
        flow = self._feed_density(pairing.feed) / self.feed.total
        flow += self._aperture_density(pairing.aperture) / self.aperture.total
        return np.asarray(2e-15 * pairing.feed / (flow + 1e-300))

    def aperture_power(self, radius: Array) -> Array:
        """I3, normalised to the feed's power."""
        return self.normalisation * self._amplitude(radius) ** 2

    def _amplitude(self, radius: Array) -> Array:
        assert self.problem.aperture.amplitude is not None
        return self.problem.aperture.amplitude(radius)

    def _feed_density(self, fraction: Array) -> Array:
        theta1 = self.problem.angle(fraction)
        density: Array = self.problem.kernels.feed_density(theta1, self.problem.feed.power(theta1))
        return density

    def _aperture_density(self, fraction: Array) -> Array:
        radius = self.problem.radius(fraction)
        density: Array = self.problem.kernels.aperture_density(radius, self._amplitude(radius) ** 2)
        return density

    def _require_no_nulls(self) -> None:
        problem = self.problem

        def signed_power(radius: Array) -> Array:
            amplitude = self._amplitude(radius)
            return amplitude * np.abs(amplitude)

        radii = problem.radius(self.aperture.panels.nodes.ravel())
        # Rounding can put a node of a tiny panel on an edge, where a zero is allowed.
        radii = radii[(radii > problem.inner_radius) & (radii < problem.rim_radius * (1 - 1e-12))]
        if (radius := find_null(signed_power, radii, signed_power(radii))) is not None:
            raise problem.refuse("aperture_null", radius)

        angles = problem.angle(np.append(0, self.feed.panels.nodes))
        power = problem.feed.power(angles)
        dark_axis = angles[0] == 0 and power[0] <= DIP * power.max()
        angle = 0.0 if dark_axis else find_null(problem.feed.power, angles[1:], power[1:])
        if angle is not None:
            fraction = np.array([(angle - problem.first_angle) / problem.angle_span])
            landing = self._lit_by(fraction) if self.feed.total > 0 else fraction
            detail = f" (feed angle {math.degrees(angle):.4g} degrees)"
            raise problem.refuse("feed_null", problem.radius(landing)[0], detail)

    def _lit_by(self, feed: Array) -> Array:
        return _same_share(self.feed, feed, self.aperture)

    def _edges(self) -> Array:
        feed, aperture = self.feed.panels.edges[1:-1], self.aperture.panels.edges[1:-1]
        problem = self.problem
        if problem.centre is not None:
            knots = (np.asarray(problem.centre.knots) - problem.first_angle) / problem.angle_span
            feed = np.append(feed, edges_between(0, 1, knots)[1:-1])
        if problem.aperture.path is not None:
            knots = np.asarray(problem.aperture.path.knots) - problem.first_radius
            aperture = np.append(aperture, edges_between(0, 1, knots / problem.radius_span)[1:-1])
        if not feed.size + aperture.size:
            return _ENDS
        sums = feed + self._lit_by(feed), aperture + _same_share(self.aperture, aperture, self.feed)
        return edges_between(0, 1, np.concatenate(sums) / 2)


def _same_share(source: Antiderivative, fraction: Array, target: Antiderivative) -> Array:
    """Where ``target`` reaches the share of its total that ``source`` has at ``fraction``."""
    wanted = source(fraction) * (target.total / source.total)

    def surplus(x: Array) -> tuple[Array, Array]:
        reached, rate = target.with_rate(x)
        return reached - wanted, rate

    return increasing_root(surplus, fraction, 0.0, 1.0)


class ConicMapping:
    """The mapping of the classical pair whose edge ray meets the main reflector at ``depth``."""

    edges = _ENDS
    aperture_power = None

    def __init__(self, problem: Problem, depth: float) -> None:
        self.problem = problem
        theta1, r1 = problem.last_angle, problem.rim_distance
        x2p, alpha = problem.branch * problem.last_radius, problem.design.geometry.feed_offset
        beta, inner = problem.separation - alpha, problem.branch * problem.first_radius
        # The shapes are those of free space, whichever laws then carry the rays.
        path = axial.edge_path(theta1, r1, x2p, depth, alpha, beta, 0.0, 0.0)
        theta2 = axial.ray(theta1, r1, x2p, alpha, beta, path, 0.0, 0.0).theta2
        focus = conics.common_focus(theta1, theta2, r1, alpha, path, problem.first_angle, inner)
        self._pair = (alpha, path, *focus)

    def __call__(self, s: Array) -> Pairing:
        problem = self.problem
        x2p, rate = conics.conic_mapping(problem.angle(s), *self._pair)
        aperture = (problem.branch * x2p - problem.first_radius) / problem.radius_span
        aperture_rate = problem.branch * rate * (problem.angle_span / problem.radius_span)
        problem.require("no_conic", aperture_rate > 0, problem.radius(s))
        return Pairing(s, aperture, np.ones_like(s), aperture_rate)

    def noise(self, pairing: Pairing) -> Array | float:
        return 0.0
