"""The [offset] table, and the refusal of an offset design by the jobs that cannot treat one."""

import math
from dataclasses import dataclass
from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from dualrefl.design.geometry import Geometry
from dualrefl.design.section import Number, Positive, Section
from dualrefl.errors import InputError

#: The commands, and the functions behind them, that take an offset design.
OFFSET_JOBS = ("synthesize", "analyze", "sweep", "export")

_PLACES = ("sub_distance", "main_x", "main_z")
_PRINTED = ("focal_length", "offset_height", "eccentricity", "foci_distance", "axis_tilt_deg")
#: How far an angle that a paper prints may be from the one that its other numbers imply.
_ROUNDING_DEG = 0.1

_Angle = Annotated[Number, Field(gt=-180, lt=180)]


def refuse_offset(source: object, job: str) -> None:
    """Raise InputError for an offset design, or a result of one, unless the job can treat it."""
    design = source if isinstance(source, Section) else getattr(source, "design", None)
    if getattr(design, "offset", None) is not None and job not in OFFSET_JOBS:
        raise InputError(
            f"{job} is for symmetric reflectors, and this design has an [offset] table. "
            f"An offset design can be given to: {', '.join(OFFSET_JOBS)}."
        )


@dataclass(frozen=True)
class OffsetPlacement:
    """Where a design puts its parts, in whichever way it said so. Angles are in degrees."""

    sub_distance: float
    main_x: float
    main_z: float
    #: None stands for Mizuguchi's tilt.
    feed_tilt_deg: float | None
    feed_half_angle_deg: float


class Offset(Section):
    """Makes a design an offset one. The feed's phase centre is the origin, and +z is the beam.

    Give ``sub_distance``, ``main_x`` and ``main_z``, or else the five classical parameters.
    """

    prefix = "offset."

    #: The feed's axis, from +z toward +x. Left out, it is the classical pair's Mizuguchi tilt.
    feed_tilt_deg: _Angle | None = None
    #: Along that axis to the subreflector.
    sub_distance: Positive | None = None
    #: The aperture's centre, and the main reflector's height there.
    main_x: Number | None = None
    main_z: Number | None = None

    focal_length: Positive | None = None
    #: From the paraboloid's axis to the aperture's centre.
    offset_height: Number | None = None
    #: Below 1 for an ellipsoid, above 1 for a convex hyperboloid, below -1 for a concave one.
    eccentricity: Number | None = None
    #: The line from the feed to the common focus: its length, and its angle from +z toward +x.
    foci_distance: Positive | None = None
    axis_tilt_deg: Annotated[Number, Field(ge=-180, le=180)] | None = None

    @model_validator(mode="after")
    def _one_description(self) -> Self:
        places, printed = (
            [key for key in keys if getattr(self, key) is not None] for keys in (_PLACES, _PRINTED)
        )
        either = f"[offset] takes {', '.join(_PLACES)}; or else {', '.join(_PRINTED)}"
        if places and printed:
            raise InputError(f"give offset.{places[0]} or offset.{printed[0]}, not both: {either}")
        for key in _PRINTED if printed else _PLACES:
            if getattr(self, key) is None:
                raise InputError(f"offset.{key} is missing: {either}")
        if self.eccentricity is not None and (
            self.eccentricity == 1 or -1 <= self.eccentricity < 1e-9
        ):
            raise InputError(
                "offset.eccentricity must be between 0 and 1 for an ellipsoid, above 1 for a "
                f"convex hyperboloid or below -1 for a concave one, not {self.eccentricity:g}"
            )
        return self

    def placement(self, geometry: Geometry) -> OffsetPlacement:
        """Classical parameters fix the feed's tilt and cone too: any that is given must agree."""
        if self.sub_distance is None or self.main_x is None or self.main_z is None:
            return self._from_printed(geometry)
        angles = self.feed_tilt_deg, geometry.feed_half_angle_deg
        return OffsetPlacement(self.sub_distance, self.main_x, self.main_z, *angles)

    def _from_printed(self, geometry: Geometry) -> OffsetPlacement:
        from dualrefl_generated import offset as kernels

        focal_length, height, eccentricity, foci, axis = np.array(
            [getattr(self, key) for key in _PRINTED]
        )
        conic = eccentricity, foci, np.radians(axis)
        with np.errstate(all="ignore"):
            found = kernels.printed_layout(focal_length, height, *conic, geometry.main_diameter / 2)
            rims = [float(found.to_low_rim), float(found.to_high_rim)]
            first, last = rims if geometry.kind == "cassegrain" else rims[::-1]
            half_angle = (last - first) % math.tau / 2
            tilt = math.remainder(first + half_angle, math.tau)
            distance = float(kernels.conic_distance(tilt, *conic))
        if not (0 < half_angle < math.pi / 2 and 0 < distance < math.inf):
            raise InputError(
                f"the classical parameters of [offset] describe no {geometry.kind.capitalize()} "
                "that a feed can light. Check geometry.kind and offset.eccentricity; "
                "offset.axis_tilt_deg runs from the feed to the other focus."
            )
        angles = math.degrees(tilt), math.degrees(half_angle)
        given = {
            "offset.feed_tilt_deg": self.feed_tilt_deg,
            "geometry.feed_half_angle_deg": geometry.given().get("feed_half_angle_deg"),
        }
        for (key, value), implied in zip(given.items(), angles, strict=True):
            if value is not None and abs(value - implied) > _ROUNDING_DEG:
                raise InputError(
                    f"the classical parameters of [offset] make {key} {implied:.6g}, not "
                    f"{value:.6g}. Leave it out, or correct them."
                )
        return OffsetPlacement(distance, float(found.main_x), float(found.main_z), *angles)


def settled_geometry(geometry: Geometry, offset: Offset | None) -> Geometry:
    """Check which keys [geometry] has for its kind of design, and fill in a cone that follows."""
    given = geometry.given()
    needed = ["sub_diameter"] if offset is None else []
    cone_follows = geometry.main_key if offset is None else offset.focal_length
    needed += ["feed_half_angle_deg"] if cone_follows is None else []
    if missing := [key for key in needed if key not in given]:
        raise InputError(f"geometry.{missing[0]} is missing")
    if offset is None:
        return geometry
    for key, value in given.items():
        shared = key in ("kind", "main_diameter", "feed_half_angle_deg")
        if not shared and value != Geometry.model_fields[key].default:
            reason = _NOT_OFFSET.get(key, "it belongs to symmetric reflectors")
            raise InputError(f"an offset design takes no geometry.{key}: {reason}")
    cone = offset.placement(geometry).feed_half_angle_deg
    return geometry.with_result("feed_half_angle_deg", cone)


_NOT_OFFSET = {
    "sub_diameter": "the subreflector's size is a result, which offset.sub_distance sets",
    "feed_offset": "the feed is the origin, and offset.main_z places the main reflector",
    "focal_length": "give offset.focal_length, with the other classical parameters",
    "inner_diameter": "its aperture has no hole",
    "feed_inner_angle_deg": "its subreflector has no hole",
}
