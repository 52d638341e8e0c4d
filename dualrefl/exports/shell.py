"""Give a reflecting face a back, and join the two into a closed mesh."""

import numpy as np
from numpy.typing import NDArray

from dualrefl.exports.chords import Chords, Outline
from dualrefl.numerics.arrays import Array


def back_of(face: Chords, thickness: float, behind: int) -> Outline:
    """The curve whose every point is ``thickness`` from the face, over the same radii.

    It is traced by a ball that rolls on the face. Unlike points moved along their normals, it
    cannot cross itself behind a pointed vertex or a tight bend.
    """
    z = behind * face.z
    slope = np.diff(z) / np.diff(face.r)
    reach = thickness * slope / np.hypot(1, slope)

    def height(radius: Array) -> Array:
        r = radius[:, None]
        # For each chord, where the ball above r would touch it.
        foot = (r + reach).clip(face.r[:-1], face.r[1:])
        rise_squared = thickness**2 - (foot - r) ** 2
        centre = z[:-1] + slope * (foot - face.r[:-1]) + np.sqrt(np.abs(rise_squared))
        return np.asarray(behind * centre.max(axis=1, where=rise_squared >= 0, initial=-np.inf))

    return Outline(height, float(face.r[0]), float(face.r[-1]))


def revolved(lower: Chords, upper: Chords, sides: int, scale: float) -> NDArray[np.float32]:
    """Triangles [triangle, corner, xyz] round the solid between two curves, facing outward."""
    # Anticlockwise round the section, and back to the start.
    r = scale * np.concatenate([lower.r, upper.r[::-1], lower.r[:1]])[:, None]
    z = scale * np.concatenate([lower.z, upper.z[::-1], lower.z[:1]])[:, None]
    phi = 2 * np.pi * np.arange(sides) / sides
    return skinned(np.stack(np.broadcast_arrays(r * np.cos(phi), r * np.sin(phi), z), axis=-1))


def skinned(rings: Array) -> NDArray[np.float32]:
    """Triangles that join each ring of points [ring, side, xyz] to the next.

    They face outward if the rings turn anticlockwise about z, and widen below before narrowing
    above.
    """
    # Adding zero turns -0.0 into 0.0, for readers that match corners by their bytes.
    here = rings.astype(np.float32) + np.float32(0)
    along = np.roll(here, -1, axis=1)
    # Where a ring is one point, a triangle with a side on that ring is left out.
    is_ring = (here != along).any(axis=(1, 2))
    first = np.stack([here[:-1], along[:-1], along[1:]], axis=2)[is_ring[:-1]]
    second = np.stack([here[:-1], along[1:], here[1:]], axis=2)[is_ring[1:]]
    return np.concatenate([first, second]).reshape(-1, 3, 3)
