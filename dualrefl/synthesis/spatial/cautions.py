"""What the designer of an offset antenna should know before trusting it."""

import math
from dataclasses import asdict

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.synthesis.spatial.clearances import Clearances, obstructions
from dualrefl.synthesis.spatial.remedies import cures
from dualrefl.synthesis.spatial.solution import OffsetSolution, Solved

#: A feed's phase error over the cone, in radians, that is too small to mention.
_HARMLESS_PHASE_ERROR = math.radians(1)
#: The room that advice leaves, in aperture radii, since shaping moves the parts a little.
_ROOM = 0.02


def shadow_warnings(design: Design, solution: Solved, clearances: Clearances) -> list[str]:
    """Of any part that stands in the way of the rays."""
    depths = {name: f"{-gap:.3g} {design.length_unit}" for name, gap in asdict(clearances).items()}
    texts = {
        "sub_to_beam": (
            "The subreflector shadows the beam: it reaches {} inside the aperture's rim."
        ),
        "feed_to_beam": "The feed shadows the beam: it reaches {} inside the aperture's rim.",
        "feed_to_rays": (
            "The feed shadows the main reflector: it stands in the rays from the subreflector, {} "
            "from their edge."
        ),
        "sub_twice": (
            "Some rays meet the subreflector a second time, so the optics efficiency is overstated."
        ),
        "main_first": (
            "The main reflector stands between the feed and the subreflector, and would need a "
            "hole."
        ),
    }
    if not (blocked := obstructions(solution)):
        return []
    warnings = [text.format(depths.get(name)) for name, text in texts.items() if name in blocked]
    # Cures are tried on the classical pair, which says little of other optics.
    tried = cures(design, lambda pair: not obstructions(pair, _ROOM))
    if isinstance(solution, OffsetSolution) and (cure := next(tried, None)):
        warnings[-1] += f" Nothing is in the rays with {cure[0]}."
    return warnings


def new_main_warnings(design: Design, departure: float | None) -> list[str]:
    """Of shaping that has left the paraboloid which the design gives."""
    if departure is None or departure < 1e-6 * design.geometry.main_diameter:
        return []
    return [
        f"This is a new main reflector, shaped for [aperture], which is uniform unless given. It "
        f"is up to {departure:.2g} {design.length_unit} from the paraboloid of offset.focal_length "
        'and offset.offset_height. To keep that dish, set aperture.model = "classical".'
    ]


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
