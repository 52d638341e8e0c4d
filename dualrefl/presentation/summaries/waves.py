"""Analyses as rows for people and columns for files."""

import math
from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

import numpy as np

from dualrefl.analysis.cautions import band_warnings
from dualrefl.analysis.choice import TITLES
from dualrefl.analysis.pattern import PatternCut, decibels
from dualrefl.analysis.rays.methods import SpatialRays
from dualrefl.analysis.result import Analysis
from dualrefl.api.analysis import OffsetAnalysis
from dualrefl.design.schema import Design
from dualrefl.exports.cut import cut_text
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.aperture_phase import aperture_phase_figure
from dualrefl.presentation.plots.cuts import ROUNDING_DB, beam_figure, cuts_figure
from dualrefl.presentation.plots.patterns import NO_CROSS_POLAR_DB, band_figure, pattern_figure
from dualrefl.presentation.plots.station import envelope_figure, tipping_figure
from dualrefl.presentation.summaries.station import envelope_rows, noise_rows
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

_POLARISATIONS = {
    "x": "linear, in the plane of symmetry",
    "y": "linear, across the plane of symmetry",
    "rhcp": "right-hand circular",
    "lhcp": "left-hand circular",
}
_STATION_COLUMNS = (
    "antenna_temperature_k",
    "g_over_t_db",
    "envelope_margin_db",
    "envelope_worst_deg",
)


def is_shown_by_cuts(analysis: Analysis) -> bool:
    """Unless asked otherwise, a symmetric design is shown by its E- and H-planes."""
    return (
        isinstance(analysis, OffsetAnalysis)
        or not analysis.has_axis
        or analysis.polarisation != "x"
    )


def analysis_outcome(
    design: Design,
    antenna: Antenna | OffsetAntenna | None,
    band: Sequence[Analysis],
    shown: Analysis,
    cuts_deg: Sequence[float] | None = None,
    *,
    automatic: bool = False,
    start: Sequence[Analysis] = (),
) -> Outcome:
    """What ``analyze`` shows and stores: one frequency in full, and any ``start`` behind it.

    The pattern is given in the planes ``cuts_deg``, or else by its E- and H-planes.
    """
    behind, patterns = (
        start[band.index(shown)] if start else None,
        [_pattern_columns(each, cuts_deg) for each in band],
    )
    tables = {"pattern.csv": patterns[band.index(shown)], **_band_tables(band, patterns)}
    if cuts_deg is None:
        figures, cut_file = (
            {"pattern.png": pattern_figure(shown, behind)},
            cut_text(shown.pattern()),
        )
    else:
        cuts, tables["beam.csv"] = _cuts(shown, cuts_deg), _map_columns(shown)
        drawn = [shown.cut_through_beam(cut.phi) for cut in cuts]
        figures = {"pattern.png": cuts_figure(shown, drawn), "beam.png": beam_figure(shown)}
        cut_file = cut_text(*cuts)
    if shown.system.drawing is not None and SpatialRays().objection(shown.system) is None:
        figures["aperture_phase.png"] = aperture_phase_figure(shown)
    if len(band) > 1:
        figures["band.png"] = band_figure(band, start)
    if shown.noise is not None:
        tables["tipping.csv"] = shown.noise.tipping_curve()
        figures["tipping.png"] = tipping_figure(shown.noise, behind.noise if behind else None)
    if shown.envelope is not None:
        tables["envelope.csv"] = shown.envelope.table
        figures["envelope.png"] = envelope_figure(shown.envelope, shown.frequency_ghz)
    return Outcome(
        title=f"Analysis of {design.name}",
        design=design,
        summary=band_summary(design, shown.summary(), band),
        rows=summary_rows(shown, automatic) + band_rows(band),
        tables=tables,
        figures=figures,
        files={"pattern.cut": cut_file},
        antenna=antenna,
        warnings=band_warnings(band, shown),
        inputs=[shown.envelope.file] if shown.envelope and shown.envelope.file else [],
        passed=all(each.envelope.passed for each in band if each.envelope),
    )


def band_summary(
    design: Design, figures: dict[str, Any], band: Sequence[Analysis]
) -> dict[str, Any]:
    """The contents of summary.json."""
    each = [each.summary() for each in band]
    return {"name": design.name, "length_unit": design.length_unit, **figures, "band": each}


