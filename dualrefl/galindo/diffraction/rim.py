"""The subreflector's rim and the wave that falls on it: all that the edge theories need."""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.curves import Curve
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.rays import Rays
from dualrefl_generated import edge_waves

#: Rays are taken this far off the axis, as an angle or a share of the radius, to avoid 0/0.
OFF_AXIS = 1e-6
#: A direction this close to a shadow boundary is on it, and counts as lit.
ON_BOUNDARY = 1e-9


class Waves(NamedTuple):
    """The report's A and B: the edge waves that end the incident and the reflected field."""

    A: ComplexArray
    B: ComplexArray


class Lighting(NamedTuple):
    """The angle between E and the edge, and the sign of the opposite edge's field."""

    polarisation: float
    signeg: int

    def against_reflected(self, waves: Waves) -> ComplexArray:
        """The co- and cross-polar parts, where the reflected field is the co-polar one."""
        return np.array(edge_waves.against_reflected(*waves, self.polarisation))

    def against_incident(self, waves: Waves) -> ComplexArray:
        """The same for the feed's field (3.20), signed so that the reflected one is positive."""
        reflected = edge_waves.against_incident(0.0, 1.0, self.polarisation).co
        sign = 1 if reflected > 1e-12 else -1
        return np.multiply(sign, edge_waves.against_incident(*waves, self.polarisation))


class View(NamedTuple):
    """Directions as the half plane at the rim knows them, and which of them are not blocked."""

    phi: Array
    incidence: Array
    visible: NDArray[np.bool_]


@dataclass(frozen=True)
class Rim:
    """The rim's point at +x. Directions are from the axis toward the main reflector."""

    radius: float
    z: float
    wavenumber: float
    axial: bool
    #: -1 if the aperture that this point lights is at -x.
    branch: float
    theta1: float
    theta2: float
    #: The feed's path to here, its amplitude, and that amplitude's gradient away from the axis.
    path: float
    amplitude: float
    amplitude_slope: float
    incident_curvature: float
    reflected_curvature: float
    #: The length of the reflected ray to the main reflector.
    distance: float
    #: The directions between which the subreflector itself is in the way.
    hidden: tuple[float, float]
    #: A plate under a plane wave, whose shadow boundaries lie on the axis.
    flat: bool = False

    @property
    def at_focus(self) -> bool:
        """Whether the reflected wave has a focus within a radian of the rim."""
        return abs(self.reflected_curvature) > self.wavenumber

    def view(self, direction: Array) -> View:
        first, last = self.hidden
        turned = first + (direction - first) % (2 * math.pi)
        phi, incidence = edge_waves.half_plane_angles(turned, self.theta1, self.theta2)
        return View(phi, incidence, turned >= last)


def flat_rim(radius: float, wavenumber: float, axial: bool) -> Rim:
    """A disk or a strip, with a plane wave of unit amplitude falling squarely on it."""
    # The report's caustic factor needs a distance; this is about that of its Standard Set.
    distance, plane = 10 * radius, 1e-24 / radius
    return Rim(
        *(radius, 0.0, wavenumber, axial, 1.0, 0.0, 0.0, 0.0, 1.0, 0.0, plane, plane, distance),
        hidden=(-math.pi / 2, -math.pi / 2),
        flat=True,
    )


def rim_of(antenna: Antenna) -> Rim:
    """The rim of a synthesized subreflector."""
    design = antenna.design
    wavenumber = design.require_wavenumber()
    if antenna.formulation != antenna.symmetry:
        raise InputError(
            f"the edge field is derived for free space, not for the formulation "
            f"{antenna.formulation}. Use axial or cylindrical."
        )
    rays = antenna.rays(201)
    fronts = wavefronts(antenna, rays)
    theta1, amplitude = float(rays.theta1[-1]), float(fronts.amplitude[-1])

    # From inside the cone only: a pattern may end at the rim.
    angles = theta1 - 1e-3 * (theta1 - rays.theta1[0]) * np.arange(5)
    power = np.maximum(antenna.ray_design.feed_pattern.power(angles), 0)
    per_unit_power = wavefronts(antenna, rays, power=1.0).amplitude[-1]
    slope = np.polynomial.Polynomial.fit(angles, np.sqrt(power), 4).deriv()(theta1)

    return Rim(
        radius=float(rays.x1[-1]),
        z=float(rays.sub_z[-1]),
        wavenumber=wavenumber,
        axial=antenna.symmetry == "axial",
        branch=1.0 if design.geometry.kind == "cassegrain" else -1.0,
        theta1=theta1,
        theta2=float(rays.theta2[-1]),
        path=float(fronts.path[-1]),
        amplitude=amplitude,
        amplitude_slope=float(slope * per_unit_power / fronts.R1[-1]),
        incident_curvature=float(1 / fronts.R1[-1]),
        reflected_curvature=float(fronts.reflected_curvature[-1]),
        distance=float(rays.rho2[-1]),
        hidden=_hidden_directions(rays),
    )


def phase_centre(antenna: Antenna) -> Curve | None:
    """The moving phase centre for which the antenna was shaped. A classical pair has none."""
    design = antenna.ray_design
    return None if design.is_classical else design.feed_pattern.phase_centre


def wavefronts(antenna: Antenna, rays: Rays, power: float | None = None) -> edge_waves.Wavefronts:
    """The incident and the reflected wave where these rays meet the subreflector."""
    centre = phase_centre(antenna)
    # Where a taper falls to zero, the surface bends without limit, and rounding may leave 0/0.
    sharpest = 1e12 / antenna.design.geometry.sub_diameter
    curvature = np.nan_to_num(rays.sub_curvature, nan=sharpest).clip(-sharpest, sharpest)
    return edge_waves.wavefronts(
        rays.theta1,
        rays.r1,
        rays.Cp0,
        np.maximum(rays.I1, 0) if power is None else power,
        0.0 if centre is None else centre(rays.theta1, 1),
        rays.sub_slope,
        curvature,
        antenna.symmetry == "axial",
    )


def _hidden_directions(rays: Rays) -> tuple[float, float]:
    """The fan of directions from the rim to the rest of the subreflector, its tangent included."""
    across = np.concatenate([-rays.x1, rays.x1[:-1]]) - rays.x1[-1]
    along = np.concatenate([rays.sub_z, rays.sub_z[:-1]]) - rays.sub_z[-1]
    apart = across < -1e-6 * rays.x1[-1]
    fan = np.arctan2(np.append(across[apart], -1), np.append(-along[apart], rays.sub_slope[-1]))
    return float(fan.min()), float(fan.max())
