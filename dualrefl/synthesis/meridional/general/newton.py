"""Newton's method on the laws, with panels that follow the patterns' corners and are halved."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.chebyshev import NODES, tail
from dualrefl.numerics.collocation import EndValue, Linearised, NewtonStep, newton_step
from dualrefl.numerics.panels import Panels
from dualrefl.numerics.steps import steps_of
from dualrefl.synthesis.meridional.general.laws import THETA1, X2P, LawSystem
from dualrefl.synthesis.meridional.mapping import Mappings, fractions

_TOLERANCE = 2e-13
#: No step changes an angle by more radians than this, nor a length by more of the main's radius.
_LONGEST_STEP = 0.4
_MOST_PANELS = 300
_PLACES = np.concatenate([[0.0], NODES, [1.0]])


@dataclass(frozen=True, eq=False)
class Iterate:
    """The unknowns at the nodes of some panels, and the constants."""

    rays: Panels
    constants: Array
    #: What Newton's method would still change, and its last step.
    unsettled: float = np.inf
    step: NewtonStep | None = None

    def on(self, edges: Array) -> "Iterate":
        """The same functions on other panels."""
        panels = Panels.cut(1, np.zeros(len(edges), np.intp), edges)
        return replace(self, rays=replace(panels, values=self.rays.series(panels.nodes)))


class Newton:
    """Solves one design's laws. ``first`` is a mapping to begin with; its parameter s stays."""

    def __init__(self, laws: LawSystem, first: Mappings, knots: tuple[Array, Array]) -> None:
        self.laws, self.first = laws, first
        #: s is this much the feed fraction, and for the rest the aperture's.
        self._weight = 1.0 if (first.panels.values[2] == 1).all() else 0.5
        # So many corners are those of a smooth table, and halving serves better.
        self._knots = knots if sum(map(len, knots)) < _MOST_PANELS // 2 else (np.zeros(0),) * 2
        interfaces = laws.optics.interfaces if laws.optics else ()
        rims, grid = (laws.problem.sub_radius, laws.problem.rim_radius), np.linspace(0, 1, 33)
        self._has_loss = laws.optics is None or any(
            np.any(interface.keeps(rim * grid[:, None], np.pi / 2 * grid) != 1)
            for interface, rim in zip(interfaces, rims, strict=False)
        )

    def solve(self, start: Iterate, conditions: Sequence[EndValue], mapped: bool) -> Iterate | None:
        """Over the whole range, with each panel's error. None if the method does not settle."""
        found: Iterate | None = start
        for halvings in range(24):
            if found is None or (found := self.settle(found, conditions, mapped, True)) is None:
                return None
            rays = found.rays
            error = tail(rays.values / self.laws.scales[:, None, None]).max(axis=0)
            found = replace(found, rays=replace(rays, error=error))
            split = (error > _TOLERANCE + found.unsettled) & (rays.width > 1e-9)
            # An error that so many halvings leave large is that of a singular surface.
            if halvings > 5 and error.max() > 1e-5:
                return None
            if not split.any() or len(error) + split.sum() > _MOST_PANELS or halvings == 23:
                break
            found = found.on(np.append(rays.left, (rays.left + rays.right)[split] / 2))
        return found

    def settle(
        self, found: Iterate, conditions: Sequence[EndValue], mapped: bool, is_whole: bool = False
    ) -> Iterate | None:
        """On the given panels. If ``mapped``, the first mapping takes the energy law's place."""
        scales, earlier, long_steps = self.laws.scales[:, None, None], np.inf, 0
        wanted = [one._replace(value=one.value / scales[one.function].item()) for one in conditions]
        for _ in range(100):
            rays, constants = found.rays, found.constants
            system, scaled = self._system(found, mapped), replace(rays, values=rays.values / scales)
            if not all(np.isfinite(part).all() for part in system):
                return None
            try:
                step = newton_step(scaled, system, wanted, held=0)
            except np.linalg.LinAlgError:
                return None
            size = max(np.abs(step.values).max(), np.abs(step.constants).max())
            long_steps += size > 1e-2
            if long_steps > (25 if is_whole else 8) or not np.isfinite(size):
                return None
            share = _LONGEST_STEP / max(size, _LONGEST_STEP)
            constants = constants + share * step.constants * self.laws.constant_scales(constants)
            rays = replace(rays, values=rays.values + share * step.values * scales)
            found = Iterate(rays, constants, size * min(size / earlier, 1), step)
            if is_whole and not mapped and size < 0.05:
                found, moved = self._follow_knots(found)
                size = max(size, moved)
            # Either the error now squares at each step, or what is left is rounding.
            if size < 1e-13 or (size < 1e-8 and not 1e-4 < size / earlier < 0.9 and earlier < 1):
                return replace(found, unsettled=size * min(size / earlier, 1))
            earlier = size
        return None

    def _system(self, found: Iterate, mapped: bool) -> Linearised:
        """The laws, with the definition of s in place of the one that only checks the others."""
        laws, rays, problem = self.laws, found.rays, self.laws.problem
        system = laws.linearised(rays.values, rays.rates(rays.values), found.constants)
        (feed, aperture), s = laws.fractions(rays.values), rays.nodes

        def put(row: int, weight: float, target: Array) -> None:
            for part in system:
                part[:, :, row] = 0
            system.residual[..., row] = (weight * feed + (1 - weight) * aperture - target).T
            system.by_value[..., row, THETA1] = weight / problem.angle_span
            rate = problem.branch * problem.rim_radius / problem.radius_span
            system.by_value[..., row, X2P] = (1 - weight) * rate

        put(-1, self._weight, s)
        if mapped:
            put(laws.names.index("energy"), 0.0, fractions(s, self.first.panels.series(s))[1])
        return system

    def _follow_knots(self, found: Iterate) -> tuple[Iterate, float]:
        """Move an edge onto each corner of the patterns and each step in the loss.

        Also returns how far off they were.
        """
        rays, edges, places = found.rays, found.rays.edges, [self._steps_in_loss(found)]
        kept = np.ones(len(edges), bool)

        def give_way(at_edges: Array, knots: Array) -> float:
            nearest = np.abs(at_edges - knots[:, None]).argmin(axis=1)
            kept[nearest] = False
            return float(np.abs(at_edges[nearest] - knots).max(initial=0))

        worst = give_way(edges, places[0])
        if sum(map(len, self._knots)):
            s = rays.points(_PLACES).T
            for share, knots in zip(self.laws.fractions(rays.series(s)), self._knots, strict=True):
                worst = max(worst, give_way(np.append(share[:, 0], share[-1, -1]), knots))
                places.append(np.interp(knots, np.maximum.accumulate(share.ravel()), s.ravel()))
        if worst < 1e-13:
            return found, worst
        return found.on(np.concatenate([edges[kept], *places])), worst

    def _steps_in_loss(self, found: Iterate) -> Array:
        """Their values of s, which only the rays themselves can tell."""

        def kept(s: Array) -> Array:
            rays = found.rays.series(s.reshape(-1, 1))
            laws = self.laws.at(rays, np.ones_like(rays), found.constants)
            # Laws with no description show a loss only in their energy law.
            return np.reshape(laws.throughput if self.laws.optics else laws.energy, s.shape)

        return steps_of(kept, 0.0, 1.0)[0] if self._has_loss else np.zeros(0)
