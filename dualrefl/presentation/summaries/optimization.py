"""An optimization as rows for people and columns for files."""

from dataclasses import replace

import numpy as np

from dualrefl.analysis.rays.paths import feed_angle
from dualrefl.api.optimization import Optimization
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.reshaping import reshaping_figure
from dualrefl.presentation.summaries import waves
from dualrefl.studies.optimize.result import weakest
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.rays import Rays


def optimization_outcome(result: Optimization, start: Antenna, rays: Rays) -> Outcome:
    """What ``optimize`` shows and stores: the final analysis, and the surfaces behind it."""
    design, band = result.design, result.after
    shown = weakest(band, result.objective)
    analysis = waves.analysis_outcome(design, start, band, shown, start=result.before)
    return replace(
        analysis,
        title=f"Optimization of {design.name}",
        summary=waves.band_summary(design, result.summary(), band),
        rows=summary_rows(result),
        tables={"profile.csv": profile_columns(result, start, rays), **analysis.tables},
        figures={"reshaping.png": reshaping_figure(result), **analysis.figures},
        warnings=result.warnings,
        reflectors=result.reflectors,
        passed=result.meets_sidelobe_limit,
    )


def summary_rows(result: Optimization) -> list[tuple[str, str]]:
    """The start, the search and the final figures. Those of a band are at its worst frequency."""
    start, end = (weakest(band, result.objective) for band in (result.before, result.after))
    before, figures = waves.gain_text(start), result.summary()
    if len(result.before) > 1 and result.objective != "gain":
        before += f", at {start.frequency_ghz:.6g} GHz"
    elif len(result.before) > 1:
        before = (
            f"least efficiency {start.aperture_efficiency:.4f}, at {start.frequency_ghz:.6g} GHz"
        )
    rows = [
        ("Search", f"{result.search_method}, {result.terms} terms a surface, {result.steps} steps"),
        *[("Objective", "G/T")] * (result.objective != "gain"),
        ("Start", before),
        *waves.summary_rows(end, method_label="Judge"),
    ]
    if result.sidelobe_limit_db is not None:
        verdict = "met" if result.meets_sidelobe_limit else "NOT met"
        rows.append(("Sidelobe limit", f"{result.sidelobe_limit_db:g} dB, {verdict}"))
    for name, label in (("sub", "Subreflector"), ("main", "Main reflector")):
        text = f"moved by up to {figures[f'{name}_movement']:.3g} {result.design.length_unit}"
        if (radius := figures[f"{name}_least_radius"]) is not None:
            text += f", tightest bend {radius:.3g} {result.design.length_unit}"
        rows.append((label, text))
    return rows + waves.band_rows(result.after)


def profile_columns(result: Optimization, start: Antenna, rays: Rays) -> dict[str, Array]:
    """The columns of profile.csv. A row holds the two radii that a ray of the start joined."""
    columns = start.profile_columns(len(rays.theta1))
    if not result.improved:
        return columns
    for name in ("sub", "main"):
        profile, radius = getattr(result.reflectors, name), columns[f"{name}_r"]
        columns[f"{name}_z"] = profile.z(radius)
        columns[f"{name}_slope"] = profile.slope(radius)
    columns["theta1_deg"] = np.degrees(feed_angle(rays.sub_r, columns["sub_z"], rays.alpha))
    return columns
