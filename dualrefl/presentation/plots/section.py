"""Any pair of reflectors in section, with the rays that they really give."""

import numpy as np
from matplotlib.figure import Figure

from dualrefl.analysis.rays.paths import feed_angle, follow_rays
from dualrefl.design.schema import Design
from dualrefl.model.optics import METAL_MIRRORS
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.numerics.arrays import ComplexArray
from dualrefl.presentation.plots.geometry import draw_metal
from dualrefl.presentation.plots.style import ORANGE, dress, new_figure

_RAYS, _POINTS = 12, 1001


def section_figure(design: Design, reflectors: Reflectors) -> Figure:
    """For surfaces that come with no rays of their own, such as those of a profile.csv."""
    unit, figure = design.length_unit, new_figure(10, 4.8, design.name)
    axes = figure.subplots()
    optics = reflectors.optics or METAL_MIRRORS
    is_known = reflectors.optics is not None or design.formulation in (None, "axial", "cylindrical")
    if is_known and optics.has_two_mirrors and not (optics.collimated or optics.ring_radius):
        for ray in traced_rays(reflectors, design.geometry.feed_offset):
            (line,) = axes.plot(ray.real, ray.imag, color=ORANGE, lw=0.8)
        line.set_label("rays from a point feed")
    main, sub = ((r := one.radii(_POINTS), one.z(r)) for one in (reflectors.main, reflectors.sub))
    draw_metal(axes, design, main, sub)
    figure.legend(loc="outside lower center", ncols=3)
    dress(axes, f"x ({unit})", f"z ({unit})", "Section through the axis")
    return figure


def traced_rays(reflectors: Reflectors, feed_z: float) -> list[ComplexArray]:
    """The corners x + iz of each ray. One that misses the main reflector ends in a stub."""
    sub, main = reflectors.sub, reflectors.main
    r = sub.radii(2 * _RAYS + 1)[1::2]
    rays = follow_rays(reflectors, r, feed_angle(r, sub.z(r), feed_z), feed_z)
    on_sub, on_main = (x + 1j * z for x, z in (rays.on_sub, rays.on_main))
    second, third = (1j * np.exp(-1j * angle) for angle in (rays.second, rays.third))
    top = max(on_sub.imag.max(), 0) + 0.08 * main.outer_radius
    ends = on_main + third * (top - on_main.imag)
    stubs = on_sub + second * 0.2 * main.outer_radius
    radius = np.abs(on_main.real)
    met = rays.arrived & (radius >= main.inner_radius) & (radius <= main.outer_radius)
    return [
        np.array([1j * feed_z, start, *([hit, end] if reflected else [stub])])
        for start, hit, end, stub, reflected in zip(on_sub, on_main, ends, stubs, met, strict=True)
    ]
