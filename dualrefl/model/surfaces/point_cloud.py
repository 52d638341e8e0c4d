"""The smooth surface through points that come in any order, with an estimate of its error."""

import numpy as np

from dualrefl.model.surfaces.surface import EDGE, Freeform
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PROBE
from dualrefl.numerics.scattered import disc_onto_outline, fit_polynomials

#: More would only slow the fit.
_MOST_POINTS = 6000


def surface_through(points: Array, places: ComplexArray) -> Freeform:
    """``places`` are the points [xyz, point] as seen in a plane, where their outline is the rim."""
    onto_outline, rim_error = disc_onto_outline(places)
    used = np.random.default_rng(0).permutation(len(places))[:_MOST_POINTS]
    checks = onto_outline(np.append(PROBE.points, EDGE[::2]))
    fitted, error = fit_polynomials(places[used], points[:, used], checks)
    scale = np.ptp(points, axis=1).max() / np.ptp(places.real)
    return Freeform(lambda disc: fitted(onto_outline(disc)), max(error, float(scale * rim_error)))


def seen_along_beam(points: Array) -> ComplexArray:
    return np.asarray(points[0] + 1j * points[1])


def seen_from_origin(points: Array) -> ComplexArray:
    """Their directions in stereographic projection, which turns any round cone into a circle."""
    x, y, z = points / np.linalg.norm(points, axis=0)
    turned = (z + 1j * x) * np.exp(-1j * np.arctan2(x.mean(), z.mean()))
    return np.asarray((turned.imag + 1j * y) / (1 + turned.real))
