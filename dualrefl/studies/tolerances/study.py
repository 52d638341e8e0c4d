"""From an antenna as drawn to its sensitivities, a budget, and trials of that budget."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.analysis.checks import require_arrangement, require_sense, require_size
from dualrefl.analysis.options import require_positive
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.analysis.rays.bundle import trace_bundle
from dualrefl.analysis.rays.methods import SpatialRays
from dualrefl.analysis.result import Analysis
from dualrefl.design.as_built import PARTS, AsBuilt
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import wavenumber_per_ghz
from dualrefl.progress import Progress, labelled
from dualrefl.studies.tolerances import budget
from dualrefl.studies.tolerances.model import IS_TURN, KEYS, LinearModel, linear_model
from dualrefl.studies.tolerances.result import Sensitivity, Tolerances
from dualrefl.synthesis.as_built import as_built

MOST_TRIALS, _MOST_LOSS_DB = 1_000_000, 3.0


@dataclass(frozen=True)
class Goal:
    """Each is described by `tolerances`."""

    loss_db: float
    trials: int
    seed: int

    def __post_init__(self) -> None:
        require_positive("`loss_db`", self.loss_db)
        if not 1e-4 <= self.loss_db <= _MOST_LOSS_DB:
            raise InputError(
                f"`loss_db` is from 0.0001 to {_MOST_LOSS_DB:g}, since the moves must be small; "
                f"not {self.loss_db:g}"
            )
        if not (isinstance(self.trials, int | np.integer) and 1 <= self.trials <= MOST_TRIALS):
            raise InputError(
                f"`trials` is a whole number from 1 to {MOST_TRIALS:,}, not {self.trials!r}"
            )
        if not (isinstance(self.seed, int | np.integer) and self.seed >= 0):
            raise InputError(f"`seed` is a whole number, zero or more, not {self.seed!r}")


def study(case: Case, goal: Goal | None, refocus: bool, progress: Progress) -> Tolerances:
    """With no goal, only the sensitivities."""
    system = case.system
    require_sense(system, case.options)
    if objection := SpatialRays().objection(system):
        raise InputError(f"tolerances moves parts sideways, but the analysis {objection}")
    require_arrangement(case)
    require_size(case, by_waves=False)
    rays = trace_bundle(case)
    model, limits = linear_model(case, rays), np.zeros(len(KEYS))
    doubts = [*case.feed.pattern.warnings, *system.warnings]
    if (flatness := abs(rays.field.sum()) / np.abs(rays.field).sum()) < 0.95:
        doubts.append(
            f"The aperture's phase is far from flat (its efficiency is {flatness**2:.2f}), and "
            "these figures are for an antenna in focus."
        )
    roughness = trials = None
    if goal is not None:
        roughness = budget.allowed_roughness(case, goal.loss_db)
        rough_db = budget.roughness_db(case, roughness)
        shared = model.refocused if refocus else model
        limits = budget.limits_for(shared, case, goal.loss_db - rough_db)
        drawn = budget.draw_moves(limits, goal.trials, goal.seed)
        moves = model.refocusing @ drawn if refocus else drawn
        trials = _tried(case, model, moves, rough_db, goal.seed, progress)
        doubts += _disagreement(trials, rough_db)
    return Tolerances(
        frequency_ghz=float(f"{case.wavenumber / wavenumber_per_ghz(system.length_unit):.14g}"),
        length_unit=system.length_unit,
        sensitivities=tuple(_sensitivities(case, model, limits)),
        refocus=refocus,
        warnings=tuple(doubts),
        loss_db=goal.loss_db if goal else None,
        surface_rms=roughness,
        trials=trials,
    )


def _sensitivities(case: Case, model: LinearModel, limits: Array) -> Iterator[Sensitivity]:
    """For round steps, which move the subreflector's rim by a fraction of a wavelength."""
    shift = 10.0 ** math.floor(math.log10(math.tau / case.wavenumber / 10))
    turn = 10.0 ** math.floor(math.log10(math.degrees(2 * shift / case.system.sub.diameter)))
    steps = np.where(IS_TURN, min(turn, 1.0), shift)
    figures = np.vstack(
        [
            [each.loss_db(np.diag(steps)), *each.pointing * steps]
            for each in (model, model.refocused)
        ]
    )
    for key, step, column, limit in zip(KEYS, steps, figures.T, limits, strict=True):
        # Rounding turns what symmetry forbids into zero.
        numbers: list[Any] = [float(step), *(column.round(10) + 0.0).tolist(), float(limit) or None]
        yield Sensitivity(key, *numbers)


def _tried(
    case: Case, model: LinearModel, moves: Array, rough_db: float, seed: int, progress: Progress
) -> budget.Trials:
    """The worst is analysed in full, and then the drawing by the same method."""
    losses = model.loss_db(moves) + rough_db
    worst = moves[:, losses.argmax()]
    # Waves that bounce between the reflectors are slow to find, and their ripple is no loss.
    options = replace(case.options, surface_rms=0.0, blockage=False)

    def analysed(move: Array | None, task: str) -> Analysis:
        system = as_built(
            case.system, None if move is None else AsBuilt.model_validate(_tables(move))
        )
        return analyze_system(system, [case.wavenumber], options, labelled(progress, task))[0]

    moved = analysed(worst, "worst trial, ")
    options = replace(options, method=moved.method)
    drawn = analysed(None, "drawing, ")
    loss, opposite = drawn.peak_gain_dbi - moved.peak_gain_dbi + rough_db, None
    if not _agrees(loss, losses.max(), rough_db):
        opposite = drawn.peak_gain_dbi - analysed(-worst, "its opposite, ").peak_gain_dbi + rough_db
    return budget.Trials(
        seed=seed,
        loss_db=losses,
        pointing_deg=np.hypot(*model.pointing @ moves),
        worst=_tables(worst),
        analysed_loss_db=loss,
        analysed_pointing_deg=math.dist(moved.squint_deg, drawn.squint_deg),
        method=moved.method,
        opposite_loss_db=opposite,
    )


def _tables(move: Array) -> dict[str, dict[str, list[float]]]:
    parts = zip(PARTS, move.reshape(3, 2, 3).tolist(), strict=True)
    return {part: {"shift": shift, "turn_deg": turn} for part, (shift, turn) in parts}


def _agrees(analysed_db: float, predicted_db: float, rough_db: float) -> bool:
    """To a quarter of what the moves cost."""
    return abs(analysed_db - predicted_db) <= (predicted_db - rough_db) / 4 + 0.005


def _disagreement(trials: budget.Trials, rough_db: float) -> list[str]:
    """The model gives the mean of both senses, which differ if the drawing is not at its best."""
    if (opposite := trials.opposite_loss_db) is None:
        return []
    predicted, analysed = trials.loss_db.max(), trials.analysed_loss_db
    if _agrees(mean := (analysed + opposite) / 2, predicted, rough_db):
        verdict = "Their mean confirms it, but by that method the drawing is not at its best focus"
    elif trials.method == "go" and mean > predicted:
        verdict = "Rays count all that passes a rim as lost, which overstates a small move's cost"
    else:
        verdict = "The model leaves out diffraction, and holds only for small moves"
    return [
        f"By method {trials.method} the worst trial loses {analysed:.3f} dB and its opposite "
        f"{opposite:.3f} dB, where the linear model gives both {predicted:.3f} dB. {verdict}. So "
        "the yield is approximate."
    ]
