"""A feed's true field on a subreflector."""

from dataclasses import dataclass

import numpy as np

from dualrefl.errors import InputError
from dualrefl.model.feeds.gaussian_beam import GaussianBeam
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.model.feeds.spherical import Modes, ahead, expand
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl_generated import radiation


def spreading(planes: ComplexArray, r: Array, z: Array, dr: Array, dz: Array) -> ComplexArray:
    """As ``NearField.on_rings``, if the far field toward each ring held at every distance."""
    kernels = radiation.feed_electric, radiation.feed_current
    return np.array([kernel(r, z, dr, dz, *planes) for kernel in kernels])


@dataclass(frozen=True)
class NearField:
    """A solution of Maxwell's equations, and whatever it leaves of the pattern as a far field.

    Lengths are in radians, from the feed's mean phase centre.
    """

    pattern: FeedPattern
    #: The wavenumber at which the pattern's phases hold.
    wavenumber: float
    #: How far that centre is in front of the pattern's reference point.
    shift: float
    exact: Modes | GaussianBeam
    #: The least distance from the centre of the modes to the subreflector.
    clearance: float

    def on_rings(self, r: Array, z: Array, dr: Array, dz: Array) -> ComplexArray:
        """Tangential E and the current if lit from +z, as [which, component, ring]."""
        theta = np.arctan2(r, z)
        rest = self.pattern.fields(theta, self.wavenumber) - self.exact.pattern(theta)
        far = spreading(rest * ahead(-self.shift, theta), r, z, dr, dz)
        return self.exact.on_rings(r, z + self.shift, dr, dz) + far

    def warnings(self, wavenumber: float, unit: str) -> tuple[str, ...]:
        """How much of the feed the modes cannot hold, if that matters."""
        if self.exact.missing <= 0.002:
            return ()
        limit = f"a feed that fits within the {self.clearance / wavenumber:.3g} {unit} to the "
        limit += "subreflector"
        if isinstance(self.exact, Modes) and len(self.exact.te) + 1 < self.clearance:
            limit = f"spherical modes up to degree {len(self.exact.te)}"
        return (
            f"{self.exact.missing:.1%} of the feed's power is in detail too fine for {limit}. "
            "That part is still treated as a far field.",
        )


def near_field(
    pattern: FeedPattern, wavenumber: float, shift: float, r: Array, z: Array
) -> NearField:
    """The field for a subreflector through the points (r, z). Arguments are as in `NearField`."""
    source = pattern.source
    origin = shift if pattern.mouth is None else wavenumber * pattern.mouth
    if source is not None:
        origin = source.origin
    height = z + shift - origin
    if pattern.mouth is not None and height[0] <= 0:
        raise InputError(
            "the horn's mouth reaches the subreflector. Make the horn smaller or its flare "
            "narrower, or reduce geometry.feed_half_angle_deg."
        )
    clearance = float(np.hypot(r, height).min())
    if source is None:
        source = expand(
            lambda at: pattern.fields(at, wavenumber), pattern.extent, origin, clearance
        )
    elif isinstance(source, Modes):
        source = source.within(clearance)
    return NearField(pattern, wavenumber, shift, source, clearance)
