"""What a study of tolerances finds."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from dualrefl.notebook import Displayed
from dualrefl.studies.tolerances.budget import Trials


@dataclass(frozen=True)
class Sensitivity:
    """What one move does. The loss goes as its square, and the pointing in proportion."""

    #: As `sweep` names it, such as "as_built.sub.shift.z".
    key: str
    #: The size of move for the figures below: a length in the design's unit, or degrees.
    step: float
    #: At the beam's peak; the mean of a move each way.
    loss_db: float
    pointing_x_deg: float
    pointing_y_deg: float
    #: The same, once the subreflector is shifted for the highest gain.
    refocused_loss_db: float
    refocused_pointing_x_deg: float
    refocused_pointing_y_deg: float
    #: How far the budget lets it go each way. None with no budget, or if it needs no limit.
    limit: float | None


@dataclass(frozen=True, eq=False, kw_only=True)
class Tolerances(Displayed):
    """The result of `tolerances`."""

    frequency_ghz: float
    length_unit: str
    sensitivities: tuple[Sensitivity, ...]
    #: Whether the budget and the trials refocus each antenna.
    refocus: bool
    warnings: tuple[str, ...]
    #: The rest are None with no budget. The loss that is allowed, and the surfaces' random error.
    loss_db: float | None = None
    surface_rms: float | None = None
    trials: Trials | None = None

    @property
    def yield_share(self) -> float | None:
        """The share of the trials that lose no more than ``loss_db``."""
        if self.trials is None or self.loss_db is None:
            return None
        return float(np.mean(self.trials.loss_db <= self.loss_db))

    def summary(self) -> dict[str, Any]:
        """Every figure, by its name in summary.json."""
        names = "frequency_ghz", "length_unit", "refocus", "loss_db", "surface_rms"
        figures = {name: getattr(self, name) for name in names}
        figures["sensitivities"] = [asdict(each) for each in self.sensitivities]
        if (trials := self.trials) is None:
            return figures
        worst = trials.loss_db.argmax()
        return figures | {
            "trials": len(trials.loss_db),
            "seed": trials.seed,
            "yield": self.yield_share,
            "median_loss_db": float(np.median(trials.loss_db)),
            "pointing_95_deg": float(np.quantile(trials.pointing_deg, 0.95)),
            "worst": {
                "as_built": trials.worst,
                "loss_db": float(trials.loss_db[worst]),
                "pointing_deg": float(trials.pointing_deg[worst]),
                "analysed_loss_db": trials.analysed_loss_db,
                "analysed_pointing_deg": trials.analysed_pointing_deg,
                "opposite_loss_db": trials.opposite_loss_db,
                "method": trials.method,
            },
        }
