"""``dualrefl analyze``."""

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
    surface_rms: wave_options.SurfaceRmsOption = 0.0,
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
            help="Of an offset design's feed; x lies in the plane of symmetry [x].",
        ),
    ] = None,
    cut_deg: Annotated[
        list[float] | None,
        typer.Option(
            metavar="PHI", help="A plane for an offset design's pattern; repeat it [0, 45 and 90]."
        ),
    ] = None,
    feed_high: Annotated[
        bool,
        typer.Option(
            "--feed-high", help="For an offset design's noise: the feed is on the sky's side."
        ),
    ] = False,
    tolerance: wave_options.ToleranceOption = 1e-3,
    memory_limit_gb: wave_options.MemoryOption = 2.0,
    settings: options.SetOption = None,
    out: options.OutOption = None,
    as_json: options.JsonOption = False,
) -> None:
    """Find the true gain and pattern, the noise and the sidelobe margin."""
    from dualrefl.analysis.checks import require_axial, require_own_options
    from dualrefl.analysis.lens import is_lens

    chosen = options.open_design(design, settings, "analyze")
    frequencies = wave_options.parse_band(band)
    if not is_lens(chosen):
        require_axial(chosen)
    site = wave_options.parse_site(
        elevation_deg=elevation_deg, sky_k=sky_k, ground_k=ground_k, receiver_k=receiver_k
    )
    require_own_options(chosen, profile, polarisation, feed_high)
    planes = wave_options.parse_cuts(cut_deg, chosen.offset is not None)
    antenna, reflectors = None, None
    if chosen.offset is None:
        antenna, reflectors = options.open_surfaces(chosen, profile)
    with wave_options.showing_progress() as progress:
        results = dualrefl.analyze_band(
            chosen,
            frequencies,
            None if is_lens(chosen) and profile is None else reflectors,
            method=method,
            blockage=blockage,
            near_field=near_field,
            surface_rms=surface_rms,
            tolerance=tolerance,
            memory_limit_gb=memory_limit_gb,
            site=site,
            envelope=envelope,
            polarisation=polarisation,
            feed_high=feed_high,
            progress=progress,
        )

        from dualrefl.presentation.summaries.offset_waves import offset_analysis_outcome
        from dualrefl.presentation.summaries.waves import analysis_outcome

        shown, automatic = results[len(results) // 2], method == "auto"
        if envelope is not None:
            shown = min(results, key=lambda one: one.envelope.margin_db if one.envelope else 0.0)
        # An offset antenna's pattern is found only now, and reports its progress too.
        if isinstance(shown, dualrefl.OffsetAnalysis):
            outcome = offset_analysis_outcome(results, shown, planes, automatic=automatic)
        else:
            assert reflectors is not None
            outcome = analysis_outcome(chosen, antenna, results, shown, automatic=automatic)
            outcome = outcome.with_profile(profile, reflectors)
    deliver(outcome, options.result_folder(out, design, "analyze"), as_json)
