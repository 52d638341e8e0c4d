"""Where an analysis should not be taken at its word."""

import math
from collections.abc import Iterator, Sequence

from dualrefl.analysis.case import Case
from dualrefl.analysis.checks import main_hides_feed
from dualrefl.analysis.choice import able_methods
from dualrefl.analysis.method import Method, Solution
from dualrefl.analysis.options import Options
from dualrefl.analysis.rays.meridional import trapped_feed_power
from dualrefl.analysis.rays.methods import absorbed
from dualrefl.analysis.result import Analysis
from dualrefl.errors import InputError

#: In radians of phase.
_HARMLESS_SURFACE_ERROR = 0.01


def warnings(case: Case, method: Method, solution: Solution, analysis: Analysis) -> Iterator[str]:
    """Every doubt about one analysis, each a sentence."""
    yield from case.feed.pattern.warnings
    yield from case.system.warnings
    yield from _of_the_optics(case, method)
    yield from method.warnings(case)
    yield from _of_the_solution(case, solution, analysis)
    yield from _of_the_noise(case, method, analysis)
    yield from _of_the_envelope(case, solution, analysis)


def band_warnings(band: Sequence[Analysis], shown: Analysis) -> list[str]:
    """Those of the frequency that is shown, and any other kind that another frequency has."""
    by_kind: dict[str, str] = {}
    for analysis in [shown, *band]:
        for warning in analysis.warnings:
            kind = "".join(char for char in warning if char.isalpha())
            place = "" if analysis is shown else f"At {analysis.frequency_ghz:.6g} GHz: "
            by_kind.setdefault(kind, place + warning)
    return list(by_kind.values())


def is_unphysical(radiated_power: float | None) -> bool:
    """Whether the ideal feed makes or loses so much power that the gain means little."""
    return radiated_power is not None and abs(radiated_power - 1) > 0.2


def _of_the_optics(case: Case, method: Method) -> Iterator[str]:
    system, feed, optics, unit = case.system, case.feed, case.system.optics, case.system.length_unit
    surfaces = system.sub, system.main
    error = max(each.error if system.has_axis else each.interpolant.error for each in surfaces)
    if case.wavenumber * error > _HARMLESS_SURFACE_ERROR:
        yield (
            f"The surfaces are known only to {case.wavenumber * error:.2g} radians of phase. Give "
            "more points or digits; or if they bend sharply, soften the aperture's taper."
        )
    if not optics.axial:
        yield (
            "These are cylinders. The efficiency is that of their section, and the gain and the "
            "pattern along them are for an evenly lit length that equals their width."
        )
    if not optics.has_two_mirrors:
        yield (
            "A lens is analysed by rays and the feed's far field: diffraction at its rim, "
            "absorption, and the waves that its faces reflect are left out."
        )
        return
    if feed.modes is not None:
        yield from feed.modes.warnings(feed.wavenumber, unit)
    elif optics.has_point_source and case.feed_distance < feed.far_field_distance:
        cure = "a run without `near_field=False`" if method.uses_waves else "a wave method"
        yield (
            f"The subreflector is in the feed's near field: {case.feed_distance:.3g} {unit} away, "
            f"where the far field starts at about {feed.far_field_distance:.3g} {unit}. These "
            "figures use the far-field pattern there, and tend to be too high. "
            f"Compare with {cure}."
        )
    if case.sub_wavelengths < method.least_sub * (1 - 1e-9):
        fault = "misjudges" if method.uses_waves else "leaves out"
        better = [m for m in able_methods(system, Options()) if m.least_sub < method.least_sub]
        least = min(better[::-1], key=lambda other: other.least_sub, default=None)
        cure = f" Use method {least.name} for the true gain." if least else ""
        yield (
            f"The subreflector is only {case.sub_wavelengths:.3g} wavelengths across, and method "
            f"{method.name} {fault} its diffraction.{cure}"
        )
    if system.has_axis and (trapped := trapped_feed_power(case)) > 0.005:
        yield (
            f"{trapped:.0%} of the power that the subreflector reflects meets it again. "
            f"{method.of_trapped_rays}"
        )
    if system.has_axis and main_hides_feed(case):
        yield "The feed is behind the main reflector, and is taken to shine through it."


