"""The [offset] table, and the refusal of an offset design by the jobs that cannot treat one."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, NoReturn, Self

import numpy as np
from pydantic import Field, model_validator

from dualrefl.design.geometry import Geometry
from dualrefl.design.offset_dish import Conic, OffsetDish
from dualrefl.design.section import Number, Positive, Section
from dualrefl.errors import InputError

#: The commands, and the functions behind them, that take an offset design.
OFFSET_JOBS = ("synthesize", "analyze", "sweep", "tolerances", "export", "stress")

_PLACES = ("sub_distance", "main_x", "main_z")
_PRINTED = ("focal_length", "offset_height", "eccentricity", "foci_distance", "axis_tilt_deg")
_PARABOLOID, _RIM = _PRINTED[:2], ("dish_height", "dish_depth")
_SUB_SIZE, _FEED_PLACE = ("sub_size",), ("feed_up", "feed_out")
_FOR_A_DISH = (
    "dish_height and dish_depth (or focal_length and offset_height), with sub_size (or feed_up "
    "and feed_out)"
)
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
    #: From the feed to the plane z = 0, if the keys give a conic and a paraboloid.
    path: float | None = None


class Offset(Section):
    """Makes a design an offset one. The feed's phase centre is the origin, and +z is the beam.

    Give ``sub_distance``, ``main_x`` and ``main_z``, or else the five classical parameters.
    For a dish that exists, give its dimensions, and the subreflector's size or the feed's place.
    """

    prefix = "offset."

    #: The feed's axis, from +z toward +x. Left out, it is the classical pair's Mizuguchi tilt.
    feed_tilt_deg: _Angle | None = None
    #: Along that axis to the subreflector.
    sub_distance: Positive | None = None
    #: The aperture's centre, and the main reflector's height there.
    main_x: Number | None = None
    main_z: Number | None = None
    #: The aperture's size along y, if it is an ellipse. ``main_diameter`` is that along x.
    main_width: Positive | None = None

    focal_length: Positive | None = None
    #: From the paraboloid's axis to the aperture's centre.
    offset_height: Number | None = None
    #: Below 1 for an ellipsoid, above 1 for a convex hyperboloid, below -1 for a concave one.
    eccentricity: Number | None = None
    #: The line from the feed to the common focus: its length, and its angle from +z toward +x.
    foci_distance: Positive | None = None
    axis_tilt_deg: Annotated[Number, Field(ge=-180, le=180)] | None = None

    #: A dish that exists: its rim's long axis, and its greatest depth below the rim's plane.
    dish_height: Positive | None = None
    dish_depth: Positive | None = None
    #: The long axis of a subreflector for it.
    sub_size: Positive | None = None
    #: Or the feed's place: from the bottom of the rim toward its top, and in front of its plane.
    feed_up: Number | None = None
    feed_out: Number | None = None

    @property
    def form(self) -> Literal["places", "classical", "dish"]:
        """Which of its three sets of keys the table has."""
        if self._among(_RIM + _SUB_SIZE + _FEED_PLACE):
            return "dish"
        return "classical" if self._among(_PRINTED) else "places"

    def _among(self, keys: tuple[str, ...]) -> list[str]:
        return [key for key in keys if getattr(self, key) is not None]

    def _require_either(self, first: tuple[str, ...], second: tuple[str, ...], rule: str) -> None:
        one, other = self._among(first), self._among(second)
        if one and other:
            raise InputError(f"give offset.{one[0]} or offset.{other[0]}, not both: {rule}")
        for key in second if other else first:
            if getattr(self, key) is None:
                raise InputError(f"offset.{key} is missing: {rule}")

    @model_validator(mode="after")
    def _one_description(self) -> Self:
        if self.form == "dish":
            rule = f"for a dish that exists, [offset] takes {_FOR_A_DISH}"
            if results := self._among((*_PLACES, *_PRINTED[2:], "feed_tilt_deg")):
                raise InputError(f"offset.{results[0]} is a result here, so remove it: {rule}")
            if self.main_width is not None:
                raise InputError(
                    "remove offset.main_width: the width of a dish that exists is "
                    "geometry.main_diameter, and its aperture must be round"
                )
            self._require_either(_RIM, _PARABOLOID, rule)
            self._require_either(_SUB_SIZE, _FEED_PLACE, rule)
            if (self.offset_height or 0) < 0:
                raise InputError("offset.offset_height must not be negative for a dish that exists")
            return self
        rule = (
            f"[offset] takes {', '.join(_PLACES)}; or else {', '.join(_PRINTED)}; or else, for a "
            f"dish that exists, {_FOR_A_DISH}"
        )
        self._require_either(_PLACES, _PRINTED, rule)
        if self.eccentricity is not None and (
            self.eccentricity == 1 or -1 <= self.eccentricity < 1e-9
        ):
            raise InputError(
                "offset.eccentricity must be between 0 and 1 for an ellipsoid, above 1 for a "
                f"convex hyperboloid or below -1 for a concave one, not {self.eccentricity:g}"
            )
        return self

    @classmethod
    def _explain(cls, problem: Mapping[str, Any]) -> str:
        if problem["loc"][:1] in (("dish_width",), ("width",)):
            return "give the dish's width as geometry.main_diameter, and not in [offset]"
        return super()._explain(problem)

    def dish(self, geometry: Geometry) -> OffsetDish | None:
        """The paraboloid that the keys give, if they give one."""
        if self.dish_height is not None and self.dish_depth is not None:
            return OffsetDish.measured(geometry.main_diameter, self.dish_height, self.dish_depth)
        if self.focal_length is not None and self.offset_height is not None:
            return OffsetDish(self.focal_length, self.offset_height, geometry.main_diameter / 2)
        return None

    @np.errstate(all="ignore")
    def placement(self, geometry: Geometry) -> OffsetPlacement:
        """Classical parameters fix the feed's tilt and cone too: any that is given must agree."""
        if (dish := self.dish(geometry)) is None:
            assert self.sub_distance and self.main_x is not None and self.main_z is not None
            angles = self.feed_tilt_deg, geometry.feed_half_angle_deg
            return OffsetPlacement(self.sub_distance, self.main_x, self.main_z, *angles)
        if self.form == "dish":
            return self._on_dish(dish, geometry) or self._refuse_for_dish(dish, geometry)
        assert self.eccentricity and self.foci_distance and self.axis_tilt_deg is not None
        conic = Conic(self.eccentricity, self.foci_distance, math.radians(self.axis_tilt_deg))
        if (place := _pair_placement(dish, conic, geometry)) is None:
            raise InputError(
                f"the classical parameters of [offset] describe no {geometry.kind.capitalize()} "
                "that a feed can light. Check geometry.kind and offset.eccentricity; "
                "offset.axis_tilt_deg runs from the feed to the other focus."
            )
        implied_angles = place.feed_tilt_deg or 0.0, place.feed_half_angle_deg
        given = {
            "offset.feed_tilt_deg": self.feed_tilt_deg,
            "geometry.feed_half_angle_deg": geometry.given().get("feed_half_angle_deg"),
        }
        for (key, value), implied in zip(given.items(), implied_angles, strict=True):
            if value is not None and abs(value - implied) > _ROUNDING_DEG:
                raise InputError(
                    f"the classical parameters of [offset] make {key} {implied:.6g}, not "
                    f"{value:.6g}. Leave it out, or correct them."
                )
        return place

    def _on_dish(self, dish: OffsetDish, geometry: Geometry) -> OffsetPlacement | None:
        if self.sub_size is not None:
            conics = dish.conics_of_size(self.sub_size, geometry)
        else:
            assert self.feed_up is not None and self.feed_out is not None
            conics = dish.conics_for_feed(self.feed_up, self.feed_out, geometry)
        for conic in conics:
            if place := _pair_placement(dish, conic, geometry):
                return replace(place, feed_half_angle_deg=geometry.feed_half_angle_deg)
        return None

    def _refuse_for_dish(self, dish: OffsetDish, geometry: Geometry) -> NoReturn:
        key, cone = "feed_half_angle_deg", geometry.feed_half_angle_deg
        place = "" if self.sub_size else " from offset.feed_up and offset.feed_out"
        advice = [] if self.sub_size else ["give offset.sub_size instead, which places the feed"]
        for narrower in (float(f"{cone * share:.2g}") for share in (0.8, 0.6, 0.4, 0.2, 0.05)):
            if self._on_dish(dish, geometry.with_result(key, narrower)):
                advice.insert(0, f"use a horn of narrower beam, with geometry.{key} = {narrower:g}")
                break
        raise InputError(
            f"no {geometry.kind.capitalize()} subreflector lights this dish{place} with a cone of "
            f"{cone:.4g} degrees: {'; or '.join(advice) or 'check the dimensions of the dish'}"
        )


