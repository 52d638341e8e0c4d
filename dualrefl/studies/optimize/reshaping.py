"""Reshape both reflectors for gain, and let a finer solve decide whether it worked."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from numbers import Integral

import numpy as np
from threadpoolctl import threadpool_limits

from dualrefl.analysis.case import Case
from dualrefl.analysis.cautions import band_warnings, is_unphysical
from dualrefl.analysis.choice import choose_method
from dualrefl.analysis.method import Method
from dualrefl.analysis.options import Options, require_positive
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.analysis.rays.shadows import cast_shadows
from dualrefl.analysis.rings.currents import CurrentSolver
from dualrefl.analysis.rings.methods import HYBRID, MOMENTS, RING_OPTICS, RingMethod
from dualrefl.analysis.rings.sampling import ORDERS, choose_sampling
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array
from dualrefl.progress import Progress, labelled
from dualrefl.studies.optimize.cautions import bend_warning, remarks
from dualrefl.studies.optimize.model import GainModel
from dualrefl.studies.optimize.result import BandAnalyses, Reshaping, is_better, weakest
from dualrefl.studies.optimize.search import Search
from dualrefl.studies.optimize.shapes import ShapeFamily

MOST_TERMS = 40
MOST_STEPS = 1000
_JUDGE_TOLERANCE = 2e-4
#: The search aims this far under a sidelobe limit, so that the judge finds it met.
_SIDELOBE_MARGIN_DB = 0.05
#: Physical optics stands for the main reflector, and it needs gentle curves: in wavelengths.
_LEAST_MAIN_RADIUS = 2.0
_NEAR_FIELD_INSTEAD = (
    "With the feed's far field, the model of this antenna does not conserve power, so the search "
    "and the judge use its near field. `analyze` gives the same figures without `near_field=False`."
)


@dataclass(frozen=True)
class Plan:
    """What is asked of a search. Each is described by `optimize`."""

    #: Its method is the one that steers.
    options: Options
    objective: str
    judge: str
    sidelobe_limit_db: float | None
    least_radius: float | None
    terms: int
    steps: int

    def __post_init__(self) -> None:
        for name, most in (("terms", MOST_TERMS), ("steps", MOST_STEPS)):
            if not (isinstance(count := getattr(self, name), Integral) and 1 <= int(count) <= most):
                raise InputError(f"{name} is a whole number from 1 to {most}, not {count}")
        if (method := self.options.method) not in (
            "auto",
            RING_OPTICS.name,
            HYBRID.name,
            MOMENTS.name,
        ):
            raise InputError(f"the search's method is po, hybrid, mom or auto, not {method!r}")
        if self.judge not in ("auto", HYBRID.name, MOMENTS.name):
            raise InputError(
                f"the judge is hybrid, mom or auto, not {self.judge!r}: a search can cheat any "
                "lesser model"
            )
        if self.objective not in ("gain", "g-over-t"):
            raise InputError(f"the objective is gain or g-over-t, not {self.objective!r}")
        if self.objective == "g-over-t" and self.options.site is None:
            raise InputError("the best G/T depends on the site: give `site`, with its `receiver_k`")
        if self.least_radius is not None:
            require_positive("least_radius", self.least_radius)
        if self.sidelobe_limit_db is not None:
            require_positive("the size of sidelobe_limit_db", abs(self.sidelobe_limit_db))
            object.__setattr__(self, "sidelobe_limit_db", -abs(self.sidelobe_limit_db))


def reshape(
    system: System, start: Reflectors, wavenumbers: Sequence[float], plan: Plan, progress: Progress
) -> Reshaping:
    """``start`` holds the system's own profiles, in the exact form that the result builds on."""
    band = [Case.at(system, wavenumber, plan.options) for wavenumber in sorted(wavenumbers)]
    method, judge = _methods(band[-1], plan.judge)
    options = replace(plan.options, method=judge.name, tolerance=_JUDGE_TOLERANCE)

    def judged(candidate: Reflectors) -> BandAnalyses:
        report = labelled(progress, "judging, ")
        return analyze_system(system.with_profiles(candidate), wavenumbers, options, report)

    before, switched = judged(start), []
    if not before[0].near_field and any(is_unphysical(each.radiated_power) for each in before):
        # A search against that model would "find" efficiencies above 1.
        options, switched = replace(options, near_field=True), [_NEAR_FIELD_INSTEAD]
        before = judged(start)
    if before[0].near_field:
        band = [case.with_near_field() for case in band]
    model, limit = _model(band, start, method, plan), plan.sidelobe_limit_db
    level = 1.0 if limit is None else 10 ** ((limit - _SIDELOBE_MARGIN_DB) / 20)
    search = Search(model, level, plan.steps, progress)
    # The matrices are small, and threads would spend more time waiting than working.
    with threadpool_limits(1):
        search.run()

    candidates = [
        replace(model.reflectors(shape), optics=system.optics)
        for shape in _from_last(search.records)
    ]
    prefers = partial(is_better, limit_db=limit, objective=plan.objective)
    chosen, after, verdicts = _best_of(start, before, candidates, judged, prefers)
    last = search.records[-1] if search.records else np.zeros(model.size)
    claim = float(model.figures(last).efficiency.min())
    notes = *switched, *remarks(before, after, verdicts, limit, claim)
    notes += tuple(band_warnings(after, weakest(after, plan.objective)))
    notes += bend_warning(chosen, plan.least_radius, system.length_unit)
    effort = plan.terms, search.steps
    return Reshaping(
        start, chosen, before, after, method.name, claim, *effort, limit, notes, plan.objective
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


def _methods(case: Case, judge: str) -> tuple[RingMethod, RingMethod]:
    """The search's method and the judge's. The search needs hundreds of solves, the judge a few."""
    if not case.system.optics.axial:
        raise InputError("a search is for surfaces of revolution, not the cylindrical formulation")
    if not HYBRID.takes_shape(case.system):
        raise InputError("a search is for surfaces of revolution, with the feed on their axis")
    if objection := HYBRID.objection(case.system):
        raise InputError(f"a search is judged by method hybrid or mom, which {objection}")
    is_plain = all(case.system.has_metal) and case.system.optics.has_point_source
    if case.options.blockage and not is_plain:
        raise InputError(
            "with a phase, a loss or a source that is no point, nothing holds the waves between "
            "the mirrors to the feed's power, and a search would profit from that; use "
            "`blockage=False`"
        )

    def chosen(name: str) -> Method:
        return choose_method([replace(case, options=replace(case.options, method=name))])

    name, quick = case.options.method, chosen("auto")
    if name == "auto" and quick not in (HYBRID, MOMENTS):
        raise InputError(
            f"with reflectors {case.main_wavelengths:.5g} and {case.sub_wavelengths:.4g} "
            "wavelengths across, a search would be very slow or exceed the memory limit, and "
            "diffraction costs little at that size; keep the synthesized surfaces, or insist with "
            '`method="po"` or `method="hybrid"`'
        )
    method = chosen(HYBRID.name if name == "auto" else name)
    if judge == "auto":
        judge = (MOMENTS if MOMENTS in (quick, method) else HYBRID).name
    final = chosen(judge)
    assert isinstance(method, RingMethod) and isinstance(final, RingMethod)
    return method, final


def _model(band: Sequence[Case], start: Reflectors, method: RingMethod, plan: Plan) -> GainModel:
    """The band runs from its lowest frequency to its highest."""
    # The search would exploit any ripple that fell between its rings.
    panels, highest = (plan.terms + 3) // 4, band[-1]
    solvers = [
        CurrentSolver(
            case, method.conductors, choose_sampling(start, case.feed.wavenumber, ORDERS[0], panels)
        )
        for case in band
    ]
    unit, wavelength = 1 / highest.feed.wavenumber, math.tau / highest.feed.wavenumber
    radius = plan.least_radius or wavelength / 2
    # Any model of the feed is worth less and less as the subreflector comes closer.
    sub = ShapeFamily(
        start.sub, plan.terms, unit, min(wavelength, highest.feed_distance / 4), radius
    )
    gentle = max(radius, _LEAST_MAIN_RADIUS * wavelength)
    main = ShapeFamily(start.main, plan.terms, unit, wavelength, gentle)
    site = plan.options.site if plan.objective == "g-over-t" else None
    return GainModel(
        sub, main, solvers, plan.sidelobe_limit_db is not None, site, cast_shadows(highest)
    )
