"""Pictures of a sweep: curves for one varied key, maps for two."""

import math
from typing import Any

import numpy as np
from matplotlib import colormaps
from matplotlib.axes import Axes
from matplotlib.colors import ListedColormap
from matplotlib.figure import Figure
from matplotlib.patches import Patch
from numpy.typing import NDArray

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.plots.style import BLUE, FAILURE_COLOURS, GREEN, dress, new_figure
from dualrefl.studies.sweep.cautions import settings
from dualrefl.studies.sweep.result import Sweep

#: Each figure's name for people. {} stands for the length unit.
LABELS = {
    "sub_depth": ("Subreflector depth", "{}"),
    "main_depth": ("Main reflector depth", "{}"),
    "sub_curvature_radius": ("Least curvature radius, sub", "{}"),
    "main_curvature_radius": ("Least curvature radius, main", "{}"),
    "feed_tilt_deg": ("Feed tilt", "deg"),
    "sub_size": ("Subreflector size", "{}"),
    "main_size": ("Main reflector size", "{}"),
    "sub_to_beam": ("Subreflector from the beam", "{}"),
    "feed_to_rays": ("Feed from the inner rays", "{}"),
    "optics_efficiency": ("Optics efficiency", ""),
    "aperture_efficiency": ("Aperture efficiency", ""),
    "gain_dbi": ("Gain", "dBi"),
    "peak_gain_dbi": ("Peak gain", "dBi"),
    "squint_x_deg": ("Beam toward +x", "deg"),
    "squint_y_deg": ("Beam toward +y", "deg"),
    "antenna_temperature_k": ("Antenna temperature", "K"),
    "g_over_t_db": ("G/T", "dB/K"),
}
#: A finer grid is thinned to this many values of a key, which is more than a panel has pixels.
_MOST_POINTS = 400
_BLANK = "#e4e4e4"


def title(design: Design) -> str:
    return f"Sweep of {design.name}" if design.name else "Sweep"


def sweep_figure(sweep: Sweep) -> Figure:
    """With more than two keys, the first two are shown, through the most efficient design."""
    best = sweep.summary()["best"]
    through = np.unravel_index(best["row"] if best else 0, sweep.shape)
    shown = [key for key, values in sweep.axes.items() if values.min() < values.max()][:2]
    shown = shown or list(sweep.axes)[:1]
    places = {
        key: _thinned(values) if key in shown else np.array([place])
        for (key, values), place in zip(sweep.axes.items(), through, strict=True)
    }
    values = {key: sweep.axes[key][index] for key, index in places.items()}
    held = settings({key: one[0] for key, one in values.items() if key not in shown})

    def section(name: str) -> Any:
        return sweep[name][np.ix_(*places.values())].reshape([len(values[key]) for key in shown])

    names = [name for name in LABELS if name in sweep.keys()]  # noqa: SIM118
    if all(key.lower().startswith("as_built.") for key in sweep.axes):
        # The drawing's own figures are the same in every row.
        names = names[names.index("aperture_efficiency") :]
    rows = math.ceil((len(names) + 1) / 3)
    figure = new_figure(12.0, 3.3 * rows + 0.7, title(sweep.design) + (held and f" at {held}"))
    # Fixed margins: fitting them would take longer than a sweep of 100,000 designs.
    figure.set_layout_engine(None)
    margins = {"left": 0.07, "right": 0.92, "top": 1 - 0.26 / rows, "bottom": 0.17 / rows}
    cells = figure.add_gridspec(rows, 3, wspace=0.46, hspace=0.42, **margins)
    coordinates = [values[key] for key in shown]
    for cell, name in enumerate([*names, "status"]):
        axes = figure.add_subplot(cells[cell])
        label, unit = LABELS.get(name, ("Status", ""))
        heading = label + (unit and f" ({unit.format(sweep.design.length_unit)})")
        dress(axes, shown[0], shown[1] if shown[1:] and cell % 3 == 0 else "", heading)
        axes.set_title("", y=1)  # A stated height spares measuring every label.
        axes.locator_params(nbins=5)
        if name == "status":
            _draw_status(axes, coordinates, section(name))
        elif len(shown) == 1:
            _draw_curve(axes, coordinates[0], section(name))
        else:
            _draw_map(axes, coordinates, section(name))
    return figure


def _thinned(values: Array) -> NDArray[np.intp]:
    """Places of distinct values, in rising order."""
    order = np.unique(values, return_index=True)[1]
    kept = np.linspace(0, len(order) - 1, min(len(order), _MOST_POINTS)).round().astype(int)
    return np.asarray(order[kept])


def _edges(values: Array) -> Array:
    if len(values) == 1:
        return np.asarray(values + np.array([-0.05, 0.05]) * (abs(values[0]) or 1))
    middles = (values[1:] + values[:-1]) / 2
    return np.concatenate([[2 * values[0] - middles[0]], middles, [2 * values[-1] - middles[-1]]])


def _flat_range(figures: Any) -> tuple[float, float] | None:
    """Limits for a figure that varies only by rounding, which must not be magnified."""
    low, high = (float(figures.min()), float(figures.max())) if figures.count() else (0.0, 0.0)
    if high - low > 1e-9 * abs(high):
        return None
    return (high - 0.05 * abs(high), high + 0.05 * abs(high)) if high else (0.0, 1.0)


def _draw_curve(axes: Axes, x: Array, figures: Any) -> None:
    axes.plot(x, figures, color=BLUE, marker="o" if len(x) <= 60 else "", markersize=3)
    axes.set_xlim(*_edges(x)[[0, -1]])
    axes.ticklabel_format(useOffset=False)
    if limits := _flat_range(figures):
        axes.set_ylim(limits)


def _draw_map(axes: Axes, coordinates: list[Array], figures: Any) -> None:
    limits = _flat_range(figures)
    low, high = limits or (figures.min(), figures.max())
    # Beside an impossible region a figure can run away, and would wash out the rest.
    usual = high if limits else np.quantile(figures.compressed(), 0.95)
    clipped = usual > low and high - low > 4 * (usual - low)
    image = axes.pcolorfast(
        *map(_edges, coordinates),
        figures.T,
        cmap=colormaps["viridis"].with_extremes(bad=_BLANK),
        vmin=low,
        vmax=usual if clipped else high,
    )
    axes.grid(False)
    bar = axes.inset_axes((1.03, 0, 0.04, 1))
    axes.figure.colorbar(image, cax=bar, extend="max" if clipped else "neither")
    bar.set_title("", y=1)
    bar.locator_params(axis="y", nbins=5)
    bar.ticklabel_format(axis="y", useOffset=False)


def _draw_status(axes: Axes, coordinates: list[Array], status: NDArray[Any]) -> None:
    names = sorted(set(status.ravel()), key=lambda name: (name != "ok", name))
    colours = [GREEN] * ("ok" in names) + list(FAILURE_COLOURS) * 3
    codes = sum(number * (status == name) for number, name in enumerate(names))
    edges = [*map(_edges, coordinates), np.array([0.0, 1.0])][:2]
    axes.pcolorfast(
        *edges,
        np.atleast_2d(np.transpose(codes)),
        cmap=ListedColormap(colours[: len(names)]),
        vmin=-0.5,
        vmax=len(names) - 0.5,
    )
    axes.grid(False)
    if len(coordinates) == 1:
        axes.set_yticks([])
    patches = [Patch(color=one, label=name) for name, one in zip(names, colours, strict=False)]
    axes.legend(handles=patches, loc="upper right", fontsize="small", framealpha=0.85)
