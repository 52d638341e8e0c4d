"""The optics field and the edge field, sampled over the aperture or over angle."""

from dataclasses import dataclass

from dualrefl.notebook import Sampled
from dualrefl.numerics.arrays import Array, ComplexArray


@dataclass(frozen=True, repr=False)
class ApertureFields(Sampled):
    """Complex fields whose squared sizes are powers per unit area, on the feed's scale.

    The optics field has zero phase at the aperture's inner edge.
    """

    radius: Array
    optics: ComplexArray
    edge: ComplexArray
    #: The edge field's part across the optics field's polarisation.
    cross: ComplexArray

    @property
    def total(self) -> ComplexArray:
        """The optics field plus the co-polar edge field."""
        return self.optics + self.edge


@dataclass(frozen=True, repr=False)
class EdgePattern(Sampled):
    """Complex far fields whose squared sizes are powers per unit solid angle, on the feed's scale.

    Angle 0 is toward the main reflector's vertex. Phases refer to the centre of the rim.
    """

    angle: Array
    #: The reflected field, and the feed's own outside the subreflector's shadow.
    optics: ComplexArray
    edge: ComplexArray
    cross: ComplexArray

    @property
    def total(self) -> ComplexArray:
        """The optics field plus the co-polar edge field."""
        return self.optics + self.edge
