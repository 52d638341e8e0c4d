"""Galindo's f_theta1 and f_y1, step by step under SciPy's DOP853, for a lone design.

It serves where the quadrature does not apply, and as an independent check of it where it does.
"""

from collections.abc import Callable
from dataclasses import replace
from itertools import pairwise

import numpy as np
from scipy.integrate import DOP853, OdeSolution

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.chebyshev import tail
from dualrefl.numerics.panels import Panels, refine
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.mapping import TOLERANCE, Mappings, Pairing, fractions
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.quadrature import equation_on_panels
from dualrefl.synthesis.meridional.refusals import refuse
from dualrefl.synthesis.meridional.solution import Solutions

_TOLERANCE = 5e-14
#: Between its steps the integrator is less accurate than at them, unless they are short.
_LONGEST_STEP = 0.025
_MOST_STEPS = 2000


def mappings_by_ode(balance: PowerBalance) -> Mappings:
    """(1.16), unless it loses accuracy, as where both patterns vanish together; then (1.17).

    It starts on the feed's axis, away from which errors decay. s is the mean of the two fractions.
    """
    balance.faults.raise_for(problem := balance.problem)
    panels = balance.smooth_panels(led=np.zeros(1, bool))

    def pairing(s: Array, feed: Array) -> Pairing:
        feed = feed.clip(np.maximum(2 * s - 1, 0), np.minimum(2 * s, 1))
        theta1, radius = problem.angle(feed), problem.radius(2 * s - feed)
        powers = problem.power(theta1), balance.aperture_power(radius)
        slope = problem.kernels.f_theta1(theta1, radius, *powers, 1.0)
        # The slope may be infinite. It is 0/0 only at an end where both patterns vanish.
        rate = 2 / (1 + np.abs(slope * problem.radius_span / problem.angle_span))
        rate = np.where(np.isnan(rate), 1.0, rate)
        return Pairing(feed, 2 * s - feed, 2 - rate, rate)

    feed, reached = _integrate(lambda s, feed: pairing(s, feed).feed_rate, panels.edges)
    # The last ray must reach the rim, so its miss measures the error.
    if reached < 1 or not (miss := abs(float(feed(1.0)[0]) - 1)) < 1e-11:
        return Mappings.resolving(balance.even, panels, balance.faults)

    def pair(designs: Indices, s: Array) -> Pairing:
        found = pairing(s, feed(s.ravel())[0].reshape(s.shape))
        return found._replace(noise=balance.even(designs, s).noise + miss)

    panels = Mappings.resolving(pair, panels, balance.faults).panels
    return Mappings(replace(panels, error=panels.error + miss * panels.width), balance.faults)


def solve_by_ode(problem: Problem, mappings: Mappings, depth: Array) -> Solutions:
    """Integrate f_y1 inward from the subreflector's rim, where y1 = 0."""
    constant, faults = problem.path_constant(depth), mappings.faults.take(np.arange(1))
    if problem.kernels.has_linear_form:
        # It shares its poles with f_y1, and finds them without stepping into one.
        equation_on_panels(problem, mappings, constant, faults)
    faults.raise_for(problem)
    # As a series the mapping is quick to call, and free of the noise that would stall the steps.
    size, series = problem.rim_distance, mappings.panels.series

    def rate(s: Array, height: Array) -> Array:
        values = series(s)
        ray = problem.prescribed(*fractions(s, values), constant[0])
        slope: Array = problem.kernels.f_y1(
            *(ray.theta1, size * height, ray.x2p, ray.alpha, ray.beta, ray.beta_slope),
            *(ray.Cp, ray.Cp0, ray.Cp_slope, problem.angle_span * values[2]),
        )
        return np.asarray(slope / size)

    height, reached = _integrate(rate, mappings.panels.edges[::-1])
    if reached > 0:
        s = np.array([reached])
        refuse(problem, "grazing", problem.radius(fractions(s, series(s))[1]))

    def nearness(panels: Panels) -> tuple[Array, Array, float]:
        s = panels.nodes
        ray = problem.prescribed(*fractions(s, panels.values), constant[0])
        y1 = size * height(s.ravel())[0].reshape(s.shape)
        r1 = problem.kernels.feed_distance(ray.theta1, y1, ray.alpha, ray.beta)
        if not (r1 > 0).all():
            refuse(problem, "sub_distance", np.abs(ray.x2p[~(r1 > 0)]))
        return (size / r1)[None], tail(size / r1) * panels.width, TOLERANCE / 2

    panels = refine(nearness, mappings.panels)
    error = panels.error.sum(keepdims=True) + mappings.panels.error.sum() + 10 * _TOLERANCE
    return Solutions(problem, panels, depth, constant, error, faults)


def _integrate(rate: Callable[[Array, Array], Array], edges: Array) -> tuple[OdeSolution, float]:
    """Solve y' = rate(s, y) from y = 0, starting afresh at each edge, where the rate may jump.

    Also returns how far it got.
    """
    places, pieces, value = [edges[0]], [], np.zeros(1)
    for start, stop in pairwise(edges):
        stepper = DOP853(
            lambda s, y: rate(np.asarray(s), np.asarray(y[0])).reshape(1),
            start,
            value,
            stop,
            rtol=_TOLERANCE,
            atol=_TOLERANCE / 10,
            first_step=min(abs(stop - start), _LONGEST_STEP),
            max_step=_LONGEST_STEP,
        )
        for _ in range(_MOST_STEPS):
            if stepper.status != "running" or stepper.step() is not None:
                break
            places.append(stepper.t)
            pieces.append(stepper.dense_output())
        if stepper.status != "finished":
            break
        value = stepper.y
    return OdeSolution(places, pieces), float(places[-1])
