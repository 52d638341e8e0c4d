"""How Galindo's figures and words are read as ranges of values."""

import math
from decimal import Decimal

#: How far "about" reaches, as a fraction of the report's figure.
ABOUT = 0.2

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
