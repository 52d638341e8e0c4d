"""Why no such antenna exists: what failed, at which radius, and what to change."""

import math
from dataclasses import dataclass
from typing import NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.design.geometry import Geometry
from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError
from dualrefl.numerics.arrays import Array, Flags, Indices
from dualrefl.numerics.curves import Table
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.problem import Problem

Codes: TypeAlias = NDArray[np.uint8]

_GENTLER = "Flatten the aperture's or the feed's phase"

#: For each ``ImpossibleDesignError.quantity`` that belongs to a ray: the fault, and the cure.
REASONS = {
    "phase_slope": (
        "the aperture's phase is too steep for any ray (|dCp/dx| reaches 1, or the medium's index)",
        "Flatten the aperture's path.",
    ),
    "feed_null": (
        "the feed's power has a null inside the subreflector's cone",
        "Keep the null out of the cone, with geometry.feed_half_angle_deg or "
        "geometry.feed_inner_angle_deg, or use a wider feed.",
    ),
    "aperture_null": (
        "the aperture's amplitude falls to zero or below, which needs a corner in the subreflector",
        "Keep it positive inside the lit aperture, or leave that part unlit with "
        "geometry.inner_diameter.",
    ),
    "grazing": (
        "the subreflector is singular: a ray grazes it",
        f"{_GENTLER}, or increase geometry.feed_offset.",
    ),
    "sub_distance": (
        "the subreflector is singular: its distance from the feed reaches zero or infinity",
        f"{_GENTLER}, or increase geometry.feed_offset or geometry.sub_diameter.",
    ),
    "ray_length": (
        "the path leaves no length for the ray between the reflectors",
        f"{_GENTLER}, or increase geometry.feed_offset.",
    ),
    "sub_fold": (
        "the subreflector folds back on itself (dx1 changes sign)",
        "Reduce geometry.feed_half_angle_deg, increase geometry.feed_offset, or flatten the "
        "feed's phase.",
    ),
    "main_fold": (
        "the main reflector folds back on itself (dx2 changes sign)",
        "Reduce the curvature of the aperture's path, or increase geometry.feed_offset.",
    ),
    "main_crosses_axis": (
        "the main reflector would have to cross the axis (x2 changes sign)",
        "Make the aperture's path flat at its centre, or increase geometry.inner_diameter.",
    ),
    "collision": (
        "the subreflector lies behind the main reflector",
        "Increase geometry.feed_offset.",
    ),
    "no_conic": (
        "no classical pair joins these rims (its mapping is not one to one)",
        "Change geometry.inner_diameter or geometry.feed_offset, or shape the aperture.",
    ),
    "rim_depth": (
        "no depth of the main reflector's inner edge brings its rim into the aperture plane",
        f"{_GENTLER}, or change geometry.feed_offset.",
    ),
    "sub_crosses_axis": (
        "the subreflector would have to cross the axis (x1 is negative)",
        "Increase geometry.feed_inner_angle_deg, or move the source outward.",
    ),
    "total_reflection": (
        "a face would have to bend a ray past the critical angle, to total internal reflection",
        "Raise the index, reduce geometry.feed_half_angle_deg, make the two rims more alike, or "
        "thicken the rim by reducing geometry.feed_offset.",
    ),
    "crossing_faces": (
        "the two faces meet or cross",
        "Thicken the lens by reducing geometry.feed_offset.",
    ),
    "no_rim_ray": (
        "no ray that obeys the laws joins the two rims",
        "Change the rims or geometry.feed_offset, or check the laws and their parameters.",
    ),
    "rim_missed": (
        "the laws do not carry the rays from rim to rim: they fix more than the design leaves free",
        "Make the design's rims and cone those that the laws imply, or write the laws in the "
        "design's own theta1max, x1max and x2max.",
    ),
    "convergence": (
        "the profiles do not converge: a surface is singular, or a pattern is noisy",
        "Smooth the patterns, or soften the tapers.",
    ),
    "dish_caustic": (
        "the subreflector would lie where neighbouring rays of the given dish cross",
        "Increase geometry.sub_diameter, or smooth the dish more, with fewer "
        "geometry.main_fit_terms.",
    ),
}
#: A status is an index into this.
STATUSES = ("ok", *REASONS)
OK, UNCONVERGED = STATUSES.index("ok"), STATUSES.index("convergence")


