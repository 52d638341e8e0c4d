"""A design: the keys of the design file, as frozen objects."""

import math
from collections.abc import Mapping
from functools import cached_property
from typing import Annotated, Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from dualrefl.design import feed_place
from dualrefl.design.aperture import ApertureField, aperture_field
from dualrefl.design.as_built import AsBuilt
from dualrefl.design.dish import Dish, given_dish, require_nothing_else_asked
from dualrefl.design.feed import feed_pattern
from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Aperture, Feed
from dualrefl.design.offset import Offset, settled_geometry
from dualrefl.design.offset_dish import horn_half_angle_deg
from dualrefl.design.overrides import apply_overrides
from dualrefl.design.section import AnyCase, Count, Number, Positive, Section
from dualrefl.design.struts import Struts
from dualrefl.errors import InputError
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.units import METRES_PER_UNIT, wavenumber_per_ghz

FORMAT = 1


class Design(Section):
    """Everything that fixes an antenna. Lengths are in ``length_unit``."""

    format: Count = FORMAT
    name: str = ""
    length_unit: Annotated[Literal["m", "cm", "mm", "in"], AnyCase] = "m"
    frequency_ghz: Positive | None = None
    wavelength: Positive | None = None
    #: The laws: "axial", "cylindrical", "lens", or the name of kernels that the caller supplies.
    formulation: str | None = None
    #: Values for the parameters of such kernels.
    parameters: dict[str, Number] = Field(default_factory=dict)
    geometry: Geometry
    feed: Feed
    aperture: Aperture = Aperture()
    struts: Struts | None = None
    offset: Offset | None = None
    as_built: AsBuilt | None = None

    @field_validator("formulation")
    @classmethod
    def _shipped_in_any_case(cls, name: str | None) -> str | None:
        return name.lower() if name and name.lower() in ("axial", "cylindrical", "lens") else name

    @model_validator(mode="before")
    @classmethod
    def _known_format(cls, keys: Any) -> Any:
        # Before the keys are read, since a later format may have others.
        given = keys.get("format", FORMAT) if isinstance(keys, Mapping) else FORMAT
        if isinstance(given, int) and given > FORMAT:
            raise InputError(
                f"this is format {given}, and this version of dualrefl reads format {FORMAT}. "
                "Upgrade dualrefl."
            )
        if given != FORMAT:
            raise InputError(f"format is {given!r}. Write format = {FORMAT}, without quotes.")
        return keys

    @model_validator(mode="after")
    def _one_frequency(self) -> Self:
        if self.frequency_ghz is not None and self.wavelength is not None:
            raise InputError("give frequency_ghz or wavelength, not both")
        return self

    @model_validator(mode="after")
    def _symmetric_or_offset(self) -> Self:
        if self.offset is not None and self.struts:
            raise InputError("an offset design takes no [struts]")
        if self.offset is None and self.aperture.path_xy:
            raise InputError(
                "aperture.path_xy is for a design with an [offset] table, which may also be on "
                "axis. For surfaces of revolution, give aperture.path_polynomial."
            )
        if self.offset is not None and self.feed.shape_for == "near-field":
            raise InputError("an offset design is shaped for the far field: remove feed.shape_for")
        vars(self)["geometry"] = settled_geometry(self.geometry, self.offset, self._horn_half_angle)
        return self

    def _horn_half_angle(self) -> float:
        if self.feed.model == "gaussian":
            raise InputError(
                "geometry.feed_half_angle_deg is missing: it is where feed.taper_db is measured"
            )
        # Any cone will do: it is where a feed's phase is fitted, and only the power is wanted.
        feed = self.feed.model_copy(update={"phase": "ignore"})
        trial = self.geometry.with_result("feed_half_angle_deg", 20.0)
        return horn_half_angle_deg(feed_pattern(feed, trial, self.wavenumber, self.length_unit))

    @model_validator(mode="after")
    def _keep_an_offset_dish(self) -> Self:
        if self.offset is None or self.offset.form != "dish":
            return self
        asked = {key: value for key, value in self.aperture.given().items() if value}
        if shaping := [key for key, value in asked.items() if value != "classical"]:
            raise InputError(
                f"remove aperture.{shaping[0]}: [offset] gives a dish that exists, and only a new "
                "main reflector could give a chosen aperture field"
            )
        if self.formulation not in (None, "axial"):
            raise InputError("remove formulation: a dish that exists takes a plain mirror")
        # Not marked as given, so that it goes if the dish's keys do.
        vars(self)["aperture"] = Aperture.model_construct(set(asked), model="classical")
        return self

    @model_validator(mode="after")
    def _place_the_feed(self) -> Self:
        if self.geometry.main_key is None:
            return self
        require_nothing_else_asked(self.geometry, self.aperture)
        if self.dish is None:
            found = feed_place.for_classical_pair(self.geometry)
        else:
            found = feed_place.for_dish(
                self.geometry, self.dish, lambda trial: self._pattern_over(trial).phase_centre
            )
        vars(self)["geometry"] = found
        return self

    @classmethod
    def _known_keys(cls) -> list[str]:
        tables = (Geometry, Feed, Aperture, Struts, Offset)
        return [*cls.model_fields, *(key for table in tables for key in table._known_keys())]

    def __getstate__(self) -> dict[Any, Any]:
        # The cached patterns hold closures, and a worker process can make them again.
        return super().__getstate__() | {"__dict__": dict(self)}

    def __iter__(self) -> Any:
        return ((key, getattr(self, key)) for key in type(self).model_fields)

    def replace(self, changes: Mapping[str, Any]) -> "Design":
        """A copy with some keys changed, such as ``{"feed.exponent": 12}``. None removes a key."""
        keys = {
            key: value.given() if isinstance(value, Section) else value
            for key, value in self.given().items()
        }
        return Design(**apply_overrides(keys, changes))

    @property
    def metres_per_unit(self) -> float:
        return METRES_PER_UNIT[self.length_unit]

    @property
    def rim_radii(self) -> tuple[float, float]:
        """A formulation's x1max and x2max. With [offset], x1max is the cone's radius."""
        geometry = self.geometry
        if self.offset is None:
            return geometry.sub_diameter / 2, geometry.main_diameter / 2
        distance = self.offset.placement(geometry).sub_distance
        return distance * math.tan(geometry.cone[1]), geometry.main_diameter / 2

    @property
    def aperture_width(self) -> float:
        """Along y. Along x the aperture's size is ``geometry.main_diameter``."""
        return (self.offset and self.offset.main_width) or self.geometry.main_diameter

    @property
    def wavenumber(self) -> float | None:
        """2 pi over the wavelength, in ``length_unit``; None if the design has no frequency."""
        if self.frequency_ghz is not None:
            return self.frequency_ghz * wavenumber_per_ghz(self.length_unit)
        return None if self.wavelength is None else 2 * math.pi / self.wavelength

    def require_wavenumber(self) -> float:
        """The wavenumber, for a job that cannot do without it."""
        if self.wavenumber is None:
            raise InputError(
                "this needs a frequency: give the design frequency_ghz or wavelength, "
                "for example with `overrides={'frequency_ghz': 12}`"
            )
        return self.wavenumber

    @property
    def shapes_for_near_field(self) -> bool:
        """The classical pair is the same for any feed, so it does not."""
        return self.feed.shape_for == "near-field" and not self.is_classical

    @cached_property
    def feed_pattern(self) -> FeedPattern:
        """The feed's pattern, read from its file if it has one."""
        return self._pattern_over(self.geometry)

    def _pattern_over(self, geometry: Geometry) -> FeedPattern:
        return feed_pattern(self.feed, geometry, self.wavenumber, self.length_unit)

    @property
    def is_classical(self) -> bool:
        """Whether it is a conic and a parabola, whatever the feed's phase."""
        return self.aperture.model == "classical"

    @cached_property
    def dish(self) -> Dish | None:
        """The main reflector, if it exists already and only a subreflector is wanted."""
        if self.geometry.main_key is None or self.is_classical:
            return None
        return given_dish(self.geometry, self.wavenumber, self.length_unit)

    def require_free_main(self, job: str) -> None:
        """For a job that reshapes both reflectors."""
        if self.offset is not None and self.offset.form == "dish":
            raise InputError(
                f"{job} reshapes the main reflector too, and [offset] says that it exists. Use "
                "`sweep` to choose the subreflector's size or the feed's place."
            )
        if self.dish is not None:
            raise InputError(
                f"{job} reshapes the main reflector too, and geometry.{self.geometry.main_key} "
                "says that it exists. Use `sweep` to choose the subreflector's size and the "
                "feed's place."
            )

    @cached_property
    def aperture_field(self) -> ApertureField:
        """The wanted aperture field, read from its file if it has one."""
        if self.dish is not None:
            return ApertureField(None, warnings=self.dish.warnings)
        return aperture_field(self.aperture, self.geometry, self.wavenumber, self.length_unit)
