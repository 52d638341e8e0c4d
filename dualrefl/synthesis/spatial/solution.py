"""A potential on one disc, and the rays that it stands for."""

from dataclasses import dataclass
from functools import cached_property
from typing import Protocol

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import find_own_points
from dualrefl.numerics.zernike import DiscSeries
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl_generated import offset as kernels


@dataclass(frozen=True, eq=False)
class OffsetRays:
    """Rays through an offset antenna. A vector has x, y and z on its last axis."""

    #: From the feed's axis, and about it from the side of greater tilt toward +y, in radians.
    theta1: Array
    phi1: Array
    #: The unit vector from the feed.
    direction: Array
    #: The points of reflection.
    sub: Array
    main: Array
    #: Unit normals, on the side that the rays are on.
    sub_normal: Array
    main_normal: Array
    #: The lengths from the feed to the subreflector, and from there to the main reflector.
    r1: Array
    rho2: Array
    #: The aperture's area that a unit of the feed's solid angle lights, or of a beam's area.
    spread: Array
    #: The unit vector from the main reflector.
    exit_direction: Array
    #: The share of its power that the formulation's `keeps` leave a ray.
    throughput: Array

    @property
    def aperture(self) -> Array:
        """Where each ray, or its line, crosses the plane z = 0."""
        along = self.exit_direction / self.exit_direction[..., 2:]
        return np.asarray(self.main - self.main[..., 2:] * along)

    def columns(self) -> dict[str, Array]:
        """The columns of surfaces.csv that hold the surfaces."""
        # The round trip through radians would leave 29.999999999999996 for 30.
        angles = np.degrees([self.theta1, self.phi1]).round(13)
        table = dict(zip(("theta1_deg", "phi1_deg"), angles, strict=True))
        for name in ("sub", "main", "sub_normal", "main_normal"):
            table |= {f"{name}_{axis}": getattr(self, name)[..., n] for n, axis in enumerate("xyz")}
        return {name: values.ravel() for name, values in table.items()}


class Solved(Protocol):
    """What either solver gives. Lengths are in radii of the aperture.

    An "own" point is one of the solver's ``disc``, over which both surfaces are smooth.
    """

    @property
    def layout(self) -> OffsetLayout: ...

    @property
    def disc(self) -> Disc: ...

    @property
    def path(self) -> float: ...

    @property
    def error(self) -> float: ...

    @property
    def degree(self) -> int: ...

    @property
    def is_even(self) -> bool:
        """Whether y = 0 is a plane of symmetry."""

    def magnification(self, own: ComplexArray) -> Array:
        """The other disc's area that a unit of this one's stands for."""

    def rays(self, own: ComplexArray, radius: float = 1.0) -> OffsetRays:
        """``radius`` is the aperture's, in the unit wanted."""

    def points(self, own: ComplexArray, radius: float = 1.0) -> tuple[Array, Array]:
        """Those of the same rays on each surface, and no more."""

    def own_points(self, disc: Disc, points: ComplexArray) -> ComplexArray:
        """Those of the rays through given points of either disc."""


@dataclass(frozen=True, eq=False)
class OffsetSolution:
    """Two plain mirrors, ``Solved`` by a potential on one disc."""

    layout: OffsetLayout
    disc: Disc
    potential: DiscSeries
    #: From the feed to the plane z = 0.
    path: float
    #: The own point, a real one, of the ray through the other disc's centre.
    to_centre: float
    #: How far a ray's point in the other disc may be from the exact one.
    error: float = 0.0
    is_even = True

    @property
    def degree(self) -> int:
        return self.potential.degree

    def magnification(self, own: ComplexArray) -> Array:
        return self.rates(own).magnification

    def partner(self, own: ComplexArray) -> ComplexArray:
        return kernels.partner(own, *self.potential(own)[:2], *self.coupling).point

    def rates(self, own: ComplexArray) -> kernels.PartnerRates:
        return kernels.partner_rates(own, *self.potential(own), *self.coupling)

    @cached_property
    def coupling(self) -> tuple[float, float, float, float]:
        return self.layout.coupling(self.path, self.disc)

    def rays(self, own: ComplexArray, radius: float = 1.0) -> OffsetRays:
        jet, layout = self.potential(own), self.layout
        other = kernels.partner(own, *jet[:2], *self.coupling)
        ratio = kernels.partner_rates(own, *jet, *self.coupling).magnification
        a, b, potentials = own, other.point, (jet.value, other.potential)
        if self.disc == "aperture":
            # Where the aperture is dark, a tube of no solid angle lights some area.
            a, b, potentials, ratio = b, a, potentials[::-1], 1 / np.maximum(ratio, 1e-300)
        ray = kernels.ray(a.real, a.imag, b.real, b.imag, *potentials, *layout.numbers, self.path)
        solid_angle = kernels.feed_density(a.real, a.imag, layout.cone, 1.0)

        def vector(name: str) -> Array:
            return np.stack([getattr(ray, f"{name}_{axis}") for axis in "xyz"], axis=-1)

        return OffsetRays(
            theta1=layout.feed_angle(np.abs(a)),
            phi1=np.angle(a) % (2 * np.pi),
            direction=vector("first"),
            sub=radius * vector("sub"),
            main=radius * vector("main"),
            sub_normal=vector("sub_normal"),
            main_normal=vector("main_normal"),
            r1=radius * ray.r1,
            rho2=radius * ray.rho2,
            spread=ratio * kernels.aperture_density(radius, 1.0) / solid_angle,
            exit_direction=np.broadcast_to([0.0, 0.0, 1.0], (*ray.r1.shape, 3)),
            throughput=np.ones_like(ray.r1),
        )

    def points(self, own: ComplexArray, radius: float = 1.0) -> tuple[Array, Array]:
        rays = self.rays(own, radius)
        return rays.sub, rays.main

    def own_points(self, disc: Disc, points: ComplexArray) -> ComplexArray:
        return points if disc == self.disc else find_own_points(self.partner, points)
