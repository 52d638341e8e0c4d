"""Pictures of what a station is accepted by: its tipping curve and its sidelobe envelope."""

from matplotlib.figure import Figure
from matplotlib.ticker import FormatStrFormatter, LogLocator, NullFormatter

from dualrefl.analysis.envelope import EnvelopeCheck
from dualrefl.analysis.noise import Noise
from dualrefl.presentation.plots.style import BLUE, GREY, INK, RED, dress, new_figure


def tipping_figure(noise: Noise, start: Noise | None = None) -> Figure:
    """The antenna temperature and G/T against the elevation; ``start`` shows behind in grey."""
    site = noise.site
    title = f"Sky {site.sky_k:g} K, ground {site.ground_k:g} K, receiver {site.receiver_k:g} K"
    figure = new_figure(10.0, 4.0, title)
    labels = {"antenna_temperature_k": "Antenna temperature (K)", "g_over_t_db": "G/T (dB/K)"}
    curves = [(start.tipping_curve(), GREY, "Start")] if start else []
    curves.append((noise.tipping_curve(), BLUE, "Optimized" if start else ""))
    names = [name for name in labels if all(name in curve for curve, *_ in curves)]
    for axes, name in zip(figure.subplots(1, len(names), squeeze=False)[0], names, strict=True):
        for curve, colour, legend in curves:
            # On the horizon half the beam sees the ground, which would flatten all the rest.
            shown = curve["elevation_deg"] >= min(site.elevation_deg, 5)
            axes.plot(curve["elevation_deg"][shown], curve[name][shown], color=colour, label=legend)
        value = getattr(noise, name)
        marked = f"{value:.2f} at {site.elevation_deg:g} deg"
        axes.plot(site.elevation_deg, value, "o", color=INK, label=marked, clip_on=False)
        axes.set(xlim=(0, 90), xticks=range(0, 91, 15))
        axes.ticklabel_format(useOffset=False)
        if abs(site.ground_k - site.sky_k) < 1e-6 * site.ground_k:
            axes.set_ylim(value - 1, value + 1)
        dress(axes, "Elevation (deg)", labels[name])
        axes.legend()
    return figure


def envelope_figure(check: EnvelopeCheck, frequency_ghz: float | None) -> Figure:
    """The pattern under its envelope, with what breaks it in red."""
    at = f" at {frequency_ghz:.6g} GHz" if frequency_ghz else ""
    figure = new_figure(10.0, 4.5, f"Sidelobes{at} against {check.name}")
    axes = figure.subplots()
    theta, gain, limit = (check.table[key] for key in ("theta_deg", "gain_dbi", "envelope_dbi"))
    axes.plot(theta, gain, color=BLUE, lw=0.8, label="Pattern, highest in any plane")
    axes.plot(theta, limit, color=INK, lw=1.4, label="Envelope")
    axes.fill_between(theta, limit, gain, gain > limit, interpolate=True, color=RED, lw=0)
    worst = f"Worst margin, {check.margin_db:+.2f} dB at {check.worst_deg:.4g} deg"
    level = gain[theta.searchsorted(check.worst_deg)]
    axes.plot(check.worst_deg, level, "o", color=RED, mfc="none", label=worst, clip_on=False)
    axes.set(xscale="log", xlim=(theta[theta > 0][0], theta[-1]))
    axes.set_ylim(min(limit.min() - 25, level - 5), max(limit.max(), gain.max()) + 3)
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
    axes.xaxis.set_major_formatter(FormatStrFormatter("%g"))
    axes.xaxis.set_minor_formatter(NullFormatter())
    dress(axes, "Angle from the axis (deg)", "Gain (dBi)")
    figure.legend(frameon=False, loc="outside lower center", ncols=3)
    return figure
