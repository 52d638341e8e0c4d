"""A feed pattern as a plain table: an angle, levels, and perhaps phases, cuts and frequencies."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.far_field import PatternFile, SampledPattern, repeat_numbers, turned
from dualrefl.readers.headings import HERTZ
from dualrefl.readers.listing import BLOCK_LIMIT
from dualrefl.readers.quantities import QuantityTable
from dualrefl.readers.text import error_at, quoted


def read_feed_table(path: Path, text: str, columns: Sequence[str] | None) -> PatternFile:
    """Frequencies may stand side by side or one below the other; each becomes a block."""
    table = QuantityTable(path, text, columns, _is_complete, ["theta_deg", "gain_db"])
    for index in table.find_all("azimuth"):
        # Alone, it is the turntable's angle from the axis. Beside an elevation it is not phi.
        is_phi = any("th" in table.headings[each].text.lower() for each in table.find_all("theta"))
        table.relabel(index, "phi" if is_phi else "theta")
    theta = table.radians(table.find("theta") or 0)
    phi = None if (column := table.find("phi")) is None else table.radians(column)
    frequencies = _frequencies(table)
    blocks: list[SampledPattern] = []
    for cuts in _column_groups(table):
        field = _field(table, cuts, theta, phi)
        if frequencies is None:
            blocks += _separated(path, field)
            continue
        for frequency in dict.fromkeys(frequencies.tolist()):
            part = field.subset(np.tile(frequencies == frequency, len(cuts)))
            blocks += _separated(path, replace(part, frequency_hz=frequency))
    return PatternFile(path, "table", table.readings, tuple(blocks), table.warnings)


def _is_complete(quantities: set[str]) -> bool:
    return "level" in quantities and not quantities.isdisjoint({"theta", "azimuth"})


def _frequencies(table: QuantityTable) -> Array | None:
    index = table.find("frequency")
    if index is None:
        return None
    unit = table.headings[index].unit
    if unit not in HERTZ:
        raise table.ambiguous(index, "its unit", "frequency_ghz", "frequency_mhz", "frequency_hz")
    values = table.values(index, "frequency")
    table.refuse_rows(values * HERTZ[unit] < 1, "the frequency must be positive. Correct it.")
    if np.unique(values).size > BLOCK_LIMIT:
        raise table.error(f"more than the limit of {BLOCK_LIMIT:,} frequencies. Keep fewer.")
    return values * HERTZ[unit]


def _column_groups(table: QuantityTable) -> Iterator[list[tuple[int, int | None]]]:
    """For each pattern, the columns of level and phase of each of its cuts."""

    def keyed(quantity: str) -> dict[tuple[float | None, int, float | None], int]:
        seen: Counter[tuple[float | None, float | None]] = Counter()
        keys = {}
        for index in table.find_all(quantity):
            frequency, cut = table.headings[index].frequency_hz, table.headings[index].phi_deg
            keys[frequency, seen[frequency, cut], cut] = index
            seen[frequency, cut] += 1
        return keys

    levels, phases = keyed("level"), keyed("phase")
    groups: defaultdict[object, list[tuple[int, int | None]]] = defaultdict(list)
    for (frequency, repeat, cut), index in levels.items():
        phase = phases.get((frequency, repeat, cut), phases.get((frequency, repeat, None)))
        if phase is None and len(phases) == len(levels) == 1:
            (phase,) = phases.values()
        if phase is None and phases:
            raise table.error(
                f"no phase column matches {quoted(table.headings[index].text)}. Give each level "
                'its phase, or name all the columns with the key `columns`, and the rest "skip".'
            )
        groups[frequency, repeat, cut is None].append((index, phase))
    return iter(groups.values())


def _field(
    table: QuantityTable, cuts: list[tuple[int, int | None]], theta: Array, phi: Array | None
) -> SampledPattern:
    values, azimuths = [], []
    for level, phase in cuts:
        field = table.field(level)
        values.append(
            np.abs(field) + 0j if phase is None else field * np.exp(1j * table.radians(phase))
        )
        cut = np.full_like(theta, np.radians(table.headings[level].phi_deg or 0))
        azimuths.append(cut if phi is None or len(cuts) > 1 else phi)
    copolar, azimuth = np.concatenate(values), np.concatenate(azimuths)
    first = table.headings[cuts[0][0]]
    return SampledPattern(
        np.tile(theta, len(cuts)),
        azimuth,
        *turned(copolar, np.zeros_like(copolar), azimuth),
        lines=np.tile(table.lines, len(cuts)),
        frequency_hz=first.frequency_hz,
        label=first.text,
        has_phase=cuts[0][1] is not None,
        has_polarisation=False,
    )


def _separated(path: Path, field: SampledPattern) -> list[SampledPattern]:
    """One block for each time that the table runs through its angles."""
    repeats = repeat_numbers(field.theta, field.phi)
    sizes = np.bincount(repeats)
    if np.all(sizes == sizes[0]) and sizes.size <= BLOCK_LIMIT:
        return [field.subset(repeats == block) for block in range(sizes.size)]
    # A row typed twice, as 0 often is where two halves of a cut were joined, is harmless.
    values = (field.e_theta.real, field.e_theta.imag, field.e_phi.real, field.e_phi.imag)
    conflicts = (repeats > 0) & (repeat_numbers(field.theta, field.phi, *values) == 0)
    if conflicts.any():
        first = int(conflicts.argmax())
        raise error_at(
            path,
            int(field.lines[first]),
            f"theta = {np.degrees(field.theta[first]):g} deg comes again with another value. "
            "Delete one row, or tell the patterns apart with a phi_deg or frequency_ghz column.",
        )
    return [field.subset(repeats == 0)]
