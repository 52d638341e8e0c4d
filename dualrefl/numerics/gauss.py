"""Gauss's rule of integration."""

from functools import cache

from dualrefl.numerics.arrays import Array


@cache
def gauss(order: int) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights on [0, 1]."""
    # Synthesis imports this module, and would wait a fifth of a second for SciPy.
    from scipy.special import roots_legendre

    nodes, weights = roots_legendre(order)
    return (nodes + 1) / 2, weights / 2
