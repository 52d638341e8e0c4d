"""Whether a potential stands for real reflectors, and why not."""

import numpy as np

from dualrefl.errors import ImpossibleDesignError
from dualrefl.numerics.discs import polar_grid
from dualrefl.synthesis.spatial.solution import OffsetSolution

NARROWER_CONE = "reduce geometry.feed_half_angle_deg"
#: The classical parameters fix that angle.
NARROWER_CLASSICAL_CONE = "narrow the feed's cone, with an offset.eccentricity nearer to 1 in size"
#: Faults that other dimensions can cure. Which keys to change is found by trial, in remedies.py.
OF_LAYOUT = {
    "no_conic": "no pair of reflectors of this kind joins the feed's cone to this aperture.",
    "sub_distance": (
        "some of the feed's rays would never meet the subreflector, which runs off to infinity."
    ),
    "collision": "the reflectors would pass through each other.",
}
_REASONS = OF_LAYOUT | {
    "feed_null": (
        "the feed has next to no power at some angle inside its cone, and an offset design can "
        f"have no hole. To leave that null outside, {NARROWER_CONE}."
    ),
    "aperture_null": (
        "the aperture has next to no power at some radius inside its rim, and an offset design "
        "can have no hole. Give [aperture] a field that stays above zero."
    ),
    "convergence": (
        "the shaping does not settle for these patterns. Soften the tapers of [feed] and "
        "[aperture], smooth any table, or "
        f"{NARROWER_CONE}; and check that the lengths of [geometry] and [offset] are in one unit."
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
