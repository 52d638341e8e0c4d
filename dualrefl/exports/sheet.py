"""An offset reflector as one smooth spline over a rectangle that holds its rim.

Beyond the rim the reflector has no height, and its own series would run wild. So the spline is
fitted inside the rim, and a faint penalty on changes of curvature carries it on to the corners.
"""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.surfaces.framed import FramedSurface
from dualrefl.numerics.arrays import Array

if TYPE_CHECKING:
    from scipy.interpolate import NdBSpline

_DEGREE = 5
#: The most of the tolerance that the fit may take.
_MOST = 0.25
#: Spans along a side, and the part of the tolerance that is good enough. Many spans are dear.
_ATTEMPTS = ((6, 0.01), (12, 0.01), (24, 0.01), (48, _MOST), (96, _MOST))
#: The rectangle is this much wider than the rim, so that no reader interpolates at its edge.
_WIDENING = 1.1
_PENALTY = 1e-8


@dataclass(frozen=True, eq=False)
class SplineSheet:
    """Heights in the surface's own frame. Points have x and y on their last axis."""

    surface: FramedSurface
    spline: "NdBSpline"
    #: The furthest that it was found from the surface, along z and within the rim.
    error: float

    @property
    def corners(self) -> Array:
        """The rectangle's least x and y, then its greatest."""
        return np.array([knots[[_DEGREE, -_DEGREE - 1]] for knots in self.spline.t]).T

    def points(self, places: Array) -> Array:
        """x, y and the height there."""
        return np.concatenate([places, self.spline(places)[..., None]], axis=-1)

    def normals(self, places: Array) -> Array:
        """Unit normals, toward the lit side."""
        falls = [-self.spline(places, nu=order) for order in ((1, 0), (0, 1))]
        normals = np.stack([*falls, np.ones_like(falls[0])], axis=-1)
        return np.asarray(normals / np.linalg.norm(normals, axis=-1, keepdims=True))

    def miss(self, points: Array) -> float:
        """How far any of these points within the rim can be from the true surface, along z."""
        return float(np.abs(self.spline(points[..., :2]) - points[..., 2]).max()) + self.error

    def control_points(self) -> Array:
        """Those of the same spline as a surface in space, whose parameters are x and y."""
        # A spline is a straight line if its coefficients are the running means of its knots.
        window = np.full(_DEGREE, 1 / _DEGREE)
        x, y = (np.convolve(knots[1:-1], window, "valid") for knots in self.spline.t)
        return np.dstack([*np.meshgrid(x, y, indexing="ij"), self.spline.c])


def fit_sheet(surface: FramedSurface, tolerance: float) -> SplineSheet:
    """Halve the spans until the spline's own error is lost in the tolerance."""
    for spans, aim in _ATTEMPTS:
        places, heights = _samples(surface, spans)
        # Every second point, like the black squares of a chessboard, is kept back as a check.
        fitted = np.indices(heights.shape).sum(axis=0) % 2 == 0
        spline = _least_squares(places[fitted], heights[fitted], spans)
        error = float(np.abs(spline(places) - heights).max())
        if error <= aim * tolerance:
            return SplineSheet(surface, spline, error)
    raise InputError(
        f"no spline follows the {surface.name} reflector to this tolerance; allow a `tolerance` of "
        f"{1.1 * error / _MOST:.2g} in the design's unit"
    )


def web(rim: Array, fractions: Array) -> Array:
    """x and y (ring, spoke) of copies of the rim, shrunk toward the frame's origin."""
    return np.asarray(fractions[:, None, None] * rim[:, :2])


def _samples(surface: FramedSurface, spans: int) -> tuple[Array, Array]:
    """Places and their heights. The rings crowd toward the rim, where a fit is weakest."""
    fractions = np.sin(np.linspace(0, np.pi / 2, 3 * spans // 2 + 1)[1:])
    rim = surface.rim(10 * spans)
    places = web(rim, fractions)
    inside = surface.height(*np.moveaxis(places[:-1], -1, 0))
    if not np.isfinite(inside).all():
        raise InputError(f"the {surface.name} reflector's rim is too far from round")
    # The rim has its own heights, which no search could find where the aperture's edge is dark.
    return places, np.vstack([inside, rim[:, 2]])


def _least_squares(places: Array, heights: Array, spans: int) -> "NdBSpline":
    from scipy import sparse
    from scipy.interpolate import BSpline, NdBSpline
    from scipy.sparse.linalg import splu

    size, knots, bases = spans + _DEGREE, [], []
    for values in places.T:
        steps = np.arange(-_DEGREE, size + 1) / spans - 0.5
        knots.append((values.min() + values.max()) / 2 + _WIDENING * np.ptp(values) * steps)
        bases.append(BSpline.design_matrix(values, knots[-1], _DEGREE))
    same, row = sparse.eye_array(size), np.ones((1, size))
    terms = sparse.kron(bases[0], row, "csr").multiply(sparse.kron(row, bases[1], "csr"))

    # All four third differences vanish on a quadratic, so a paraboloid is continued exactly.
    differences = [sparse.csr_array(np.diff(same.toarray(), order, axis=0)) for order in range(4)]
    bends = sparse.vstack([sparse.kron(differences[n], differences[3 - n]) for n in range(4)])
    factors = splu(sparse.csc_array(terms.T @ terms + _PENALTY * (bends.T @ bends)))
    # A second pass recovers the digits that the normal equations lose.
    solved = factors.solve(np.asarray(terms.T @ heights))
    left = terms.T @ (heights - terms @ solved) - _PENALTY * (bends.T @ (bends @ solved))
    solved += factors.solve(np.asarray(left))
    return NdBSpline(tuple(knots), solved.reshape(size, size), _DEGREE)
