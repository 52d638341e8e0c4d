"""The one analysis: choose a method, refine its solution until it settles, and report."""

import math
from collections.abc import Iterable
from dataclasses import replace

from dualrefl.analysis import cautions
from dualrefl.analysis.aiming import Aimed, aimed
from dualrefl.analysis.case import Case
from dualrefl.analysis.checks import require_arrangement
from dualrefl.analysis.choice import able_methods, choose_method, uses_near_field
from dualrefl.analysis.envelope import check_envelope
from dualrefl.analysis.method import Method
from dualrefl.analysis.noise import Noise
from dualrefl.analysis.options import Options
from dualrefl.analysis.rays.methods import absorbed
from dualrefl.analysis.rays.shadows import cast_shadows
from dualrefl.analysis.result import Analysis
from dualrefl.errors import InputError
from dualrefl.model.system import System
from dualrefl.numerics.units import wavenumber_per_ghz
from dualrefl.progress import Progress, labelled, silent
from dualrefl_generated import tubes


def analyze_system(
    system: System, wavenumbers: Iterable[float], options: Options, progress: Progress = silent
) -> tuple[Analysis, ...]:
    """An analysis at each wavenumber, all by one method."""
    band = [Case.at(system, wavenumber, options) for wavenumber in wavenumbers]
    if system.may_point_anywhere:
        able_methods(system, options)
        require_arrangement(band[0])
    standing = aimed(band[0])
    if (upright := standing.upright) is not system:
        band = [Case.at(upright, case.wavenumber, options) for case in band]
    method = choose_method(band)
    if uses_near_field(system, options, method):
        band = [case.with_near_field() for case in band]
    labels = [f"frequency {place + 1} of {len(band)}, " for place in range(len(band))]
    return tuple(
        _analyze(case, standing, method, labelled(progress, label if len(band) > 1 else ""))
        for case, label in zip(band, labels, strict=True)
    )


def _analyze(case: Case, standing: Aimed, method: Method, progress: Progress) -> Analysis:
    options, shadows = case.options, cast_shadows(case)
    random_error = math.hypot(
        case.feed.wavenumber * options.surface_rms, case.wavenumber * case.system.roughness
    )
    roughness = float(tubes.rough_surface_efficiency(random_error))

    efficiency = change = math.inf
    for solution in method.solutions(case, progress):
        gain = solution.field.gain_on_axis
        finer = roughness * shadows.efficiency * gain / case.ideal_gain
        efficiency, change = finer, abs(finer - efficiency)
        if change <= options.tolerance:
            break
    if not efficiency > 0:
        raise InputError("the feed sends no power to the subreflector; check its pattern")

    field, pointing = solution.field, 1.0
    if case.system.may_point_anywhere:
        reach = min(field.reach + math.hypot(*standing.turn), max(field.reach, math.pi / 2))
        field = field.turned(standing.turn, reach)
        pointing = max(field.gain_on_axis / gain, 1e-20)
    if (budget := solution.budget) is not None:
        blockage = budget.blockage * shadows.efficiency
        budget = replace(budget, blockage=blockage, surface=roughness, pointing=pointing)
    power_balance, radiated_power = solution.powers()
    analysis = Analysis(
        method=method.name,
        blockage=options.blockage,
        near_field=case.feed.modes is not None,
        frequency_ghz=_rounded(case.wavenumber / wavenumber_per_ghz(case.system.length_unit)),
        wavelength=_rounded(math.tau / case.wavenumber),
        main_wavelengths=_rounded(case.main_wavelengths),
        sub_wavelengths=_rounded(case.sub_wavelengths),
        aperture_efficiency=efficiency * pointing,
        convergence=change,
        surface_efficiency=roughness,
        budget=budget,
        power_balance=power_balance,
        radiated_power=radiated_power,
        warnings=(),
        strut_efficiency=shadows.struts,
        feed_body_efficiency=shadows.feed_body,
        polarisation=case.polarisation,
        bounces=solution.bounces,
        feed_high=options.feed_high,
        _case=case,
        _standing=standing,
        _field=field,
        _upright_field=solution.field,
    )
    if options.site is not None:
        assert solution.spread is not None
        spread = replace(shadows.scattering(solution.spread()), absorbed=absorbed(case))
        noise = Noise(options.site, analysis._beam_gain_dbi, spread)
        noise.require_some()
        analysis = replace(analysis, noise=noise)
    if options.envelope is not None:
        # Roughness and struts lower the gain, but lower no sidelobe, so their factors are left out.
        check = check_envelope(options.envelope, analysis._beam_field, case.main_wavelengths)
        is_bare = roughness * shadows.efficiency == 1 and all(case.system.has_metal)
        analysis = replace(analysis, envelope=replace(check, is_whole=check.is_whole and is_bare))
    return replace(analysis, warnings=tuple(cautions.warnings(case, method, solution, analysis)))


def _rounded(value: float) -> float:
    """Without the last digits, which the way through the wavenumber has spoilt."""
    return float(f"{value:.14g}")
