"""The [geometry] table."""

import math
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from dualrefl.design.illumination import Columns
from dualrefl.design.section import AnyCase, Count, NotNegative, Number, Positive, Section
from dualrefl.errors import InputError
from dualrefl.model.feeds.smoothing import MOST_TERMS
from dualrefl.numerics.curves import Table

#: The keys that can give the main reflector. One of ``FEED_KEYS`` is then a result.
MAIN_KEYS = ("focal_length", "main_file", "main_table")
FEED_KEYS = ("feed_offset", "feed_half_angle_deg")


def _as_table(value: object) -> object:
    return Table(*value) if isinstance(value, tuple) and len(value) == 2 else value


class Geometry(Section):
    """The rims of the two reflectors and the place of the feed."""

    prefix = "geometry."

    #: Whether rays stay on their side of the axis between the reflectors, or cross it.
    kind: Annotated[Literal["cassegrain", "gregorian"], AnyCase] = "cassegrain"
    main_diameter: Positive
    #: Needed, except in an offset design: there it is a result, and this stays 0.
    sub_diameter: Positive = 0.0
    #: Needed, unless it follows from a given main reflector; the ``Design`` then fills it in.
    feed_half_angle_deg: Annotated[Positive, Field(lt=90)] = math.nan
    #: The feed's distance in front of the main rim's plane.
    feed_offset: Number = 0.0
    #: Across the feed's body, which casts a shadow.
    feed_diameter: NotNegative | None = None
    #: The unlit centre of the aperture.
    inner_diameter: NotNegative = 0.0
    #: The subreflector uses no ray nearer the axis than this.
    feed_inner_angle_deg: NotNegative = 0.0
    #: "inverted" sends the feed's axial ray to the aperture's rim.
    ray_order: Annotated[Literal["normal", "inverted"], AnyCase] = "normal"
    #: Of a main reflector that is a paraboloid, in place of ``feed_offset`` or the half angle.
    focal_length: Positive | None = None
    #: Likewise, a measured main reflector: a file of r and z, or a ``Table`` or tuple of them.
    main_file: Annotated[Path, AfterValidator(Path.absolute)] | None = None
    main_table: Annotated[Table, BeforeValidator(_as_table)] | None = None
    #: Headings in place of the file's own, and the terms of the fit that smooths the points.
    main_columns: Columns | None = None
    main_fit_terms: Annotated[Count, Field(ge=2, le=MOST_TERMS)] | None = None

    @model_validator(mode="after")
    def _fixed_just_once(self) -> Self:
        mains = [key for key in MAIN_KEYS if getattr(self, key) is not None]
        placed = self.model_fields_set.intersection(FEED_KEYS)
        if len(mains) > 1:
            raise InputError(f"give geometry.{mains[0]} or geometry.{mains[1]}, not both")
        if not mains and self.sub_diameter and "feed_half_angle_deg" not in placed:
            raise InputError("geometry.feed_half_angle_deg is missing")
        if mains and len(placed) != 1:
            raise InputError(
                f"with geometry.{mains[0]}, give geometry.feed_offset or "
                "geometry.feed_half_angle_deg, and only one of them: the other is a result"
            )
        if self.main_columns is not None and self.main_file is None:
            raise InputError("geometry.main_columns belongs to geometry.main_file")
        if self.main_fit_terms is not None and mains in ([], ["focal_length"]):
            raise InputError("geometry.main_fit_terms belongs to geometry.main_file")
        return self

    @property
    def main_key(self) -> str | None:
        """The key that gives the main reflector, if one does."""
        return next((key for key in MAIN_KEYS if getattr(self, key) is not None), None)

    @property
    def result_key(self) -> str:
        """The key that follows from a given main reflector."""
        return FEED_KEYS["feed_offset" in self.model_fields_set]

    def with_result(self, key: str, value: Any) -> Self:
        """A copy that holds a value without having been given it, so that it is found afresh."""
        values = dict(self) | {key: float(value)}
        return self.model_construct(set(self.model_fields_set), **values)

    def unpinned(self) -> dict[str, float | None]:
        """The changes that keep the rims and the feed, but set the main reflector's shape free."""
        if self.main_key is None:
            return {}
        placed = {f"geometry.{key}": getattr(self, key) for key in FEED_KEYS}
        return {f"geometry.{self.main_key}": None, **placed}

    @property
    def branch(self) -> float:
        """The sign of x2: -1 if rays cross the axis between the reflectors."""
        return 1.0 if self.kind == "cassegrain" else -1.0

    @property
    def cone(self) -> tuple[float, float]:
        """The least and the greatest feed angle that the subreflector uses, in radians."""
        return math.radians(self.feed_inner_angle_deg), math.radians(self.feed_half_angle_deg)

    @property
    def lit_radii(self) -> tuple[float, float]:
        """The radii between which the aperture is lit."""
        return self.inner_diameter / 2, self.main_diameter / 2
