"""Whether a potential stands for real reflectors, and what to change if it does not."""

import numpy as np

from dualrefl.errors import ImpossibleDesignError
from dualrefl.numerics.discs import polar_grid
from dualrefl.synthesis.spatial.solution import OffsetSolution

_REASONS = {
    "no_conic": (
        "no pair of reflectors of this kind joins the feed's cone to this aperture. Bring "
        "offset.feed_tilt_deg nearer to Mizuguchi's tilt, which leaving it out gives; or lower "
        "offset.main_z, or try the other geometry.kind."
    ),
    "sub_distance": (
        "some of the feed's rays would never meet the subreflector, which runs off to infinity. "
        "Reduce geometry.feed_half_angle_deg or offset.sub_distance, lower offset.main_z, or "
        "choose another offset.feed_tilt_deg."
    ),
    "collision": (
        "the reflectors would pass through each other. Lower offset.main_z, reduce "
        "geometry.feed_half_angle_deg, or turn the feed away with offset.feed_tilt_deg."
    ),
    "feed_null": (
        "the feed has next to no power at some angle inside its cone, and an offset design can "
        "have no hole. Reduce geometry.feed_half_angle_deg, to leave that null outside."
    ),
    "aperture_null": (
        "the aperture has next to no power at some radius inside its rim, and an offset design "
        "can have no hole. Give [aperture] a field that stays above zero."
    ),
    "convergence": (
        "the shaping does not settle for these patterns. Soften the tapers of [feed] and "
        "[aperture], smooth any table, or reduce geometry.feed_half_angle_deg; and check that "
        "the lengths of [geometry] and [offset] are in one unit."
    ),
}
_SAMPLES = polar_grid(9, 24)


def refusal(quantity: str) -> ImpossibleDesignError:
    return ImpossibleDesignError(_REASONS[quantity], quantity)


def find_fault(solution: OffsetSolution) -> str | None:
    """The name of the first thing that is wrong, if any is."""
    rays = solution.rays(_SAMPLES)
    checks = {
        "sub_distance": rays.r1,
        "collision": rays.rho2,
        "no_conic": solution.potential(_SAMPLES).value,
    }
    return next((name for name, values in checks.items() if not np.all(values > 0)), None)
