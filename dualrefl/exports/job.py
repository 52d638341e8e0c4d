"""What every format's writer is given, and what it gives back."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.exports.chords import Outline
from dualrefl.exports.sheet import SplineSheet, fit_sheet
from dualrefl.model.optics import DescribedOptics
from dualrefl.model.surfaces.profile import Profile, Reflectors
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.units import METRES_PER_UNIT
from dualrefl.synthesis.spatial.antenna import OffsetAntenna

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
class ExportChoices:
    """What the user chose for one export. Lengths are in the design's unit."""

    design: Design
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


@dataclass(frozen=True)
class OffsetJob(ExportChoices):
    """The export of an offset pair."""

    antenna: OffsetAntenna

    @cached_property
    def sheets(self) -> tuple[SplineSheet, ...]:
        """The main reflector, and the subreflector unless it curls past its rim."""
        surfaces = self.antenna.main, self.antenna.sub
        return tuple(fit_sheet(one, self.tolerance) for one in surfaces if one.is_single_valued)


@dataclass(frozen=True)
class ExportJob(ExportChoices):
    """The export of two profiles."""

    reflectors: Reflectors
    #: Surfaces of revolution, or else cylinders.
    axial: bool
    #: Whether rays pass through the first surface and the second.
    refracting: tuple[bool, ...] = (False, False)
    #: As the formulation describes them, if it does.
    optics: DescribedOptics | None = None

    @property
    def is_lens(self) -> bool:
        """Whether the two surfaces bound one body, and not a gap between two."""
        is_gap = self.optics and self.optics.interfaces[0].index < self.optics.index
        return all(self.refracting) and not is_gap

    @property
    def has_point_feed(self) -> bool:
        """Whether the rays leave the axis toward +z, as other programs and our checks expect."""
        optics = self.optics
        return bool(
            optics and optics.feed_sense > 0 and not (optics.collimated or optics.ring_radius)
        )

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
        if not self.axial:
            raise InputError(
                "it is for surfaces of revolution, and these are cylinders; extrude the section "
                "that --format dxf or table gives"
            )


def number_rows(columns: Iterable[Array], separator: str = " ") -> Iterator[str]:
    """Lines of numbers, with digits enough that rounding is lost in the finest tolerance."""
    # Adding zero turns -0.0 into 0.0.
    for row in (np.column_stack(list(columns)) + 0.0).tolist():
        yield separator.join(f"{value:.14g}" for value in row)


def text_file(*lines: str) -> str:
    return "\n".join(lines) + "\n"
