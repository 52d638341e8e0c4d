"""Where an edge field should not be taken at its word."""

import math

from dualrefl.diffraction.edge_rays import Fan
from dualrefl.diffraction.rim import Rim
from dualrefl.synthesis.antenna import Antenna

HISTORICAL = (
    "The model galindo is historical: it overstates the lobe at the shadow boundary, about "
    "eightfold in the report's own antenna, and the reversed phase at the rim is not real. "
    "Use the model utd for design."
)


def edge_warnings(antenna: Antenna, rim: Rim, fan: Fan, historical: bool) -> list[str]:
    geometry, unit = antenna.design.geometry, antenna.design.length_unit
    found = [HISTORICAL] if historical else []

    wavelengths = rim.wavenumber * rim.radius / math.pi
    if wavelengths < 4 and not historical:
        found.append(
            "An edge theory is only a rough guide for a subreflector under 4 wavelengths across."
        )
    if abs(rim.reflected_curvature) > rim.wavenumber and not historical:
        found.append(
            "The reflected wave has a focus within a sixth of a wavelength of the subreflector's "
            "rim, where the uniform theory understates the edge field. A taper that falls to "
            "zero does this."
        )
    if geometry.inner_diameter > 0 or geometry.feed_inner_angle_deg > 0:
        found.append("Only the subreflector's outer rim diffracts here, not its tip or inner edge.")

    inner, outer = geometry.inner_diameter / 2, geometry.main_diameter / 2
    folds = sorted(abs(place) for place in fan.folds if inner <= abs(place) <= outer)
    if folds:
        where = f"at radius {folds[0]:.4g}"
        if f"{folds[0]:.4g}" != f"{folds[-1]:.4g}":
            where = f"between radii {folds[0]:.4g} and {folds[-1]:.4g}"
        found.append(
            f"Edge rays cross one another {where} {unit}. Rays overstate the field beside such "
            "a caustic."
        )
    return found
