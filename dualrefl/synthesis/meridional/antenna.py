"""The result of synthesis. Everything but the solution itself is computed when first asked for."""

from dataclasses import asdict, dataclass, field
from functools import cached_property
from typing import Any, Literal

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.optics_record import optics_columns
from dualrefl.model.surfaces.profile import Profile, Reflectors, within
from dualrefl.notebook import Displayed
from dualrefl.numerics.arrays import Array
from dualrefl.raytrace.residuals import Residuals
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional import diagnostics
from dualrefl.synthesis.meridional.cautions import law_warnings, warnings_for
from dualrefl.synthesis.meridional.confirmation import confirm
from dualrefl.synthesis.meridional.diagnostics import Bounds, Curvature, Efficiency, Paraboloid
from dualrefl.synthesis.meridional.general.solution import GeneralRays, GeneralSolution
from dualrefl.synthesis.meridional.profiles import RayFinder, SynthesizedProfile
from dualrefl.synthesis.meridional.rays import Rays, rays_at
from dualrefl.synthesis.meridional.solution import Coordinate, Solutions

MOST_SAMPLES = 2_000_000


@dataclass(frozen=True, eq=False)
class Antenna(Displayed):
    """Two synthesized reflectors, or the faces of a lens. Lengths are in the design's unit."""

    design: Design = field(repr=False)
    solver: Literal["quadrature", "ode", "general"]
    #: From each rim's plane to the vertex, or to the inner edge where the centre is unused.
    sub_depth: float
    main_depth: float
    _solution: Solutions = field(repr=False)
    #: The laws that shaped it, with the design's parameters.
    kernels: Kernels = field(repr=False)

    @cached_property
    def sub(self) -> Profile:
        """The subreflector: ``z(r)``, ``slope(r)`` and ``curvature(r)`` at any radius."""
        return SynthesizedProfile(self._solution, "sub")

    @cached_property
    def main(self) -> Profile:
        """The main reflector, likewise."""
        return SynthesizedProfile(self._solution, "main")

    @cached_property
    def reflectors(self) -> Reflectors:
        """Both profiles, as ``analyze`` and ``export`` take them."""
        return Reflectors(self.sub, self.main, self.kernels.optics_or_blank(self.design))

    @property
    def ray_design(self) -> Design:
        """``design``; or, if shaped for the near field, a copy whose feed is that field's rays."""
        return self._solution.problem.design

    @property
    def formulation(self) -> str:
        """The name of the laws that shaped it."""
        return self.kernels.name

    @property
    def symmetry(self) -> str:
        """Either "axial" for surfaces of revolution, or "cylindrical"."""
        return self.kernels.symmetry

    @property
    def refracting(self) -> tuple[bool, ...]:
        """Whether the rays pass through ``sub`` and ``main``, as they do in a lens."""
        return self._solution.refracting

    @property
    def is_traced(self) -> bool:
        """False for laws that have no description, which no independent trace can follow."""
        return self.kernels.surfaces is not None

    @property
    def law_residuals(self) -> dict[str, float] | None:
        """How far each law is from holding on the finished surfaces, after the general solver."""
        solution = self._solution
        return dict(solution.departures) if isinstance(solution, GeneralSolution) else None

    @property
    def error_estimate(self) -> float:
        """How far any point of either profile may be from the exact solution, as a length."""
        problem = self._solution.problem
        size = problem.rim_radius + problem.rim_distance + abs(problem.separation)
        return float(4 * size * (self._solution.error[0] + 1e-15))

    def rays(self, samples: int = 201) -> Rays:
        """Rays from the feed's axis outward, spread over both the feed's cone and the aperture."""
        if not isinstance(samples, int | np.integer) or not 2 <= samples <= MOST_SAMPLES:
            raise InputError(f"samples must be a whole number from 2 to {MOST_SAMPLES:,}")
        return rays_at(self._solution, np.linspace(0, 1, samples))

    def profile_columns(self, samples: int = 201) -> dict[str, Array]:
        """The columns of profile.csv: those of ``rays``, and any optics but plain metal's."""
        rays, incidences = self.rays(samples), np.zeros((2, samples))
        # Only the general solver takes surfaces that lose power, which may depend on the angle.
        if isinstance(solution := self._solution, GeneralSolution):
            solved = solution.rays(np.linspace(0, 1, samples))
            assert isinstance(solved, GeneralRays)
            incidences = solved.incidences
        optics = self.kernels.optics_or_blank(self.design)
        return rays.profile_columns() | optics_columns(
            optics, [rays.sub_r, rays.main_r], incidences
        )

    def rays_from_feed(self, theta1: ArrayLike) -> Rays:
        """The rays that leave the feed at these angles."""
        return self._find("theta1", theta1, "the subreflector's cone")

    def rays_to_aperture(self, radius: ArrayLike) -> Rays:
        """The rays that cross the aperture at these radii."""
        return self._find("aperture_r", radius, "the lit aperture")

    @cached_property
    def bounds(self) -> Bounds:
        """The depth bounds and existence conditions of Galindo's Appendix I."""
        return diagnostics.find_bounds(self._solution, self.kernels.has_two_mirrors)

    @cached_property
    def sub_bend(self) -> Curvature:
        """The subreflector's least radius of curvature."""
        return diagnostics.sharpest_bend(self._solution, "sub")

    @cached_property
    def main_bend(self) -> Curvature:
        """The main reflector's least radius of curvature."""
        return diagnostics.sharpest_bend(self._solution, "main")

    @cached_property
    def efficiency(self) -> Efficiency:
        """The aperture efficiency by geometrical optics."""
        return diagnostics.find_efficiency(self._solution)

    @cached_property
    def trapped_share(self) -> float:
        """The share of the power that a hollow subreflector catches twice, and so wastes."""
        return diagnostics.trapped_share(self._solution, self.sub)

    @cached_property
    def paraboloid(self) -> Paraboloid:
        """The paraboloid that fits the main reflector best."""
        return diagnostics.fit_paraboloid(self.main)

    @cached_property
    def residuals(self) -> Residuals:
        """What an independent ray trace through the finished surfaces finds amiss.

        Unless ``is_traced``, these are only the residuals of the laws themselves.
        """
        return confirm(self._solution, self.kernels)

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        """Doubts about the design, each a sentence."""
        of_rays = self.ray_design.feed_pattern.warnings if self.design.shapes_for_near_field else ()
        bends = self.sub_bend, self.main_bend
        doubts = warnings_for(self.design, self.trapped_share, *bends, any(self.refracting))
        return of_rays + doubts + law_warnings(self.design, self.kernels, self.residuals)

    def summary(self) -> dict[str, Any]:
        """The contents of summary.json."""
        design, problem = self.design, self._solution.problem
        reading, mouth = design.feed_pattern.reading, design.feed_pattern.mouth
        return {
            "name": design.name,
            "length_unit": design.length_unit,
            "kind": design.geometry.kind,
            "ray_order": design.geometry.ray_order,
            "formulation": self.formulation,
            "parameters": dict(self.kernels.parameters),
            "solver": self.solver,
            "sub_depth": self.sub_depth,
            "main_depth": self.main_depth,
            "feed_z": design.geometry.feed_offset,
            "feed_half_angle_deg": design.geometry.feed_half_angle_deg,
            "main_fit": design.dish and design.dish.summary(),
            "feed_mouth_z": None if mouth is None else design.geometry.feed_offset + mouth,
            "shaped_for": "near-field" if design.shapes_for_near_field else "far-field",
            "sub_vertex_z": float(self.rays(2).sub_z[0]),
            "sub_rim_z": float(problem.separation),
            "feed_file": reading and reading.summary(),
            "error_estimate": self.error_estimate,
            "spillover_efficiency": self.efficiency.spillover,
            "taper_efficiency": self.efficiency.taper,
            "transmission_efficiency": self.efficiency.transmission,
            "optics_efficiency": self.efficiency.optics,
            "trapped_share": self.trapped_share,
            "curvature": {"sub": asdict(self.sub_bend), "main": asdict(self.main_bend)},
            "paraboloid": asdict(self.paraboloid),
            "bounds": asdict(self.bounds),
            "residuals": asdict(self.residuals) | {"passed": self.residuals.passed},
            "traced": self.is_traced,
            "law_residuals": self.law_residuals,
            "warnings": list(self.warnings),
        }

    def _find(self, coordinate: Coordinate, values: ArrayLike, owner: str) -> Rays:
        finder = RayFinder(self._solution, coordinate)
        return finder(within(values, finder.low, finder.high, owner, coordinate))
