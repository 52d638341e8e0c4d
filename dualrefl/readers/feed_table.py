"""From a table's headings to its patterns: the one way in for tables, reports and CST text."""

from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.numerics.arrays import Array
from dualrefl.readers.bases import Basis, FileField
from dualrefl.readers.directions import TableAngles, table_angles
from dualrefl.readers.far_field import PatternFile, SampledPattern, repeat_numbers
from dualrefl.readers.headings import ANGLES, FIELD_PARTS, HERTZ, Heading, HeldAngles
from dualrefl.readers.listing import BLOCK_LIMIT
from dualrefl.readers.parts import CutField, Parts, cut_field
from dualrefl.readers.quantities import QuantityTable, read_quantities
from dualrefl.readers.text import error_at, quoted

_Cuts: TypeAlias = dict[HeldAngles, Parts]

_NAMES = (
    "theta_deg, phi_deg, frequency_ghz, gain_db, power_linear, field_linear, phase_deg, or for one "
    "cut or frequency phi90_gain_db or gain_db_12GHz"
)
# The planes, any one of which may hold a linearly polarised field in this component alone.
_COPOLAR_PLANES = {"theta": (0, np.pi / 2), "phi": (0, np.pi / 2), "ex": (np.pi / 2,), "ey": (0,)}


def read_feed_table(path: Path, text: str, columns: Sequence[str] | None) -> PatternFile:
    """Frequencies may stand side by side or one below the other; each becomes a block."""
    table = read_quantities(path, text, columns, _is_complete, _NAMES)
    blocks = patterns_in(table)
    _require_whole_field(table, blocks)
    return PatternFile(path, "table", table.readings, blocks, table.warnings)


def patterns_in(table: QuantityTable) -> tuple[SampledPattern, ...]:
    """Each pattern that a table's columns and rows hold."""
    angles, frequencies = table_angles(table), _frequencies(table)
    blocks = []
    for cuts in _column_groups(table):
        field, cut, warnings = _assembled(table, cuts, angles)
        first = table.headings[_first_column(cuts)]
        hertz = np.tile(frequencies, len(cuts))
        for frequency in dict.fromkeys(frequencies.tolist()):
            for pattern in _separated(table.path, angles.settle(field.subset(hertz == frequency))):
                known = replace(pattern, label=first.text, has_phase=cut.has_phase)
                known = replace(known, frequency_hz=frequency or first.frequency_hz)
                blocks.append(known.warned(*warnings))
        if len(blocks) > BLOCK_LIMIT:
            raise table.error(f"more than the limit of {BLOCK_LIMIT:,} patterns. Keep fewer.")
    return tuple(blocks)


def _require_whole_field(table: QuantityTable, blocks: Sequence[SampledPattern]) -> None:
    """No column that looks like a part may be left over, unless what was read holds it too."""
    if all(block.has_polarisation for block in blocks):
        return
    has_phase = all(block.has_phase for block in blocks)
    for index in table.unused:
        heading = table.headings[index]
        # The total holds its components' levels, but not their phases.
        is_held = heading.component and (heading.quantity == "level" or has_phase)
        if not is_held:
            table.refuse_if_field(index, "phi90_gain_db", "phase_deg", "re_etheta")


def _is_complete(headings: list[Heading]) -> bool:
    quantities = {heading.quantity for heading in headings}
    held = {name for heading in headings for name, _ in heading.held}
    has_field = any(
        heading.quantity in FIELD_PARTS and (heading.component or heading.quantity != "phase")
        for heading in headings
    )
    has_sweep = not quantities.isdisjoint({*ANGLES, "frequency"})
    return has_field and has_sweep and bool((quantities | held) & set(ANGLES) - {"phi"})


def _frequencies(table: QuantityTable) -> Array:
    """Each row's frequency, or zero."""
    index = table.find("frequency")
    if index is None:
        return np.zeros(table.lines.size)
    unit = table.headings[index].unit
    if unit not in HERTZ:
        raise table.ambiguous(index, "its unit", "frequency_ghz", "frequency_mhz", "frequency_hz")
    values = table.values(index, "frequency")
    table.refuse_rows(values * HERTZ[unit] < 1, "the frequency must be positive. Correct it.")
    if np.unique(values).size > BLOCK_LIMIT:
        raise table.error(f"more than the limit of {BLOCK_LIMIT:,} frequencies. Keep fewer.")
    return values * HERTZ[unit]


def _column_groups(table: QuantityTable) -> list[_Cuts]:
    """For each pattern, the columns of each of its cuts. A heading that comes again begins one."""
    groups: defaultdict[tuple[object, int, bool], _Cuts] = defaultdict(dict)
    seen: Counter[object] = Counter()
    headings = table.headings
    if {each.held for each in headings if each.component} == {()} and all(
        each.held in ((), (("phi", 0),)) for each in headings
    ):  # Beside its components, Abs(E) is their total and not the E-plane.
        headings = [replace(each, held=()) for each in headings]
    for index, each in enumerate(headings):
        if each.quantity in FIELD_PARTS:
            case = each.frequency_hz, each.variation
            identity = case, each.held, each.component, each.quantity
            parts = groups[case, seen[identity], bool(each.held)].setdefault(each.held, {})
            parts.setdefault(each.component, {})[each.quantity] = index
            seen[identity] += 1

    def plain(part: str) -> list[tuple[tuple[object, int, bool], dict[str, int]]]:
        totals = ((key, parts.get("", {})) for key in groups for parts in groups[key].values())
        return [(key, columns) for key, columns in totals if part in columns]

    levels, phases = plain("level"), plain("phase")
    for (setting, repeat, _), columns in levels:
        if phases and "phase" not in columns:
            # One phase that names no cut serves all the cuts.
            shared = [each for key, each in phases if key == (setting, repeat, False)]
            shared = [phases[0][1]] if len(phases) == len(levels) == 1 else shared
            if not shared:
                raise table.error(
                    f"no phase column matches {quoted(table.headings[columns['level']].text)}. "
                    "Give each level its phase, or name all the columns with `columns`, "
                    'and the rest "skip".'
                )
            columns["phase"] = shared[0]["phase"]
    # Components that come again, or beside a total that names its cut, are the same pattern.
    with_level = dict.fromkeys(key for key, _ in levels)
    cases = {case for case, _, _ in with_level}
    return [
        {held: parts for held, parts in cuts.items() if _has_more_than_a_phase(parts)}
        for key, cuts in groups.items()
        if key in with_level
        or (key[0] not in cases and not key[1] and any(map(_has_more_than_a_phase, cuts.values())))
    ]


