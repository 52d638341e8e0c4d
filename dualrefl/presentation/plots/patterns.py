"""Pictures of a far-field pattern and of the gain over a band."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from dualrefl.analysis.pattern import decibels
from dualrefl.analysis.result import Analysis
from dualrefl.numerics.arrays import Array
from dualrefl.presentation.plots.style import BLUE, GREEN, GREY, ORANGE, dress, new_figure

NEAR_LOBES = 8
#: A cross-polar level below this is rounding, and is neither drawn nor quoted.
NO_CROSS_POLAR_DB = -150
#: Frequencies further apart than this share are in separate bands.
_WIDEST_STEP = 0.15


def pattern_title(analysis: Analysis) -> str:
    blockage = "" if analysis.blockage else ", no blockage"
    return (
        f"{analysis._beam_gain_dbi:.2f} dBi at {analysis.frequency_ghz:.6g} GHz "
        f"({analysis.method}{blockage})"
    )


def pattern_figure(analysis: Analysis, start: Analysis | None = None) -> Figure:
    """The main beam with its first lobes, and the whole pattern; ``start`` shows behind in grey."""
    figure = new_figure(10.0, 4.5, pattern_title(analysis))
    near, whole = figure.subplots(1, 2)
    pattern = analysis.pattern()
    widest = float(np.degrees(pattern.theta[-1]))
    close = min(widest, float(np.degrees(NEAR_LOBES / analysis.main_wavelengths)))
    # With a shaped phase the peak can be far off the axis, and far above the gain there.
    peak = float(decibels(np.array([pattern.e_plane, pattern.h_plane])).max())
    for axes, angle, floor, heading in (
        (near, close, peak - 55, "Near the axis"),
        (whole, widest, min(peak - 70, -25), "Whole pattern"),
    ):
        _draw_pattern(axes, analysis, start, 1.4 if axes is near else 0.6)
        axes.set(xlim=(0, angle), ylim=(floor, peak + 3))
        dress(axes, "Angle from the axis (deg)", "Gain (dBi)", heading)
    near.legend(frameon=False, loc="upper right")
    return figure


def _draw_pattern(axes: Axes, analysis: Analysis, start: Analysis | None, width: float) -> None:
    pattern = analysis.pattern()
    theta = np.degrees(pattern.theta)
    if start is not None:
        before = start.pattern(pattern.theta)
        level = np.maximum(decibels(before.e_plane), decibels(before.h_plane))
        axes.plot(theta, level, color=GREY, lw=0.7 * width, label="Start, higher plane")
    axes.plot(theta, decibels(pattern.e_plane), color=BLUE, lw=width, label="E-plane")
    axes.plot(theta, decibels(pattern.h_plane), color=ORANGE, lw=width, label="H-plane", ls="--")
    if analysis.beam.peak_cross_polar_db > NO_CROSS_POLAR_DB:
        cross = decibels(pattern.cross)
        axes.plot(theta, cross, color=GREEN, lw=0.7 * width, label="Cross-polar at 45 deg")


def _parted_into_bands(rows: Array) -> Array:
    """With a blank row, which breaks a line, at each step that is wide for a band or for these."""
    steps = np.diff(rows[:, 0])
    is_gap = (steps > _WIDEST_STEP * rows[:-1, 0]) | (steps > 3 * np.median(steps))
    return np.insert(rows, np.flatnonzero(is_gap) + 1, np.nan, axis=0)


def band_figure(band: Sequence[Analysis], start: Sequence[Analysis] = ()) -> Figure:
    """Gain and aperture efficiency against frequency."""
    figure = new_figure(10.0, 4.0, f"Over the band ({band[0].method})")
    gain, efficiency = figure.subplots(1, 2)
    for series, colour, label in ((start, GREY, "Start"), (band, BLUE, "Optimized")):
        if not series:
            continue
        rows = [(each.frequency_ghz, each.gain_dbi, each.aperture_efficiency) for each in series]
        frequency, gain_dbi, share = _parted_into_bands(np.array(sorted(rows), float)).T
        style = {"color": colour, "marker": "o", "markersize": 4, "label": label}
        gain.plot(frequency, gain_dbi, **style)
        efficiency.plot(frequency, share, **style)
    dress(gain, "Frequency (GHz)", "Gain (dBi)")
    dress(efficiency, "Frequency (GHz)", "Aperture efficiency")
    if start:
        gain.legend(frameon=False)
    return figure
