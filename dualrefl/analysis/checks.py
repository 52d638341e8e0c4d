"""What must hold before an antenna can be analysed."""

import math

from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.sampling import diameters_in_wavelengths
from dualrefl.analysis.sky import Site
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.surfaces.profile import Reflectors


def require_positive(name: str, value: float, *, or_zero: bool = False) -> None:
    """Refuse a setting that is not a finite, positive number."""
    if not (math.isfinite(value) and (value > 0 or (or_zero and value == 0))):
        bound = "zero or more" if or_zero else "more than zero"
        raise InputError(f"{name} must be a finite number, {bound}, not {value:g}")


def require_site(site: object) -> None:
    """Refuse a bare elevation, or anything else in place of a site."""
    if not isinstance(site, Site | None):
        raise InputError(f"site takes a Site, such as Site(elevation_deg=30), not {site!r:.60}")


def require_axial(design: Design) -> None:
    """Refuse any formulation but the axial one."""
    if design.formulation == "lens":
        raise InputError("this is for reflectors, not for a lens; `analyze` can treat one, by rays")
    if design.formulation not in (None, "axial"):
        raise InputError(
            "analysis is for metal surfaces of revolution in free space, and the "
            f"{design.formulation} formulation describes another antenna; use the axial formulation"
        )


def require_waves(method: str) -> None:
    """Refuse a near field for the method of rays."""
    if method == "go":
        raise InputError(
            "rays have no near field; use po, hybrid or mom, or leave out --near-field"
        )


def require_smooth(surface_rms: float, wavenumber: float, unit: str) -> None:
    """Refuse a roughness that must have been given in another unit."""
    if surface_rms * wavenumber > math.pi / 2:
        raise InputError(
            f"surface_rms is {surface_rms:g} {unit}, over a quarter of a wavelength, "
            "which leaves no beam; give it in the design's length unit"
        )


def require_power(efficiency: float) -> None:
    """Refuse a result with no beam at all."""
    if not efficiency > 0:
        raise InputError("the feed sends no power to the subreflector; check its pattern")


def require_own_options(
    design: Design, reflectors: object, polarisation: str | None, feed_high: bool
) -> None:
    """Refuse the options of symmetric reflectors for offset ones, and the other way about."""
    if design.offset is not None and reflectors is not None:
        raise InputError(
            "--profile and the reflectors argument give surfaces of revolution, and this design "
            "has an [offset] table; it is analysed with the surfaces that it synthesizes"
        )
    if design.offset is None and (polarisation is not None or feed_high):
        raise InputError(
            f"{'--feed-high' if feed_high else '--polarisation'} is for offset designs; the "
            "figures of a symmetric antenna are the same however it is turned or polarised"
        )


def require_offset_method(method: str) -> None:
    """Refuse the methods that need an axis of symmetry."""
    if method.lower() not in ("go", "po", "auto"):
        raise InputError(
            f"an offset design takes method go, po or auto, not {method!r}; hybrid and mom are "
            "for surfaces of revolution"
        )


def require_arrangement(reflectors: Reflectors, feed: FeedSource) -> None:
    """The subreflector must stand in front of both the feed and the main reflector."""
    sub, main = reflectors.sub, reflectors.main
    radii = sub.radii(65)
    heights = sub.z(radii)
    if heights[0] <= feed.origin:
        raise InputError(
            f"the feed, at z = {feed.origin:.6g}, is not behind the subreflector, at "
            f"z = {heights[0]:.6g}; check that the surfaces and geometry.feed_offset match"
        )
    shared = (radii >= main.inner_radius) & (radii <= main.outer_radius)
    if (heights[shared] <= main.z(radii[shared])).any():
        raise InputError(
            "the subreflector touches the main reflector or lies behind it; +z must be the beam, "
            "with z = 0 in the plane of the main reflector's rim"
        )


def require_size(reflectors: Reflectors, feed: FeedSource, method: str) -> None:
    """Refuse reflectors that are too small for the wavelength."""
    across = diameters_in_wavelengths(reflectors, feed.wavenumber)[0]
    distance = feed.clearance(reflectors.sub) * feed.wavenumber / (2 * math.pi)
    require_wavelengths(across, distance, method)


def require_wavelengths(across: float, distance: float, method: str) -> None:
    """Sizes at which no pattern can stand for a feed. The usual cause is a wrong unit."""
    if across < 2 or (distance < 0.25 and method != "go"):
        raise InputError(
            f"the main reflector is {across:.3g} wavelengths across and the feed {distance:.3g} "
            "from the subreflector, but analysis needs 2 and 0.25; check the frequency and the "
            "length unit"
        )


def main_hides_feed(reflectors: Reflectors, feed: FeedSource) -> bool:
    """Whether the main reflector's metal cuts the cone from the feed to the subreflector."""
    sub, main = reflectors.sub, reflectors.main
    radii = main.radii(257)
    ahead = main.z(radii) - feed.origin
    reach = float(sub.z(sub.outer_radius)) - feed.origin
    # A feed in the very surface of the metal counts as hidden.
    slack = 1e-6 * main.outer_radius
    in_cone = radii * reach <= sub.outer_radius * (ahead + slack)
    return bool((in_cone & (ahead < reach)).any())


def require_clear_feed(reflectors: Reflectors, feed: FeedSource) -> None:
    """Refuse a feed that a solid main reflector would hide."""
    if main_hides_feed(reflectors, feed):
        raise InputError(
            "the feed is behind the main reflector, which method mom takes as solid metal; give "
            "geometry.inner_diameter a hole that clears the feed's cone, or use --method hybrid"
        )
