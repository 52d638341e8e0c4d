"""The feed's pattern, and the field that geometrical optics makes of it in the aperture."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.design.schema import Design
from dualrefl.presentation.plots.style import BLUE, GREEN, ORANGE, dress, new_figure
from dualrefl.synthesis.meridional.antenna import Antenna


def illumination_figure(antenna: Antenna) -> Figure:
    """Three panels: the feed's power, and the aperture's amplitude and phase."""
    design, rays = antenna.design, antenna.rays(401)
    figure = new_figure(10, 3.2)
    feed, amplitude, phase = figure.subplots(1, 3)
    draw_feed(feed, design)

    across, rim = f"r ({design.length_unit})", design.geometry.main_diameter / 2
    # Rays can crowd without limit at an edge.
    finite = np.isfinite(rays.I3)
    field = np.sqrt(np.maximum(rays.I3[finite], 0))
    amplitude.plot(rays.aperture_r[finite], field / field.max(), color=BLUE)
    amplitude.set(xlim=(0, rim), ylim=(0, 1.05))
    dress(amplitude, across, "Field, relative to its peak", "Aperture amplitude")

    delay = rays.Cp - rays.Cp[rays.aperture_r.argmin()]
    if design.wavenumber is None:
        values, label, least = delay, f"Delay ({design.length_unit})", 1e-3 * rim
    else:
        values, label, least = -np.degrees(design.wavenumber * delay), "Phase (deg)", 10.0
    phase.plot(rays.aperture_r, values, color=GREEN)
    # A flat phase would otherwise fill the plot with rounding noise.
    phase.update_datalim([(0, -least), (0, least)])
    phase.set(xlim=(0, rim))
    dress(phase, across, label, "Aperture phase")
    return figure


def draw_feed(axes: Axes, design: Design) -> None:
    pattern, geometry = design.feed_pattern, design.geometry
    widest = min(2 * geometry.feed_half_angle_deg, math.degrees(pattern.extent))
    degrees = np.linspace(0, widest, 301)
    power = pattern.power(np.radians(degrees).clip(0, pattern.extent))
    axes.plot(degrees, 10 * np.log10(np.maximum(power / power.max(), 1e-6)), color=BLUE)
    cone = geometry.feed_inner_angle_deg, geometry.feed_half_angle_deg
    axes.axvspan(*cone, color=ORANGE, alpha=0.15, lw=0)
    axes.set(xlim=(0, widest), ylim=(-40, 2))
    dress(axes, "Angle (deg)", "Power (dB)", "Feed; the cone in use is shaded")
