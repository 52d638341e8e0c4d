"""The mappings that conserve energy, for many designs, with the parameter s of ``synthesis``."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from dualrefl.errors import DualreflError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Table
from dualrefl.numerics.roots import increasing_root
from dualrefl.sweeps.batch import ANGLE_KEYS, MODEL_KEYS, Batch
from dualrefl.sweeps.efficiency import aperture_knots, feed_knots
from dualrefl.sweeps.integrals import Integrals
from dualrefl.sweeps.statuses import DOUBT, OK, Codes, Flags, Indices, code_of, least
from dualrefl.sweeps.strips import Strips, refine_each, tail
from dualrefl.synthesis.energy import LEAST_EDGE_LEVEL, PowerBalance, energy_mapping
from dualrefl.synthesis.mapping import Pairing
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.solution import resolve

#: A pattern whose power falls under this share of its peak may be near a null.
_DIM = 1e-5
_MOST_STRIPS = 48
# Newton's method squares a step this small, so the next would be under rounding.
_LAST_STEP = 1e-9


@dataclass(frozen=True, eq=False)
class Mappings:
    """``strips`` hold the fields of ``Pairing``, the two fractions divided by s."""

    strips: Strips
    status: Codes


def new_mapping(batch: Batch) -> Flags:
    """Whether each design pairs its rays otherwise than the design before it."""
    new: Flags = np.arange(batch.count) == 0
    numbers = [batch.varied[key] for key in (*ANGLE_KEYS, *MODEL_KEYS) if key in batch.varied]
    for values in (*numbers, batch.each(batch.inner_radius / batch.rim_radius)):
        new[1:] |= values[1:] != values[:-1]
    return new


def count_knots(batch: Batch) -> int:
    """How many points of tables lie among the rays."""
    curves = batch.family.centre, batch.path
    tabulated = sum(len(curve.knots) for curve in curves if isinstance(curve, Table))
    inside = [(knots > 0) & (knots < 1) for knots in (feed_knots(batch), aperture_knots(batch))]
    return tabulated + int(sum(map(np.count_nonzero, inside)))


def find_mappings(batch: Batch, feed: Integrals, aperture: Integrals) -> Mappings:
    """Smooth, bright patterns are paired all at once, and the rest one by one."""
    feed_level, aperture_level = _least_levels(batch)
    smooth = (np.minimum(feed_level, aperture_level) > _DIM) & (count_knots(batch) == 0)
    smooth &= np.isfinite(feed.total + aperture.total)
    if (batch.family.design.feed.power or batch.family.design.aperture.amplitude) is not None:
        # A caller's function that needs many panels has a jump or a corner somewhere.
        smooth &= max(feed.panel_count, aperture.panel_count) <= 6
    for unused in (batch.inner_radius / batch.rim_radius, batch.first_angle / batch.last_angle):
        # So small a centre leaves no trace in the error, though it decides the sharpest bend.
        smooth &= (unused == 0) | (unused > 1e-6)
    plain = (
        (batch.first_angle == 0)
        & (batch.first_radius == 0)
        & (aperture_level > LEAST_EDGE_LEVEL**2)
    )
    balance = _Balance(batch, feed, aperture)

    parts, done = [], np.zeros(batch.count, bool)
    for chosen, pair in ((smooth & plain, balance.feed_led), (smooth & ~plain, balance.even)):
        if (designs := np.flatnonzero(chosen)).size:
            strips, error = _resolved(pair, designs)
            done[designs] = error < 2e-12
            parts.append(replace(strips, owner=designs[strips.owner]))
    status = np.zeros(batch.count, np.uint8)
    if len(parts) == 1 and done.all():
        return Mappings(parts[0], status)

    parts = [part.select(np.flatnonzero(done[part.owner])) for part in parts]
    for index in np.flatnonzero(~done).tolist():
        strips, status[index] = _singly(batch, index)
        parts.append(replace(strips, owner=strips.owner + index))
    return Mappings(Strips.joined(parts), status)


def sampled(pairing: Pairing, strips: Strips) -> tuple[Array, Array]:
    """A pairing at the nodes as the values of ``Mappings``, with each strip's error."""
    s = strips.nodes
    values = np.array([pairing.feed / s, pairing.aperture / s, *pairing[2:]])
    tails = tail(values)
    return values, np.maximum(tails[:2].max(axis=0) * s[-1], tails[2:].max(axis=0) * strips.width)


