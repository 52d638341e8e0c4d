"""Analyse an antenna: choose a method, refine its sampling until it converges, and report."""

import math
import os
from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

import numpy as np

from dualrefl.analysis import cautions, checks, sampling
from dualrefl.analysis.currents import Currents, CurrentSolver
from dualrefl.analysis.envelope import Envelope, check_envelope, load_envelope
from dualrefl.analysis.illumination import FeedSource, illuminate, uses_near_field
from dualrefl.analysis.lens import is_lens, lens_tubes, require_lens_job
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.offset.analysis import OffsetRequest, analyze_offset
from dualrefl.analysis.pattern import aperture_efficiency
from dualrefl.analysis.ray_tubes import TUBE_COUNTS, Budget, integrate_aperture, trace_tubes
from dualrefl.analysis.result import Analysis, Radiator, frequency_and_wavelength
from dualrefl.analysis.shadows import NO_SHADOWS, Shadows, cast_shadows
from dualrefl.analysis.sky import PowerSpread, Site
from dualrefl.analysis.whole_pattern import ray_spread, wave_spread, with_scattering
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.resampling import splined
from dualrefl.numerics.units import wavenumber_per_ghz
from dualrefl.progress import Progress, labelled, silent
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.solve import synthesize
from dualrefl_generated import tubes

MOST_FREQUENCIES = 1000


def analyze(
    design: Design,
    reflectors: Reflectors | None = None,
    *,
    method: str = "auto",
    blockage: bool = True,
    near_field: bool | None = None,
    surface_rms: float = 0.0,
    frequency_ghz: float | None = None,
    tolerance: float = 1e-3,
    memory_limit_gb: float = 2.0,
    site: Site | None = None,
    envelope: str | os.PathLike[str] | None = None,
    polarisation: str | None = None,
    feed_high: bool = False,
    progress: Progress | None = None,
) -> Analysis:
    """The gain and pattern of the design's feed with some reflectors.

    A design with an [offset] table gives an `OffsetAnalysis`, by "go" or "po".

    Args:
        reflectors: The surfaces to analyse; by default those that the design synthesizes.
        method: "go", "po", "hybrid" or "mom"; "auto" takes the most rigorous one that is quick.
        blockage: False counts only the main reflector's radiation, lit once by the subreflector.
        near_field: By default the feed's true field lights the subreflector, by every method but
            "go". False takes its far field at every distance; True refuses "go".
        surface_rms: The combined random error of both surfaces, in the design's length unit.
        frequency_ghz: Another frequency than the design's, for the same surfaces and feed.
        tolerance: Sampling is refined until the aperture efficiency changes by less than this.
        memory_limit_gb: A problem that would need more is refused at once.
        site: Adds the antenna temperature and G/T there, as ``noise``.
        envelope: Checks the sidelobes against a law such as "29-25log", or a table's file.
        polarisation: Of an offset design's feed: "x" (the default), "y", "rhcp" or "lhcp".
        feed_high: For an offset design's noise: its feed is on the sky's side, not the ground's.
        progress: Is called with the name of the present task and the fraction of it done.
    """
    return analyze_band(
        design,
        None if frequency_ghz is None else [frequency_ghz],
        reflectors,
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
    )[0]


