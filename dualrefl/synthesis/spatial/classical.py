"""The classical offset pair: a conic and a paraboloid. Every shaped design starts from it."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.model.optics import METAL_MIRRORS, DescribedOptics
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.roots import increasing_root
from dualrefl.numerics.zernike import DiscSeries
from dualrefl.synthesis.spatial.clearances import GRAZING, feed_gap, in_plane, obstructions
from dualrefl.synthesis.spatial.existence import find_fault, refusal
from dualrefl.synthesis.spatial.layout import Disc, OffsetLayout
from dualrefl.synthesis.spatial.solution import OffsetSolution
from dualrefl_generated import offset as kernels

_SECTION = np.linspace(-1, 1, 21).astype(complex)


@dataclass(frozen=True)
class ClassicalParameters:
    """The conic pair of a design's dimensions, as papers print it. They are keys of [offset]."""

    focal_length: float
    offset_height: float
    eccentricity: float
    foci_distance: float
    axis_tilt_deg: float


def layout_of(design: Design, optics: DescribedOptics = METAL_MIRRORS) -> OffsetLayout:
    """With the feed at Mizuguchi's tilt, unless the design fixes another or has no such pair."""
    assert design.offset is not None
    place, radius = design.offset.placement(design.geometry), design.geometry.main_diameter / 2
    tilt = math.radians(place.feed_tilt_deg or 0.0)
    layout = OffsetLayout(
        # With one mirror the feed faces -z, and its tilt is from there.
        tilt=tilt if optics.feed_sense > 0 else math.pi - tilt,
        half_angle=math.radians(place.feed_half_angle_deg),
        sub_distance=place.sub_distance / radius,
        main_x=place.main_x / radius,
        main_z=place.main_z / radius,
        side=design.geometry.branch,
        given_path=place.path and place.path / radius,
        width=design.aperture_width / design.geometry.main_diameter,
        is_collimated=optics.collimated,
    )
    if place.feed_tilt_deg is not None or not optics.is_pair_of_mirrors:
        return layout
    with np.errstate(all="ignore"):
        return _at_mizuguchi_tilt(layout)


def mizuguchi_tilt(layout: OffsetLayout) -> float:
    """The tilt nearest the layout's at which the axial ray reaches the aperture's centre."""
    return next(_mizuguchi_tilts(layout, near=layout.tilt), 0.0)


def _mizuguchi_tilts(layout: OffsetLayout, near: float) -> Iterator[float]:
    def residual(tilt: Array) -> Array:
        return _mizuguchi(layout, tilt).residual

    # The residual changes sign between straight back one way and the other.
    return _roots(residual, np.linspace(-1, 1, 720) * (math.pi - 1e-6), near)


def _at_mizuguchi_tilt(layout: OffsetLayout) -> OffsetLayout:
    """At the condition's least root, unless that gives no antenna or puts the feed in the rays.

    Then a root that leaves all the rays clear is taken, or failing that any that gives an antenna.
    """
    tilts: list[float] = []
    possible: list[OffsetLayout] = []
    for tilt in _mizuguchi_tilts(layout, near=0.0):
        tilts.append(tilt)
        path = float(_mizuguchi(layout, tilt).path)
        pair = _pair(replace(layout, tilt=tilt, given_path=path), path, "feed")
        # A conic pair is at its worst in the plane of symmetry, and that is quick to look at.
        rays = pair.rays(_SECTION)
        if not min(rays.r1.min(), rays.rho2.min(), pair.potential(_SECTION).value.min()) > 0:
            continue
        if not possible and feed_gap(in_plane(rays.sub), in_plane(rays.main)) >= -GRAZING:
            return pair.layout
        # No tilt moves the feed out of the beam.
        if possible and obstructions(pair) <= {"feed_to_beam"}:
            return pair.layout
        possible.append(pair.layout)
    return possible[0] if possible else replace(layout, tilt=tilts[0] if tilts else 0.0)


def classical_pair(layout: OffsetLayout, disc: Disc = "feed") -> OffsetSolution:
    """Raises ImpossibleDesignError if no conic pair has these dimensions."""

    def misfit(path: Array) -> Array:
        form, other = _form(layout, path, disc), layout.central_potentials(path, disc)[1]
        coupling = layout.coupling(path, disc)[:2]
        # Cleared of the division by the other potential, which can pass through zero.
        wanted = kernels.potential_toward_centre(form.to_centre, 1.0, *coupling)
        return np.where(np.abs(form.to_centre) < 1, form.potential * other - wanted, np.nan)

    def paths() -> Iterator[float]:
        central = float(_mizuguchi(layout, layout.tilt).path)
        # Steps are finest beside the path through both centres, which is nearly the answer.
        spread = np.sinh(np.linspace(-1, 1, 600) * 8) / np.sinh(8)
        return _roots(misfit, central * 20**spread, near=central)

    faults = []
    for path in paths() if layout.given_path is None else [layout.given_path]:
        pair = _pair(layout, path, disc)
        if (fault := find_fault(pair)) is None:
            return pair
        faults.append(fault)
    raise refusal(faults[0] if faults else "no_conic")


def classical_parameters(layout: OffsetLayout, radius: float) -> ClassicalParameters:
    """``radius`` is the aperture's, in the design's unit."""
    path = classical_pair(layout).path
    form, own = _form(layout, path, "feed"), layout.central_potentials(path, "feed")[0]
    found = kernels.printed_parameters(own, form.h1, form.h2, *layout.numbers[:3], path)
    return ClassicalParameters(
        focal_length=radius * float(found.focal_length),
        offset_height=radius * float(found.offset_height),
        eccentricity=float(found.eccentricity),
        foci_distance=radius * float(found.foci_distance),
        axis_tilt_deg=math.degrees(found.axis_tilt),
    )


def _pair(layout: OffsetLayout, path: float, disc: Disc) -> OffsetSolution:
    form, own = _form(layout, path, disc), layout.central_potentials(path, disc)[0]
    series = DiscSeries.quadratic(float(own), 2 * float(form.h1), float(form.h2))
    return OffsetSolution(layout, disc, series, path, float(form.to_centre))


def _mizuguchi(layout: OffsetLayout, tilt: Array | float) -> kernels.Mizuguchi:
    anchors = layout.sub_distance, layout.main_z
    return kernels.mizuguchi(np.tan(tilt / 2), *layout.numbers[1:], *anchors, layout.side)


def _form(layout: OffsetLayout, path: Any, disc: Disc) -> kernels.ClassicalForm:
    own = layout.central_potentials(path, disc)[0]
    return kernels.classical_form(own, layout.side, *layout.coupling(path, disc))


def _roots(function: Callable[[Array], Array], samples: Array, near: float) -> Iterator[float]:
    """Where a function changes sign between rising samples, the nearest to a value first."""
    values = function(samples)
    (places,) = np.nonzero(values[:-1] * values[1:] <= 0)
    for place in places[np.abs(samples[places] - near).argsort()]:
        low, high = samples[place : place + 2]
        sign = np.sign(values[place + 1] - values[place])

        def rising(x: Array, sign: float = sign, step: float = 1e-5 * (high - low)) -> Any:
            here, beside = sign * function(np.array([x, x + step]))
            return here, (beside - here) / step

        tolerance = 1e-14 * max(1, abs(high))
        yield float(increasing_root(rising, (low + high) / 2, low, high, tolerance))
