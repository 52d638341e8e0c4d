"""The keys that a sweep varies, and the grid of designs that their values span."""

import math
import sys
from bisect import bisect_left
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any, get_args

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.as_built import AsBuilt, entry_key
from dualrefl.design.batch import POLYNOMIAL, power_of
from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Aperture, Feed
from dualrefl.design.offset import Offset
from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.design.struts import Struts
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Flags

MOST_DESIGNS = 10_000_000
#: Those are solved one by one, in a tenth of a second or so.
MOST_OFFSET_DESIGNS = 100_000
HIGHEST_POWER = 32


@dataclass(frozen=True, eq=False)
class Axis:
    """One varied key."""

    #: As the caller wrote it, and as ``with_values`` takes it.
    name: str
    key: str
    values: Array
    #: Whether a design may have each value.
    allowed: Flags


@dataclass(frozen=True, eq=False)
class Grid:
    """Rows are numbered with the last axis running fastest."""

    design: Design
    axes: tuple[Axis, ...]

    @property
    def shape(self) -> tuple[int, ...]:
        return tuple(len(axis.values) for axis in self.axes)

    @property
    def size(self) -> int:
        return math.prod(self.shape)

    @property
    def varies_as_built(self) -> bool:
        return any(axis.key.startswith(AsBuilt.prefix) for axis in self.axes)

    def values_at(self, row: int) -> dict[str, float]:
        places = zip(self.axes, np.unravel_index(row, self.shape), strict=True)
        return {axis.key: float(axis.values[place]) for axis, place in places}

    def design_at(self, row: int) -> Design:
        return with_values(self.design, self.values_at(row))


def make_grid(design: Design, vary: Mapping[str, ArrayLike]) -> Grid:
    """Check the keys and their values. A value that no design may have is only marked."""
    if not isinstance(vary, Mapping) or not vary:
        raise InputError('give the keys to vary with their values, as {"feed.exponent": [8, 16]}')
    counts = [_count(values) for values in vary.values()]
    require_size(counts)
    if design.offset is not None:
        require_size(counts, MOST_OFFSET_DESIGNS, "sweep of an offset design")
    axes = tuple(_axis(design, name, values) for name, values in vary.items())
    keys = [axis.key for axis in axes]
    if twice := [key for key in keys if keys.count(key) > 1]:
        raise InputError(f"{twice[0]} is varied twice. Give it once, with all its values.")
    # Keys that are each allowed may still exclude one another.
    with_values(design, {axis.key: axis.values[axis.allowed][0] for axis in axes})
    return Grid(design, axes)


def extra_figures(grid: Grid, options: Mapping[str, Any]) -> tuple[str, ...]:
    """The columns that only some sweeps' analyses have."""
    may_squint = bool(grid.design.as_built or grid.varies_as_built or grid.design.aperture.path_xy)
    noise = ("antenna_temperature_k", "g_over_t_db") * ("site" in options)
    return noise + ("peak_gain_dbi", "squint_x_deg", "squint_y_deg") * may_squint


def require_size(counts: list[int], most: int = MOST_DESIGNS, kind: str = "sweep") -> None:
    if math.prod(counts) > most:
        raise InputError(
            f"a {kind} has at most {most:,} designs, not "
            f"{' x '.join(f'{count:,}' for count in counts):.100}. Use fewer values, or split it."
        )


def with_values(design: Design, values: Mapping[str, float]) -> Design:
    """The design with some numbers changed."""
    changes: dict[str, Any] = {}
    for key, value in values.items():
        if key.startswith(AsBuilt.prefix):
            tables = changes.get("as_built") or design.as_built or AsBuilt()
            changes["as_built"] = tables.with_entry(key, float(value))
        elif (power := power_of(key)) is None:
            changes[key] = int(value) if _KINDS.get(key) is int else float(value)
        else:
            terms = changes.setdefault(POLYNOMIAL, list(design.aperture.path_polynomial))
            terms += [0.0] * (power + 1 - len(terms))
            terms[power] = float(value)
    return design.replace(changes)


def _leaves(annotation: Any) -> Iterator[Any]:
    yield annotation
    for argument in get_args(annotation):
        yield from _leaves(argument)


#: int or float for each numeric key of the schema, and None for the other keys.
_KINDS = {
    table.prefix + key: next(
        (leaf for leaf in _leaves(field.annotation) if leaf is int or leaf is float), None
    )
    for table in (Design, Geometry, Feed, Aperture, Struts, Offset)
    for key, field in table.model_fields.items()
} | dict.fromkeys(["format", "parameters", POLYNOMIAL])


def _count(values: Any) -> int:
    """Without making an array, since a range may be huge."""
    try:
        return len(values)
    except TypeError:
        return 1
    except OverflowError:
        return sys.maxsize


def _axis(design: Design, name: str, given: ArrayLike) -> Axis:
    key = _key(str(name))
    try:
        values = np.array(given)
    except ValueError:
        values = np.array(None)
    if values.ndim != 1 or not values.size or values.dtype.kind not in "fiu":
        raise InputError(f"{name} needs a flat list of numbers, not {given!r:.60}")
    values = values.astype(float) + 0.0
    if not np.isfinite(values).all():
        raise InputError(f"the values of {name} must be finite")
    if _KINDS.get(key) is int and (broken := values[values % 1 != 0]).size:
        raise InputError(f"{name} takes whole numbers, not {broken[0]:g}")
    values.flags.writeable = False
    return Axis(name, key, values, _allowed(design, key, values))


def _key(name: str) -> str:
    # A formulation's parameters are symbols, in which case matters.
    if name.lower().startswith("parameters."):
        return f"parameters.{name.partition('.')[2]}"
    key = name.lower()
    if key.startswith("as_built"):
        return entry_key(key)
    if (power := power_of(key)) is not None:
        if power > HIGHEST_POWER:
            raise InputError(f"the last entry of {POLYNOMIAL} that can vary is {HIGHEST_POWER}")
        return f"{POLYNOMIAL}.{power}"
    if key.startswith(POLYNOMIAL):
        raise InputError(f"name one entry of {POLYNOMIAL} by its power, as in {POLYNOMIAL}.2")
    if key not in _KINDS:
        numeric = [known for known, kind in _KINDS.items() if kind] + [f"{POLYNOMIAL}.2"]
        raise InputError(f"unknown key {name}. {nearest(key, numeric)}")
    if _KINDS[key] is None:
        raise InputError(f"{key} is no number to vary. Set it, and run a sweep for each value.")
    return key


def _allowed(design: Design, key: str, values: Array) -> Flags:
    """The schema allows an interval, so bisection spares asking it about every value."""

    def allows(value: float) -> bool:
        try:
            with_values(design, {key: value})
        except InputError:
            return False
        return True

    # The classical parameters of an offset design limit each other, and leave no plain interval.
    if design.offset is not None and any(flags := list(map(allows, values))):
        return np.array(flags)
    if allows(values.min()) and allows(values.max()):
        return np.ones(len(values), bool)
    ordered = np.unique(values)
    # Every interval holds one of these numbers, so if any value is inside, one beside them is.
    beside = ordered.searchsorted([0, 2, 20, 1])[:, None] - [0, 1]
    candidates = beside.clip(0, len(ordered) - 1).ravel().tolist()
    inside = next((place for place in candidates if allows(ordered[place])), 0)
    with_values(design, {key: ordered[inside]})
    first = bisect_left(ordered, True, hi=inside, key=allows)
    beyond = bisect_left(ordered, True, lo=inside, key=lambda value: not allows(value))
    return np.asarray((values >= ordered[first]) & (values <= ordered[beyond - 1]))
