"""The quadrature on a single panel, for the common design whose patterns are smooth and bright.

On 32 points the cost is the number of NumPy calls, not the arithmetic, so this path keeps none of
the general solver's bookkeeping. Where anything is in doubt, it leaves the design to that solver.
"""

import numpy as np
from numpy.polynomial.chebyshev import chebvander

from dualrefl.numerics import chebyshev
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import ORDER, Panels
from dualrefl.synthesis.energy import LEAST_EDGE_LEVEL
from dualrefl.synthesis.existence import require_surfaces
from dualrefl.synthesis.mapping import ONE_PANEL
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.solution import TOLERANCE, Solution

# The nodes with both ends. Each matrix acts on values there.
_S = np.concatenate([[0.0], chebyshev.UNIT_NODES, [1.0]])
_TO_COEFFICIENTS = np.pad(chebyshev.TO_COEFFICIENTS, [(1, 1), (0, 0)])
_TO_MEAN_COEFFICIENTS = np.pad(chebyshev.TO_MEANS @ chebyshev.TO_COEFFICIENTS, [(1, 1), (0, 0)])
_TO_INTEGRALS = _TO_MEAN_COEFFICIENTS @ chebvander(2 * _S - 1, ORDER - 1).T * _S
_TO_INTEGRALS_FROM_RIM = _TO_INTEGRALS - _TO_INTEGRALS[:, -1:]
# The last coefficients, and how far each end is from what the nodes imply: a jump could hide there.
_TO_SURPRISE = _TO_COEFFICIENTS @ chebvander([-1, 1], ORDER - 1).T - np.eye(len(_S))[:, [0, -1]]
_TO_TAIL = np.hstack([_TO_COEFFICIENTS[:, -3:], _TO_SURPRISE * _S[1]])
_TO_SERIES = np.hstack([_TO_MEAN_COEFFICIENTS, _TO_COEFFICIENTS])
_DEGREES = np.arange(ORDER, dtype=float)[:, None]
_NODES, _ONES, _WIDTH, _CONVERGED = _S[None, 1:-1], np.ones(ORDER), np.ones(1), np.zeros(1)


def solve_on_one_panel(problem: Problem) -> tuple[Solution, float, float] | None:
    """The solution and the two depths, or None if the design needs the general solver."""
    amplitude, kernels = problem.aperture.amplitude, problem.kernels
    if amplitude is None or not _is_plain(problem):
        return None
    theta1, radius = problem.last_angle * _S, problem.rim_radius * _S
    power, field = problem.feed.power(theta1), amplitude(radius)
    if not (_only_falls(power, 0.0) and _only_falls(field, LEAST_EDGE_LEVEL)):
        return None

    feed_density = kernels.feed_density(theta1, power)
    aperture_density = kernels.aperture_density(radius, field * field)
    sent, wanted = feed_density @ _TO_INTEGRALS, aperture_density @ _TO_INTEGRALS
    feed_total, aperture_total = sent[-1], wanted[-1]
    feed_density, aperture_density = feed_density / feed_total, aperture_density / aperture_total
    found = _invert(aperture_density, wanted / aperture_total, sent / feed_total)
    if found is None:
        return None
    aperture, density_there = found

    path_constant = problem.path_constant(0.0)
    given = problem.given(theta1, problem.rim_radius * aperture, path_constant)
    p, q, clearance = kernels.linear_form(
        theta1, given.x2p, given.alpha, given.Cp, given.Cp0, given.Cp_slope
    )
    p, q = p * problem.last_angle, q * (problem.last_angle * problem.rim_distance)
    factor = np.exp(p @ _TO_INTEGRALS_FROM_RIM)
    nearness = factor * ((q / factor) @ _TO_INTEGRALS_FROM_RIM + 1)

    sampled = np.array([nearness, p, q, aperture, feed_density, aperture_density])
    error = float(np.abs(sampled @ _TO_TAIL).max())
    if not (error <= TOLERANCE and (clearance * clearance[-1]).min() > 0):
        return None
    depths = require_surfaces(problem, given, problem.rim_distance / nearness)

    rate = feed_density[1:-1] / density_there
    values = np.array([_ONES, aperture[1:-1] / _S[1:-1], _ONES, rate, nearness[1:-1]])
    scale = feed_total * problem.last_angle / (aperture_total * problem.rim_radius)
    panels = Panels(ONE_PANEL, values[:, None], _CONVERGED, _WIDTH, _NODES)
    solution = Solution(problem, lambda r: scale * amplitude(r) ** 2, path_constant, panels, error)
    return solution, *depths


def _is_plain(problem: Problem) -> bool:
    """Both patterns start on the axis, and neither comes in pieces."""
    path = problem.aperture.path
    pieces = len(problem.feed.knots) + len(problem.aperture.knots) + len(path.knots if path else ())
    return not (pieces or problem.first_angle or problem.first_radius)


def _only_falls(values: Array, level: float) -> bool:
    """Whether a pattern never rises, and so hides no null, and ends above a share of its peak."""
    return bool(values[-1] > max(level * values[0], 0) and (values[1:] <= values[:-1]).all())


def _invert(density: Array, integral: Array, shares: Array) -> tuple[Array, Array] | None:
    """Where the density's integral reaches each share, and the density at the inner ones."""
    x = np.interp(np.sqrt(shares), np.sqrt(integral), _S)
    inner, series = x[1:-1], (density @ _TO_SERIES).reshape(2, ORDER)
    # The cosines are the dearest step of all, and most tapers need few of them.
    terms = ORDER - (np.abs(series[1, ::-1]) > 4e-15).argmax()
    series, degrees = series[:, :terms], _DEGREES[:terms]
    for _ in range(5):
        mean, rate = series @ np.cos(degrees * np.arccos(2 * inner - 1))
        step = (inner * mean - shares[1:-1]) / rate
        inner -= step
        if step @ step < 1e-26:
            return x, rate
    return None
