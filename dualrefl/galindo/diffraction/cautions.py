"""Where an edge field should not be taken at its word."""

import math

import numpy as np

from dualrefl.galindo.diffraction import optics
from dualrefl.galindo.diffraction.edge_rays import Fan
from dualrefl.galindo.diffraction.rim import Rim, wavefronts
from dualrefl.galindo.diffraction.samples import ApertureFields
from dualrefl.synthesis.meridional.antenna import Antenna

HISTORICAL = (
    "The model galindo is historical: it overstates the lobe at the shadow boundary, about "
    "eightfold in the report's own antenna, and the reversed phase at the rim is not real. "
    "Use the model utd for design."
)
PATTERN_AT_BOUNDARY = (
    "The subreflector's curvature changes quickly at its rim, so the far pattern is overstated "
    "within about 10 degrees of the shadow boundary. The aperture field allows for this."
)


def edge_warnings(
    antenna: Antenna, historical: bool, rim: Rim, fan: Fan, fields: ApertureFields
) -> list[str]:
    """Doubts about an edge field, each a sentence."""
    geometry, unit = antenna.design.geometry, antenna.design.length_unit
    inverted = geometry.ray_order == "inverted"
    found = [HISTORICAL] if historical else []

    wavelengths = rim.wavenumber * rim.radius / math.pi
    if wavelengths < 4 and not historical:
        found.append(
            "An edge theory is only a rough guide for a subreflector under 4 wavelengths across."
        )
    if rim.at_focus and not historical:
        found.append(
            "The reflected wave has a focus within a sixth of a wavelength of the subreflector's "
            "rim, where the uniform theory understates the edge field. A taper that falls to "
            "zero does this."
        )
    if geometry.inner_diameter or geometry.feed_inner_angle_deg or inverted:
        found.append(
            "Only the subreflector's outer rim diffracts here. Its tip or inner edge also does, "
            "and weakens the field at the edge of the aperture that it lights."
        )
    if not (historical or rim.at_focus) and _bends_unevenly(antenna, rim):
        found.append(PATTERN_AT_BOUNDARY)
    if not historical and rim.axial and antenna.rays(2).y1[0] < 0:
        found.append(
            "The subreflector is hollow, and edge rays that it reflects again are left out. "
            "Within about 10 degrees of the axis the E- and H-planes can be several dB off."
        )
    if optics.has_axial_caustic(antenna):
        found.append(
            "Reflected rays from a ring run along the axis, so the optics field is overstated "
            "beside it: near angle 0 of the pattern, and at any lit centre of the aperture."
        )

    inner, outer = fields.radius[[0, -1]]
    end = 0 if inverted else -1
    if not (historical or rim.at_focus) and abs(fields.total[end]) > abs(fields.optics[end]):
        found.append(
            "The optics field changes too fast at the shadow boundary for this wavelength, so the "
            "total field there is only a rough guide."
        )
    places = [abs(place) for place in fan.folds if inner <= abs(place) <= outer]
    # Rays can also crowd without crossing, as they do beside a pointed vertex.
    if not historical and np.abs(fields.edge).max() > 3 * np.abs(fields.optics).max():
        places.append(fields.radius[np.abs(fields.edge).argmax()])
    if places:
        first, last = f"{min(places):.4g}", f"{max(places):.4g}"
        where = f"at radius {first}" if first == last else f"between radii {first} and {last}"
        found.append(f"Edge rays meet {where} {unit}. Rays overstate the field at such a caustic.")
    return found


def _bends_unevenly(antenna: Antenna, rim: Rim) -> bool:
    """Whether the reflected wave's curvature doubles within the first Fresnel zone of the rim."""
    rays, at_rim = antenna.rays(201), abs(rim.reflected_curvature)
    in_zone = rim.wavenumber * at_rim * (rim.radius - rays.x1) ** 2 < math.pi / 2
    return bool(np.abs(wavefronts(antenna, rays).reflected_curvature[in_zone]).max() > 2 * at_rim)
