"""A design and some values of its keys in, a table out."""

import os
from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.progress import Progress
from dualrefl.studies.sweep.grid import Grid, make_grid
from dualrefl.studies.sweep.offset import OFFSET_COLUMNS, offset_row, solve_offset_grid
from dualrefl.studies.sweep.optics import COLUMNS, solve_grid, synthesize_row
from dualrefl.studies.sweep.result import Sweep, WaveRows
from dualrefl.studies.sweep.statuses import CODES, NAMES, OK
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.refusals import Codes

if TYPE_CHECKING:
    from dualrefl.analysis.sky import Site


def sweep(
    design: Design,
    vary: Mapping[str, ArrayLike],
    *,
    method: str | None = None,
    blockage: bool = True,
    near_field: bool | None = None,
    surface_rms: float = 0.0,
    tolerance: float = 1e-3,
    memory_limit_gb: float = 2.0,
    site: "Site | None" = None,
    workers: int | None = None,
    executor: Executor | None = None,
    checkpoint: str | os.PathLike[str] | None = None,
    kernels: Kernels | None = None,
    progress: Progress | None = None,
) -> Sweep:
    """Synthesize every combination of some keys' values. An impossible design is only marked.

    Args:
        vary: Values by key, such as ``{"feed.exponent": [8, 12, 16]}``. One entry of the path
            polynomial is ``aperture.path_polynomial.2``, and of a move ``as_built.sub.shift.2``.
        method: Adds ``analyze`` by this method to each row, with the next six arguments.
        workers: How many local processes share the analyses; by default one for each core.
        executor: Runs the analyses instead. It is left open.
        checkpoint: A folder that keeps each finished analysis, so that none is done twice.
        kernels: As for ``synthesize``.
        progress: Is called with the name of the present task and the fraction of it done.
    """
    if not isinstance(design, Design):
        raise InputError(f"sweep takes a Design, as from load_design, not {design!r:.60}")
    grid, report = make_grid(design, vary), progress or (lambda _task, _fraction: None)
    analyses = None
    options = {
        "blockage": bool(blockage),
        "near_field": None if near_field is None else bool(near_field),
        "surface_rms": float(surface_rms),
        "tolerance": float(tolerance),
        "memory_limit_gb": float(memory_limit_gb),
    }
    if method is not None:
        from dualrefl.analysis.options import Options
        from dualrefl.studies.sweep.analyses import Analyses, require_analyzable

        _require_workers(workers, executor, kernels)
        settings: dict[str, Any] = {"method": str(method).lower(), **options}
        require_analyzable(grid, Options(**settings, site=site))
        settings |= {} if site is None else {"site": asdict(site)}
        folder = None if checkpoint is None else Path(checkpoint)
        analyses = Analyses(grid, settings, folder, report)
    elif grid.varies_as_built:
        raise InputError("[as_built] bears only on the analysis, so give a method too")
    elif site is not None:
        raise InputError("the noise temperature comes from a wave analysis, so give a method too")
    elif idle := [key for key, value in options.items() if value not in _IDLE[key]]:
        raise InputError(f"{idle[0]} belongs to the wave analysis, so give a method too")

    solve, columns = (solve_offset_grid, OFFSET_COLUMNS) if design.offset else (solve_grid, COLUMNS)
    optics = solve(grid, kernels, report)
    reasons = _reasons(grid, optics.status, kernels)
    if "invalid" in reasons and np.isin(optics.status, [CODES["invalid"], CODES["size"]]).all():
        raise InputError(reasons["invalid"][1])
    figures, waves = dict(zip(columns, optics.figures, strict=True)), None
    if analyses is not None:
        from dualrefl.analysis.choice import METHODS
        from dualrefl.studies.sweep.analyses import Failure

        analyses.run(np.flatnonzero(optics.status == OK).tolist(), executor, workers)
        by_rays = settings["method"] in [each.name for each in METHODS if not each.uses_waves]
        is_near = not by_rays if near_field is None else bool(near_field)
        waves = WaveRows(settings | {"near_field": is_near}, {}, analyses.reused)
        for row, result in sorted(analyses.results.items()):
            if isinstance(result, Failure):
                optics.status[row] = CODES[result.status]
                reasons.setdefault(result.status, (row, result.reason))
            else:
                waves.findings[row] = result
    return Sweep(design, grid, optics.status, figures, optics.fault_radius, reasons, waves)


#: The values that ask nothing of a wave analysis. Geometrical optics takes the far field anyway.
_IDLE = {key: [value] for key, value in (sweep.__kwdefaults__ or {}).items()}
_IDLE["near_field"].append(False)


def _require_workers(
    workers: int | None, executor: Executor | None, kernels: Kernels | None
) -> None:
    if workers is not None and not (isinstance(workers, int | np.integer) and 1 <= workers <= 1024):
        raise InputError(f"workers must be a whole number from 1 to 1024, not {workers!r}")
    if executor is not None and not isinstance(executor, Executor):
        raise InputError(
            "executor must be a concurrent.futures.Executor; for Dask, give client.get_executor()"
        )
    if executor is not None and workers is not None:
        raise InputError("give workers or an executor, not both: an executor has its own workers")
    if kernels is not None:
        raise InputError(
            "a sweep analyses only the shipped laws, so with a method it takes no kernels"
        )


def _reasons(grid: Grid, status: Codes, kernels: Kernels | None) -> dict[str, tuple[int, str]]:
    """For each status but "ok", its first row and what ``synthesize`` says of that design."""
    found = {}
    for code in np.unique(status[status != OK]).tolist():
        row = int((status == code).argmax())
        try:
            design = grid.design_at(row)
            result = (offset_row if design.offset else synthesize_row)(design, kernels)
        except InputError as error:
            result = error
        if isinstance(result, DualreflError):
            found[NAMES[code]] = row, str(result)
    return found
