"""The look that all pictures share."""

import io
import textwrap
import warnings

from matplotlib.axes import Axes
from matplotlib.figure import Figure

#: Okabe and Ito's palette, which colour-blind readers can tell apart.
BLUE = "#0072b2"
ORANGE = "#e69f00"
GREEN = "#009e73"
RED = "#d55e00"
PURPLE = "#cc79a7"
SKY = "#56b4e9"
INK, GREY = "#222222", "#888888"
#: In order of use: for the curves of a chart, and for the ways in which a design can fail.
CURVE_COLOURS = (BLUE, RED, GREEN, INK, PURPLE, ORANGE)
FAILURE_COLOURS = (ORANGE, SKY, RED, PURPLE, BLUE, "#f0e442", GREY, "black")


def new_figure(width: float = 8.0, height: float = 4.5, title: str = "") -> Figure:
    """An empty figure, sized in inches. The title is shown as typed, never as mathematics."""
    figure = Figure(figsize=(width, height), dpi=120, layout="constrained")
    if title:
        # Matplotlib's own wrapping would read dollar signs as mathematics after all.
        # A file name in a foreign encoding holds characters that are not text at all.
        lines = textwrap.fill(title.encode(errors="replace").decode(), int(9 * width), max_lines=2)
        figure.suptitle(lines, parse_math=False, fontweight="bold")
    return figure


def dress(axes: Axes, x_label: str, y_label: str, title: str = "") -> None:
    """Labels, a faint grid, and no frame at the top or right."""
    axes.set_xlabel(x_label, parse_math=False)
    axes.set_ylabel(y_label, parse_math=False)
    axes.set_title(title, parse_math=False, loc="left", fontsize="medium")
    axes.grid(alpha=0.25)
    axes.spines[["top", "right"]].set_visible(False)


def png_bytes(figure: Figure) -> bytes:
    """The figure as a PNG file."""
    buffer = io.BytesIO()
    with warnings.catch_warnings():
        # A name in a script that the font lacks is drawn as boxes; that needs no alarm.
        warnings.filterwarnings("ignore", "Glyph .* missing from")
        figure.savefig(buffer, format="png", metadata={"Software": None})
    return buffer.getvalue()
