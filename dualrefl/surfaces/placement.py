"""Whether surfaces from a file belong to the design that they are used with."""

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.surfaces.profile import Profile
from dualrefl_generated import axial


def faces_the_feed(design: Design, sub: Profile) -> bool:
    """Whether the subreflector's rim is on the edge of the feed's cone, to a part in 1000."""
    geometry, centre = design.geometry, design.feed_pattern.phase_centre
    angle = np.radians([geometry.feed_half_angle_deg])
    reach = axial.sub_rim(angle, sub.outer_radius).beta
    apex = sub.z(sub.outer_radius) - reach - geometry.feed_offset
    # A classical pair ignores a moving phase centre.
    places = [0.0] if centre is None else [0.0, float(centre(angle)[0])]
    return any(abs(apex - place) < 1e-3 * reach for place in places)
