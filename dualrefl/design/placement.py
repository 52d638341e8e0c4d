"""Whether surfaces from a file belong to the design that they are used with."""

import math

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl_generated import axial


def placement_warnings(
    design: Design, reflectors: Reflectors, if_resized: str, if_moved: str
) -> list[str]:
    """The caller words what follows for it, if the size differs or else the feed's place."""
    geometry, unit = design.geometry, design.length_unit
    if resized := size_warnings(design, 2 * reflectors.main.outer_radius, if_resized):
        return resized
    if _faces_the_feed(design, reflectors.sub):
        return []
    return [
        f"From the design's feed, at z = {geometry.feed_offset:.6g} {unit}, the subreflector's rim "
        f"is not at feed_half_angle_deg, so {if_moved}. Give the design, and any `overrides`, "
        "that the profile came from."
    ]


def size_warnings(design: Design, diameter: float, if_resized: str) -> list[str]:
    """A file holds no unit, so one that is in another shows only by its aperture's diameter."""
    expected = math.sqrt(design.geometry.main_diameter * design.aperture_width)
    unit = design.length_unit
    return [
        f"The main reflector is {diameter:.6g} {unit} across, but the design says "
        f"{expected:.6g} {unit}. {if_resized}"
    ] * (not math.isclose(diameter, expected, rel_tol=0.05))


def _faces_the_feed(design: Design, sub: Profile) -> bool:
    """Whether the subreflector's rim is on the edge of the feed's cone, to a part in 1000."""
    geometry, centre = design.geometry, design.feed_pattern.phase_centre
    angle = np.radians([geometry.feed_half_angle_deg])
    reach = axial.sub_rim(angle, sub.outer_radius).beta
    apex = sub.z(sub.outer_radius) - reach - geometry.feed_offset
    # A classical pair ignores a moving phase centre.
    places = [0.0] if centre is None else [0.0, float(centre(angle)[0])]
    return any(abs(apex - place) < 1e-3 * reach for place in places)