def summary_rows(
    analysis: Analysis, automatic: bool = False, method_label: str = "Method"
) -> list[tuple[str, str]]:
    """The whole table. ``automatic`` says that the user did not choose the method."""
    reason = "; chosen for this size" if automatic else ""
    sizes = f"{analysis.main_wavelengths:.4g} and {analysis.sub_wavelengths:.3g} wavelengths across"
    blockage, by_cuts = "included" if analysis.blockage else "left out", is_shown_by_cuts(analysis)
    if by_cuts and analysis.blockage and analysis.budget is None:
        blockage += ", with every bounce" if analysis.bounces else ", each reflector lit once"
    station = noise_rows(analysis.noise)
    if station and not analysis.has_axis:
        side = "above" if analysis.feed_high else "below"
        station.insert(1, ("Mount", f"feed {side} the main reflector"))
    elif station and by_cuts and analysis._case.meridians.number == 1:
        station.insert(1, ("Noise", "the mean of both polarisations"))
    return [
        (method_label, f"{analysis.method} ({TITLES[analysis.method]}{reason})"),
        ("Blockage", blockage),
        ("Feed", "spherical modes" if analysis.near_field else "far-field pattern"),
        *[("Polarisation", _POLARISATIONS[analysis.polarisation])] * by_cuts,
        ("Frequency", f"{analysis.frequency_ghz:.6g} GHz"),
        ("Reflectors" if analysis.system.optics.has_two_mirrors else "Faces", sizes),
        *_figure_rows(analysis, by_cuts),
        *station,
        *envelope_rows(analysis.envelope),
    ]


def _figure_rows(analysis: Analysis, by_cuts: bool) -> list[tuple[str, str]]:
    """Gain, its budget, the beam, and how far to trust them."""
    beam = analysis.beam
    is_moved = analysis.system.may_point_anywhere
    rows = [
        *([("Peak gain", f"{analysis.peak_gain_dbi:.2f} dBi")] if is_moved else []),
        ("Gain along +z" if is_moved else "Gain", f"{analysis.gain_dbi:.2f} dBi"),
        ("Aperture efficiency", f"{analysis.aperture_efficiency:.4f}"),
    ]
    if by_cuts and analysis.budget is None:
        caught = f"{analysis.spillover_efficiency:.4f} at the subreflector, by rays"
        rows.append(("Spillover efficiency", caught))
    factors = {} if analysis.surface_efficiency == 1 else {"surface": analysis.surface_efficiency}
    if analysis.budget is not None:
        factors = asdict(analysis.budget)
        for name in ("transmission", "pointing"):
            if factors[name] == 1:
                del factors[name]
    rows += [(f"  {name.replace('_', '-')}", f"{value:.4f}") for name, value in factors.items()]
    shadows = {
        "  struts": analysis.strut_efficiency,
        "  feed's body": analysis.feed_body_efficiency,
    }
    note = "approximate" if analysis.budget is None else "approximate; part of the blockage"
    rows += [(name, f"{value:.4f} ({note})") for name, value in shadows.items() if value < 1]
    widths = _planes(beam.beamwidth_e_deg, beam.beamwidth_h_deg, "{:.4g} deg")
    first = _planes(beam.first_sidelobe_e_db, beam.first_sidelobe_h_db, "{:.1f} dB")
    squint = "{:z.4f} deg toward +x, {:z.4f} deg toward +y".format(*analysis.squint_deg)
    rows += [
        ("Half-power width", widths),
        *[("Beam squint", squint)] * by_cuts,
        ("First sidelobe", first),
    ]
    if beam.peak_sidelobe_db is not None:
        peak = f"{beam.peak_sidelobe_db:.1f} dB at {beam.peak_sidelobe_deg:.4g} deg"
        rows.append(("Highest sidelobe", peak))
    cross, floor = beam.peak_cross_polar_db, ROUNDING_DB if by_cuts else NO_CROSS_POLAR_DB
    rows.append(("Cross-polar peak", f"{cross:.1f} dB" if cross > floor else "none"))
    rows.append(("Converged to", f"{analysis.convergence:.0e} in efficiency"))
    if analysis.power_balance is not None:
        rows.append(("Power balance", f"{analysis.power_balance:.4f}"))
    return rows


