"""Draw the manual's pictures into docs/pictures, or into the folder named.

Every curve and ray is computed through dualrefl's public interface. The envelope is drawn just as
`analyze` draws it.
"""

import sys
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Arc

import dualrefl
from dualrefl.presentation.plots.cuts import beam_figure
from dualrefl.presentation.plots.geometry import geometry_figure
from dualrefl.presentation.plots.mounting import mounting_figure
from dualrefl.presentation.plots.station import envelope_figure

# Okabe and Ito's palette, which colour-blind readers can tell apart.
METAL, RAY, MARKED, INK, FAINT = "#0072b2", "#e69f00", "#d55e00", "#222222", "#999999"
Point = tuple[float, float]


def draw_section(axes: Axes, antenna: dualrefl.Antenna) -> None:
    """Both reflectors and the feed, cut through the axis."""
    for profile in (antenna.sub, antenna.main):
        r = np.linspace(profile.inner_radius, profile.outer_radius, 200)
        for side in (1, -1):
            axes.plot(side * r, profile.z(r), color=METAL, linewidth=2.5, zorder=3)
    axes.plot(0, antenna.design.geometry.feed_offset, "^", color=INK, markersize=8, zorder=4)
    axes.set_aspect("equal")


def draw_rays(
    axes: Axes, antenna: dualrefl.Antenna, degrees: Any, top: float, side: int = 1, color: str = RAY
) -> None:
    """Rays from the feed by way of both reflectors, for an aperture of flat phase."""
    rays = antenna.rays_from_feed(np.radians(np.atleast_1d(degrees)))
    zero = np.zeros_like(rays.x1)
    x = np.array([zero, rays.x1, rays.x2, rays.x2])
    z = [zero + antenna.design.geometry.feed_offset, rays.sub_z, rays.main_z, zero + top]
    axes.plot(side * x, z, color=color, linewidth=0.9 if color == RAY else 1.5)


def label(
    axes: Axes, at: Point, text: str, align: str = "center", color: str = INK, **style: Any
) -> None:
    family = "monospace" if "_" in text and "$" not in text else "sans-serif"
    axes.text(*at, text, ha=align, va="center", family=family, color=color, **style)


def guide(axes: Axes, start: Point, end: Point) -> None:
    axes.plot(*zip(start, end, strict=True), color=FAINT, linewidth=0.7, linestyle=(0, (4, 3)))


def dimension(axes: Axes, start: Point, end: Point) -> None:
    arrow = {"arrowstyle": "<|-|>", "color": INK, "linewidth": 0.8, "shrinkA": 0, "shrinkB": 0}
    axes.annotate("", start, end, arrowprops=arrow)


def angle(axes: Axes, at: Point, radius: float, start_deg: float, end_deg: float) -> None:
    axes.add_patch(Arc(at, 2 * radius, 2 * radius, theta1=start_deg, theta2=end_deg, color=INK))


def sketched_antenna(inner_diameter: float) -> dualrefl.Antenna:
    """A subreflector large enough to label."""
    sizes = {"sub_diameter": 0.56, "feed_offset": 0.16, "inner_diameter": inner_diameter}
    changes = {f"geometry.{key}": value for key, value in sizes.items()}
    return dualrefl.synthesize(dualrefl.load_design("galindo-cassegrain", changes))


def cassegrain() -> Figure:
    antenna = dualrefl.synthesize(dualrefl.load_design("galindo-cassegrain"))
    figure = Figure(figsize=(9, 3.5), layout="constrained")
    axes = figure.subplots()
    draw_section(axes, antenna)
    for side in (1, -1):
        draw_rays(axes, antenna, np.linspace(0, 30, 13), 0.26, side)
    axes.set(xlabel="x (m)", ylabel="z (m)")
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def geometry() -> Figure:
    """The keys of a design's [geometry], and the two depths that result."""
    antenna = sketched_antenna(inner_diameter=0.6)
    keys, sub, main = antenna.design.geometry, antenna.sub, antenna.main
    feed, hole, rim = keys.feed_offset, main.inner_radius, sub.outer_radius
    rim_z, tip_z, floor = float(sub.z(rim)), float(sub.z(0.0)), -antenna.main_depth
    figure = Figure(figsize=(9, 5.2), layout="constrained")
    axes = figure.subplots()
    draw_section(axes, antenna)
    draw_rays(axes, antenna, np.linspace(0, keys.feed_half_angle_deg, 6), rim_z)
    guide(axes, (0, floor - 0.04), (0, rim_z + 0.04))
    guide(axes, (-1.1, 0), (1.1, 0))
    label(axes, (1.11, 0), "z = 0", "left")
    label(axes, (0.72, rim_z + 0.05), "the beam, +z ↑")
    for radius, start, z, text in (
        (rim, rim_z, rim_z + 0.08, "sub_diameter"),
        (hole, floor, floor - 0.08, "inner_diameter"),
        (1.0, 0.0, floor - 0.22, "main_diameter"),
    ):
        dimension(axes, (-radius, z), (radius, z))
        label(axes, (0, z + 0.04 * np.sign(z)), text)
        for x in (-radius, radius):
            guide(axes, (x, start), (x, z))
    for x, low, high, source, text in (
        (-0.2, 0.0, feed, (0, feed), "feed_offset"),
        (-0.38, tip_z, rim_z, (0, tip_z), "sub_depth"),
        (-0.2, floor, 0.0, (-hole, floor), "main_depth"),
    ):
        dimension(axes, (x, low), (x, high))
        label(axes, (x - 0.03, (low + high) / 2), text, "right")
        guide(axes, source, (x, source[1]))
    guide(axes, (-rim, rim_z), (-0.38, rim_z))
    guide(axes, (0, feed), (-rim, rim_z))
    angle(axes, (0, feed), 0.2, 90, 90 + keys.feed_half_angle_deg)
    label(axes, (-0.14, feed + 0.18), "feed_half_angle_deg", "right")
    label(axes, (0.02, feed - 0.06), "feed", "left")
    axes.set(xlim=(-1.15, 1.3), ylim=(floor - 0.3, rim_z + 0.16))
    axes.axis("off")
    return figure


