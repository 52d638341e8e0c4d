"""``dualrefl analyze``."""

from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from dualrefl.cli.options import (
    DesignArgument,
    JsonOption,
    OutOption,
    SetOption,
    open_design,
    result_folder,
)
from dualrefl.cli.wave_options import (
    BandOption,
    BlockageOption,
    MemoryOption,
    NearFieldOption,
    parse_band,
    showing_progress,
)


class Method(StrEnum):
    auto = "auto"
    go = "go"
    po = "po"
    hybrid = "hybrid"
    mom = "mom"


def command(
    design: DesignArgument,
    method: Annotated[
        Method,
        typer.Option(
            case_sensitive=False,
            help="go: rays. po: physical optics. hybrid: moment method on the subreflector. "
            "mom: on both. auto: the most rigorous that is quick at this size.",
        ),
    ] = Method.auto,
    blockage: BlockageOption = True,
    near_field: NearFieldOption = False,
    profile: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Judge the surfaces in this profile.csv instead."),
    ] = None,
    band: BandOption = None,
    surface_rms: Annotated[
        float,
        typer.Option(metavar="LENGTH", help="Random error of the surfaces, in the design's unit."),
    ] = 0.0,
    tolerance: Annotated[
        float, typer.Option(metavar="X", help="Refine until the efficiency changes by less.")
    ] = 1e-3,
    memory_limit_gb: MemoryOption = 2.0,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Find the true gain, efficiency and pattern."""
    from dualrefl.cli.delivery import deliver
    from dualrefl.exports.cut import cut_text
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries import waves
    from dualrefl.surfaces.profile_file import load_profile
    from dualrefl.synthesis.solve import synthesize
    from dualrefl.waves import analyze_band, checks
    from dualrefl.waves.cautions import band_warnings

    chosen, frequencies = open_design(design, settings), parse_band(band)
    checks.require_axial(chosen)
    antenna = None
    if profile is None:
        antenna = synthesize(chosen)
        reflectors = antenna.reflectors
    else:
        reflectors = load_profile(profile)
    with showing_progress() as progress:
        results = analyze_band(
            chosen,
            frequencies,
            reflectors,
            method=method.value,
            blockage=blockage,
            near_field=near_field,
            surface_rms=surface_rms,
            tolerance=tolerance,
            memory_limit_gb=memory_limit_gb,
            progress=progress,
        )

    # Only now, so that a refusal does not wait for Matplotlib.
    from dualrefl.presentation.plots.patterns import band_figure, pattern_figure

    shown = results[len(results) // 2]
    figures = {"pattern.png": pattern_figure(shown)}
    if len(results) > 1:
        figures["band.png"] = band_figure(results)
    outcome = Outcome(
        title=f"Analysis of {chosen.name}" + (f" with {profile.name}" if profile else ""),
        design=chosen,
        summary={
            "name": chosen.name,
            "length_unit": chosen.length_unit,
            **shown.summary(),
            "band": [one.summary() for one in results],
        },
        rows=waves.summary_rows(shown, method is Method.auto) + waves.band_rows(results),
        tables={
            "pattern.csv": waves.pattern_columns(shown.pattern()),
            **waves.band_tables(results),
        },
        figures=figures,
        files={"pattern.cut": cut_text(shown.pattern())},
        warnings=band_warnings(results, shown),
        antenna=antenna,
        inputs=[profile] if profile else [],
        reflectors=None if profile is None else reflectors,
    )
    deliver(outcome, result_folder(out, design, "analyze"), as_json)
