"""The mapping of a conic and a parabola, with their focus on the axis or on a ring."""

from abc import ABC, abstractmethod

import numpy as np

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.panels import Panels, edges_between
from dualrefl.synthesis.meridional.mapping import Mappings, Pairing
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.refusals import Faults
from dualrefl_generated import axial, conics


class FixedPairs(ABC):
    """Pairs whose mapping follows from their shapes, and not from a balance of power."""

    problem: Problem

    @abstractmethod
    def landing(self, designs: Indices, theta1: Array) -> tuple[Array, Array]:
        """x2' of the rays at these feed angles, and its rate by them."""

    def _faults(self) -> Faults:
        return Faults.none(self.problem.count)

    def mappings(self) -> Mappings:
        """s is the feed fraction."""
        faults = self._faults()

        def pair(designs: Indices, s: Array) -> Pairing:
            some = self.problem.take(designs)
            x2p, rate = self.landing(designs, some.angle(s))
            aperture = (some.branch * x2p - some.first_radius) / some.radius_span
            rate = rate * (some.branch * some.angle_span / some.radius_span)
            if not (rate > 0).all():
                radius = np.full(self.problem.count, np.nan)
                failing = np.where(rate > 0, np.nan, some.radius(s))
                np.fmin.at(radius, designs, np.fmin.reduce(failing))
                faults.mark("no_conic", radius)
            return Pairing(s, aperture, np.ones_like(s), rate)

        whole = Panels.between(edges_between(0, 1), self.problem.count)
        return Mappings.resolving(pair, whole, faults)


class ClassicalPairs(FixedPairs):
    """The pairs whose last rays meet the main reflector at y2 = ``depth``."""

    def __init__(self, problem: Problem, depth: Array) -> None:
        theta1, x2p, alpha, beta, *_ = problem.last_ray()
        r1, inner = problem.rim_distance, problem.branch * problem.first_radius
        # The shapes are those of free space, whichever laws then carry the rays.
        path = axial.edge_path(theta1, r1, x2p, depth, alpha, beta, 0.0, 0.0)
        theta2 = axial.ray(theta1, r1, x2p, alpha, beta, path, 0.0, 0.0).theta2
        focus = conics.common_focus(theta1, theta2, r1, alpha, path, problem.first_angle, inner)
        self.problem, self._conics = problem, np.array(np.broadcast_arrays(alpha, path, *focus))

    def landing(self, designs: Indices, theta1: Array) -> tuple[Array, Array]:
        return conics.conic_mapping(theta1, *self._conics[:, designs])