def _of_the_solution(case: Case, solution: Solution, analysis: Analysis) -> Iterator[str]:
    # Metal makes no power, so any excess measures the error of the ideal feed.
    radiated = analysis.radiated_power
    if radiated is not None and abs((accounted := radiated + absorbed(case)) - 1) > 0.05:
        doubt = "Do not rely on this gain. " if is_unphysical(accounted) else ""
        lacks = "" if analysis.near_field else ", and no near field with `near_field=False`"
        yield (
            f"{doubt}The model radiates {radiated:.2f} times the feed's power. Its ideal feed "
            f"has no body to absorb the waves that return to it{lacks}."
        )
    if analysis.aperture_efficiency > 1.02:
        yield "Do not rely on this gain. No antenna of this size has an efficiency above 1."
    on_beam = 10 ** (analysis._beam_gain_dbi / 10) / case.ideal_gain
    if (efficiency := on_beam / analysis.surface_efficiency) < 0.1 and case.system.drawing:
        yield (
            f"The efficiency of the beam is only {efficiency:.2g}: as built, it is broken up or "
            "far out of focus. Its direction, widths and sidelobes mean little; see the pattern."
        )
    elif efficiency < 0.1:
        yield (
            f"The efficiency on the axis is only {efficiency:.2g}, so the pattern may peak "
            "elsewhere. Gain, beamwidths and sidelobe levels all refer to the axis, and the squint "
            "is sought only near it; look at the pattern."
        )
    crossing = (
        f"rays with {solution.crossed:.1%} of the power cross others before the aperture, where "
        "geometrical optics fails; use a wave method, or more digits if the surfaces were "
        "rounded, and check that they belong to these optics"
    )
    # Where tubes of rays overlap, their sum no longer conserves power.
    if solution.crossed > 1e-9 and solution.budget is not None and solution.budget.taper > 1.001:
        raise InputError(crossing)
    if solution.crossed > 0.005:
        yield f"{crossing.capitalize()}."
    if analysis.convergence > case.options.tolerance:
        yield (
            f"The efficiency has converged only to {analysis.convergence:.1e}, not to "
            f"{case.options.tolerance:g}. The surfaces or the feed's pattern may be rough, or the "
            "memory limit too low."
        )


def _of_the_noise(case: Case, method: Method, analysis: Analysis) -> Iterator[str]:
    extent = math.degrees((pattern := case.feed.pattern).extent)
    if (analysis.noise or analysis.envelope) and pattern.reading and extent < 179:
        yield (
            f"The feed's file ends at {extent:.4g} deg, and whatever the "
            "feed radiates beyond that is missing from the noise and the far sidelobes."
        )
    if analysis.noise is None:
        return
    yield from analysis.noise.warnings
    if (share := absorbed(case)) > 1e-9:
        yield (
            f"The mirrors absorb {share:.1%} of the power, and are taken to be as warm as the "
            "ground, in whose share that counts."
        )
    if not method.uses_waves:
        yield (
            "Rays leave out the power that diffraction carries past the main reflector's rim, so "
            "at high elevations this antenna temperature is too low. A wave method includes it."
        )
    if analysis.feed_high and case.system.has_axis:
        yield "The feed is on the axis, so it is neither high nor low: `feed_high` changes nothing."


def _of_the_envelope(case: Case, solution: Solution, analysis: Analysis) -> Iterator[str]:
    if (check := analysis.envelope) is None:
        return
    if not solution.field.has_spillover:
        optics = case.system.optics
        short = "" if check.complete else f", and holds only out to {check.to_deg:.4g} deg"
        past = "both reflectors" if optics.has_two_mirrors else "the lens"
        can_help = all(case.system.has_metal) and optics.has_point_source
        yield (
            f"This pattern lacks the spillover past {past}{short}, so it cannot show that the "
            f"envelope is met.{' Use a wave method with blockage.' * can_help}"
        )
    elif not check.complete:
        yield (
            f"The pattern is given only out to {math.degrees(solution.field.reach):.4g} deg, so it "
            "cannot show that the envelope is met."
        )
    factors = analysis.strut_efficiency, analysis.feed_body_efficiency, analysis.surface_efficiency
    if min(factors) < 1:
        yield (
            "The lobes that struts, the feed's body and rough surfaces add are not modelled, so "
            "the envelope's margin is that of the bare, smooth reflectors, and cannot show that "
            "it is met."
        )
    if solution.field.has_spillover and not all(case.system.has_metal):
        yield (
            "The far sidelobes of a mirror with a phase or a loss are approximate, so they cannot "
            "show that the envelope is met."
        )
