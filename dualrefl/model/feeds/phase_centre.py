"""The point from which a pattern's phase is flattest.

Under exp(+jwt), a source at (x, y, z) wavelengths leads one at the origin by
2 pi (x sin(theta) cos(phi) + y sin(theta) sin(phi) + z cos(theta)).
"""

import numpy as np

from dualrefl.model.feeds.half_cuts import HalfCuts
from dualrefl.numerics.arrays import Array, ComplexArray, Function


def sideways_offset(
    cuts: HalfCuts, half_angle: float, inner_angle: float = 0.0
) -> tuple[float, float]:
    """(x, y) in wavelengths, from the phase between opposite sides of the beam."""
    directions, slopes = [], []
    for near, far in cuts.opposite_pairs():
        inside = (
            (cuts.theta <= max(half_angle, cuts.theta[1]) + 1e-9)
            & (cuts.theta >= inner_angle)
            & cuts.known[near]
            & cuts.known[far]
        )
        sines = np.sin(cuts.theta[inside])
        product = np.sum(cuts.field[:, near, inside] * cuts.field[:, far, inside].conj(), axis=0)
        weights = np.abs(product) * sines
        if np.sum(weights * sines**2) > 0:
            phase = np.unwrap(np.angle(product))
            if inner_angle:  # Across a null the field may change sign.
                phase -= np.pi * np.round((phase[0] - _slope(sines, phase) * sines[0]) / np.pi)
            slopes.append(np.sum(weights * sines * phase) / np.sum(weights * sines**2))
            directions.append([np.cos(cuts.phi[near]), np.sin(cuts.phi[near])])
    if not slopes:
        return 0.0, 0.0
    x, y = np.linalg.lstsq(np.array(directions), np.array(slopes), rcond=0.05)[0] / (4 * np.pi)
    return float(x), float(y)


def _slope(x: Array, y: Array) -> float:
    return float((y[-1] - y[0]) / (x[-1] - x[0])) if x[-1] > x[0] else 0.0


def unwrapped_phase(theta: Array, field: ComplexArray) -> Array:
    """The continuous phase, even where a distant origin turns it by over half a cycle a sample.

    The phase changes slowly near the axis. The distance found there predicts the next samples,
    so that only the error of the prediction has to be unwrapped.
    """
    distance, count = 0.0, 2
    while True:
        predicted = 2 * np.pi * distance * np.cos(theta[:count])
        phase = predicted + np.unwrap(np.angle(field[:count] * np.exp(-1j * predicted)))
        if count >= theta.size:
            return np.asarray(phase)
        distance = _distance(theta[:count], phase, np.abs(field[:count]) ** 2)
        count += 1 + count // 4


def axial_offset(phase: Function, power: Function, inner_angle: float, half_angle: float) -> float:
    """z in wavelengths: least squares over the cone, weighted by the power that each ray bears."""
    nodes, weights = np.polynomial.legendre.leggauss(64)
    theta = inner_angle + (half_angle - inner_angle) * (nodes + 1) / 2
    return _distance(theta, phase(theta), weights * power(theta) * np.sin(theta))


def _distance(theta: Array, phase: Array, weights: Array) -> float:
    weights = weights + 1e-30
    drop = -2 * np.sin(theta / 2) ** 2  # cos(theta) - 1, without cancellation
    drop = drop - np.average(drop, weights=weights)
    return float(np.sum(weights * drop * phase) / np.sum(weights * drop**2) / (2 * np.pi))
