"""The quadrature on a single panel, for the common design whose patterns are smooth and bright.

On 32 points the cost is the number of NumPy calls, not the arithmetic, so this accelerator keeps
none of the core's bookkeeping. It refuses nothing: where anything is in doubt, the core decides.
"""

import numpy as np

from dualrefl.numerics import chebyshev
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import NODES, ORDER
from dualrefl.numerics.panels import Panels
from dualrefl.synthesis.energy import LEAST_EDGE_LEVEL
from dualrefl.synthesis.mapping import TOLERANCE
from dualrefl.synthesis.problem import Prescribed, Problem
from dualrefl.synthesis.refusals import Faults
from dualrefl.synthesis.solution import Solutions

# The nodes with both ends. Each matrix acts from the right on values there.
_S = np.concatenate([[0.0], NODES, [1.0]])
_TO_NODES = np.eye(len(_S))[:, 1:-1]
_TO_COEFFICIENTS = _TO_NODES @ chebyshev.TO_COEFFICIENTS.T
_TO_INTEGRALS = _TO_NODES @ chebyshev.averaging(_S).T * _S
_TO_INTEGRALS_FROM_RIM = _TO_INTEGRALS - _TO_INTEGRALS[:, -1:]
# The last coefficients, and how far each end is from what the nodes imply: a jump could hide there.
_TO_SURPRISE = _TO_NODES @ chebyshev.interpolation([0, 1]).T - np.eye(len(_S))[:, [0, -1]]
_TO_TAIL = np.hstack([_TO_COEFFICIENTS[:, -3:], _TO_SURPRISE * _S[1]])
_TO_SERIES = _TO_NODES @ np.hstack([chebyshev.TO_MEAN_COEFFICIENTS.T, chebyshev.TO_COEFFICIENTS.T])
_DEGREES, _ONES = np.arange(ORDER, dtype=float)[:, None], np.ones(ORDER)
_LEAST_STEPS = 0.02 * np.diff(_S)
_PANEL, _NO_FAULT = Panels.between(np.array([0.0, 1.0])), Faults.none(1)


def solve_on_one_panel(problem: Problem) -> tuple[float, float, Solutions] | None:
    """The two depths and the solution, or None if the design needs the core."""
    amplitude, kernels = problem.amplitude, problem.kernels
    if amplitude is None or not _is_plain(problem):
        return None
    theta1, radius = problem.last_angle * _S, problem.rim_radius * _S
    power, field = problem.power(theta1), amplitude(radius)
    if not (_only_falls(power, 0.0) and _only_falls(field, LEAST_EDGE_LEVEL)):
        return None

    feed_density = kernels.feed_density(theta1, power)
    aperture_density = kernels.aperture_density(radius, field * field)
    sent, wanted = feed_density @ _TO_INTEGRALS, aperture_density @ _TO_INTEGRALS
    feed_density, aperture_density = feed_density / sent[-1], aperture_density / wanted[-1]
    found = _invert(aperture_density, wanted / wanted[-1], sent / sent[-1])
    if found is None:
        return None
    aperture, density_there = found

    constant = problem.path_constant(0.0)
    ray = problem.prescribed_at(theta1, problem.rim_radius * aperture, float(constant))
    p, q, clearance = kernels.linear_form(theta1, ray.x2p, ray.alpha, ray.Cp, ray.Cp0, ray.Cp_slope)
    p, q = p * problem.last_angle, q * (problem.last_angle * problem.rim_distance)
    factor = np.exp(p @ _TO_INTEGRALS_FROM_RIM)
    nearness = factor * ((q / factor) @ _TO_INTEGRALS_FROM_RIM + 1)

    sampled = np.array([nearness, p, q, aperture, feed_density, aperture_density])
    error = np.abs(sampled @ _TO_TAIL).max(keepdims=True)[0]
    if not (error[0] <= TOLERANCE / 2 and (clearance * clearance[-1]).min() > 0):
        return None
    if (depths := _depths_if_clear(problem, ray, problem.rim_distance / nearness)) is None:
        return None

    rate = feed_density[1:-1] / density_there
    values = np.array([_ONES, aperture[1:-1] / NODES, _ONES, rate, nearness[1:-1]])
    panels = Panels(_PANEL.owner, _PANEL.left, _PANEL.right, error, values[..., None])
    return *depths, Solutions(problem, panels, _PANEL.left, constant[None], error, _NO_FAULT)


def _is_plain(problem: Problem) -> bool:
    """Both patterns start on the axis, and neither comes in pieces."""
    path = problem.path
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


def _depths_if_clear(problem: Problem, ray: Prescribed, r1: Array) -> tuple[float, float] | None:
    """The two depths, if the surfaces are far from every limit of ``existence``."""
    x1, y1, x2, y2, rho2 = problem.kernels.points(*ray.with_distance(r1))
    main_radius, (sub, main) = problem.branch * x2, (problem.sub_radius, problem.rim_radius)
    margins = (
        r1 - 0.004 * sub,
        x1[1:] - x1[:-1] - sub * _LEAST_STEPS,
        main_radius[1:] - main_radius[:-1] - main * _LEAST_STEPS,
        np.minimum(rho2, y2 + (problem.separation - y1.max())) - 0.02 * main,
    )
    is_clear = np.concatenate(margins).min() > 0 and main_radius[0] >= 0
    return (abs(float(y1[0])), abs(float(y2[0]))) if is_clear else None
