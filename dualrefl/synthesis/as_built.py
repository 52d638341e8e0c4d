"""From a design's [as_built] tables and the `System` that is drawn, to the one that stands."""

import math
from dataclasses import replace

import numpy as np

from dualrefl.design.as_built import PARTS, AsBuilt
from dualrefl.errors import InputError
from dualrefl.model.as_built import displaced, pivots
from dualrefl.model.error_map import mapped_errors
from dualrefl.model.moves import Move
from dualrefl.model.surfaces.displaced import Departure
from dualrefl.model.system import System
from dualrefl.numerics.zernike_sums import ZernikeSum


def as_built(drawn: System, tables: AsBuilt | None) -> System:
    """With no tables, the drawing itself."""
    if tables is None or not drawn.optics.interfaces:
        return drawn
    moves, departures, roughness, doubts = _moves(drawn, tables), [], 0.0, []
    for name, part in (("sub", tables.sub), ("main", tables.main)):
        if (part.zernike or part.errors) and not drawn.optics.axial:
            raise InputError(f"as_built.{name} takes errors over a disc, and these are cylinders")
        heights = ZernikeSum.of(part.zernike)
        _require_slight(drawn, f"{name}.zernike", np.abs(heights.coefficients).sum(), 0.02)
        if part.errors is not None:
            mapped = mapped_errors(drawn, name, part.errors, part.errors_along)
            heights, roughness = heights + mapped.heights, math.hypot(roughness, mapped.roughness)
            doubts += mapped.warnings
        departures.append(Departure(moves[name], heights))
    built = displaced(drawn, moves["feed"], *departures)
    return replace(built, roughness=roughness, warnings=(*drawn.warnings, *doubts))


def _moves(drawn: System, tables: AsBuilt) -> dict[str, Move]:
    moves, usual = {}, pivots(drawn)
    for name in PARTS:
        part = getattr(tables, name)
        _require_slight(drawn, f"{name}.shift", math.hypot(*part.shift), 0.5)
        pivot = usual[name] if part.pivot is None else np.array(part.pivot)
        moves[name] = Move(np.array(part.shift), np.radians(part.turn_deg), pivot)
    return moves


def _require_slight(drawn: System, key: str, size: float, share: float) -> None:
    if size > share * drawn.main.diameter:
        raise InputError(
            f"as_built.{key} comes to {size:.4g} {drawn.length_unit}, in an antenna "
            f"{drawn.main.diameter:.4g} across; give it in the design's length unit"
        )
