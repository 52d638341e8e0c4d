"""Waves that go back and forth between two reflectors."""

from collections.abc import Callable

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import ComplexArray


def all_bounces(
    first: ComplexArray, round_trip: Callable[[ComplexArray], ComplexArray], tolerance: float = 1e-9
) -> ComplexArray:
    """The sum of a current and all its round trips between the reflectors."""
    size = len(first)
    operator = LinearOperator((size, size), lambda one: one - round_trip(one), dtype=complex)
    current, failed = gmres(operator, first, rtol=tolerance, restart=min(size, 200), maxiter=2)
    if failed:
        raise InputError(
            "the waves between the two reflectors do not settle, so the pair is a closed "
            "resonator and no antenna; move the reflectors apart, or leave out blockage"
        )
    return np.asarray(current)
