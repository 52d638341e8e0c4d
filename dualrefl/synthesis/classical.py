"""The mapping of a conic and a parabola, with their focus on the axis or on a ring."""

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.mapping import ONE_PANEL, Pairing
from dualrefl.synthesis.problem import Problem
from dualrefl_generated import axial, conics


class ConicMapping:
    """The mapping of the classical pair whose edge ray meets the main reflector at ``depth``."""

    edges = ONE_PANEL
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
