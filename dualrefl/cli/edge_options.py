"""The options that ``edge-field`` and ``correct`` share."""

import math
from typing import Annotated, Literal

import typer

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


def in_radians(degrees: float | None) -> float | None:
    return None if degrees is None else math.radians(degrees)
