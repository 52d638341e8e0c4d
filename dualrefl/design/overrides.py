"""Change single keys of a design, named as ``table.key``."""

from collections.abc import Mapping
from itertools import product
from typing import Any

from dualrefl.design.geometry import MAIN_KEYS
from dualrefl.design.illumination import Aperture, Feed, PatternSection
from dualrefl.design.section import Section
from dualrefl.errors import InputError

_ILLUMINATIONS: dict[str, type[PatternSection]] = {"feed": Feed, "aperture": Aperture}
_MAINS = tuple(f"geometry.{key}" for key in MAIN_KEYS)
#: Keys that say the same thing in two ways, so that setting one removes the other.
_RIVALS = (
    ("frequency_ghz", "wavelength"),
    ("aperture.taper_db", "aperture.pedestal"),
    ("aperture.path_polynomial", "aperture.path"),
    ("feed.path", "feed.phase_centre"),
    ("offset.sub_size", "offset.feed_up"),
    ("offset.sub_size", "offset.feed_out"),
    *product(
        ("offset.dish_height", "offset.dish_depth"), ("offset.focal_length", "offset.offset_height")
    ),
    _MAINS,
)


def apply_overrides(keys: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """A copy of ``keys`` with the changes made, less the keys that they displace."""
    result = {key: dict(value) if isinstance(value, dict) else value for key, value in keys.items()}
    removals = dict.fromkeys(key for name in changes for key in _displaced(name, changes, keys))
    for name, value in (removals | dict(changes)).items():
        table_name, _, key = name.rpartition(".")
        table = result
        for step in filter(None, table_name.split(".")):
            inner = table.get(step) if table.get(step) is not None else {}
            if not isinstance(inner, Section | dict):
                raise InputError(f"cannot set {name}: {step} is not a table")
            table[step] = inner.given() if isinstance(inner, Section) else dict(inner)
            table = table[step]
        if value is None:
            table.pop(key, None)
        else:
            table[key] = value
    return result


def _displaced(name: str, changes: Mapping[str, Any], keys: Mapping[str, Any]) -> list[str]:
    if changes[name] is None:
        return []
    displaced = [key for rivals in _RIVALS if name in rivals for key in rivals]
    table_name, _, key = name.rpartition(".")
    section, table = _ILLUMINATIONS.get(table_name), keys.get(table_name)
    half_angle = isinstance(table, Mapping) and table.get("feed_half_angle_deg")
    if name in _MAINS and changes.get("geometry.feed_half_angle_deg", half_angle):
        displaced.append("geometry.feed_offset")
    if section is not None and key in section.source_keys and isinstance(table, Mapping):
        # A new source keeps those of the old one's keys that it understands.
        kept = section.own_keys.get(str(changes[name]).lower() if key == "model" else key, ())
        owned = [own for group in section.own_keys.values() for own in group if own not in kept]
        displaced += [f"{table_name}.{other}" for other in (*section.source_keys, *owned)]
    return displaced
