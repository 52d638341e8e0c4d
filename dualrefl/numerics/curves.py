"""Functions of one variable that know their derivatives: tables, polynomials and fits."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.panels import Panels, probed, refine

Interpolation = Literal["cubic", "pchip", "linear"]


@runtime_checkable
class Curve(Protocol):
    """A function with two derivatives, smooth between its knots."""

    @property
    def knots(self) -> Sequence[float] | Array: ...

    def __call__(self, x: Array, /, order: int = 0) -> Array: ...


class Table:
    """Values at points, and the curve through them. It never extrapolates.

    ``interpolation`` is "cubic" (a spline), "pchip" (no overshoot, for steps) or "linear".
    """

    def __init__(self, x: ArrayLike, y: ArrayLike, interpolation: Interpolation = "cubic") -> None:
        try:
            if np.iscomplexobj(y):
                raise TypeError("give the size and the phase as two tables")
            points, values = np.array(x, float), np.array(y, float)
        except (TypeError, ValueError) as error:
            raise InputError(f"a table holds real numbers only: {error}") from error
        if points.ndim != 1 or points.shape != values.shape or len(points) < 2:
            raise InputError("a table needs two lists of equal length, with two points or more")
        if not np.isfinite([points, values]).all():
            raise InputError("a table holds a value that is not finite")
        if interpolation not in ("cubic", "pchip", "linear"):
            raise InputError(f"interpolation is cubic, pchip or linear, not {interpolation!r}")
        order = points.argsort()
        self.x: Array = points[order]
        self.y: Array = values[order]
        if (repeats := np.diff(self.x) == 0).any():
            raise InputError(f"a table gives the point {self.x[1:][repeats][0]:g} twice")
        self.x.flags.writeable = self.y.flags.writeable = False
        self.interpolation = interpolation
        self._curve = self._interpolant()

    def __repr__(self) -> str:
        return f"Table({len(self.x)} points from {self.x[0]:g} to {self.x[-1]:g})"

    @property
    def knots(self) -> Array:
        return self.x

    def __call__(self, x: ArrayLike, /, order: int = 0) -> Array:
        points = np.asarray(x, float)
        if points.size:
            self.require_range(float(points.min()), float(points.max()), "the table")
        return np.asarray(self._curve(np.clip(points, self.x[0], self.x[-1]), order))

    def require_range(self, low: float, high: float, name: str) -> None:
        """Refuse to be used beyond the first and last points."""
        slack = 1e-9 * (self.x[-1] - self.x[0])
        if low < self.x[0] - slack or high > self.x[-1] + slack:
            raise InputError(
                f"{name} runs from {self.x[0]:.9g} to {self.x[-1]:.9g}, but is needed from "
                f"{low:.9g} to {high:.9g}. Extend it: nothing is extrapolated."
            )

    def mirrored(self) -> "Table":
        """A table that starts on the axis, continued evenly so that its spline is flat there.

        One that leaves the axis along a straight line is a cone, and keeps its point.
        """
        secants = np.diff(self.y) / np.diff(self.x)
        is_steep = abs(secants[0]) > 0.01 * np.abs(secants).max()
        if self.x[0] != 0 or (is_steep and 0.5 < self._curve(0.0, 1) / secants[0] < 2):
            return self
        x, y = np.append(-self.x[:0:-1], self.x), np.append(self.y[:0:-1], self.y)
        return Table(x, y, self.interpolation)

    def without_undershoot(self) -> "Table":
        """The same table, by "pchip" if a spline would dip to zero between positive points."""
        if self.interpolation != "cubic":
            return self
        turns = self._curve.derivative().roots(extrapolate=False)
        dips = (self._curve(turns[np.isfinite(turns)]) <= 0).any()
        return Table(self.x, self.y, "pchip") if dips else self

    def _interpolant(self) -> Any:
        # Importing SciPy's interpolators takes longer than a thousand designs.
        from scipy.interpolate import CubicSpline, PchipInterpolator, make_interp_spline

        if self.interpolation == "linear":
            return make_interp_spline(self.x, self.y, k=1)
        return (CubicSpline if self.interpolation == "cubic" else PchipInterpolator)(self.x, self.y)


@dataclass(frozen=True)
class Polynomial:
    """A polynomial in x / scale, with coefficients in rising powers. Each may be an array."""

    coefficients: Sequence[Array | float]
    scale: Array | float
    knots: Sequence[float] = ()

    def __call__(self, x: Array, /, order: int = 0) -> Array:
        terms = list(self.coefficients)
        for _ in range(order):
            terms = [power * term / self.scale for power, term in enumerate(terms)][1:]
        ratio = x / self.scale
        total = np.zeros_like(ratio)
        for term in reversed(terms):
            total = total * ratio + term
        return total


class FittedCurve:
    """A plain function, fitted so that it can be differentiated.

    ``rough_at`` is a point where it jumps or has a corner, or None. ``floor`` is a size below
    which its values do not matter.
    """

    def __init__(self, function: Function, edges: Array, floor: float = 0.0) -> None:
        scale = max(floor, 1e-300)

        def sample(panels: Panels) -> tuple[Array, Array, float]:
            nonlocal scale
            values, error = probed(lambda _owner, x: function(x), panels)
            scale = max(scale, float(np.abs(values).max()))
            return values[None], error / scale, 1e-14

        # A jump in curvature converges within this depth, and a corner does not.
        panels = refine(sample, Panels.between(edges), depth=20, most=400)
        worst = panels.error.argmax()
        self.rough_at = float(panels.left[worst]) if panels.error[worst] > 1e-12 else None
        self.knots, value = panels.edges, panels.series
        slope = value.derivative()
        self._series = value, slope, slope.derivative()

    def __call__(self, x: Array, /, order: int = 0) -> Array:
        return np.asarray(self._series[order](x)[0])
