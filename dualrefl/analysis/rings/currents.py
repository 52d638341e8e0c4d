"""Solve for the currents on both reflectors, by physical optics or the moment method on each."""

from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np

from dualrefl.analysis.bounces import all_bounces
from dualrefl.analysis.case import Case
from dualrefl.analysis.far_field import AxialField, Planes
from dualrefl.analysis.rings.coupling import Stations, electric_matrix, optics_matrices
from dualrefl.analysis.rings.lighting import Lighting
from dualrefl.analysis.rings.mesh import Mesh, mesh_profile
from dualrefl.analysis.rings.moment_method import Conductor
from dualrefl.analysis.rings.radiation import RadiatedField, Sheet
from dualrefl.analysis.rings.sampling import Sampling
from dualrefl.analysis.sky import PowerSpread
from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.progress import Progress, silent


@dataclass(frozen=True)
class Reflector:
    """One meshed reflector. Without a ``conductor``, its current is that of physical optics."""

    profile: Profile
    mesh: Mesh
    #: +1 if the lit side faces along the beam, as the main reflector's does, and -1 if not.
    facing: int
    conductor: Conductor | None
    #: The source's tangential E, and the current that it drives by physical optics if lit from +z.
    from_feed: ComplexArray
    #: What each ring reflects, over what metal would.
    coating: ComplexArray

    @cached_property
    def weights(self) -> ComplexArray:
        """Turn its current into the sources of the wave that it reflects."""
        return np.tile(self.mesh.weights * self.coating, 2)

    @cached_property
    def feed_current(self) -> ComplexArray:
        """The current that the feed alone drives."""
        return self.response(self.from_feed[0 if self.conductor else 1].ravel())

    def response(self, incident: ComplexArray) -> ComplexArray:
        """The current, from tangential E for a conductor, or else from 2 n x H with n upward."""
        if self.conductor is None:
            return self.facing * incident
        return self.conductor.current(incident)

    def sheet(self, current: ComplexArray, seen_from: int = 0) -> Sheet:
        """From behind, a coated mirror casts the shadow of a metal one. +1 is from ahead."""
        weights = np.tile(self.mesh.weights, 2) if seen_from == -self.facing else self.weights
        a, b = (weights * current).reshape(2, -1)
        return Sheet(self.mesh.rings, a, b)

    def power_taken(self, current: ComplexArray) -> float:
        """The work that the feed's field does on a current, over the feed's own power."""
        reaction = np.vdot(self.weights * current, self.from_feed[0])
        # A turn of cos(phi)^2 gives pi, and a pattern of gains integrates to 4 pi.
        return float(reaction.real) / 4


@dataclass(frozen=True)
class Currents:
    """A solved antenna. Unblocked, only the main reflector radiates, lit once by the other."""

    case: Case
    sub: Reflector
    main: Reflector
    on_sub: ComplexArray
    on_main: ComplexArray

    @cached_property
    def field(self) -> AxialField:
        if self.case.options.blockage and self.case.system.optics.has_point_source:
            return self._whole_field
        # Behind the dish its currents only cancel the subreflector's field, which is left out.
        sheets = [self.main.sheet(self.on_main)]
        if self.case.options.blockage:
            # Any other source is left out too, and with it the currents that only stop its rays.
            sheets.append(self.sub.sheet(self.on_sub - self.sub.feed_current, seen_from=1))
        planes = self._radiated(*sheets, with_feed=False)
        return AxialField(self._in_free_space(planes), **self.case.field_keys(np.pi / 2))

    def spread(self) -> PowerSpread:
        """Of the feed and both reflectors over the whole sphere, with or without blockage."""
        knots = np.pi / 2, self.case.feed.pattern.extent
        return self._whole_field.spread(self.case.meridians, knots)

    @property
    def radiated_power(self) -> float | None:
        """All that leaves, over the feed's own power, where the pattern holds it all."""
        if not (self.case.options.blockage and self.case.system.optics.has_point_source):
            return None
        if self._conserves_power:
            return self._ahead.radiated_power
        in_pattern = self._ahead.power_toward(1) + self._seen_from(-1).power_toward(-1)
        return in_pattern + 1 - self.case.feed.pattern.power_fraction

    @property
    def power_balance(self) -> float | None:
        """The power that the currents radiate, over the power that they take from the feed."""
        if not self._conserves_power:
            return None
        taken = self.sub.power_taken(self.on_sub)
        if self.case.options.blockage:
            return self._ahead.scattered_power / (taken + self.main.power_taken(self.on_main))
        return self._radiated(self.sub.sheet(self.on_sub), with_feed=False).scattered_power / taken

    @property
    def _conserves_power(self) -> bool:
        return all(self.case.system.has_metal) and self.case.system.optics.has_point_source

    @cached_property
    def _ahead(self) -> RadiatedField:
        return self._seen_from(1)

    def _seen_from(self, side: int) -> RadiatedField:
        sheets = self.main.sheet(self.on_main, side), self.sub.sheet(self.on_sub, side)
        return self._radiated(*sheets, with_feed=True)

    @cached_property
    def _whole_field(self) -> AxialField:
        planes: Planes = self._ahead
        if not all(self.case.system.has_metal):
            planes = partial(_by_halves, self._ahead, self._seen_from(-1))
        # Where the beam leaves a medium, what goes sideways and back never gets out.
        is_open = self.case.system.optics.index == 1
        keys = self.case.field_keys(np.pi if is_open else np.pi / 2)
        return AxialField(self._in_free_space(planes), has_spillover=True, **keys)

    def _radiated(self, *sheets: Sheet, with_feed: bool) -> RadiatedField:
        feed, main = self.case.feed, self.main.profile
        height = feed.wavenumber * (float(main.z(main.outer_radius)) - feed.origin)
        return RadiatedField(sheets, feed, with_feed, height)

    def _in_free_space(self, planes: Planes) -> Planes:
        """The aperture's field is the same on both sides, so its pattern only widens."""
        if (index := self.case.system.optics.index) == 1:
            return planes
        return lambda theta: planes(np.arcsin(np.sin(theta) / index)) / index