def _pair_placement(dish: OffsetDish, conic: Conic, geometry: Geometry) -> OffsetPlacement | None:
    """None if the two make no antenna of the geometry's kind that a feed can light."""
    from dualrefl_generated import offset as kernels

    layout = kernels.printed_layout(dish.focal_length, dish.offset_height, *conic, dish.radius)
    rims = [float(layout.to_low_rim), float(layout.to_high_rim)]
    first, last = rims if geometry.kind == "cassegrain" else rims[::-1]
    half_angle = (last - first) % math.tau / 2
    tilt = math.remainder(first + half_angle, math.tau)
    distance = float(kernels.conic_distance(tilt, *conic))
    # With the other kind's conic, the cone would light all of the paraboloid but the aperture.
    is_cassegrain = geometry.kind == "cassegrain"
    right_kind = abs(conic.eccentricity) > 1 if is_cassegrain else 0 < conic.eccentricity < 1
    if not (right_kind and 0 < half_angle < math.pi / 2 and 0 < distance < math.inf):
        return None
    angles = math.degrees(tilt), math.degrees(half_angle)
    return OffsetPlacement(
        distance, float(layout.main_x), float(layout.main_z), *angles, dish.path(conic)
    )


def settled_geometry(
    geometry: Geometry, offset: Offset | None, horn_half_angle_deg: Callable[[], float]
) -> Geometry:
    """Check which keys [geometry] has for its kind of design, and fill in a cone that follows."""
    given = geometry.given()
    needed = ["sub_diameter"] if offset is None else []
    cone_follows = geometry.main_key is not None if offset is None else offset.form != "places"
    needed += [] if cone_follows else ["feed_half_angle_deg"]
    if missing := [key for key in needed if key not in given]:
        raise InputError(f"geometry.{missing[0]} is missing")
    if offset is None:
        return geometry
    for key, value in given.items():
        shared = key in ("kind", "main_diameter", "feed_half_angle_deg")
        if not shared and value != Geometry.model_fields[key].default:
            reason = _NOT_OFFSET.get(key, "it belongs to symmetric reflectors")
            reason = _NOT_IN_FORM.get((offset.form, key), reason)
            raise InputError(f"an offset design takes no geometry.{key}: {reason}")
    if offset.form == "dish" and "feed_half_angle_deg" not in given:
        geometry = geometry.with_result("feed_half_angle_deg", horn_half_angle_deg())
    cone = offset.placement(geometry).feed_half_angle_deg
    return geometry.with_result("feed_half_angle_deg", cone)


_NOT_OFFSET = {
    "sub_diameter": "the subreflector's size is a result, which offset.sub_distance sets",
    "feed_offset": "the feed is the origin, and offset.main_z places the main reflector",
    "focal_length": "give offset.focal_length, with the other classical parameters",
    "inner_diameter": "its aperture has no hole",
    "feed_inner_angle_deg": "its subreflector has no hole",
}
_NOT_IN_FORM = {
    ("classical", "sub_diameter"): "its size is a result, which offset.foci_distance scales",
    ("classical", "feed_offset"): "offset.foci_distance and offset.axis_tilt_deg place the feed",
    ("dish", "sub_diameter"): "give the subreflector's long axis as offset.sub_size",
    ("dish", "feed_offset"): "give the feed's place as offset.feed_up and offset.feed_out",
    ("dish", "focal_length"): "give offset.focal_length and offset.offset_height",
}
