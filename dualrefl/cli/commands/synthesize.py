"""``dualrefl synthesize``."""

from typing import Annotated, Literal

import typer

import dualrefl
from dualrefl.cli import options
from dualrefl.cli.delivery import deliver


def command(
    design: options.DesignArgument,
    samples: Annotated[
        int | None,
        typer.Option(
            metavar="N",
            help="Rows in profile.csv [201]; for an offset design, rings in surfaces.csv [21].",
        ),
    ] = None,
    solver: Annotated[
        Literal["auto", "quadrature", "ode", "general"],
        typer.Option(help="auto takes the quickest that applies."),
    ] = "auto",
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Shape the two surfaces, and check them by ray tracing."""
    chosen = options.open_design(design, settings, "synthesize")
    antenna = dualrefl.synthesize(chosen, solver=solver, kernels=options.open_kernels(kernels))

    from dualrefl.presentation.summaries.offset import offset_outcome
    from dualrefl.presentation.summaries.synthesis import synthesis_outcome

    if isinstance(antenna, dualrefl.OffsetAntenna):
        outcome = offset_outcome(antenna, 21 if samples is None else samples)
    else:
        outcome = synthesis_outcome(antenna, 201 if samples is None else samples)
    deliver(outcome, options.result_folder(out, design, "synthesize"), as_json)
