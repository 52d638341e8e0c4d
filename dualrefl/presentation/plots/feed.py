"""A feed's file against the smooth pattern that was made of it."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.analysis.pattern import decibels
from dualrefl.model.feeds.fitted import FittedPlanes
from dualrefl.model.feeds.reading import FeedReading
from dualrefl.presentation.plots.style import BLUE, GREEN, GREY, INK, ORANGE, dress, new_figure

_PLANES = (("E-plane", BLUE, "-"), ("H-plane", ORANGE, "--"))
_ANGLE = "theta (deg)"


def feed_figure(reading: FeedReading) -> Figure:
    """The whole pattern and, within the cone, the level, the phase and the fit's residual."""
    figure = new_figure(10, 7, reading.file.path.name)
    (whole, level), (phase, residual) = figure.subplots(2, 2)
    _draw_whole(whole, reading.fit)
    _draw_cone(level, phase, residual, reading.fit)
    if reading.phase_centre_wavelengths is None:
        phase.clear()
        phase.set_axis_off()
        phase.text(0.5, 0.5, "The file has no phase.", ha="center", color=GREY)
    return figure


def _draw_whole(axes: Axes, fit: FittedPlanes) -> None:
    theta = np.linspace(0, fit.theta[-1], 1441)
    planes = fit.planes(theta)
    cone = np.degrees([fit.inner_angle, fit.half_angle])
    axes.axvspan(*cone, color=GREY, alpha=0.15, lw=0, label="cone")
    for field, (name, colour, dashes) in zip(planes, _PLANES, strict=True):
        axes.plot(np.degrees(theta), decibels(field), dashes, color=colour, lw=1.2, label=name)
    cross = decibels((planes[0] - planes[1]) / 2)
    if cross.max() > -60:
        axes.plot(np.degrees(theta), cross, color=GREEN, lw=0.8, label="cross-polar at 45 deg")
    top = float(decibels(planes).max())
    axes.set(xlim=(0, np.degrees(theta[-1])), ylim=(top - 60, top + 3))
    axes.legend(frameon=False, fontsize="small")
    dress(axes, _ANGLE, "level (dB)", "The pattern that is kept")


def _draw_cone(level: Axes, phase: Axes, residual: Axes, fit: FittedPlanes) -> None:
    theta = np.linspace(fit.inner_angle, fit.half_angle, 301)
    sampled, samples = fit.theta[fit.in_cone], fit.samples[:, fit.in_cone]
    size = 4 if sampled.size < 60 else 2
    curves = zip(fit.planes(theta), samples, fit.planes(sampled), _PLANES, strict=True)
    for field, points, at_points, (name, colour, dashes) in curves:
        level.plot(np.degrees(theta), decibels(field), dashes, color=colour, lw=1.2, label=name)
        level.plot(np.degrees(sampled), decibels(points), "o", color=colour, ms=size)
        turns = np.unwrap(np.angle(field))
        near_curve = np.interp(sampled, theta, turns) + np.angle(points * at_points.conj())
        phase.plot(np.degrees(theta), np.degrees(turns), dashes, color=colour, lw=1.2)
        phase.plot(np.degrees(sampled), np.degrees(near_curve), "o", color=colour, ms=size)
    phase.plot(np.degrees(theta), np.degrees(fit.phase(theta)), ":", color=INK, label="co-polar")
    residual.axhline(0, color=GREY, lw=0.8)
    residual.plot(np.degrees(sampled), fit.level_errors(), "o", color=INK, ms=size)
    # Rounding errors are not worth magnifying.
    for axes, least in ((phase, 1.0), (residual, 0.01)):
        low, high = axes.get_ylim()
        axes.set_ylim(min(low, -least), max(high, least))
    for axes in (level, phase):
        axes.legend(frameon=False, fontsize="small")
    dress(level, _ANGLE, "level (dB)", "Within the cone: samples and fit")
    dress(phase, _ANGLE, "phase (deg)", "Phase, seen from the phase centre")
    dress(residual, _ANGLE, "sample - fit (dB)", "Residual of the mean power")