def _by_halves(ahead: Planes, behind: Planes, theta: Array) -> ComplexArray:
    return np.where(theta <= np.pi / 2, ahead(theta), behind(theta))


@dataclass(frozen=True)
class CurrentSolver:
    """A method at one frequency and one sampling. It serves any shapes between the same rims."""

    case: Case
    #: How many of the reflectors the moment method takes: none, the subreflector, or both.
    conductors: int
    sampling: Sampling
    progress: Progress = silent

    def surface(self, which: str, profile: Profile) -> Reflector:
        """Prepare the "sub" or the "main" reflector."""
        feed, sampling, place = self.case.feed, self.sampling, ("sub", "main").index(which)
        breaks = (sampling.sub_breaks, sampling.main_breaks)[place]
        mesh = mesh_profile(profile, breaks, sampling.order, feed.wavenumber, feed.origin)
        conductor = None
        if place < self.conductors:
            conductor = Conductor(mesh, partial(self.progress, f"{which} reflector"))
        lit = self._lighting.from_feed(mesh.rings, place), self._lighting.coating(mesh.rings, place)
        return Reflector(profile, mesh, 2 * place - 1, conductor, *lit)

    @cached_property
    def _lighting(self) -> Lighting:
        return Lighting(self.case)

    def solve(self, sub: Reflector, main: Reflector) -> Currents:
        to_main, to_sub = self._couplings(sub, main)

        def main_from(current: ComplexArray) -> ComplexArray:
            return main.response(to_main @ (sub.weights * current))

        if to_sub is None:
            return Currents(self.case, sub, main, sub.feed_current, main_from(sub.feed_current))

        def sub_from(current: ComplexArray) -> ComplexArray:
            return sub.response(to_sub @ (main.weights * current))

        on_sub = all_bounces(
            sub.feed_current + sub_from(main.feed_current), lambda one: sub_from(main_from(one))
        )
        return Currents(self.case, sub, main, on_sub, main.feed_current + main_from(on_sub))

    def _couplings(
        self, sub: Reflector, main: Reflector
    ) -> tuple[ComplexArray, ComplexArray | None]:
        """What each surface's `response` takes, for unit currents on the other."""
        k, origin, profile = self.case.feed.wavenumber, self.case.feed.origin, main.profile
        blockage = self.case.options.blockage
        stations = Stations(
            lambda r: k * (profile.z(r / k) - origin),
            k * profile.inner_radius,
            k * profile.outer_radius,
            self.sampling.stations,
        )
        advance = partial(self.progress, "coupling")
        given = main.mesh.rings, sub.mesh.rings, stations, advance
        if main.conductor is not None:
            electric = electric_matrix(*given)
            return electric, electric.T if blockage else None
        optics = optics_matrices(*given, both_ways=blockage and sub.conductor is None)
        if not blockage:
            return optics[0], None
        return optics[0], optics[1] if sub.conductor is None else electric_matrix(*given).T
