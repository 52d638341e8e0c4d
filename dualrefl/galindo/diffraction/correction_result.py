"""What a correction returns, and where it should not be taken at its word."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from dualrefl.analysis.result import Analysis
from dualrefl.galindo.diffraction.cautions import PATTERN_AT_BOUNDARY
from dualrefl.galindo.diffraction.passes import CorrectionPass
from dualrefl.galindo.diffraction.wave_check import beam_residual
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.notebook import Displayed
from dualrefl.synthesis.meridional.antenna import Antenna

#: A smaller change in the true efficiency is within the error of the analyses.
_NO_CHANGE = 0.002


@dataclass(frozen=True)
class Convergence:
    """How a correction with ``converge`` ended."""

    #: Whether the residual stopped falling, at some smoothing, before the run had to end.
    settled: bool
    ending: str
    #: Passes after the best one are counted here, but not kept.
    passes_made: int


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
    #: None without `converge`.
    convergence: Convergence | None = None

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
    def true_residuals(self) -> tuple[float, float] | None:
        """The residual before and after, by the judge's wave method; None unless `converge`."""
        if self.convergence is None or self.before is None or self.after is None:
            return None
        first, last = self.passes[0], self.passes[-1]
        return (
            beam_residual(self.before, first, first.wanted),
            beam_residual(self.after, last, last.wanted),
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the result, each a sentence."""
        first, last = (
            [one for one in self.passes[end].edge_field.warnings if one != PATTERN_AT_BOUNDARY]
            for end in (0, -1)
        )
        found = [*first, *_course(self), *_moves(self)]
        found += [f"After the correction: {one}" for one in last if one not in first]
        return (*found, *_true_residual(self), *_true_efficiency(self))

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, first = self.antenna.design, self.passes[0].edge_field.summary()
        shared = ("name", "length_unit", "model", "historical", "polarisation_deg", "signeg")
        checks = self.antenna.residuals
        true_before, true_after = self.true_residuals or (None, None)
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
            "convergence": self.convergence and vars(self.convergence).copy(),
            "judge": self.after and self.after.method,
            "efficiency_before": self.before and self.before.aperture_efficiency,
            "efficiency_after": self.after and self.after.aperture_efficiency,
            "true_residual_before": true_before,
            "true_residual_after": true_after,
            "residuals": vars(checks) | {"passed": checks.passed},
            "warnings": list(self.warnings),
        }


def _course(result: Correction) -> Iterator[str]:
    for index, one in enumerate(result.passes):
        if one.obstacle is not None:
            yield (
                f"Pass {index} could not be realised at first: {one.obstacle}. The edge field was "
                f"smoothed over {one.smoothing:.3g} {result.antenna.design.length_unit} instead."
            )
    if result.stopped is not None:
        yield f"The surfaces are those of pass {len(result.passes) - 1}; {result.stopped}"
    if result.convergence is not None and not result.convergence.settled:
        yield f"The residual had not settled: {result.convergence.ending}."
    residuals = [one.residual for one in result.passes]
    best = int(np.argmin(residuals))
    if best == 0:
        yield "The correction does not help: no pass has a smaller residual than the start."
    elif residuals[-1] > 1.01 * residuals[best]:
        yield (
            f"The passes do not converge: pass {best} has the least residual. For its surfaces, "
            f"use `iterations={best}`."
        )


def _moves(result: Correction) -> Iterator[str]:
    old, new = result.start.design.geometry, result.antenna.design.geometry
    moved = {
        f"geometry.{key}": getattr(new, key)
        for key in ("main_diameter", "feed_offset")
        if getattr(new, key) != getattr(old, key)
    }
    if moved:
        changes = {key: new and float(new) for key, new in (old.unpinned() | moved).items()}
        settings = f"`overrides={changes}`"
        yield f"The main rim has moved. To use profile.csv with this design, add {settings}"


def _true_residual(result: Correction) -> Iterator[str]:
    if result.convergence is None:
        return
    by_rays = result.passes[-1].residual
    if result.true_residuals is None:
        yield "The residual is that of rays. The true field's is usually many times as large."
    elif (true := result.true_residuals[1]) > 2 * by_rays:
        yield (
            f"The residual of {by_rays:.4f} is that of rays, and the true field's is {true:.3f}: "
            "waves do not follow rays over such fine detail. For the gain, use `optimize`."
        )


def _true_efficiency(result: Correction) -> Iterator[str]:
    if result.unjudged is not None:
        yield f"The true efficiency was not found: {result.unjudged}"
    if result.before is not None and result.after is not None:
        yield from (f"`analyze` warns: {one}" for one in result.after.warnings)
        old, new = result.before.aperture_efficiency, result.after.aperture_efficiency
        if new < old + _NO_CHANGE:
            yield (
                f"The correction does not raise the true efficiency: {old:.3f} before, "
                f"{new:.3f} after. It aims at the design's field; `optimize` aims at the gain."
            )
