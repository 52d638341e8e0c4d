"""``dualrefl analyze``."""

from dataclasses import replace
from typing import Annotated, Literal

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
    surface_rms: wave_options.SurfaceRmsOption = None,
    elevation_deg: wave_options.ElevationOption = None,
    sky_k: wave_options.SkyOption = None,
    ground_k: wave_options.GroundOption = None,
    receiver_k: wave_options.ReceiverOption = None,
    envelope: Annotated[
        str | None,
        typer.Option(
            metavar="LAW|FILE",
            help="Check the sidelobes against a law in dBi, such as 29-25log, or a table of "
            "theta_deg and gain_dbi. The exit status is 1 if they break it.",
        ),
    ] = None,
    polarisation: Annotated[
        Literal["x", "y", "rhcp", "lhcp"] | None,
        typer.Option(
            "--polarisation",
            "--polarization",
            case_sensitive=False,
            help="Of the feed; x lies in the plane of symmetry [x].",
        ),
    ] = None,
    cut_deg: Annotated[
        list[float] | None,
        typer.Option(metavar="PHI", help="A plane for the pattern; repeat it [0, 45 and 90]."),
    ] = None,
    feed_high: Annotated[
        bool,
        typer.Option(
            "--feed-high", help="For an offset design's noise: the feed is on the sky's side."
        ),
    ] = False,
    tolerance: wave_options.ToleranceOption = 1e-3,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    kernels: options.KernelsOption = None,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find the true gain and pattern, the noise and the sidelobe margin."""
    chosen = options.open_design(design, settings, "analyze")
    frequencies, planes = wave_options.parse_band(band), wave_options.parse_cuts(cut_deg)
    site = wave_options.parse_site(
        elevation_deg=elevation_deg, sky_k=sky_k, ground_k=ground_k, receiver_k=receiver_k
    )
    laws = options.open_kernels(kernels)
    stored = None if profile is None else dualrefl.load_profile(profile)
    antenna = dualrefl.synthesize(chosen, kernels=laws) if stored is None else None
    with wave_options.showing_progress() as progress:
        results = dualrefl.analyze_band(
            chosen,
            frequencies,
            stored or antenna,
            method=method,
            blockage=blockage,
            near_field=near_field,
            surface_rms=wave_options.parse_surface_rms(surface_rms, chosen.length_unit),
            tolerance=tolerance,
            memory_limit_gb=memory_limit_gb,
            site=site,
            envelope=envelope,
            polarisation=polarisation,
            feed_high=feed_high,
            kernels=laws,
            progress=progress,
        )

        from dualrefl.presentation.summaries.waves import analysis_outcome, is_shown_by_cuts

        shown = results[len(results) // 2]
        if envelope is not None:
            shown = min(results, key=lambda each: each.envelope.margin_db if each.envelope else 0.0)
        cuts = planes if cut_deg or polarisation or is_shown_by_cuts(shown) else None
        # The pattern is found only now, and reports its progress too.
        outcome = analysis_outcome(
            chosen, antenna, results, shown, cuts, automatic=method == "auto"
        )
    if stored is not None:
        outcome = outcome.with_profile(profile, replace(stored, optics=shown.system.optics))
    deliver(outcome, options.result_folder(out, design, "analyze"), as_json)
