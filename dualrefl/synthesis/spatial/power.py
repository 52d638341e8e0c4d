"""The power that each disc holds, and the efficiency that geometrical optics promises."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.model.feeds.efficiency import radiated_power, taper_efficiency
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between
from dualrefl.numerics.zernike import half_disc
from dualrefl.synthesis.meridional.diagnostics import Efficiency
from dualrefl.synthesis.spatial.existence import refusal
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl.synthesis.spatial.solution import Solved
from dualrefl_generated import axial
from dualrefl_generated import offset as kernels

_RADII = np.linspace(0, 1, 401)


@dataclass(frozen=True, eq=False)
class DiscPower:
    """Power per unit area of a disc, against the radius."""

    density: Function

    @cached_property
    def samples(self) -> Array:
        """From the centre to the rim, over the mean."""
        values = self.density(_RADII)
        return np.asarray(values / max(np.average(values, weights=_RADII), 1e-300))

    def with_rate(self, square: Array, share: float) -> tuple[Array, Array]:
        """The density to the power ``share``, and its rate by the radius squared.

        A trial solution may overshoot the rim, so the density is carried on smoothly beyond.
        """
        within = np.minimum(square, 1)
        step = np.where(within > 0.5, -1e-7, 1e-7)
        here, beside = np.maximum(self.density(np.sqrt([within, within + step])), 1e-300)
        growth = share * np.log(beside / here) / step
        value = here**share * np.exp(np.clip(growth * (square - within), -5, 5))
        return value, value * growth


def disc_powers(design: Design, layout: OffsetLayout) -> dict[Disc, DiscPower]:
    """Of a shaped design. Raises ImpossibleDesignError if either has a hole."""
    amplitude, rim = design.aperture_field.amplitude, design.geometry.main_diameter / 2
    assert amplitude is not None

    def sent(radius: Array) -> Array:
        power = design.feed_pattern.power(layout.feed_angle(radius))
        return kernels.feed_density(radius, 0.0, layout.cone, np.maximum(power, 0))

    def wanted(radius: Array) -> Array:
        return kernels.aperture_density(1.0, amplitude(rim * radius) ** 2)

    powers: dict[Disc, DiscPower] = {"feed": DiscPower(sent), "aperture": DiscPower(wanted)}
    for disc, power in powers.items():
        # A pattern may fade to nothing at the rim, but may not come back from nothing.
        brightest_beyond = np.maximum.accumulate(power.samples[::-1])[::-1]
        if not np.all(power.samples[:-1] > 1e-4 * brightest_beyond[:-1]):
            raise refusal(f"{disc}_null")
    return powers


def caught_share(pattern: FeedPattern, half_angle: float, spread: Function = np.ones_like) -> float:
    """The spillover efficiency. ``spread`` is the source's power over that of a point."""

    def per_angle(theta: Array) -> Array:
        return axial.feed_density(theta, np.maximum(pattern.power(theta), 0) * spread(theta))

    cone = edges_between(0, half_angle, pattern.knots)
    radiated = radiated_power(pattern, lambda _feed, theta: per_angle(theta))[0]
    return float(Antiderivative(per_angle, cone).total / radiated)


def find_efficiency(design: Design, solution: Solved) -> Efficiency:
    """Spillover from the feed's pattern, and taper from the field that the rays really give."""
    pattern = design.feed_pattern
    spillover = caught_share(pattern, solution.layout.half_angle)

    own, weights = half_disc(48, 32)
    rays = solution.rays(own)
    power = pattern.power(rays.theta1.clip(0, solution.layout.half_angle))
    field = np.sqrt(np.maximum(power / rays.spread, 0))
    if solution.disc == "feed":
        weights = weights * solution.magnification(own)
    integrals = (math.fsum((weights * values).ravel()) for values in (field, field**2))
    taper = taper_efficiency(next(integrals), next(integrals), 1.0)
    return Efficiency(spillover, taper, spillover * taper)
