"""Which two angles a table uses, and where each of its rows looks."""

from dataclasses import dataclass, replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.readers.bases import Basis, FileField
from dualrefl.readers.cells import is_number, words_of
from dualrefl.readers.charts import ALPHA_EPSILON, AZIMUTH_ELEVATION, AxisChart
from dualrefl.readers.headings import ANGLES, HeldAngles, plane_of
from dualrefl.readers.quantities import QuantityTable
from dualrefl.readers.text import quoted

_CHARTS = {("azimuth", "elevation"): AZIMUTH_ELEVATION, ("alpha", "epsilon"): ALPHA_EPSILON}


@dataclass(frozen=True)
class TableAngles:
    """Each angle stands in a column, or in the headings of the cuts, or is zero."""

    names: tuple[str, str]
    """What the table calls theta and phi, or the coordinates of ``chart``."""
    columns: dict[str, Array]
    rows: int
    chart: AxisChart | None

    def of_cut(self, held: HeldAngles) -> Array:
        """Both angles of each row."""
        angles = self.columns | {name: np.full(self.rows, np.radians(at)) for name, at in held}
        return np.array([angles.get(name, np.zeros(self.rows)) for name in self.names])

    def spare(self, held: HeldAngles) -> HeldAngles:
        """Those of a heading's angles that no column gives."""
        return tuple(each for each in held if each[0] not in self.columns)

    @staticmethod
    def settle(field: FileField) -> FileField:
        """An azimuth and an elevation as theta and phi, where the samples show that they are."""
        if field.chart is None:
            return field
        azimuth, elevation = field.angles
        size = np.linalg.norm(field.values, axis=0)
        for theta in (np.pi / 2 - elevation, elevation):
            # A beam that is at its peak for every azimuth looks along the pole.
            pole = np.abs(theta) < 1e-3
            is_pole = pole.any() and np.ptp(azimuth[pole]) > 1.5
            if is_pole and field.basis != Basis.GRID and size[pole].min() > 0.7 * size.max():
                return replace(field, angles=np.array([theta, azimuth]), chart=None)
        for swept, held, phi in ((azimuth, elevation, 0), (elevation, azimuth, np.pi / 2)):
            if np.abs(held).max() < 1e-3:
                basis = Basis.LUDWIG if field.basis == Basis.GRID else field.basis
                angles = np.array([swept, np.full_like(swept, phi)])
                return replace(field, angles=angles, chart=None, basis=basis)
        return field


def table_angles(table: QuantityTable) -> TableAngles:
    """Theta and phi if the table has them; otherwise the angles of a turntable."""
    held = {name for heading in table.headings for name, _ in heading.held}
    named = held | {name for name in ANGLES if table.find_all(name)}
    pair = next((pair for pair in _CHARTS if set(pair) <= named and "theta" not in named), None)
    chart = None if pair is None else _CHARTS[pair]
    if pair is None:
        # Alone, an elevation or an azimuth is the angle from the axis.
        first = next((name for name in ("theta", "elevation", "azimuth") if name in named), None)
        if first is None:
            raise table.error("no column holds the angle from the axis. Head one theta_deg.")
        around = "azimuth" if first == "theta" and {"azimuth", "phi"} & named == {"azimuth"} else ""
        pair = first, around or "phi"
    found = {name: index for name in pair if (index := table.find(name)) is not None}
    columns = {name: table.radians(index) for name, index in found.items()}
    if pair[1] == "phi" and "phi" not in named and (planes := _named_planes(table)) is not None:
        columns["phi"] = planes
    return TableAngles(pair, columns, table.lines.size, chart)


def _named_planes(table: QuantityTable) -> Array | None:
    """Each row's phi, from a column that names its cut or gives its angle."""
    for index in table.unused:
        heading, labels = table.headings[index], table.labels(index)
        if heading.resembles_field or len(set(labels)) < 2:
            continue
        is_headed = not {"plane", "cut"}.isdisjoint(words_of(heading.text))
        if is_headed and all(map(is_number, set(labels))):
            # Small numbers may only count the cuts.
            if heading.unit or np.abs(table.table.column(index)).max() >= 15:
                return (
                    table.radians(index) if heading.unit else np.radians(table.values(index, "phi"))
                )
        elif not is_number(labels[0]):
            planes = {label: plane_of(label) for label in set(labels)}
            if len(set(planes.values()) - {None}) == len({*map(str.lower, planes)}):
                table.record(index, "the cut")
                return np.asarray(np.radians(np.array([planes[label] for label in labels], float)))
        if is_headed:
            raise table.error(
                f"column {quoted(heading.text)} does not say where each cut lies. Write E and H "
                "in it, or xz and yz, or each cut's phi in degrees."
            )
    return None
