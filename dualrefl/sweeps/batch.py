"""Designs that differ only in numbers that can be arrays: ``Problem`` with one more axis."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from dualrefl.design import tapers
from dualrefl.design.schema import Design
from dualrefl.feeds.models import cosine_power, gaussian_power
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.chebyshev import Antiderivative, edges_between
from dualrefl.numerics.curves import Curve, Polynomial, Table
from dualrefl.sweeps.grid import power_of, with_values
from dualrefl.sweeps.statuses import Indices
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.problem import Given

ANGLE_KEYS = ("geometry.feed_half_angle_deg", "geometry.feed_inner_angle_deg")
MODEL_KEYS = (
    *("feed.exponent", "feed.taper_db"),
    *("aperture.taper_db", "aperture.pedestal", "aperture.exponent"),
)


def can_be_array(design: Design, key: str) -> bool:
    """False for a key on which a fit, a table or the kernels depend: each value is a family."""
    feed, aperture = design.feed, design.aperture
    if key in ANGLE_KEYS:
        fitted = (feed.file, feed.path, feed.phase_centre)
        return all(one is None for one in fitted) and not isinstance(feed.power, Table)
    if key in ("geometry.main_diameter", "geometry.inner_diameter"):
        return all(one is None for one in (aperture.file, aperture.amplitude, aperture.path))
    if key in ("frequency_ghz", "wavelength"):
        return feed.file is None and aperture.file is None
    if power_of(key) is not None:
        return aperture.file is None
    return key in (*MODEL_KEYS, "geometry.sub_diameter", "geometry.feed_offset")


class Family:
    """What the designs of a batch share. ``design`` is any one of them."""

    def __init__(self, design: Design, kernels: Kernels) -> None:
        self.design, self.kernels = design, kernels
        self.branch = 1.0 if design.geometry.kind == "cassegrain" else -1.0
        self.inverted = design.geometry.ray_order == "inverted"
        self.classical = design.aperture.model == "classical"

    @cached_property
    def centre(self) -> Curve | None:
        return None if self.classical else self.design.feed_pattern.phase_centre

    @cached_property
    def feed_path(self) -> Function:
        """Cp0 of a moving phase centre, whose cone is the same throughout the family."""
        centre, geometry = self.centre, self.design.geometry
        assert centre is not None
        cone = np.radians([geometry.feed_inner_angle_deg, geometry.feed_half_angle_deg])
        return Antiderivative(
            lambda theta: self.kernels.feed_path_rate(theta, -centre(theta, 1)),
            edges_between(cone[0], cone[1], centre.knots),
        )


@dataclass(frozen=True, eq=False)
class Batch:
    """Each quantity has an entry for each design, or is a scalar if all share it.

    Samples along a design's rays go on the first axis, and designs on the last.
    """

    family: Family
    count: int
    varied: Mapping[str, Array]

    def take(self, designs: Indices) -> "Batch":
        """Some of the designs, in the shape of the index."""
        varied = {key: values[designs] for key, values in self.varied.items()}
        return replace(self, count=designs.size, varied=varied)

    def design(self, index: int) -> Design:
        values = {key: float(values[index]) for key, values in self.varied.items()}
        return with_values(self.family.design, values)

    def each(self, value: Any) -> Any:
        """A quantity with an entry for each design, even if all share it."""
        return np.broadcast_to(value, self.count)

    def __getitem__(self, key: str) -> Any:
        if key in self.varied:
            return self.varied[key]
        table, _, name = key.partition(".")
        return getattr(getattr(self.family.design, table), name)

    @cached_property
    def first_angle(self) -> Array:
        return np.asarray(np.radians(self["geometry.feed_inner_angle_deg"]))

    @cached_property
    def last_angle(self) -> Array:
        return np.asarray(np.radians(self["geometry.feed_half_angle_deg"]))

    @property
    def angle_span(self) -> Array:
        return self.last_angle - self.first_angle

    @cached_property
    def inner_radius(self) -> Array:
        return np.asarray(self["geometry.inner_diameter"] / 2)

    @cached_property
    def rim_radius(self) -> Array:
        return np.asarray(self["geometry.main_diameter"] / 2)

    @property
    def first_radius(self) -> Array:
        return self.rim_radius if self.family.inverted else self.inner_radius

    @property
    def last_radius(self) -> Array:
        return self.inner_radius if self.family.inverted else self.rim_radius

    @property
    def radius_span(self) -> Array:
        return self.last_radius - self.first_radius

    @cached_property
    def _sub_rim(self) -> Any:
        return self.family.kernels.sub_rim(self.last_angle, self["geometry.sub_diameter"] / 2)

    @property
    def rim_distance(self) -> Array:
        return np.asarray(self._sub_rim.r1)

    @cached_property
    def separation(self) -> Array:
        centre = self.family.centre
        drift = 0.0 if centre is None else centre(self.last_angle)
        return np.asarray(self["geometry.feed_offset"] + self._sub_rim.beta + drift)

    def angle(self, feed_fraction: Array) -> Array:
        spread = self.angle_span * feed_fraction
        return self.first_angle + spread if self.first_angle.any() else spread

    def radius(self, aperture_fraction: Array) -> Array:
        spread = self.last_radius * aperture_fraction
        # Written so that each end is exact.
        return (
            spread + self.first_radius * (1 - aperture_fraction)
            if self.first_radius.any()
            else spread
        )

    def power(self, theta: Array) -> Array:
        design = self.family.design
        match design.feed.model:
            case "cos":
                return cosine_power(theta, self["feed.exponent"])
            case "gaussian":
                return gaussian_power(theta, self["feed.taper_db"], self.last_angle)
        return design.feed_pattern.power(theta)

    def amplitude(self, radius: Array) -> Array:
        design = self.family.design
        match design.aperture.model:
            case "gaussian":
                return tapers.gaussian(radius / self.rim_radius, self["aperture.taper_db"])
            case "pedestal":
                edge = self["aperture.pedestal"]
                edge = 10 ** (-self["aperture.taper_db"] / 20) if edge is None else edge
                return tapers.pedestal(radius / self.rim_radius, edge, self["aperture.exponent"])
        assert design.aperture_field.amplitude is not None
        # Only a model can have another rim than the family's design, and a model scales with it.
        scale = design.geometry.main_diameter / 2 / self.rim_radius
        return design.aperture_field.amplitude(radius * scale)

    def feed_density(self, fraction: Array) -> Array:
        theta = self.angle(fraction)
        return np.asarray(self.family.kernels.feed_density(theta, self.power(theta)))

    def aperture_density(self, fraction: Array) -> Array:
        radius = self.radius(fraction)
        return np.asarray(self.family.kernels.aperture_density(radius, self.amplitude(radius) ** 2))

    @cached_property
    def path(self) -> Curve | None:
        design = self.family.design
        terms: list[Any] = list(design.aperture.path_polynomial)
        shaped = any(terms[1:])
        for key, values in self.varied.items():
            if (power := power_of(key)) is not None:
                terms[power], shaped = values, shaped or power > 0
        rim: Any = self.rim_radius
        # This also refuses a polynomial on top of a file's own phase.
        given = design.aperture_field.path
        return Polynomial(terms, rim) if shaped else given

    def given(self, theta1: Array, radius: Array, path_constant: Array | float) -> Given:
        """The given functions at some rays, as in ``Problem.given``."""
        family, path, alpha = self.family, self.path, self["geometry.feed_offset"]
        beta_slope: Array | float = 0.0
        feed_path: Array | float = 0.0
        if (centre := family.centre) is not None:
            alpha, beta_slope = alpha + centre(theta1), -centre(theta1, 1)
            feed_path = family.feed_path(theta1)
        phase: tuple[Array | float, Array | float, Array | float] = (path_constant, 0.0, 0.0)
        if path is not None:
            phase = path_constant + path(radius), family.branch * path(radius, 1), path(radius, 2)
        x2p, beta = family.branch * radius, self.separation - alpha
        return Given(theta1, x2p, alpha, beta, beta_slope, phase[0], feed_path, *phase[1:])

    def path_constant(self, depth: Array) -> Array:
        """The constant in Cp that puts the ray from the subreflector's rim at y2 = ``depth``."""
        edge = self.given(self.last_angle, self.last_radius, 0.0)
        path = self.family.kernels.edge_path(
            *(edge.theta1, self.rim_distance, edge.x2p, depth),
            *(edge.alpha, edge.beta, edge.Cp0, edge.Cp_slope),
        )
        return np.asarray(path - edge.Cp)
