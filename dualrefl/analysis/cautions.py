"""Where an analysis should not be taken at its word."""

import math
from collections.abc import Sequence

from dualrefl.analysis.checks import main_hides_feed
from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.lens import is_lens
from dualrefl.analysis.ray_tubes import trapped_feed_power
from dualrefl.analysis.result import Analysis
from dualrefl.analysis.sampling import diameters_in_wavelengths
from dualrefl.design.placement import placement_warnings
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors

#: Below these diameters, in wavelengths, the subreflector is too small for a method's theory.
_LEAST_SUB = {"go": 50, "po": 5}


def band_warnings(band: Sequence[Analysis], shown: Analysis) -> list[str]:
    """Those of the frequency that is shown, and any other kind that another frequency has."""
    found: dict[str, str] = {}
    for one in [shown, *band]:
        for warning in one.warnings:
            kind = "".join(char for char in warning if char.isalpha())
            place = "" if one is shown else f"At {one.frequency_ghz:.6g} GHz: "
            found.setdefault(kind, place + warning)
    return list(found.values())


LENS_BY_RAYS = (
    "A lens is analysed by rays and the feed's far field: diffraction at its rim, absorption, and "
    "the waves that its faces reflect are left out."
)


def warnings_before(
    design: Design, reflectors: Reflectors, feed: FeedSource, method: str
) -> list[str]:
    """What the sizes alone say about how far to trust a method."""
    found, unit, sub = list(feed.pattern.warnings), design.length_unit, reflectors.sub
    if is_lens(design):
        return [*found, LENS_BY_RAYS]
    found += placement_warnings(
        design,
        reflectors,
        if_resized="The surfaces are used as given: check their length unit.",
        if_moved="these surfaces may be meant for a feed elsewhere",
    )
    found += feed_warnings(feed, feed.clearance(sub), method, unit)
    across = diameters_in_wavelengths(reflectors, feed.wavenumber)[1]
    found += size_warning(across, method, "Use method hybrid for the true gain.")
    if (trapped := trapped_feed_power(sub, feed)) > 0.005:
        treatment = {
            "go": "It is counted as lost.",
            "po": "Method po lets it through, so its gain is too high; use method hybrid.",
        }.get(method, "That spoils the gain; choose a flatter subreflector or another family.")
        found.append(
            f"{trapped:.0%} of the power that the subreflector reflects meets it again. {treatment}"
        )
    if main_hides_feed(reflectors, feed):
        found.append("The feed is behind the main reflector, and is taken to shine through it.")
    return found


def feed_warnings(feed: FeedSource, distance: float, method: str, unit: str) -> list[str]:
    """How well the feed's field is known on a subreflector that is ``distance`` away."""
    found = []
    if feed.modes is None and distance < feed.far_field_distance:
        cure = "a wave method" if method == "go" else "a run without --far-field"
        found.append(
            f"The subreflector is in the feed's near field: {distance:.3g} {unit} away, where the "
            f"far field starts at about {feed.far_field_distance:.3g} {unit}. These figures use "
            f"the far-field pattern there, and tend to be too high. Compare with {cure}."
        )
    if feed.modes is not None:
        found += feed.modes.warnings(feed.wavenumber, unit)
    return found


def size_warning(across: float, method: str, cure: str) -> list[str]:
    """For a subreflector of so many wavelengths."""
    if across >= _LEAST_SUB.get(method, 0):
        return []
    fault = "leaves out" if method == "go" else "misjudges"
    return [
        f"The subreflector is only {across:.3g} wavelengths across, and method {method} "
        f"{fault} its diffraction. {cure}"
    ]


def convergence_warning(change: float, tolerance: float) -> list[str]:
    """If the finest sampling still changed the efficiency by too much."""
    if change <= tolerance:
        return []
    return [
        f"The efficiency has converged only to {change:.1e}, not to {tolerance:g}. The "
        "surfaces or the feed's pattern may be rough, or the memory limit too low."
    ]


def station_warnings(design: Design, found: Analysis) -> list[str]:
    """What the pattern behind a noise temperature or a sidelobe margin leaves out."""
    noise, check = found.noise, found.envelope
    doubts = list(noise.warnings) if noise else []
    if noise is not None and found.method == "go":
        doubts.append(
            "Rays leave out the power that diffraction carries past the main reflector's rim, so "
            "at high elevations this antenna temperature is too low. A wave method includes it."
        )
    extent = math.degrees(design.feed_pattern.extent)
    if (noise or check) and design.feed.file is not None and extent < 179:
        doubts.append(
            f"The feed's file ends at {extent:.4g} deg, and whatever the feed radiates beyond that "
            "is missing from the noise and the far sidelobes."
        )
    if check is None:
        return doubts
    if found.method == "go" or not found.blockage:
        short = "" if check.complete else f", and holds only out to {check.to_deg:.4g} deg"
        past, cure = "both reflectors", " Use a wave method with blockage."
        if is_lens(design):
            past, cure = "the lens", ""
        doubts.append(
            f"This pattern lacks the spillover past {past}{short}, so it cannot show "
            f"that the envelope is met.{cure}"
        )
    if min(found.strut_efficiency, found.feed_body_efficiency, found.surface_efficiency) < 1:
        doubts.append(
            "The lobes that struts, the feed's body and rough surfaces add are not modelled, so "
            "the envelope's margin is that of the bare, smooth reflectors."
        )
    return doubts


def crossing_warning(crossed: float, taper: float) -> list[str]:
    """Where tubes of rays overlap, their sum no longer conserves power."""
    fault = (
        f"rays with {crossed:.1%} of the power cross others before the aperture, where geometrical "
        "optics fails; use method hybrid or po, or more digits if the profile was rounded"
    )
    if crossed > 0 and taper > 1.001:
        raise InputError(fault)
    return [f"{fault.capitalize()}."] if crossed > 0.005 else []


def is_unphysical(radiated_power: float | None) -> bool:
    """Whether the ideal feed makes or loses so much power that the gain means little."""
    return radiated_power is not None and abs(radiated_power - 1) > 0.2


def axis_warning(efficiency: float) -> list[str]:
    """Widths and levels are read from the axis, which then may not be the beam's peak."""
    if efficiency >= 0.1:
        return []
    return [
        f"The efficiency on the axis is only {efficiency:.2g}, so the pattern may peak elsewhere. "
        "Gain, beamwidths and sidelobe levels all refer to the axis; look at the pattern."
    ]


def power_warning(radiated_power: float | None, near_field: bool) -> list[str]:
    """Metal makes no power, so any excess measures the error of the ideal feed."""
    if radiated_power is None or abs(radiated_power - 1) <= 0.05:
        return []
    doubt = "Do not rely on this gain. " if is_unphysical(radiated_power) else ""
    lacks = "" if near_field else ", and no near field with --far-field"
    return [
        f"{doubt}The model radiates {radiated_power:.2f} times the feed's power. Its ideal feed "
        f"has no body to absorb the waves that return to it{lacks}."
    ]
