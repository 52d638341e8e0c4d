"""One antenna at one frequency, with what is asked of it."""

import math
from dataclasses import dataclass, replace
from typing import Any

from dualrefl.analysis.options import Options
from dualrefl.analysis.sky import Meridians
from dualrefl.model.feeds.source import FeedSource
from dualrefl.model.system import System

_MERIDIANS = 120


@dataclass(frozen=True, eq=False)
class Case:
    """What a method is given. ``wavenumber`` is that of free space."""

    system: System
    wavenumber: float
    options: Options
    feed: FeedSource

    @classmethod
    def at(cls, system: System, wavenumber: float, options: Options) -> "Case":
        feed = system.feed.at(wavenumber * abs(system.optics.index))
        return cls(system, wavenumber, options, feed)

    def with_near_field(self) -> "Case":
        """The same, with the feed's true field on the first surface."""
        return replace(self, feed=self.feed.with_near_field(self.system.sub.scatter))

    @property
    def polarisation(self) -> str:
        return self.options.polarisation or "x"

    @property
    def main_wavelengths(self) -> float:
        return self.wavenumber * self.system.main.aperture_diameter / math.tau

    @property
    def sub_wavelengths(self) -> float:
        return self.wavenumber * self.system.sub.diameter / math.tau

    @property
    def ideal_gain(self) -> float:
        """That of the aperture if evenly lit. Cylinders count as long as they are wide."""
        shape = math.pi / 4 if self.system.optics.axial else 1.0
        return 4 * math.pi * shape * self.main_wavelengths**2

    @property
    def feed_distance(self) -> float:
        """From the feed to the nearest point of the first surface."""
        return self.feed.clearance(self.system.sub.scatter)

    def field_keys(self, reach: float) -> dict[str, Any]:
        """What every `FarField` of this case is made with."""
        radius = math.pi * self.main_wavelengths
        return {"polarisation": self.polarisation, "radius": radius, "reach": reach}

    @property
    def meridians(self) -> Meridians:
        """Those along which the pattern is summed for the noise."""
        if self.system.has_axis and self.options.polarisation not in ("x", "y"):
            # Midway between the E- and H-planes, the gain is the mean of both polarisations.
            return Meridians(1, -3 * math.pi / 4)
        # The ground is on the feed's side of the main reflector, unless the feed is high.
        drawn = self.system.drawing or self.system
        beside = drawn.main.rim[0].mean() - drawn.feed.position[0]
        return Meridians(_MERIDIANS, math.pi * ((beside >= 0) != self.options.feed_high))