@dataclass(frozen=True)
class _Balance:
    """Solves for a fraction over s, which keeps its relative accuracy near the axis."""

    batch: Batch
    feed: Integrals
    aperture: Integrals

    def feed_led(self, designs: Indices, s: Array) -> Pairing:
        rays, total = self.batch.take(designs), self.aperture.total[designs]
        known = self.feed.on_one_panel(designs) if (s[-1] - s[0] > 0.5).all() else None
        share, sent = known or (
            self.feed.share(designs, s),
            rays.feed_density(s) / self.feed.total[designs],
        )
        wanted = np.sqrt(share)

        # The root of the share is nearly straight, and for a uniform aperture exactly so.
        def surplus(ratio: Array) -> tuple[Array, Array]:
            x = ratio * wanted
            reached = np.sqrt(self.aperture.share(designs, x))
            return reached - wanted, rays.aperture_density(x) * wanted / (2 * total * reached)

        aperture = wanted * increasing_root(surplus, np.ones_like(s), 0.0, 1 / wanted, _LAST_STEP)
        return Pairing(s, aperture, np.ones_like(s), sent * total / rays.aperture_density(aperture))

    def even(self, designs: Indices, s: Array) -> Pairing:
        rays = self.batch.take(designs)

        def surplus(ratio: Array) -> tuple[Array, Array]:
            feed, aperture = s * (2 - ratio), s * ratio
            miss = self.aperture.share(designs, aperture) - self.feed.share(designs, feed)
            return miss, s * np.add(*self._flows(rays, designs, feed, aperture))

        low, high = np.maximum(2 - 1 / s, 0), np.minimum(1 / s, 2)
        ratio = increasing_root(surplus, np.ones_like(s), low, high, _LAST_STEP)
        feed, aperture = s * (2 - ratio), s * ratio
        sent, received = self._flows(rays, designs, feed, aperture)
        scale = 2 / (sent + received)
        return Pairing(feed, aperture, scale * received, scale * sent)

    def _flows(
        self, rays: Batch, designs: Indices, feed: Array, aperture: Array
    ) -> tuple[Array, Array]:
        """The rates of the two shares by their fractions."""
        return (
            rays.feed_density(feed) / self.feed.total[designs],
            rays.aperture_density(aperture) / self.aperture.total[designs],
        )


def _resolved(pair: Callable[[Indices, Array], Pairing], designs: Indices) -> tuple[Strips, Array]:
    return refine_each(
        lambda strips: sampled(pair(designs[strips.owner], strips.nodes), strips),
        Strips.whole(len(designs)),
        _MOST_STRIPS,
    )


def _least_levels(batch: Batch) -> tuple[Array, Array]:
    """Lower bounds on each pattern's power over its peak. Most models only fall."""
    design = batch.family.design

    def level(power: Callable[[Array], Array], falls: bool) -> Array:
        values = power(np.linspace(0, 1, 2 if falls else 513)[:, None])
        return np.asarray(batch.each(least(values)[0] / values.max(axis=0)))

    def signed_power(fraction: Array) -> Array:
        amplitude = batch.amplitude(batch.radius(fraction))
        return amplitude * np.abs(amplitude)

    wavy = design.aperture.model == "taylor" or design.aperture.file or design.aperture.amplitude
    return (
        level(lambda fraction: batch.power(batch.angle(fraction)), design.feed.model is not None),
        level(signed_power, not wavy),
    )


def _singly(batch: Batch, index: int) -> tuple[Strips, int]:
    """One design's mapping as ``synthesize`` finds it, which also names a null."""
    nothing = replace(Strips.whole(1), values=np.ones((4, *Strips.whole(1).nodes.shape)))
    try:
        balance = PowerBalance(Problem(batch.design(index), batch.family.kernels))
        panels, error = resolve(energy_mapping(balance), lambda _s, _pairing: [])
    except DualreflError as refusal:
        return nothing, code_of(refusal)
    if not (error < 1e-8 and len(panels.widths) < 300 + 4 * count_knots(batch)):
        return nothing, DOUBT
    owner = np.zeros(len(panels.widths), np.intp)
    return Strips(owner, panels.edges[:-1], panels.widths, panels.values.swapaxes(1, 2)), OK
