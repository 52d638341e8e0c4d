"""Analyse an offset antenna at each frequency: choose a method, refine it, and report."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dualrefl.analysis import cautions, checks
from dualrefl.analysis.envelope import Envelope, EnvelopeCheck, check_envelope
from dualrefl.analysis.illumination import FeedSource, uses_near_field
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.offset.cautions import offset_warnings
from dualrefl.analysis.offset.feed import POLARISATIONS, TiltedFeed
from dualrefl.analysis.offset.mirrors import Mirrors
from dualrefl.analysis.offset.physical_optics import MARGINS, OpticsCurrents
from dualrefl.analysis.offset.radiation import OffsetField
from dualrefl.analysis.offset.rays import RINGS, RayCurrents
from dualrefl.analysis.offset.result import OffsetAnalysis
from dualrefl.analysis.offset.spillover import offset_spread
from dualrefl.analysis.pattern import Pattern, aperture_efficiency
from dualrefl.analysis.result import frequency_and_wavelength
from dualrefl.analysis.sampling import too_large
from dualrefl.analysis.sky import Site
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.progress import Progress, labelled
from dualrefl.synthesis.spatial.solve import synthesize_offset
from dualrefl_generated import tubes

#: Physical optics is chosen unasked while it needs less memory than this, and so is quick.
_AUTOMATIC_GB = 0.15


@dataclass(frozen=True)
class OffsetRequest:
    """The arguments of `analyze`."""

    method: str
    blockage: bool
    near_field: bool | None
    surface_rms: float
    tolerance: float
    memory_limit_gb: float
    site: Site | None
    envelope: Envelope | None
    polarisation: str
    feed_high: bool


def analyze_offset(
    design: Design, feeds: Sequence[FeedSource], request: OffsetRequest, progress: Progress
) -> tuple[OffsetAnalysis, ...]:
    """One analysis for each feed, all by one method."""
    checks.require_offset_method(request.method)
    polarisation = str(request.polarisation).lower()
    if polarisation not in POLARISATIONS:
        raise InputError(
            f"the polarisation is one of {', '.join(POLARISATIONS)}, not {request.polarisation!r}"
        )
    if request.feed_high and request.site is None:
        raise InputError("--feed-high bears only on the noise: give --elevation-deg, or a site")
    antenna = synthesize_offset(design)
    band = [
        (Mirrors(antenna, feed.wavenumber), TiltedFeed(feed, antenna.feed_frame.axes, polarisation))
        for feed in feeds
    ]
    request = replace(request, method=_settle_method(band, request))
    if request.near_field:
        checks.require_waves(request.method)
    found = []
    for index, (mirrors, feed) in enumerate(band):
        label = f"frequency {index + 1} of {len(band)}, " if len(band) > 1 else ""
        found.append(_analyze_one(mirrors, feed, request, labelled(progress, label)))
    return tuple(found)


def _settle_method(band: Sequence[tuple[Mirrors, TiltedFeed]], request: OffsetRequest) -> str:
    method, limit = request.method.lower(), request.memory_limit_gb
    mirrors, feed = min(band, key=lambda pair: pair[0].wavenumber)
    nearest = feed.clearance(mirrors.sub) / math.tau
    checks.require_wavelengths(mirrors.main_wavelengths, nearest, method)
    if method == "go":
        return method
    mirrors, feed = max(band, key=lambda pair: pair[0].wavenumber)
    needed = OpticsCurrents(mirrors, feed, request.blockage, MARGINS[1]).memory_gb
    if method == "auto":
        return "po" if needed <= min(_AUTOMATIC_GB, limit) else "go"
    if needed > limit:
        sizes = mirrors.main_wavelengths, mirrors.sub_wavelengths
        raise too_large(method, needed, sizes, limit, "go")
    return method


def _passes(
    mirrors: Mirrors, feed: TiltedFeed, request: OffsetRequest, progress: Progress
) -> Iterator[OpticsCurrents | RayCurrents]:
    """Ever finer ones, for as long as they fit in memory."""
    if request.method == "go":
        yield from (RayCurrents(mirrors, feed, request.blockage, rings) for rings in RINGS)
        return
    for index, margin in enumerate(MARGINS):
        report = labelled(progress, f"pass {index + 1}, ")
        currents = OpticsCurrents(mirrors, feed, request.blockage, margin, report)
        if index > 1 and currents.memory_gb > request.memory_limit_gb:
            return
        yield currents


def _analyze_one(
    mirrors: Mirrors, feed: TiltedFeed, request: OffsetRequest, progress: Progress
) -> OffsetAnalysis:
    design = mirrors.antenna.design
    if uses_near_field(request.near_field, request.method):
        feed = feed.with_near_field(mirrors.sub)
    surface = float(tubes.rough_surface_efficiency(mirrors.wavenumber * request.surface_rms))
    efficiency = change = math.inf
    for currents in _passes(mirrors, feed, request, progress):
        field = OffsetField(currents, progress)
        finer = surface * aperture_efficiency(field.boresight, mirrors.radius)
        efficiency, change = finer, abs(finer - efficiency)
        if change <= request.tolerance:
            break
    checks.require_power(efficiency)
    frequency, wavelength = frequency_and_wavelength(design, mirrors.wavenumber)
    found = OffsetAnalysis(
        method=request.method,
        blockage=request.blockage,
        near_field=feed.source.modes is not None,
        frequency_ghz=frequency,
        wavelength=wavelength,
        main_wavelengths=mirrors.main_wavelengths,
        sub_wavelengths=mirrors.sub_wavelengths,
        aperture_efficiency=efficiency,
        convergence=change,
        surface_efficiency=surface,
        budget=currents.budget(surface) if isinstance(currents, RayCurrents) else None,
        power_balance=None,
        radiated_power=None,
        warnings=(),
        _radiator=field,
        polarisation=feed.polarisation,
        spillover_efficiency=mirrors.antenna.efficiency.spillover,
        bounces=isinstance(currents, OpticsCurrents) and currents.bounces,
        feed_high=request.feed_high,
    )
    if request.site is not None:
        spread = offset_spread(currents, request.feed_high, progress)
        found = replace(found, noise=Noise(request.site, found.gain_dbi, spread))
    if request.envelope is not None:
        found = replace(found, envelope=_against(request.envelope, found))
    warnings = (
        *offset_warnings(mirrors, feed, found),
        *cautions.axis_warning(efficiency / surface),
        *cautions.convergence_warning(change, request.tolerance),
        *cautions.station_warnings(design, found),
    )
    return replace(found, warnings=warnings)


def _against(envelope: Envelope, found: OffsetAnalysis) -> EnvelopeCheck:
    """On both sides of both planes. Roughness lowers no sidelobe, so it is left out."""
    planes = (cut.halves() for cut in replace(found, surface_efficiency=1.0).principal_cuts)
    verdicts = (
        check_envelope(envelope, Pattern(theta, *sides), found.main_wavelengths)
        for theta, sides in planes
    )
    worse, better = sorted(verdicts, key=lambda verdict: verdict.margin_db)
    table = worse.table
    other = np.interp(table["theta_deg"], better.table["theta_deg"], better.table["gain_dbi"])
    gain = np.maximum(table["gain_dbi"], other)
    higher = {"gain_dbi": gain, "margin_db": table["envelope_dbi"] - gain}
    return replace(worse, table=table | higher)
