"""Where the horn and the subreflector go on a dish that exists, with its rim upright."""

import numpy as np
from matplotlib.figure import Figure

from dualrefl.numerics.arrays import Array
from dualrefl.presentation.plots.style import (
    BLUE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PURPLE,
    RED,
    dress,
    new_figure,
)
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

#: The places of a ``Mounting``, as rows and legends name them.
PLACE_NAMES = {
    "focus": "Dish's focus",
    "feed": "Horn's phase centre",
    "aim": "Horn aims at",
    "sub_marked_end": "Sub's marked end",
    "sub_other_end": "Sub's other end",
}
_MARKS = ("x", GREY), ("o", INK), ("D", GREEN), ("^", RED), ("s", PURPLE)


def mounting_figure(antenna: OffsetAntenna) -> Figure:
    """The plane of symmetry, with each place measured from the bottom of the rim."""
    mounting, unit = antenna.mounting, antenna.design.length_unit
    assert mounting is not None
    figure = new_figure(9, 6.5, antenna.design.name)
    axes = figure.subplots()
    angle = np.linspace(-1, 1, 101) * antenna.design.geometry.cone[1]
    rays = antenna.rays_from_feed(np.abs(angle), np.pi * (angle < 0))
    bottom, top = sorted(rays.main[[0, -1]] @ [1, 0, 1j], key=np.real)

    def out_and_up(points: Array) -> Array:
        turned = (points @ [1, 0, 1j] - bottom) * abs(top - bottom) / (top - bottom)
        return np.array([turned.imag, turned.real])

    leaving = rays.main + np.array([0, 0, 0.5 * antenna.design.geometry.main_diameter])
    corners = np.array([np.zeros_like(leaving), rays.sub, rays.main, leaving])[:, ::50]
    axes.plot(*out_and_up(corners), color=ORANGE, lw=0.8)
    for points in rays.main, rays.sub:
        axes.plot(*out_and_up(points), color=BLUE, lw=2.2)
    axes.plot([0, 0], [0, mounting.dish_height], "--", color=GREY, lw=1, label="The rim's plane")
    for (key, name), (mark, colour) in zip(PLACE_NAMES.items(), _MARKS, strict=True):
        place = getattr(mounting, key)
        label = f"{name}:\nup {place.up:.4g}, out {place.out:.4g} {unit}"
        axes.plot(place.out, place.up, mark, color=colour, label=label)
    axes.set_aspect("equal", adjustable="datalim")
    figure.legend(loc="outside right center", labelspacing=1.2)
    labels = f"Out from the rim's plane ({unit})", f"Up from the bottom of the rim ({unit})"
    dress(axes, *labels, "Where to mount the horn and the subreflector")
    return figure
