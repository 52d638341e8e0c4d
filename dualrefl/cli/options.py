"""The arguments and options that several commands share.

Name the --json parameter ``as_json``: a refusal is then reported as JSON too.
"""

from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

import dualrefl

if TYPE_CHECKING:
    from dualrefl import Antenna, Design, Kernels, Reflectors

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
SamplesOption = Annotated[int, typer.Option(metavar="N", help="Rows in profile.csv.")]
ProfileOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="Take the surfaces from this profile.csv.")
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


def open_kernels(folder: Path | None) -> "Kernels | None":
    """Load --kernels."""
    return None if folder is None else dualrefl.load_kernels(folder)


def open_surfaces(
    design: "Design", profile: Path | None, kernels: "Kernels | None" = None
) -> "tuple[Antenna | None, Reflectors]":
    """Those of --profile, or else the synthesized antenna and its own."""
    if profile is not None:
        return None, dualrefl.load_profile(profile)
    antenna = dualrefl.synthesize(design, kernels=kernels)
    return antenna, antenna.reflectors


def result_folder(out: Path | None, source: str, command: str) -> Path:
    """--out, or a folder in which no other design or command will overwrite the results."""
    if out is not None:
        return out
    path = Path(source)
    return Path("results") / (path.stem if path.is_file() else path.name) / command
