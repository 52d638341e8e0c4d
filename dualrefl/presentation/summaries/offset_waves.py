"""Analyses of offset reflectors as rows for people and columns for files."""

import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from dualrefl.analysis.offset.result import OffsetAnalysis, PatternCut
from dualrefl.analysis.result import Analysis
from dualrefl.exports.cut import cut_text
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.offset_patterns import ROUNDING_DB, beam_figure, cuts_figure
from dualrefl.presentation.summaries import waves

_POLARISATIONS = {
    "x": "linear, in the plane of symmetry",
    "y": "linear, across the plane of symmetry",
    "rhcp": "right-hand circular",
    "lhcp": "left-hand circular",
}


def offset_analysis_outcome(
    band: Sequence[Analysis],
    shown: OffsetAnalysis,
    planes_deg: Sequence[float],
    *,
    automatic: bool,
) -> Outcome:
    """What ``analyze`` shows and stores, with cuts in these planes."""

    def cuts(one: Analysis) -> list[PatternCut]:
        assert isinstance(one, OffsetAnalysis)
        return [one.cut(math.radians(phi)) for phi in planes_deg]

    antenna = shown.antenna
    shared = waves.band_outcome(antenna.design, band, shown, lambda one: _cut_columns(cuts(one)))
    pictures = {"pattern.png": cuts_figure(shown, cuts(shown)), "beam.png": beam_figure(shown)}
    return replace(
        shared,
        rows=summary_rows(shown, automatic) + waves.band_rows(band),
        tables={**shared.tables, "beam.csv": _map_columns(shown)},
        figures={**pictures, **shared.figures},
        files={"pattern.cut": cut_text(*cuts(shown))},
        antenna=antenna,
    )


def summary_rows(analysis: OffsetAnalysis, automatic: bool = False) -> list[tuple[str, str]]:
    """Those of any analysis, with what only an offset antenna has."""
    x, y = analysis.squint_deg
    side = "above" if analysis.feed_high else "below"
    following = {
        "Feed": ("Polarisation", _POLARISATIONS[analysis.polarisation]),
        "Half-power width": ("Beam squint", f"{x:z.4f} deg toward +x, {y:z.4f} deg toward +y"),
        "Site": ("Mount", f"feed {side} the main reflector"),
    }
    reworded = {}
    if analysis.method == "po" and analysis.blockage:
        lit = "with every bounce" if analysis.bounces else "each reflector lit once"
        reworded["Blockage"] = f"included, {lit}"
    if analysis.beam.peak_cross_polar_db < ROUNDING_DB:
        reworded["Cross-polar peak"] = "none"
    if analysis.budget is None:
        spillover = f"{analysis.spillover_efficiency:.4f} at the subreflector, by rays"
        following["Aperture efficiency"] = "Spillover efficiency", spillover
    rows = []
    for label, text in waves.summary_rows(analysis, automatic):
        rows.append((label, reworded.get(label, text)))
        rows += [following[label]] if label in following else []
    return rows


def _cut_columns(cuts: Sequence[PatternCut]) -> dict[str, Array]:
    """The columns of pattern.csv."""
    theta, co, cross = (
        np.concatenate([getattr(cut, name) for cut in cuts]) for name in ("theta", "co", "cross")
    )
    phi = np.repeat([cut.phi for cut in cuts], len(cuts[0].theta))
    angles = {"phi_deg": np.degrees(phi).round(10), "theta_deg": np.degrees(theta).round(10)}
    return angles | waves.field_columns({"co": co, "cross": cross})


def _map_columns(analysis: OffsetAnalysis) -> dict[str, Array]:
    """The columns of beam.csv."""
    beam = analysis.beam_map()
    x, y = np.degrees(np.meshgrid(beam.x, beam.y)).reshape(2, -1).round(10)
    fields = {"co": beam.co.ravel(), "cross": beam.cross.ravel()}
    return {"x_deg": x, "y_deg": y} | waves.field_columns(fields)
