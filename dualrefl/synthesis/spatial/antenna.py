"""The result of an offset synthesis. Its figures are computed when first asked for."""

import math
from dataclasses import asdict, dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError, InputError
from dualrefl.model.optics import DescribedOptics
from dualrefl.model.surfaces.framed import Frame
from dualrefl.model.surfaces.optics_record import optics_columns
from dualrefl.model.surfaces.profile import within
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import polar_grid
from dualrefl.raytrace.residuals import Residuals
from dualrefl.raytrace.spatial import trace_in_space
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.antenna import MOST_SAMPLES
from dualrefl.synthesis.meridional.cautions import closing_warnings
from dualrefl.synthesis.meridional.diagnostics import Efficiency
from dualrefl.synthesis.spatial import cautions
from dualrefl.synthesis.spatial.classical import (
    ClassicalParameters,
    classical_parameters,
    mizuguchi_tilt,
)
from dualrefl.synthesis.spatial.clearances import Clearances, find_clearances
from dualrefl.synthesis.spatial.general.efficiency import general_efficiency
from dualrefl.synthesis.spatial.general.solution import SeriesSolution
from dualrefl.synthesis.spatial.mounting import Mounting, find_mounting
from dualrefl.synthesis.spatial.power import find_efficiency
from dualrefl.synthesis.spatial.solution import OffsetRays, Solved
from dualrefl.synthesis.spatial.surfaces import OffsetSurface


