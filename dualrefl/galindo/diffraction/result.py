"""The edge field as users read it: plain radii, and phases by exp(+jwt)."""

import math
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.errors import InputError
from dualrefl.galindo.diffraction import optics
from dualrefl.galindo.diffraction.cautions import edge_warnings
from dualrefl.galindo.diffraction.edge_rays import Fan, MainMeridian
from dualrefl.galindo.diffraction.historical import EdgeRays, HistoricalModel, Wavefront
from dualrefl.galindo.diffraction.rim import OFF_AXIS, Rim
from dualrefl.galindo.diffraction.samples import ApertureFields, EdgePattern
from dualrefl.galindo.diffraction.uniform import UniformModel
from dualrefl.model.surfaces.profile import within
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.meridional.antenna import Antenna

Model = Literal["utd", "galindo"]
#: The fewest and the most points that are chosen unasked.
_FEWEST, _MOST = 1001, 20001


@dataclass(frozen=True, eq=False)
class EdgeField(Displayed):
    """What the subreflector's rim diffracts. Lengths are in the design's unit."""

    antenna: Antenna = field(repr=False)
    model: Model
    polarisation: float
    signeg: int
    _theory: UniformModel | HistoricalModel = field(repr=False)

    def aperture(self, radius: ArrayLike | None = None) -> ApertureFields:
        """The fields at these radii, or at even steps that resolve them."""
        if radius is None:
            return self._whole_aperture
        inner, outer = self._radii[[0, -1]]
        radii = within(radius, inner, outer, "the lit aperture", "radius")
        flat, rim = radii.ravel(), self._rim
        rays = self.antenna.rays_to_aperture(np.append(flat, inner))
        reflected = optics.aperture_optics(self.antenna, rim, rays)[:-1]
        reference = optics.aperture_phasor(self.antenna, rim, rays)[-1]
        waves = self._theory.aperture_field(
            self.antenna, self._fan, np.maximum(flat, OFF_AXIS * outer)
        )
        fields = np.array([reflected, *self._theory.polarised(waves)]) / reference
        return ApertureFields(radii, *fields.conj().reshape(3, *radii.shape))

    def pattern(self, angle: ArrayLike | None = None) -> EdgePattern:
        """The far field of the feed and the subreflector alone, at angles from 0 to pi."""
        if angle is None:
            return self._whole_pattern
        angles = within(angle, 0, math.pi, "the pattern, in radians", "angle")
        flat, theory = angles.ravel().clip(OFF_AXIS, math.pi - OFF_AXIS), self._theory
        lit = theory.optics(optics.far_optics(self.antenna, self._rim, self.signeg, flat), flat)
        fields = np.array([lit, *theory.polarised(theory.far_field(flat), flat)])
        return EdgePattern(angles, *fields.conj().reshape(3, *angles.shape))

    def wavefront(self) -> Wavefront:
        """The report's reference wavefront and its rays, at the angles of ``pattern()``."""
        return self._historical.wavefront(self._angles.clip(OFF_AXIS, math.pi - OFF_AXIS))

    def edge_rays(self) -> EdgeRays:
        """The report's variables for the edge rays that reach the lit aperture."""
        return self._historical.edge_rays(self.antenna, self._fan)

    @property
    def boundary_angle(self) -> float:
        """The direction in which the reflected field ends."""
        return abs(self._rim.theta2)

    @cached_property
    def boundary_radius(self) -> float | None:
        """Where the edge ray in that direction crosses the aperture."""
        landing = self._fan.landing(self._rim.theta2)
        return None if landing is None else abs(landing)

    @cached_property
    def far_edge_radius(self) -> float | None:
        """Beyond this radius the subreflector hides its far edge; None if it hides it nowhere."""
        landing = self._fan.landing(self._rim.hidden[1])
        return None if landing is None or abs(landing) > self._radii[-1] else abs(landing)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the result, each a sentence."""
        historical = self.model == "galindo"
        found = edge_warnings(self.antenna, historical, self._rim, self._fan, self.aperture())
        return (*found, *self.antenna.warnings)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, fields = self.antenna.design, self.aperture()
        lobe = int(np.abs(fields.edge).argmax())
        peak = np.abs(fields.optics).max()
        rim_is_lit = abs(fields.optics[-1]) > 1e-6 * peak
        at_rim = fields.total[-1] / fields.optics[-1] if rim_is_lit else None
        return {
            "name": design.name,
            "length_unit": design.length_unit,
            "model": self.model,
            "historical": self.model == "galindo",
            "polarisation_deg": round(math.degrees(self.polarisation), 12),
            "signeg": self.signeg,
            "sub_wavelengths": self._rim.wavenumber * self._rim.radius / math.pi,
            "boundary_angle_deg": math.degrees(self.boundary_angle),
            "boundary_radius": self.boundary_radius,
            "far_edge_radius": self.far_edge_radius,
            "edge_peak_radius": float(fields.radius[lobe]),
            "edge_peak_ratio": float(abs(fields.edge[lobe]) / peak),
            "rim_ratio": None if at_rim is None else float(abs(at_rim)),
            "rim_phase_deg": None if at_rim is None else float(np.degrees(np.angle(at_rim))),
            "warnings": list(self.warnings),
        }

    @property
    def _rim(self) -> Rim:
        return self._theory.rim

    @property
    def _historical(self) -> HistoricalModel:
        if not isinstance(self._theory, HistoricalModel):
            raise InputError('the report\'s variables belong to its own model: use model="galindo"')
        return self._theory

    @cached_property
    def _radii(self) -> Array:
        geometry = self.antenna.design.geometry
        inner, outer = geometry.inner_diameter / 2, geometry.main_diameter / 2
        wavelengths = (outer - inner) * self._rim.wavenumber / (2 * math.pi)
        steps = 1000 * math.ceil(40 * wavelengths / 1000)
        return np.linspace(inner, outer, min(max(steps + 1, _FEWEST), _MOST))

    @cached_property
    def _angles(self) -> Array:
        steps = 900 * math.ceil(8 * self._rim.wavenumber * self._rim.radius / 900)
        return np.linspace(0, math.pi, min(2 * steps + 1, 18001))

    @cached_property
    def _fan(self) -> Fan:
        return self._theory.fan(MainMeridian(self.antenna.rays_to_aperture(self._radii)))

    @cached_property
    def _whole_aperture(self) -> ApertureFields:
        return self.aperture(self._radii)

    @cached_property
    def _whole_pattern(self) -> EdgePattern:
        return self.pattern(self._angles)
