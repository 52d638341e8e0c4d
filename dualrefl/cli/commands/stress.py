"""``dualrefl stress``."""

import tempfile
from pathlib import Path
from typing import Annotated

import typer

from dualrefl.cli import options
from dualrefl.errors import InputError


def command(
    start: Annotated[
        str | None,
        typer.Argument(
            metavar="DESIGN",
            help="The design to vary [lens for refracting laws, or else galindo-cassegrain].",
        ),
    ] = None,
    formulation: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A Python file with your own laws. It is executed."),
    ] = None,
    kernels: options.KernelsOption = None,
    designs: Annotated[int, typer.Option(metavar="N", min=1, help="How many to try.")] = 100,
    seed: Annotated[int, typer.Option(metavar="N", help="Another gives other designs.")] = 0,
    settings: options.SetOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Try laws on random designs, and print the smallest that fails."""
    from hypothesis.configuration import set_hypothesis_home_dir

    from dualrefl.cli.commands.generate import own_files
    from dualrefl.files.text import json_text
    from dualrefl.presentation.summaries.stress import stress_lines, stress_summary
    from dualrefl.studies.stress import stress

    if formulation is not None and kernels is not None:
        raise InputError("give --formulation or --kernels, not both")
    with tempfile.TemporaryDirectory() as scratch:
        if formulation is not None:
            kernels = Path(scratch, "kernels.py")
            kernels.write_text("".join(own_files(formulation)[0].values()), encoding="utf-8")
        laws = options.open_kernels(kernels)
        is_lens = laws is not None and "refracting" in (laws.surfaces or ())
        mirrors = "galindo-cassegrain" if laws is None or laws.is_round else "offset-gregorian"
        source = start or ("lens" if is_lens else mirrors)
        if start is None and is_lens:
            # Only the example's shape is wanted, not its laws.
            settings = ["formulation=", "parameters=", *(settings or ())]
        design = options.open_design(source, settings, "stress")
        # Hypothesis would otherwise leave its caches in the working folder.
        set_hypothesis_home_dir(scratch)
        try:
            result = stress(design, laws, designs, seed)
        finally:
            set_hypothesis_home_dir(None)
    if as_json:
        typer.echo(json_text(stress_summary(result, source)), nl=False)
    else:
        typer.echo("\n".join(stress_lines(result, source)))
    if not result.passed:
        raise typer.Exit(1)
