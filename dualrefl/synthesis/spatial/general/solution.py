"""Four series on one disc, and the rays that they stand for."""

from dataclasses import dataclass

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import find_own_points
from dualrefl.numerics.zernike import DiscFields
from dualrefl.synthesis.spatial.general.laws import OTHER_X, OTHER_Y, DiscLaws, Quantities
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl.synthesis.spatial.solution import OffsetRays


@dataclass(frozen=True, eq=False)
class SeriesSolution:
    """Any described optics, ``Solved`` by four series on one disc."""

    laws: DiscLaws
    disc: Disc
    fields: DiscFields
    #: From the source to the plane z = 0, less the aperture's own path, in radii of the aperture.
    path: float
    #: The aperture's power density, over that of its pattern. It is negative for a mirror image.
    scale: float
    #: The own point of the ray through the other disc's centre.
    to_centre: complex = 0j
    #: How far a ray's points on the surfaces may be from the exact ones, in those radii.
    error: float = np.inf

    @property
    def layout(self) -> OffsetLayout:
        return self.laws.layout

    @property
    def degree(self) -> int:
        return self.fields.degree

    @property
    def is_even(self) -> bool:
        return self.laws.is_even

    def partner(self, own: ComplexArray) -> ComplexArray:
        values = self.fields.values(own)
        return np.asarray(values[OTHER_X] + 1j * values[OTHER_Y])

    def magnification(self, own: ComplexArray) -> Array:
        _, by_x, by_y = self.fields(own)
        area = by_x[OTHER_X] * by_y[OTHER_Y] - by_x[OTHER_Y] * by_y[OTHER_X]
        return np.asarray(self.laws.optics.feed_sense * area)

    def own_points(self, disc: Disc, points: ComplexArray) -> ComplexArray:
        return points if disc == self.disc else find_own_points(self.partner, points)

    def quantities(self, own: ComplexArray) -> Quantities:
        # A phase in terms of the radius may have no slope on the axis itself.
        own = np.where(own == 0, 1e-30 + 0j, own)
        with np.errstate(all="ignore"):
            return self.laws.at(self.disc, own, self.fields(own))

    def points(self, own: ComplexArray, radius: float = 1.0) -> tuple[Array, Array]:
        sub, main = self.laws.points(self.disc, own, self.fields.values(own))
        return sub * (radius / self.laws.radius), main * (radius / self.laws.radius)

    def rays(self, own: ComplexArray, radius: float = 1.0) -> OffsetRays:
        rays, unit = self.quantities(own), radius / self.laws.radius
        with np.errstate(all="ignore"):
            sent = np.abs(self.laws.residuals(rays, I3=0.0).energy)
            area = np.abs(self.laws.residuals(rays, I1=0.0).energy)
            # Where the aperture is dark, a tube of no size lights some area.
            spread = area / np.maximum(sent / rays["throughput"], 1e-300 * area)
        feed = rays["a_x"] + 1j * rays["a_y"]

        def lit_normal(name: str, arriving: str) -> Array:
            normal = rays.vector(f"{name}_normal")
            side = -np.sign((normal * rays.vector(arriving)).sum(axis=-1, keepdims=True))
            return np.asarray(side * normal / np.linalg.norm(normal, axis=-1, keepdims=True))

        return OffsetRays(
            theta1=self.layout.feed_angle(np.abs(feed)),
            phi1=np.angle(feed) % (2 * np.pi),
            direction=rays.vector("first"),
            sub=unit * rays.vector("sub"),
            main=unit * rays.vector("main"),
            sub_normal=lit_normal("sub", "first"),
            main_normal=lit_normal("main", "second"),
            r1=unit * rays["r1"],
            rho2=unit * rays["rho2"],
            spread=spread * (1.0 if self.layout.is_collimated else unit**2),
            exit_direction=rays.vector("third"),
            throughput=rays["throughput"],
        )
