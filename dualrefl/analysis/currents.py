"""Solve for the currents on both reflectors, by physical optics or the moment method on each."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import numpy as np
from scipy.sparse.linalg import LinearOperator, gmres

from dualrefl.analysis.coupling import Stations, electric_matrix, optics_matrices
from dualrefl.analysis.far_field import RadiatedField, Sheet
from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.mesh import Mesh, mesh_profile
from dualrefl.analysis.moment_method import Conductor
from dualrefl.analysis.sampling import RIGOROUS, Sampling
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Profile
from dualrefl.numerics.arrays import ComplexArray
from dualrefl.progress import Progress, silent


@dataclass(frozen=True)
class Surface:
    """One meshed reflector. Without a ``conductor``, its current is that of physical optics."""

    profile: Profile
    mesh: Mesh
    feed: FeedSource
    #: +1 if the lit side faces along the beam, as the main reflector's does, and -1 if not.
    facing: int
    conductor: Conductor | None

    @cached_property
    def weights(self) -> ComplexArray:
        return np.tile(self.mesh.weights, 2).astype(complex)

    @cached_property
    def _from_feed(self) -> ComplexArray:
        return self.feed.on_rings(self.mesh.rings, near=self.facing < 0)

    @cached_property
    def feed_current(self) -> ComplexArray:
        """The current that the feed alone drives."""
        electric, optics = self._from_feed
        if self.conductor is not None:
            return self.response(electric.ravel())
        r, z, dr, dz = self.mesh.rings
        lit = self.facing * (r * dz - z * dr) > 0
        return self.response((lit * optics).ravel())

    def response(self, incident: ComplexArray) -> ComplexArray:
        """The current, from tangential E for a conductor, or else from 2 n x H with n upward."""
        if self.conductor is None:
            return self.facing * incident
        return self.conductor.current(incident)

    def sheet(self, current: ComplexArray) -> Sheet:
        a, b = (self.weights * current).reshape(2, -1)
        return Sheet(self.mesh.rings, a, b)

    def power_taken(self, current: ComplexArray) -> float:
        """The work that the feed's field does on a current, over the feed's own power."""
        reaction = np.vdot(self.weights * current, self._from_feed[0])
        # A turn of cos(phi)^2 gives pi, and a pattern of gains integrates to 4 pi.
        return float(reaction.real) / 4


@dataclass(frozen=True)
class Currents:
    """A solved antenna. Unblocked, only the main reflector radiates, lit once by the other."""

    sub: Surface
    main: Surface
    on_sub: ComplexArray
    on_main: ComplexArray
    blockage: bool

    @cached_property
    def far_field(self) -> RadiatedField:
        feed, main = self.sub.feed, self.main.sheet(self.on_main)
        if self.blockage:
            return RadiatedField((main, self.sub.sheet(self.on_sub)), feed, with_feed=True)
        # Behind the dish its currents only cancel the subreflector's field, which is left out.
        return RadiatedField((main,), feed, with_feed=False, reach=np.pi / 2)

    @property
    def whole_field(self) -> RadiatedField:
        """The feed and both reflectors over the whole sphere, with or without blockage."""
        if self.blockage:
            return self.far_field
        sheets = self.main.sheet(self.on_main), self.sub.sheet(self.on_sub)
        return RadiatedField(sheets, self.sub.feed, with_feed=True)

    def power_balance(self) -> float:
        """The power that the currents radiate, over the power that they take from the feed."""
        taken = self.sub.power_taken(self.on_sub)
        if self.blockage:
            return self.far_field.scattered_power / (taken + self.main.power_taken(self.on_main))
        alone = RadiatedField((self.sub.sheet(self.on_sub),), self.sub.feed, with_feed=False)
        return alone.scattered_power / taken


@dataclass(frozen=True)
class CurrentSolver:
    """A method at one frequency and one sampling. It serves any shapes between the same rims."""

    feed: FeedSource
    method: str
    blockage: bool
    sampling: Sampling
    progress: Progress = silent

    def surface(self, which: str, profile: Profile) -> Surface:
        """Prepare the "sub" or the "main" reflector."""
        feed, sampling = self.feed, self.sampling
        breaks = sampling.sub_breaks if which == "sub" else sampling.main_breaks
        mesh = mesh_profile(profile, breaks, sampling.order, feed.wavenumber, feed.origin)
        conductor = None
        if which in RIGOROUS[self.method]:
            conductor = Conductor(mesh, partial(self.progress, f"{which} reflector"))
        return Surface(profile, mesh, feed, -1 if which == "sub" else 1, conductor)

    def solve(self, sub: Surface, main: Surface) -> Currents:
        to_main, to_sub = self._couplings(sub, main)

        def main_from(current: ComplexArray) -> ComplexArray:
            return main.response(to_main @ (sub.weights * current))

        if to_sub is None:
            return Currents(sub, main, sub.feed_current, main_from(sub.feed_current), False)

        def sub_from(current: ComplexArray) -> ComplexArray:
            return sub.response(to_sub @ (main.weights * current))

        on_sub = all_bounces(
            sub.feed_current + sub_from(main.feed_current), lambda one: sub_from(main_from(one))
        )
        return Currents(sub, main, on_sub, main.feed_current + main_from(on_sub), True)

    def _couplings(self, sub: Surface, main: Surface) -> tuple[ComplexArray, ComplexArray | None]:
        """What each surface's `response` takes, for unit currents on the other."""
        k, origin, profile = self.feed.wavenumber, self.feed.origin, main.profile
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
            return electric, electric.T if self.blockage else None
        optics = optics_matrices(*given, both_ways=self.blockage and sub.conductor is None)
        if not self.blockage:
            return optics[0], None
        return optics[0], optics[1] if sub.conductor is None else electric_matrix(*given).T


def all_bounces(
    first: ComplexArray, round_trip: Callable[[ComplexArray], ComplexArray], tolerance: float = 1e-9
) -> ComplexArray:
    """The sum of a current and all its round trips between the reflectors."""
    size = len(first)
    operator = LinearOperator((size, size), lambda one: one - round_trip(one), dtype=complex)
    current, failed = gmres(operator, first, rtol=tolerance, restart=min(size, 200), maxiter=2)
    if failed:
        raise InputError(
            "the waves between the two reflectors do not settle, so the pair is a closed "
            "resonator and no antenna; move the reflectors apart, or leave out blockage"
        )
    return np.asarray(current)