@dataclass(frozen=True, eq=False)
class Faults:
    """The first check that each design of a batch failed, and at which ray."""

    status: Codes
    #: The ray's radius in the aperture, and its feed angle if that is at fault; otherwise NaN.
    radius: Array
    angle: Array

    @classmethod
    def none(cls, count: int) -> "Faults":
        return cls(np.zeros(count, np.uint8), *np.full((2, count), np.nan))

    @property
    def sound(self) -> Flags:
        """Which designs have passed every check so far."""
        return np.asarray(self.status == OK)

    def mark(self, quantity: str, radius: Array, angle: Array | float = math.nan) -> None:
        """Record a check, which gives each design the radius at which it failed, or NaN."""
        failed = ~np.isnan(radius) & self.sound
        if failed.any():
            self.status[failed] = STATUSES.index(quantity)
            np.copyto(self.radius, radius, where=failed)
            np.copyto(self.angle, angle, where=failed)

    def take(self, designs: Indices) -> "Faults":
        return Faults(self.status[designs], self.radius[designs], self.angle[designs])

    def adopt(self, designs: Indices, later: "Faults") -> None:
        """Record what later checks found of some of the designs."""
        fresh = self.sound[designs]
        for ours, theirs in zip(vars(self).values(), vars(later).values(), strict=True):
            ours[designs[fresh]] = theirs[fresh]

    def raise_for(self, problem: Problem) -> None:
        """Refuse a batch of one in words, if it has a fault."""
        if self.status[0] != OK:
            raise self.refusal(problem)

    def refusal(self, problem: Problem) -> ImpossibleDesignError:
        quantity, radius, angle = STATUSES[self.status[0]], float(self.radius[0]), self.angle[0]
        fault, cure = REASONS[quantity]
        place = f"aperture radius {radius:.4g} {problem.design.length_unit}"
        if not math.isnan(angle):
            place += f" (feed angle {math.degrees(angle):.4g} degrees)"
        if problem.centre is not None and "feed's phase" in cure:
            cure += ' feed.phase = "ignore" takes the feed\'s phase as flat.'
        if isinstance(problem.path, Table) and quantity in ("main_fold", "convergence"):
            cure += " Rounding in a table of phase does this too: give more digits or fewer rows."
        return ImpossibleDesignError(
            f"no such antenna: {fault}, at {place}. {cure}", quantity, radius
        )


def refuse(problem: Problem, quantity: str, radius: Array | float) -> NoReturn:
    """Refuse a lone design, at the innermost of these radii."""
    faults = Faults.none(1)
    faults.mark(quantity, np.array([np.min(radius)]))
    raise faults.refusal(problem)


def _sizes(kernels: Kernels) -> list[tuple[str, str]]:
    """Pairs of keys of the geometry, of which the first must be the smaller."""
    pairs = [("inner_diameter", "main_diameter"), ("feed_inner_angle_deg", "feed_half_angle_deg")]
    # Only a mirror casts a shadow.
    return [("sub_diameter", "main_diameter")] * kernels.has_two_mirrors + pairs


def sizes_fit(geometry: Geometry, kernels: Kernels) -> Flags:
    """Whether the sizes alone allow each design."""
    pairs = (
        getattr(geometry, small) < getattr(geometry, large) for small, large in _sizes(kernels)
    )
    return np.asarray(math.prod(pairs) * _feed_fits(geometry), bool)


def _feed_fits(geometry: Geometry) -> Flags | bool:
    """The schema cannot bound the keys that follow from a given main reflector."""
    ahead = (geometry.feed_half_angle_deg < 90) & (geometry.feed_inner_angle_deg >= 0)
    return ahead & (abs(geometry.feed_offset) < math.inf)


def require_sizes(geometry: Geometry, kernels: Kernels) -> None:
    if geometry.sub_diameter < geometry.main_diameter and not _feed_fits(geometry):
        if geometry.feed_half_angle_deg >= 90:
            fault = "the feed lies beyond the subreflector's rim. Reduce geometry.feed_offset"
        elif geometry.feed_inner_angle_deg < 0:
            fault = "no feed ray reaches the dish's inner edge. Increase geometry.inner_diameter"
        else:
            fault = "no classical pair with these rims has this geometry.focal_length. Change it"
        raise ImpossibleDesignError(f"no such antenna: {fault}.", "size")
    for small, large in _sizes(kernels):
        if getattr(geometry, small) >= getattr(geometry, large):
            raise ImpossibleDesignError(
                f"no such antenna: geometry.{small} ({getattr(geometry, small):g}) must be less "
                f"than geometry.{large} ({getattr(geometry, large):g}). Reduce it.",
                "size",
            )


def require_ring_inside(design: Design, kernels: Kernels) -> None:
    """A ring radiates outward, so it must lie within the first surface's rim."""
    optics = None if kernels.is_shipped else kernels.optics(design)
    if optics is not None and 2 * optics.ring_radius >= design.geometry.sub_diameter:
        raise ImpossibleDesignError(
            f"no such antenna: the ring source's radius ({optics.ring_radius:g}) must be less than "
            "half of geometry.sub_diameter. Increase that.",
            "size",
        )
