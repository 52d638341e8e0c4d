"""Pictures of a pattern's cuts, and a map of its beam."""

from collections.abc import Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from dualrefl.analysis.pattern import PatternCut, decibels
from dualrefl.analysis.result import Analysis
from dualrefl.presentation.plots.patterns import NEAR_LOBES, pattern_title
from dualrefl.presentation.plots.style import CURVE_COLOURS, RED, dress, new_figure

#: A cross-polar level below this is the rounding of single precision, and is not drawn or quoted.
ROUNDING_DB = -100


def cuts_figure(analysis: Analysis, cuts: Sequence[PatternCut]) -> Figure:
    """Each cut near the axis, and as far as it goes."""
    figure = new_figure(10.0, 5.0, pattern_title(analysis))
    near, whole = figure.subplots(1, 2)
    widest, peak = float(np.degrees(cuts[0].theta[-1])), analysis._beam_gain_dbi
    middle = _middle(analysis)
    close = min(widest, float(np.degrees(NEAR_LOBES / analysis.main_wavelengths)))
    for cut, colour in zip(cuts, cycle(CURVE_COLOURS)):
        theta, plane = np.degrees(cut.theta), f"phi = {np.degrees(cut.phi):g} deg"
        near.plot(theta, decibels(cut.co), color=colour, lw=1.2, label=plane)
        whole.plot(theta, decibels(cut.co), color=colour, lw=0.5)
        if (cross := decibels(cut.cross)).max() > peak + ROUNDING_DB:
            near.plot(theta, cross, color=colour, lw=0.9, ls="--")
    for axes, angle, floor, heading in (
        (near, close, peak - 65, f"Near the {middle}; cross-polar dashed"),
        (whole, widest, min(peak - 70, -30), "Co-polar, as far as it is given"),
    ):
        axes.set(xlim=(-angle, angle), ylim=(floor, peak + 3))
        dress(axes, f"Angle from the {middle} (deg)", "Gain (dBi)", heading)
    figure.legend(frameon=False, loc="outside lower center", ncols=5)
    return figure


def beam_figure(analysis: Analysis) -> Figure:
    """The co- and cross-polar beams, relative to the gain on the axis."""
    figure = new_figure(10.0, 4.5, f"{pattern_title(analysis)}, feed {analysis.polarisation}")
    beam = analysis.beam_map()
    x, y = np.degrees(beam.x), np.degrees(beam.y)
    panels = zip(figure.subplots(1, 2), ("Co", "Cross"), (beam.co, beam.cross), strict=True)
    for axes, name, field in panels:
        level = decibels(field) - analysis._beam_gain_dbi
        peak = float(level.max())
        top, heading = 5 * np.ceil(peak / 5 - 0.1), f"{name}-polar, peak {peak:z.1f} dB"
        if peak < ROUNDING_DB:
            top, heading = ROUNDING_DB + 40, f"{name}-polar: none"
        steps = top + np.arange(-40, 0.1, 2.5)
        filled = axes.contourf(x, y, level.clip(max=top), steps, extend="min", cmap="viridis")
        figure.colorbar(
            filled, label=f"dB, from the gain on the {_middle(analysis)}", ticks=steps[::2]
        )
        dress(axes, "Toward +x (deg)", "Toward +y (deg)", heading)
        axes.set_aspect("equal")
    figure.axes[0].plot(*analysis.squint_deg, "+", color=RED)
    return figure


def _middle(analysis: Analysis) -> str:
    return "beam's peak" if analysis.system.may_point_anywhere else "axis"
