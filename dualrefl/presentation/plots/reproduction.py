"""The report's figures, as small multiples."""

import math
from itertools import cycle

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.galindo.reproduction.charts import Chart, Panel
from dualrefl.presentation.plots.style import CURVE_COLOURS, GREY, INK, ORANGE, dress, new_figure


def chart_figure(chart: Chart) -> Figure:
    """A grid of panels. Curves with one label have one colour, and share one legend."""
    rows = math.ceil(len(chart.panels) / chart.columns)
    row_height = 3.0 if chart.columns <= 2 else 2.4
    height = 0.7 + rows * row_height
    figure = new_figure(10, height, chart.title)
    # Fixed margins. Fitting them to the labels would double the time to draw a page of these.
    figure.set_layout_engine("none")
    grid = figure.add_gridspec(
        rows,
        chart.columns,
        left=0.09,
        right=0.98,
        top=1 - 0.65 / height,
        bottom=0.9 / height,
        wspace=0.13 * chart.columns,
        hspace=0.85 / (row_height - 0.85),
    )
    labels = [c.label for panel in chart.panels for c in panel.curves if c.style != "ray"]
    colours = dict(zip(dict.fromkeys(filter(None, labels)), cycle(CURVE_COLOURS), strict=False))
    for place, panel in enumerate(chart.panels):
        _draw(figure.add_subplot(grid[place]), panel, colours)

    lines = [line for axes in figure.axes for line in axes.get_lines()]
    named = {name: line for line in lines if not (name := str(line.get_label())).startswith("_")}
    if named:
        figure.legend(named.values(), named, loc="lower center", ncols=min(len(named), 4))
    return figure


def _draw(axes: Axes, panel: Panel, colours: dict[str, str]) -> None:
    for curve in panel.curves:
        if curve.style == "ray":
            axes.plot(curve.x, curve.y, color=ORANGE, lw=0.7, label=curve.label)
        else:
            colour = colours.get(curve.label, INK)
            axes.plot(curve.x, curve.y, color=colour, ls=curve.style, lw=1.3, label=curve.label)
    for place in panel.marks:
        axes.axvline(place, color=GREY, ls="dotted", lw=1)
    if panel.y_range is not None:
        axes.set_ylim(*panel.y_range)
    if panel.to_scale:
        axes.set_aspect("equal", adjustable="datalim")
    dress(axes, panel.x_label, panel.y_label, panel.title)