def _has_more_than_a_phase(parts: Parts) -> bool:
    return set(parts) != {""} or set(parts[""]) != {"phase"}


def _first_column(cuts: _Cuts) -> int:
    forms = [form for parts in cuts.values() for form in parts.values()]
    return min((part == "phase", index) for form in forms for part, index in form.items())[1]


def _assembled(
    table: QuantityTable, cuts: _Cuts, angles: TableAngles
) -> tuple[FileField, CutField, list[str]]:
    """The samples of all the cuts, what kind of field they are, and any doubt about that."""
    places = {held: angles.of_cut(held if len(cuts) > 1 else angles.spare(held)) for held in cuts}
    copolar = {"l3x", "l3y", "rhcp", "lhcp"}
    for name, planes in _COPOLAR_PLANES.items() if angles.chart is None else ():
        phis = np.ravel([places[held][1] for held, parts in cuts.items() if name in parts])
        is_unnamed = angles.names[1] not in angles.columns and not any(cuts)
        if is_unnamed or any(np.all(np.abs(np.sin(phis - plane)) < 1e-3) for plane in planes):
            copolar.add(name)
    fields = [cut_field(table, parts, copolar) for parts in cuts.values()]
    first, alone = fields[0], {each.components[0] for each in fields if len(each.components) == 1}
    for parts, field in zip(cuts.values(), fields, strict=True):
        are_planes = {field.components, first.components} == {("theta",), ("phi",)}
        if field.has_phase != first.has_phase or not (
            are_planes or field.components == first.components
        ):
            heading = table.headings[_first_column({(): parts})].text
            raise table.error(
                f"the cut of {quoted(heading)} does not have the same parts of the field as the "
                "first. Export the same quantities for every cut."
            )
    if first.basis == Basis.GRID and first.components != angles.names:
        raise table.error("the components belong to other angles. Export theta/phi components.")
    samples = FileField(
        np.hstack(list(places.values())),
        np.hstack([field.values for field in fields]),
        np.tile(table.lines, len(cuts)),
        first.basis,
        angles.chart,
        first.has_polarisation,
    )
    warnings = [
        f"The feed's {name} component is taken as its co-polar field, with nothing across it."
        for name in sorted(alone - {""})
    ]
    return samples, first, warnings


def _separated(path: Path, field: FileField) -> list[SampledPattern]:
    """One block for each time that the table runs through its angles."""
    repeats = repeat_numbers(*field.angles)
    if not repeats.any():
        return [field.pattern(path)]
    # A polar cut may end on the axis where it began, and so count it twice.
    off_axis = np.abs(np.sin(field.angles[0])) > 1e-7
    sizes = np.bincount(repeats[off_axis | (field.chart is not None)], minlength=1)
    rounds = np.bincount(repeats)
    if np.all(sizes == sizes[0]) and 1 < sizes.size <= BLOCK_LIMIT:
        if np.all(rounds == rounds[0]):
            return [field.subset(repeats == block).pattern(path) for block in range(rounds.size)]
        block = np.maximum.accumulate(np.where(off_axis, repeats, 0))
        begins_next = ~off_axis & (repeats * sizes.size >= (block + 1) * rounds.size)
        block = np.minimum(block + begins_next, sizes.size - 1)
        return [field.subset(block == each).pattern(path) for each in range(sizes.size)]
    # A row typed twice, as 0 often is where two halves of a cut were joined, is harmless.
    field = field.subset(repeat_numbers(*field.angles, *field.values.real, *field.values.imag) == 0)
    again = repeat_numbers(*field.angles) > 0
    if not again.any():
        return [field.pattern(path)]
    _require_agreement(path, field, again)
    doubt = f"{again.sum()} of the feed's samples repeat a direction, and are averaged."
    return [field.pattern(path).warned(doubt)]


def _require_agreement(path: Path, field: FileField, again: NDArray[np.bool_]) -> None:
    """Refuse a direction that comes again with a greater difference than noise explains."""
    order = np.lexsort(field.angles)
    values = field.values[:, order]
    size = np.linalg.norm(values, axis=0)
    allowed = 0.2 * np.maximum(size[1:], size[:-1]) + 0.02 * size.max()
    clashes = order[1:][again[order][1:] & (np.linalg.norm(np.diff(values), axis=0) > allowed)]
    if clashes.size:
        raise error_at(
            path,
            int(field.lines[clashes.min()]),
            f"theta = {np.degrees(field.angles[0, clashes.min()]):g} deg comes again with another "
            "value. Delete one row, or tell the patterns apart with a phi_deg or frequency_ghz "
            "column.",
        )
