"""The [struts] table."""

from typing import Annotated

from pydantic import Field

from dualrefl.design.section import Count, NotNegative, Positive, Section


class Struts(Section):
    """Equal straight legs, evenly spaced, from the main reflector toward a point on the axis."""

    prefix = "struts."

    count: Annotated[Count, Field(le=100)] = 4
    #: As seen along the beam.
    width: NotNegative
    #: Where they stand on the main reflector; by default on its rim.
    foot_radius: Positive | None = None
    #: Where their lines meet, above the main vertex; by default they touch the subreflector's rim.
    apex_height: Positive | None = None
    #: Of the mount behind the subreflector.
    hub_diameter: NotNegative = 0.0
    #: Of the power that they scatter, the part that goes behind the antenna.
    rear_share: Annotated[NotNegative, Field(le=1)] = 0.2
