"""Why no such antenna exists: what failed, at which radius, and what to change."""

import math
from dataclasses import dataclass
from typing import NamedTuple, NoReturn, TypeAlias

import numpy as np
from numpy.typing import NDArray

from dualrefl.design.geometry import Geometry
from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError
from dualrefl.numerics.arrays import Array, Flags, Indices
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.remedies import PHASES, advice

Codes: TypeAlias = NDArray[np.uint8]


class Reason(NamedTuple):
    fault: str
    #: In the order in which to try them, by their words or their names in ``remedies``.
    remedies: tuple[str, ...]
    #: How to say the size of the miss, where one can be measured.
    miss: str = ""


_AT_LEAST = "by at least {miss:.3g} {unit}"

#: For each ``ImpossibleDesignError.quantity`` that belongs to a ray.
REASONS = {
    "phase_slope": Reason(
        "the aperture's phase is too steep for any ray (|dCp/dx| reaches 1, or the medium's index)",
        ("flatten the aperture's path",),
        "the slope rises to {miss:.4g}",
    ),
    "feed_null": Reason(
        "the feed's power has a null inside the subreflector's cone",
        ("narrower", "leave the null inside geometry.feed_inner_angle_deg", "use a wider feed"),
    ),
    "aperture_null": Reason(
        "the aperture's amplitude falls to zero or below, which needs a corner in the subreflector",
        (
            "keep it positive inside the lit aperture",
            "leave that part unlit with geometry.inner_diameter",
        ),
    ),
    "grazing": Reason("the subreflector is singular: a ray grazes it", (*PHASES, "apart")),
    "sub_distance": Reason(
        "the subreflector is singular: its distance from the feed reaches zero or infinity",
        (*PHASES, "apart", "increase geometry.sub_diameter"),
    ),
    "ray_length": Reason(
        "the path leaves no length for the ray between the reflectors",
        (*PHASES, "apart"),
        f"it is short {_AT_LEAST}",
    ),
    "sub_fold": Reason(
        "the subreflector folds back on itself (dx1 changes sign)",
        ("narrower", "apart", "feed phase", "surface phase"),
        f"it runs back {_AT_LEAST}",
    ),
    "main_fold": Reason(
        "the main reflector folds back on itself (dx2 changes sign)",
        ("aperture phase", "digits", "surface phase", "apart"),
        f"it runs back {_AT_LEAST}",
    ),
    "main_crosses_axis": Reason(
        "the main reflector would have to cross the axis (x2 changes sign)",
        ("flat centre", "increase geometry.inner_diameter"),
        f"it crosses {_AT_LEAST}",
    ),
    "collision": Reason(
        "the subreflector lies behind the main reflector",
        ("apart",),
        f"they overlap {_AT_LEAST}",
    ),
    "no_conic": Reason(
        "no classical pair joins these rims (its mapping is not one to one)",
        ("change geometry.inner_diameter", "change geometry.feed_offset", "shape the aperture"),
    ),
    "rim_depth": Reason(
        "no depth of the main reflector's inner edge brings its rim into the aperture plane",
        (*PHASES, "change geometry.feed_offset"),
        "the last that was tried misses by {miss:.3g} {unit}",
    ),
    "sub_crosses_axis": Reason(
        "the subreflector would have to cross the axis (x1 is negative)",
        ("increase geometry.feed_inner_angle_deg", "ring", "surface phase"),
        "it crosses by {miss:.3g} {unit}",
    ),
    "total_reflection": Reason(
        "a face would have to bend a ray past the critical angle, to total internal reflection",
        (
            *("uncrossed", "normal order", "raise the step in the index", "narrower"),
            *("make the two rims more alike", "apart", "surface phase"),
        ),
        "the bend is too sharp by at least {miss:.3g} degrees",
    ),
    "crossing_faces": Reason(
        "the two faces meet or cross", ("apart",), f"they overlap {_AT_LEAST}"
    ),
    "no_rim_ray": Reason(
        "no ray that obeys the laws joins the two rims",
        ("surface phase", "change the rims or geometry.feed_offset", "own laws"),
    ),
    "rim_missed": Reason(
        "the laws do not carry the rays from rim to rim: they fix more than the design leaves free",
        (
            "normal order",
            "make the design's rims and cone those that the laws imply",
            "write the laws in the design's own theta1max, x1max and x2max",
        ),
        "they miss by about {miss:.3g} {unit}",
    ),
    "convergence": Reason(
        "the profiles do not converge: a surface is singular, or a pattern is noisy",
        ("smooth", "digits", "soften the tapers", "own laws"),
        "the error stays at {miss:.1e} of the antenna's size",
    ),
    "dish_caustic": Reason(
        "the subreflector would lie where neighbouring rays of the given dish cross",
        (
            "increase geometry.sub_diameter",
            "smooth the dish more, with fewer geometry.main_fit_terms",
        ),
    ),
}
#: What the surfaces are called unless both are mirrors.
_ANY_SURFACES = {
    "subreflector": "first surface",
    "main reflector": "second surface",
    "reflectors": "surfaces",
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
    #: By how much the check failed, as its ``Reason`` words it; otherwise NaN.
    miss: Array

    @classmethod
    def none(cls, count: int) -> "Faults":
        return cls(np.zeros(count, np.uint8), *np.full((3, count), np.nan))

    @property
    def sound(self) -> Flags:
        """Which designs have passed every check so far."""
        return np.asarray(self.status == OK)

    def mark(
        self,
        quantity: str,
        radius: Array,
        angle: Array | float = math.nan,
        miss: Array | float = math.nan,
    ) -> None:
        """Record a check, which gives each design the radius at which it failed, or NaN."""
        failed = ~np.isnan(radius) & self.sound
        if failed.any():
            self.status[failed] = STATUSES.index(quantity)
            np.copyto(self.radius, radius, where=failed)
            np.copyto(self.angle, angle, where=failed)
            np.copyto(self.miss, miss, where=failed)

    def take(self, designs: Indices) -> "Faults":
        return Faults(*(field[designs] for field in vars(self).values()))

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
        reason, unit = REASONS[quantity], problem.design.length_unit
        shown = 0.0 if abs(radius) < 1e-12 * problem.rim_radius else radius
        words = f"{reason.fault}, at aperture radius {shown:.4g} {unit}"
        if not math.isnan(angle):
            words += f" (feed angle {math.degrees(angle):.4g} degrees)"
        miss = _steepest_phase(problem) if quantity == "phase_slope" else self.miss[0]
        if reason.miss and 0 < miss < math.inf:
            words += f"; {reason.miss.format(miss=miss, unit=unit)}"
        if not problem.formulation.has_two_mirrors:
            for of_mirrors, of_any in _ANY_SURFACES.items():
                words = words.replace(of_mirrors, of_any)
        message = f"no such antenna: {words}. {advice(reason.remedies, problem)}"
        return ImpossibleDesignError(message, quantity, radius)


def _steepest_phase(problem: Problem) -> float:
    assert problem.path is not None
    return float(np.abs(problem.path(problem.radius(np.linspace(0, 1, 2049)), 1)).max())


def refuse(
    problem: Problem, quantity: str, radius: Array | float, miss: float = math.nan
) -> NoReturn:
    """Refuse a lone design, at the innermost of these radii."""
    faults = Faults.none(1)
    faults.mark(quantity, np.array([np.min(radius)]), miss=miss)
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
