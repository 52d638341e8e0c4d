"""``dualrefl export``."""

import re
from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from dualrefl.cli.options import (
    DesignArgument,
    JsonOption,
    KernelsOption,
    OutOption,
    SetOption,
    open_design,
    result_folder,
)
from dualrefl.errors import InputError


class Unit(StrEnum):
    m = "m"
    cm = "cm"
    mm = "mm"
    inch = "in"


def command(
    design: DesignArgument,
    profile: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Export the surfaces in this profile.csv instead."),
    ] = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="A,B,...",
            help="Among table, dxf, stl, rsf and cassbeam [all that suit the antenna].",
        ),
    ] = None,
    tolerance: Annotated[
        str | None,
        typer.Option(
            metavar="LENGTH",
            help="How far a chord may be from the surface, such as 0.02mm "
            "[the diameter / 100,000, and at most a wavelength / 100].",
        ),
    ] = None,
    thickness: Annotated[
        str | None,
        typer.Option(metavar="LENGTH", help="Of the STL solids, such as 3mm [the diameter / 500]."),
    ] = None,
    unit: Annotated[
        Unit | None, typer.Option(case_sensitive=False, help="The unit to write in [the design's].")
    ] = None,
    kernels: KernelsOption = None,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Write the surfaces for CAD, the workshop, GRASP and cassbeam."""
    from dualrefl.cli.delivery import deliver
    from dualrefl.exports.surfaces import new_job, prepare
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries.exports import summary_rows
    from dualrefl.surfaces.profile_file import load_profile
    from dualrefl.synthesis.kernels import kernels_for, load_kernels
    from dualrefl.synthesis.solve import synthesize

    chosen, folder = open_design(design, settings), result_folder(out, design, "export")
    laws = None if kernels is None else load_kernels(kernels)
    file_unit = chosen.length_unit if unit is None else unit.value
    antenna = None
    if profile is None:
        antenna = synthesize(chosen, kernels=laws)
        reflectors = antenna.reflectors
    else:
        reflectors = load_profile(profile)
    job = new_job(
        chosen,
        reflectors,
        kernels_for(chosen, laws).symmetry,
        _length("--tolerance", tolerance, chosen.length_unit, file_unit),
        _length("--thickness", thickness, chosen.length_unit, file_unit),
        file_unit,
    )
    result = prepare(job, formats or None, folder, antenna.warnings if antenna else ())
    outcome = Outcome(
        title=f"Export of {chosen.name}" + (f" with {profile.name}" if profile else ""),
        design=chosen,
        summary=result.summary(),
        rows=summary_rows(result),
        files={file.name: file.content for file in result.files},
        warnings=result.warnings,
        antenna=antenna,
        reflectors=reflectors,
        inputs=[profile] if profile else [],
        passed=antenna is None or antenna.residuals.passed,
    )
    deliver(outcome, folder, as_json)


def _length(option: str, text: str | None, design_unit: str, file_unit: str) -> float | None:
    """A number with or without a unit, in the design's unit."""
    from dualrefl.numerics.units import METRES_PER_UNIT

    if text is None:
        return None
    units = METRES_PER_UNIT | {"um": 1e-6}
    number, unit = re.findall(r"(?s)\A(.*?)\s*([a-z]*)\Z", text.strip().lower())[0]
    try:
        length = float(number) * units[unit or design_unit] / units[design_unit]
    except (ValueError, KeyError):
        raise InputError(
            f"{option} is a number, with or without a unit ({', '.join(units)}), such as 0.5mm; "
            f"not {text!r}"
        ) from None
    if not unit and file_unit != design_unit:
        raise InputError(
            f"{option} {number} could be in the design's unit or in the files'. Write "
            f"{number}{design_unit} or {number}{file_unit}."
        )
    return length
