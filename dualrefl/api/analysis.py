"""`analyze` and `analyze_band`: from a design and some arguments, to the one analysis."""

import os
from collections.abc import Iterable
from dataclasses import dataclass, field, fields, replace

from dualrefl.analysis.envelope import load_envelope
from dualrefl.analysis.options import Options, require_positive
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.analysis.result import Analysis
from dualrefl.analysis.sky import Site
from dualrefl.design.placement import placement_warnings
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.system import System
from dualrefl.numerics.units import wavenumber_per_ghz
from dualrefl.progress import Progress, silent
from dualrefl.synthesis.as_built import as_built
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.solvers import synthesize
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.system import Given, system_of

MOST_FREQUENCIES = 1000


@dataclass(frozen=True, eq=False, kw_only=True)
class OffsetAnalysis(Analysis):
    """The `Analysis` of a design with an [offset] table."""

    #: The reflectors that were analysed, or None if they came from a file.
    antenna: OffsetAntenna | None = field(repr=False)


def analyze(
    design: Design,
    reflectors: Given | None = None,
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
    kernels: Kernels | None = None,
    progress: Progress | None = None,
) -> Analysis:
    """The gain and pattern of the design's feed with some surfaces.

    Args:
        reflectors: What `load_profile` or `synthesize` returns; by default, the design's own.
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
        polarisation: Of the feed: "x", "y", "rhcp" or "lhcp". Without it the feed is along x, but
            the noise of an antenna with an axis is the mean of both polarisations.
        feed_high: For the noise: an offset feed is on the sky's side, not the ground's.
        kernels: As for `synthesize`. Their description says what each surface does to a wave.
        progress: Is called with the name of the present task and the fraction of it done.
    """
    limit = None if envelope is None else load_envelope(envelope)
    accuracy = surface_rms, tolerance, memory_limit_gb
    options = Options(method, blockage, near_field, *accuracy, site, limit, polarisation, feed_high)
    band = None if frequency_ghz is None else [frequency_ghz]
    return analyze_design(design, band, reflectors, kernels, options, progress)[0]


def analyze_band(
    design: Design,
    frequencies_ghz: Iterable[float] | None,
    reflectors: Given | None = None,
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
    kernels: Kernels | None = None,
    progress: Progress | None = None,
) -> tuple[Analysis, ...]:
    """`analyze` at each frequency, all by one method. None stands for the design's frequency."""
    limit = None if envelope is None else load_envelope(envelope)
    accuracy = surface_rms, tolerance, memory_limit_gb
    options = Options(method, blockage, near_field, *accuracy, site, limit, polarisation, feed_high)
    return analyze_design(design, frequencies_ghz, reflectors, kernels, options, progress)


def analyze_design(
    design: Design,
    frequencies_ghz: Iterable[float] | None,
    given: Given | None,
    kernels: Kernels | None,
    options: Options,
    progress: Progress | None,
) -> tuple[Analysis, ...]:
    """The same, with the options as one value."""
    band = wavenumbers(design, frequencies_ghz)
    given = synthesize(design, kernels=kernels) if given is None else given
    results = analyze_system(
        built_system(design, given, kernels), band, options, progress or silent
    )
    if design.offset is None:
        return results
    antenna = given if isinstance(given, OffsetAntenna) else None
    shared = [{key.name: getattr(each, key.name) for key in fields(each)} for each in results]
    return tuple(OffsetAnalysis(**figures, antenna=antenna) for figures in shared)


def built_system(design: Design, given: Given | None, kernels: Kernels | None) -> System:
    """The antenna as it stands, with whatever [as_built] says."""
    return as_built(drawn_system(design, given, kernels), design.as_built)


def drawn_system(design: Design, given: Given | None, kernels: Kernels | None) -> System:
    """With a warning if a profile seems to belong to another design."""
    system = system_of(design, given, kernels)
    optics = system.optics
    if not (isinstance(given, Reflectors) and optics.has_point_source and optics.feed_sense > 0):
        return system
    doubts = placement_warnings(
        design,
        given,
        if_resized="The surfaces are used as given: check their length unit.",
        if_moved="these surfaces may be meant for a feed elsewhere",
    )
    return replace(system, warnings=(*system.warnings, *doubts))


def wavenumbers(design: Design, frequencies_ghz: Iterable[float] | None) -> list[float]:
    """For each frequency, or for the design's own."""
    if not isinstance(design, Design):
        raise InputError(f"this takes a Design, as from load_design, not {design!r:.60}")
    if frequencies_ghz is None:
        return [design.require_wavenumber()]
    frequencies = [float(frequency) for frequency in frequencies_ghz]
    if not 1 <= len(frequencies) <= MOST_FREQUENCIES:
        raise InputError(f"a band has 1 to {MOST_FREQUENCIES} frequencies, not {len(frequencies)}")
    for frequency in frequencies:
        require_positive("a frequency", frequency)
    return [frequency * wavenumber_per_ghz(design.length_unit) for frequency in frequencies]
