"""Write a pair of reflectors in the chosen formats."""

import math
from collections.abc import Callable, Iterable
from numbers import Real
from pathlib import Path

from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.exports.cassbeam import cassbeam_files
from dualrefl.exports.cautions import FILE_NAMES, cautions
from dualrefl.exports.dxf import dxf_files
from dualrefl.exports.flat import flat_files, offset_flat_files
from dualrefl.exports.grids import sfc_files, xyz_files
from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.exports.result import Export
from dualrefl.exports.rsf import rsf_files
from dualrefl.exports.step import offset_step_files, revolved_step_files
from dualrefl.exports.stl import offset_stl_files, stl_files
from dualrefl.exports.table import table_files
from dualrefl.files.atomic import stale_file_warnings
from dualrefl.model.system import System
from dualrefl.numerics.units import METRES_PER_UNIT

WRITERS: dict[str, Callable[[ExportJob], Iterable[ExportedFile]]] = {
    "table": table_files,
    "dxf": dxf_files,
    "stl": stl_files,
    "rsf": rsf_files,
    "cassbeam": cassbeam_files,
    "step": revolved_step_files,
    "flat": flat_files,
}
OFFSET_WRITERS: dict[str, Callable[[ExportJob], Iterable[ExportedFile]]] = {
    "table": xyz_files,
    "stl": offset_stl_files,
    "sfc": sfc_files,
    "step": offset_step_files,
    "flat": offset_flat_files,
}
#: Written only when named. STEP is, so that what is installed never changes what an export holds.
_ON_REQUEST = ("step", "flat")


def new_job(
    design: Design,
    system: System,
    tolerance: float | None,
    thickness: float | None,
    unit: str | None,
) -> ExportJob:
    """Fill in the defaults, and refuse lengths that cannot be meant."""
    diameter = system.main.aperture_diameter
    if math.isclose(diameter, design.geometry.main_diameter, rel_tol=1e-4):
        diameter = design.geometry.main_diameter
    if tolerance is None:
        wavelength = math.inf if design.wavenumber is None else 2 * math.pi / design.wavenumber
        tolerance = max(min(diameter / 1e5, wavelength / 100), diameter / 1e9)
    if thickness is None:
        thickness = diameter / 500
    for name, length, low, high in (
        ("tolerance", tolerance, diameter / 1e9, diameter / 200),
        ("thickness", thickness, diameter / 1e9, diameter / 4),
    ):
        if not (
            isinstance(length, Real) and low * (1 - 1e-9) <= float(length) <= high * (1 + 1e-9)
        ):
            raise InputError(
                f"the {name} of this antenna can be from {low:.3g} to {high:.3g} "
                f"{design.length_unit}, not {length!r}. Lengths are in the design's unit, "
                f"{design.length_unit}; on the command line you can name another, as in 3mm."
            )
    unit = design.length_unit if unit is None else unit
    if unit not in METRES_PER_UNIT:
        raise InputError(f"there is no unit {unit}. Choose from {', '.join(METRES_PER_UNIT)}.")
    return ExportJob(design, system, float(tolerance), float(thickness), unit)


def prepare(
    job: ExportJob,
    formats: str | Iterable[str] | None,
    folder: Path,
    warnings: Iterable[str] = (),
) -> Export:
    """Make the files in memory. A format that fails is refused if named, and else left out."""
    files: dict[str, ExportedFile] = {}
    skipped = {}
    usual = WRITERS if job.has_profiles else OFFSET_WRITERS
    default = [name for name in usual if name not in _ON_REQUEST]
    if not job.has_profiles and formats is None:
        # Every format needs them, so a failure is not worth repeating for each.
        _ = job.sheets
    for name in default if formats is None else format_names(formats):
        try:
            files |= {file.name: file for file in _write(job, name)}
        except InputError as error:
            if formats is not None:
                raise InputError(f"cannot write {name}: {error}") from None
            skipped[name] = str(error)
    if not files:
        raise InputError(f"no format can be written: {skipped['table']}")
    warnings = (*warnings, *cautions(job), *stale_file_warnings(folder, FILE_NAMES, files))
    thickness = job.thickness if files.keys() & {"main.stl", "sub-flat.stl"} else None
    return Export(tuple(files.values()), skipped, job.tolerance, thickness, warnings, job)


def _write(job: ExportJob, name: str) -> Iterable[ExportedFile]:
    if not job.has_profiles:
        if name not in OFFSET_WRITERS:
            raise InputError(
                f"it is for symmetric reflectors; for offset ones use {', '.join(OFFSET_WRITERS)}"
            )
        return OFFSET_WRITERS[name](job)
    if name not in WRITERS:
        raise InputError(
            "it is for offset reflectors; GRASP takes symmetric ones as `formats='rsf'`"
        )
    return WRITERS[name](job)


def format_names(formats: str | Iterable[str]) -> list[str]:
    """The known formats among names in any letter case, which commas may join."""
    joined = formats if isinstance(formats, str) else ",".join(formats)
    names = [name.strip().lower() for name in joined.split(",") if name.strip()]
    known = list(dict.fromkeys([*WRITERS, *OFFSET_WRITERS]))
    for name in names or [""]:
        if name not in known:
            raise InputError(f"there is no format {name!r}. {nearest(name, known)}")
    return list(dict.fromkeys(names))
