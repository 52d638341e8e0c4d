"""``dualrefl sweep``."""

from contextlib import nullcontext
from typing import Annotated

import typer

from dualrefl.cli.commands.analyze import Method
from dualrefl.cli.options import (
    DesignArgument,
    JsonOption,
    KernelsOption,
    OutOption,
    SetOption,
    open_design,
    result_folder,
)
from dualrefl.cli.wave_options import (
    BlockageOption,
    MemoryOption,
    NearFieldOption,
    showing_progress,
)
from dualrefl.errors import InputError


def command(
    design: DesignArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TABLE.KEY=START:STOP:COUNT",
            help="Even steps, both ends included, or a list A,B,C. Repeat it for a grid of up to "
            "10,000,000 designs (100,000 with --method).",
        ),
    ] = None,
    method: Annotated[
        Method | None,
        typer.Option(case_sensitive=False, help="Add a wave analysis to each row, as in analyze."),
    ] = None,
    blockage: BlockageOption = True,
    near_field: NearFieldOption = False,
    surface_rms: Annotated[
        float,
        typer.Option(metavar="LENGTH", help="Random error of the surfaces, in the design's unit."),
    ] = 0.0,
    tolerance: Annotated[
        float, typer.Option(metavar="X", help="Refine until the efficiency changes by less.")
    ] = 1e-3,
    memory_limit_gb: MemoryOption = 2.0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Processes for the analyses [one a core].")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the analyses on this Dask cluster.")
    ] = None,
    kernels: KernelsOption = None,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Vary keys of a design as a grid, with a row for each design.

    After an interrupt, the same command resumes: finished analyses are kept with the results.
    """
    from dualrefl.cli.delivery import deliver
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries import sweeps
    from dualrefl.sweeps.cluster import dask_executor
    from dualrefl.sweeps.ranges import parse_ranges
    from dualrefl.sweeps.result import csv_pieces
    from dualrefl.sweeps.study import sweep
    from dualrefl.synthesis.kernels import load_kernels

    chosen, values = open_design(design, settings), parse_ranges(vary or [])
    folder = result_folder(out, design, "sweep")
    if method is None and (scheduler is not None or workers is not None):
        raise InputError("--scheduler and --workers share out wave analyses, so give --method too")
    if scheduler is not None and workers is not None:
        raise InputError("give --workers or --scheduler, not both: a cluster has its own workers")
    try:
        with (
            nullcontext() if scheduler is None else dask_executor(scheduler) as executor,
            showing_progress() as progress,
        ):
            result = sweep(
                chosen,
                values,
                method=method and method.value,
                blockage=blockage,
                near_field=near_field,
                surface_rms=surface_rms,
                tolerance=tolerance,
                memory_limit_gb=memory_limit_gb,
                workers=workers,
                executor=executor,
                checkpoint=folder,
                kernels=None if kernels is None else load_kernels(kernels),
                progress=progress,
            )
    except KeyboardInterrupt:
        kept = " Finished rows are kept: run the same command again to resume." if method else ""
        typer.echo(f"Interrupted.{kept}", err=True)
        raise typer.Exit(130) from None

    from dualrefl.presentation.plots.sweep import sweep_figure

    summary = result.summary()
    outcome = Outcome(
        title=sweeps.title(chosen),
        design=chosen,
        summary=summary,
        rows=sweeps.summary_rows(summary),
        figures={"sweep.png": sweep_figure(result)},
        files={"sweep.csv": csv_pieces(result)},
        warnings=result.warnings,
        passed=not {"analysis_failed", "worker_died"} & set(summary["statuses"]),
    )
    deliver(outcome, folder, as_json)
