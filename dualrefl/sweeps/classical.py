"""The mappings of many classical pairs."""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.sweeps.batch import Batch
from dualrefl.sweeps.efficiency import feed_knots, optics_efficiency
from dualrefl.sweeps.energy import Mappings, sampled
from dualrefl.sweeps.integrals import Integrals
from dualrefl.sweeps.statuses import mark
from dualrefl.sweeps.strips import Strips, refine_each
from dualrefl.synthesis.mapping import Pairing
from dualrefl_generated import axial, conics

_PAIR = ("conic.path", "conic.focus_x", "conic.focus_z", "conic.focal_path")


def conic_mappings(batch: Batch, depth: Array) -> Mappings:
    """The pairs whose edge rays meet the main reflector at ``depth``."""
    batch = _with_foci(batch, depth)
    rises, falls = np.zeros((2, batch.count), bool)

    def sample(strips: Strips) -> tuple[Array, Array]:
        rays, s = batch.take(strips.owner), strips.nodes
        x2p, rate = _mapping(rays, s)
        aperture = (rays.family.branch * x2p - rays.first_radius) / rays.radius_span
        rate = rate * (rays.family.branch * rays.angle_span / rays.radius_span)
        rises[strips.owner[rate.min(axis=0) > 1e-9]] = True
        falls[strips.owner[rate.max(axis=0) < -1e-9]] = True
        values, error = sampled(Pairing(s, aperture, np.ones_like(s), rate), strips)
        return values, np.where(falls[strips.owner], np.nan, error)

    strips, error = refine_each(sample, Strips.whole(batch.count), 24)
    status = np.zeros(batch.count, np.uint8)
    mark(status, "no_conic", falls, rises & (error < 2e-12))
    return Mappings(strips, status)


def conic_efficiency(batch: Batch, depth: Array) -> Array:
    """The optics efficiency, from the aperture field that each pair makes."""
    kernels, knots = batch.family.kernels, feed_knots(batch)

    # A ring focus gives the field a square root at an end, which this change of variable removes.
    def field(rays: Batch, turn: Array) -> Array:
        s = np.sin(np.pi / 2 * turn) ** 2
        theta, (radius, rate) = rays.angle(s), np.abs(_mapping(rays, s))
        power = kernels.aperture_power(theta, radius, rays.power(theta), 1 / rate, 1.0)
        stretch = rate * (rays.angle_span * np.pi / 2 * np.sin(np.pi * turn))
        return np.asarray(kernels.aperture_density(radius, np.sqrt(power)) * stretch)

    turns = 2 / np.pi * np.arcsin(np.sqrt(knots.clip(0, 1)))
    caught = Integrals(batch, Batch.feed_density, knots).total * batch.angle_span
    fields = Integrals(_with_foci(batch, depth), field, turns, 1e-12).total
    return optics_efficiency(batch, caught, fields, caught)


def _with_foci(batch: Batch, depth: Array) -> Batch:
    """The same designs, carrying their conics among their numbers."""
    theta1, r1, alpha = batch.last_angle, batch.rim_distance, batch["geometry.feed_offset"]
    x2p, inner = batch.family.branch * batch.last_radius, batch.family.branch * batch.first_radius
    beta = batch.separation - alpha
    # The shapes are those of free space, whichever laws then carry the rays.
    path = axial.edge_path(theta1, r1, x2p, depth, alpha, beta, 0.0, 0.0)
    theta2 = axial.ray(theta1, r1, x2p, alpha, beta, path, 0.0, 0.0).theta2
    focus = conics.common_focus(theta1, theta2, r1, alpha, path, batch.first_angle, inner)
    return replace(batch, varied={**batch.varied, **dict(zip(_PAIR, (path, *focus), strict=True))})


def _mapping(rays: Batch, s: Array) -> conics.ConicMapping:
    pair = (rays[key] for key in _PAIR)
    return conics.conic_mapping(rays.angle(s), rays["geometry.feed_offset"], *pair)
