"""``dualrefl correct``."""

from typing import Annotated

import typer

import dualrefl
from dualrefl.cli import options, wave_options
from dualrefl.cli.delivery import deliver


def command(
    design: options.DesignArgument,
    model: options.ModelOption = "utd",
    iterations: Annotated[
        int | None,
        typer.Option(metavar="N", help="How many passes to make [1; with --converge, up to 200]."),
    ] = None,
    converge: Annotated[
        bool,
        typer.Option("--converge", help="Go on, with less and less smoothing, while it helps."),
    ] = False,
    option: Annotated[
        int | None,
        typer.Option(
            metavar="SIGN",
            help="The main rim changes its radius (-1), moves along the axis (1), or stays (0) "
            "[utd: 0, galindo: -1].",
        ),
    ] = None,
    rotated: Annotated[
        bool, typer.Option("--rotated", help="Add the constant phase of the report's (5.3a).")
    ] = False,
    polarisation_deg: options.PolarisationOption = None,
    signeg: options.SignegOption = 1,
    zone: Annotated[
        float | None,
        typer.Option(
            metavar="SHARE",
            help="How much of the radius to correct, from the boundary [0.4; with --converge, 1].",
        ),
    ] = None,
    smoothing: Annotated[
        float | None,
        typer.Option(
            metavar="LENGTH",
            help="Smooth the edge field over just this length, in the design's unit [as needed].",
        ),
    ] = None,
    judge: Annotated[
        bool, typer.Option("--judge/--no-judge", help="Find the true efficiency before and after.")
    ] = True,
    near_field: wave_options.NearFieldOption = None,
    samples: options.SamplesOption = 1001,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Correct the surfaces for the edge field, as Galindo does."""
    start = dualrefl.synthesize(options.open_design(design, settings, "correct"))
    # A bad count is refused now, and not after the work.
    start.rays(samples)
    with wave_options.showing_progress() as progress:
        result = dualrefl.correct(
            start,
            model=model,
            iterations=iterations,
            converge=converge,
            option=option,
            rotated=rotated,
            polarisation=options.in_radians(polarisation_deg),
            signeg=signeg,
            zone=zone,
            smoothing=smoothing,
            judge=judge,
            near_field=near_field,
            progress=progress,
        )

    from dualrefl.presentation.summaries.diffraction import correction_outcome

    outcome = correction_outcome(result, samples)
    deliver(outcome, options.result_folder(out, design, "correct"), as_json)
