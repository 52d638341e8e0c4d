"""Reshape both reflectors for gain, and let a finer solve decide whether it worked."""

import math
from collections.abc import Callable, Iterable
from functools import partial
from numbers import Integral

import numpy as np
from threadpoolctl import threadpool_limits

from dualrefl.analysis import checks, sampling
from dualrefl.analysis.analysis import analyze_band, illuminate_band, settle_method
from dualrefl.analysis.cautions import band_warnings, is_unphysical
from dualrefl.analysis.currents import CurrentSolver
from dualrefl.analysis.illumination import FeedSource, uses_near_field
from dualrefl.analysis.shadows import NO_SHADOWS, cast_shadows
from dualrefl.analysis.sky import Site
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.resampling import splined
from dualrefl.numerics.arrays import Array
from dualrefl.progress import Progress, silent
from dualrefl.studies.optimize.cautions import bend_warning, remarks
from dualrefl.studies.optimize.model import GainModel
from dualrefl.studies.optimize.result import BandAnalyses, Optimization, is_better, weakest
from dualrefl.studies.optimize.search import Search
from dualrefl.studies.optimize.shapes import ShapeFamily
from dualrefl.synthesis.meridional.solve import synthesize

MOST_TERMS = 40
MOST_STEPS = 1000
_JUDGE_TOLERANCE = 2e-4
#: The search aims this far under a sidelobe limit, so that the judge finds it met.
_SIDELOBE_MARGIN_DB = 0.05
#: Physical optics stands for the main reflector, and it needs gentle curves: in wavelengths.
_LEAST_MAIN_RADIUS = 2.0
_NEAR_FIELD_INSTEAD = (
    "With the feed's far field, the model of this antenna does not conserve power, so the search "
    "and the judge use its near field. `analyze` gives the same figures without --far-field."
)


def optimize(
    design: Design,
    reflectors: Reflectors | None = None,
    *,
    blockage: bool = True,
    near_field: bool | None = None,
    frequencies_ghz: Iterable[float] | None = None,
    sidelobe_limit_db: float | None = None,
    least_radius: float | None = None,
    terms: int = 12,
    steps: int = 40,
    method: str = "auto",
    judge: str = "auto",
    memory_limit_gb: float = 2.0,
    objective: str = "gain",
    site: Site | None = None,
    progress: Progress | None = None,
) -> Optimization:
    """Reshape both surfaces between their rims, for the highest gain or G/T.

    Args:
        reflectors: The start; by default the surfaces that the design synthesizes.
        blockage, near_field: As for `analyze`.
        frequencies_ghz: A band, over which the least efficiency is raised.
        sidelobe_limit_db: Keep every sidelobe this far below the boresight; either sign will do.
        least_radius: The tightest bend to be machined, in the design's length unit. The default
            is half the shortest wavelength.
        terms: Polynomial terms for each reflector.
        steps: The most steps that the search may take.
        method: The model that steers the search: "po", "hybrid" or "mom".
        judge: The method whose figures are reported: "hybrid" or "mom".
        objective: "gain", or "g-over-t", which needs a site.
        site: As for `analyze`.
    """
    refuse_offset(design, "optimize")
    checks.require_axial(design)
    design.require_free_main("optimize")
    checks.require_positive("memory_limit_gb", memory_limit_gb)
    limit = _checked_settings(sidelobe_limit_db, least_radius, terms, steps, method, judge)
    objective = _checked_objective(objective, site)
    band = None if frequencies_ghz is None else list(frequencies_ghz)
    feeds = illuminate_band(design, band)
    if reflectors is None:
        reflectors = synthesize(design).reflectors
    highest, report = max(feeds, key=lambda feed: feed.wavenumber), progress or silent
    method, judge = _methods(reflectors, highest, method, judge, blockage, memory_limit_gb)

    def judged(candidate: Reflectors) -> BandAnalyses:
        return analyze_band(
            design,
            band,
            candidate,
            method=judge,
            blockage=blockage,
            near_field=near_field,
            tolerance=_JUDGE_TOLERANCE,
            memory_limit_gb=memory_limit_gb,
            site=site,
            progress=lambda task, fraction: report(f"judging, {task}", fraction),
        )

    near_field = uses_near_field(near_field, judge)
    before, switched = judged(reflectors), []
    if not near_field and any(is_unphysical(one.radiated_power) for one in before):
        # A search against that model would "find" efficiencies above 1.
        near_field, switched = True, [_NEAR_FIELD_INSTEAD]
        before = judged(reflectors)
    if near_field:
        feeds = [feed.with_near_field(reflectors.sub) for feed in feeds]
    # The search would exploit any ripple that fell between its rings.
    panels = (terms + 3) // 4
    solvers = []
    for feed in feeds:
        coarse = sampling.choose_sampling(reflectors, feed.wavenumber, sampling.ORDERS[0], panels)
        solvers.append(CurrentSolver(feed, method, blockage, coarse))
    sub, main = _families(reflectors, highest, terms, least_radius)
    start = Reflectors(splined(reflectors.sub), splined(reflectors.main))
    shadows = cast_shadows(design, start, highest) if blockage else NO_SHADOWS
    noisy = site if objective == "g-over-t" else None
    model = GainModel(sub, main, solvers, limit is not None, noisy, shadows)
    level = 1.0 if limit is None else 10 ** ((limit - _SIDELOBE_MARGIN_DB) / 20)
    search = Search(model, level, steps, report)
    # The matrices are small, and threads would spend more time waiting than working.
    with threadpool_limits(1):
        search.run()

    candidates = [model.reflectors(one) for one in _from_last(search.records)]
    prefers = partial(is_better, limit_db=limit, objective=objective)
    chosen, after, verdicts = _best_of(reflectors, before, candidates, judged, prefers)
    last = search.records[-1] if search.records else np.zeros(model.size)
    claim = float(model.figures(last).efficiency.min())
    notes = *switched, *remarks(before, after, verdicts, limit, claim)
    notes += tuple(band_warnings(after, weakest(after, objective)))
    notes += bend_warning(chosen, least_radius, design.length_unit)
    return Optimization(
        design,
        reflectors,
        chosen,
        before,
        after,
        method,
        claim,
        terms,
        search.steps,
        limit,
        notes,
        objective,
    )


