"""What the general solver found, in the form that the checks and the results read."""

from copy import copy
from dataclasses import dataclass
from functools import cached_property
from types import SimpleNamespace
from typing import Any

import numpy as np

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.numerics.panels import Panels
from dualrefl.synthesis.meridional.general.laws import R1, UNKNOWNS, X1, X2, Y1, Y2, LawSystem
from dualrefl.synthesis.meridional.general.newton import Iterate
from dualrefl.synthesis.meridional.refusals import Faults
from dualrefl.synthesis.meridional.solution import Solutions, SolvedRays
from dualrefl_generated import faces

#: What the panels hold after the values of ``Mappings`` and one place for the nearness.
_STORED = (*UNKNOWNS, "sub_tilt", "main_tilt", "dx1", "dx2", "sub_turn", "main_turn", "throughput")


class GeneralRays(SolvedRays):
    """Every quantity is a series here, where the closed forms would call a kernel."""

    def __init__(self, solution: "GeneralSolution", s: Array, values: Array) -> None:
        super().__init__(solution.problem, s, values, solution.path_constant[0])
        ray = SimpleNamespace(**dict(zip(_STORED, values[5:], strict=True)))
        self.r1, self.nearness = ray.r1, np.sign(ray.r1)
        self.prescribed = self.prescribed._replace(Cp0=ray.Cp0)
        ray.sub_slope, ray.main_slope = np.tan(ray.sub_tilt), np.tan(ray.main_tilt)
        with np.errstate(divide="ignore", invalid="ignore"):
            ray.sub_curvature = faces.curvature(ray.sub_tilt, ray.sub_turn, ray.dx1)
            ray.main_curvature = faces.curvature(ray.main_tilt, ray.main_turn, ray.dx2)
        self.points = self.ray = self.bending = ray
        self._optics = solution.laws.optics

    @cached_property
    def _legs(self) -> Any:
        """The arguments with which the kernels of ``faces`` begin."""
        ray, optics = self.ray, self._optics
        slant, sense = (
            ray.theta1 * (not (optics and optics.collimated)),
            np.sign(self.prescribed.beta),
        )
        return slant, sense, ray.theta3, ray.x1, ray.y1, ray.x2, ray.y2, self.problem.separation

    @cached_property
    def normal_components(self) -> Array:
        """At each surface, of the ray's direction before and after."""
        arguments = *self._legs, self.ray.sub_tilt, self.ray.main_tilt
        return np.reshape(faces.normal_components(*arguments), (2, 2, *self.s.shape))

    @property
    def incidences(self) -> Array:
        """The angle of incidence at each surface."""
        return np.asarray(np.arccos(np.abs(self.normal_components[:, 0]).clip(0, 1)))

    @property
    def bends(self) -> Array:
        """The angle through which each surface turns the ray."""
        return np.array(faces.bends(*self._legs))

    @property
    def crossings(self) -> Array:
        return np.asarray(self.normal_components.prod(axis=1))


@dataclass(frozen=True, eq=False)
class GeneralSolution(Solutions):
    laws: LawSystem
    found: Iterate

    @classmethod
    def of(cls, laws: LawSystem, found: Iterate) -> "GeneralSolution":
        rays, problem = found.rays, copy(laws.problem)
        rates, end = rays.rates(rays.values), rays.series(1.0)
        problem.separation, problem.rim_distance = float(found.constants[0]), float(end[R1])
        at_nodes = laws.at(rays.values, rates, found.constants)
        tilts = np.array(
            [
                _tilt(at_nodes._asdict(), "snell_sub", X1, Y1, rates),
                _tilt(at_nodes._asdict(), "snell_main", X2, Y2, rates),
            ]
        )
        mapping = np.array(laws.fractions(rays.values))
        values = [
            *mapping / rays.nodes,
            *rays.rates(mapping),
            np.ones_like(rays.nodes),
            *rays.values,
        ]
        values += [*tilts, *rates[[X1, X2]], *rays.rates(tilts), at_nodes.throughput]
        misses = 0.0 if found.step is None else np.abs(found.step.misses).max()
        error = np.array([rays.error.sum() + found.unsettled + misses + 1e-14])
        panels = Panels(rays.owner, rays.left, rays.right, rays.error, np.array(values))
        numbers = end[[Y2]], found.constants[[1]], error
        return cls(problem, panels, *numbers, Faults.none(1), laws, found)

    @cached_property
    def refracting(self) -> tuple[bool, ...]:
        """As described, or as the rim ray shows if the description has no lens in it."""
        kinds = self.laws.kernels.surfaces or ()
        if "refracting" in kinds:
            return tuple(kind == "refracting" for kind in kinds)
        return tuple(bool(product[0] > 0) for product in self.rays(np.ones(1)).crossings)

    @property
    def follows_amplitude(self) -> bool:
        return self.laws.kernels.conserves_power and self.problem.amplitude is not None

    def aperture_power(self, rays: SolvedRays) -> Array:
        if (amplitude := self.problem.amplitude) is not None and self.follows_amplitude:
            return np.asarray(
                abs(self.found.constants[2]) * amplitude(rays.position("aperture_r")) ** 2
            )
        return np.asarray(self.lossless_power(rays) * rays.ray.throughput)

    def excess_bend(self, rays: SolvedRays) -> Array:
        assert isinstance(rays, GeneralRays)
        excess, optics = super().excess_bend(rays), self.laws.optics
        if optics is None:
            return excess
        index, radii = optics.index, (rays.position("sub_r"), rays.position("main_r"))
        for place, face in enumerate(optics.interfaces):
            if not (face.reflects or np.any(face.phase(radii[place]))):
                most = faces.greatest_bend(min(index / face.index, face.index / index, key=abs))
                excess = np.fmax(excess, np.degrees(rays.bends[place] - most))
            index = face.index
        return excess

    @cached_property
    def departures(self) -> dict[str, float]:
        """How far each law is from holding on the finished surfaces."""
        found = self.laws.departures(self.found.rays, self.found.constants)
        if self.problem.amplitude is None:
            # The classical mapping took its place.
            del found["energy"]
        return found

    def _rays(self, designs: Indices, s: Array, values: Array) -> SolvedRays:
        return GeneralRays(self, s, values)


def _tilt(laws: dict[str, Array], name: str, x: int, y: int, rates: Array) -> Array:
    """The angle of a surface's slope: from its Snell's law, which holds even where rays crowd."""
    by = {key.partition("_by_d")[2]: laws[key] for key in laws if key.startswith(f"{name}_by_d")}
    if by.keys() == {UNKNOWNS[x], UNKNOWNS[y]}:
        return np.asarray(np.arctan(-by[UNKNOWNS[x]] / by[UNKNOWNS[y]]))
    return np.asarray(np.arctan(rates[y] / rates[x]))
