"""Write a pair of reflectors in the chosen formats."""

import math
import os
from collections.abc import Callable, Iterable
from numbers import Real
from pathlib import Path

from dualrefl.design.loading import input_files
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.exports.cassbeam import cassbeam_files
from dualrefl.exports.cautions import FILE_NAMES, surface_cautions
from dualrefl.exports.dxf import dxf_files
from dualrefl.exports.job import ExportedFile, ExportJob
from dualrefl.exports.result import Export
from dualrefl.exports.rsf import rsf_files
from dualrefl.exports.stl import stl_files
from dualrefl.exports.table import table_files
from dualrefl.files.atomic import stale_file_warnings, write_files
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.surfaces.profile import Reflectors
from dualrefl.synthesis.antenna import Antenna
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.solve import synthesize

WRITERS: dict[str, Callable[[ExportJob], Iterable[ExportedFile]]] = {
    "table": table_files,
    "dxf": dxf_files,
    "stl": stl_files,
    "rsf": rsf_files,
    "cassbeam": cassbeam_files,
}


def export(
    source: Design | Antenna,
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
    ``formats`` are among "table", "dxf", "stl", "rsf" and "cassbeam"; by default, all that suit.
    The chord ``tolerance`` and the STL's ``thickness`` are in the design's unit. ``unit`` is the
    one to write in, by default the design's.
    """
    refuse_offset(source, "export")
    if not isinstance(source, Design | Antenna):
        raise InputError("export takes a Design or an Antenna first, and any Reflectors third")
    if reflectors is None and isinstance(source, Design):
        source = synthesize(source)
    if isinstance(source, Antenna):
        design, antenna, kernels = source.design, source, source.kernels
        warnings = source.warnings if reflectors is None else ()
        reflectors = reflectors or source.reflectors
    else:
        design, antenna, kernels, warnings = source, None, kernels_for(source), ()
    if not isinstance(reflectors, Reflectors):
        raise InputError("reflectors must be a Reflectors, such as load_profile(path) returns")
    job = new_job(design, reflectors, antenna, kernels, tolerance, thickness, unit)
    result = prepare(job, formats, Path(folder), warnings)
    contents = {file.name: file.content for file in result.files}
    write_files(Path(folder), contents, protected=input_files(design))
    return result


def new_job(
    design: Design,
    reflectors: Reflectors,
    antenna: Antenna | None,
    kernels: Kernels,
    tolerance: float | None,
    thickness: float | None,
    unit: str | None,
) -> ExportJob:
    """Fill in the defaults, and refuse lengths that cannot be meant."""
    diameter = 2 * reflectors.main.outer_radius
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
    described = tuple(kind == "refracting" for kind in kernels.surfaces or ("", ""))
    choices = kernels.symmetry == "axial", float(tolerance), float(thickness), unit
    refracting = antenna.refracting if antenna else described
    return ExportJob(design, reflectors, *choices, refracting, kernels.optics(design))


def prepare(
    job: ExportJob, formats: str | Iterable[str] | None, folder: Path, warnings: Iterable[str] = ()
) -> Export:
    """Make the files in memory. A format that fails is refused if named, and else left out."""
    files: list[ExportedFile] = []
    skipped = {}
    for name in WRITERS if formats is None else format_names(formats):
        try:
            files += list(WRITERS[name](job))
        except InputError as error:
            if formats is not None:
                raise InputError(f"cannot write {name}: {error}") from None
            skipped[name] = str(error)
    if not files:
        raise InputError(f"no format can be written: {skipped['table']}")
    stale = stale_file_warnings(folder, FILE_NAMES, [file.name for file in files])
    thickness = (
        job.thickness if any(file.format == "stl" for file in files) and not job.is_lens else None
    )
    warnings = (*warnings, *surface_cautions(job), *stale)
    return Export(tuple(files), skipped, job.tolerance, thickness, warnings, job)


def format_names(formats: str | Iterable[str]) -> list[str]:
    """The known formats among names in any letter case, which commas may join."""
    joined = formats if isinstance(formats, str) else ",".join(formats)
    names = [name.strip().lower() for name in joined.split(",") if name.strip()]
    for name in names or [""]:
        if name not in WRITERS:
            raise InputError(f"there is no format {name!r}. {nearest(name, WRITERS)}")
    return list(dict.fromkeys(names))
