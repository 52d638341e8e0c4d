"""The subreflector, by integrals on the panels, inward from its rim.

Snell's law there is a Riccati equation for r1. With a fixed phase centre it is linear in 1/r1, and
two quadratures solve it. With a moving one, so do they each step of Newton's method.
"""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.panels import Panels, refine
from dualrefl.numerics.slices import in_slices
from dualrefl.synthesis.meridional.mapping import TOLERANCE, Mappings, fractions
from dualrefl.synthesis.meridional.problem import Prescribed, Problem
from dualrefl.synthesis.meridional.refusals import Faults
from dualrefl.synthesis.meridional.solution import Solutions

#: Newton's method has failed unless it adds less than this to the error.
_SETTLED = 1e-11


def solve_by_quadrature(problem: Problem, mappings: Mappings, depth: Array) -> Solutions:
    constant, faults = problem.path_constant(depth), mappings.faults.take(np.arange(problem.count))
    panels = equation_on_panels(problem, mappings, constant, faults)
    error = panels.over(np.add, panels.error) + mappings.panels.over(np.add, mappings.panels.error)

    def relative(values: Array, change: Array | float = 0.0) -> Array:
        # Far from 1, as on the way to a singular surface, only the relative error means anything.
        scale = np.maximum(panels.over(np.maximum, np.abs(values).max(axis=0)), 1)
        return np.asarray(panels.over(np.maximum, tail(values) + change) / scale)

    if problem.centre is None:
        nearness = _linear(panels, *panels.values[4:])
    else:
        distance, change = _riccati(panels, *panels.values[4:])
        nearness = 1 / distance
        radius = problem.take(panels.owner).radius(fractions(panels.nodes, panels.values)[1])
        rim, behind = problem.each(problem.last_radius), np.where(distance > 0, np.nan, radius)
        faults.mark("convergence", np.where(relative(distance, change) <= _SETTLED, np.nan, rim))
        faults.mark("sub_distance", panels.over(np.fmin, np.fmin.reduce(behind)))
        faults.mark("convergence", np.where(relative(nearness) <= _SETTLED, np.nan, rim))
    solved = replace(panels, values=np.concatenate([panels.values[:4], nearness[None]]))
    return Solutions(problem, solved, depth, constant, error + relative(nearness), faults)


def equation_on_panels(
    problem: Problem, mappings: Mappings, path_constant: Array, faults: Faults
) -> Panels:
    """The mappings, with the coefficients of dn/ds in rising powers of n. Marks a grazing ray.

    n is r1 over the rim ray's if the phase centre moves, and otherwise the inverse of that.
    """

    def linear_form(ray: Prescribed) -> tuple[Array, Array, Array]:
        form = problem.kernels.linear_form
        return tuple(in_slices(form, ray.theta1, ray.x2p, ray.alpha, ray.Cp, ray.Cp0, ray.Cp_slope))

    # The rim ray shows on which side of grazing the others must stay.
    side = np.sign(linear_form(problem.last_ray(path_constant))[2])

    def sample(panels: Panels) -> tuple[Array, Array, float]:
        owner, some = panels.owner, problem.take(panels.owner)
        feed, aperture = fractions(panels.nodes, panels.values)
        ray = some.prescribed(feed, aperture, path_constant[owner])
        rate, size = some.angle_span * panels.values[2], some.rim_distance
        p, q, clearance = linear_form(ray)
        if not (clear := side[owner] * clearance > 0).all():
            last = np.full(problem.count, np.nan)
            np.fmax.at(last, owner, np.fmax.reduce(np.where(clear, np.nan, aperture)))
            faults.mark("grazing", problem.radius(last))
        if problem.centre is None:
            values = np.array([q * size * rate, p * rate])
        else:
            a0, a1, a2 = in_slices(
                problem.kernels.riccati_form,
                ray.theta1,
                ray.x2p,
                ray.alpha,
                ray.beta_slope,
                ray.Cp,
                ray.Cp0,
                ray.Cp_slope,
            )
            values = rate * np.array([a0 / size, a1, a2 * size])
        error = tail(values).max(axis=0) * panels.width
        return values, np.where(faults.sound[owner], error, np.nan), TOLERANCE

    return refine(sample, mappings.panels)


def _linear(panels: Panels, c0: Array, c1: Array) -> Array:
    """Solve n' = c0 + c1 n, with n = 1 at the rim."""
    factor = np.exp(panels.from_end(c1))
    return factor * (1 + panels.from_end(c0 / factor))


def _riccati(panels: Panels, c0: Array, c1: Array, c2: Array) -> tuple[Array, Array]:
    """Solve n' = c0 + c1 n + c2 n^2 by Newton's method. Also returns the last change."""
    n = np.ones_like(c0)
    for _ in range(16):
        earlier, n = n, _linear(panels, c0 - c2 * n**2, c1 + 2 * c2 * n)
        change = np.abs(n - earlier).max(axis=0)
        if not (change > 1e-13).any():
            break
    return n, change
