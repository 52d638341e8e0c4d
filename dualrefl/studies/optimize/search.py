"""Climb the model's efficiency by sequential quadratic programming.

The least efficiency of a band has corners, and a sidelobe limit may be out of reach. So two more
variables join the shapes: a floor under the efficiency at every frequency, and an allowance over
the limit. The search raises the one and pays dearly for the other, and all it sees is smooth.

For G/T, each efficiency is weighted by the start's system temperature over its own.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
from scipy import linalg
from scipy.optimize import Bounds, minimize

from dualrefl.numerics.arrays import Array
from dualrefl.progress import Progress
from dualrefl.studies.optimize.model import Figures, GainModel

#: Stiffness given to any movement, so that those which the aperture cannot see stay modest.
_DAMPING = 0.003
#: The efficiency that it is worth giving up to lower a sidelobe's field by one unit.
_SIDELOBE_PRICE = 20.0
#: SLSQP starts by giving each variable unit curvature. The last two have none, so they are scaled.
_LEVER = 30.0
#: The search ends when this many steps in a row have changed its score by less than this.
_PATIENCE, _SETTLED = 4, 5e-5


class _SettledError(Exception):
    """Ends SLSQP, whose own test is seldom met with gradients from finite differences."""


@dataclass
class Search:
    """``sidelobe`` is the highest field allowed in a watched lobe, over that on the axis."""

    model: GainModel
    sidelobe: float
    most_steps: int
    progress: Progress
    #: The coefficients of each allowed shape that beat all those before it.
    records: list[Array] = field(default_factory=list)
    _scores: list[float] = field(default_factory=list)
    _best: float = -np.inf

    @property
    def steps(self) -> int:
        return len(self._scores) - 1

    def run(self) -> None:
        model, start = self.model, self._start
        first = np.append(np.zeros(model.size), np.array(self._levels(start)) / _LEVER)
        cost = np.append(np.zeros(model.size), [-_LEVER, _SIDELOBE_PRICE * _LEVER])
        constraints: list[Any] = [
            {"type": "ineq", "fun": self._margins, "jac": self._margin_gradients},
            {"type": "ineq", "fun": lambda one: model.slack(self._coefficients(one))},
        ]
        with suppress(_SettledError):
            result = minimize(
                lambda variables, *_: float(cost @ variables),
                first,
                jac=lambda variables, *_: cost,
                method="SLSQP",
                bounds=Bounds(np.append(np.full(model.size + 1, -np.inf), 0), np.inf),
                constraints=constraints,
                options={"maxiter": self.most_steps + 1, "ftol": 1e-7},
            )
            self._visit(self._coefficients(result.x))

    @cached_property
    def _start(self) -> Figures:
        return self.model.figures(np.zeros(self.model.size))

    @cached_property
    def _most_power(self) -> Array:
        """The ideal feed does not conserve power exactly, and the search must not profit by it."""
        return np.maximum(self._start.radiated_power, 1.0)

    @cached_property
    def _whitening(self) -> Array:
        """From variables in which the Hessian is about the identity, to coefficients."""
        movement = linalg.block_diag(self.model.sub.mean_square, self.model.main.mean_square)
        return np.linalg.inv(np.linalg.cholesky(self.model.stiffness() + _DAMPING * movement)).T

    def _coefficients(self, variables: Array) -> Array:
        return self._whitening @ variables[:-2]

    def _weights(self, figures: Figures) -> Array:
        return np.asarray(self._start.temperature.max() / figures.temperature)

    def _levels(self, figures: Figures) -> tuple[float, float]:
        """The highest floor and the least allowance that these figures permit."""
        allowance = np.max(figures.sidelobes - self.sidelobe, initial=0.0)
        return float((figures.efficiency * self._weights(figures)).min()), float(allowance)

    def _margins(self, variables: Array) -> Array:
        figures = self.model.figures(self._coefficients(variables))
        floor, allowance = _LEVER * variables[-2:]
        return np.concatenate(
            [
                figures.efficiency * self._weights(figures) - floor,
                self._most_power - figures.radiated_power,
                self.sidelobe + allowance - figures.sidelobes,
            ]
        )

    def _margin_gradients(self, variables: Array) -> Array:
        # SLSQP asks for gradients at just those points that it has accepted.
        self._visit(self._coefficients(variables))
        slopes = self.model.gradients(self._coefficients(variables))
        here = self.model.figures(self._coefficients(variables))
        warming = (here.efficiency / here.temperature)[:, None] * slopes.temperature
        merit = self._weights(here)[:, None] * (slopes.efficiency - warming)
        blocks = [merit, -slopes.radiated_power, -slopes.sidelobes]
        shapes, counts = np.vstack(blocks), [len(rows) for rows in blocks]
        levers = np.repeat([[-_LEVER, 0], [0, 0], [0, _LEVER]], counts, axis=0)
        return np.hstack([shapes @ self._whitening, levers])

    def _visit(self, coefficients: Array) -> None:
        figures = self.model.figures(coefficients)
        floor, allowance = self._levels(figures)
        score = floor - _SIDELOBE_PRICE * allowance
        allowed = self.model.slack(coefficients).min() > -0.01
        if allowed and (figures.radiated_power < self._most_power + 0.002).all():
            if score > self._best and self._scores:
                self.records.append(coefficients)
            self._best = max(self._best, score)
        self._scores.append(score)
        noise = f", system {figures.temperature.max():.2f} K" if self.model.site else ""
        task = f"step {self.steps}, efficiency {figures.efficiency.min():.4f}{noise}"
        self.progress(task, self.steps / self.most_steps)
        settled = self.steps >= _PATIENCE and np.ptp(self._scores[-_PATIENCE:]) < _SETTLED
        if settled or self.steps >= self.most_steps:
            raise _SettledError
