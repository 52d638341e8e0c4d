"""What must hold before an antenna can be analysed, by any method."""

import math

from dualrefl.analysis.case import Case
from dualrefl.analysis.options import Options
from dualrefl.errors import InputError
from dualrefl.model.system import System


def require_sense(system: System, options: Options) -> None:
    """Refuse what has no meaning for optics of this kind."""
    optics = system.optics
    if not optics.interfaces:
        raise InputError(
            "these laws have no description, so nothing says what their surfaces do to a wave; "
            "write them with `describe`, or give the formulation its `optics`"
        )
    is_station = optics.has_two_mirrors and optics.has_point_source and optics.uniform_index == 1
    if options.site is not None and not is_station:
        raise InputError(
            "the noise temperature is for reflectors with a point feed in free space; where else "
            "these optics send their lost power is not known"
        )
    if options.surface_rms and not optics.has_two_mirrors:
        raise InputError("Ruze's law for surface errors is for reflectors; leave out `surface_rms`")
    if options.near_field and not optics.has_point_source:
        raise InputError("only a point feed has a true field here; leave out `near_field=True`")


def require_arrangement(case: Case) -> None:
    """The first surface must stand in front of the feed, and a subreflector before its dish."""
    system, feed = case.system, case.feed
    if case.options.surface_rms * feed.wavenumber > math.pi / 2:
        raise InputError(
            f"surface_rms is {case.options.surface_rms:g} {system.length_unit}, over a quarter of "
            "a wavelength, which leaves no beam; give it in the design's length unit"
        )
    middle = system.sub.scatter[:, :1]
    if feed.cylindrical(middle)[1] <= 0 and not system.optics.collimated:
        raise InputError(
            f"the feed, at z = {feed.origin:.6g}, is not behind the subreflector, at "
            f"z = {middle[2, 0]:.6g}; check that the surfaces and the design belong together"
        )
    if not (system.has_axis and system.optics.has_two_mirrors):
        return
    sub, main = system.profiles.sub, system.profiles.main
    radii = sub.radii(65)
    radii = radii[(radii >= main.inner_radius) & (radii <= main.outer_radius)]
    if (sub.z(radii) <= main.z(radii)).any():
        raise InputError(
            "the subreflector touches the main reflector or lies behind it; +z must be the beam, "
            "with z = 0 in the plane of the main reflector's rim"
        )


def require_size(case: Case, by_waves: bool) -> None:
    """Sizes at which no pattern can stand for a feed. The usual cause is a wrong unit."""
    across, distance = case.main_wavelengths, case.feed_distance * case.wavenumber / math.tau
    if across < 2 or (distance < 0.25 and by_waves and case.system.optics.has_point_source):
        raise InputError(
            f"the main reflector is {across:.3g} wavelengths across and the feed {distance:.3g} "
            "from the subreflector, but analysis needs 2 and 0.25; check the frequency and the "
            "length unit"
        )


def main_hides_feed(case: Case) -> bool:
    """Whether a dish of revolution cuts the cone from the feed to the subreflector."""
    sub, main, origin = case.system.profiles.sub, case.system.profiles.main, case.feed.origin
    radii = main.radii(257)
    ahead = main.z(radii) - origin
    reach = float(sub.z(sub.outer_radius)) - origin
    # A feed in the very surface of the metal counts as hidden.
    slack = 1e-6 * main.outer_radius
    in_cone = radii * reach <= sub.outer_radius * (ahead + slack)
    return bool((in_cone & (ahead < reach)).any())
