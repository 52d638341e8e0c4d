"""What one part of the reproduction holds: statements with our values, and curves to draw."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.numerics.arrays import Array

#: How far "about" reaches, as a fraction of the report's figure.
ABOUT = 0.2


@dataclass(frozen=True)
class Comparison:
    """A statement of the report, the range of values that would bear it out, and our value."""

    key: str
    statement: str
    reported: str
    low: float
    high: float
    value: float
    #: The same quantity by the uniform theory, where ``value`` comes from the report's edge model.
    utd: float | None = None

    @property
    def agrees(self) -> bool:
        return bool(self.low <= self.value <= self.high)


#: The report's words, and the range of values that they allow.
Reading = tuple[str, float, float]


def printed(figure: str) -> Reading:
    """A figure that is good to one unit in its last digit."""
    number = Decimal(figure)
    unit = Decimal(1).scaleb(int(number.as_tuple().exponent))
    return figure, float(number - unit), float(number + unit)


def exactly(figure: float) -> Reading:
    return f"{figure:g}", figure - 1e-9, figure + 1e-9


def about(figure: float) -> Reading:
    return f"about {figure:g}", figure - ABOUT * abs(figure), figure + ABOUT * abs(figure)


def of_the_order_of(figure: float) -> Reading:
    return f"of the order of {figure:g}", figure / 2, figure * 2


def at_most(words: str, limit: float) -> Reading:
    return words, -math.inf, limit


def at_least(words: str, limit: float) -> Reading:
    return words, limit, math.inf


@dataclass(frozen=True)
class Curve:
    label: str
    x: Array
    y: Array
    style: Literal["solid", "dashed", "dotted", "ray"] = "solid"


def polylines(x: Sequence[ArrayLike], z: Sequence[ArrayLike]) -> Curve:
    """Rays, from the coordinates of their corners in turn. The pen lifts between them."""
    corners = np.broadcast_arrays(*x, np.nan, *z, np.nan)
    across, along = (np.transpose(half).ravel() for half in np.split(np.array(corners), 2))
    return Curve("rays", across, along, "ray")


@dataclass(frozen=True)
class Panel:
    title: str
    x_label: str
    y_label: str
    curves: Sequence[Curve]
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


@dataclass(frozen=True)
class Exhibit:
    heading: str
    text: str
    comparisons: Sequence[Comparison] = ()
    charts: Sequence[Chart] = ()
