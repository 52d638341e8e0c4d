"""An antenna between a uniform sky and a flat ground, for a pattern of any shape.

Theta is the angle from the beam, and phi the azimuth about it, from the side of the ground. Each
meridian meets the horizon once, so the sky's share of the power is the mean over the meridians of
the power that each holds before that angle.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, fields
from numbers import Real
from typing import Any, NamedTuple

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.integrals import Antiderivatives

#: For a pattern that is the same all round the beam, these cost only an interpolation each.
MERIDIANS = 2048
_HOTTEST_K = 1e9


@dataclass(frozen=True)
class Site:
    """Where an antenna points, what it sees there, and the noise of its receiver."""

    #: Of the beam, above the horizon.
    elevation_deg: float = 90.0
    #: The brightness of everything above the horizon, and of everything below it.
    sky_k: float = 5.0
    ground_k: float = 290.0
    #: Added to the antenna's temperature in G/T.
    receiver_k: float = 0.0

    def __post_init__(self) -> None:
        for name in (one.name for one in fields(self)):
            value, is_angle = getattr(self, name), name == "elevation_deg"
            if not (
                isinstance(value, Real) and 0 <= float(value) <= (90 if is_angle else _HOTTEST_K)
            ):
                rule = "0 (the horizon) to 90 (the zenith)" if is_angle else "0 to 1e9 kelvin"
                raise InputError(f"{name} must be from {rule}, not {value!r}")
            object.__setattr__(self, name, float(value))
        if not self.sky_k + self.ground_k + self.receiver_k:
            raise InputError("sky_k, ground_k and receiver_k are all 0: with no noise, no G/T")

    def antenna_temperature_k(self, ground_share: float) -> float:
        """Of a pattern that has this share of its power on the ground."""
        return self.sky_k + ground_share * (self.ground_k - self.sky_k)


class Meridians(NamedTuple):
    """Evenly spaced half planes through the beam. A lone one stands for all the others."""

    number: int = 1
    #: The azimuth of the ground, in the antenna's own axes.
    ground: float = 0.0

    @property
    def azimuths(self) -> Array:
        return self.ground + _azimuths(self.number)


@dataclass(frozen=True)
class PowerSpread:
    """Where the feed's power goes.

    ``within`` takes an angle for each of the evenly spaced meridians. For each it gives the share
    of the power that would lie within that angle, if all the meridians were like that one.
    """

    within: Function
    meridians: int = MERIDIANS
    #: What lossy mirrors take. They are as warm as the ground, so it counts with the ground's.
    absorbed: float = 0.0

    @property
    def total(self) -> float:
        """1, if the pattern neither loses nor makes power."""
        return float(self.within(np.full(self.meridians, np.pi)).mean()) + self.absorbed

    def ground_share(self, elevation_deg: float) -> float:
        """The part of the total that lies below the horizon."""
        elevation, phi = math.radians(elevation_deg), _azimuths(self.meridians)
        horizon = np.arctan2(math.sin(elevation), math.cos(elevation) * np.cos(phi))
        return float(np.clip(1 - self.within(horizon).mean() / self.total, 0, 1))


def spread_of(
    gain: Callable[[Array, Array], Array],
    edges: Array,
    meridians: Meridians = Meridians(),  # noqa: B008
    tolerance: float = 1e-8,
) -> PowerSpread:
    """Integrate ``gain(theta, phi)``, which is zero beyond the last of ``edges``.

    The edges start at 0, and are a few lobes apart.
    """
    phi, count = meridians.azimuths, meridians.number

    def density(meridian: Any, theta: Array) -> Array:
        theta, azimuth = np.broadcast_arrays(theta, phi[meridian])
        return gain(theta, azimuth) * np.sin(theta) / 2

    integral = Antiderivatives(density, edges, count, tolerance)
    if not np.isfinite(integral.totals).all():
        raise InputError("the pattern has too much fine detail to integrate; smooth the feed's")
    each = np.arange(count)
    return PowerSpread(
        lambda theta: integral(np.minimum(theta, edges[-1]), each),
        count if count > 1 else MERIDIANS,
    )


def evenly(theta: Array, start: float) -> Array:
    """The share within theta of a half space that begins at the angle ``start``."""
    return np.asarray(math.cos(start) - np.cos(theta.clip(start, start + np.pi / 2)))


def _azimuths(count: int) -> Array:
    return (np.arange(count) + 0.5) * (2 * np.pi / count)
