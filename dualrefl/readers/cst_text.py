"""CST's text export: magnitudes and phases of two components, under headings with units."""

import re

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.far_field import (
    Components,
    PatternFile,
    SampledPattern,
    from_circular,
    repeat_numbers,
    turned,
)
from dualrefl.readers.listing import BLOCK_LIMIT, Listing
from dualrefl.readers.text import error_at, quoted

# The names of each basis, in the order (first, second) that the conversions take.
_SPHERICAL, _CIRCULAR = ("theta", "phi"), ("right", "left")
_BASES = {
    _SPHERICAL: "theta and phi",
    _CIRCULAR: "right and left circular",
    ("horiz", "verti"): "Ludwig-3",
    ("cross", "copol"): "Ludwig-3",
}
_FIELD_UNITS = ("v", "mv", "v/m", "mv/m", "a/m")
_POWER_UNITS = ("", "w/m2", "w/m^2", "va/m2", "va/m^2")


def is_cst_text(listing: Listing) -> bool:
    """Whether a header has Abs(...) and two Phase(...) columns with bracketed units."""
    return _header_position(listing) is not None


def read_cst_text(listing: Listing) -> PatternFile:
    """The file states no frequency. Exports joined end to end become separate blocks."""
    header = _header_position(listing) or 0
    headings = _headings(listing[header])
    names = [name for name, _ in headings]
    basis = next((pair for pair in _BASES if _has_components(names, pair)), None)
    if (
        names[:2] != ["theta", "phi"]
        or basis is None
        or not all(
            unit.startswith("deg")
            for name, unit in headings
            if name in _SPHERICAL or "phase" in name
        )
    ):
        raise listing.error(
            header,
            "the columns must be Theta and Phi in degrees, with Theta/Phi, Horiz/Verti, "
            "Cross/Copol or Left/Right components. Export with Spherical or Ludwig 3 axes.",
        )
    rows, positions = _read_rows(listing, header, len(names))
    columns = [names.index(f"abs({name})") for name in basis]
    unit = headings[columns[0]][1]
    magnitudes = _magnitudes(listing, header, positions, rows[:, [2, *columns]], unit)
    phases = np.radians(rows[:, [names.index(f"phase({name})") for name in basis]])
    first, second = (magnitudes * np.exp(1j * phases)).T
    theta, phi = np.radians(rows[:, :2]).T
    components: Components = (first, second)
    if basis == _CIRCULAR:
        components = from_circular(*components)
    if basis != _SPHERICAL and not (basis == _CIRCULAR and _turn_with_phi(components, theta, phi)):
        components = turned(*components, phi)
    field = SampledPattern(theta, phi, *components, listing.numbers[positions])
    kind = "dB" if unit.startswith("db") else "field" if unit in _FIELD_UNITS else "power"
    blocks = _whole_grids(listing, field)
    return PatternFile(listing.path, "CST text", f"{_BASES[basis]}, as {kind}", blocks)


def _headings(line: str) -> list[tuple[str, str]]:
    """Names and units, without their padding."""
    return re.findall(r"([^\[\],;]+)\[([^\[\]]*)\]", re.sub(r"\s", "", line[:2000].lower()))


def _header_position(listing: Listing) -> int | None:
    for position, line in enumerate(listing.lines[:20]):
        names = [name.partition("(")[0] for name, _ in _headings(line)]
        if names.count("phase") == 2 and names[2:4] == ["abs", "abs"]:
            return position
    return None


def _has_components(names: list[str], pair: tuple[str, str]) -> bool:
    return all(f"{part}({name})" in names for part in ("abs", "phase") for name in pair)


def _read_rows(listing: Listing, header: int, width: int) -> tuple[Array, list[int]]:
    breaks = [
        position
        for position in range(header, len(listing))
        if listing.lines[position] == listing.lines[header] or listing.lines[position][:3] == "---"
    ]
    ends = [*breaks[1:], len(listing)]
    runs = [range(above + 1, end) for above, end in zip(breaks, ends, strict=True)]
    if not runs[-1]:
        raise listing.cut_short("any row of numbers")
    rows = np.vstack([listing.rows(run.start, len(run), width) for run in runs if run])
    return rows, [position for run in runs for position in run]


def _magnitudes(
    listing: Listing, header: int, positions: list[int], values: Array, unit: str
) -> Array:
    """The two components as fields. The total, in the first column, is a check on them."""
    if unit.startswith("db"):
        is_wrong = values.max(axis=1) > 1000
        fields = 10 ** (np.minimum(values, 1000) / 20)
    elif unit in _FIELD_UNITS + _POWER_UNITS:
        is_wrong = values.min(axis=1) < 0
        fields = np.abs(values) ** (1 if unit in _FIELD_UNITS else 0.5)
    else:
        raise listing.error(header, f"the unit {quoted(unit)} is unknown. Export in dBi or V/m.")
    total, parts = fields[:, 0], fields[:, 1:]
    # As a field, CST's total is the major axis of the polarisation ellipse, not the root sum.
    both, slack = np.hypot(*parts.T), 0.01 * total.max()
    is_wrong |= (total > both + slack) | (total < both / np.sqrt(2) - slack)
    if is_wrong.any():
        raise listing.error(
            positions[int(is_wrong.argmax())],
            f"in the header's unit, [{unit}], the two components do not make up the total. "
            "The row or the unit is wrong; export the file again.",
        )
    return parts


def _turn_with_phi(components: Components, theta: Array, phi: Array) -> bool:
    """Whether components refer to theta and phi rather than to Ludwig-3.

    CST heads both kinds of circular export alike. Only the right reading has one field on the
    axis, whatever phi.
    """
    from_axis = np.abs(np.angle(np.exp(1j * theta)))
    nearest = from_axis <= from_axis.min() + 1e-9

    def spread(pair: Components) -> float:
        return float(sum(np.var(part[nearest]) for part in pair))

    return spread(turned(*components, -phi)) < spread(components)


def _whole_grids(listing: Listing, field: SampledPattern) -> tuple[SampledPattern, ...]:
    """The format announces no counts, so a ragged grid is the only sign of lost rows."""
    repeats = repeat_numbers(field.theta, field.phi)
    count = listing.count(len(listing), float(repeats.max() + 1), BLOCK_LIMIT)
    cuts, sizes = np.unique(field.phi, return_counts=True)
    expected = count * np.unique(field.theta).size
    if np.any(sizes != expected):
        # A stray angle makes every cut look short, so blame the one that is unlike the rest.
        odd = int(np.abs(sizes - np.median(sizes)).argmax())
        raise error_at(
            listing.path,
            int(field.lines[field.phi == cuts[odd]][-1]),
            f"the cut at phi = {np.degrees(cuts[odd]):g} deg has {sizes[odd]} rows, not "
            f"{expected}. The file is cut short or damaged; export it again.",
        )
    return tuple(field.subset(repeats == block) for block in range(count))
