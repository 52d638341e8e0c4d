"""Whether the solved profiles are two surfaces that light could really follow."""

import numpy as np
from numpy.polynomial import chebyshev

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import ORDER, TO_COEFFICIENTS
from dualrefl.synthesis.problem import Given, Problem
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
    """``require_surfaces`` for a whole solution, which must also have converged."""
    problem, panels = solution.problem, solution.panels
    s = (panels.edges[:-1, None] + panels.widths[:, None] * _UNIT_POINTS).ravel()
    state = solution.state_from(s, (panels.values @ _TO_POINTS).reshape(len(panels.values), -1))
    depths = require_surfaces(problem, state.given, state.r1)
    if not solution.error <= WORST_ERROR:
        worst = np.nan_to_num(panels.excess, nan=np.inf).argmax()
        raise problem.refuse("convergence", abs(state.given.x2p[worst * len(_POINTS)]))
    return depths


def require_surfaces(problem: Problem, given: Given, r1: Array) -> tuple[float, float]:
    """Raise ImpossibleDesignError at the first condition that some ray fails.

    The rays are in order, from the first to the last. Returns the depths of the subreflector and
    the main reflector, which the check comes by.
    """
    x1, y1, x2, y2, rho2 = problem.kernels.points(*given.with_distance(r1))
    main_radius, slack = problem.branch * x2, SLACK * problem.rim_radius
    outward = slice(None, None, -1 if problem.inverted else 1)
    behind = np.interp(x1, main_radius[outward], y2[outward], np.inf, np.inf)
    margins = {
        "sub_distance": r1,
        "ray_length": rho2,
        "sub_fold": _advance(x1, slack),
        "main_fold": _advance(-main_radius if problem.inverted else main_radius, slack),
        "main_crosses_axis": main_radius + slack,
        "collision": behind - y1 + problem.separation,
    }
    if not np.concatenate(list(margins.values())).min() > 0:
        for quantity, margin in margins.items():
            problem.require(quantity, margin > 0, np.abs(given.x2p[-len(margin) :]))
    return abs(float(y1[0])), abs(float(y2[outward][0]))


def _advance(position: Array, slack: float) -> Array:
    """How far each point after the first lies beyond all those before it."""
    return position[1:] - np.maximum.accumulate(position[:-1]) + slack
