"""The pictures of the reproduction, as data."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.numerics.arrays import Array


@dataclass(frozen=True)
class PlotLine:
    label: str
    x: Array
    y: Array
    style: Literal["solid", "dashed", "dotted", "ray"] = "solid"


def polylines(x: Sequence[ArrayLike], z: Sequence[ArrayLike]) -> PlotLine:
    """Rays, from the coordinates of their corners in turn. The pen lifts between them."""
    corners = np.broadcast_arrays(*x, np.nan, *z, np.nan)
    across, along = (np.transpose(half).ravel() for half in np.split(np.array(corners), 2))
    return PlotLine("rays", across, along, "ray")


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    curves: Sequence[PlotLine]
    #: Places along x to mark, such as a shadow boundary.
    marks: Sequence[float] = ()
    y_range: tuple[float, float] | None = None
    #: Draw both axes to one scale.
    to_scale: bool = False


@dataclass(frozen=True)
class Chart:
    """One picture, which stands for the report's figures that its title names."""

    title: str
    panels: Sequence[Panel]
    columns: int = 2
