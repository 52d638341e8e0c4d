"""One step of Newton's method for differential and algebraic equations, on Chebyshev panels.

There are as many equations as unknown functions, and some unknown constants. The step is found at
three levels, each of which leaves little for the next: the algebraic equations node by node, the
differential ones panel by panel, and then the joints and end conditions by least squares. So the
conditions need no counting: one that follows from the equations does no harm, and one that
contradicts them is left unmet.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.chebyshev import ORDER, TO_COEFFICIENTS, TO_DERIVATIVES, interpolation
from dualrefl.numerics.panels import Panels

_TO_ENDS = interpolation([0.0, 1.0])


class Linearised(NamedTuple):
    """The residuals, shaped (panels, ORDER, equations), and their derivatives on one more axis."""

    residual: Array
    by_value: Array
    by_rate: Array
    by_constant: Array


class EndValue(NamedTuple):
    """A function is to have this value at the start (0) or the end (-1) of the range."""

    end: int
    function: int
    value: float


class NewtonStep(NamedTuple):
    values: Array
    constants: Array
    #: By how much each end condition will still be missed.
    misses: Array
    #: Whether the equations and conditions leave some change free.
    is_loose: bool


def newton_step(
    panels: Panels, system: Linearised, conditions: Sequence[EndValue], held: int
) -> NewtonStep:
    """The change in the panels' values and the constants. All should be of about the same size.

    The constant numbered ``held`` stays as it is if nothing else decides it.
    """
    basis, leftover, joints = _on_each_panel(panels, system)
    count, known, free = len(basis), 1 + system.by_constant.shape[-1], leftover.shape[1]

    def spread(rows: Array, panel: Indices) -> Array:
        """Rows in one panel's own unknowns, as rows in those of all the panels."""
        whole = np.zeros((len(rows), rows.shape[1], count, free))
        whole[np.arange(len(rows)), :, panel] = rows[..., known:]
        whole = np.concatenate(
            [rows[..., :known], whole.reshape(*rows.shape[:2], count * free)], -1
        )
        return whole.reshape(-1, known + count * free)

    ends, each = np.einsum("ej,pjvz->epvz", _TO_ENDS, basis), np.arange(count)
    ends[..., 0] += (_TO_ENDS @ panels.values).transpose(1, 2, 0)
    at_ends = np.array([ends[one.end, one.end, one.function] for one in conditions])
    at_ends[:, 0] -= [one.value for one in conditions]
    # Across a joint, each differential equation keeps continuous what it differentiates.
    jumps = spread(joints @ ends[1, :-1], each[:-1]) - spread(joints @ ends[0, 1:], each[1:])
    wanted = spread(at_ends[:, None], np.array([one.end for one in conditions]))
    rows = np.concatenate([wanted, jumps, spread(leftover, each)])

    used = np.flatnonzero(np.abs(rows[:, 1:]).max(axis=0) > 1e-13)
    change = np.zeros(rows.shape[1] - 1)
    for columns in used, used[used != held]:
        change[:] = 0
        change[columns], _, rank, _ = np.linalg.lstsq(rows[:, 1 + columns], -rows[:, 0], 1e-10)
        if rank == len(columns):
            break
    shared = np.broadcast_to(np.append(1, change[: known - 1]), (count, known))
    weights = np.concatenate([shared, change[known - 1 :].reshape(count, free)], axis=1)
    values = np.einsum("pjvz,pz->vjp", basis, weights)
    misses = wanted @ np.append(1, change)
    return NewtonStep(values, change[: known - 1], misses, bool(rank < len(columns)))


def _on_each_panel(panels: Panels, system: Linearised) -> tuple[Array, Array, Array]:
    """The change at the nodes, as a linear function of 1, the constants and what remains free.

    Each differential equation is met but for its last Chebyshev coefficient, which leaves one
    number free. Also returns those coefficients likewise, and the equations' weights on the rates
    at each inner joint.
    """
    count, is_differential = len(panels.width), system.by_rate.any(axis=(0, 1, 3))
    by_rate = system.by_rate / panels.width[:, None, None, None]
    size = np.where(is_differential, _norm(by_rate), _norm(system.by_value))[..., None] + 1e-300
    given = np.concatenate([system.residual[..., None], system.by_constant], axis=-1) / size
    by_value, by_rate = system.by_value / size, (by_rate / size)[:, :, is_differential]
    local, along = _solutions(by_value[:, :, ~is_differential], given[:, :, ~is_differential])

    by_value, free = by_value[:, :, is_differential], along.shape[-1]
    rates = (TO_DERIVATIVES @ local.reshape(count, ORDER, -1)).reshape(local.shape)
    given = given[:, :, is_differential] + by_value @ local + by_rate @ rates
    columns = along.transpose(0, 2, 1, 3).reshape(count, -1, ORDER * free)
    matrix = (by_rate.reshape(count, ORDER * free, -1) @ columns).reshape(
        count, ORDER, free, ORDER, free
    )
    matrix *= TO_DERIVATIVES[:, None, :, None]
    node = np.arange(ORDER)
    matrix[:, node, :, node] += (by_value @ along).swapaxes(0, 1)
    matrix, given = (
        (TO_COEFFICIENTS @ part.reshape(count, ORDER, -1)).reshape(count, ORDER * free, -1)
        for part in (matrix, given)
    )
    weights = np.concatenate(_solutions(matrix[:, :-free], given[:, :-free]), axis=-1)

    known = local.shape[-1]
    basis, leftover = along @ weights.reshape(count, ORDER, free, -1), matrix[:, -free:] @ weights
    basis[..., :known] += local
    leftover[..., :known] += given[:, -free:]
    return basis, leftover, by_rate[:-1, -1]


def _solutions(matrix: Array, given: Array) -> tuple[Array, Array]:
    """For wide matrices, one x with ``matrix @ x + given = 0``, and what may be added to it."""
    rank = matrix.shape[-2]
    q, r = np.linalg.qr(matrix.swapaxes(-1, -2), "complete")
    return q[..., :rank] @ np.linalg.solve(r[..., :rank, :].swapaxes(-1, -2), -given), q[..., rank:]


def _norm(rows: Array) -> Array:
    return np.asarray(np.abs(rows).max(axis=-1))
