"""``dualrefl analyze``."""

from typing import Annotated

import typer

import dualrefl
from dualrefl.cli import options, wave_options
from dualrefl.cli.delivery import deliver


def command(
    design: options.DesignArgument,
    method: Annotated[
        wave_options.MethodName,
        typer.Option(
            case_sensitive=False,
            help="go: rays. po: physical optics. hybrid: moment method on the subreflector. "
            "mom: on both. auto: the most rigorous that is quick at this size.",
        ),
    ] = "auto",
    blockage: wave_options.BlockageOption = True,
    near_field: wave_options.NearFieldOption = None,
    profile: options.ProfileOption = None,
    band: wave_options.BandOption = None,
    surface_rms: wave_options.SurfaceRmsOption = 0.0,
    tolerance: wave_options.ToleranceOption = 1e-3,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find the true gain, efficiency and pattern."""
    from dualrefl.waves.checks import require_axial

    chosen, frequencies = options.open_design(design, settings), wave_options.parse_band(band)
    require_axial(chosen)
    antenna, reflectors = options.open_surfaces(chosen, profile)
    with wave_options.showing_progress() as progress:
        results = dualrefl.analyze_band(
            chosen,
            frequencies,
            reflectors,
            method=method,
            blockage=blockage,
            near_field=near_field,
            surface_rms=surface_rms,
            tolerance=tolerance,
            memory_limit_gb=memory_limit_gb,
            progress=progress,
        )

    from dualrefl.presentation.summaries.waves import analysis_outcome

    middle = results[len(results) // 2]
    outcome = analysis_outcome(chosen, antenna, results, middle, automatic=method == "auto")
    folder = options.result_folder(out, design, "analyze")
    deliver(outcome.with_profile(profile, reflectors), folder, as_json)
