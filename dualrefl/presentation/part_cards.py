"""How the parts of a result show in a notebook. They know no design, and so no unit of length."""

from collections.abc import Mapping, Sequence
from itertools import cycle

import numpy as np
from matplotlib.figure import Figure

from dualrefl.analysis.pattern import Pattern, decibels
from dualrefl.galindo.diffraction.samples import ApertureFields, EdgePattern
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.presentation.plots.style import CURVE_COLOURS, dress, new_figure
from dualrefl.synthesis.meridional.rays import Rays

Part = Pattern | ApertureFields | EdgePattern | Rays | Reflectors | Profile
Card = tuple[str, Sequence[tuple[str, str]], Figure]
Curves = Mapping[str, tuple[Array, Array]]

_SHOWN_DB = 80
#: So few samples are marked, since a line through one of them would be nothing.
_FEW = 30


def part_card(part: Part) -> Card:
    """A heading, some rows and a picture."""
    match part:
        case Pattern():
            planes = {"E-plane": part.e_plane, "H-plane": part.h_plane, "Cross-polar": part.cross}
            angle = np.degrees(part.theta)
            return _levels("Pattern", "Angle from the axis (deg)", angle, "dBi", planes)
        case ApertureFields():
            return _levels("Aperture fields", "Radius", part.radius, "dB", _fields(part))
        case EdgePattern():
            angle, label = np.degrees(part.angle), "Angle from the main reflector's vertex (deg)"
            return _levels("Diffracted pattern", label, angle, "dB", _fields(part))
        case Rays():
            curves = {"Rays": (np.degrees(part.theta1), part.aperture_r)}
            rows = [(name, _span(values)) for name, values in part.profile_columns().items()]
            figure = _figure(curves, "Feed angle (deg)", "Aperture radius")
            return f"{part.theta1.size:,} rays", rows, figure
        case Reflectors():
            return _outlines("Reflectors", {"Subreflector": part.sub, "Main reflector": part.main})
        case Profile():
            return _outlines("Profile", {"Profile": part})


def _fields(part: ApertureFields | EdgePattern) -> dict[str, ComplexArray]:
    return {
        "Total": part.total,
        "Optics": part.optics,
        "Edge": part.edge,
        "Cross-polar": part.cross,
    }


def _levels(
    heading: str, x_label: str, x: Array, unit: str, fields: Mapping[str, ComplexArray]
) -> Card:
    levels = {name: decibels(field) for name, field in fields.items()}
    peaks = {
        name: np.max(one, where=np.isfinite(one), initial=-200) for name, one in levels.items()
    }
    floor = max(peaks.values()) - _SHOWN_DB
    shown = [name for name in levels if peaks[name] > floor]
    figure = _figure({name: (x, levels[name]) for name in shown}, x_label, f"Level ({unit})")
    (axes,) = figure.axes
    axes.set_ylim(max(axes.get_ylim()[0], floor), max(peaks.values()) + 3)
    rows = [(x_label, f"{_span(x)}, in {np.size(x):,} samples")]
    rows += [(f"{name} peak", f"{peaks[name]:.2f} {unit}") for name in shown]
    return heading, rows, figure


def _outlines(heading: str, profiles: Mapping[str, Profile]) -> Card:
    curves = {name: (r := one.radii(401), one.z(r)) for name, one in profiles.items()}
    figure = _figure(curves, "r", "z")
    figure.axes[0].set_aspect("equal", "datalim")
    rows = [
        (name, f"r from {_span(curves[name][0])}, depth {one.depth:.6g}")
        for name, one in profiles.items()
    ]
    return heading, rows, figure


def _figure(curves: Curves, x_label: str, y_label: str) -> Figure:
    figure = new_figure(8.0, 4.0)
    axes = figure.subplots()
    for (name, (x, y)), colour in zip(curves.items(), cycle(CURVE_COLOURS), strict=False):
        order, marker = np.argsort(x, axis=None), "." if np.size(x) < _FEW else ""
        axes.plot(np.ravel(x)[order], np.ravel(y)[order], c=colour, lw=1, marker=marker, label=name)
    dress(axes, x_label, y_label)
    if len(curves) > 1:
        figure.legend(loc="outside lower center", ncols=len(curves), frameon=False)
    return figure


def _span(values: Array) -> str:
    # Adding zero turns -0.0 into 0.0.
    return f"{np.min(values) + 0:.6g} to {np.max(values) + 0:.6g}" if np.size(values) else "none"
