"""The arguments and options that several commands share.

Name the --json parameter ``as_json``: a refusal is then reported as JSON too. Name --out ``out``,
and the argument ``design`` or ``file``: the folder is then checked before the command runs.
"""

import math
import os
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any, Literal

import typer

import dualrefl
from dualrefl.errors import InputError

if TYPE_CHECKING:
    from dualrefl import Design, Kernels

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
    Path | None,
    typer.Option(metavar="FILE", help="Take the surfaces from this profile.csv or surfaces.csv."),
]
KernelsOption = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Kernels generated from your own laws. They are executed."),
]
JsonOption = Annotated[
    bool,
    typer.Option("--json", help="Print one JSON object, and nothing else, on standard output."),
]
ModelOption = Annotated[
    Literal["utd", "galindo"],
    typer.Option(
        case_sensitive=False,
        help="utd is the uniform theory; galindo is historical, and overstates the lobe.",
    ),
]
PolarisationOption = Annotated[
    float | None,
    typer.Option(
        "--polarisation-deg",
        "--polarization-deg",
        metavar="ANGLE",
        help="Between E and the edge: 0 is the H-plane, 90 the E-plane, and 45 the mean around "
        "the rim [utd: 45, galindo: 0].",
    ),
]
SignegOption = Annotated[
    int,
    typer.Option(
        metavar="SIGN",
        help="1 for a linearly or circularly polarised feed, -1 for a radial or azimuthal one.",
    ),
]


def open_design(source: str, settings: Sequence[str] | None, command: str) -> "Design":
    """Load DESIGN and apply each --set, if the command can treat such a design."""
    from dualrefl.design.loading import load_design
    from dualrefl.design.offset import refuse_offset

    design = load_design(source, dict(map(parse_setting, settings or ())))
    refuse_offset(design, command)
    return design


def parse_setting(setting: str) -> tuple[str, Any]:
    """Split ``table.key=value``. The value is TOML, or else plain text; an empty one removes."""
    from dualrefl.readers.toml import parse_toml

    name, equals, text = (part.strip() for part in setting.partition("="))
    if not equals or not name:
        raise InputError(f"--set takes table.key=value, not {setting!r}")
    if not name.lower().startswith("parameters."):
        name = name.lower()
    if not text:
        return name, None
    try:
        value = parse_toml(f"value = {text}")["value"]
    except (ValueError, RecursionError):
        return name, text
    # A name or a file called 2024 is still text.
    return name, text if name.endswith(("name", "file")) and not isinstance(value, str) else value


def open_kernels(folder: Path | None) -> "Kernels | None":
    """Load --kernels."""
    return None if folder is None else dualrefl.load_kernels(folder)


def result_folder(out: Path | None, source: str, command: str) -> Path:
    """--out, or a folder in which no other design or command will overwrite the results."""
    if out is not None:
        return out
    path = Path(source)
    # Path.is_file raises for a name that is too long, or in a folder that is closed to us.
    name = path.stem if os.path.isfile(path) else path.name  # noqa: PTH113
    return Path("results") / name / command


def in_radians(degrees: float | None) -> float | None:
    return None if degrees is None else math.radians(degrees)
