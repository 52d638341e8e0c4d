"""Limits for each move that share out a loss, and antennas drawn at random within them."""

import math
from dataclasses import dataclass, field

import numpy as np

from dualrefl.analysis.case import Case
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array
from dualrefl.studies.tolerances.model import IS_TURN, LinearModel
from dualrefl_generated import tubes

#: No limit is looser, since a move must stay small: a share of the subreflector, and degrees.
_WIDEST_SHIFT, _WIDEST_TURN_DEG = 0.05, 2.0
#: A move that costs less than this at its widest, in dB, needs no limit.
_HARMLESS_DB = 1e-5


@dataclass(frozen=True, eq=False)
class Trials:
    """Antennas whose every move is drawn evenly from between its limits."""

    seed: int
    #: Of each, by the linear model: the loss with that of the rough surfaces, and the beam's angle.
    loss_db: Array = field(repr=False)
    pointing_deg: Array = field(repr=False)
    #: The one with the most loss, as an [as_built] table.
    worst: dict[str, dict[str, list[float]]]
    #: Its loss and its beam's angle by a full analysis, and the method of that.
    analysed_loss_db: float
    analysed_pointing_deg: float
    method: str
    #: Only if that loss is not the model's: the same with every move reversed.
    opposite_loss_db: float | None


def roughness_db(case: Case, rms: float) -> float:
    efficiency = float(tubes.rough_surface_efficiency(case.feed.wavenumber * rms))
    return -10 * math.log10(max(efficiency, 1e-300)) + 0.0


def allowed_roughness(case: Case, loss_db: float) -> float:
    """That given, or else that which takes half of the loss. Ruze's law is for reflectors."""
    if given := case.options.surface_rms:
        if (cost := roughness_db(case, given)) >= loss_db:
            raise InputError(
                f"`surface_rms` alone costs {cost:.3g} dB, which leaves none of `loss_db` for the "
                "alignment"
            )
        return given
    if not case.system.optics.has_two_mirrors:
        return 0.0
    radian = 1 / case.feed.wavenumber
    return _rounded_down(radian * math.sqrt(loss_db / 2 / roughness_db(case, radian)))


def limits_for(model: LinearModel, case: Case, loss_db: float) -> Array:
    """Each move, at its limit, costs an equal share. One that needs no limit has zero."""
    widest = np.where(IS_TURN, _WIDEST_TURN_DEG, _WIDEST_SHIFT * case.system.sub.diameter)
    costs = model.loss.diagonal() * widest**2
    matters = costs > _HARMLESS_DB
    # What a move cannot use even at its widest goes to the others.
    rising = np.sort(costs[matters])
    shares = (loss_db - (rising.cumsum() - rising)) / np.arange(len(rising), 0, -1)
    share = next((each for each, cost in zip(shares, rising, strict=True) if each < cost), math.inf)
    limits = widest * np.sqrt(np.minimum(share / np.maximum(costs, _HARMLESS_DB), 1))
    return np.where(matters, [_rounded_down(limit) for limit in limits], 0.0)


def draw_moves(limits: Array, count: int, seed: int) -> Array:
    """As [number, trial]. A longer run begins with the trials of a shorter one."""
    return np.asarray((np.random.default_rng(seed).uniform(-1, 1, (count, len(limits))) * limits).T)


def _rounded_down(value: float) -> float:
    """To two digits, for a drawing."""
    place = 10.0 ** (math.floor(math.log10(value)) - 1)
    return float(f"{math.floor(value / place + 1e-9) * place:.2g}")
