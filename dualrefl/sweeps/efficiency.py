"""The optics efficiency of many designs: spillover times taper."""

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.sweeps.batch import Batch
from dualrefl.sweeps.integrals import Integrals

_TOLERANCE = 1e-12


def feed_knots(batch: Batch) -> Array:
    """As fractions of the cone. Designs whose pattern has knots share their cone."""
    knots = np.asarray(batch.family.design.feed_pattern.knots, float)
    return (knots - batch.first_angle) / batch.angle_span if knots.size else knots


def aperture_knots(batch: Batch) -> Array:
    """As fractions of the lit aperture, which such designs share too."""
    knots = np.asarray(batch.family.design.aperture_field.knots, float)
    return (knots - batch.first_radius) / batch.radius_span if knots.size else knots


def shaped_efficiency(batch: Batch, feed: Integrals, aperture: Integrals) -> Array:
    """From the integrals of the two power densities over their fractions."""

    def field(rays: Batch, fraction: Array) -> Array:
        radius = rays.radius(fraction)
        return np.asarray(rays.family.kernels.aperture_density(radius, rays.amplitude(radius)))

    span = np.abs(batch.radius_span)
    fields = Integrals(batch, field, aperture_knots(batch), _TOLERANCE).total
    caught = feed.total * batch.angle_span
    return optics_efficiency(batch, caught, fields * span, aperture.total * span)


def optics_efficiency(batch: Batch, caught: Array, field: Array, power: Array) -> Array:
    """``caught`` is the feed's power in the cone; the others are integrals over the aperture."""
    kernels, pattern = batch.family.kernels, batch.family.design.feed_pattern

    def radiated(rays: Batch, fraction: Array) -> Array:
        theta = pattern.extent * fraction
        return np.asarray(kernels.feed_density(theta, np.maximum(rays.power(theta), 0)))

    def disc(rays: Batch, fraction: Array) -> Array:
        return np.asarray(kernels.aperture_density(rays.rim_radius * fraction, 1.0))

    knots = np.asarray(pattern.knots, float) / pattern.extent
    # All that a feed radiates depends on one number at most, which a grid repeats.
    number = batch.varied.get("feed.exponent", 0.0)
    if batch.family.design.feed.model == "gaussian":
        number = batch["feed.taper_db"] / batch.last_angle**2
    _, firsts, same = np.unique(batch.each(number), return_index=True, return_inverse=True)
    whole = Integrals(batch.take(firsts), radiated, knots, _TOLERANCE).total[same] * pattern.extent
    area = Integrals(batch, disc).total * batch.rim_radius
    return np.asarray(pattern.power_fraction * caught / whole * field**2 / (area * power))
