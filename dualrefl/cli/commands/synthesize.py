"""``dualrefl synthesize``."""

from enum import StrEnum
from typing import Annotated

import typer

from dualrefl.cli.options import (
    DesignArgument,
    JsonOption,
    KernelsOption,
    OutOption,
    SetOption,
    open_design,
    result_folder,
)


class Solver(StrEnum):
    auto = "auto"
    quadrature = "quadrature"
    ode = "ode"


def command(
    design: DesignArgument,
    samples: Annotated[int, typer.Option(metavar="N", help="Rows in profile.csv.")] = 201,
    solver: Annotated[
        Solver, typer.Option(help="auto takes the quadrature wherever it applies.")
    ] = Solver.auto,
    kernels: KernelsOption = None,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Shape the two reflectors, and check them by ray tracing."""
    from dualrefl.cli.delivery import deliver
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.plots.geometry import geometry_figure
    from dualrefl.presentation.summaries.synthesis import summary_rows
    from dualrefl.synthesis.kernels import load_kernels
    from dualrefl.synthesis.solve import synthesize

    antenna = synthesize(
        open_design(design, settings),
        solver=solver.value,
        kernels=None if kernels is None else load_kernels(kernels),
    )
    outcome = Outcome(
        title=f"Synthesis of {antenna.design.name}",
        design=antenna.design,
        summary=antenna.summary(),
        rows=summary_rows(antenna),
        tables={"profile.csv": antenna.rays(samples).profile_columns()},
        figures={"geometry.png": geometry_figure(antenna)},
        warnings=antenna.warnings,
        antenna=antenna,
        passed=antenna.residuals.passed,
    )
    deliver(outcome, result_folder(out, design, "synthesize"), as_json)
