"""`optimize`: from a design and some arguments, to the search for better surfaces."""

from collections.abc import Iterable
from dataclasses import dataclass, field, replace

from dualrefl.analysis.options import Options
from dualrefl.analysis.sky import Site
from dualrefl.api.analysis import built_system, wavenumbers
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors, TabulatedProfile
from dualrefl.model.surfaces.resampling import crowded_radii
from dualrefl.progress import Progress, silent
from dualrefl.studies.optimize.reshaping import Plan, reshape
from dualrefl.studies.optimize.result import Reshaping
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.solvers import synthesize


@dataclass(frozen=True, eq=False)
class Optimization(Reshaping):
    """The result of `optimize`.

    `before` and `after` are the final analyses, one for each frequency.
    """

    design: Design = field(repr=False)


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
    kernels: Kernels | None = None,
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
        site, kernels: As for `analyze`.
    """
    refuse_offset(design, "optimize")
    band = wavenumbers(design, frequencies_ghz)
    design.require_free_main("optimize")
    options = Options(method, blockage, near_field, memory_limit_gb=memory_limit_gb, site=site)
    plan = Plan(
        options,
        str(objective).lower(),
        judge.lower(),
        sidelobe_limit_db,
        least_radius,
        terms,
        steps,
    )
    start = synthesize(design, kernels=kernels).reflectors if reflectors is None else reflectors
    system = built_system(design, start, kernels)
    if system.may_point_anywhere:
        raise InputError(
            "optimize needs an axis, and [as_built] takes this antenna's away; keep only shifts "
            "along z and round errors"
        )
    standing = start if system.drawing is None else system.profiles
    result = reshape(system, standing, band, plan, progress or silent)
    if standing is not start:
        # The result is a drawing too, to which the design's [as_built] applies once more.
        drawn = _redrawn(result.reflectors, standing, start) if result.improved else start
        result = replace(result, start=start, reflectors=drawn)
    return Optimization(**vars(result), design=design)


def _redrawn(changed: Reflectors, standing: Reflectors, drawn: Reflectors) -> Reflectors:
    """The drawing, with the change that the search made to the surfaces as they stand."""
    profiles = []
    for name in ("sub", "main"):
        new, old, base = (getattr(pair, name) for pair in (changed, standing, drawn))
        radii = crowded_radii(base, 1025)
        profiles.append(TabulatedProfile(radii, base.z(radii) + new.z(radii) - old.z(radii)))
    return Reflectors(profiles[0], profiles[1], changed.optics)
