"""What the commands that analyse share: their options, and word of a long run's progress."""

import math
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated, Literal

import typer

from dualrefl.cli.lengths import parse_length
from dualrefl.errors import InputError

if TYPE_CHECKING:
    from dualrefl.analysis.sky import Site

MethodName = Literal["auto", "go", "po", "hybrid", "mom"]

BlockageOption = Annotated[
    bool,
    typer.Option(
        "--blockage/--no-blockage",
        help="Without it, only the main reflector radiates, lit once by the subreflector.",
    ),
]
NearFieldOption = Annotated[
    bool | None,
    typer.Option(
        "--near-field/--far-field",
        help="Light the subreflector by the feed's true field, or take its far field at every "
        "distance, which flatters the gain [the true field, except for method go].",
        show_default=False,
    ),
]
BandOption = Annotated[
    str | None,
    typer.Option(
        "--band", metavar="START:STOP:COUNT", help="Frequencies in GHz, instead of the design's."
    ),
]
SurfaceRmsOption = Annotated[
    str | None,
    typer.Option(
        metavar="LENGTH", help="Random error of the surfaces: 25um, or in the design's unit."
    ),
]
ToleranceOption = Annotated[
    float, typer.Option(metavar="X", help="Refine until the efficiency changes by less.")
]
MemoryOption = Annotated[
    float, typer.Option("--memory-limit-gb", metavar="GB", help="Refuse a larger problem at once.")
]
ElevationOption = Annotated[
    float | None,
    typer.Option(metavar="DEG", help="Give the noise temperature and G/T at this elevation [90]."),
]
SkyOption = Annotated[float | None, typer.Option(metavar="K", help="The sky's brightness [5].")]
GroundOption = Annotated[
    float | None, typer.Option(metavar="K", help="The ground's brightness [290].")
]
ReceiverOption = Annotated[
    float | None, typer.Option(metavar="K", help="The receiver's noise, for G/T [0].")
]

#: Seconds before a run counts as long, and between reports on a terminal and in a log.
PATIENCE, _TERMINAL_PAUSE, _LOG_PAUSE = 1.5, 0.2, 3.0


def parse_site(**options: float | None) -> "Site | None":
    """Any one of the four options asks for the noise."""
    from dualrefl.analysis.sky import Site

    given = {name: value for name, value in options.items() if value is not None}
    return Site(**given) if given else None


def parse_surface_rms(text: str | None, length_unit: str) -> float:
    return 0.0 if text is None else parse_length("--surface-rms", text, length_unit)


def parse_cuts(planes_deg: list[float] | None) -> list[float]:
    """The azimuths of --cut-deg, each once."""
    if not all(abs(phi) <= 360 for phi in planes_deg or ()):
        raise InputError("--cut-deg is an azimuth from -360 to 360")
    return list(dict.fromkeys(planes_deg or (0.0, 45.0, 90.0)))


def parse_band(text: str | None) -> list[float] | None:
    """Evenly spaced frequencies, both ends included."""
    if text is None:
        return None
    from dualrefl.api.analysis import MOST_FREQUENCIES

    try:
        first, last, number = text.split(":")
        start, stop, count = float(first), float(last), int(number)
    except ValueError:
        raise InputError(
            f"--band is START:STOP:COUNT in GHz, such as 10.7:12.75:5, not {text!r}"
        ) from None
    if not (0 < start <= stop < math.inf):
        raise InputError(f"--band {text}: START must be above zero, and STOP finite and no lower")
    if not 1 <= count <= MOST_FREQUENCIES or (count == 1) != (start == stop):
        raise InputError(
            f"--band {text}: COUNT is from 2 to {MOST_FREQUENCIES}, or 1 if START equals STOP"
        )
    return [start + (stop - start) * index / max(count - 1, 1) for index in range(count)]


@contextmanager
def showing_progress() -> Iterator[Callable[[str, float], None]]:
    """Report on standard error: one changing line on a terminal, or else a line now and then."""
    live = sys.stderr.isatty()
    due, width = time.monotonic() + PATIENCE, 0

    def report(task: str, fraction: float) -> None:
        nonlocal due, width
        if time.monotonic() < due:
            return
        due = time.monotonic() + (_TERMINAL_PAUSE if live else _LOG_PAUSE)
        line = f"{task}: {fraction:.0%}"
        typer.echo(f"\r{line:<{width}}" if live else line, err=True, nl=not live)
        width = len(line)

    try:
        yield report
    finally:
        if live and width:
            typer.echo(f"\r{'':<{width}}\r", err=True, nl=False)
