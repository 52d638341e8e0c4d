"""Write a pair of reflectors in the chosen formats."""

import math
import os
from collections.abc import Callable, Iterable
from numbers import Real
from pathlib import Path

from dualrefl.design.loading import input_files
from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.exports.cassbeam import cassbeam_files
from dualrefl.exports.cautions import FILE_NAMES, offset_cautions, surface_cautions
from dualrefl.exports.dxf import dxf_files
from dualrefl.exports.grids import sfc_files, xyz_files
from dualrefl.exports.job import ExportedFile, ExportJob, OffsetJob
from dualrefl.exports.result import Export
from dualrefl.exports.rsf import rsf_files
from dualrefl.exports.step import offset_step_files, revolved_step_files
from dualrefl.exports.stl import offset_stl_files, stl_files
from dualrefl.exports.table import table_files
from dualrefl.files.atomic import stale_file_warnings, write_files
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.solvers import synthesize
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

WRITERS: dict[str, Callable[[ExportJob], Iterable[ExportedFile]]] = {
    "table": table_files,
    "dxf": dxf_files,
    "stl": stl_files,
    "rsf": rsf_files,
    "cassbeam": cassbeam_files,
    "step": revolved_step_files,
}
OFFSET_WRITERS: dict[str, Callable[[OffsetJob], Iterable[ExportedFile]]] = {
    "table": xyz_files,
    "stl": offset_stl_files,
    "sfc": sfc_files,
    "step": offset_step_files,
}
#: Written only when named, so that what is installed never changes what an export holds.
_ON_REQUEST = ("step",)


def export(
    source: Design | Antenna | OffsetAntenna,
    folder: str | os.PathLike[str],
    reflectors: Reflectors | None = None,
    *,
    formats: str | Iterable[str] | None = None,
    tolerance: float | None = None,
    thickness: float | None = None,
    unit: str | None = None,
) -> Export:
    """Write an antenna's surfaces into ``folder``: all of the files, or on failure none.

    ``reflectors``, such as a corrected or optimised pair, take the place of the synthesized ones.
    ``formats`` are among "table", "dxf", "stl", "rsf", "sfc", "cassbeam" and "step"; by default,
    all that suit but "step".
    The chord ``tolerance`` and the STL's ``thickness`` are in the design's unit. ``unit`` is the
    one to write in, by default the design's.
    """
    if not isinstance(source, Design | Antenna | OffsetAntenna):
        raise InputError("export takes a Design or an Antenna first, and any Reflectors third")
    design = source if isinstance(source, Design) else source.design
    if reflectors is None and isinstance(source, Design):
        source = synthesize(source)
    antenna = None if isinstance(source, Design) else source
    job = new_job(design, reflectors, antenna, None, tolerance, thickness, unit)
    warnings = antenna.warnings if antenna and reflectors is None else ()
    result = prepare(job, formats, Path(folder), warnings)
    contents = {file.name: file.content for file in result.files}
    write_files(Path(folder), contents, protected=input_files(design))
    return result


def new_job(
    design: Design,
    reflectors: Reflectors | None,
    antenna: Antenna | OffsetAntenna | None,
    kernels: Kernels | None,
    tolerance: float | None,
    thickness: float | None,
    unit: str | None,
) -> ExportJob | OffsetJob:
    """The export of ``reflectors``, or without them of the antenna's own surfaces."""
    if design.offset is not None and reflectors is not None:
        raise InputError(
            "a profile describes symmetric reflectors, and this design has an [offset] table. "
            "Export it without one."
        )
    if isinstance(antenna, OffsetAntenna):
        choices = _choices(design, design.geometry.main_diameter, tolerance, thickness, unit)
        return OffsetJob(design, *choices, antenna)
    if reflectors is None and antenna:
        reflectors = antenna.reflectors
    if not isinstance(reflectors, Reflectors):
        raise InputError("reflectors must be a Reflectors, such as load_profile(path) returns")
    choices = _choices(design, 2 * reflectors.main.outer_radius, tolerance, thickness, unit)
    laws = antenna.kernels if antenna else kernels_for(design, kernels)
    described = tuple(kind == "refracting" for kind in laws.surfaces or ("", ""))
    refracting = antenna.refracting if antenna else described
    axial = laws.symmetry == "axial"
    return ExportJob(design, *choices, reflectors, axial, refracting, laws.optics(design))


def _choices(
    design: Design,
    diameter: float,
    tolerance: float | None,
    thickness: float | None,
    unit: str | None,
) -> tuple[float, float, str]:
    """Fill in the defaults, and refuse lengths that cannot be meant."""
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
    return float(tolerance), float(thickness), unit


def prepare(
    job: ExportJob | OffsetJob,
    formats: str | Iterable[str] | None,
    folder: Path,
    warnings: Iterable[str] = (),
) -> Export:
    """Make the files in memory. A format that fails is refused if named, and else left out."""
    files: dict[str, ExportedFile] = {}
    skipped = {}
    usual = OFFSET_WRITERS if isinstance(job, OffsetJob) else WRITERS
    default = [name for name in usual if name not in _ON_REQUEST]
    if isinstance(job, OffsetJob) and formats is None:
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
    cautions = offset_cautions(job) if isinstance(job, OffsetJob) else surface_cautions(job)
    warnings = (*warnings, *cautions, *stale_file_warnings(folder, FILE_NAMES, files))
    thickness = job.thickness if "main.stl" in files else None
    return Export(tuple(files.values()), skipped, job.tolerance, thickness, warnings, job)


def _write(job: ExportJob | OffsetJob, name: str) -> Iterable[ExportedFile]:
    if isinstance(job, OffsetJob):
        if name not in OFFSET_WRITERS:
            raise InputError(
                f"it is for symmetric reflectors; for offset ones use {', '.join(OFFSET_WRITERS)}"
            )
        return OFFSET_WRITERS[name](job)
    if name not in WRITERS:
        raise InputError("it is for offset reflectors; GRASP takes symmetric ones as --format rsf")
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
