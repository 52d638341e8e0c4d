"""A design's parameters, or its size, may take described optics out of their range."""

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.optics import DescribedOptics
from dualrefl.numerics.arrays import Array, Flags
from dualrefl.numerics.steps import steps_of

_PLACES = "first", "second"


def require_physical(optics: DescribedOptics, design: Design, name: str) -> None:
    """What can be told before any ray is known."""
    indices = optics.index, *(interface.index for interface in optics.interfaces)
    if not all(np.isfinite(index) and index != 0 for index in indices):
        raise InputError(f"each refractive index of {name} must be a number other than zero")
    geometry, unit = design.geometry, design.length_unit
    lit = (0.0, geometry.sub_diameter / 2), geometry.lit_radii
    for place, (interface, ends) in enumerate(zip(optics.interfaces, lit, strict=True)):
        # The first surface's inner edge is not known, so only its rim must be in range.
        radius = np.linspace(*ends, 65)[1 if place else -2 : -1]
        phase = f"the `phase` of the {_PLACES[place]} surface of {name}"
        if (lost := radius[~np.isfinite(interface.phase(radius))]).size:
            raise InputError(f"{phase} has no real value at radius {lost[0]:.3g} {unit}")
        for at, height in zip(*steps_of(interface.phase, *ends), strict=True):
            if abs(height) > 1e-7 * ends[1]:
                raise InputError(
                    f"{phase} steps by {height:.3g} {unit} at radius {at:.4g} {unit}, which "
                    "would tear the surface. Give it unwrapped: whole wavelengths turn no ray."
                )
        # Nor is the incidence known, so only a share that is wrong at every one is refused.
        radius, incidence = np.meshgrid(radius, np.linspace(0, 1.5, 16))
        wrong = ~_is_share(interface.keeps(radius, incidence) + 0 * radius).any(axis=0)
        require_kept(optics, design, name, place, radius[0, wrong], incidence[0, wrong])


def require_kept(
    optics: DescribedOptics, design: Design, name: str, place: int, radius: Array, incidence: Array
) -> None:
    """At the rays that meet surface 0 or 1 at these radii and angles."""
    kept = optics.interfaces[place].keeps(radius, incidence) + np.zeros_like(radius)
    if (wrong := np.flatnonzero(~_is_share(kept))).size:
        first, worst = wrong[0], wrong[np.argmax(np.abs(kept[wrong] - 0.5))]
        share = "no real share" if np.isnan(kept[worst]) else f"{kept[worst]:.6g}"
        raise InputError(
            f"the {_PLACES[place]} surface of {name} leaves the range of `keeps` at radius "
            f"{radius[first]:.3g} {design.length_unit}. It keeps {share} of the power at radius "
            f"{radius[worst]:.3g} and an incidence of {np.degrees(incidence[worst]):.3g} degrees. "
            "That share must be above 0, and at most 1."
        )


def _is_share(kept: Array) -> Flags:
    return np.asarray((kept > 0) & (kept <= 1 + 1e-12))