def symbols() -> Figure:
    """One ray, in Galindo's variables."""
    antenna = sketched_antenna(inner_diameter=0)
    ray = antenna.rays_from_feed(np.radians([11.0]))
    feed = (0.0, antenna.design.geometry.feed_offset)
    sub, main = (ray.x1[0], ray.sub_z[0]), (ray.x2[0], ray.main_z[0])
    rim_z = ray.alpha[0] + ray.beta[0]
    figure = Figure(figsize=(7, 5.4), layout="constrained")
    axes = figure.subplots()
    draw_section(axes, antenna)
    draw_rays(axes, antenna, 11.0, 0.12, color=MARKED)
    guide(axes, (0, -0.3), (0, rim_z + 0.05))
    for z, text in ((0, "aperture plane"), (rim_z, "plane of the subreflector's rim")):
        guide(axes, (-0.35, z), (1.05, z))
        label(axes, (1.05, z + 0.025), text, "right", color=FAINT)
    guide(axes, feed, (-0.33, feed[1]))
    guide(axes, sub, (sub[0], sub[1] - 0.2))
    dimension(axes, (-0.33, 0), (-0.33, feed[1]))
    dimension(axes, (-0.33, feed[1]), (-0.33, rim_z))
    dimension(axes, sub, (sub[0], rim_z))
    dimension(axes, (main[0] + 0.04, main[1]), (main[0] + 0.04, 0))
    angle(axes, feed, 0.2, 79, 90)
    angle(axes, sub, 0.13, -90, np.degrees(ray.theta2[0]) - 90)
    axes.plot([sub[0], main[0], main[0]], [sub[1], main[1], 0], "o", color=INK, ms=4, zorder=5)
    for at, text in {
        (-0.36, feed[1] / 2): r"$\alpha$",
        (-0.36, (feed[1] + rim_z) / 2): r"$\beta$",
        (-0.03, feed[1] + 0.2): r"$\theta_1$",
        (0.055, feed[1] + 0.1): "$r_1$",
        (sub[0] + 0.05, sub[1] - 0.165): r"$\theta_2$",
        (sub[0] + 0.12, sub[1] - 0.01): "$(x_1, y_1)$",
        (sub[0] - 0.035, (sub[1] + rim_z) / 2): "$y_1$",
        ((sub[0] + main[0]) / 2 + 0.04, (sub[1] + main[1]) / 2 + 0.02): r"$\rho_2$",
        (main[0] - 0.03, -0.05): r"$\rho_3$",
        (main[0] + 0.075, main[1] / 2): "$y_2$",
        (main[0] + 0.02, main[1] - 0.05): "$(x_2, y_2)$",
        (main[0] + 0.04, 0.04): "$x_2'$",
    }.items():
        label(axes, at, text, fontsize=13)
    axes.set(xlim=(-0.42, 1.08), ylim=(-antenna.main_depth - 0.05, rim_z + 0.07))
    axes.axis("off")
    return figure


def ring_focus() -> Figure:
    families = {
        "ADC": ("cassegrain", "normal"),
        "ADG": ("gregorian", "normal"),
        "ADE": ("cassegrain", "inverted"),
        "ADH": ("gregorian", "inverted"),
    }
    figure = Figure(figsize=(9, 6.4), layout="constrained")
    panels = figure.subplots(2, 2, sharex=True, sharey=True).flat
    for axes, (name, (kind, ray_order)) in zip(panels, families.items(), strict=True):
        keys = {"kind": kind, "ray_order": ray_order, "feed_offset": 0.4}
        keys |= {"sub_diameter": 0.34, "inner_diameter": 0.4}
        changes = {f"geometry.{key}": value for key, value in keys.items()}
        design = dualrefl.load_design("galindo-cassegrain", changes)
        antenna = dualrefl.synthesize(design.replace({"aperture.model": "classical"}))
        draw_section(axes, antenna)
        draw_rays(axes, antenna, np.linspace(0, 30, 7)[1:], 0.9)
        draw_rays(axes, antenna, 0.0, 0.9, color=INK)
        axes.set_title(f"{name}: {kind}, {ray_order}", fontsize="medium")
        axes.axis("off")
    return figure


def pattern() -> Figure:
    analysis = dualrefl.analyze(dualrefl.load_design("ku-band"))
    degrees = np.linspace(0, 4, 801)
    fields = analysis.pattern(np.radians(degrees))
    figure = Figure(figsize=(8, 4), layout="constrained")
    axes = figure.subplots()
    for field, name, colour, line in (
        (fields.e_plane, "E-plane", METAL, "-"),
        (fields.h_plane, "H-plane", RAY, "--"),
        (fields.cross, "Cross-polar, at 45°", FAINT, "-"),
    ):
        gain_dbi = 20 * np.log10(np.maximum(abs(field), 1e-3))
        axes.plot(degrees, gain_dbi, line, color=colour, label=name)
    axes.set(xlabel="Angle from the axis (deg)", ylabel="Gain (dBi)", xlim=(0, 4), ylim=(-10, 56))
    axes.grid(alpha=0.25)
    axes.legend(frameon=False)
    axes.spines[["top", "right"]].set_visible(False)
    return figure


def envelope() -> Figure:
    analysis = dualrefl.analyze(dualrefl.load_design("ku-band"), envelope="29-25log")
    assert analysis.envelope is not None
    return envelope_figure(analysis.envelope, analysis.frequency_ghz)


def mounting() -> Figure:
    antenna = dualrefl.synthesize(dualrefl.load_design("tv-dish"))
    assert isinstance(antenna, dualrefl.OffsetAntenna)
    return mounting_figure(antenna)


def offset_beam() -> Figure:
    found = dualrefl.analyze(dualrefl.load_design("meerkat"))
    assert isinstance(found, dualrefl.OffsetAnalysis)
    return beam_figure(found)


def offset() -> Figure:
    antenna = dualrefl.synthesize(dualrefl.load_design("offset-gregorian"))
    assert isinstance(antenna, dualrefl.OffsetAntenna)
    figure = Figure(figsize=(8, 5.2), layout="constrained")
    axes = figure.subplots()
    degrees = np.linspace(-30, 30, 97)
    rays = antenna.rays_from_feed(np.radians(abs(degrees)), np.pi * (degrees < 0))
    sub, main = rays.sub[:, ::2], rays.main[:, ::2]
    for on_sub, (x, z) in zip(sub[::12], main[::12], strict=True):
        axes.plot([0, on_sub[0], x, x], [0, on_sub[1], z, 0.6], color=RAY, linewidth=0.7)
    for surface in sub, main:
        axes.plot(*surface.T, color=METAL, linewidth=2.5, zorder=3)
    axes.plot(0, 0, "o", color=INK, zorder=4)
    label(axes, (-0.05, -0.06), "feed", "right")
    guide(axes, (0, -1.0), (0, 0.72))
    guide(axes, (0, 0), (1.38, 0))
    dimension(axes, (0, 0), tuple(sub[48]))
    axes.plot([-0.42, -0.05], [0.1, 0.14], color=FAINT, linewidth=0.7)
    label(axes, (-0.43, 0.1), "sub_distance", "right")
    guide(axes, tuple(sub[48]), tuple(1.6 * sub[48]))
    angle(axes, (0, 0), 0.66, 90, 110)
    label(axes, (-0.12, 0.78), "feed_tilt_deg (negative here)")
    x, _, z = antenna.main.frame.origin
    guide(axes, (x, z), (x, -1.05))
    dimension(axes, (0, -1.0), (x, -1.0))
    label(axes, (x / 2, -1.07), "main_x")
    dimension(axes, (x, 0), (x, z))
    label(axes, (x + 0.03, -0.22), "-main_z", "left")
    dimension(axes, (x - 1, 0.64), (x + 1, 0.64))
    label(axes, (x, 0.71), "main_diameter")
    axes.set(aspect="equal", xlim=(-0.9, 2.4), ylim=(-1.12, 0.84))
    axes.axis("off")
    return figure


PICTURES = {
    "envelope.png": envelope,
    "galindo-cassegrain.png": cassegrain,
    "geometry.png": geometry,
    "symbols.png": symbols,
    "ring-focus.png": ring_focus,
    "lens.png": lambda: geometry_figure(dualrefl.synthesize(dualrefl.load_design("lens"))),
    "pattern.png": pattern,
    "offset.png": offset,
    "mounting.png": mounting,
    "offset-beam.png": offset_beam,
}

if __name__ == "__main__":
    folder = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[1] / "pictures"
    for file_name, draw in PICTURES.items():
        draw().savefig(folder / file_name, dpi=120, metadata={"Software": None})
