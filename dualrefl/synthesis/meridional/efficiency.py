"""The aperture efficiency that geometrical optics promises: spillover times taper."""

from functools import partial

import numpy as np

from dualrefl.model.feeds.efficiency import radiated_power, taper_efficiency
from dualrefl.numerics.arrays import Array, Functions, Indices
from dualrefl.numerics.integrals import Antiderivatives
from dualrefl.numerics.panels import edges_between
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.retrofit import fixed_pairs


def shaped_efficiency(balance: PowerBalance) -> tuple[Array, Array]:
    """The spillover and taper efficiencies, which do not depend on the surfaces."""
    problem = balance.problem

    def field(designs: Indices, fraction: Array) -> Array:
        some = problem.take(designs)
        assert some.amplitude is not None
        radius = some.radius(fraction)
        return np.asarray(some.kernels.aperture_density(radius, some.amplitude(radius)))

    knots = problem.aperture_fractions(problem.aperture.knots)
    fields = _total(problem, field, knots) * np.abs(problem.radius_span)
    return efficiency_factors(problem, balance.caught, fields, balance.carried)


def classical_efficiency(problem: Problem, depth: Array) -> tuple[Array, Array]:
    """The same, from the aperture field that each classical pair, or given dish, makes."""
    pairs, kernels = fixed_pairs(problem, depth), problem.kernels

    # A ring focus gives the field a square root at an end, which this change of variable removes.
    def field(designs: Indices, turn: Array) -> Array:
        some = problem.take(designs)
        theta = some.angle(np.sin(np.pi / 2 * turn) ** 2)
        radius, rate = np.abs(pairs.landing(designs, theta))
        power = kernels.aperture_power(theta, radius, some.power(theta), 1 / rate, 1.0)
        stretch = rate * (some.angle_span * np.pi / 2 * np.sin(np.pi * turn))
        return np.asarray(kernels.aperture_density(radius, np.sqrt(np.abs(power))) * stretch)

    knots = problem.feed_fractions(problem.feed.knots)
    caught = _total(problem, problem.feed_density, knots) * problem.angle_span
    fields = _total(problem, field, 2 / np.pi * np.arcsin(np.sqrt(knots.clip(0, 1))))
    return efficiency_factors(problem, caught, fields, caught)


def efficiency_factors(
    problem: Problem, caught: Array, field: Array, power: Array
) -> tuple[Array, Array]:
    """``caught`` is the feed's power in the cone; the others are integrals over the aperture."""
    kernels = problem.kernels

    def disc(designs: Indices, fraction: Array) -> Array:
        rim = problem.take(designs).rim_radius
        return np.asarray(kernels.aperture_density(rim * fraction, 1.0) * rim)

    # A grid repeats its feeds, and what one radiates depends on its model's numbers alone.
    numbers = problem.power.keywords.values() if isinstance(problem.power, partial) else [0.0]
    keys = sum(1j**place * problem.each(number) for place, number in enumerate(numbers))
    _, firsts, same = np.unique(keys, return_index=True, return_inverse=True)

    def radiated(feeds: Indices, theta: Array) -> Array:
        pattern = np.maximum(problem.take(firsts[feeds]).power(theta), 0)
        return np.asarray(kernels.feed_density(theta, pattern))

    spillover = caught / radiated_power(problem.feed, radiated, len(firsts))[same]
    return spillover, taper_efficiency(field, power, _total(problem, disc, np.zeros(0)))


def _total(problem: Problem, density: Functions, knots: Array) -> Array:
    return Antiderivatives(density, edges_between(0, 1, knots), problem.count, 1e-12).totals
