"""The geometrical-optics fields beside which the edge field stands, caustics included."""

import math

import numpy as np

from dualrefl.galindo.diffraction.branches import branches
from dualrefl.galindo.diffraction.rim import (
    OFF_AXIS,
    ON_BOUNDARY,
    Rim,
    Waves,
    phase_centre,
    wavefronts,
)
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.rays import Rays
from dualrefl_generated import edge_waves

_RAYS = 2001


def passes_focus(antenna: Antenna) -> bool:
    """Whether neighbouring rays change places between the reflectors."""
    geometry = antenna.design.geometry
    return (geometry.kind == "gregorian") != (geometry.ray_order == "inverted")


def has_axial_caustic(antenna: Antenna) -> bool:
    """Whether the subreflector sends rays along the axis from a point that is not on it."""
    rays = antenna.rays(201)
    theta2 = rays.theta2[rays.x1 > 0]
    return antenna.symmetry == "axial" and theta2.min() <= OFF_AXIS and theta2.max() >= -OFF_AXIS


def aperture_power(antenna: Antenna, rays: Rays) -> Array:
    """I3. Where rays crowd without limit at an edge, it is taken just inside."""
    if np.isfinite(rays.I3).all():
        return np.maximum(rays.I3, 0)
    geometry = antenna.design.geometry
    inner, outer = geometry.inner_diameter / 2, geometry.main_diameter / 2
    inside = rays.aperture_r.clip(inner + OFF_AXIS * outer, outer * (1 - OFF_AXIS))
    return np.where(np.isfinite(rays.I3), rays.I3, antenna.rays_to_aperture(inside).I3)


def aperture_phasor(antenna: Antenna, rim: Rim, rays: Rays) -> ComplexArray:
    """The phase of the twice-reflected field, as a complex number of size 1."""
    width = -1.0 if passes_focus(antenna) else 1.0
    return edge_waves.carried(rays.Cp, width, rim.branch, rim.wavenumber, rim.axial)


def aperture_optics(antenna: Antenna, rim: Rim, rays: Rays) -> ComplexArray:
    """The twice-reflected field."""
    return np.sqrt(aperture_power(antenna, rays)) * aperture_phasor(antenna, rim, rays)


def far_optics(antenna: Antenna, rim: Rim, signeg: int, angles: Array) -> Waves:
    """The feed's own far field outside the subreflector's shadow, and the reflected far field.

    They are polarised as the edge waves A and B that end them.
    """
    direct = _direct(antenna, rim, math.pi - angles) * (1 if rim.branch > 0 else signeg)
    own, opposite = _reflected(antenna, rim, rim.branch * np.array([angles, -angles]))
    return Waves(direct, own + signeg * opposite)


def _direct(antenna: Antenna, rim: Rim, theta: Array) -> ComplexArray:
    design = antenna.design
    feed = design.feed_pattern
    lit = (theta >= rim.theta1 - 2 * ON_BOUNDARY) & (theta <= feed.extent)
    theta = np.append(theta, rim.theta1).clip(rim.theta1, max(feed.extent, rim.theta1))
    path = edge_waves.far_path(0.0, design.geometry.feed_offset - rim.z, math.pi - theta)
    if phase_centre(antenna) is not None:
        path = path + feed.far_path(theta)
    # The ray that grazes the rim settles the path's constant.
    path += rim.path + edge_waves.far_path(rim.radius, 0.0, math.pi - rim.theta1) - path[-1]
    amplitude = np.sqrt(np.maximum(feed.power(theta.clip(0, feed.extent)), 0))
    phasor = edge_waves.carried(path, 1.0, 1.0, rim.wavenumber, rim.axial)
    return np.asarray(lit * (amplitude * phasor)[:-1])


def _reflected(antenna: Antenna, rim: Rim, directions: Array) -> ComplexArray:
    first = math.radians(antenna.ray_design.geometry.feed_inner_angle_deg)
    rays = antenna.rays_from_feed(np.linspace(first + 1e-3 * OFF_AXIS, rim.theta1, _RAYS))
    fronts = wavefronts(antenna, rays)
    path = fronts.path + edge_waves.far_path(rays.x1, rays.sub_z - rim.z, rays.theta2)

    field = np.zeros(directions.shape, complex)
    on_boundary = np.abs(directions - rim.theta2) < 2 * ON_BOUNDARY
    directions = np.where(on_boundary, rim.theta2, directions)
    for branch in branches(np.arange(float(_RAYS)), rays.theta2):
        lit = branch.covers(directions)
        place = branch.guess(directions[lit])
        amplitude, curvature, x1, length = (
            np.interp(place, np.arange(_RAYS), values)
            for values in (fronts.amplitude, fronts.reflected_curvature, rays.x1, path)
        )
        girth = 1 / edge_waves.girth(directions[lit], x1)
        carried = edge_waves.carried(length, curvature, girth, rim.wavenumber, rim.axial)
        field[lit] += amplitude * carried
    return field
