"""The antenna in section: both reflectors, the rays, and the best-fit paraboloid."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.plots.style import BLUE, GREY, INK, ORANGE, RED, dress, new_figure
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.rays import Rays


def geometry_figure(antenna: Antenna) -> Figure:
    """The whole section, the subreflector enlarged, and the main's departure from a paraboloid."""
    unit = antenna.design.length_unit
    if any(antenna.refracting):
        return _lens_figure(antenna)
    figure = new_figure(10, 7.2, antenna.design.name)
    panels = figure.subplot_mosaic([["all", "all"], ["sub", "departure"]], height_ratios=[3, 2])
    outline = antenna.rays(401)

    for axes in panels["all"], panels["sub"]:
        _draw_section(axes, antenna, outline)
    radius = np.linspace(-1, 1, 201) * antenna.main.outer_radius
    fit = antenna.paraboloid
    panels["all"].plot(radius, fit.z(radius), "--", color=RED, lw=1, label="best-fit paraboloid")
    figure.legend(*panels["all"].get_legend_handles_labels(), loc="outside lower center", ncols=4)
    dress(panels["all"], f"x ({unit})", f"z ({unit})", "Section through the axis")

    _zoom_on_sub(panels["sub"], outline)
    dress(panels["sub"], f"x ({unit})", f"z ({unit})", "Subreflector")

    departure = outline.main_z - fit.z(outline.main_r)
    # An exact paraboloid would otherwise fill the plot with rounding noise.
    least = 1e-6 * antenna.main.outer_radius
    panels["departure"].plot(outline.main_r, departure, color=BLUE)
    panels["departure"].update_datalim([(0, -least), (0, least)])
    panels["departure"].axhline(0, ls="--", color=RED, lw=1)
    dress(panels["departure"], f"r ({unit})", f"z ({unit})", "Main reflector less the paraboloid")
    return figure


def _lens_figure(antenna: Antenna) -> Figure:
    """The section alone. The space between two refracting faces is shaded."""
    unit, figure = antenna.design.length_unit, new_figure(8, 7.2, antenna.design.name)
    axes, outline = figure.subplots(), antenna.rays(401)
    _draw_section(axes, antenna, outline)
    if all(antenna.refracting):
        r, z = (
            np.append(a, b[::-1])
            for a, b in ((outline.sub_r, outline.main_r), (outline.sub_z, outline.main_z))
        )
        axes.fill(r, z, -r, z, color=BLUE, alpha=0.15, lw=0)
    figure.legend(loc="outside lower center", ncols=3)
    dress(axes, f"x ({unit})", f"z ({unit})", "Section through the axis")
    return figure


def _draw_section(axes: Axes, antenna: Antenna, outline: Rays) -> None:
    # Even steps in feed angle show how the shaping spreads the rays over the aperture.
    fan = antenna.rays_from_feed(np.linspace(outline.theta1[0], outline.theta1[-1], 11))
    top = max(outline.sub_z.max(), outline.main_z.max(), 0) + 0.08 * antenna.main.outer_radius
    beyond = fan.x2p + top * np.tan(fan.theta3)
    # The first leg's length and height give its start, whatever the source.
    start = fan.x1 - np.sqrt(np.maximum(fan.r1**2 - (fan.sub_z - fan.alpha) ** 2, 0))
    x = np.array([start, fan.x1, fan.x2, beyond])
    z = np.array([fan.alpha, fan.sub_z, fan.main_z, np.full_like(fan.x1, top)])
    axes.plot(-x, z, color=GREY, lw=0.5, alpha=0.4)
    axes.plot(x, z, color=ORANGE, lw=0.8)[0].set_label("rays")
    main, sub = (outline.main_r, outline.main_z), (outline.sub_r, outline.sub_z)
    draw_metal(
        axes, antenna.design, main, sub, "surfaces" if any(antenna.refracting) else "reflectors"
    )


def draw_metal(
    axes: Axes,
    design: Design,
    main: tuple[Array, Array],
    sub: tuple[Array, Array],
    label: str = "reflectors",
) -> None:
    axes.plot(*_mirrored(*main), color=BLUE, lw=2.2, label=label)
    axes.plot(*_mirrored(*sub), color=BLUE, lw=2.2)
    axes.plot(0, design.geometry.feed_offset, "^", color=INK, label="feed")
    axes.set_aspect("equal", adjustable="datalim")


def _mirrored(radius: Array, z: Array) -> tuple[Array, Array]:
    """Both halves of a profile, with the pen lifted between them."""
    return np.concatenate([-radius, [np.nan], radius]), np.concatenate([z, [np.nan], z])


def _zoom_on_sub(axes: Axes, outline: Rays) -> None:
    reach = 1.25 * max(outline.sub_r.max(), np.ptp(outline.sub_z))
    middle = (outline.sub_z.max() + outline.sub_z.min()) / 2
    axes.set_aspect("equal", adjustable="box")
    axes.set(xlim=(-reach, reach), ylim=(middle - 0.55 * reach, middle + 0.45 * reach))
