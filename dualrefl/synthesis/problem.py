"""A design's boundary conditions and given functions, in the report's variables."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError, InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import Antiderivative, edges_between
from dualrefl.numerics.curves import Curve, Table
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.refusals import REASONS, refusal


class Given(NamedTuple):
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
    """One design, ready to solve.

    A ray's ``feed_fraction`` runs from 0 to 1 across the subreflector's cone, and its
    ``aperture_fraction`` from 0 to 1 across the lit aperture, in the order of the rays.
    """

    def __init__(self, design: Design, kernels: Kernels) -> None:
        _require_possible_sizes(design)
        geometry = design.geometry
        self.design, self.kernels = design, kernels
        self.feed, self.aperture = design.feed_pattern, design.aperture_field

        self.branch = 1.0 if geometry.kind == "cassegrain" else -1.0
        self.inverted = geometry.ray_order == "inverted"
        self.inner_radius, self.rim_radius = geometry.inner_diameter / 2, geometry.main_diameter / 2
        self.first_radius, self.last_radius = (self.inner_radius, self.rim_radius)[
            :: -1 if self.inverted else 1
        ]
        self.radius_span = self.last_radius - self.first_radius
        self.first_angle = math.radians(geometry.feed_inner_angle_deg)
        self.last_angle = math.radians(geometry.feed_half_angle_deg)
        self.angle_span = self.last_angle - self.first_angle

        self.sub_radius = geometry.sub_diameter / 2
        self.rim_distance, rim_beta = map(float, kernels.sub_rim(self.last_angle, self.sub_radius))
        #: alpha + beta: the distance between the two rim planes.
        self.separation = geometry.feed_offset + rim_beta

        if self.feed.extent < self.last_angle * (1 - 1e-9):
            raise InputError(
                f"the feed's pattern ends at {math.degrees(self.feed.extent):.4g} degrees, inside "
                "the subreflector's cone. Extend it, or reduce geometry.feed_half_angle_deg."
            )

        # A conic is a conic whatever the feed's phase, so the classical pair is not shaped for it.
        self.centre = None if self.aperture.amplitude is None else self.feed.phase_centre
        if (centre := self.centre) is not None:
            self.separation += float(centre(np.array(self.last_angle)))
            self._feed_path = Antiderivative(
                lambda theta: kernels.feed_path_rate(theta, -centre(theta, 1)),
                edges_between(self.first_angle, self.last_angle, centre.knots),
            )
        if self.aperture.path is not None:
            self._require_possible_phase(self.aperture.path)

    def angle(self, feed_fraction: Array) -> Array:
        return self.first_angle + self.angle_span * feed_fraction

    def radius(self, aperture_fraction: Array) -> Array:
        # Written so that each end is exact.
        return self.first_radius * (1 - aperture_fraction) + self.last_radius * aperture_fraction

    def given(self, theta1: Array, radius: Array, path_constant: float) -> Given:
        """The given functions at some rays. Cp is the aperture's path plus ``path_constant``."""
        alpha: Array | float = self.design.geometry.feed_offset
        beta_slope: Array | float = 0.0
        feed_path: Array | float = 0.0
        if self.centre is not None:
            alpha, beta_slope = alpha + self.centre(theta1), -self.centre(theta1, 1)
            feed_path = self._feed_path(theta1)

        x2p, path = self.branch * radius, self.aperture.path
        phase: tuple[Array | float, Array | float, Array | float] = (path_constant, 0.0, 0.0)
        if path is not None:
            phase = path_constant + path(radius), self.branch * path(radius, 1), path(radius, 2)
        beta = self.separation - alpha
        return Given(theta1, x2p, alpha, beta, beta_slope, phase[0], feed_path, *phase[1:])

    def path_constant(self, depth: float) -> float:
        """The constant in Cp, if the last ray meets the main reflector at y2 = ``depth``."""
        # NumPy's scalars serve as arrays, at a tenth of the cost.
        theta1, radius = np.array([self.last_angle, self.last_radius])
        edge = self.given(theta1, radius, 0.0)
        path = self.kernels.edge_path(
            self.last_angle, self.rim_distance, edge.x2p, depth,
            edge.alpha, edge.beta, edge.Cp0, edge.Cp_slope,
        )  # fmt: skip
        return float(path) - float(edge.Cp)

    def require(self, quantity: str, holds: NDArray[np.bool_], radius: Array) -> None:
        """Refuse the design unless ``holds`` of every ray, naming the innermost that fails."""
        if not holds.all():
            raise self.refuse(quantity, radius[~holds].min())

    def refuse(
        self, quantity: str, radius: Array | float, detail: str = ""
    ) -> ImpossibleDesignError:
        cure, advice = REASONS[quantity][1], ""
        if self.centre is not None and "feed's phase" in cure:
            advice += ' feed.phase = "ignore" takes the feed\'s phase as flat.'
        if isinstance(self.aperture.path, Table) and quantity in ("main_fold", "convergence"):
            advice += " Rounding in a table of phase does this too: give more digits or fewer rows."
        return refusal(quantity, float(radius), self.design.length_unit, detail, advice)

    def _require_possible_phase(self, path: Curve) -> None:
        """No ray can leave where the phase is steeper than that of a wave along the aperture."""
        edges = edges_between(self.inner_radius, self.rim_radius, path.knots)
        places = np.linspace(0, len(edges) - 1, max(1025, 8 * len(edges)))
        radius = np.interp(places, np.arange(len(edges)), edges)
        with np.errstate(invalid="ignore"):
            angle = self.kernels.exit_angle(self.branch * radius, self.branch * path(radius, 1))
        self.require("phase_slope", np.abs(angle) < math.pi / 2, radius)


def _require_possible_sizes(design: Design) -> None:
    geometry = design.geometry
    for small, large in (
        ("sub_diameter", "main_diameter"),
        ("inner_diameter", "main_diameter"),
        ("feed_inner_angle_deg", "feed_half_angle_deg"),
    ):
        if getattr(geometry, small) >= getattr(geometry, large):
            raise ImpossibleDesignError(
                f"no such antenna: geometry.{small} ({getattr(geometry, small):g}) must be less "
                f"than geometry.{large} ({getattr(geometry, large):g}). Reduce it.",
                "size",
            )
