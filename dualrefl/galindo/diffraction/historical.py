"""The edge field as Galindo's report has it. It overstates the lobe at the shadow boundary."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.interpolate import CubicSpline

from dualrefl.errors import InputError
from dualrefl.galindo.diffraction import optics
from dualrefl.galindo.diffraction.edge_rays import Fan, MainMeridian
from dualrefl.galindo.diffraction.rim import ON_BOUNDARY, Lighting, Rim, Waves
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import edge_waves, historical_edge
from dualrefl_generated.edge_rays import Trace


@dataclass(frozen=True)
class Wavefront:
    """The report's (3.39) to (3.48), by direction. Angles and paths have the report's signs."""

    Gamma2: Array
    #: Power per unit solid angle of Gamma2, and the wavefront that passes near the main rim.
    Jp: Array
    R: Array
    #: The ray normal to it: its direction, and its place, path and power at the axis.
    gamma2: Array
    d_e: Array
    Ce0: Array
    Je: Array


@dataclass(frozen=True)
class EdgeRays:
    """The report's (3.79) to (3.94) and (5.5) to (5.22), by ray. Slopes are exact, and by x2'."""

    Gamma2: Array
    x3: Array
    gamma3: Array
    x2p: Array
    #: Power per unit area and path: of the optics field, the edge field, and their difference.
    I3p: Array
    Cp: Array
    I3e: Array
    Ce: Array
    power: Array
    C: Array
    I3e_slope: Array
    Ce_slope: Array
    C_slope: Array


class HistoricalModel:
    """Two of Keller's edge waves, added in the far field and sent out from the rim's centre."""

    def __init__(self, rim: Rim, lighting: Lighting) -> None:
        self.rim, self.lighting = rim, lighting
        self.plateau = 1 / ON_BOUNDARY
        if not rim.flat:
            self.plateau = float(
                historical_edge.plateau_height(rim.theta2, rim.distance, rim.wavenumber, rim.axial)
            )
        if self.plateau <= 1:
            raise InputError(
                "the report's plateau (3.22) does not exist here: the rim's ray is too near the "
                "axis, or the reflectors are too close in wavelengths. Use the model utd."
            )

    def fan(self, meridian: MainMeridian) -> Fan:
        return Fan(meridian, 0.0, self.rim.z)

    def polarised(self, waves: Waves, angles: Array | float = 0.0) -> ComplexArray:
        """The co- and cross-polar parts, by (3.20) in every direction."""
        return self.lighting.against_incident(waves)

    def optics(self, waves: Waves, angles: Array) -> ComplexArray:
        """The report counts the whole reflected field as co-polar, whatever the polarisation."""
        return np.asarray(self.polarised(Waves(waves.A, 0 * waves.B))[0] + waves.B)

    def far_field(self, angles: Array) -> Waves:
        found = self._two_edges(self.rim.branch * angles)
        return Waves(found.A_sum, found.B_sum)

    def aperture_field(self, antenna: Antenna, fan: Fan, radii: Array) -> Waves:
        total = np.zeros((2, len(radii)), complex)
        for branch in fan.branches:
            arrival = fan.arrive(branch, self.rim.branch * radii)
            total[:, arrival.reaches] += self._reflected(antenna, arrival.rays)
        return Waves(*total)

    def wavefront(self, angles: Array) -> Wavefront:
        rim = self.rim
        direction, half_wave = rim.branch * angles, math.pi / rim.wavenumber
        found = self._two_edges(direction)
        front = np.unwrap(found.R, period=half_wave)
        front += half_wave * round(
            (rim.distance - np.interp(abs(rim.theta2), angles, front)) / half_wave
        )
        # Where the wavefront is steep beside the axis, its normals cross and carry no power.
        with np.errstate(invalid="ignore"):
            rays = historical_edge.true_rays(
                direction, found.Jp, front, found.R_rate, found.R_bend, rim.z, rim.axial
            )
        return Wavefront(direction, found.Jp, front, rays.gamma2, rays.d_e, rays.Ce0, abs(rays.Je))

    def edge_rays(self, antenna: Antenna, fan: Fan) -> EdgeRays:
        rim, geometry = self.rim, antenna.design.geometry
        x3 = rim.branch * fan.meridian.pieces[-1][fan.meridian.pieces[-1] > 0]
        landing = 2 * rim.branch * fan.trace(x3).x2p
        x3 = x3[(landing > geometry.inner_diameter) & (landing <= geometry.main_diameter)]
        # A taper that falls to zero has no finite slope of its amplitude there.
        x3 = x3[antenna.rays_to_aperture(np.abs(fan.trace(x3).x2p)).I3 > 0]
        rays = fan.trace(x3)
        far = self._two_edges(rays.Gamma2)
        edge = historical_edge.in_the_aperture(
            *(rays.Gamma2, rays.x2p, rays.path, rays.spread, rays.spread_rate, rays.path_rate),
            *(far.Jp, far.Jp_rate, far.R, far.R_rate, rim.axial),
        )

        main = antenna.rays_to_aperture(np.abs(rays.x2p))
        power, k = optics.aperture_power(antenna, main), rim.wavenumber
        radii, first = np.unique(main.aperture_r, return_index=True)
        power_slope = rim.branch * CubicSpline(radii, power[first])(main.aperture_r, 1)
        # (3.41) leaves the sign open, and knows nothing of the optics field's caustics.
        co, _ = self.polarised(Waves(*self._reflected(antenna, rays)))
        lag = np.angle(co / optics.aperture_phasor(antenna, rim, main))
        path = main.Cp + np.unwrap(lag) / k
        less = historical_edge.difference(
            *(power, main.Cp, power_slope, main.theta3),
            *(edge.I3e, path, edge.I3e_slope, edge.Ce_slope, k),
        )
        return EdgeRays(
            *(rays.Gamma2, x3, rays.gamma3, rays.x2p, power, main.Cp, edge.I3e, path),
            *(less.power, main.Cp + np.unwrap(k * (less.C - main.Cp)) / k),
            *(edge.I3e_slope, edge.Ce_slope, less.C_slope),
        )

    def _two_edges(self, direction: Array) -> historical_edge.TwoEdges:
        rim = self.rim
        own, opposite = rim.view(direction), rim.view(-direction)
        return historical_edge.two_edges(
            *(direction, own.phi, opposite.phi, own.incidence),
            *(1.0 * own.visible, self.lighting.signeg * opposite.visible),
            *(self.lighting.polarisation, rim.amplitude, rim.path, rim.radius, rim.distance),
            *(self.plateau, rim.wavenumber, rim.axial),
        )

    def _reflected(self, antenna: Antenna, rays: Trace) -> ComplexArray:
        rim = self.rim
        found, girth = self._two_edges(rays.Gamma2), edge_waves.girth(rays.Gamma2, rays.x2p)
        carried = edge_waves.carried(rays.path, rays.spread, girth, rim.wavenumber, rim.axial)
        unlit = (rays.Gamma2 > rim.theta2) != optics.passes_focus(antenna)
        sign = np.where(unlit, self._sign_across_boundary(), 1)
        return np.asarray(sign * carried * np.array([found.A_sum, found.B_sum]))

    def _sign_across_boundary(self) -> int:
        """The report keeps R continuous (3.41), so its lobe has one phase on both sides."""
        found = self._two_edges(self.rim.theta2 + np.array([-ON_BOUNDARY, ON_BOUNDARY]))
        before, after = self.polarised(Waves(found.A_sum, found.B_sum))[0]
        return -1 if (before * after.conjugate()).real < 0 else 1