def analyze_band(
    design: Design,
    frequencies_ghz: Iterable[float] | None,
    reflectors: Reflectors | None = None,
    *,
    method: str = "auto",
    blockage: bool = True,
    near_field: bool | None = None,
    surface_rms: float = 0.0,
    tolerance: float = 1e-3,
    memory_limit_gb: float = 2.0,
    site: Site | None = None,
    envelope: str | os.PathLike[str] | None = None,
    polarisation: str | None = None,
    feed_high: bool = False,
    progress: Progress | None = None,
) -> tuple[Analysis, ...]:
    """`analyze` at each frequency, all by one method. None stands for the design's frequency."""
    if is_lens(design):
        require_lens_job(design, method, reflectors is not None, site is not None, surface_rms)
    else:
        checks.require_axial(design)
    checks.require_positive("surface_rms", surface_rms, or_zero=True)
    checks.require_positive("tolerance", tolerance)
    checks.require_positive("memory_limit_gb", memory_limit_gb)
    checks.require_site(site)
    limit = None if envelope is None else load_envelope(envelope)
    feeds = illuminate_band(design, frequencies_ghz)
    highest = max(feeds, key=lambda feed: feed.wavenumber)
    checks.require_smooth(surface_rms, highest.wavenumber, design.length_unit)
    checks.require_own_options(design, reflectors, polarisation, feed_high)
    if design.offset is not None:
        choices = method, blockage, near_field, surface_rms, tolerance, memory_limit_gb
        polarisation = "x" if polarisation is None else polarisation
        request = OffsetRequest(*choices, site, limit, polarisation, feed_high)
        return analyze_offset(design, feeds, request, progress or silent)
    lens = synthesize(design) if is_lens(design) else None
    given = reflectors or (lens or synthesize(design)).reflectors
    reflectors = Reflectors(splined(given.sub), splined(given.main))
    method = "go" if lens else settle_method(reflectors, highest, method, blockage, memory_limit_gb)
    checks.require_size(reflectors, min(feeds, key=lambda feed: feed.wavenumber), method)
    if near_field:
        checks.require_waves(method)
    if uses_near_field(near_field, method):
        feeds = [feed.with_near_field(reflectors.sub) for feed in feeds]

    def one(index: int, feed: FeedSource) -> Analysis:
        label = f"frequency {index + 1} of {len(feeds)}, " if len(feeds) > 1 else ""
        report = labelled(progress or silent, label)
        surface = float(tubes.rough_surface_efficiency(feed.wavenumber * surface_rms))
        shadows = cast_shadows(design, reflectors, feed) if blockage else NO_SHADOWS
        if method == "go":
            solutions = _ray_solutions(reflectors, lens, feed, blockage, surface, shadows)
        else:
            solutions = _wave_solutions(reflectors, feed, method, blockage, memory_limit_gb, report)
        settled = _settle(solutions, reflectors, feed, surface * shadows.efficiency, tolerance)
        found = _report(
            design, reflectors, feed, method, blockage, surface, shadows, settled, tolerance
        )
        if site is not None:
            noise = Noise(site, found.gain_dbi, with_scattering(settled.solution.spread(), shadows))
            noise.require_some()
            found = replace(found, noise=noise)
        if limit is not None:
            found = _against(limit, found)
        return replace(found, warnings=(*found.warnings, *cautions.station_warnings(design, found)))

    return tuple(one(index, feed) for index, feed in enumerate(feeds))


def illuminate_band(design: Design, frequencies_ghz: Iterable[float] | None) -> list[FeedSource]:
    """The feed at each frequency, or at the design's own."""
    if frequencies_ghz is None:
        return [illuminate(design, design.require_wavenumber())]
    frequencies = [float(frequency) for frequency in frequencies_ghz]
    if not 1 <= len(frequencies) <= MOST_FREQUENCIES:
        raise InputError(f"a band has 1 to {MOST_FREQUENCIES} frequencies, not {len(frequencies)}")
    for frequency in frequencies:
        checks.require_positive("a frequency", frequency)
    return [illuminate(design, one * wavenumber_per_ghz(design.length_unit)) for one in frequencies]


def settle_method(
    reflectors: Reflectors, feed: FeedSource, method: str, blockage: bool, limit_gb: float
) -> str:
    """The method to use, once it is known to be able to do the job."""
    checks.require_arrangement(reflectors, feed)
    name = method.lower()
    if name == "auto":
        solid = not checks.main_hides_feed(reflectors, feed)
        name = sampling.automatic_method(reflectors, feed.wavenumber, blockage, limit_gb, solid)
    if name not in sampling.METHODS:
        raise InputError(f"the method is {', '.join(sampling.METHODS)} or auto, not {method!r}")
    if name == "mom" and blockage:
        checks.require_clear_feed(reflectors, feed)
    sampling.require_memory(reflectors, feed.wavenumber, name, blockage, limit_gb)
    return name


class _Solution(NamedTuple):
    radiator: Radiator
    #: Finds where all the power goes.
    spread: Callable[[], PowerSpread]
    budget: Budget | None = None
    currents: Currents | None = None
    crossed: float = 0.0


