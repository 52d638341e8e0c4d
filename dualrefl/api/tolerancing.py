"""`tolerances`: from a design and some arguments, to the study of its alignment."""

from dataclasses import replace

from dualrefl.analysis.case import Case
from dualrefl.analysis.choice import require_name
from dualrefl.analysis.options import Options
from dualrefl.api.analysis import drawn_system, wavenumbers
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.progress import Progress, silent
from dualrefl.studies.tolerances.result import Tolerances
from dualrefl.studies.tolerances.study import Goal, study
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.system import Given


def tolerances(
    design: Design,
    reflectors: Given | None = None,
    *,
    loss_db: float | None = None,
    trials: int | None = None,
    seed: int = 0,
    refocus: bool = False,
    surface_rms: float = 0.0,
    method: str = "auto",
    blockage: bool = True,
    frequency_ghz: float | None = None,
    memory_limit_gb: float = 2.0,
    kernels: Kernels | None = None,
    progress: Progress | None = None,
) -> Tolerances:
    """The loss and pointing for each move of each part; and if asked, a budget and its yield.

    Args:
        loss_db: The loss at the beam's peak that the budget shares out. With only ``trials``, 0.2.
        trials: How many antennas are drawn within the budget. With only ``loss_db``, 10,000.
        seed: The same seed draws the same antennas.
        refocus: The budget lets each antenna's subreflector be shifted for the highest gain.
        surface_rms: The surfaces' random error, if it is known. If not, it gets half of the loss.
        method: For the full analysis of the worst trial, unblocked: "go", "po" or "auto".
        reflectors, blockage, frequency_ghz, memory_limit_gb, kernels, progress: As for `analyze`.
    """
    (wavenumber,) = wavenumbers(design, None if frequency_ghz is None else [frequency_ghz])
    options = Options(method, blockage, surface_rms=surface_rms, memory_limit_gb=memory_limit_gb)
    require_name(options.method)
    goal = None
    if loss_db is not None or trials is not None:
        goal = Goal(0.2 if loss_db is None else loss_db, 10_000 if trials is None else trials, seed)
    elif refocus or surface_rms:
        raise InputError("`refocus` and `surface_rms` bear only on a budget: give `loss_db` too")
    system = drawn_system(design, reflectors, kernels)
    if design.as_built is not None:
        ignored = "[as_built] is ignored: these tolerances are about the drawing."
        system = replace(system, warnings=(*system.warnings, ignored))
    return study(Case.at(system, wavenumber, options), goal, bool(refocus), progress or silent)
