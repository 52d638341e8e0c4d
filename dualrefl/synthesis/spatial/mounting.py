"""Where the horn and the subreflector go on a dish that exists, measured from its rim."""

import math
from dataclasses import dataclass

import numpy as np

from dualrefl.design.offset_dish import OffsetDish
from dualrefl.model.surfaces.framed import Frame, FramedSurface
from dualrefl.numerics.arrays import Array


@dataclass(frozen=True)
class RimPlace:
    """A point in the dish's plane of symmetry, in two ways."""

    #: From the bottom of the rim toward its top, and in front of the rim's plane.
    up: float
    out: float
    #: In a straight line to each end of the rim, as a tape measures.
    to_bottom: float
    to_top: float


@dataclass(frozen=True)
class Mounting:
    """A dish and the places of its parts. The bottom of the rim is nearest the dish's focus."""

    dish_height: float
    dish_depth: float
    #: How far the beam points above the rim's normal.
    offset_angle_deg: float
    #: The dish's own focus, where a feed would go with no subreflector.
    focus: RimPlace
    #: The horn's phase centre, and the point of the subreflector that it aims at.
    feed: RimPlace
    aim: RimPlace
    #: The horn's axis, from the rim's normal toward the top.
    feed_angle_deg: float
    #: The ends of the subreflector's long axis. The marked one is at +x of its own frame.
    sub_marked_end: RimPlace
    sub_other_end: RimPlace


def find_mounting(
    dish: OffsetDish, main: FramedSurface, sub: FramedSurface, aim: Array
) -> Mounting:
    """From the finished surfaces. ``aim`` is where the feed's axis meets the subreflector."""
    top, bottom = main.frame.to_antenna(main.rim(2))
    frame = Frame(bottom, dish.frame.axes)

    def place(point: Array) -> RimPlace:
        up, _, out = frame.to_local(point).tolist()
        return RimPlace(up, out, math.dist(point, bottom), math.dist(point, top))

    marked, other = sub.frame.to_antenna(sub.rim(2))
    upward, _, outward = frame.axes @ aim
    return Mounting(
        dish_height=float(dish.rim.dish_height),
        dish_depth=float(dish.rim.dish_depth),
        offset_angle_deg=-math.degrees(dish.rim.tilt),
        focus=place(bottom - dish.frame.origin),
        feed=place(np.zeros(3)),
        aim=place(aim),
        feed_angle_deg=math.degrees(math.atan2(upward, outward)),
        sub_marked_end=place(marked),
        sub_other_end=place(other),
    )
