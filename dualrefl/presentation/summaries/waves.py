"""Analyses as rows for people and columns for files."""

from collections.abc import Callable, Sequence
from dataclasses import asdict, replace
from typing import Any

import numpy as np

from dualrefl.analysis.cautions import band_warnings
from dualrefl.analysis.pattern import Pattern, decibels
from dualrefl.analysis.result import Analysis
from dualrefl.design.schema import Design
from dualrefl.exports.cut import cut_text
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.patterns import NO_CROSS_POLAR_DB, band_figure, pattern_figure
from dualrefl.presentation.plots.station import envelope_figure, tipping_figure
from dualrefl.presentation.summaries.station import envelope_rows, noise_rows
from dualrefl.synthesis.meridional.antenna import Antenna

METHOD_NAMES = {
    "go": "geometrical optics",
    "po": "physical optics",
    "hybrid": "moment-method subreflector, physical-optics main",
    "mom": "moment method on both reflectors",
}
_PatternTable = Callable[[Analysis], dict[str, Array]]
_STATION_COLUMNS = (
    "antenna_temperature_k",
    "g_over_t_db",
    "envelope_margin_db",
    "envelope_worst_deg",
)


def analysis_outcome(
    design: Design,
    antenna: Antenna | None,
    band: Sequence[Analysis],
    shown: Analysis,
    *,
    automatic: bool = False,
    start: Sequence[Analysis] = (),
) -> Outcome:
    """What ``analyze`` shows and stores: one frequency in full, and any ``start`` behind it."""
    behind = start[band.index(shown)] if start else None
    shared = band_outcome(design, band, shown, _whole_pattern_columns, start)
    return replace(
        shared,
        rows=summary_rows(shown, automatic) + band_rows(band),
        figures={"pattern.png": pattern_figure(shown, behind), **shared.figures},
        files={"pattern.cut": cut_text(shown.pattern())},
        antenna=antenna,
    )


def band_outcome(
    design: Design,
    band: Sequence[Analysis],
    shown: Analysis,
    columns: _PatternTable,
    start: Sequence[Analysis] = (),
) -> Outcome:
    """All that does not depend on the antenna's symmetry. ``columns`` are those of pattern.csv."""
    behind = start[band.index(shown)] if start else None
    tables, figures = {"pattern.csv": columns(shown), **band_tables(band, columns)}, {}
    if len(band) > 1:
        figures["band.png"] = band_figure(band, start)
    if shown.noise is not None:
        tables["tipping.csv"] = shown.noise.tipping_curve()
        figures["tipping.png"] = tipping_figure(shown.noise, behind.noise if behind else None)
    if shown.envelope is not None:
        tables["envelope.csv"] = shown.envelope.table
        figures["envelope.png"] = envelope_figure(shown.envelope)
    return Outcome(
        title=f"Analysis of {design.name}",
        design=design,
        summary=band_summary(design, shown.summary(), band),
        rows=(),
        tables=tables,
        figures=figures,
        warnings=band_warnings(band, shown),
        inputs=[shown.envelope.file] if shown.envelope and shown.envelope.file else [],
        passed=all(one.envelope.passed for one in band if one.envelope),
    )


def band_summary(
    design: Design, figures: dict[str, Any], band: Sequence[Analysis]
) -> dict[str, Any]:
    """The contents of summary.json."""
    each = [one.summary() for one in band]
    return {"name": design.name, "length_unit": design.length_unit, **figures, "band": each}


def summary_rows(
    analysis: Analysis, automatic: bool = False, method_label: str = "Method"
) -> list[tuple[str, str]]:
    """The whole table. ``automatic`` says that the user did not choose the method."""
    reason = "; chosen for this size" if automatic else ""
    sizes = f"{analysis.main_wavelengths:.4g} and {analysis.sub_wavelengths:.3g} wavelengths across"
    return [
        (method_label, f"{analysis.method} ({METHOD_NAMES[analysis.method]}{reason})"),
        ("Blockage", "included" if analysis.blockage else "left out"),
        ("Feed", "spherical modes" if analysis.near_field else "far-field pattern"),
        ("Frequency", f"{analysis.frequency_ghz:.6g} GHz"),
        (
            "Reflectors"
            if analysis.budget is None or analysis.budget.transmission == 1
            else "Faces",
            sizes,
        ),
        *_figure_rows(analysis),
        *noise_rows(analysis.noise),
        *envelope_rows(analysis.envelope),
    ]


