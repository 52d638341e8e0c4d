"""``dualrefl tolerances``."""

from typing import Annotated, Literal

import typer

import dualrefl
from dualrefl.cli import options, wave_options
from dualrefl.cli.delivery import deliver


def command(
    design: options.DesignArgument,
    loss_db: Annotated[
        float | None,
        typer.Option(metavar="DB", help="Share this loss out as a budget, and try it."),
    ] = None,
    trials: Annotated[
        int | None, typer.Option(metavar="N", help="Antennas drawn within the budget [10000].")
    ] = None,
    seed: Annotated[int, typer.Option(metavar="N", help="For the same trials again.")] = 0,
    refocus: Annotated[
        bool,
        typer.Option("--refocus", help="Each antenna's subreflector is then shifted for gain."),
    ] = False,
    surface_rms: wave_options.SurfaceRmsOption = None,
    method: Annotated[
        Literal["auto", "go", "po"],
        typer.Option(case_sensitive=False, help="For the full analysis of the worst trial."),
    ] = "auto",
    blockage: wave_options.BlockageOption = True,
    profile: options.ProfileOption = None,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find how well each part must be aligned, and the yield of a budget."""
    chosen = options.open_design(design, settings, "tolerances")
    laws = options.open_kernels(kernels)
    stored = None if profile is None else dualrefl.load_profile(profile)
    antenna = dualrefl.synthesize(chosen, kernels=laws) if stored is None else None
    with wave_options.showing_progress() as progress:
        result = dualrefl.tolerances(
            chosen,
            stored or antenna,
            loss_db=loss_db,
            trials=trials,
            seed=seed,
            refocus=refocus,
            surface_rms=wave_options.parse_surface_rms(surface_rms, chosen.length_unit),
            method=method,
            blockage=blockage,
            memory_limit_gb=memory_limit_gb,
            kernels=laws,
            progress=progress,
        )

    from dualrefl.presentation.summaries.tolerances import tolerances_outcome

    outcome = tolerances_outcome(chosen, antenna, result)
    if stored is not None:
        outcome = outcome.with_profile(profile, stored)
    deliver(outcome, options.result_folder(out, design, "tolerances"), as_json)
