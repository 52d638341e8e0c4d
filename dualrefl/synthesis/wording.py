"""An antenna in words: its short table, and warnings where optics may mislead."""

import math
from typing import TYPE_CHECKING

from dualrefl.feeds.wording import summary_rows as feed_rows

if TYPE_CHECKING:
    from dualrefl.synthesis.antenna import Antenna

#: Below this many wavelengths across, Galindo finds the subreflector's diffraction significant.
SMALL_SUBREFLECTOR = 8


def warnings_for(antenna: "Antenna") -> tuple[str, ...]:
    """What the designer should know before trusting the result."""
    design = antenna.design
    found = [*design.feed_pattern.warnings, *design.aperture_field.warnings]
    if design.aperture_field.amplitude is None and design.feed_pattern.phase_centre is not None:
        found.append("The classical pair is not shaped for the feed's phase pattern.")

    if antenna.trapped_share > 0:
        found.append(
            f"About {antenna.trapped_share:.0%} of the power that the subreflector reflects meets "
            "it again, so the optics efficiency is overstated. Increase geometry.feed_offset, or "
            "reduce geometry.feed_half_angle_deg."
        )

    unit = design.length_unit
    wavelength = 2 * math.pi / design.wavenumber if design.wavenumber else 0.0
    for name, bend in ("subreflector", antenna.sub_bend), ("main reflector", antenna.main_bend):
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
    if design.geometry.sub_diameter < SMALL_SUBREFLECTOR * wavelength:
        found.append(
            f"The subreflector is {design.geometry.sub_diameter / wavelength:.3g} wavelengths "
            "across, so diffraction will cost gain. `dualrefl analyze` gives the true figure."
        )
    if not antenna.residuals.passed:
        found.append(
            f"The independent ray trace does not confirm these surfaces: its worst residual is "
            f"{antenna.residuals.worst:.1e}."
        )
    return tuple(found)


def summary_rows(antenna: "Antenna") -> list[tuple[str, str]]:
    """The short table that the terminal, the report and a notebook show."""
    unit, fit, efficiency = antenna.design.length_unit, antenna.paraboloid, antenna.efficiency

    def length(value: float | None, digits: int = 4) -> str:
        return "infinite" if value is None else f"{value:.{digits}g} {unit}"

    def depth(value: float, bound: float | None) -> str:
        return length(value, 10) + ("" if bound is None else f"  (Appendix I bound {bound:.4g})")

    bends = antenna.sub_bend, antenna.main_bend
    rows = [
        ("Subreflector depth", depth(antenna.sub_depth, antenna.bounds.sub.absolute)),
        ("Main reflector depth", depth(antenna.main_depth, antenna.bounds.main.absolute)),
        (
            "Best-fit paraboloid",
            f"focal length {length(fit.focal_length)}, off by {length(fit.rms_departure, 2)} rms",
        ),
        (
            "Least curvature radius",
            "sub {}, main {}".format(*(length(b.least_radius) for b in bends)),
        ),
    ]
    if antenna.design.wavenumber is not None:
        orders = ("infinite" if b.inverse_kb0 is None else f"{b.inverse_kb0:.2g}" for b in bends)
        rows.append(("1/(k b0)", "sub {}, main {}".format(*orders)))
    if (reading := antenna.design.feed_pattern.reading) is not None:
        understood = dict(feed_rows(reading.summary()))
        rows += [(f"Feed {label}", understood[label]) for label in ("phase centre", "fit")]
    return [
        *rows,
        (
            "Optics efficiency",
            f"{efficiency.optics:.4f}  (spillover {efficiency.spillover:.4f}, "
            f"taper {efficiency.taper:.4f})",
        ),
        ("Solver", f"{antenna.solver}, error about {length(antenna.error_estimate, 1)}"),
        (
            "Independent ray trace",
            f"{'passed' if antenna.residuals.passed else 'FAILED'}, "
            f"worst residual {antenna.residuals.worst:.0e}",
        ),
    ]
