"""An antenna as it stands. It knows nothing of how its surfaces were found."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Protocol

from dualrefl.model.feeds.source import MountedFeed
from dualrefl.model.optics import METAL_MIRRORS, DescribedOptics
from dualrefl.model.surfaces.profile import Reflectors
from dualrefl.model.surfaces.surface import Revolved, Surface


class Legs(Protocol):
    """Equal straight struts, as a design's [struts] table gives them."""

    count: int
    width: float
    foot_radius: float | None
    apex_height: float | None
    hub_diameter: float
    rear_share: float


@dataclass(frozen=True, eq=False)
class System:
    """A feed, the two surfaces that its rays meet in turn, and what is in their way.

    The beam leaves along +z. The origin may be anywhere, and lengths are in ``length_unit``.
    """

    feed: MountedFeed
    sub: Surface
    main: Surface
    #: The kind of source, the media, and what each surface does to a ray.
    optics: DescribedOptics = METAL_MIRRORS
    struts: Legs | None = None
    #: Across the feed's body.
    feed_diameter: float = 0.0
    length_unit: str = "m"
    #: Doubts about how it was put together, each a sentence.
    warnings: tuple[str, ...] = ()
    #: The same antenna as it was drawn, if this one departs from that.
    drawing: "System | None" = None
    #: Whether its beam is meant to leave at an angle to +z.
    is_steered: bool = False
    #: Errors too fine for the surfaces to hold: the root mean square of half the path they add.
    roughness: float = 0.0

    @cached_property
    def has_axis(self) -> bool:
        """Whether the feed and both surfaces share the z axis, or for cylinders the plane x = 0."""
        is_round = all(face.is_round for face in self.optics.interfaces)
        return (
            is_round and self.feed.is_on_axis and None not in (self.sub.profile, self.main.profile)
        )

    @property
    def may_point_anywhere(self) -> bool:
        """Whether it is steered, or departs from its drawing in a way that can move the beam."""
        return (self.is_steered or self.drawing is not None) and not self.has_axis

    @cached_property
    def has_metal(self) -> tuple[bool, ...]:
        """Whether each surface is a plain conductor, with no phase or loss of its own."""
        pairs = zip(self.optics.interfaces, (self.sub, self.main), strict=True)
        return tuple(face.is_metal(*surface.scatter[:2]) for face, surface in pairs)

    @property
    def profiles(self) -> Reflectors:
        """The meridians of a system that has an axis."""
        sub, main = self.sub.profile, self.main.profile
        assert sub is not None and main is not None
        return Reflectors(sub, main, self.optics)

    def with_profiles(self, profiles: Reflectors) -> "System":
        """The same feed, optics and obstacles, with other surfaces of revolution."""
        return replace(self, sub=Revolved(profiles.sub), main=Revolved(profiles.main))
