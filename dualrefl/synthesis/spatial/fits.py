"""How far each shaped surface is from the conic that fits it best."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.discs import polar_grid
from dualrefl.numerics.zernike import disc_points
from dualrefl.synthesis.spatial.solution import OffsetRays, Solved


@dataclass(frozen=True, eq=False)
class ConicFit:
    """By least squares along the normal, over the reflector's area.

    The main reflector's conic is a paraboloid whose axis is along the beam, and the subreflector's
    is a conic of revolution with one focus at the feed, or a paraboloid along a collimated beam.
    """

    rms_departure: float
    max_departure: float
    #: Points (ring, spoke, xyz) of the surface, and how far each stands out toward the rays.
    points: Array
    departure: Array


def fit_conic(solution: Solved, radius: float, name: Literal["sub", "main"]) -> ConicFit:
    """``radius`` is the aperture's, in the unit wanted."""
    own, weights = disc_points(24, 24, solution.is_even)
    rays = solution.rays(own)
    if solution.disc == "feed":
        weights = weights * solution.magnification(own)
    is_beam = solution.layout.is_collimated
    if name == "main":
        area = weights / rays.main_normal[..., 2]
    else:
        area = weights / rays.spread * (1 if is_beam else rays.r1**2) / _incidence(rays)
    root = np.sqrt(np.abs(area) / np.abs(area).sum()).ravel()
    system = _system(rays, name, is_beam).reshape(-1, 4) * root[:, None]
    factors = np.append(-np.linalg.lstsq(system[:, :3], system[:, 3], rcond=None)[0], 1)

    shown = solution.rays(polar_grid(25, 72))
    departure = radius * _system(shown, name, is_beam) @ factors
    rms, worst = radius * np.linalg.norm(system @ factors), np.abs(departure).max()
    return ConicFit(float(rms), float(worst), radius * getattr(shown, name), departure)


def _incidence(rays: OffsetRays) -> Array:
    return np.asarray(-(rays.direction * rays.sub_normal).sum(axis=-1))


def _system(rays: OffsetRays, name: str, is_beam: bool) -> Array:
    """Three terms, then their sum on a conic; scaled so that a misfit is a normal distance."""
    if name == "main":
        x, y, z = np.moveaxis(rays.main, -1, 0)
        columns, scale = [np.ones_like(x), x, x**2 + y**2, z], rays.main_normal[..., 2]
    elif is_beam:
        across = rays.sub - rays.r1[..., None] * rays.direction
        x = np.cross(rays.direction, across)[..., 1]
        columns, scale = [np.ones_like(x), x, (across**2).sum(axis=-1), -rays.r1], _incidence(rays)
    else:
        x, _, z = np.moveaxis(rays.direction, -1, 0)
        columns, scale = [np.ones_like(x), x, z, 1 / rays.r1], rays.r1**2 * _incidence(rays)
    return np.asarray(np.stack(columns, axis=-1) * scale[..., None])
