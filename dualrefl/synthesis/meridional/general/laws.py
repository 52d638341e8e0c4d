"""A formulation's residuals and their Jacobian, at some rays of one design."""

from dataclasses import replace
from typing import Any

import numpy as np

from dualrefl.design.batch import Batch
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.collocation import Linearised
from dualrefl.numerics.panels import Panels
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl_generated.axial import Centre, Front, Layout, Powers, Unknowns

#: The functions on the panels, in the kernel's order. Three angles come first.
UNKNOWNS = Unknowns._fields
THETA1, THETA2, THETA3, R1, RHO2, RHO3, X1, Y1, X2, Y2, X2P, CP0 = range(len(UNKNOWNS))
CONSTANTS = ("separation", "path_constant", "power_scale")
_COLUMNS = (*UNKNOWNS, *(f"d{name}" for name in UNKNOWNS), *CONSTANTS)


class LawSystem:
    """The laws of ``kernels`` for one design. The last of ``names`` only checks the others."""

    def __init__(self, design: Design, kernels: Kernels) -> None:
        self.kernels, self.optics = kernels, kernels.optics(design)
        #: The boundary conditions and patterns, with the kernels of free space.
        self.problem = problem = Problem(Batch(design), kernels.free_space)
        if self.optics is not None:
            if self.optics.feed_sense < 0 and problem.centre is not None:
                raise InputError(
                    "a feed that faces away from the beam needs a flat phase: "
                    'set feed.phase = "ignore"'
                )
            # Those kernels then need the pattern of the point source that sends the same power.
            sizes = problem.last_angle, problem.sub_radius
            problem.power = lambda at: problem.feed.power(at) * kernels.source_spread(at, *sizes)
        self.scales = np.where(np.arange(len(UNKNOWNS)) <= THETA3, 1.0, problem.rim_radius)
        self._layout = Layout(
            theta1max=problem.last_angle,
            x1max=problem.sub_radius,
            x2max=problem.rim_radius,
            branch=problem.branch,
            order=-1.0 if problem.inverted else 1.0,
        )

        fields = [field.split("_by_") for field in kernels.law_names]
        self.names = [name for name, *by in fields if not by and name != "throughput"]
        #: Whether the laws give Cp0 itself, and not only how it changes.
        self.fixes_feed_path = not any(by == ["dCp0"] for _, *by in fields)
        self._entries = [
            (place, self.names.index(name), _COLUMNS.index(by[0]))
            for place, (name, *by) in enumerate(fields)
            if by
        ]

    def fractions(self, values: Array) -> tuple[Array, Array]:
        """Of some rays, across the feed's cone and across the aperture."""
        problem = self.problem
        feed = (values[THETA1] - problem.first_angle) / problem.angle_span
        return feed, (problem.branch * values[X2P] - problem.first_radius) / problem.radius_span

    def at(self, values: Array, rates: Array, constants: Array) -> Any:
        """The results of the kernel ``residuals``, at rays shaped (unknowns, points, panels)."""
        problem, (separation, path_constant, power_scale) = self.problem, constants
        # On the way to a solution, a ray may stray outside the patterns.
        feed, aperture = (np.nan_to_num(one).clip(0, 1) for one in self.fractions(values))
        known = problem.prescribed(feed, aperture, path_constant)
        curvature = 0.0 if problem.centre is None else -problem.centre(known.theta1, 2)
        power, power_slope = _with_slope(lambda at: problem.feed.power(problem.angle(at)), feed)
        amplitude = problem.amplitude or np.ones_like
        shape, slope = _with_slope(lambda at: amplitude(problem.radius(at)) ** 2, aperture)
        slope *= power_scale / (problem.branch * problem.radius_span)
        return self.kernels.residuals(
            values,
            rates,
            Centre(known.alpha, separation - known.alpha, known.beta_slope, curvature),
            Front(known.Cp, known.Cp_slope, known.Cp_curvature),
            Powers(power, power_slope / problem.angle_span, power_scale * shape, slope, shape),
            self._layout,
        )

    def linearised(self, values: Array, rates: Array, constants: Array) -> Linearised:
        """By the unknowns and the constants, each in units of its scale."""
        found, count = self.at(values, rates, constants), len(UNKNOWNS)
        jacobian = np.zeros((len(_COLUMNS), len(self.names), *values.shape[1:]))
        for place, law, column in self._entries:
            jacobian[column, law] = found[place]
        scales = np.concatenate([self.scales, self.scales, self.constant_scales(constants)])
        residuals = np.array(found[: len(self.names)]).T
        return Linearised(residuals, *np.split(jacobian.T * scales, [count, 2 * count], axis=-1))

    def constant_scales(self, constants: Array) -> Array:
        return np.array([self.problem.rim_radius, self.problem.rim_radius, abs(constants[2])])

    def departures(self, rays: Panels, constants: Array) -> dict[str, float]:
        """How far each law is from holding between the nodes, relative to the antenna's size."""
        s = (np.arange(200)[:, None] + 0.5) / 200
        rates = replace(rays, values=rays.rates(rays.values)).series(s)
        system = self.linearised(rays.series(s), rates, constants)
        by_rate, by_value = (
            np.abs(part).max(axis=-1) for part in (system.by_rate, system.by_value)
        )
        departure = np.abs(system.residual) / (np.where(by_rate > 0, by_rate, by_value) + 1e-300)
        worst = np.nan_to_num(departure, nan=np.pi).max(axis=(0, 1))
        return dict(zip(self.names, worst.tolist(), strict=True))


def _with_slope(pattern: Function, fraction: Array) -> tuple[Array, Array]:
    """The slope only steers Newton's method, so a difference within each panel will do."""
    step = 1e-4 * np.ptp(fraction, axis=0) + 1e-15
    points = np.array([fraction, np.maximum(fraction - step, 0), np.minimum(fraction + step, 1)])
    values = pattern(points)
    return values[0], (values[2] - values[1]) / (points[2] - points[1])
