"""A picture of what the correction did to the total field, pass by pass."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from dualrefl.galindo.diffraction.correction_result import Correction
from dualrefl.presentation.plots.edge_field import MODEL_NAMES
from dualrefl.presentation.plots.style import BLUE, GREY, ORANGE, dress, new_figure


def correction_figure(result: Correction) -> Figure:
    """The total field before and after, the residuals, and the change of each surface."""
    first, last = result.passes[0], result.passes[-1]
    unit = result.antenna.design.length_unit
    figure = new_figure(10.0, 7.0, f"Correction: {MODEL_NAMES[first.edge_field.model]}")
    panels = figure.subplot_mosaic("aaappp;rrssmm")
    amplitude, phase, across = panels["a"], panels["p"], f"Aperture radius ({unit})"

    wanted = np.abs(first.wanted)
    amplitude.plot(first.fields.radius, wanted / wanted.max(), color=GREY, ls="--", label="Wanted")
    for one, colour, label in ((first, ORANGE, "Uncorrected"), (last, BLUE, "Corrected")):
        radius, total = one.fields.radius, one.fields.total
        amplitude.plot(radius, np.abs(total) / np.abs(one.wanted).max(), color=colour, label=label)
        phase.plot(radius, np.angle(total * one.wanted.conj(), deg=True), color=colour)
    amplitude.set_ylim(bottom=0)
    dress(amplitude, across, "Relative to the wanted peak", "Total field")
    dress(phase, across, "Total less wanted phase (deg)", "Phase error")

    panels["r"].plot([one.residual for one in result.passes], color=BLUE, marker="o")
    if result.convergence is None:
        panels["r"].set_ylim(0, 1.1 * max(1e-3, *(one.residual for one in result.passes)))
    else:
        panels["r"].set_yscale("log")
    panels["r"].xaxis.set_major_locator(MaxNLocator(integer=True))
    dress(panels["r"], "Pass", "Residual", "Convergence")

    # Heights are compared from the feed, since the main rim's plane may have moved.
    lift = result.antenna.design.geometry.feed_offset - result.start.design.geometry.feed_offset
    for key, name, title in (("s", "sub", "Subreflector"), ("m", "main", "Main reflector")):
        old, new = getattr(result.start, name), getattr(result.antenna, name)
        inner = max(old.inner_radius, new.inner_radius)
        radius = np.linspace(inner, min(old.outer_radius, new.outer_radius), 801)
        panels[key].plot(radius, new.z(radius) - lift - old.z(radius), color=BLUE)
        dress(panels[key], f"Radius ({unit})", f"Movement along the beam ({unit})", title)
    figure.legend(loc="outside lower center", ncols=3, frameon=False)
    return figure
