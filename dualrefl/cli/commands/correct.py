"""``dualrefl correct``."""

from typing import Annotated

import typer

from dualrefl.cli.edge_options import (
    Model,
    ModelOption,
    PolarisationOption,
    SignegOption,
    in_radians,
)
from dualrefl.cli.options import (
    DesignArgument,
    JsonOption,
    OutOption,
    SetOption,
    open_design,
    result_folder,
)
from dualrefl.cli.wave_options import showing_progress


def command(
    design: DesignArgument,
    model: ModelOption = Model.utd,
    iterations: Annotated[int, typer.Option(metavar="N", help="How many passes to make.")] = 1,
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
    polarisation_deg: PolarisationOption = None,
    signeg: SignegOption = 1,
    zone: Annotated[
        float,
        typer.Option(metavar="SHARE", help="How much of the radius to correct, from the boundary."),
    ] = 0.4,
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
    samples: Annotated[int, typer.Option(metavar="N", help="Rows in profile.csv.")] = 1001,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Correct the surfaces for the edge field, as Galindo does."""
    from dualrefl.cli.delivery import deliver
    from dualrefl.diffraction.correction import correct
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries import diffraction
    from dualrefl.synthesis.solve import synthesize

    chosen = open_design(design, settings)
    start = synthesize(chosen)
    # A bad count is refused now, and not after the work.
    start.rays(samples)
    with showing_progress() as progress:
        result = correct(
            start,
            model=model.value,
            iterations=iterations,
            option=option,
            rotated=rotated,
            polarisation=in_radians(polarisation_deg),
            signeg=signeg,
            zone=zone,
            smoothing=smoothing,
            judge=judge,
            progress=progress,
        )

    from dualrefl.presentation.plots.correction import correction_figure

    outcome = Outcome(
        title=f"Correction of {chosen.name}",
        design=chosen,
        summary=result.summary(),
        rows=diffraction.correction_rows(result),
        tables={
            "profile.csv": result.antenna.rays(samples).profile_columns(),
            **diffraction.correction_tables(result),
        },
        figures={"correction.png": correction_figure(result)},
        warnings=result.warnings,
        antenna=result.antenna,
        passed=result.antenna.residuals.passed,
    )
    deliver(outcome, result_folder(out, design, "correct"), as_json)
