"""Changes of one key that cure an offset design. Each is tried before it is advised."""

import math
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError
from dualrefl.synthesis.spatial.classical import classical_pair, layout_of
from dualrefl.synthesis.spatial.solution import OffsetSolution

#: The keys to try for each form of [offset], those that are cheapest to change in practice first.
_KEYS = {
    "places": ("main_x", "main_z", "sub_distance", "feed_tilt_deg", "feed_half_angle_deg", "kind"),
    "classical": ("foci_distance", "axis_tilt_deg", "eccentricity", "offset_height"),
    "dish": ("sub_size", "feed_up", "feed_out", "feed_half_angle_deg", "kind"),
}
_FACTORS = (0.8, 1.25, 0.5, 2, 0.25, 4, 0.1)
#: In diameters of the aperture, or in radians.
_SHIFTS = tuple(sign * size for size in (0.05, 0.15, 0.4, 0.8, 1.6) for sign in (1, -1))


def cures(
    design: Design, is_cured: Callable[[OffsetSolution], bool]
) -> Iterator[tuple[str, Design]]:
    """For each key, its least change whose classical pair passes: as words, and as a design."""
    assert design.offset is not None
    for name in _KEYS[design.offset.form]:
        table = "geometry" if name in ("feed_half_angle_deg", "kind") else "offset"
        for value in _values(design, name, getattr(getattr(design, table), name)):
            changes = {f"{table}.{name}": value}
            try:
                changed = design.replace(changes | _stale_angles(design))
                with np.errstate(all="ignore"):
                    passes = is_cured(classical_pair(layout_of(changed)))
            except DualreflError:
                continue
            if passes:
                setting = f'"{value}"' if name == "kind" else f"{value:g}"
                without = "".join(f", without {key}" for key in _stale_angles(design))
                yield f"{table}.{name} = {setting}{without}", changed
                break


def no_cure(design: Design) -> str:
    assert design.offset is not None
    keys = [f"offset.{key}" for key, value in design.offset.given().items() if value is not None]
    return (
        f"No change of one key was found to cure it: check {', '.join(keys)}, and that the lengths "
        "are in the unit of geometry.main_diameter."
    )


def _stale_angles(design: Design) -> dict[str, None]:
    """The classical parameters imply these, so any that is given must go when one changes."""
    assert design.offset is not None
    given = {
        "offset.feed_tilt_deg": design.offset.feed_tilt_deg,
        "geometry.feed_half_angle_deg": design.geometry.given().get("feed_half_angle_deg"),
    }
    stale = [key for key, value in given.items() if value is not None]
    return dict.fromkeys(stale if design.offset.form == "classical" else [])


def _values(design: Design, name: str, value: Any) -> list[Any]:
    """Rounded as they will be printed, so that what is advised is what was tried."""
    if name == "kind":
        return ["gregorian" if value == "cassegrain" else "cassegrain"]
    if value is None:
        if name != "feed_tilt_deg":
            return []
        value = 0.0
    if name.endswith("tilt_deg"):
        values = [math.remainder(value + math.degrees(shift), 360) for shift in _SHIFTS]
    elif name == "eccentricity":
        values = [math.copysign(abs(value) ** factor, value) for factor in _FACTORS]
    elif name in ("foci_distance", "sub_distance", "sub_size", "feed_half_angle_deg"):
        values = [value * factor for factor in _FACTORS]
    else:
        values = [value + shift * design.geometry.main_diameter for shift in _SHIFTS]
    return [float(f"{each:.3g}") for each in values]
