"""``dualrefl edge-field``."""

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
from dualrefl.errors import InputError

MOST_SAMPLES = 200_001


def command(
    design: DesignArgument,
    model: ModelOption = Model.utd,
    polarisation_deg: PolarisationOption = None,
    signeg: SignegOption = 1,
    samples: Annotated[
        int | None, typer.Option(metavar="N", help="Rows in aperture.csv [1001 or more].")
    ] = None,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the field that the subreflector's rim diffracts."""
    import numpy as np

    from dualrefl.cli.delivery import deliver
    from dualrefl.diffraction.field import edge_field
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries import diffraction

    if samples is not None and not 2 <= samples <= MOST_SAMPLES:
        raise InputError(f"samples must be a whole number from 2 to {MOST_SAMPLES:,}")
    chosen = open_design(design, settings)
    field = edge_field(
        chosen, model=model.value, polarisation=in_radians(polarisation_deg), signeg=signeg
    )
    fields = field.aperture()
    if samples is not None:
        fields = field.aperture(np.linspace(fields.radius[0], fields.radius[-1], samples))

    from dualrefl.presentation.plots.edge_field import aperture_figure, pattern_figure

    outcome = Outcome(
        title=f"Edge field of {chosen.name}",
        design=chosen,
        summary=field.summary(),
        rows=diffraction.edge_rows(field),
        tables={
            "aperture.csv": diffraction.aperture_columns(fields),
            "pattern.csv": diffraction.pattern_columns(field.pattern()),
        },
        figures={"aperture.png": aperture_figure(field), "pattern.png": pattern_figure(field)},
        warnings=field.warnings,
        antenna=field.antenna,
    )
    deliver(outcome, result_folder(out, design, "edge-field"), as_json)
