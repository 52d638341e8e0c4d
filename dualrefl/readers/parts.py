"""Which columns of a cut make its field, and whether they are enough."""

from collections.abc import Collection
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import ComplexArray
from dualrefl.readers.bases import Basis
from dualrefl.readers.quantities import QuantityTable
from dualrefl.readers.text import quoted

Parts: TypeAlias = dict[str, dict[str, int]]
"""For each component, the column of each part. The total or co-polar field is the component ""."""

_BASES = {
    ("theta", "phi"): Basis.SPHERICAL,
    ("l3x", "l3y"): Basis.LUDWIG,
    ("rhcp", "lhcp"): Basis.ANY_CIRCULAR,
    ("azimuth", "elevation"): Basis.GRID,
    ("alpha", "epsilon"): Basis.GRID,
    ("ex", "ey", "ez"): Basis.CARTESIAN,
}
_FORMS = (("level", "phase"), ("real", "imaginary"), ("level",))
_PART_NAMES = {"real": "real part", "imaginary": "imaginary part", "level": "magnitude"}


@dataclass(frozen=True)
class CutField:
    """The field of one cut, as [component, row]."""

    basis: Basis
    values: ComplexArray
    has_phase: bool
    components: tuple[str, ...]
    """Those that the columns gave."""

    @property
    def has_polarisation(self) -> bool:
        """Whether the columns gave the whole vector."""
        return self.has_phase and len(self.components) > 1


def cut_field(table: QuantityTable, parts: Parts, may_be_copolar: Collection[str]) -> CutField:
    """The whole vector if it is there, or else its size, or else one co-polar component."""
    whole = {name: form for name, columns in parts.items() if (form := _form(columns))}
    for name, columns in parts.items():
        if len(whole.get(name, ())) < 2 and not {"real", "imaginary"}.isdisjoint(columns):
            raise _partial(table, columns, _lack(name, columns))
    for names, basis in _BASES.items():
        if all(len(whole.get(name, ())) == 2 for name in names):
            return CutField(basis, _together(table, [whole[name] for name in names]), True, names)
    for names in _BASES:
        given = [parts[name] for name in names if name in parts]
        if len(given) > 1 and len({frozenset(columns) for columns in given}) > 1:
            lacking = next(name for name in names if len(whole.get(name, ())) < 2)
            raise _partial(table, given[0], _lack(lacking, parts.get(lacking, {})))
    if "" in whole:
        phased = [name for name in parts if "phase" in parts[name]]
        if len(whole[""]) == len(phased) == 1 and phased[0] in may_be_copolar:
            return _alone(table, phased[0], whole[""] | {"phase": parts[phased[0]]["phase"]})
        return _alone(table, "", whole[""])
    for names in _BASES:
        if all(name in whole for name in names):
            size = np.linalg.norm(_together(table, [whole[name] for name in names]), axis=0)
            return CutField(Basis.LUDWIG, np.array([size, 0 * size], complex), False, names)
    name = next(iter(whole or parts))
    if len(whole) == 1 and name in may_be_copolar:
        return _alone(table, name, whole[name])
    others = [other for names in _BASES if name in names for other in names if other not in whole]
    lack = _lack(others[0], parts.get(others[0], {})) if others else "total level"
    raise _partial(table, parts[name], lack)


def _form(columns: dict[str, int]) -> dict[str, int]:
    """The columns that give a component best."""
    form = next((form for form in _FORMS if set(form) <= set(columns)), ())
    return {part: columns[part] for part in form}


def _values(table: QuantityTable, form: dict[str, int]) -> ComplexArray:
    if "real" in form:
        _require_one_scale(table, list(form.values()))
        return table.field(form["real"]) + 1j * table.field(form["imaginary"])
    level = table.field(form["level"])
    if "phase" in form:
        return np.asarray(level * np.exp(1j * table.radians(form["phase"])))
    return np.abs(level) + 0j


def _together(table: QuantityTable, forms: list[dict[str, int]]) -> ComplexArray:
    _require_one_scale(table, [next(iter(form.values())) for form in forms])
    return np.array([_values(table, form) for form in forms])


def _alone(table: QuantityTable, name: str, form: dict[str, int]) -> CutField:
    """One component as the whole field. A level without a direction is put along x."""
    value, has_phase = _values(table, form), len(form) == 2
    basis, place = Basis.LUDWIG, int(name in ("l3y", "ey"))
    if has_phase and name in ("theta", "phi", "rhcp", "lhcp"):
        names = next(names for names in _BASES if name in names)
        basis, place = _BASES[names], names.index(name)
    return CutField(basis, np.eye(2)[:, [place]] * value, has_phase, (name,))


def _require_one_scale(table: QuantityTable, columns: list[int]) -> None:
    scales = {table.headings[index].scale for index in columns}
    if len(scales) > 1 or None in scales:
        names = " and ".join(quoted(table.headings[index].text) for index in columns)
        raise table.error(
            f"{names} are not on one scale, so they do not add up to a field. Export them as the "
            "same quantity, with their units, and not normalised."
        )


def _lack(name: str, columns: dict[str, int]) -> str:
    """What a component needs besides the columns that it has."""
    component = f"{name} component" if name else "field"
    form = next((form for form in _FORMS if set(form) & set(columns)), ())
    missing = [_PART_NAMES.get(part, part) for part in form if part not in columns]
    return f"{missing[0]} of the {component}" if missing else component


def _partial(table: QuantityTable, columns: dict[str, int], lack: str) -> InputError:
    heading = table.headings[next(iter(columns.values()))].text
    cure = "both components"
    if table.headings[next(iter(columns.values()))].component in ("ex", "ey", "ez"):
        cure = "x, y and z (if x and y are Ludwig's, name them l3x and l3y)"
    return table.error(
        f"{quoted(heading)} is only part of a field: the {lack} is missing. Export {cure}, each "
        "as real and imaginary parts or as magnitude and phase; or the total gain."
    )
