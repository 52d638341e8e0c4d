"""A formulation's residuals and their Jacobian, at some rays of one design with no axis."""

from collections.abc import Hashable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.model.optics import DescribedOptics, Interface
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl.synthesis.spatial.power import DiscPower
from dualrefl_generated import disc_rays
from dualrefl_generated.axial import Legs, Lengths, Moves, Places, Slides, Turns, Wanted

#: The fields: a ray's point in the other disc, and two legs' lengths in radii of the aperture.
OTHER_X, OTHER_Y, R1, RHO3 = range(4)
#: The unknown constants: the path, in those radii, and the scale of the aperture's power.
PATH, SCALE = "path", "scale"
LAWS = ("snell_u", "snell_v", "path", "energy")


class Quantities(dict[str, Any]):
    """Those of some rays, by the kernels' names. ``rates[name][unknown]`` are their derivatives.

    An unknown is a constant, or a field with 0 for its value and 1 or 2 for its slopes.
    """

    def __init__(self) -> None:
        self.rates: dict[str, dict[Hashable, Any]] = {}

    def put(self, name: str, value: Any, **partials: Any) -> None:
        self[name] = value
        for by, partial in partials.items():
            self._chain(name, by, partial)

    def take(self, results: NamedTuple) -> None:
        """A kernel's steps, and their partial derivatives, which come in the order of the steps."""
        for field, value in zip(results._fields, results, strict=True):
            name, _, by = field.partition("_by_")
            if by:
                self._chain(name, by, value)
            else:
                self[name] = value

    def groups(self, *kinds: Any) -> list[Any]:
        return [kind(*(self[name] for name in kind._fields)) for kind in kinds]

    def vector(self, name: str) -> Array:
        """With x, y and z on the last axis."""
        return np.stack([self[f"{name}_{axis}"] for axis in "xyz"], axis=-1)

    def _chain(self, name: str, by: str, partial: Any) -> None:
        for unknown, rate in self.rates.get(by, {}).items():
            own = self.rates.setdefault(name, {})
            own[unknown] = own.get(unknown, 0.0) + partial * rate


