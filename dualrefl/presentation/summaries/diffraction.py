"""The edge field and its correction as rows for people to read, and as columns of CSV files."""

import math

import numpy as np

from dualrefl.galindo.diffraction.correction_result import Correction
from dualrefl.galindo.diffraction.result import EdgeField
from dualrefl.galindo.diffraction.samples import ApertureFields, EdgePattern
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.correction import correction_figure
from dualrefl.presentation.plots.edge_field import aperture_figure, pattern_figure

_MODELS = {
    "utd": "utd (the uniform theory of Kouyoumjian and Pathak)",
    "galindo": "galindo (historical: it overstates the lobe at the shadow boundary)",
}
_PLANES = {0.0: " (H-plane)", 45.0: " (the mean around the rim)", 90.0: " (E-plane)"}
_OPTIONS = {
    0: "0 (the main rim keeps its radius)",
    1: "+1 (the main rim moves along the axis)",
    -1: "-1 (the main rim changes its radius)",
}


def edge_outcome(field: EdgeField, samples: int | None) -> Outcome:
    """What ``edge-field`` shows and stores."""
    fields = field.aperture()
    if samples is not None:
        fields = field.aperture(np.linspace(fields.radius[0], fields.radius[-1], samples))
    pattern = field.pattern()
    angles = {"angle_deg": np.degrees(pattern.angle).round(12)}
    return Outcome(
        title=f"Edge field of {field.antenna.design.name}",
        design=field.antenna.design,
        summary=field.summary(),
        rows=edge_rows(field),
        tables={
            "aperture.csv": aperture_columns(fields),
            "pattern.csv": angles | _field_columns(pattern),
        },
        figures={"aperture.png": aperture_figure(field), "pattern.png": pattern_figure(field)},
        warnings=field.warnings,
        antenna=field.antenna,
    )


def correction_outcome(result: Correction, samples: int) -> Outcome:
    """What ``correct`` shows and stores."""
    profile = result.antenna.profile_columns(samples)
    return Outcome(
        title=f"Correction of {result.start.design.name}",
        design=result.start.design,
        summary=result.summary(),
        rows=correction_rows(result),
        tables={"profile.csv": profile, **correction_tables(result)},
        figures={"correction.png": correction_figure(result)},
        warnings=result.warnings,
        antenna=result.antenna,
        passed=result.antenna.residuals.passed,
    )


def _model_rows(field: EdgeField) -> list[tuple[str, str]]:
    summary = field.summary()
    angle = summary["polarisation_deg"]
    plane = _PLANES.get(angle, "") if field.signeg > 0 else ""
    return [
        ("Model", _MODELS[field.model]),
        ("Polarisation", f"{angle:g} deg to the edge{plane}, SIGNEG {field.signeg:+d}"),
        ("Subreflector", f"{summary['sub_wavelengths']:.4g} wavelengths across"),
    ]


def edge_rows(field: EdgeField) -> list[tuple[str, str]]:
    summary, unit = field.summary(), field.antenna.design.length_unit
    boundary, hidden = field.boundary_radius, field.far_edge_radius
    landing = "misses the main reflector" if boundary is None else f"r = {boundary:.4g} {unit}"
    far_edge = "never hidden" if hidden is None else f"hidden beyond r = {hidden:.4g} {unit}"
    at_rim = "the optics field is zero there"
    if summary["rim_ratio"] is not None:
        at_rim = f"{summary['rim_ratio']:.3f} of the optics field, "
        at_rim += f"{summary['rim_phase_deg']:+.1f} deg from it"
    peak = f"{summary['edge_peak_ratio']:.3f} of the optics field's peak, "
    return [
        *_model_rows(field),
        ("Shadow boundary", f"{summary['boundary_angle_deg']:.2f} deg; {landing}"),
        ("Far edge", far_edge),
        ("Strongest edge field", f"{peak}at r = {summary['edge_peak_radius']:.4g} {unit}"),
        ("Total field at the rim", at_rim),
    ]


def correction_rows(result: Correction) -> list[tuple[str, str]]:
    design = result.antenna.design
    geometry, unit = design.geometry, design.length_unit
    rows = [
        *_model_rows(result.passes[0].edge_field),
        ("Option", _OPTIONS[result.option] + (", rotated" if result.rotated else "")),
        ("Zone corrected", f"{result.zone:.0%} of the lit radius, from the shadow boundary"),
        ("Main diameter", f"{geometry.main_diameter:.6g} {unit}"),
        ("Feed offset", f"{geometry.feed_offset:.6g} {unit}"),
    ]
    for index, one in enumerate(result.passes):
        later = result.passes[index + 1 : index + 2]
        if result.convergence and later and later[0].smoothing == one.smoothing:
            continue
        text = f"residual {one.residual:.4f}; phase error {math.degrees(one.phase_rms):.1f} deg "
        text += f"rms, {math.degrees(one.phase_peak):.0f} deg at most"
        if one.smoothing is not None:
            text += f"; smoothed over {one.smoothing:.3g} {unit}"
        rows.append((f"Pass {index}" if index else "Uncorrected", text))
    if result.convergence is not None:
        rows.append(("Ended because", result.convergence.ending))
    if (before := result.before) is not None and (after := result.after) is not None:
        change = f"{before.aperture_efficiency:.3f} before, {after.aperture_efficiency:.3f} after"
        rows.append(("True efficiency", f"{change}, by {after.method}, unblocked"))
    if result.true_residuals is not None:
        rows.append(("True residual", "{:.3f} before, {:.3f} after".format(*result.true_residuals)))
    checks = result.antenna.residuals
    verdict = "passed" if checks.passed else "FAILED"
    return [*rows, ("Ray trace", f"{verdict}; the worst residual is {checks.worst:.1e}")]


def _polar(name: str, field: ComplexArray) -> dict[str, Array]:
    return {f"{name}_amplitude": np.abs(field), f"{name}_phase_deg": np.degrees(np.angle(field))}


def _field_columns(fields: ApertureFields | EdgePattern) -> dict[str, Array]:
    parts = {**_polar("optics", fields.optics), **_polar("edge", fields.edge)}
    first = {name: parts.pop(name) for name in ("optics_amplitude", "edge_amplitude")}
    return first | _polar("total", fields.total) | parts | {"cross_amplitude": np.abs(fields.cross)}


def aperture_columns(fields: ApertureFields) -> dict[str, Array]:
    return {"aperture_r": fields.radius} | _field_columns(fields)


def correction_tables(result: Correction) -> dict[str, dict[str, Array]]:
    first, last = result.passes[0], result.passes[-1]
    aperture = aperture_columns(last.fields) | _polar("wanted", last.wanted)
    figures = [one.summary() for one in result.passes]
    names = ("residual", "phase_rms_deg", "phase_peak_deg", "smoothing")
    return {
        "aperture.csv": aperture | _polar("uncorrected", first.fields.total),
        "passes.csv": {"pass": np.arange(float(len(figures)))}
        | {name: np.array([one[name] or 0.0 for one in figures]) for name in names},
    }
