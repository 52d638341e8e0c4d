"""``dualrefl synthesize``."""

from typing import Annotated, Literal

import typer

import dualrefl
from dualrefl.cli import options
from dualrefl.cli.delivery import deliver


def command(
    design: options.DesignArgument,
    samples: options.SamplesOption = 201,
    solver: Annotated[
        Literal["auto", "quadrature", "ode"],
        typer.Option(help="auto takes the quadrature wherever it applies."),
    ] = "auto",
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Shape the two reflectors, and check them by ray tracing."""
    chosen = options.open_design(design, settings)
    antenna = dualrefl.synthesize(chosen, solver=solver, kernels=options.open_kernels(kernels))

    from dualrefl.presentation.summaries.synthesis import synthesis_outcome

    outcome = synthesis_outcome(antenna, samples)
    deliver(outcome, options.result_folder(out, design, "synthesize"), as_json)
