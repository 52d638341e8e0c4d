"""A wave analysis for each design of a grid that exists."""

import math
import pickle
from collections.abc import Mapping
from concurrent.futures import Executor, Future, ThreadPoolExecutor
from pathlib import Path
from typing import Any, NamedTuple

from dualrefl.analysis.choice import able_methods, require_name
from dualrefl.analysis.options import Options
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.analysis.sky import Site
from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.progress import Progress
from dualrefl.studies.sweep.grid import Grid, require_size
from dualrefl.studies.sweep.journal import Finding, Journal
from dualrefl.studies.sweep.workers import local_cores, run_locally, run_on
from dualrefl.synthesis.as_built import as_built
from dualrefl.synthesis.system import system_of

MOST_ANALYSES = 100_000


class Failure(NamedTuple):
    status: str
    reason: str


def require_analyzable(grid: Grid, options: Options) -> None:
    """Refuse at once what every row's analysis would refuse."""
    require_size(list(grid.shape), MOST_ANALYSES, "sweep with a wave analysis")
    require_name(options.method)
    for row in (0, math.prod(grid.shape) - 1):
        try:
            design = grid.design_at(row)
            system = as_built(system_of(design), design.as_built)
        except DualreflError:
            continue  # That row will say so itself.
        able_methods(system, options)
        break
    if not any(axis.key in ("frequency_ghz", "wavelength") for axis in grid.axes):
        grid.design.require_wavenumber()


def analyze_row(design: Design, options: Mapping[str, Any]) -> Finding | Failure:
    """A worker's task. Whatever goes wrong in one row must not stop the others."""
    site = Site(**options["site"]) if "site" in options else None
    try:
        asked = Options(**{**options, "site": site})
        system = as_built(system_of(design), design.as_built)
        (analysis,) = analyze_system(system, [design.require_wavenumber()], asked)
        may_squint = design.as_built or design.aperture.path_xy
        beam = (analysis.peak_gain_dbi, *analysis.squint_deg) if may_squint else ()
    except DualreflError as error:
        return Failure("analysis_refused", str(error))
    except Exception as error:
        return Failure("analysis_failed", f"{type(error).__name__}: {error}")
    figures = analysis.aperture_efficiency, analysis.gain_dbi, analysis.convergence
    noise = analysis.noise
    station = (noise.antenna_temperature_k, noise.g_over_t_db) if noise else (None, None)
    return Finding(*figures, analysis.method, analysis.warnings, *station, *beam)


class Analyses:
    """Only findings go into the journal, so a later run tries the failures again."""

    def __init__(
        self, grid: Grid, options: Mapping[str, Any], checkpoint: Path | None, progress: Progress
    ) -> None:
        self._grid, self._options, self._progress = grid, options, progress
        self._journal = None if checkpoint is None else Journal(checkpoint, grid, options)
        self._count = 0
        self.results: dict[int, Finding | Failure] = {}
        #: How many of the results an earlier run had found.
        self.reused = 0

    def run(self, rows: list[int], executor: Executor | None, workers: int | None) -> None:
        if self._journal is not None:
            earlier = {row: self._journal.get(self._grid.values_at(row)) for row in rows}
            self.results |= {row: found for row, found in earlier.items() if found is not None}
        self._count, self.reused = len(rows), len(self.results)
        if not (rows := [row for row in rows if row not in self.results]):
            return
        self.tick()
        workers = workers or local_cores()
        try:
            if executor is not None:
                run_on(executor, self, rows)
            elif _can_travel(self._grid.design):
                run_locally(self, rows, workers)
            else:
                self._run_in_threads(rows, workers)
        except InputError:
            raise
        except DualreflError as error:
            cure = (
                "With a checkpoint folder, finished rows would be kept for another run."
                if self._journal is None
                else "Finished rows are kept: run the same sweep again to resume."
            )
            raise DualreflError(f"{error} {cure}") from error

    def submit(self, executor: Executor, row: int) -> Future[Any]:
        design = self._grid.design_at(row)
        # A worker may have another working directory.
        files = {"feed.file": design.feed.file, "aperture.file": design.aperture.file}
        if files := {key: file.absolute() for key, file in files.items() if file is not None}:
            design = design.replace(files)
        return executor.submit(analyze_row, design, self._options)

    def record(self, row: int, result: Finding | Failure) -> None:
        self.results[row] = result
        if self._journal is not None and isinstance(result, Finding):
            self._journal.add(self._grid.values_at(row), result)

    def give_up(self, row: int) -> None:
        reason = "its worker was killed each time, perhaps for want of memory"
        self.results[row] = Failure("worker_died", reason)

    def tick(self) -> None:
        done = len(self.results)
        self._progress(f"analysis, {done:,} of {self._count:,} rows", done / self._count)

    def _run_in_threads(self, rows: list[int], workers: int) -> None:
        threads = ThreadPoolExecutor(workers)
        try:
            run_on(threads, self, rows, 2 * workers)
        finally:
            threads.shutdown(wait=False, cancel_futures=True)


def _can_travel(design: Design) -> bool:
    """A lambda, or a function typed into a notebook, cannot reach a new process."""
    try:
        return b"__main__" not in pickle.dumps(design)
    except (pickle.PicklingError, AttributeError, TypeError):
        return False
