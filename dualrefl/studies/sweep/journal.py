"""Finished analyses on disk, a line each, so that a sweep can resume."""

import hashlib
import json
import math
from collections.abc import Callable, Mapping
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

from dualrefl.design.section import Section
from dualrefl.errors import InputError
from dualrefl.numerics.curves import Table
from dualrefl.numerics.user_functions import CheckedFunction
from dualrefl.studies.sweep.grid import Grid, extra_figures


class Finding(NamedTuple):
    """What a row keeps of an analysis."""

    aperture_efficiency: float
    gain_dbi: float
    convergence: float
    method: str
    warnings: tuple[str, ...]
    #: Only for a sweep with a site.
    antenna_temperature_k: float | None = None
    g_over_t_db: float | None = None
    #: Only for a design with [as_built] or aperture.path_xy.
    peak_gain_dbi: float | None = None
    squint_x_deg: float | None = None
    squint_y_deg: float | None = None


class Journal:
    """The file is named after all that decides an analysis but the varied values.

    So a changed design never meets stale rows, and a wider grid reuses the rows that it shares.
    """

    def __init__(self, folder: Path, grid: Grid, options: Mapping[str, Any]) -> None:
        self.path = folder / f"analyses-{_fingerprint(grid, options)}.jsonl"
        self._found: dict[str, Finding] = {}
        self._append(b"")
        lines = self.path.read_bytes().split(b"\n")
        if lines[-1]:
            self._append(b"\n")
        for line in lines:
            # A line that a kill cut short is analysed again.
            with suppress(ValueError, TypeError, KeyError):
                record = json.loads(line)
                numbers = [float(record[name]) for name in Finding._fields[:3]]
                words = str(record["method"]), tuple(map(str, record["warnings"]))
                more: Any = {name: float(record[name]) for name in extra_figures(grid, options)}
                if all(map(math.isfinite, [*numbers, *more.values()])):
                    fields: list[Any] = [*numbers, *words]
                    self._found[_key(record["values"])] = Finding(*fields, **more)

    def get(self, values: Mapping[str, float]) -> Finding | None:
        return self._found.get(_key(values))

    def add(self, values: Mapping[str, float], finding: Finding) -> None:
        if self.get(values) is None:
            self._found[_key(values)] = finding
            self._append(json.dumps({"values": values, **finding._asdict()}).encode() + b"\n")

    def _append(self, line: bytes) -> None:
        try:
            self.path.parent.mkdir(parents=True, exist_ok=True)
            with self.path.open("ab") as file:
                file.write(line)
        except OSError as error:
            cause = "a file has that name" if isinstance(error, FileExistsError) else error.strerror
            raise InputError(
                f"cannot keep finished rows in {self.path.parent}: {cause}. Put that right, or "
                "choose another folder."
            ) from error


def _key(values: Mapping[str, float]) -> str:
    return json.dumps(values, sort_keys=True)


def _fingerprint(grid: Grid, options: Mapping[str, Any]) -> str:
    design = grid.design
    diameters = [axis.values.max() for axis in grid.axes if axis.key == "geometry.main_diameter"]
    widest = max([design.geometry.main_diameter, *diameters]) / 2

    def described(value: Any, reach: float) -> Any:
        if isinstance(value, Section):
            reach = widest if value is design.aperture else math.pi / 2
            return {key: described(one, reach) for key, one in value if key != "name"}
        if isinstance(value, Path):
            try:
                with value.open("rb") as file:
                    return hashlib.file_digest(file, "sha256").hexdigest()
            except OSError as error:
                raise InputError(f"cannot read {value}: {error.strerror}") from error
        if isinstance(value, Table):
            return [value.x.tolist(), value.y.tolist(), value.interpolation]
        return _samples(value, reach) if callable(value) else value

    whole = json.dumps([version("dualrefl"), described(design, 0.0), options], sort_keys=True)
    return hashlib.sha256(whole.encode()).hexdigest()[:16]


def _samples(function: Callable[..., Any], reach: float) -> list[float | None]:
    """A caller's function is known only by its values."""

    def at(x: float) -> float | None:
        try:
            return float(CheckedFunction(function, "")(np.array(x)))
        except Exception:  # It need not be defined outside the antenna.
            return None

    return [at(x) for x in np.linspace(0, reach, 1001)]
