"""Whether series stand for real surfaces, and what to change if they do not."""

import numpy as np

from dualrefl.errors import ImpossibleDesignError, InputError
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.discs import polar_grid
from dualrefl.synthesis.spatial.general.laws import DiscLaws, Quantities
from dualrefl.synthesis.spatial.general.solution import SeriesSolution

_SAMPLES = polar_grid(13, 36)
_REASONS = {
    "phase_slope": (
        "the path over the aperture is steeper than any ray can make it: its slope must stay "
        "below the refractive index there. Reduce the terms of aperture.path_xy."
    ),
    "sub_distance": (
        "the first surface would pass through the source. Raise offset.sub_distance, or reduce "
        "geometry.feed_half_angle_deg."
    ),
    "total_reflection": (
        "a face would have to turn some rays further than refraction can. Move the surfaces "
        "apart with offset.main_z, bring the aperture nearer to the feed's axis and to the first "
        "surface's size, or raise the index."
    ),
    "grazing": (
        "some rays would graze a mirror, or have to pass through it. Move the surfaces apart "
        "with offset.main_z, or choose another offset.feed_tilt_deg."
    ),
}


def refusal(quantity: str, laws: DiscLaws) -> ImpossibleDesignError:
    refracts = not laws.optics.has_two_mirrors
    uncross = ' A face can seldom cross the rays over: try geometry.kind = "cassegrain".'
    uncross *= refracts and laws.layout.side < 0
    if quantity in _REASONS:
        return ImpossibleDesignError(_REASONS[quantity] + uncross, quantity)
    changes = ["Move the surfaces apart with offset.main_z", "reduce geometry.feed_half_angle_deg"]
    changes.append("soften the tapers of [feed] and [aperture]")
    changes += ["bring offset.main_width nearer to main_diameter"] * (laws.layout.width != 1)
    changes += ["reduce aperture.path_xy"] * (not laws.path.is_zero)
    cause = ", as when faces cross or a ray must bend more than refraction allows" * refracts
    return ImpossibleDesignError(
        f"no smooth surfaces were found that obey the laws of {laws.kernels.name}{cause}. "
        f"{', '.join(changes[:-1])}, or {changes[-1]}.{uncross}",
        quantity,
    )


def require_rays(start: SeriesSolution) -> None:
    """What can be told before the surfaces are known."""
    laws, rays = start.laws, start.quantities(_SAMPLES)
    indices = laws.optics.index, *(interface.index for interface in laws.optics.interfaces)
    if not all(np.isfinite(index) and index != 0 for index in indices):
        raise InputError(
            f"each refractive index of {laws.kernels.name} must be a number other than zero"
        )
    if not np.all(rays["third_z"] > 0):
        raise refusal("phase_slope", laws)


def require_described(solution: SeriesSolution) -> None:
    """A design's parameters, or its size, may take `phase` or `keeps` out of its range."""
    laws, rays = solution.laws, solution.quantities(_SAMPLES)
    for place, name in enumerate(("sub", "main")):
        interface, x, y = laws.optics.interfaces[place], rays[f"{name}_x"], rays[f"{name}_y"]
        incidence = np.arccos(np.abs(cosines(rays, place)[0]).clip(0, 1))
        kept = interface.keeps_at(x, y, incidence) + np.zeros_like(x)
        faults = {
            "`phase` has no real value": ~np.isfinite(interface.phase_at(x, y)),
            "`keeps` is not above 0 and at most 1": ~((kept > 0) & (kept <= 1 + 1e-12)),
        }
        for fault, where in faults.items():
            if (where := where & np.isfinite(x)).any():
                raise InputError(
                    f"on the {('first', 'second')[place]} surface of {laws.kernels.name}, {fault} "
                    f"at x = {x[where][0]:.3g}, y = {y[where][0]:.3g} {laws.design.length_unit}"
                )


def cosines(rays: Quantities, place: int) -> Array:
    """Between the normal of surface 0 or 1, and the legs before and after it."""
    normal = rays.vector(("sub_normal", "main_normal")[place])
    legs = [rays.vector(leg) for leg in ("first", "second", "third")[place : place + 2]]
    return np.asarray((normal * legs).sum(axis=-1) / np.linalg.norm(normal, axis=-1))


def find_fault(solution: SeriesSolution) -> str | None:
    """The name of the first thing that is wrong. Snell's law alone lets any ray pass or return."""
    rays = solution.quantities(_SAMPLES)
    if np.any(rays["r1"] <= 0):
        return "sub_distance"
    for place, interface in enumerate(solution.laws.optics.interfaces):
        passes = cosines(rays, place).prod(axis=0)
        if np.any(passes >= 0 if interface.reflects else passes <= 0):
            return "grazing" if interface.reflects else "total_reflection"
    # A dark rim may come close to a fold.
    return None if solution.magnification(0.9 * _SAMPLES).min() > -1e-2 else "convergence"
