"""An offset antenna: in section, in perspective, and against the conics that fit it best."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.design.schema import Design
from dualrefl.model.surfaces.surface import Surface
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.plots.aperture import draw_feed
from dualrefl.presentation.plots.style import BLUE, GREY, INK, ORANGE, SKY, dress, new_figure
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.solution import OffsetRays


def offset_section_figure(antenna: OffsetAntenna) -> Figure:
    """The plane of symmetry, with rays at even steps of the feed's angle."""
    unit, figure = antenna.design.length_unit, new_figure(8, 6.2, antenna.design.name)
    axes = figure.subplots()
    name = "reflectors" if antenna.optics.has_two_mirrors else "surfaces"
    outline = _in_section(antenna, 201)
    x, _, z = _corners(antenna, _in_section(antenna, 13))
    axes.plot(x, z, color=ORANGE, lw=0.8)[0].set_label("rays")
    axes.plot(*outline.main.T[::2], color=BLUE, lw=2.2, label=name)
    axes.plot(*outline.sub.T[::2], color=BLUE, lw=2.2)
    axes.plot(x[:2, 6], z[:2, 6], "--", color=INK, lw=1, label="the feed's axis")
    axes.plot(0, 0, "o", color=INK, label="feed")
    title = "Section in the plane of symmetry" if antenna.is_symmetric else "Seen along y"
    axes.set_aspect("equal", adjustable="datalim")
    figure.legend(loc="outside lower center", ncols=4)
    dress(axes, f"x ({unit})", f"z ({unit})", title)
    return figure


def outlines_figure(design: Design, sub: Surface, main: Surface) -> Figure:
    """For surfaces that come with no rays: each rim and section, from the side and the front."""
    unit, figure = design.length_unit, new_figure(10, 4.8, design.name)
    views = ("z", "From the side"), ("y", "Along the beam")
    for axes, (upward, title) in zip(figure.subplots(1, 2), views, strict=True):
        shown = [0, "xyz".index(upward)]
        for surface in sub, main:
            (rim,) = axes.fill(*surface.rim[shown], fill=False, color=SKY, label="rims")
            across = surface.points(np.linspace(-1, 1, 101, dtype=complex))
            (section,) = axes.plot(*across[shown], color=BLUE, lw=2.2, label="sections")
        (feed,) = axes.plot(0, 0, "o", color=INK, label="feed")
        axes.set_aspect("equal", adjustable="datalim")
        dress(axes, f"x ({unit})", f"{upward} ({unit})", title)
    figure.legend(handles=[section, rim, feed], loc="outside lower center", ncols=3)
    return figure


def perspective_figure(antenna: OffsetAntenna) -> Figure:
    """Both reflectors, and some of the rays around the rim."""
    unit, figure = antenna.design.length_unit, new_figure(8, 6.2, antenna.design.name)
    axes: Any = figure.add_subplot(projection="3d", computed_zorder=False)
    cone = antenna.design.geometry.cone[1]
    mesh = antenna.rays_from_feed(np.linspace(0, cone, 13)[:, None], np.linspace(0, 2 * np.pi, 49))
    for points, layer in (mesh.main, 1), (mesh.sub, 3):
        x, y, z = np.moveaxis(points, -1, 0)
        axes.plot_surface(
            x, y, z, color=SKY, alpha=0.45, shade=False, edgecolor=BLUE, lw=0.15, zorder=layer
        )
        axes.plot(x[-1], y[-1], z[-1], color=BLUE, lw=1.5, zorder=layer)
    for ray in _corners(antenna, antenna.rays(2, 12)).transpose(2, 0, 1):
        axes.plot(*ray, color=ORANGE, lw=0.7, zorder=2)
    axes.plot([0], [0], [0], "o", color=INK, zorder=4)
    axes.set(xlabel=f"x ({unit})", ylabel=f"y ({unit})", zlabel=f"z ({unit})", aspect="equal")
    axes.locator_params(nbins=5)
    axes.view_init(elev=20, azim=-112)
    return figure


def departure_figure(antenna: OffsetAntenna) -> Figure:
    """Each surface, seen in its own frame, less its best conic along the normal."""
    unit, figure = antenna.design.length_unit, new_figure(10, 4.3)
    titles = "Subreflector less its best conic", "Main reflector less its best paraboloid"
    if not antenna.optics.has_two_mirrors:
        titles = "First surface less its best conic", "Second surface less its best paraboloid"
    surfaces = antenna.sub, antenna.main
    for axes, surface, title in zip(figure.subplots(1, 2), surfaces, titles, strict=True):
        fit = surface.conic
        # An exact conic would otherwise fill the plot with rounding noise.
        reach = max(fit.max_departure, 1e-6 * surface.size[0])
        departure = np.where(np.abs(fit.departure) < 1e-6 * reach, 0, fit.departure)
        places, label = surface.frame.to_local(fit.points), f"Toward the rays ({unit})"
        _draw_map(axes, places, departure, label, np.linspace(-reach, reach, 22), "RdBu_r")
        dress(axes, f"x ({unit})", f"y ({unit})", title)
    return figure


def offset_illumination_figure(antenna: OffsetAntenna) -> Figure:
    """The feed's power, and the field's amplitude over the aperture."""
    design, figure = antenna.design, new_figure(10, 3.8)
    feed, aperture = figure.subplots(1, 2)
    draw_feed(feed, design)
    theta = np.linspace(0, design.geometry.cone[1], 41)[:, None]
    rays = antenna.rays_from_feed(theta, np.linspace(0, 2 * np.pi, 72, endpoint=False))
    field = np.sqrt(np.maximum(design.feed_pattern.power(theta) * rays.throughput / rays.spread, 0))
    label, levels = "Field, relative to its peak", np.linspace(0, 1, 21)
    _draw_map(aperture, rays.aperture, field / field.max(), label, levels, "viridis")
    unit, is_flat = design.length_unit, design.aperture_field.path_xy.is_zero
    title = "Aperture amplitude" + "; the phase is flat" * is_flat
    dress(aperture, f"x ({unit})", f"y ({unit})", title)
    return figure


def _draw_map(
    axes: Axes, points: Array, values: Array, label: str, levels: Array, colours: str
) -> None:
    """Of values at points (ring, spoke). The first spoke is repeated to close the rings."""
    x, y, closed = (
        np.hstack([one, one[:, :1]]) for one in (points[..., 0], points[..., 1], values)
    )
    filled = axes.contourf(x, y, closed, levels, cmap=colours)
    axes.plot(x[-1], y[-1], color=GREY, lw=1)
    axes.set_aspect("equal")
    ticks = np.linspace(levels[0], levels[-1], 5)
    axes.figure.colorbar(filled, ax=axes, label=label, ticks=ticks, format="%.2g", shrink=0.85)


def _in_section(antenna: OffsetAntenna, count: int) -> OffsetRays:
    angle = np.linspace(-1, 1, count) * antenna.design.geometry.cone[1]
    return antenna.rays_from_feed(np.abs(angle), np.pi * (angle < 0))


def _corners(antenna: OffsetAntenna, rays: OffsetRays) -> Array:
    """Shaped (xyz, corner, ray), from the feed to a plane just beyond the antenna."""
    top = max(0, *rays.sub[:, 2], *rays.main[:, 2]) + 0.06 * antenna.design.geometry.main_diameter
    ends = rays.aperture + top * rays.exit_direction / rays.exit_direction[:, 2:]
    starts = rays.sub - rays.r1[:, None] * rays.direction
    return np.array([starts, rays.sub, rays.main, ends]).transpose(2, 0, 1)