def band_rows(band: Sequence[Analysis]) -> list[tuple[str, str]]:
    """A row for each frequency of a band, and none for a single frequency."""
    if len(band) == 1:
        return []
    return [(f"At {each.frequency_ghz:.6g} GHz", gain_text(each)) for each in band]


def gain_text(analysis: Analysis) -> str:
    text = f"{analysis.gain_dbi:.2f} dBi, efficiency {analysis.aperture_efficiency:.4f}"
    if analysis.system.may_point_anywhere:
        text += f", peak {analysis.peak_gain_dbi:.2f} dBi"
    if (noise := analysis.noise) is not None:
        text += f", {noise.antenna_temperature_k:.2f} K, G/T {noise.g_over_t_db:.2f} dB/K"
    if analysis.envelope is not None:
        text += f", margin {analysis.envelope.margin_db:+.2f} dB"
    return text


def _planes(e_plane: float | None, h_plane: float | None, form: str) -> str:
    e_text, h_text = ("none" if each is None else form.format(each) for each in (e_plane, h_plane))
    return f"{e_text} (E-plane), {h_text} (H-plane)"


def _cuts(analysis: Analysis, planes_deg: Sequence[float]) -> list[PatternCut]:
    return [analysis.cut(math.radians(phi)) for phi in planes_deg]


def _pattern_columns(analysis: Analysis, cuts_deg: Sequence[float] | None) -> dict[str, Array]:
    """The columns of pattern.csv."""
    if cuts_deg is None:
        pattern = analysis.pattern()
        angles, fields = {"theta": pattern.theta}, {"co": pattern.co, "cross": pattern.cross}
    else:
        cuts = _cuts(analysis, cuts_deg)
        angles = {"phi": np.repeat([cut.phi for cut in cuts], len(cuts[0].theta))}
        angles["theta"] = np.concatenate([cut.theta for cut in cuts])
        fields = {
            name: np.concatenate([getattr(cut, name) for cut in cuts]) for name in ("co", "cross")
        }
    if analysis.has_axis and not isinstance(analysis, OffsetAnalysis):
        pattern = analysis.pattern(angles["theta"])
        fields |= {"e_plane": pattern.e_plane, "h_plane": pattern.h_plane}
    degrees = {f"{name}_deg": np.degrees(angle).round(10) for name, angle in angles.items()}
    return degrees | _field_columns(fields)


def _map_columns(analysis: Analysis) -> dict[str, Array]:
    """The columns of beam.csv."""
    beam = analysis.beam_map()
    x, y = np.degrees(np.meshgrid(beam.x, beam.y)).reshape(2, -1).round(10)
    return {"x_deg": x, "y_deg": y} | _field_columns(
        {"co": beam.co.ravel(), "cross": beam.cross.ravel()}
    )


def _field_columns(fields: dict[str, ComplexArray]) -> dict[str, Array]:
    """The gain of each field, then the phase of each."""
    columns = {f"{name}_dbi": decibels(field) for name, field in fields.items()}
    phases = {name: np.angle(field, deg=True) for name, field in fields.items()}
    return columns | {f"{name}_phase_deg": phase for name, phase in phases.items()}


def _band_tables(
    band: Sequence[Analysis], patterns: Sequence[dict[str, Array]]
) -> dict[str, dict[str, Array]]:
    """band.csv and band_patterns.csv, or nothing for a single frequency."""
    if len(band) == 1:
        return {}
    summaries = [each.summary() for each in band]
    names = ["frequency_ghz", "gain_dbi", "aperture_efficiency", "convergence"]
    # A figure that some frequency lacks has no column, since a CSV file here holds no NaN.
    names += [name for name in asdict(band[0].beam) if all(s[name] is not None for s in summaries)]
    names += ["peak_gain_dbi", "squint_x_deg", "squint_y_deg"] * band[0].system.may_point_anywhere
    names += [name for name in _STATION_COLUMNS if name in summaries[0]]
    lengths = [len(pattern["theta_deg"]) for pattern in patterns]
    stacked = {"frequency_ghz": np.repeat([each.frequency_ghz for each in band], lengths)}
    stacked |= {name: np.concatenate([each[name] for each in patterns]) for name in patterns[0]}
    return {
        "band.csv": {name: np.array([each[name] for each in summaries]) for name in names},
        "band_patterns.csv": stacked,
    }
