"""Where geometrical optics may mislead about a synthesized antenna."""

import math

from dualrefl.design.schema import Design
from dualrefl.raytrace.residuals import Residuals
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.diagnostics import Curvature

#: Below this many wavelengths across, Galindo finds the subreflector's diffraction significant.
SMALL_SUBREFLECTOR = 8


def warnings_for(
    design: Design,
    trapped_share: float,
    sub_bend: Curvature,
    main_bend: Curvature,
    is_lens: bool,
) -> tuple[str, ...]:
    """What the designer should know before trusting the result."""
    found = [*design.feed_pattern.warnings, *design.aperture_field.warnings]
    if design.is_classical and design.feed_pattern.phase_centre is not None:
        found.append("The classical pair is not shaped for the feed's phase pattern.")
    if design.feed.shape_for == "near-field" and not design.shapes_for_near_field:
        found.append("The classical pair is not shaped for the feed's near field.")

    if trapped_share > 0:
        found.append(
            f"About {trapped_share:.0%} of the power that the subreflector reflects meets "
            "it again, so the optics efficiency is overstated. Increase geometry.feed_offset, or "
            "reduce geometry.feed_half_angle_deg."
        )

    unit = design.length_unit
    wavelength = 2 * math.pi / design.wavenumber if design.wavenumber else 0.0
    names = ("first face", "second face") if is_lens else ("subreflector", "main reflector")
    for name, bend in zip(names, (sub_bend, main_bend), strict=True):
        place = f"at r = {bend.at_radius:.4g} {unit}"
        if bend.least_radius == 0:
            found.append(
                f"The {name}'s radius of curvature falls to zero {place}: geometrical optics is "
                "in doubt within about a wavelength of there."
            )
        elif bend.least_radius is not None and bend.least_radius < wavelength:
            found.append(
                f"The {name}'s radius of curvature is {bend.least_radius / wavelength:.2g} "
                f"wavelengths {place}, so 1/(k b0) = {bend.inverse_kb0:.2g}: geometrical optics is "
                "in doubt there."
            )
    return (*found, *([] if is_lens else size_warnings(design, design.geometry.sub_diameter)))


def size_warnings(design: Design, sub_width: float) -> list[str]:
    wavelengths = sub_width * (design.wavenumber or math.inf) / (2 * math.pi)
    small = (
        f"The subreflector is {wavelengths:.3g} wavelengths across, so diffraction will cost gain. "
        "`dualrefl analyze` gives the true figure."
    )
    return [small] if wavelengths < SMALL_SUBREFLECTOR else []


def trace_warnings(residuals: Residuals, advice: str = "") -> list[str]:
    failed = (
        "The independent ray trace does not confirm these surfaces: its worst residual is "
        f"{residuals.worst:.1e}.{advice}"
    )
    return [] if residuals.passed else [failed]


def closing_warnings(design: Design, sub_width: float, residuals: Residuals) -> list[str]:
    """Those that every pair of reflectors shares."""
    return size_warnings(design, sub_width) + trace_warnings(residuals)


def law_warnings(design: Design, kernels: Kernels, residuals: Residuals) -> tuple[str, ...]:
    """What the laws leave unused, and what was not confirmed."""
    found, aperture = [], design.aperture
    is_shaped = aperture.model not in (None, "uniform") or aperture.file or aperture.amplitude
    if is_shaped and not kernels.conserves_power and aperture.model != "classical":
        found.append(f"{kernels.name} gives a mapping, so the aperture's amplitude is unused.")
    if design.is_classical and not kernels.conserves_power:
        found.append(f"The classical mapping takes the place of the one that {kernels.name} gives.")
    if kernels.surfaces is not None:
        advice = (
            " It follows the formulation's description. If the laws are of other optics, give "
            "those as `optics`, or say `optics=None`."
        )
        if [name for name, passed in residuals.verdicts.items() if not passed] == ["curvature"]:
            advice = (
                " The points and slopes are right, but not the curvatures. Kernels from before "
                "release 1.2.0 have that fault for a mirror with a phase: generate them again."
            )
        return (*found, *trace_warnings(residuals, "" if kernels.is_shipped else advice))
    found.append(
        f"These surfaces were not traced, since {kernels.name} has no description: the residuals "
        "are only those of the laws themselves. The efficiency assumes a point or line source, "
        "and no loss."
    )
    if not residuals.passed:
        found.append(f"The laws do not agree: their worst residual is {residuals.worst:.1e}.")
    return tuple(found)
