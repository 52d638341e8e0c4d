"""The uniform theory of Kouyoumjian and Pathak, with the ring's spreading and its axial caustic."""

import math

import numpy as np

from dualrefl.galindo.diffraction.branches import Branch
from dualrefl.galindo.diffraction.edge_rays import Arrival, Fan, MainMeridian
from dualrefl.galindo.diffraction.rim import ON_BOUNDARY, Lighting, Rim, Waves
from dualrefl.galindo.diffraction.transition import with_true_transition
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import edge_rays, edge_waves

#: The first zero of J0. A shadow boundary nearer the axis than this lies inside the caustic.
_CAUSTIC_WIDTH = 2.4


class UniformModel:
    """Each ray leaves a point of the rim itself."""

    def __init__(self, rim: Rim, lighting: Lighting) -> None:
        self.rim, self.lighting = rim, lighting

    def fan(self, meridian: MainMeridian) -> Fan:
        return Fan(meridian, self.rim.radius, self.rim.z)

    def polarised(self, waves: Waves, angles: Array | float = 0.0) -> ComplexArray:
        """The co- and cross-polar parts. Each hemisphere refers to the field that travels in it."""
        lighting, forward = self.lighting, angles > math.pi / 2
        return np.where(
            forward, lighting.against_incident(waves), lighting.against_reflected(waves)
        )

    def optics(self, waves: Waves, angles: Array) -> ComplexArray:
        """The co-polar part of the direct and the reflected far field."""
        return np.asarray(self.polarised(waves, angles)[0])

    def far_field(self, angles: Array) -> Waves:
        rim = self.rim
        near, far = self._distant(angles), self.lighting.signeg * self._distant(-angles)
        if rim.branch < 0:
            near, far = self.lighting.signeg * near, self.lighting.signeg * far
        total = near + far
        if rim.axial:
            xi = -rim.wavenumber * edge_waves.far_path(rim.radius, 0.0, angles)
            backward = self._zone(abs(rim.theta2), -rim.hidden[1])
            forward = self._zone(rim.theta1, math.pi + rim.hidden[0])
            total = self._near_axis(total, near, far, xi, angles / backward, (2, 0))
            total = self._near_axis(total, near, far, xi, (math.pi - angles) / forward, (0, 2))
        return Waves(*total)

    def aperture_field(self, antenna: Antenna, fan: Fan, radii: Array) -> Waves:
        """The opposite edge's ray is the mirror image of this edge's ray to the opposite place."""
        rim, total = self.rim, np.zeros((2, len(radii)), complex)
        signs = (1, self.lighting.signeg)[:: int(rim.branch)]
        sides = radii, -radii
        own = sides[rim.branch < 0]
        for branch in fan.branches:
            fields, paths = np.zeros((2, *total.shape), complex), np.zeros(total.shape)
            for side, places in enumerate(sides):
                arrival = fan.arrive(branch, places)
                waves = self._reflected(arrival)
                if places is own:
                    waves[1] = with_true_transition(antenna, rim, fan, branch, arrival, waves[1])
                fields[side][:, arrival.reaches] = signs[side] * waves
                paths[side][arrival.reaches] = arrival.rays.path
            both = fields.sum(axis=0)
            if rim.axial and branch.values[0] < 0 < branch.values[-1]:
                lead = rim.wavenumber * (paths[1] - paths[0]) / 2
                near, far = np.where(lead > 0, fields, fields[::-1])
                depth = radii / self._aperture_zone(fan, branch)
                both = self._near_axis(both, near, far, np.abs(lead), depth, (2, 0))
            total += both
        return Waves(*total)

    def _leaving(
        self, direction: Array, spread: Array | float, sway: Array | float
    ) -> ComplexArray:
        """A and B as they leave the edge, for an observer whose place enters only through L."""
        rim = self.rim
        view, waves = rim.view(direction), []
        for mirrored, curvature in ((-1, rim.incident_curvature), (1, rim.reflected_curvature)):
            distance = edge_rays.distance_parameter(spread, sway, curvature)
            margin = edge_waves.lit_margin(view.phi, view.incidence, mirrored)
            # Beyond a focus, the lit side is the other one.
            side = np.sign(np.where(np.abs(margin) < ON_BOUNDARY, distance, margin))
            wave = edge_waves.edge_wave(
                *(view.phi, view.incidence, mirrored, side, distance, rim.wavenumber),
                *(rim.amplitude, rim.amplitude_slope),
            )
            waves.append(view.visible * wave)
        return np.array(waves)

    def _distant(self, direction: Array) -> ComplexArray:
        rim = self.rim
        path = rim.path + edge_waves.far_path(rim.radius, 0.0, direction)
        girth = 1 / edge_waves.girth(direction, rim.radius)
        carried = edge_waves.carried(path, 1.0, girth, rim.wavenumber, rim.axial)
        return self._leaving(direction, 1.0, 0.0) * carried

    def _reflected(self, arrival: Arrival) -> ComplexArray:
        rays = arrival.rays
        return self._leaving(rays.Gamma2, rays.spread, rays.sway) * arrival.carried(self.rim)

    def _near_axis(
        self,
        rays: ComplexArray,
        near: ComplexArray,
        far: ComplexArray,
        xi: Array,
        depth: Array,
        orders: tuple[int, int],
    ) -> ComplexArray:
        """The whole ring's field out to ``depth`` 1/2, passing smoothly into the two rays' by 1.

        The ring's sum would smear a shadow boundary's jump, so it must end before the first one.
        A feed with vector symmetry has order 1. Otherwise the wave that is polarised as the
        optics field on this side has order 0, and the other turns twice around the rim.
        """
        inside = depth < 1
        order = np.array(orders if self.lighting.signeg > 0 else (1, 1))[:, None]
        ring = edge_waves.ring_sum(near[:, inside], far[:, inside], xi[inside], order)
        share = np.sin(math.pi * np.maximum(depth[inside], 0.5)) ** 2
        blended = rays.copy()
        blended[:, inside] = share * ring + (1 - share) * rays[:, inside]
        return blended

    def _zone(self, boundary: float, hiding: float) -> float:
        """The angle from the axis within which both edges are seen, and their waves are smooth."""
        size = self.rim.wavenumber * self.rim.radius
        in_caustic = size * boundary < _CAUSTIC_WIDTH
        return min(hiding, math.pi / 2 if in_caustic else boundary)

    def _aperture_zone(self, fan: Fan, branch: Branch) -> float:
        """The same, as a radius."""
        ends = [fan.landing(direction) for direction in (self.rim.theta2, self.rim.hidden[1])]
        return float(min(abs(end) for end in (*branch.values[[0, -1]], *ends) if end))