def _figure_rows(analysis: Analysis) -> list[tuple[str, str]]:
    """Gain, its budget, the beam, and how far to trust them."""
    beam = analysis.beam
    rows = [
        ("Gain", f"{analysis.gain_dbi:.2f} dBi"),
        ("Aperture efficiency", f"{analysis.aperture_efficiency:.4f}"),
    ]
    factors = {} if analysis.surface_efficiency == 1 else {"surface": analysis.surface_efficiency}
    if analysis.budget is not None:
        factors = asdict(analysis.budget)
        if analysis.budget.transmission == 1:
            del factors["transmission"]
    rows += [(f"  {name.replace('_', '-')}", f"{value:.4f}") for name, value in factors.items()]
    shadows = {
        "  struts": analysis.strut_efficiency,
        "  feed's body": analysis.feed_body_efficiency,
    }
    note = "approximate" if analysis.budget is None else "approximate; part of the blockage"
    rows += [(name, f"{value:.4f} ({note})") for name, value in shadows.items() if value < 1]
    widths = _planes(beam.beamwidth_e_deg, beam.beamwidth_h_deg, "{:.4g} deg")
    first = _planes(beam.first_sidelobe_e_db, beam.first_sidelobe_h_db, "{:.1f} dB")
    rows += [("Half-power width", widths), ("First sidelobe", first)]
    if beam.peak_sidelobe_db is not None:
        peak = f"{beam.peak_sidelobe_db:.1f} dB at {beam.peak_sidelobe_deg:.4g} deg"
        rows.append(("Highest sidelobe", peak))
    cross = beam.peak_cross_polar_db
    rows.append(("Cross-polar peak", f"{cross:.1f} dB" if cross > NO_CROSS_POLAR_DB else "none"))
    rows.append(("Converged to", f"{analysis.convergence:.0e} in efficiency"))
    if analysis.power_balance is not None:
        rows.append(("Power balance", f"{analysis.power_balance:.4f}"))
    return rows


def band_rows(band: Sequence[Analysis]) -> list[tuple[str, str]]:
    """A row for each frequency of a band, and none for a single frequency."""
    if len(band) == 1:
        return []
    return [(f"At {one.frequency_ghz:.6g} GHz", gain_text(one)) for one in band]


def gain_text(analysis: Analysis) -> str:
    text = f"{analysis.gain_dbi:.2f} dBi, efficiency {analysis.aperture_efficiency:.4f}"
    if (noise := analysis.noise) is not None:
        text += f", {noise.antenna_temperature_k:.2f} K, G/T {noise.g_over_t_db:.2f} dB/K"
    if analysis.envelope is not None:
        text += f", margin {analysis.envelope.margin_db:+.2f} dB"
    return text


def _planes(e_plane: float | None, h_plane: float | None, form: str) -> str:
    e_text, h_text = ("none" if one is None else form.format(one) for one in (e_plane, h_plane))
    return f"{e_text} (E-plane), {h_text} (H-plane)"


def pattern_columns(pattern: Pattern) -> dict[str, Array]:
    """The columns of pattern.csv."""
    fields = {name: getattr(pattern, name) for name in ("co", "cross", "e_plane", "h_plane")}
    return {"theta_deg": np.degrees(pattern.theta).round(10)} | field_columns(fields)


def _whole_pattern_columns(analysis: Analysis) -> dict[str, Array]:
    return pattern_columns(analysis.pattern())


def field_columns(fields: dict[str, ComplexArray]) -> dict[str, Array]:
    """The gain of each field, then the phase of each."""
    columns = {f"{name}_dbi": decibels(field) for name, field in fields.items()}
    phases = {name: np.angle(field, deg=True) for name, field in fields.items()}
    return columns | {f"{name}_phase_deg": phase for name, phase in phases.items()}


def band_tables(band: Sequence[Analysis], columns: _PatternTable) -> dict[str, dict[str, Array]]:
    """band.csv and band_patterns.csv, or nothing for a single frequency."""
    if len(band) == 1:
        return {}
    summaries = [one.summary() for one in band]
    names = ["frequency_ghz", "gain_dbi", "aperture_efficiency", "convergence"]
    # A figure that some frequency lacks has no column, since a CSV file here holds no NaN.
    names += [name for name in asdict(band[0].beam) if all(s[name] is not None for s in summaries)]
    names += [name for name in _STATION_COLUMNS if name in summaries[0]]
    patterns = [columns(one) for one in band]
    lengths = [len(pattern["theta_deg"]) for pattern in patterns]
    stacked = {"frequency_ghz": np.repeat([one.frequency_ghz for one in band], lengths)}
    stacked |= {name: np.concatenate([one[name] for one in patterns]) for name in patterns[0]}
    return {
        "band.csv": {name: np.array([one[name] for one in summaries]) for name in names},
        "band_patterns.csv": stacked,
    }
