"""From a design to the `System` that analysis, optimisation and export work on."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dualrefl.design.placement import size_warnings
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.feeds.source import MountedFeed
from dualrefl.model.optics import DescribedOptics
from dualrefl.model.surfaces.framed import Frame, FramedSurface, PartName
from dualrefl.model.surfaces.optics_record import disagreements
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.surface import Freeform, Revolved, Surface, Surfaces
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.solvers import synthesize
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.solve import feed_tilt

#: Surfaces that stand in for those that a design would synthesize, or the synthesis itself.
Given = Reflectors | Surfaces | Antenna | OffsetAntenna


def system_of(design: Design, given: Given | None = None, kernels: Kernels | None = None) -> System:
    """The design's feed and obstacles, with the given surfaces or else those that it shapes."""
    if not isinstance(design, Design):
        raise InputError(f"this takes a Design, as from load_design, not {design!r:.60}")
    given = synthesize(design, kernels=kernels) if given is None else given
    if not isinstance(given, Given):
        raise InputError(
            f"`reflectors` must be surfaces such as load_profile(path) returns, not {given!r:.60}"
        )
    if isinstance(given, Antenna):
        kernels, given = given.kernels, Reflectors(given.sub, given.main)
    warnings = _crowding_warnings(given) if isinstance(given, OffsetAntenna) else []
    if isinstance(given, Surfaces):
        warnings += _stored_surface_warnings(design, given)
    if isinstance(given, OffsetAntenna):
        kernels, given = given.kernels, _offset_surfaces(given)
    optics, doubts = _optics(design, given, kernels)
    sub: Surface
    main: Surface
    if isinstance(given, Reflectors):
        if design.offset is not None:
            raise InputError(
                "a profile describes surfaces of revolution, and this design has an [offset] "
                "table; give the surfaces.csv that `synthesize` writes for it"
            )
        sub, main = Revolved(given.sub), Revolved(given.main)
    else:
        sub, main = given.sub, given.main
    system = System(
        _mounted_feed(design, optics),
        sub,
        main,
        optics,
        design.struts,
        design.geometry.feed_diameter or 0.0,
        design.length_unit,
        is_steered=any(term[0] + term[1] == 1 and term[2] for term in design.aperture.path_xy),
    )
    return _without_idle_obstacles(replace(system, warnings=(*warnings, *doubts)))


def _optics(
    design: Design, given: Reflectors | Surfaces, kernels: Kernels | None
) -> tuple[DescribedOptics, list[str]]:
    """Those of the laws that were named, or else those that the surfaces were shaped for."""
    if given.optics is not None and kernels is None and design.formulation is None:
        idle = "[parameters] is ignored: with no laws named, the optics are the profile's own."
        return given.optics, [idle] * bool(design.parameters)
    laws = kernels_for(design, kernels)
    optics = laws.optics_or_blank(design)
    return optics, disagreements(given, optics, laws.name)


def _stored_surface_warnings(design: Design, surfaces: Surfaces) -> list[str]:
    if design.offset is None:
        raise InputError(
            "a surfaces.csv has its origin at the feed of an offset design, and this design has no "
            "[offset] table; give the design that it came from, or a profile.csv"
        )
    advice = "Check that the surfaces belong to this design and are in its length unit."
    return size_warnings(design, surfaces.main.aperture_diameter, advice)


def _mounted_feed(design: Design, optics: DescribedOptics) -> MountedFeed:
    geometry = design.geometry
    tilt = math.acos(optics.feed_sense) if design.offset is None else feed_tilt(design, optics)
    frame = Frame.facing([0.0, 0.0, geometry.feed_offset], tilt)
    return MountedFeed(
        design.feed_pattern, frame.origin, frame.axes, geometry.cone[1], design.wavenumber
    )


class _Synthesized(Freeform):
    """Its heights come straight from the solver's own disc, which saves a search for each."""

    def __init__(self, points: Callable[[ComplexArray], Array], heights: FramedSurface) -> None:
        super().__init__(points)
        self._heights = heights

    def framed(self, name: PartName) -> FramedSurface:
        return self._heights


def _offset_surfaces(antenna: OffsetAntenna) -> Surfaces:
    """The main reflector's disc is the aperture, over which its currents are evenly sampled."""
    main = _Synthesized(lambda disc: antenna.main_over_aperture(disc).T, antenna.main)
    sub = _Synthesized(lambda disc: antenna.points_over_disc(disc)[0].T, antenna.sub)
    return Surfaces(sub, main)


def _crowding_warnings(antenna: OffsetAntenna) -> list[str]:
    clear, is_offset = antenna.clearances, np.any(antenna.main.frame.origin[:2])
    in_rays = is_offset and clear is not None and min(clear.feed_to_beam, clear.feed_to_rays) < 0
    return ["The feed stands in the rays, and is taken to let them through."] * bool(in_rays)


def _without_idle_obstacles(system: System) -> System:
    """Shadows are cast only between two mirrors of revolution."""
    if system.optics.axial and system.optics.has_two_mirrors:
        return system
    keys = {"[struts]": system.struts, "geometry.feed_diameter": system.feed_diameter}
    ignored = tuple(
        f"{key} is for two mirrors of revolution, and means nothing here: it is ignored."
        for key, value in keys.items()
        if value
    )
    return replace(system, struts=None, feed_diameter=0.0, warnings=system.warnings + ignored)
