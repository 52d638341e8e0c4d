"""What a correction returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

from dualrefl.diffraction.correction_cautions import correction_warnings
from dualrefl.diffraction.passes import CorrectionPass
from dualrefl.notebook import Displayed
from dualrefl.surfaces.profile import Reflectors
from dualrefl.synthesis.antenna import Antenna
from dualrefl.waves.result import Analysis


@dataclass(frozen=True, eq=False)
class Correction(Displayed):
    """An antenna reshaped against its own edge field. Lengths are in the design's unit."""

    passes: tuple[CorrectionPass, ...]
    option: int
    rotated: bool
    zone: float
    #: The first and the last antenna by a wave method; None without `judge`.
    before: Analysis | None
    after: Analysis | None
    #: Why the passes ended early, and why the antennas could not be analysed.
    stopped: str | None = None
    unjudged: str | None = None

    @property
    def start(self) -> Antenna:
        """The uncorrected antenna."""
        return self.passes[0].antenna

    @property
    def antenna(self) -> Antenna:
        """The last pass's antenna. Its ``design`` holds the synthesized field, as tables."""
        return self.passes[-1].antenna

    @property
    def reflectors(self) -> Reflectors:
        """The corrected surfaces."""
        return self.antenna.reflectors

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the result, each a sentence."""
        return correction_warnings(
            self.passes, self.before, self.after, self.stopped, self.unjudged
        )

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, first = self.antenna.design, self.passes[0].edge_field.summary()
        shared = ("name", "length_unit", "model", "historical", "polarisation_deg", "signeg")
        checks = self.antenna.residuals
        return {
            **{key: first[key] for key in (*shared, "sub_wavelengths")},
            "option": self.option,
            "rotated": self.rotated,
            "zone": self.zone,
            "main_diameter": design.geometry.main_diameter,
            "feed_z": design.geometry.feed_offset,
            "sub_depth": self.antenna.sub_depth,
            "main_depth": self.antenna.main_depth,
            "passes": [one.summary() for one in self.passes],
            "stopped": self.stopped,
            "judge": self.after and self.after.method,
            "efficiency_before": self.before and self.before.aperture_efficiency,
            "efficiency_after": self.after and self.after.aperture_efficiency,
            "residuals": vars(checks) | {"passed": checks.passed},
            "warnings": list(self.warnings),
        }
