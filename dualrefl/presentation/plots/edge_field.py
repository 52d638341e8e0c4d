"""Pictures of the edge field: over the aperture, and far from the subreflector."""

import math

import numpy as np
from matplotlib.figure import Figure

from dualrefl.analysis.pattern import decibels
from dualrefl.galindo.diffraction.result import EdgeField
from dualrefl.presentation.plots.style import BLUE, GREEN, GREY, INK, ORANGE, dress, new_figure

MODEL_NAMES = {"utd": "uniform theory", "galindo": "historical model, which overstates the lobe"}


def aperture_figure(field: EdgeField) -> Figure:
    """The amplitudes of the three fields, and the total field's phase."""
    fields, unit = field.aperture(), field.antenna.design.length_unit
    figure = new_figure(8.0, 6.0, f"Aperture field: {MODEL_NAMES[field.model]}")
    amplitude, phase = figure.subplots(2, 1, sharex=True, height_ratios=[3, 2])
    radius, peak = fields.radius, np.abs(fields.optics).max()

    amplitude.plot(radius, np.abs(fields.optics) / peak, color=GREY, ls="--", label="Optics")
    amplitude.plot(radius, np.abs(fields.edge) / peak, color=ORANGE, label="Edge")
    amplitude.plot(radius, np.abs(fields.total) / peak, color=BLUE, label="Total")
    if np.abs(fields.cross).max() > 1e-9 * peak:
        amplitude.plot(radius, np.abs(fields.cross) / peak, color=GREEN, lw=1, label="Cross-polar")
    if field.far_edge_radius is not None:
        amplitude.axvline(field.far_edge_radius, color=INK, lw=0.8, ls=":", label="Far edge hidden")
    amplitude.set_ylim(bottom=0)
    dress(amplitude, "", "Field, relative to the optics field's peak")

    phase.plot(radius, np.angle(fields.total * fields.optics.conj(), deg=True), color=BLUE)
    phase.set_xlim(0, radius[-1])
    dress(phase, f"Aperture radius ({unit})", "Total less optics phase (deg)")
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure


def pattern_figure(field: EdgeField) -> Figure:
    """The diffracted pattern, beside the optics field that it completes."""
    pattern = field.pattern()
    figure = new_figure(9.0, 4.8, f"Diffracted pattern: {MODEL_NAMES[field.model]}")
    axes, degrees = figure.subplots(), np.degrees(pattern.angle)
    peak = math.sqrt(field.antenna.rays(101).I1.max())
    parts = pattern.optics, pattern.edge, pattern.total, pattern.cross
    optics, edge, total, cross = decibels(np.array(parts) / peak)
    axes.plot(degrees, optics, color=GREY, ls="--", label="Optics")
    axes.plot(degrees, edge, color=ORANGE, label="Edge")
    if field.model == "utd":
        axes.plot(degrees, total, color=BLUE, label="Total")
    if cross.max() > -100:
        axes.plot(degrees, cross, color=GREEN, lw=1, label="Cross-polar")
    boundary = math.degrees(field.boundary_angle)
    axes.axvline(boundary, color=INK, lw=0.8, ls=":", label="Shadow boundary")

    top = 5 * math.ceil(max(edge.max(), 0) / 5 + 0.2)
    axes.set(xlim=(0, 180), xticks=range(0, 181, 30), ylim=(top - 75, top))
    dress(axes, "Angle from the main reflector's vertex (deg)", "Power (dB from the feed's peak)")
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure
