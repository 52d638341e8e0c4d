"""Any pair of reflectors in section, with the rays that they really give."""

import numpy as np
from matplotlib.figure import Figure

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.presentation.plots.style import BLUE, INK, ORANGE, dress, new_figure
from dualrefl.surfaces.profile import Reflectors
from dualrefl_generated import tubes

_RAYS, _POINTS = 12, 1001


def section_figure(design: Design, reflectors: Reflectors) -> Figure:
    """For surfaces that come with no rays of their own, such as those of a profile.csv."""
    unit, feed = design.length_unit, design.geometry.feed_offset
    figure = new_figure(10, 4.8, design.name)
    axes = figure.subplots()
    for ray in traced_rays(reflectors, feed):
        (line,) = axes.plot(ray.real, ray.imag, color=ORANGE, lw=0.8)
    line.set_label("rays from a point feed")
    for profile in reflectors.sub, reflectors.main:
        r = profile.radii(_POINTS)
        line, _ = axes.plot(np.column_stack([-r, r]), profile.z(r), color=BLUE, lw=2.2)
    line.set_label("reflectors")
    axes.plot(0, feed, "^", color=INK, label="feed")
    axes.set_aspect("equal", adjustable="datalim")
    figure.legend(loc="outside lower center", ncols=3)
    dress(axes, f"x ({unit})", f"z ({unit})", "Section through the axis")
    return figure


def traced_rays(reflectors: Reflectors, feed_z: float) -> list[ComplexArray]:
    """The corners x + iz of each ray. One that misses the main reflector ends in a stub."""
    sub, main = reflectors.sub, reflectors.main
    r = sub.radii(2 * _RAYS + 1)[1::2]
    on_sub = r + 1j * sub.z(r)
    inner = _reflected(on_sub - 1j * feed_z, sub.slope(r))
    radii = main.radii(_POINTS)
    surface = np.outer([1, -1], radii) + 1j * main.z(radii)
    top = max(on_sub.imag.max(), 0) + 0.08 * main.outer_radius

    rays = []
    for start, direction in zip(on_sub, inner, strict=True):
        # Seen along the ray, the surface crosses from one side to the other where they meet.
        seen = (surface - start) / direction
        before, after = seen[:, :-1], seen[:, 1:]
        met = ((before.imag > 0) != (after.imag > 0)) & (before.real > 0)
        corners = [start + direction * 0.2 * main.outer_radius]
        if met.any():
            a, b = before[met], after[met]
            hit = start + direction * (a - (b - a) * a.imag / (b - a).imag).real.min()
            radius = np.clip(abs(hit.real), main.inner_radius, main.outer_radius)
            outgoing = _reflected(direction, np.sign(hit.real) * main.slope(radius))
            corners = [hit, hit + outgoing * (top - hit.imag)]
        rays.append(np.array([1j * feed_z, start, *corners]))
    return rays


def _reflected(step: ComplexArray, slope: Array) -> ComplexArray:
    direction = step / np.abs(step)
    x, z = tubes.reflected_ray(direction.real, direction.imag, slope)
    return np.asarray(x + 1j * z)
