"""``dualrefl optimize``."""

from enum import StrEnum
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
from dualrefl.errors import InputError


class Method(StrEnum):
    auto = "auto"
    po = "po"
    hybrid = "hybrid"
    mom = "mom"


class Judge(StrEnum):
    auto = "auto"
    hybrid = "hybrid"
    mom = "mom"


def command(
    design: DesignArgument,
    blockage: BlockageOption = True,
    near_field: NearFieldOption = False,
    band: BandOption = None,
    sidelobe_limit_db: Annotated[
        float | None,
        typer.Option(metavar="DB", help="Keep every sidelobe this far below the boresight."),
    ] = None,
    least_radius: Annotated[
        float | None,
        typer.Option(
            metavar="LENGTH",
            help="The tightest bend to machine, in the design's unit [half a wavelength].",
        ),
    ] = None,
    terms: Annotated[int, typer.Option(metavar="N", help="Polynomial terms a surface.")] = 12,
    steps: Annotated[int, typer.Option(metavar="N", help="The most steps of the search.")] = 40,
    method: Annotated[
        Method, typer.Option(case_sensitive=False, help="The model that steers the search.")
    ] = Method.auto,
    judge: Annotated[
        Judge, typer.Option(case_sensitive=False, help="The method whose figures are reported.")
    ] = Judge.auto,
    samples: Annotated[int, typer.Option(metavar="N", help="Rows in profile.csv.")] = 401,
    memory_limit_gb: MemoryOption = 2.0,
    settings: SetOption = None,
    out: OutOption = None,
    as_json: JsonOption = False,
) -> None:
    """Reshape both reflectors for the highest true gain."""
    from dualrefl.cli.delivery import deliver
    from dualrefl.exports.cut import cut_text
    from dualrefl.optimization import optimize
    from dualrefl.optimization.result import weakest
    from dualrefl.presentation.outcome import Outcome
    from dualrefl.presentation.summaries import waves
    from dualrefl.presentation.summaries.optimization import profile_columns, summary_rows
    from dualrefl.synthesis.solve import synthesize
    from dualrefl.waves import checks

    chosen, frequencies = open_design(design, settings), parse_band(band)
    checks.require_axial(chosen)
    if samples < 10 * terms:
        raise InputError(f"{terms} terms need --samples {10 * terms} or more to hold their shape")
    antenna = synthesize(chosen)
    rays = antenna.rays(samples)
    with showing_progress() as progress:
        result = optimize(
            chosen,
            antenna.reflectors,
            blockage=blockage,
            near_field=near_field,
            frequencies_ghz=frequencies,
            sidelobe_limit_db=sidelobe_limit_db,
            least_radius=least_radius,
            terms=terms,
            steps=steps,
            method=method.value,
            judge=judge.value,
            memory_limit_gb=memory_limit_gb,
            progress=progress,
        )

    # Only now, so that a refusal does not wait for Matplotlib.
    from dualrefl.presentation.plots.patterns import band_figure, pattern_figure
    from dualrefl.presentation.plots.reshaping import reshaping_figure

    shown = weakest(result.after)
    figures = {
        "reshaping.png": reshaping_figure(result),
        "pattern.png": pattern_figure(shown, result.before[result.after.index(shown)]),
    }
    if len(result.after) > 1:
        figures["band.png"] = band_figure(result.after, result.before)
    outcome = Outcome(
        title=f"Optimization of {chosen.name}",
        design=chosen,
        summary={
            "name": chosen.name,
            "length_unit": chosen.length_unit,
            **result.summary(),
            "band": [one.summary() for one in result.after],
        },
        rows=summary_rows(result),
        tables={
            "profile.csv": profile_columns(result, rays),
            "pattern.csv": waves.pattern_columns(shown.pattern()),
            **waves.band_tables(result.after),
        },
        figures=figures,
        files={"pattern.cut": cut_text(shown.pattern())},
        warnings=result.warnings,
        antenna=antenna,
        reflectors=result.reflectors if result.improved else None,
        passed=result.meets_sidelobe_limit,
    )
    deliver(outcome, result_folder(out, design, "optimize"), as_json)
