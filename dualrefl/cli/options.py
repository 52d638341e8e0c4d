"""The arguments and options that several commands share.

Name the --json parameter ``as_json``: a refusal is then reported as JSON too.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

if TYPE_CHECKING:
    from dualrefl.design.schema import Design

DesignArgument = Annotated[
    str, typer.Argument(metavar="DESIGN", help="A design file, or the name of an example.")
]
OutOption = Annotated[
    Path | None,
    typer.Option("--out", metavar="DIR", help="Folder for the results [results/DESIGN/COMMAND]."),
]
SetOption = Annotated[
    list[str] | None,
    typer.Option("--set", metavar="TABLE.KEY=VALUE", help="Change one key of the design."),
]
KernelsOption = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Kernels generated from your own laws. They are executed."),
]
JsonOption = Annotated[
    bool,
    typer.Option("--json", help="Print one JSON object, and nothing else, on standard output."),
]


def open_design(source: str, settings: Sequence[str] | None) -> "Design":
    """Load DESIGN and apply each --set."""
    from dualrefl.design.loading import load_design, parse_setting

    return load_design(source, dict(map(parse_setting, settings or ())))


def result_folder(out: Path | None, source: str, command: str) -> Path:
    """--out, or a folder in which no other design or command will overwrite the results."""
    if out is not None:
        return out
    path = Path(source)
    return Path("results") / (path.stem if path.is_file() else path.name) / command
