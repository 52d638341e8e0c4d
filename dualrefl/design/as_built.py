"""The [as_built] tables: how the antenna differs from its drawing."""

import math
import re
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BeforeValidator

from dualrefl.design.section import AnyCase, Count, Number, Section
from dualrefl.errors import InputError

PARTS = ("feed", "sub", "main")
HIGHEST_DEGREE = 32
_WIDEST_TURN_DEG = 45
_ENTRY = re.compile(
    r"as_built\.(feed|sub|main)\.(?:(shift|turn_deg|pivot)\.([012xyz])|(zernike)\.(\d{1,3})\.2)"
)


def _three(value: Any) -> Any:
    if isinstance(value, str) or not hasattr(value, "__len__") or len(value) != 3:
        raise ValueError("must be three numbers, [x, y, z]")
    return tuple(value)


def _slight(turn: tuple[float, ...]) -> tuple[float, ...]:
    if math.hypot(*turn) > _WIDEST_TURN_DEG:
        raise ValueError(f"must be a turn of at most {_WIDEST_TURN_DEG} degrees")
    return turn


def _triples(terms: Any) -> Any:
    try:
        return tuple(map(_three, terms))
    except (TypeError, ValueError):
        raise ValueError(
            "must be a list of [degree, order, peak], such as [[2, 2, 0.001]]"
        ) from None


def _existing(term: tuple[int, int, float]) -> tuple[int, int, float]:
    degree, order, _ = term
    if abs(order) > degree or (degree - order) % 2 or degree > HIGHEST_DEGREE:
        raise ValueError(
            f"must have a degree of at most {HIGHEST_DEGREE}, and an order no larger in size that "
            "differs from it by an even number"
        )
    return term


Vector = Annotated[tuple[Number, Number, Number], BeforeValidator(_three)]
_Term = Annotated[tuple[Count, int, Number], AfterValidator(_existing)]


class BuiltPart(Section):
    """A rigid move, in the antenna's axes."""

    shift: Vector = (0.0, 0.0, 0.0)
    #: A right-handed rotation vector, applied before the shift.
    turn_deg: Annotated[Vector, AfterValidator(_slight)] = (0.0, 0.0, 0.0)
    #: By default the feed's phase centre, or where its axial ray meets the surface.
    pivot: Vector | None = None


class BuiltSurface(BuiltPart):
    """Its errors belong to the surface as drawn, and move with it."""

    #: A table of x, y and the error.
    errors: Annotated[Path, AfterValidator(Path.absolute)] | None = None
    #: In place of what the error's heading says.
    errors_along: Annotated[Literal["normal", "z"], AnyCase] | None = None
    #: Degree, order (negative for the sine) and peak error along z.
    zernike: Annotated[tuple[_Term, ...], BeforeValidator(_triples)] = ()


class _Feed(BuiltPart):
    prefix = "as_built.feed."


class _Sub(BuiltSurface):
    prefix = "as_built.sub."


class _Main(BuiltSurface):
    prefix = "as_built.main."


class AsBuilt(Section):
    """Synthesis and export ignore it, and analysis applies it."""

    prefix = "as_built."

    feed: _Feed = _Feed()
    sub: _Sub = _Sub()
    main: _Main = _Main()

    def with_entry(self, key: str, value: float) -> "AsBuilt":
        """With one number changed, which is named as `entry_key` returns it."""
        _, name, vector, place, *_ = key.split(".")
        part = getattr(self, name)
        if (given := getattr(part, vector, None)) is None or int(place) >= len(given):
            raise InputError(f"to vary {key}, first give as_built.{name}.{vector} that entry")
        entries = list(given)
        entries[int(place)] = (*given[int(place)][:2], value) if vector == "zernike" else value
        return AsBuilt(**self.given() | {name: part.given() | {vector: entries}})


def entry_key(name: str) -> str:
    """The one spelling of a number of [as_built]: shift[2] and shift.z are both shift.2."""
    if (match := _ENTRY.fullmatch(re.sub(r"\[(\d+)\]", r".\1", name))) is None:
        raise InputError(
            f"{name} is no number to vary. Name one entry, as in as_built.sub.shift.2, "
            "as_built.feed.turn_deg.y, or as_built.main.zernike.0.2 for the first term's peak."
        )
    part, vector, axis, terms, place = match.groups()
    entry = f"{terms}.{int(place)}.2" if terms else f"{vector}.{'012xyz'.index(axis) % 3}"
    return f"as_built.{part}.{entry}"
