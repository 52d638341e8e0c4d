"""What one surface does to the rays that meet it. Vectors have x, y and z on axis 0."""

from typing import NamedTuple

import numpy as np

from dualrefl.model.optics import Interface
from dualrefl.numerics.arrays import Array, Flags
from dualrefl_generated import fresnel, tubes


class Arrival(NamedTuple):
    """Rays at a surface. Lengths are in the design's unit."""

    x: Array
    y: Array
    direction: Array
    #: The refractive index around them.
    medium: float
    #: The surface's unit normal, to either side, and the gradient in x and y of its phase.
    normal: Array
    phase_gradient: Array


class Deflection(NamedTuple):
    direction: Array
    delay: Array
    #: The share of the field that goes on, as [E in the plane of incidence or across it, ray].
    through: Array
    #: The width of a tube as it leaves, over that as it arrives.
    widening: Array
    #: False where a ray is totally reflected. Such a ray is taken on unturned.
    leaves: Flags


def deflect(face: Interface, rays: Arrival) -> Deflection:
    """By Snell's law, with any loss that is described, or Fresnel's at a bare face."""
    signed = np.sum(rays.direction * rays.normal, axis=0)
    side, cosine = np.sign(signed) * (-1 if face.reflects else 1), np.minimum(np.abs(signed), 1)
    vectors = *rays.direction, *rays.normal, *rays.phase_gradient, 0.0
    with np.errstate(invalid="ignore"):
        out = tubes.deflect(*[*vectors, rays.medium, face.index, side])
        through = np.sqrt(face.keeps_at(rays.x, rays.y, np.arccos(cosine))) * np.ones(
            (2, len(side))
        )
        if face.is_bare:
            # A negative index is taken to have a permeability of -1.
            through *= fresnel.transmission(abs(rays.medium), abs(face.index), cosine, out.cosine)
    leaves = np.isfinite(out.cosine)
    return Deflection(
        direction=np.where(leaves, out[:3], rays.direction),
        delay=face.phase_at(rays.x, rays.y),
        through=np.nan_to_num(through),
        widening=np.where(leaves, out.cosine / cosine, 1.0),
        leaves=leaves,
    )
