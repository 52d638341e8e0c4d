"""The field to synthesize: the wanted field less an edge field, in a form that rays can follow."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.curves import Table

#: Points of the grid in one smoothing length.
_POINTS = 4
#: The correction fades in over this share of its zone.
_FADE = 0.4
#: The tables follow the field to this share of its peak, and to this many radians.
_TOLERANCE, _FEWEST_KNOTS = 1e-5, 21


@dataclass(frozen=True)
class Wanted:
    """The starting antenna's optics field, at even steps across the lit aperture.

    Fields on this grid have their phases counted from the wanted field's own.
    """

    fraction: Array
    amplitude: Array
    path: Array
    #: The share of the edge field to subtract at each point.
    window: Array

    def less(self, edge: ComplexArray, smoothing: float, design: Design) -> ComplexArray:
        """(5.5) and (5.6). ``smoothing`` is the Gaussian's standard deviation, as a length."""
        radius = radii(design, self.fraction)
        width = smoothing / (radius[1] - radius[0])
        # A field is even about the axis. At an edge, an odd image keeps its value and its slope.
        margin = min(math.ceil(5 * width), len(edge) - 1)
        padded = np.pad(edge, margin, "reflect", reflect_type="odd")
        if radius[0] == 0:
            padded[:margin] = edge[margin:0:-1]
        smooth = gaussian_filter1d(padded, width, mode="nearest", truncate=5)[margin:-margin]
        return np.asarray(self.amplitude - self.window * smooth)

    def design_for(self, field: ComplexArray, design: Design) -> Design:
        """The design with this field as its aperture."""
        radius = radii(design, self.fraction)
        path = self.path + np.unwrap(np.angle(field)) / design.require_wavenumber()
        amplitude = np.abs(field)
        tables = {
            "amplitude": _table(radius, amplitude, _TOLERANCE * amplitude.max()),
            "path": _table(radius, path - path[0], _TOLERANCE / design.require_wavenumber()),
        }
        return design.replace({"aperture": tables})


def _table(x: Array, y: Array, tolerance: float) -> Table:
    """A spline through few of the points that misses none. A knot costs the synthesis a panel."""
    knots = np.linspace(0, len(x) - 1, _FEWEST_KNOTS).astype(int)
    while True:
        table = Table(x[knots], y[knots])
        missed = np.maximum.reduceat(np.abs(table(x) - y), knots[:-1]) > tolerance
        if not missed.any():
            return table
        knots = np.union1d(knots, (knots[:-1] + knots[1:])[missed] // 2)


def grid(design: Design, smoothing: float) -> Array:
    """Fractions of the lit aperture, close enough for this smoothing."""
    inner, outer = radii(design, np.array([0.0, 1.0]))
    steps = math.ceil(_POINTS * (outer - inner) / smoothing)
    return np.linspace(0, 1, min(max(steps, 1000), 20000) + 1)


def radii(design: Design, fraction: Array) -> Array:
    """The radii at these fractions of the lit aperture."""
    geometry = design.geometry
    return (geometry.inner_diameter * (1 - fraction) + geometry.main_diameter * fraction) / 2


def window(design: Design, fraction: Array, zone: float) -> Array:
    """1 at the shadow boundary, and 0 beyond the share ``zone`` of the aperture from there."""
    if zone == 1:
        return np.ones_like(fraction)
    from_boundary = fraction if design.geometry.ray_order == "inverted" else 1 - fraction
    rise = ((zone - from_boundary) / (_FADE * zone)).clip(0, 1)
    # Flat to second order at both ends, so that the main reflector's curvature has no step.
    return np.asarray(rise - np.sin(2 * math.pi * rise) / (2 * math.pi))
