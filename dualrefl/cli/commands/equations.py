"""``dualrefl equations``."""

from enum import StrEnum
from typing import Annotated

import typer

from dualrefl.cli.options import JsonOption
from dualrefl.errors import InputError


class Markup(StrEnum):
    text = "text"
    latex = "latex"
    markdown = "markdown"


def command(
    formulation: Annotated[
        str,
        typer.Option(
            metavar="FILE",
            help="A Python file with your own laws, which is executed; or axial, cylindrical or "
            "lens.",
        ),
    ] = "axial",
    markup: Annotated[
        Markup, typer.Option("--format", case_sensitive=False, help="LaTeX is a whole document.")
    ] = Markup.text,
    as_json: JsonOption = False,
) -> None:
    """Print the laws, and the equations that are derived from them."""
    from dualrefl.files.text import json_text
    from dualrefl_derivations.algebra import FormulationError
    from dualrefl_derivations.equations import equations_of
    from dualrefl_derivations.optics.loading import shipped_or_loaded

    try:
        equations = equations_of(shipped_or_loaded(formulation))
    except FormulationError as error:
        raise InputError(str(error)) from error
    typer.echo(
        json_text(equations.summary()) if as_json else getattr(equations, markup)(), nl=False
    )
