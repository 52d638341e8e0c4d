"""The table that a sweep makes."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.design.loading import input_files
from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.files.atomic import write_files
from dualrefl.files.text import csv_lines, number_cells
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array
from dualrefl.studies.sweep import cautions
from dualrefl.studies.sweep.grid import Grid, extra_figures
from dualrefl.studies.sweep.statuses import NAMES, OK
from dualrefl.synthesis.meridional.refusals import Codes

if TYPE_CHECKING:
    from dualrefl.studies.sweep.journal import Finding

_WAVE_FIGURES = ("aperture_efficiency", "gain_dbi", "convergence")
_STATUSES = np.array(NAMES, object)
_ROWS_AT_ONCE = 4096


class WaveRows(NamedTuple):
    options: Mapping[str, Any]
    findings: dict[int, "Finding"]
    reused: int


@dataclass(frozen=True, eq=False)
class Sweep(Displayed):
    """``sweep[name]`` is a column of sweep.csv, with an axis for each varied key.

    A figure is a masked array, so that ``max`` and ``argmax`` pass over the designs without one.
    """

    #: The design before any key was varied.
    design: Design = field(repr=False)
    _grid: Grid = field(repr=False)
    _status: Codes = field(repr=False)
    _optics: Mapping[str, Array] = field(repr=False)
    _fault_radius: Array = field(repr=False)
    _reasons: Mapping[str, tuple[int, str]] = field(repr=False)
    _waves: WaveRows | None = field(repr=False)

    def __repr__(self) -> str:
        return f"Sweep({' x '.join(map(str, self.shape))} designs over {', '.join(self.axes)})"

    @property
    def axes(self) -> dict[str, Array]:
        """The values of each varied key."""
        return {axis.name: axis.values for axis in self._grid.axes}

    @property
    def shape(self) -> tuple[int, ...]:
        """How many values each varied key has."""
        return self._grid.shape

    @property
    def fault_radius(self) -> NDArray[Any]:
        """The aperture radius at which each impossible design fails; masked where no ray does."""
        return np.ma.masked_invalid(self._fault_radius.reshape(self.shape), copy=True)

    def keys(self) -> list[str]:
        """The names of the columns."""
        return [*self.axes, "status", *self._figures, *["method"] * (self._waves is not None)]

    def __iter__(self) -> Iterator[str]:
        return iter(self.keys())

    def __getitem__(self, name: str) -> NDArray[Any]:
        if name not in self.keys():
            raise InputError(f"the sweep has no column {name}. {nearest(str(name), self.keys())}")
        column = self._column(name, 0, self._grid.size).reshape(self.shape)
        if name in self._figures:
            return np.ma.masked_invalid(column, copy=True)
        return column

    def design_at(self, row: int) -> Design:
        """The design of a row, counted from 0 as ``argmax`` counts."""
        if not isinstance(row, int | np.integer) or not 0 <= row < self._grid.size:
            raise InputError(f"the rows run from 0 to {self._grid.size - 1}, not {row!r:.60}")
        return self._grid.design_at(row)

    def write_csv(self, path: str | os.PathLike[str]) -> Path:
        """Write the table, with the last varied key running fastest."""
        file = Path(path)
        return write_files(file.parent, {file.name: csv_pieces(self)}, input_files(self.design))[0]

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """For each status but "ok", one design's reason; then any doubts about the others."""
        counts = self._counts
        found = [
            cautions.about_rows(counts[status], f"the status {status}", self._values(row), reason)
            for status, (row, reason) in self._reasons.items()
        ]
        if self._waves is not None:
            texts = {row: finding.warnings for row, finding in self._waves.findings.items()}
            for count, row, text in cautions.gather(texts):
                found.append(cautions.about_rows(count, "this warning", self._values(row), text))
        elif self._best is not None:
            best = self.design_at(self._best)
            found += [*best.feed_pattern.warnings, *best.aperture_field.warnings]
        if self.design.offset is not None:
            found += cautions.shadows(self._figures, self._best)
            if self._waves is None:
                found += cautions.new_mains(self.design)
        if self._waves is None or not self._waves.options["blockage"]:
            found += cautions.idle_obstacles([axis.key for axis in self._grid.axes])
        return tuple(found)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        best, waves = self._best, self._waves
        quietest = {}
        if best is not None and "g_over_t_db" in self._figures:
            row = int(np.nanargmax(self._figures["g_over_t_db"]))
            quietest["best_g_over_t"] = {"row": row, **self._row(row)}
        return {
            "name": self.design.name,
            "length_unit": self.design.length_unit,
            "designs": self._grid.size,
            "varied": {
                name: {"count": len(values), **_range(values)} for name, values in self.axes.items()
            },
            "statuses": self._counts,
            "ranges": {name: _range(values) for name, values in self._figures.items()},
            "best": None if best is None else {"row": best, **self._row(best)},
            **quietest,
            "analysis": waves and {**waves.options, "reused_rows": waves.reused},
            "warnings": list(self.warnings),
        }

    @property
    def _complete(self) -> bool:
        """Whether every analysis ran to its end, if only to be refused."""
        return not {"analysis_failed", "worker_died"} & set(self._counts)

    @cached_property
    def _figures(self) -> dict[str, Array]:
        if self._waves is None:
            return dict(self._optics)
        names = _WAVE_FIGURES + extra_figures(self._grid, self._waves.options)
        table = np.full((len(names), self._grid.size), np.nan)
        for row, finding in self._waves.findings.items():
            table[:, row] = [getattr(finding, name) for name in names]
        return {**self._optics, **dict(zip(names, table, strict=True))}

    @cached_property
    def _counts(self) -> dict[str, int]:
        counts = [int(np.count_nonzero(self._status == code)) for code in range(len(NAMES))]
        return {name: n for name, n in zip(NAMES, counts, strict=True) if n or name == "ok"}

    @cached_property
    def _best(self) -> int | None:
        """The first row of the highest efficiency."""
        if not self._counts["ok"]:
            return None
        values = self._figures["aperture_efficiency" if self._waves else "optics_efficiency"]
        # Designs that differ only in their depths are equally efficient, but for rounding.
        highest = values.max(where=self._status == OK, initial=0)
        return int((values >= highest - 1e-12).argmax())

    def _values(self, row: int) -> dict[str, float]:
        return dict(zip(self.axes, self._grid.values_at(row).values(), strict=True))

    def _row(self, row: int) -> dict[str, Any]:
        cells = {name: self._column(name, row, row + 1).tolist()[0] for name in self.keys()}
        return {name: cell if cell == cell else None for name, cell in cells.items()}

    def _column(self, name: str, start: int, stop: int) -> NDArray[Any]:
        if name in self._figures:
            return self._figures[name][start:stop]
        if name == "status":
            return _STATUSES[self._status[start:stop]]
        if name == "method" and self._waves is not None:
            findings = map(self._waves.findings.get, range(start, stop))
            return np.array([found.method if found else "" for found in findings], object)
        place = list(self.axes).index(name)
        stride = int(np.prod(self.shape[place + 1 :]))
        return self.axes[name][np.arange(start, stop) // stride % self.shape[place]]


def csv_pieces(sweep: Sweep) -> Iterator[bytes]:
    """Numbers read back as the same doubles, and a missing figure is an empty cell."""
    yield ",".join(sweep).encode() + b"\n"
    axes = list(map(_axis_cells, sweep.axes.values()))
    statuses = np.array([name.encode() for name in NAMES], object)
    for start in range(0, sweep._grid.size, _ROWS_AT_ONCE):
        stop = min(start + _ROWS_AT_ONCE, sweep._grid.size)
        places = np.unravel_index(np.arange(start, stop), sweep.shape)
        columns = [cells(place) for cells, place in zip(axes, places, strict=True)]
        columns.append(statuses[sweep._status[start:stop]])
        columns += [number_cells(values[start:stop]) for values in sweep._figures.values()]
        if sweep._waves is not None:
            methods = sweep._column("method", start, stop)
            columns.append(np.array([method.encode() for method in methods], object))
        yield csv_lines(columns)


def _axis_cells(values: Array) -> Callable[[NDArray[np.intp]], NDArray[np.object_]]:
    """A short axis is printed once, and looked up. A long one's cells would fill the memory."""
    if len(values) <= _ROWS_AT_ONCE:
        return number_cells(values).take
    return lambda places: number_cells(values[places])


def _range(values: Array) -> dict[str, float | None]:
    ends = {"min": np.fmin.reduce(values), "max": np.fmax.reduce(values)}
    return {name: None if np.isnan(end) else float(end) for name, end in ends.items()}