class DiscLaws:
    """The laws of ``kernels`` for one design. What they are given is in the design's unit."""

    def __init__(
        self, design: Design, kernels: Kernels, optics: DescribedOptics, layout: OffsetLayout
    ) -> None:
        self.design, self.kernels, self.optics, self.layout = design, kernels, optics, layout
        self.rims, self.path = design.rim_radii, design.aperture_field.path_xy
        self.radius = radius = self.rims[1]
        #: Whether y = 0 is a plane of symmetry.
        self.is_even = self.path.is_even and all(map(self._is_even, optics.interfaces))
        size = (0.0, self.rims[0]) if optics.collimated else (layout.cone, 0.0)
        self._source = disc_rays.Source(layout.tilt, *size)
        amplitude = design.aperture_field.amplitude
        assert amplitude is not None
        self._patterns = {
            "I1": DiscPower(lambda at: design.feed_pattern.power(layout.feed_angle(at))),
            "I3": DiscPower(lambda at: amplitude(radius * at) ** 2),
        }

    @cached_property
    def central_legs(self) -> dict[int, float]:
        """r1 on the feed's axis, and rho3 at the aperture's centre, in radii."""
        slopes = (self.path(np.zeros(1), np.zeros(1), *orders) for orders in ((1, 0), (0, 1)))
        rise = self.kernels.exit_ray(*slopes, *self.rims).third_z.item()
        return {R1: self.layout.sub_distance, RHO3: -self.layout.main_z / np.float64(rise)}

    def at(
        self,
        disc: Disc,
        own: ComplexArray,
        fields: Array,
        constants: tuple[float, float] | None = None,
        share: float = 1.0,
        linearised: bool = False,
    ) -> Quantities:
        """For the fields' values and slopes at points of ``disc``.

        The patterns are taken to the power ``share``. With no ``constants`` both are 1, and the
        two sides of the energy law are then a tube's sizes.
        """
        rays, radius = Quantities(), self.radius
        mine, other = "ab" if disc == "feed" else "ba"
        names = f"{other}_x", f"{other}_y", "r1", "rho3"
        for part, suffix in enumerate(("", "_u", "_v")):
            rays[f"{mine}_x{suffix}"] = (own.real, 1.0, 0.0)[part]
            rays[f"{mine}_y{suffix}"] = (own.imag, 0.0, 1.0)[part]
            for field, (name, unit) in enumerate(zip(names, (1, 1, radius, radius), strict=True)):
                rays[name + suffix] = unit * fields[part, field]
                if linearised:
                    rays.rates[name + suffix] = {(field, part): unit}
        if linearised:
            rays.rates |= {"constant": {PATH: radius}, "scale": {SCALE: 1.0}}
        path, scale = constants or (0.0, 1.0)
        self._put_aperture(rays, radius * path)
        for name, point, size in ("I1", "a", 1.0), ("I3", "b", scale):
            x, y = rays[f"{point}_x"], rays[f"{point}_y"]
            power, rate = np.ones(()), np.zeros(())
            if constants is not None:
                power, rate = self._patterns[name].with_rate(np.nan_to_num(x**2 + y**2), share)
            slopes = {f"{point}_x": 2 * size * rate * x, f"{point}_y": 2 * size * rate * y}
            rays.put(name, size * power, **slopes, scale=power * (name == "I3"))
        rays.take(self.kernels.exit_ray(rays["Cp_x"], rays["Cp_y"], *self.rims))
        ends, changes = rays.groups(disc_rays.Ends, disc_rays.Changes)
        rays.take(disc_rays.ray(ends, changes, self._source))
        rays.take(self.residuals(rays))
        return rays

    def points(self, disc: Disc, own: ComplexArray, values: Array) -> Array:
        """Those of ``at`` on each surface, as (surface, ..., xyz), from the fields' values."""
        mine, other = (own.real, own.imag), (values[OTHER_X], values[OTHER_Y])
        feed, aperture = (mine, other) if disc == "feed" else (other, mine)
        x, y = self.radius * aperture[0], self.radius * self.layout.width * aperture[1]
        third = self.kernels.exit_ray(self.path(x, y, 1, 0), self.path(x, y, 0, 1), *self.rims)[:3]
        ends: Any = (
            *feed,
            x + self.radius * self.layout.main_x,
            y,
            *self.radius * values[R1:],
            *third,
            *self._source,
        )
        parts = np.reshape(disc_rays.points(*ends), (2, 3, *own.shape))
        return np.moveaxis(parts, 1, -1)

    def residuals(self, rays: Quantities, **changed: Any) -> Any:
        """The results of the kernel ``disc_residuals``, perhaps with another Cp, I1 or I3."""
        *groups, wanted = rays.groups(Places, Legs, Lengths, Turns, Slides, Moves, Wanted)
        return self.kernels.disc_residuals(*groups, wanted._replace(**changed), *self.rims)

    def _put_aperture(self, rays: Quantities, constant: float) -> None:
        """The ray's place there, its neighbours' moves, and the path with its slopes."""
        half_x, half_y = self.radius, self.radius * self.layout.width
        for axis, centre, half in ("x", half_x * self.layout.main_x, half_x), ("y", 0.0, half_y):
            rays.put(f"aperture_{axis}", centre + half * rays[f"b_{axis}"], **{f"b_{axis}": half})
            for move, name in ("move1", f"b_{axis}_u"), ("move2", f"b_{axis}_v"):
                rays.put(f"{move}_{axis}", half * rays[name], **{name: half})
        x, y = half_x * rays["b_x"], half_y * rays["b_y"]
        for name, i, j in ("Cp", 0, 0), ("Cp_x", 1, 0), ("Cp_y", 0, 1):
            by_x, by_y = self.path(x, y, i + 1, j), self.path(x, y, i, j + 1)
            rays.put(name, self.path(x, y, i, j), aperture_x=by_x, aperture_y=by_y)
        rays.put("Cp", rays["Cp"] + constant, constant=1.0)

    def _is_even(self, interface: Interface) -> bool:
        reach = self.radius * (1 + max(self.layout.width, abs(self.layout.main_x)))
        # Places of every scale, since the first surface's is not yet known.
        x, y = reach * np.random.default_rng(0).uniform(-1, 1, (2, 2000)) ** 3
        incidence = np.linspace(0, 1.5, 2000)
        sides = [
            (interface.phase_at(x, side), interface.keeps_at(x, side, incidence) + 0 * x)
            for side in (y, -y)
        ]
        return np.allclose(sides[0], sides[1], rtol=1e-13, atol=0, equal_nan=True)
