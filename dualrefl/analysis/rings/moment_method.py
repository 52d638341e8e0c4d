"""The current on a thin conducting body of revolution, from the electric-field equation.

Galerkin's method with polynomials on curved panels. The current along the meridian, a, is
continuous and vanishes at both ends; the current around the axis, b, is one degree lower and
free to jump. The charge da/dtau + b is then of the same kind as b, which keeps spurious
solutions out. The logarithm in the kernel is integrated against each polynomial by a graded rule.
"""

from functools import cache

import numpy as np
from numpy.polynomial import legendre
from scipy import linalg, sparse

from dualrefl.analysis.rings.azimuth import Advance, ring_moments, unwatched
from dualrefl.analysis.rings.mesh import Mesh
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.gauss import gauss
from dualrefl_generated import rings


@cache
def _graded_rule(order: int) -> tuple[Array, Array]:
    """For each node of a panel, a rule over that panel and the two beside it.

    Returns the points [node, point], counted from the panel's start, and the matrices
    [node, point, 3 * order] that turn the kernel's values there into weights for the three
    panels' own nodes.
    """
    nodes = gauss(order)[0][:, None]
    s, ds = gauss(order + order // 2 + 2)
    offset, weight = s**3 + 0 * nodes, 3 * s**2 * ds + 0 * nodes
    pieces = [
        (0, -offset, weight),
        (1, nodes * (1 - offset), nodes * weight),
        (1, nodes + (1 - nodes) * offset, (1 - nodes) * weight),
        (2, 1 + offset, weight),
    ]
    to_series = np.linalg.inv(legendre.legvander(2 * nodes.ravel() - 1, order - 1))
    matrices = np.zeros((order, len(pieces), len(s), 3, order))
    for index, (panel, points, weights) in enumerate(pieces):
        cardinal = legendre.legvander(2 * (points + 1 - panel) - 1, order - 1) @ to_series
        matrices[:, index, :, panel] = weights[..., None] * cardinal
    points = np.concatenate([points for _, points, _ in pieces], axis=1)
    return points, matrices.reshape(order, -1, 3 * order)


def _weighted_moments(mesh: Mesh, advance: Advance) -> ComplexArray:
    """Matrices [power, observer, source] that integrate G v^power times values at the rings."""
    r, z, order = mesh.rings.r, mesh.rings.z, mesh.order
    panel = np.arange(mesh.size) // order
    rows, columns = np.nonzero(panel[:, None] + 1 < panel)
    points, matrices = _graded_rule(order)
    parameter = np.arange(mesh.panels)[:, None, None] + points
    real = (parameter > 0) & (parameter < mesh.panels)
    nearby = mesh.trace(parameter[real])
    observers = np.concatenate([rows, np.nonzero(real.reshape(mesh.size, -1))[0]])
    sources = np.concatenate([r[columns], nearby.r]), np.concatenate([z[columns], nearby.z])
    values = ring_moments(rings.green, r[observers], z[observers], *sources, advance)[0, :3]

    # A spare panel at each end takes the neighbours that the end panels do not have.
    padded = np.zeros((3, mesh.size, mesh.size + 2 * order), complex)
    moments = padded[:, :, order:-order]
    moments[:, rows, columns] = values[:, : len(rows)] * mesh.weights[columns]
    moments[:, columns, rows] = values[:, : len(rows)] * mesh.weights[rows]
    near = np.zeros((3, *parameter.shape), complex)
    near[:, real] = values[:, len(rows) :]
    blocks = (near[..., None, :] @ matrices)[..., 0, :]
    for index, start in enumerate(range(0, mesh.size, order)):
        padded[:, start : start + order, start : start + 3 * order] = blocks[:, index]
    return moments


@cache
def _basis(panels: int, order: int) -> tuple[sparse.csr_array, sparse.csr_array]:
    """Each basis function's a and b at the rings, one above the other, and then its charge."""
    x = gauss(order)[0]
    series = np.asarray(legendre.legvander(2 * x - 1, order - 1), float)
    degree = np.arange(2, order)
    # Differences of Legendre polynomials vanish at both ends, and their slopes are single ones.
    bubbles = (series[:, 2:] - series[:, :-2]) / (4 * degree - 2)
    each = sparse.eye_array(panels)
    rising, falling = (
        sparse.eye_array(panels, panels - 1),
        sparse.eye_array(panels, panels - 1, k=-1),
    )

    def along(rise: Array, fall: Array, inside: Array) -> sparse.csr_array:
        hats = sparse.kron(rising, rise[:, None]) + sparse.kron(falling, fall[:, None])
        return sparse.csr_array(sparse.hstack([hats, sparse.kron(each, inside)]))

    around = sparse.kron(each, series[:, :-1])
    slopes = along(np.ones(order), -np.ones(order), series[:, 1:-1])
    values = sparse.block_diag([along(x, 1 - x, bubbles), around])
    return sparse.csr_array(values), sparse.csr_array(sparse.hstack([slopes, around]))


class Conductor:
    """A factorised equation for one surface, ready for any incident field."""

    def __init__(self, mesh: Mesh, advance: Advance = unwatched) -> None:
        self._values, charges = _basis(mesh.panels, mesh.order)
        self._tests = self._values.T * np.tile(mesh.weights, 2)
        field = rings.potential_coupling(
            *mesh.rings.column(), *mesh.rings, *_weighted_moments(mesh, advance)
        )
        matrix = self._tests @ np.block([[field.aa, field.ab], [field.ba, field.bb]]) @ self._values
        matrix += charges.T @ (mesh.weights[:, None] * field.charge) @ charges
        self._factors = linalg.lu_factor(matrix, overwrite_a=True)

    def current(self, incident: ComplexArray) -> ComplexArray:
        """The current whose tangential E cancels the given one. Each is a, then b, by ring."""
        amplitudes = linalg.lu_solve(self._factors, -(self._tests @ incident))
        return np.asarray(self._values @ amplitudes)
