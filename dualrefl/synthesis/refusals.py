"""Why no such antenna exists: what failed, at which radius, and what to change."""

from dualrefl.errors import ImpossibleDesignError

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
    "convergence": (
        "the profiles do not converge: a surface is singular, or a pattern is noisy",
        "Smooth the patterns, or soften the tapers.",
    ),
}


def refusal(
    quantity: str, radius: float, unit: str, detail: str = "", advice: str = ""
) -> ImpossibleDesignError:
    """The error for one of the ``REASONS``, at the ray that crosses the aperture at ``radius``."""
    fault, cure = REASONS[quantity]
    return ImpossibleDesignError(
        f"no such antenna: {fault}, at aperture radius {radius:.4g} {unit}{detail}. {cure}{advice}",
        quantity,
        radius,
    )