def _ray_solutions(
    reflectors: Reflectors,
    lens: Antenna | None,
    feed: FeedSource,
    blockage: bool,
    surface: float,
    shadows: Shadows,
) -> Iterator[_Solution]:
    for count in TUBE_COUNTS:
        traced = lens_tubes(lens, feed, count) if lens else trace_tubes(reflectors, feed, count)
        aperture, budget = integrate_aperture(
            traced, reflectors.main, feed.wavenumber, blockage, surface
        )
        budget = replace(budget, blockage=budget.blockage * shadows.efficiency)
        spread = partial(ray_spread, reflectors, feed, aperture, blockage)
        yield _Solution(aperture, spread, budget, crossed=aperture.crossed)


def _wave_solutions(
    reflectors: Reflectors,
    feed: FeedSource,
    method: str,
    blockage: bool,
    limit_gb: float,
    progress: Progress,
) -> Iterator[_Solution]:
    """Ever finer solutions, for as long as they fit in memory."""
    for index, order in enumerate(sampling.ORDERS):
        chosen = sampling.choose_sampling(reflectors, feed.wavenumber, order)
        if index > 1 and chosen.memory_gb(method, blockage) > limit_gb:
            return
        solver = CurrentSolver(
            feed, method, blockage, chosen, labelled(progress, f"pass {index + 1}, ")
        )
        currents = solver.solve(
            solver.surface("sub", reflectors.sub), solver.surface("main", reflectors.main)
        )
        yield _Solution(currents.far_field, partial(wave_spread, currents), currents=currents)


class _Settled(NamedTuple):
    solution: _Solution
    efficiency: float
    change: float


def _settle(
    solutions: Iterator[_Solution],
    reflectors: Reflectors,
    feed: FeedSource,
    factor: float,
    tolerance: float,
) -> _Settled:
    """The first solution whose efficiency, times ``factor``, agrees with that of the one before."""
    rim = feed.wavenumber * reflectors.main.outer_radius
    efficiency = change = math.inf
    for solution in solutions:
        finer = factor * aperture_efficiency(solution.radiator(np.zeros(1))[0, 0], rim)
        efficiency, change = finer, abs(finer - efficiency)
        if change <= tolerance:
            break
    checks.require_power(efficiency)
    return _Settled(solution, efficiency, change)


def _against(envelope: Envelope, found: Analysis) -> Analysis:
    """Roughness and struts lower the gain, but lower no sidelobe, so their factors are left out."""
    bare = replace(found, surface_efficiency=1.0, strut_efficiency=1.0, feed_body_efficiency=1.0)
    return replace(found, envelope=check_envelope(envelope, bare.pattern(), found.main_wavelengths))


def _report(
    design: Design,
    reflectors: Reflectors,
    feed: FeedSource,
    method: str,
    blockage: bool,
    surface: float,
    shadows: Shadows,
    settled: _Settled,
    tolerance: float,
) -> Analysis:
    main, sub = sampling.diameters_in_wavelengths(reflectors, feed.wavenumber)
    solution, efficiency, change = settled
    currents = solution.currents
    radiated = currents.far_field.radiated_power if currents and blockage else None
    warnings = cautions.warnings_before(design, reflectors, feed, method)
    warnings += cautions.power_warning(radiated, feed.modes is not None)
    warnings += cautions.axis_warning(efficiency / surface)
    if solution.budget is not None:
        warnings += cautions.crossing_warning(solution.crossed, solution.budget.taper)
    warnings += cautions.convergence_warning(change, tolerance)
    frequency, wavelength = frequency_and_wavelength(design, feed.wavenumber)
    return Analysis(
        method=method,
        blockage=blockage,
        near_field=feed.modes is not None,
        frequency_ghz=frequency,
        wavelength=wavelength,
        main_wavelengths=main,
        sub_wavelengths=sub,
        aperture_efficiency=float(efficiency),
        convergence=float(change),
        surface_efficiency=surface,
        budget=solution.budget,
        power_balance=currents.power_balance() if currents else None,
        radiated_power=radiated,
        warnings=tuple(warnings),
        _radiator=solution.radiator,
        strut_efficiency=shadows.struts,
        feed_body_efficiency=shadows.feed_body,
    )
