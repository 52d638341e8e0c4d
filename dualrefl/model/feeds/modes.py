"""The part of a pattern that a body of revolution keeps on its axis: azimuthal mode 1.

With polarisation (px, py) on the axis, that part is

    E_theta = e_plane(theta) (px cos(phi) + py sin(phi))
    E_phi   = h_plane(theta) (py cos(phi) - px sin(phi))

A feed with a null on its axis may radiate in another mode m, which has m phi in place of phi.
"""

from dataclasses import dataclass

import numpy as np

from dualrefl.model.feeds.half_cuts import HalfCuts
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.readers.far_field import turned

# A plane is seen if the cuts hold this much of it; a full circle holds 0.5.
_SEEN = 0.1


@dataclass(frozen=True)
class ModeOne:
    """The two plane patterns, and how much of the file's power they account for."""

    planes: ComplexArray
    """The E-plane and the H-plane pattern, at the angles of the cuts."""
    polarisation: ComplexArray
    mode_fraction: float
    """The share of the power in mode 1, of either polarisation."""
    kept_fraction: float
    """The share in the two plane patterns."""
    has_both_planes: bool
    order: int


def mode_one(cuts: HalfCuts, power_share: float = 1.0, ring: int = 0, order: int = 1) -> ModeOne:
    """Project each ring of samples onto the form above, in the polarisation of one of them.

    The cuts hold ``power_share`` of the feed's power.
    """
    spherical = np.stack(turned(cuts.field[0], cuts.field[1], cuts.phi[:, None]))
    phi = order * cuts.phi[:, None]
    unturned = np.stack(turned(spherical[0], spherical[1], -phi))
    px, py = polarisation = _polarisation(unturned[:, :, ring], cuts.weights[:, ring])
    planes, seen = _projection(cuts, spherical, np.stack(turned(px, py, phi)))
    kept = np.sum(np.abs(planes) ** 2 * seen, axis=0)
    # Mirror symmetry, on which one quadrant relies, leaves no room for the other polarisation.
    other = np.zeros_like(kept)
    if not cuts.is_one_quadrant:
        crossed = np.stack(turned(-np.conj(py), np.conj(px), phi))
        rest = spherical - planes[:, None] * np.stack(turned(px, py, phi))
        amplitudes, shares = _projection(cuts, rest, crossed)
        other = np.sum(np.abs(amplitudes) ** 2 * shares, axis=0)
    total = over_sphere(cuts.theta, cuts.power) / power_share
    return ModeOne(
        planes=np.where(seen < _SEEN, planes[::-1], planes),
        polarisation=polarisation,
        mode_fraction=min(1.0, over_sphere(cuts.theta, kept + other) / total),
        kept_fraction=min(1.0, over_sphere(cuts.theta, kept) / total),
        has_both_planes=bool(seen.max(axis=1).min() >= _SEEN) or order == 0,
        order=order,
    )


def over_sphere(theta: Array, power: Array) -> float:
    """The integral of power sin(theta), by trapezoids."""
    return float(np.trapezoid(power * np.sin(theta), theta))


def describe_polarisation(polarisation: ComplexArray) -> str:
    """The polarisation in words, with the hand as the IEEE defines it."""
    x, y = polarisation
    product = complex(np.conj(x) * y)
    ellipticity = np.arcsin(np.clip(2 * product.imag, -1, 1)) / 2
    if abs(np.tan(ellipticity)) < 0.1:
        tilt = np.degrees(np.arctan2(2 * product.real, abs(x) ** 2 - abs(y) ** 2) / 2)
        return f"linear, {round(tilt) % 180} deg from x"
    shape = "circular" if abs(np.tan(ellipticity)) > 0.7 else "elliptical"
    return f"{'left' if ellipticity > 0 else 'right'}-hand {shape}"


def _polarisation(ring: ComplexArray, weights: Array) -> ComplexArray:
    """The unit vector that best describes a ring of samples."""
    _, vectors = np.linalg.eigh((ring * weights) @ ring.conj().T)
    strongest = vectors[:, -1]
    return np.asarray(strongest * np.exp(-1j * np.angle(strongest[np.abs(strongest).argmax()])))


def _projection(
    cuts: HalfCuts, spherical: ComplexArray, shape: ComplexArray
) -> tuple[ComplexArray, Array]:
    """Least-squares amplitudes of a shape around the axis, and the shape's mean square."""
    seen = np.sum(cuts.weights * np.abs(shape) ** 2, axis=1)
    overlap = np.sum(cuts.weights * np.conj(shape) * spherical, axis=1)
    return overlap / np.maximum(seen, 1e-12), seen
