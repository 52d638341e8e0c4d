"""Whether the solved profiles are two surfaces that light could really follow."""

import numpy as np
from numpy.polynomial import chebyshev

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import ORDER, TO_COEFFICIENTS
from dualrefl.synthesis.solution import Solution

#: A solution whose estimated relative error is above this is no solution.
WORST_ERROR = 1e-6
#: A rate or a radius this close to zero, relative to the antenna, counts as zero.
SLACK = 1e-9

# Twice as many points as the nodes, with both edges of each panel among them.
_POINTS = chebyshev.chebpts2(2 * ORDER + 1)
_TO_POINTS = TO_COEFFICIENTS @ chebyshev.chebvander(_POINTS, ORDER - 1).T
_UNIT_POINTS = (_POINTS + 1) / 2


def require_existence(solution: Solution) -> tuple[float, float]:
    """Raise ImpossibleDesignError at the first condition that fails.

    Returns the depths of the subreflector and the main reflector, which the check comes by.
    """
    problem, panels = solution.problem, solution.panels
    s = (panels.edges[:-1, None] + panels.widths[:, None] * _UNIT_POINTS).ravel()
    values = (panels.values @ _TO_POINTS).reshape(len(panels.values), -1)
    state = solution.state_from(s, values)
    ray = solution.ray(state)
    radius = problem.branch * state.given.x2p
    slack = SLACK * problem.rim_radius

    problem.require("sub_distance", values[4] > 0, radius)
    problem.require("ray_length", ray.rho2 > 0, radius)
    main_radius = problem.branch * ray.x2
    outward = -main_radius if problem.inverted else main_radius
    problem.require("sub_fold", _advances(ray.x1, slack), radius[1:])
    problem.require("main_fold", _advances(outward, slack), radius[1:])
    problem.require("main_crosses_axis", main_radius > -slack, radius)

    order = slice(None, None, -1 if problem.inverted else 1)
    main_depth = np.interp(ray.x1, main_radius[order], ray.y2[order], np.inf, np.inf)
    problem.require("collision", ray.y1 - problem.separation < main_depth, radius)

    if not solution.error <= WORST_ERROR:
        worst = np.nan_to_num(panels.excess, nan=np.inf).argmax()
        raise problem.refuse("convergence", radius[worst * len(_POINTS)])
    return abs(float(ray.y1[0])), abs(float(ray.y2[order][0]))


def _advances(position: Array, slack: float) -> Array:
    """Whether each point lies beyond all those before it."""
    return np.asarray(position[1:] > np.maximum.accumulate(position[:-1]) - slack)
