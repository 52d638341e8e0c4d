"""The boundary conditions and prescribed functions of some designs, in Galindo's variables."""

import math
from dataclasses import replace
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from dualrefl.design.batch import Batch
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.curves import Polynomial
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl.synthesis.kernels import Kernels


class Prescribed(NamedTuple):
    """What is known of some rays before solving. Constants stay scalars, which is quicker."""

    theta1: Array
    x2p: Array
    alpha: Array | float
    beta: Array | float
    beta_slope: Array | float
    Cp: Array | float
    Cp0: Array | float
    Cp_slope: Array | float
    Cp_curvature: Array | float

    def with_distance(self, r1: Array) -> tuple[Array | float, ...]:
        """The arguments with which the kernels ``ray``, ``bending`` and ``lipschitz`` begin."""
        return self.theta1, r1, self.x2p, self.alpha, self.beta, self.Cp, self.Cp0, self.Cp_slope


class Problem:
    """A batch of designs, ready to solve. Each number has an entry for each, or is a scalar.

    A ray's feed fraction runs from 0 to 1 across the subreflector's cone, and its aperture
    fraction from 0 to 1 across the lit aperture, in the order of the rays.
    """

    def __init__(self, batch: Batch, kernels: Kernels) -> None:
        geometry: Any = batch.geometry
        #: Any one of the designs, and its patterns: only what they all share holds of the rest.
        self.design, self.feed, self.aperture = (
            batch.design,
            batch.feed_pattern,
            batch.aperture_field,
        )
        self.kernels, self.count = kernels, batch.count
        #: The laws that are being solved. The general solver's ``kernels`` only stand in for them.
        self.formulation = kernels
        self.power, self.amplitude = self.feed.power, self.aperture.amplitude
        self.path = self.aperture.path

        self.branch: float = geometry.branch
        self.inverted: bool = geometry.ray_order == "inverted"
        inner_radius, self.rim_radius = geometry.lit_radii
        self.first_radius, self.last_radius = (inner_radius, self.rim_radius)[
            :: -1 if self.inverted else 1
        ]
        self.radius_span = self.last_radius - self.first_radius
        self.first_angle = geometry.feed_inner_angle_deg * (math.pi / 180)
        self.last_angle = geometry.feed_half_angle_deg * (math.pi / 180)
        self.angle_span = self.last_angle - self.first_angle

        self.sub_radius, self.feed_offset = geometry.sub_diameter / 2, geometry.feed_offset
        self.rim_distance, rim_beta = kernels.sub_rim(self.last_angle, self.sub_radius)
        #: alpha + beta: the distance between the two rim planes.
        self.separation = self.feed_offset + rim_beta

        # A pattern that can end inside the cone is a table, whose designs all share that cone.
        if self.feed.extent < batch.design.geometry.cone[1] * (1 - 1e-9):
            raise InputError(
                f"the feed's pattern ends at {math.degrees(self.feed.extent):.4g} degrees, inside "
                "the subreflector's cone. Extend it, or reduce geometry.feed_half_angle_deg."
            )

        # A conic is a conic whatever the feed's phase, so the classical pair is not shaped for it.
        self.centre = None if batch.design.is_classical else self.feed.phase_centre
        if (centre := self.centre) is not None:
            self.separation = self.separation + centre(np.array(self.last_angle))
            self._feed_path = Antiderivative(
                lambda theta: kernels.feed_path_rate(theta, -centre(theta, 1)),
                edges_between(self.first_angle, self.last_angle, centre.knots),
            )
        #: The attributes that differ from design to design.
        self._varying = [name for name in vars(self) if batch.varied and _varies(vars(self)[name])]

    def take(self, designs: Indices) -> "Problem":
        """Some of the designs, which may repeat."""
        taken = object.__new__(Problem)
        vars(taken).update(vars(self), count=designs.size)
        for name in self._varying:
            setattr(taken, name, _of(getattr(self, name), designs))
        return taken

    def each(self, value: Any) -> Array:
        """A quantity with an entry for each design, even if all share it."""
        return np.broadcast_to(value, self.count)

    def angle(self, feed_fraction: Array) -> Array:
        return np.asarray(self.first_angle + self.angle_span * feed_fraction)

    def radius(self, aperture_fraction: Array) -> Array:
        # Written so that each end is exact.
        remainder = self.first_radius * (1 - aperture_fraction)
        return np.asarray(remainder + self.last_radius * aperture_fraction)

    def feed_density(self, designs: Indices, fraction: Array) -> Array:
        """The power per unit angle that some of the designs' feeds send."""
        some = self.take(designs)
        theta1 = some.angle(fraction)
        return np.asarray(self.kernels.feed_density(theta1, some.power(theta1)))

    def aperture_density(self, designs: Indices, fraction: Array) -> Array:
        """The power per unit radius that their apertures want, on the amplitude's scale."""
        some = self.take(designs)
        assert some.amplitude is not None
        radius = some.radius(fraction)
        return np.asarray(self.kernels.aperture_density(radius, some.amplitude(radius) ** 2))

    def feed_fractions(self, knots: Any) -> Array:
        """Of the knots of a pattern, whose designs all share their cone."""
        return (np.asarray(knots) - self.first_angle) / self.angle_span if len(knots) else _NONE

    def aperture_fractions(self, knots: Any) -> Array:
        return (np.asarray(knots) - self.first_radius) / self.radius_span if len(knots) else _NONE

    def prescribed(self, feed: Array, aperture: Array, path_constant: Array | float) -> Prescribed:
        """Of the rays with these fractions. Cp is the aperture's path plus ``path_constant``."""
        return self.prescribed_at(self.angle(feed), self.radius(aperture), path_constant)

    def prescribed_at(
        self, theta1: Array, radius: Array, path_constant: Array | float
    ) -> Prescribed:
        alpha = self.feed_offset
        beta_slope: Array | float = 0.0
        feed_path: Array | float = 0.0
        if self.centre is not None:
            alpha, beta_slope = alpha + self.centre(theta1), -self.centre(theta1, 1)
            feed_path = self._feed_path(theta1)

        phase: tuple[Array | float, Array | float, Array | float] = (path_constant, 0.0, 0.0)
        if (path := self.path) is not None:
            phase = path_constant + path(radius), self.branch * path(radius, 1), path(radius, 2)
        x2p, beta = self.branch * radius, self.separation - alpha
        return Prescribed(theta1, x2p, alpha, beta, beta_slope, phase[0], feed_path, *phase[1:])

    def last_ray(self, path_constant: Array | float = 0.0) -> Prescribed:
        """The ray to the subreflector's rim."""
        # NumPy's scalars serve as arrays, at a tenth of the cost.
        return self.prescribed_at(_ONE * self.last_angle, _ONE * self.last_radius, path_constant)

    def path_constant(self, depth: Array | float) -> Array:
        """The constant in Cp, if the last ray meets the main reflector at y2 = ``depth``."""
        edge = self.last_ray()
        path = self.kernels.edge_path(
            *(edge.theta1, self.rim_distance, edge.x2p, depth),
            *(edge.alpha, edge.beta, edge.Cp0, edge.Cp_slope),
        )
        return np.asarray(path - edge.Cp)


_NONE = np.zeros(0)
_ONE: Any = np.float64(1)


def _varies(value: Any) -> bool:
    if isinstance(value, partial):
        return any(map(_varies, value.keywords.values()))
    return isinstance(value, Polynomial) or (isinstance(value, np.ndarray) and value.ndim > 0)


def _of(value: Any, designs: Indices) -> Any:
    """A number, a model or a polynomial, for only some of the designs."""
    if isinstance(value, np.ndarray) and value.ndim:
        return value[designs]
    if isinstance(value, partial):
        return partial(
            value.func, **{key: _of(one, designs) for key, one in value.keywords.items()}
        )
    if isinstance(value, Polynomial):
        terms = [_of(term, designs) for term in value.coefficients]
        return replace(value, coefficients=terms, scale=_of(value.scale, designs))
    return value
