"""The [geometry] table."""

import math
from typing import Annotated, Literal

from pydantic import Field

from dualrefl.design.section import AnyCase, NotNegative, Number, Positive, Section


class Geometry(Section):
    """The rims of the two reflectors and the place of the feed."""

    prefix = "geometry."

    #: Whether rays stay on their side of the axis between the reflectors, or cross it.
    kind: Annotated[Literal["cassegrain", "gregorian"], AnyCase] = "cassegrain"
    main_diameter: Positive
    sub_diameter: Positive
    feed_half_angle_deg: Annotated[Positive, Field(lt=90)]
    #: The feed's distance in front of the main rim's plane.
    feed_offset: Number = 0.0
    #: The unlit centre of the aperture.
    inner_diameter: NotNegative = 0.0
    #: The subreflector uses no ray nearer the axis than this.
    feed_inner_angle_deg: NotNegative = 0.0
    #: "inverted" sends the feed's axial ray to the aperture's rim.
    ray_order: Annotated[Literal["normal", "inverted"], AnyCase] = "normal"

    @property
    def cone(self) -> tuple[float, float]:
        """The least and the greatest feed angle that the subreflector uses, in radians."""
        return math.radians(self.feed_inner_angle_deg), math.radians(self.feed_half_angle_deg)

    @property
    def lit_radii(self) -> tuple[float, float]:
        """The radii between which the aperture is lit."""
        return self.inner_diameter / 2, self.main_diameter / 2
