"""``dualrefl optimize``."""

from typing import Annotated, Literal

import typer

import dualrefl
from dualrefl.cli import options, wave_options
from dualrefl.cli.delivery import deliver
from dualrefl.errors import InputError


def command(
    design: options.DesignArgument,
    blockage: wave_options.BlockageOption = True,
    near_field: wave_options.NearFieldOption = None,
    band: wave_options.BandOption = None,
    objective: Annotated[
        Literal["gain", "g-over-t"],
        typer.Option(case_sensitive=False, help="What to raise. g-over-t needs --elevation-deg."),
    ] = "gain",
    elevation_deg: wave_options.ElevationOption = None,
    sky_k: wave_options.SkyOption = None,
    ground_k: wave_options.GroundOption = None,
    receiver_k: wave_options.ReceiverOption = None,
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
        Literal["auto", "po", "hybrid", "mom"],
        typer.Option(case_sensitive=False, help="The model that steers the search."),
    ] = "auto",
    judge: Annotated[
        Literal["auto", "hybrid", "mom"],
        typer.Option(case_sensitive=False, help="The method of the final analysis."),
    ] = "auto",
    samples: options.SamplesOption = 401,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Reshape both reflectors for the highest true gain, or G/T."""
    chosen = options.open_design(design, settings, "optimize")
    frequencies = wave_options.parse_band(band)
    site = wave_options.parse_site(
        elevation_deg=elevation_deg, sky_k=sky_k, ground_k=ground_k, receiver_k=receiver_k
    )
    from dualrefl.studies.optimize.reshaping import MOST_TERMS

    # Too many terms are refused as such, further on.
    if terms <= MOST_TERMS and samples < 10 * terms:
        raise InputError(f"{terms} terms need --samples {10 * terms} or more to hold their shape")
    laws = options.open_kernels(kernels)
    antenna = dualrefl.synthesize(chosen, kernels=laws)
    rays = antenna.rays(samples)
    with wave_options.showing_progress() as progress:
        result = dualrefl.optimize(
            chosen,
            antenna.reflectors,
            blockage=blockage,
            near_field=near_field,
            frequencies_ghz=frequencies,
            sidelobe_limit_db=sidelobe_limit_db,
            least_radius=least_radius,
            terms=terms,
            steps=steps,
            method=method,
            judge=judge,
            memory_limit_gb=memory_limit_gb,
            objective=objective,
            site=site,
            kernels=laws,
            progress=progress,
        )

    from dualrefl.presentation.summaries.optimization import optimization_outcome

    outcome = optimization_outcome(result, antenna, rays)
    deliver(outcome, options.result_folder(out, design, "optimize"), as_json)
