"""The antenna's figures as smooth functions of the shape coefficients, at a fixed sampling."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from dualrefl.analysis.beam import sidelobes
from dualrefl.analysis.pattern import pattern_angles
from dualrefl.analysis.rays.methods import absorbed
from dualrefl.analysis.rays.shadows import Shadows
from dualrefl.analysis.rings.currents import Currents, CurrentSolver
from dualrefl.analysis.sky import Site
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.studies.optimize.shapes import ShapeFamily
from dualrefl_generated import radiation

#: How many of the highest sidelobes the search holds down in each plane.
_WATCHED_LOBES = 8
#: The step for derivatives, in radians of movement: far above rounding, far below a wavelength.
_STEP = 1e-4


@dataclass(frozen=True)
class Figures:
    """One value a frequency or lobe. As gradients, they have a last axis for the coefficients."""

    efficiency: Array
    #: Empty without blockage, when nothing acts back on the feed.
    radiated_power: Array
    #: Field at the watched sidelobes, over that on the axis. Empty if none are watched.
    sidelobes: Array
    #: The system temperature if G/T is the objective, and otherwise 1.
    temperature: Array


@dataclass(frozen=True)
class _Solved:
    currents: Currents
    #: The angles of the watched sidelobes, [plane, lobe].
    lobes: Array


class GainModel:
    """What steers the search. Coefficients are the subreflector's, then the main one's."""

    def __init__(
        self,
        sub: ShapeFamily,
        main: ShapeFamily,
        solvers: Sequence[CurrentSolver],
        watch_sidelobes: bool,
        site: Site | None,
        shadows: Shadows,
    ) -> None:
        """A ``site`` makes G/T the objective. The ``shadows`` stay as they are at the start."""
        self.site, self._shadows = site, shadows
        self._absorbed = absorbed(solvers[0].case)
        self.sub, self.main = sub, main
        self.size = sub.terms + main.terms
        self._solvers, self._watch = solvers, watch_sidelobes
        self._last: tuple[bytes, list[_Solved], Figures] | None = None

    def reflectors(self, coefficients: Array) -> Reflectors:
        sub, main = np.split(coefficients, [self.sub.terms])
        return Reflectors(self.sub.profile(sub), self.main.profile(main))

    def slack(self, coefficients: Array) -> Array:
        """Numbers that are all positive while both shapes keep to their limits."""
        sub, main = np.split(coefficients, [self.sub.terms])
        return np.concatenate([self.sub.slack(sub), self.main.slack(main)])

    def figures(self, coefficients: Array) -> Figures:
        return self._solve(coefficients)[1]

    def gradients(self, coefficients: Array) -> Figures:
        """A peak's height changes as the pattern does at its angle, so the angles can stay put."""
        here = self.figures(coefficients)
        moved = [self._measure(solved) for solved in self._neighbours(coefficients)]
        return Figures(
            *(
                np.stack([getattr(one, name) - value for one in moved], axis=-1) / _STEP
                for name, value in vars(here).items()
            )
        )

    def stiffness(self) -> Array:
        """About minus the Hessian of the efficiency at the start, from first derivatives alone.

        Gain is lost as the variance of the aperture's field, so this is the covariance of the
        changes that the coefficients make to that field. It tells the search at once that a
        change to one reflector must be undone by the other, which it would learn only slowly.
        """
        start = np.zeros(self.size)
        currents = self._solve(start)[0][-1].currents
        rings = currents.main.mesh.rings
        area = currents.main.mesh.weights * rings.r * rings.dr
        moved = [_boresight_parts(solved[-1].currents) for solved in self._neighbours(start)]
        changes = (np.array(moved) - _boresight_parts(currents)) / _STEP
        changes -= np.outer(changes.sum(axis=1), area / area.sum())
        return np.asarray(((changes / area) @ changes.conj().T).real)

    def _solve(self, coefficients: Array) -> tuple[list[_Solved], Figures]:
        if self._last is None or self._last[0] != coefficients.tobytes():
            sub, main = np.split(coefficients, [self.sub.terms])
            profiles = self.sub.quick_profile(sub), self.main.quick_profile(main)
            solved = []
            for solver in self._solvers:
                surfaces = map(solver.surface, ("sub", "main"), profiles)
                currents = solver.solve(*surfaces)
                solved.append(_Solved(currents, self._highest_lobes(currents)))
            self._last = coefficients.tobytes(), solved, self._measure(solved)
        return self._last[1:]

    def _neighbours(self, coefficients: Array) -> Iterator[list[_Solved]]:
        """A step in each coefficient. The reflector that it does not move is prepared already."""
        here = self._solve(coefficients)[0]
        for index, step in enumerate(_STEP * np.eye(self.size)):
            sub, main = np.split(coefficients + step, [self.sub.terms])
            solved = []
            for solver, known in zip(self._solvers, here, strict=True):
                if index < self.sub.terms:
                    pair = solver.surface("sub", self.sub.quick_profile(sub)), known.currents.main
                else:
                    pair = known.currents.sub, solver.surface("main", self.main.quick_profile(main))
                solved.append(_Solved(solver.solve(*pair), known.lobes))
            yield solved

    def _highest_lobes(self, currents: Currents) -> Array:
        if not self._watch:
            return np.empty((2, 0))
        theta = pattern_angles(currents.case.main_wavelengths, currents.field.reach)
        found = [sidelobes(theta, plane) for plane in currents.field.planes(theta)]
        # A pattern with fewer lobes repeats some; the last angle serves if it has none.
        highest = [np.append(angles[np.argsort(-gains)], theta[-1]) for angles, gains in found]
        return np.array([np.resize(angles, _WATCHED_LOBES) for angles in highest])

    def _measure(self, band: Sequence[_Solved]) -> Figures:
        efficiency, radiated, levels = [], [], []
        for solved in band:
            currents, count = solved.currents, solved.lobes.shape[1]
            e_plane, h_plane = np.abs(currents.field.find_planes(np.append(0.0, solved.lobes)))
            efficiency.append(e_plane[0] ** 2 / currents.case.ideal_gain)
            levels.append(np.append(e_plane[1 : 1 + count], h_plane[1 + count :]) / e_plane[0])
            if currents.radiated_power is not None:
                radiated.append(currents.radiated_power)
        return Figures(
            self._shadows.efficiency * np.array(efficiency),
            np.array(radiated),
            np.concatenate(levels),
            np.array([self._temperature(solved.currents) for solved in band]),
        )

    def _temperature(self, currents: Currents) -> float:
        if (site := self.site) is None:
            return 1.0
        spread = replace(self._shadows.scattering(currents.spread()), absorbed=self._absorbed)
        return site.antenna_temperature_k(spread.ground_share(site.elevation_deg)) + site.receiver_k


def _boresight_parts(currents: Currents) -> ComplexArray:
    """What each ring of the main reflector adds to the field on the axis."""
    rings, a, b = currents.main.sheet(currents.on_main)
    return radiation.ring_pattern(0.0, *rings, a, b).e
