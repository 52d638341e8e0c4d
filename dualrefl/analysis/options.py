"""What is asked of an analysis."""

import math
from dataclasses import dataclass

from dualrefl.analysis.envelope import Envelope
from dualrefl.analysis.far_field import POLARISATIONS
from dualrefl.analysis.sky import Site
from dualrefl.errors import InputError


@dataclass(frozen=True)
class Options:
    """Each is described by `analyze`, whose argument has the same name."""

    method: str = "auto"
    blockage: bool = True
    near_field: bool | None = None
    surface_rms: float = 0.0
    tolerance: float = 1e-3
    memory_limit_gb: float = 2.0
    site: Site | None = None
    envelope: Envelope | None = None
    polarisation: str | None = None
    feed_high: bool = False

    def __post_init__(self) -> None:
        require_positive("surface_rms", self.surface_rms, or_zero=True)
        require_positive("tolerance", self.tolerance)
        require_positive("memory_limit_gb", self.memory_limit_gb)
        if not isinstance(self.site, Site | None):
            raise InputError(
                f"site takes a Site, such as Site(elevation_deg=30), not {self.site!r:.60}"
            )
        if self.feed_high and self.site is None:
            raise InputError("`feed_high` bears only on the noise: give `site` too")
        object.__setattr__(self, "method", str(self.method).lower())
        if self.polarisation is not None:
            if (name := str(self.polarisation).lower()) not in POLARISATIONS:
                known = ", ".join(POLARISATIONS)
                raise InputError(f"the polarisation is one of {known}, not {self.polarisation!r}")
            object.__setattr__(self, "polarisation", name)


def require_positive(name: str, value: float, *, or_zero: bool = False) -> None:
    """Refuse a setting that is not a finite, positive number."""
    if not (math.isfinite(value) and (value > 0 or (or_zero and value == 0))):
        bound = "zero or more" if or_zero else "more than zero"
        raise InputError(f"{name} must be a finite number, {bound}, not {value:g}")
