"""``dualrefl edge-field``."""

from typing import Annotated

import typer

import dualrefl
from dualrefl.cli import options
from dualrefl.cli.delivery import deliver
from dualrefl.errors import InputError

MOST_SAMPLES = 200_001


def command(
    design: options.DesignArgument,
    model: options.ModelOption = "utd",
    polarisation_deg: options.PolarisationOption = None,
    signeg: options.SignegOption = 1,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help="Rows in aperture.csv [1001 or more].")
    ] = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find the field that the subreflector's rim diffracts."""
    if samples is not None and not 2 <= samples <= MOST_SAMPLES:
        raise InputError(f"samples must be a whole number from 2 to {MOST_SAMPLES:,}")
    chosen = options.open_design(design, settings, "edge-field")
    field = dualrefl.edge_field(
        chosen, model=model, polarisation=options.in_radians(polarisation_deg), signeg=signeg
    )

    from dualrefl.presentation.summaries.diffraction import edge_outcome

    deliver(edge_outcome(field, samples), options.result_folder(out, design, "edge-field"), as_json)
