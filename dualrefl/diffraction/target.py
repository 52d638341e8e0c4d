"""The field to synthesize: the wanted field less an edge field, in a form that rays can follow."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.ndimage import gaussian_filter1d

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.curves import Table

#: Points of the grid, and knots of the tables, in one smoothing length.
_POINTS, _KNOTS = 4, 1.5
#: The correction fades in over this share of its zone.
_FADE = 0.4
#: Knots across the whole aperture, where nothing asks for more.
_FEWEST_KNOTS = 100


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

    def design_for(self, field: ComplexArray, smoothing: float, design: Design) -> Design:
        """The design with this field as its aperture."""
        radius = radii(design, self.fraction)
        count = len(radius)
        coarse = max(count // _FEWEST_KNOTS, 1)
        fine = min(max(int(smoothing / _KNOTS / (radius[1] - radius[0])), 1), coarse)
        # Closer knots begin a little before the correction does.
        busy = np.convolve(self.window > 0, np.ones(2 * coarse + 1), "same") > 0
        knots = [0]
        while knots[-1] < count - 1:
            knots.append(knots[-1] + (fine if busy[knots[-1]] else coarse))
        if len(knots) > 2 and knots[-1] > count - 1:
            del knots[-2]
        knots[-1] = count - 1

        path = self.path + np.unwrap(np.angle(field)) / design.require_wavenumber()
        tables = {"amplitude": np.abs(field), "path": path - path[0]}
        return design.replace(
            {"aperture": {key: Table(radius[knots], y[knots]) for key, y in tables.items()}}
        )


def grid(design: Design, smoothing: float) -> Array:
    """Fractions of the lit aperture, close enough for this smoothing."""
    inner, outer = radii(design, np.array([0.0, 1.0]))
    steps = math.ceil(_POINTS * (outer - inner) / smoothing)
    return np.linspace(0, 1, min(max(steps, 1000), 20000) + 1)


def radii(design: Design, fraction: Array) -> Array:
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
