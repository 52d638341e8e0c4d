"""``dualrefl sweep``."""

from contextlib import nullcontext
from typing import Annotated

import typer

import dualrefl
from dualrefl.cli import options, wave_options
from dualrefl.cli.delivery import deliver
from dualrefl.errors import InputError


def command(
    design: options.DesignArgument,
    vary: Annotated[
        list[str] | None,
        typer.Option(
            metavar="TABLE.KEY=START:STOP:COUNT",
            help="Even steps, both ends included, or a list A,B,C. Repeat it for a grid of up to "
            "10,000,000 designs (100,000 with --method).",
        ),
    ] = None,
    method: Annotated[
        wave_options.MethodName | None,
        typer.Option(case_sensitive=False, help="Add a wave analysis to each row, as in analyze."),
    ] = None,
    blockage: wave_options.BlockageOption = True,
    near_field: wave_options.NearFieldOption = None,
    surface_rms: wave_options.SurfaceRmsOption = None,
    elevation_deg: wave_options.ElevationOption = None,
    sky_k: wave_options.SkyOption = None,
    ground_k: wave_options.GroundOption = None,
    receiver_k: wave_options.ReceiverOption = None,
    tolerance: wave_options.ToleranceOption = 1e-3,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    workers: Annotated[
        int | None, typer.Option(metavar="N", help="Processes for the analyses [one a core].")
    ] = None,
    scheduler: Annotated[
        str | None, typer.Option(metavar="ADDRESS", help="Run the analyses on this Dask cluster.")
    ] = None,
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Vary keys of a design as a grid, with a row for each design.

    After an interrupt, the same command resumes: finished analyses are kept with the results.
    """
    from dualrefl.cli.ranges import parse_ranges
    from dualrefl.studies.sweep.cluster import dask_executor

    chosen = options.open_design(design, settings, "sweep")
    values = parse_ranges(vary or [])
    folder = options.result_folder(out, design, "sweep")
    site = wave_options.parse_site(
        elevation_deg=elevation_deg, sky_k=sky_k, ground_k=ground_k, receiver_k=receiver_k
    )
    if method is None and (scheduler is not None or workers is not None):
        raise InputError("--scheduler and --workers share out wave analyses, so give --method too")
    if scheduler is not None and workers is not None:
        raise InputError("give --workers or --scheduler, not both: a cluster has its own workers")
    try:
        with (
            nullcontext() if scheduler is None else dask_executor(scheduler) as executor,
            wave_options.showing_progress() as progress,
        ):
            result = dualrefl.sweep(
                chosen,
                values,
                method=method,
                blockage=blockage,
                near_field=near_field,
                surface_rms=wave_options.parse_surface_rms(surface_rms, chosen.length_unit),
                tolerance=tolerance,
                memory_limit_gb=memory_limit_gb,
                site=site,
                workers=workers,
                executor=executor,
                checkpoint=folder,
                kernels=options.open_kernels(kernels),
                progress=progress,
            )
    except KeyboardInterrupt:
        kept = " Finished rows are kept: run the same command again to resume." if method else ""
        typer.echo(f"Interrupted.{kept}", err=True)
        raise typer.Exit(130) from None

    from dualrefl.presentation.summaries.sweeps import sweep_outcome

    deliver(sweep_outcome(result), folder, as_json)
