"""Polynomials in x and y."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import perm

import numpy as np

from dualrefl.numerics.arrays import Array


@dataclass(frozen=True)
class PolynomialXY:
    """The sum of c x^i y^j over its ``terms`` (i, j, c)."""

    terms: Sequence[tuple[int, int, float]] = ()

    def __call__(self, x: Array, y: Array, by_x: int = 0, by_y: int = 0) -> Array:
        """Its value, or a derivative of these orders."""
        total = np.zeros(np.broadcast(x, y).shape)
        for i, j, c in self.terms:
            if i >= by_x and j >= by_y:
                total += c * perm(i, by_x) * perm(j, by_y) * x ** (i - by_x) * y ** (j - by_y)
        return total

    @property
    def is_zero(self) -> bool:
        return not any(c for *_, c in self.terms)

    @property
    def is_even(self) -> bool:
        """In y."""
        return not any(c for _, j, c in self.terms if j % 2)
