"""``dualrefl.export``."""

import os
from collections.abc import Iterable
from pathlib import Path

from dualrefl.design.loading import input_files
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.exports.result import Export
from dualrefl.exports.surfaces import new_job, prepare
from dualrefl.files.atomic import write_files
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.surface import Surfaces
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.solvers import synthesize
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.system import system_of


def export(
    source: Design | Antenna | OffsetAntenna,
    folder: str | os.PathLike[str],
    reflectors: Reflectors | Surfaces | None = None,
    *,
    formats: str | Iterable[str] | None = None,
    tolerance: float | None = None,
    thickness: float | None = None,
    unit: str | None = None,
) -> Export:
    """Write an antenna's surfaces into ``folder``: all of the files, or on failure none.

    ``reflectors``, such as a corrected or optimised pair, take the place of the synthesized ones.
    ``formats`` are among "table", "dxf", "stl", "rsf", "sfc", "cassbeam", "step" and "flat"; by
    default, all that suit but the last two.
    The chord ``tolerance`` and the STL's ``thickness`` are in the design's unit. ``unit`` is the
    one to write in, by default the design's.
    """
    if not isinstance(source, Design | Antenna | OffsetAntenna):
        raise InputError("export takes a Design or an Antenna first, and any Reflectors third")
    design = source if isinstance(source, Design) else source.design
    if reflectors is None:
        antenna = synthesize(source) if isinstance(source, Design) else source
        system, warnings = system_of(design, antenna), antenna.warnings
    else:
        system = system_of(design, reflectors, getattr(source, "kernels", None))
        warnings = system.warnings
    job = new_job(design, system, tolerance, thickness, unit)
    result = prepare(job, formats, Path(folder), warnings)
    contents = {file.name: file.content for file in result.files}
    write_files(Path(folder), contents, protected=input_files(design))
    return result
