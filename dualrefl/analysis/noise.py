"""An antenna's noise temperature and its G/T, from where its power goes."""

import math
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.analysis.sky import PowerSpread, Site
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array

_FIGURES = (
    *("antenna_temperature_k", "system_temperature_k", "g_over_t_db"),
    *("ground_share", "pattern_power", "temperature_range_k"),
)
#: A pattern that loses or makes more of the feed's power than this gets a warning.
_POWER_SLACK = 0.01
_LEAST_K = 1e-9


@dataclass(frozen=True, eq=False)
class Noise:
    """An antenna's noise at a site. Its pattern is scaled to hold just the feed's power."""

    site: Site
    gain_dbi: float
    _spread: PowerSpread = field(repr=False)

    @cached_property
    def pattern_power(self) -> float:
        """The power in the whole pattern before that scaling, over the feed's; ideally 1."""
        return self._spread.total

    @cached_property
    def ground_share(self) -> float:
        """The part of the pattern's power that meets the ground."""
        return self._spread.ground_share(self.site.elevation_deg)

    @property
    def antenna_temperature_k(self) -> float:
        """The brightness of sky and ground, weighted by the pattern."""
        return self.site.antenna_temperature_k(self.ground_share)

    @property
    def system_temperature_k(self) -> float:
        """The antenna's and the receiver's together."""
        return self.antenna_temperature_k + self.site.receiver_k

    @property
    def g_over_t_db(self) -> float:
        """The gain over the system temperature, in dB/K."""
        self.require_some()
        return self.gain_dbi - 10 * math.log10(self.system_temperature_k)

    def require_some(self) -> None:
        """Refuse a system that has no noise."""
        if not self.system_temperature_k > _LEAST_K:
            raise InputError(
                f"at an elevation of {self.site.elevation_deg:g} degrees this antenna sees no "
                "noise at all, so its G/T has no bound; give sky_k or receiver_k"
            )

    @property
    def temperature_range_k(self) -> tuple[float, float]:
        """The antenna temperature if the power lost or made were all the sky's, or the ground's."""
        ground = self.ground_share * self.pattern_power
        shares = np.clip([ground, ground + 1 - self.pattern_power], 0, 1)
        low, high = sorted(map(self.site.antenna_temperature_k, shares.tolist()))
        return low, high

    def tipping_curve(self, elevations_deg: ArrayLike | None = None) -> dict[str, Array]:
        """The columns of tipping.csv; by default for each degree from the horizon to the zenith.

        G/T is left out if there is no noise at all at one of the elevations.
        """
        angles = np.arange(91.0) if elevations_deg is None else np.ravel(elevations_deg)
        tipped = [
            replace(self, site=replace(self.site, elevation_deg=one)) for one in angles.tolist()
        ]
        names = ["ground_share", "antenna_temperature_k"]
        names += ["g_over_t_db"] * all(one.system_temperature_k > _LEAST_K for one in tipped)
        columns = {name: np.array([getattr(one, name) for one in tipped]) for name in names}
        return {"elevation_deg": angles.astype(float), **columns}

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        return asdict(self.site) | {name: getattr(self, name) for name in _FIGURES}

    @property
    def warnings(self) -> tuple[str, ...]:
        """A word of doubt, if the pattern does not hold the feed's power."""
        if abs(self.pattern_power - 1) <= _POWER_SLACK:
            return ()
        low, high = self.temperature_range_k
        return (
            f"The whole pattern holds {self.pattern_power:.3f} times the feed's power, and is "
            f"scaled to 1 for the antenna temperature of {self.antenna_temperature_k:.1f} K. "
            f"Wherever the difference belongs, that lies between {low:.1f} and {high:.1f} K.",
        )