@dataclass(frozen=True, eq=False)
class OffsetAntenna(Displayed):
    """A synthesized offset pair. Lengths are in the design's unit.

    The origin is the feed's phase centre, +z is the beam, and the feed tilts in the plane y = 0.
    """

    design: Design = field(repr=False)
    #: The feed's axis, from +z toward +x, as given or as found.
    feed_tilt_deg: float
    #: The optical path from the feed to the plane z = 0 along every ray, less any ``path_xy``.
    path_length: float
    _solution: Solved = field(repr=False)
    #: The laws that shaped it.
    kernels: Kernels = field(repr=False)

    @cached_property
    def optics(self) -> DescribedOptics:
        """Its source, and what each surface does to a ray."""
        return self.kernels.optics_or_blank(self.design)

    @property
    def solver(self) -> Literal["two-mirror", "general"]:
        """Which one shaped it: "general" takes any described laws."""
        return "general" if isinstance(self._solution, SeriesSolution) else "two-mirror"

    @property
    def is_symmetric(self) -> bool:
        """Whether y = 0 is a plane of symmetry. A path, phase or loss may break that."""
        return self._solution.is_even

    @cached_property
    def sub(self) -> OffsetSurface:
        """The subreflector: its ``frame``, ``height(x, y)``, ``rim()`` and ``size``."""
        return OffsetSurface("sub", self._solution, self._radius)

    @cached_property
    def main(self) -> OffsetSurface:
        """The main reflector, likewise."""
        return OffsetSurface("main", self._solution, self._radius)

    @property
    def feed_frame(self) -> Frame:
        """z is the feed's axis, x is phi1 = 0, and y is the antenna's own."""
        return Frame.facing(np.zeros(3), self._solution.layout.tilt)

    @property
    def degree(self) -> int:
        """That of the series which holds the surfaces; 2 for the classical pair, which is exact."""
        return self._solution.degree

    @cached_property
    def error_estimate(self) -> float:
        """How far a ray's point on either reflector may be from the exact one, as a length."""
        return (self._solution.error + 1e-14) * max(*self.main.size, *self.sub.size)

    def rays(self, rings: int = 21, spokes: int = 72) -> OffsetRays:
        """The axial ray, then the others ring by ring, at even steps of both feed angles."""
        counts = (rings, spokes)
        if not all(isinstance(count, int | np.integer) and count >= 2 for count in counts):
            raise InputError("the samples, rings and spokes, must be whole numbers from 2 up")
        if rings * spokes > MOST_SAMPLES:
            raise InputError(f"{rings:,} rings of {spokes:,} rays are more than {MOST_SAMPLES:,}")
        theta = np.linspace(0, self._solution.layout.half_angle, rings).repeat(spokes)
        phi = np.tile(np.linspace(0, 2 * np.pi, spokes, endpoint=False), rings)
        kept = (theta > 0) | (phi == 0)
        return self.rays_from_feed(theta[kept], phi[kept])

    def surface_columns(self, rings: int = 21) -> dict[str, Array]:
        """The columns of surfaces.csv: those of ``rays``, and any optics but plain metal's."""
        rays = self.rays(rings)
        places = [points[:, 0] + 1j * points[:, 1] for points in (rays.sub, rays.main)]
        second = (rays.main - rays.sub) / rays.rho2[:, None]
        cosines = -(np.array([rays.direction, second]) * [rays.sub_normal, rays.main_normal]).sum(
            -1
        )
        return rays.columns() | optics_columns(self.optics, places, np.arccos(cosines.clip(0, 1)))

    def rays_from_feed(self, theta1: ArrayLike, phi1: ArrayLike) -> OffsetRays:
        """The rays that leave the feed at these angles, in radians. They broadcast."""
        layout = self._solution.layout
        theta = within(theta1, 0.0, layout.half_angle, "the subreflector's cone", "theta1")
        theta, phi = np.broadcast_arrays(theta, np.asarray(phi1, float))
        if not np.isfinite(phi).all():
            raise InputError("phi1 must be finite")
        own = self._solution.own_points("feed", layout.feed_point(theta, phi))
        return replace(self.rays_over_disc(own), theta1=theta, phi1=phi)

    def rays_to_aperture(self, x: ArrayLike, y: ArrayLike) -> OffsetRays:
        """The rays that cross the aperture's plane, z = 0, at these x and y. They broadcast."""
        layout = self._solution.layout
        along, across = np.asarray(x, float) - self._radius * layout.main_x, np.asarray(y, float)
        place = np.asarray(along + 1j * across / layout.width)
        within(np.abs(place), 0.0, self._radius, "the aperture", "the distance from its centre")
        return self.rays_over_disc(
            self._solution.own_points("aperture", np.asarray(place / self._radius))
        )

    def main_over_aperture(self, disc: ComplexArray) -> Array:
        """Their points on the main, for a unit disc that is stretched onto the aperture."""
        return self.points_over_disc(self._solution.own_points("aperture", disc))[1]

    # Naming None here would make every typed program for plain mirrors narrow the result.
    @cached_property
    def classical(self) -> ClassicalParameters | Any:
        """Those of the conic pair with this design's dimensions; None if there is no such pair."""
        if not self.optics.is_pair_of_mirrors:
            return None
        try:
            with np.errstate(all="ignore"):
                return classical_parameters(self._solution.layout, self._radius)
        except ImpossibleDesignError:
            return None

    @cached_property
    def mizuguchi_tilt_deg(self) -> float | Any:
        """The feed's tilt at which that pair has no cross-polar field by rays, or None."""
        return self.classical and math.degrees(mizuguchi_tilt(self._solution.layout))

    @cached_property
    def clearances(self) -> Clearances | Any:
        """How far the subreflector and the feed stand from the rays; None unless both reflect."""
        if not self.optics.has_two_mirrors:
            return None
        with np.errstate(all="ignore"):
            return find_clearances(self._solution, self._radius)

    @cached_property
    def departure_from_given(self) -> float | None:
        """The main reflector's greatest, along the beam, from a paraboloid that [offset] gives."""
        assert self.design.offset is not None
        if (dish := self.design.offset.dish(self.design.geometry)) is None:
            return None
        points = self.main.frame.to_local(self.rays_over_disc(polar_grid(25, 72)).main)
        return float(np.abs(dish.heights_above(points)).max())

    @cached_property
    def mounting(self) -> Mounting | None:
        """For a dish that exists: where the horn and the subreflector go, from its rim."""
        offset = self.design.offset
        assert offset is not None
        if offset.form != "dish" or (dish := offset.dish(self.design.geometry)) is None:
            return None
        return find_mounting(dish, self.main, self.sub, self.rays_from_feed(0, 0).sub)

    @cached_property
    def efficiency(self) -> Efficiency:
        """The aperture efficiency by geometrical optics."""
        if isinstance(self._solution, SeriesSolution):
            return general_efficiency(self._solution)
        return find_efficiency(self.design, self._solution)

    @property
    def is_traced(self) -> bool:
        """Always: an offset design has only laws with a description."""
        return True

    @cached_property
    def residuals(self) -> Residuals:
        """What an independent ray trace through the finished surfaces finds amiss."""

        def normals(own: ComplexArray) -> tuple[Array, Array]:
            rays = self.rays_over_disc(own)
            return rays.sub_normal, rays.main_normal

        tilt = self._solution.layout.tilt
        return trace_in_space(self.design, tilt, self.points_over_disc, normals, self.optics)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the design, each a sentence."""
        design, clear = self.design, self.clearances
        return (
            *design.feed_pattern.warnings,
            *design.aperture_field.warnings,
            *cautions.new_main_warnings(design, self.departure_from_given),
            *cautions.phase_warnings(design),
            *(cautions.shadow_warnings(design, self._solution, clear) if clear else ()),
            *closing_warnings(design, min(self.sub.size), self.residuals),
        )

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, layout = self.design, self._solution.layout
        reading = design.feed_pattern.reading
        return {
            "name": design.name,
            "length_unit": design.length_unit,
            "kind": design.geometry.kind,
            "feed_tilt_deg": self.feed_tilt_deg,
            "mizuguchi_tilt_deg": self.mizuguchi_tilt_deg,
            "feed_half_angle_deg": design.geometry.feed_half_angle_deg,
            **{
                key: self._radius * getattr(layout, key)
                for key in ("sub_distance", "main_x", "main_z")
            },
            "main_width": design.aperture_width,
            "path_length": self.path_length,
            "classical": self.classical and asdict(self.classical),
            "sub_size": list(self.sub.size),
            "main_size": list(self.main.size),
            "departures": {
                one.name: {"rms": one.conic.rms_departure, "max": one.conic.max_departure}
                for one in (self.sub, self.main)
            },
            "departure_from_given": self.departure_from_given,
            "clearances": self.clearances and asdict(self.clearances),
            "mounting": self.mounting and asdict(self.mounting),
            "feed_file": reading and reading.summary(),
            "formulation": self.kernels.name,
            "solver": self.solver,
            "degree": self.degree,
            "error_estimate": self.error_estimate,
            "spillover_efficiency": self.efficiency.spillover,
            "taper_efficiency": self.efficiency.taper,
            "transmission_efficiency": self.efficiency.transmission,
            "optics_efficiency": self.efficiency.optics,
            "residuals": asdict(self.residuals) | {"passed": self.residuals.passed},
            "warnings": list(self.warnings),
        }

    @property
    def _radius(self) -> float:
        return self.design.geometry.main_diameter / 2

    def rays_over_disc(self, own: ComplexArray) -> OffsetRays:
        """The rays at points of the solver's own unit disc, over which both surfaces are smooth."""
        return self._solution.rays(own, self._radius)

    def points_over_disc(self, own: ComplexArray) -> tuple[Array, Array]:
        """Theirs on each surface, and no more."""
        return self._solution.points(own, self._radius)