def _from_last(records: list[Array]) -> list[Array]:
    """If the model has misled the search, it was probably still right earlier on."""
    counts = {len(records) >> halvings for halvings in range(len(records).bit_length())}
    return [records[count - 1] for count in sorted(counts, reverse=True)]


def _best_of(
    start: Reflectors,
    before: BandAnalyses,
    candidates: list[Reflectors],
    judged: Callable[[Reflectors], BandAnalyses],
    prefers: Callable[[BandAnalyses, BandAnalyses], bool],
) -> tuple[Reflectors, BandAnalyses, list[BandAnalyses]]:
    """The pair that the judge prefers, its verdict, and the verdicts on all that were tried."""
    chosen, after, verdicts = start, before, []
    for candidate in candidates:
        try:
            verdicts.append(judged(candidate))
        except InputError:
            continue  # It has moved into the feed or the other reflector.
        if prefers(verdicts[-1], after):
            chosen, after = candidate, verdicts[-1]
        elif chosen is not start:
            break
    return chosen, after, verdicts


def _checked_objective(objective: str, site: Site | None) -> str:
    name = str(objective).lower()
    if name not in ("gain", "g-over-t"):
        raise InputError(f"the objective is gain or g-over-t, not {objective!r}")
    if name == "g-over-t" and site is None:
        raise InputError(
            "the best G/T depends on the site: give --elevation-deg and --receiver-k, or in "
            "Python site=Site(...)"
        )
    return name


def _checked_settings(
    sidelobe_db: float | None, radius: float | None, terms: int, steps: int, method: str, judge: str
) -> float | None:
    """Refuse settings that make no sense. Returns the sidelobe limit as a negative level."""
    if not (isinstance(terms, Integral) and 1 <= terms <= MOST_TERMS):
        raise InputError(f"terms is a whole number from 1 to {MOST_TERMS}, not {terms}")
    if not (isinstance(steps, Integral) and 1 <= steps <= MOST_STEPS):
        raise InputError(f"steps is a whole number from 1 to {MOST_STEPS}, not {steps}")
    if method.lower() not in ("auto", *sampling.RIGOROUS):
        raise InputError(f"the search's method is po, hybrid, mom or auto, not {method!r}")
    if judge.lower() not in ("auto", "hybrid", "mom"):
        raise InputError(
            f"the judge is hybrid, mom or auto, not {judge!r}: a search can cheat any lesser model"
        )
    if radius is not None:
        checks.require_positive("least_radius", radius)
    if sidelobe_db is None:
        return None
    checks.require_positive("the size of sidelobe_limit_db", abs(sidelobe_db))
    return -abs(sidelobe_db)


def _methods(
    start: Reflectors, feed: FeedSource, method: str, judge: str, blockage: bool, limit_gb: float
) -> tuple[str, str]:
    """The search's method and the judge's. The search needs hundreds of solves, the judge a few."""
    quick = settle_method(start, feed, "auto", blockage, limit_gb)
    if method.lower() == "auto":
        if quick not in ("hybrid", "mom"):
            main, sub = sampling.diameters_in_wavelengths(start, feed.wavenumber)
            raise InputError(
                f"with reflectors {main:.5g} and {sub:.4g} wavelengths across, a search would be "
                "very slow or exceed the memory limit, and diffraction costs little at that size; "
                "keep the synthesized surfaces, or insist with --method po or --method hybrid"
            )
        method = "hybrid"
    if judge.lower() == "auto":
        judge = "mom" if "mom" in (quick, method.lower()) else "hybrid"
    return (
        settle_method(start, feed, method, blockage, limit_gb),
        settle_method(start, feed, judge, blockage, limit_gb),
    )


def _families(
    start: Reflectors, feed: FeedSource, terms: int, least_radius: float | None
) -> tuple[ShapeFamily, ShapeFamily]:
    unit, wavelength = 1 / feed.wavenumber, 2 * math.pi / feed.wavenumber
    radius = least_radius or wavelength / 2
    # Any model of the feed is worth less and less as the subreflector comes closer.
    reach = min(wavelength, feed.clearance(start.sub) / 4)
    return (
        ShapeFamily(start.sub, terms, unit, reach, radius),
        ShapeFamily(
            start.main, terms, unit, wavelength, max(radius, _LEAST_MAIN_RADIUS * wavelength)
        ),
    )
