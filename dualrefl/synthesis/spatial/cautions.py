"""What the designer of an offset antenna should know before trusting it."""

import math

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.synthesis.spatial.clearances import Clearances, crosses, section
from dualrefl.synthesis.spatial.solution import OffsetSolution

#: A feed's phase error over the cone, in radians, that is too small to mention.
_HARMLESS_PHASE_ERROR = math.radians(1)
#: Designs often just touch the beam, and rounding then decides the sign. In aperture diameters.
_GRAZING = 1e-4


def shadow_warnings(design: Design, solution: OffsetSolution, clearances: Clearances) -> list[str]:
    """Of any part that stands in the way of the rays."""
    found, unit, grazing = [], design.length_unit, -_GRAZING * design.geometry.main_diameter
    on_sub, on_main = section(solution)
    sideways = "Move the aperture further to the side, with offset.main_x or offset.offset_height."
    parts = {"subreflector": clearances.sub_to_beam, "feed": clearances.feed_to_beam}
    for part, clearance in parts.items():
        if clearance < grazing:
            found.append(
                f"The {part} shadows the beam: it reaches {-clearance:.3g} {unit} inside the "
                f"aperture's rim. {sideways}"
            )
    if clearances.feed_to_rays < grazing:
        found.append(
            "The feed shadows the main reflector: it stands in the rays from the subreflector, "
            f"{-clearances.feed_to_rays:.3g} {unit} from their edge. {sideways}"
        )
    if crosses(on_sub, on_main, on_sub):
        found.append(
            "Some rays meet the subreflector a second time, so the optics efficiency is "
            "overstated. Reduce geometry.feed_half_angle_deg, or lower offset.main_z."
        )
    if crosses(np.zeros_like(on_sub), on_sub, on_main):
        found.append(
            "The main reflector stands between the feed and the subreflector, and would need a "
            "hole. Lower offset.main_z."
        )
    return found


def phase_warnings(design: Design) -> list[str]:
    """The surfaces are shaped for a point source, whatever the feed's phase."""
    pattern = design.feed_pattern
    if pattern.phase_centre is None:
        return []
    error = float(np.ptp(pattern.far_path(np.linspace(*design.geometry.cone, 201))))
    size = f"{error:.2g} {design.length_unit} of path"
    if design.wavenumber is not None:
        if error * design.wavenumber < _HARMLESS_PHASE_ERROR:
            return []
        size = f"{math.degrees(error * design.wavenumber):.3g} degrees"
    return [
        f"The feed's phase error, {size} over the cone, is left uncorrected: offset reflectors are "
        "shaped for a point source, and the optics efficiency does not count the loss."
    ]
