"""What every format's writer is given, and what it gives back."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.exports.chords import Outline
from dualrefl.exports.sheet import SplineSheet, fit_sheet
from dualrefl.model.surfaces.framed import FramedSurface
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.model.surfaces.surface import Revolved
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT

#: A vertex is pointed if its slope is above this. A spline leaves a smooth one far below.
_FLAT = 1e-3


@dataclass(frozen=True)
class ExportedFile:
    """One file of an export."""

    name: str
    format: str
    #: The unit of the lengths inside the file.
    unit: str
    #: Points of its curves, grids or splines, or triangles of its mesh.
    count: int
    #: The measured distance from its lines or facets to the true surface, along the axis and in
    #: the design's unit. None for a file that holds no surface.
    chord_error: float | None
    #: What the file's user must know that its format cannot say.
    note: str
    content: str | bytes = field(repr=False)


@dataclass(frozen=True)
class Part:
    """One reflector."""

    name: str
    profile: Profile
    #: +1 if the metal lies toward +z from the reflecting face, and -1 if toward -z.
    behind: int

    @cached_property
    def outline(self) -> Outline:
        low = self.profile.inner_radius if self.has_hole else 0.0
        return Outline(self.profile.z, low, self.profile.outer_radius)

    @property
    def has_hole(self) -> bool:
        """Whether the centre is missing by more than rounding."""
        return self.profile.inner_radius > 1e-9 * self.profile.outer_radius

    @property
    def is_pointed(self) -> bool:
        return not self.has_hole and bool(abs(self.profile.slope(0.0)) > _FLAT)


@dataclass(frozen=True)
class ExportJob:
    """An antenna, and what the user chose for its export. Lengths are in the design's unit."""

    design: Design
    system: System
    tolerance: float
    thickness: float
    #: The unit to write in.
    unit: str

    @property
    def scale(self) -> float:
        """Turns the design's lengths into the files'."""
        return self.design.metres_per_unit / METRES_PER_UNIT[self.unit]

    def length_text(self, length: float, digits: int = 6) -> str:
        """A length of the design, in the files' unit."""
        return f"{length * self.scale:.{digits}g} {self.unit}"

    @property
    def millimetres(self) -> float:
        """In one of the design's units."""
        return self.design.metres_per_unit / METRES_PER_UNIT["mm"]

    @property
    def has_profiles(self) -> bool:
        """Whether the surfaces were given as profiles, which decides the formats that suit."""
        return all(isinstance(surface, Revolved) for surface in (self.system.sub, self.system.main))

    @cached_property
    def reflectors(self) -> Reflectors:
        """The profiles as they were given, and not the splines that an analysis takes."""
        sub, main = self.system.sub, self.system.main
        assert isinstance(sub, Revolved) and isinstance(main, Revolved)
        return Reflectors(sub.given, main.given, self.system.optics)

    @cached_property
    def framed(self) -> tuple[FramedSurface, FramedSurface]:
        return self.system.main.framed("main"), self.system.sub.framed("sub")

    @cached_property
    def sheets(self) -> tuple[SplineSheet, ...]:
        """The main reflector, and the subreflector unless it curls past its rim."""
        return tuple(
            fit_sheet(each, self.tolerance) for each in self.framed if each.is_single_valued
        )

    @property
    def feed_z(self) -> float:
        return float(self.system.feed.position[2])

    @cached_property
    def refracting(self) -> tuple[bool, ...]:
        """Whether rays pass through each surface: as described, or as the innermost ray must."""
        if interfaces := self.system.optics.interfaces:
            return tuple(not interface.reflects for interface in interfaces)
        sub, main = (part.profile.z(part.profile.inner_radius) for part in (self.sub, self.main))
        return bool((sub > self.feed_z) == (main > sub)), bool(main > sub)

    @property
    def is_lens(self) -> bool:
        """Whether the two surfaces bound one body, and not a gap between two."""
        optics = self.system.optics
        is_gap = optics.interfaces and optics.interfaces[0].index < optics.index
        return all(self.refracting) and not is_gap

    @property
    def has_point_feed(self) -> bool:
        """Whether the rays leave the axis toward +z, as other programs and our checks expect."""
        optics = self.system.optics
        is_point = not (optics.collimated or optics.ring_radius)
        return bool(optics.interfaces) and optics.feed_sense > 0 and is_point

    @cached_property
    def main(self) -> Part:
        return Part("main", self.reflectors.main, behind=-1)

    @cached_property
    def sub(self) -> Part:
        return Part("sub", self.reflectors.sub, behind=+1)

    @property
    def parts(self) -> tuple[Part, Part]:
        return self.main, self.sub

    def require_mirrors(self) -> None:
        if any(self.refracting):
            raise InputError("it is for two mirrors, and rays pass through these surfaces")

    def require_axial(self) -> None:
        if not self.system.optics.axial:
            raise InputError(
                "it is for surfaces of revolution, and these are cylinders; extrude the section "
                "that `formats='dxf'` or table gives"
            )


def number_rows(columns: Iterable[Array], separator: str = " ") -> Iterator[str]:
    """Lines of numbers, with digits enough that rounding is lost in the finest tolerance."""
    # Adding zero turns -0.0 into 0.0.
    for row in (np.column_stack(list(columns)) + 0.0).tolist():
        yield separator.join(f"{value:.14g}" for value in row)


def text_file(*lines: str) -> str:
    return "\n".join(lines) + "\n"
