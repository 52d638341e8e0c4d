"""``dualrefl export``."""

from dataclasses import replace
from typing import Annotated, Literal

import typer

import dualrefl
from dualrefl.cli import options
from dualrefl.cli.delivery import deliver
from dualrefl.cli.flags import with_flags
from dualrefl.cli.lengths import parse_length


def command(
    design: options.DesignArgument,
    profile: options.ProfileOption = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format",
            metavar="A,B,...",
            help="Among table, dxf, stl, rsf, sfc, cassbeam and step "
            "[all that suit the antenna, but step].",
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
        Literal["m", "cm", "mm", "in"] | None,
        typer.Option(case_sensitive=False, help="The unit to write in [the design's]."),
    ] = None,
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Write the surfaces for CAD, the workshop, GRASP and cassbeam."""
    from dualrefl.exports.surfaces import new_job, prepare
    from dualrefl.synthesis.system import system_of

    chosen = options.open_design(design, settings, "export")
    folder = options.result_folder(out, design, "export")
    laws, file_unit = options.open_kernels(kernels), unit or chosen.length_unit
    antenna = dualrefl.synthesize(chosen, kernels=laws) if profile is None else None
    reflectors = None if profile is None else dualrefl.load_profile(profile)
    system = system_of(chosen, antenna or reflectors, laws)
    job = new_job(
        chosen,
        system,
        _length("--tolerance", tolerance, chosen.length_unit, file_unit),
        _length("--thickness", thickness, chosen.length_unit, file_unit),
        file_unit,
    )
    result = prepare(job, formats or None, folder, (antenna or system).warnings)
    result = replace(
        result, skipped={name: with_flags(why) for name, why in result.skipped.items()}
    )

    from dualrefl.presentation.summaries.exports import export_outcome

    outcome = export_outcome(result, antenna)
    deliver(outcome.with_profile(profile, reflectors) if reflectors else outcome, folder, as_json)


def _length(option: str, text: str | None, design_unit: str, file_unit: str) -> float | None:
    return None if text is None else parse_length(option, text, design_unit, file_unit)
