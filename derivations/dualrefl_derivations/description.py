"""The parts of an optical system: a source and two surfaces. ``laws.describe`` gives their laws.

Each number may be a SymPy expression in a formulation's parameters. A surface's phase may also
hold ``symbols.radius``, ``symbols.x`` and ``symbols.y``, and the power that it passes on
``symbols.incidence`` too.
"""

from dataclasses import KW_ONLY, dataclass
from numbers import Number
from typing import ClassVar, Literal

from sympy import Derivative, Expr, S

from dualrefl_derivations.algebra import FormulationError, real_form
from dualrefl_derivations.algebra.real_form import in_pieces
from dualrefl_derivations.symbols import radius, x, y

Symmetry = Literal["axial", "cylindrical"]


def _formula(value: object, name: str) -> Expr:
    if not isinstance(value, Expr | Number):
        raise FormulationError(
            f"reading {name}",
            f"{name} must be a number or a SymPy expression, such as cos(incidence), "
            f"not a {type(value).__name__}",
        )
    return real_form(S(value).replace(Derivative, lambda *of: Derivative(*of).doit()), name)


@dataclass(frozen=True)
class Source:
    """What emits the rays, at ``geometry.feed_offset``, in a medium of this refractive index."""

    _: KW_ONLY
    index: Expr | float = 1
    symmetry: Symmetry = "axial"


@dataclass(frozen=True)
class PointSource(Source):
    """A point on the axis, before surfaces of revolution."""


@dataclass(frozen=True, kw_only=True)
class LineSource(Source):
    """A line, before cylinders."""

    symmetry: Symmetry = "cylindrical"


@dataclass(frozen=True)
class RingSource(Source):
    """A ring around the axis, each point of which radiates the feed's pattern outward."""

    radius: Expr | float


@dataclass(frozen=True)
class Collimated(Source):
    """A beam along the axis, that just fills the first surface.

    The feed's angle only numbers the rays: it grows in proportion to their distance from the
    axis, and the feed's pattern is the beam's power per unit area.
    """


@dataclass(frozen=True)
class OpticalSurface:
    #: The refractive index on the side where the ray leaves; None if it does not change.
    index: Expr | float | None = None
    _: KW_ONLY
    #: The delay that the surface adds, as a length, such as that of a grating or a metasurface.
    phase: Expr | float = 0
    #: The share of a ray's power that goes on, which the shaping then makes up for. Without it, a
    #: face's loss by Fresnel's reflection counts in the efficiency, but is not shaped for.
    keeps: Expr | float | None = None
    reflects: ClassVar[bool]

    @property
    def is_round(self) -> bool:
        """Whether it does the same all round the axis."""
        return not (self.added_path.has(x, y) or self.share_kept.has(x, y))

    @property
    def share_kept(self) -> Expr:
        return _formula(1 if self.keeps is None else self.keeps, "`keeps`")

    @property
    def added_path(self) -> Expr:
        return in_pieces(_formula(self.phase, "`phase`"), radius)


@dataclass(frozen=True)
class Mirror(OpticalSurface):
    """A surface that sends each ray back."""

    reflects = True


@dataclass(frozen=True)
class Refractor(OpticalSurface):
    """A surface that each ray passes through."""

    reflects = False


@dataclass(frozen=True)
class OpticalSystem:
    """A source and the surfaces that its rays meet, in order. The beam leaves along +z."""

    source: Source
    surfaces: tuple[OpticalSurface, OpticalSurface]
    #: Whether the aperture's amplitude is that of the field, so that a slanting ray carries less.
    obliquity: bool = False

    def __post_init__(self) -> None:
        if not isinstance(self.source, Source):
            raise TypeError(f"the source must be like PointSource(), not {self.source!r}")
        if len(self.surfaces) != 2 or not all(
            isinstance(surface, Mirror | Refractor) for surface in self.surfaces
        ):
            raise TypeError("there must be two surfaces, each like Mirror() or Refractor(1.5)")

    @property
    def indices(self) -> list[Expr]:
        """Along each of the three legs."""
        indices = [self.source.index]
        for surface in self.surfaces:
            indices.append(indices[-1] if surface.index is None else surface.index)
        return [_formula(index, "an index") for index in indices]

    @property
    def is_round(self) -> bool:
        return all(surface.is_round for surface in self.surfaces)

    @property
    def senses(self) -> list[int]:
        """Whether each leg runs toward +z or -z."""
        first, second = (-1 if surface.reflects else 1 for surface in self.surfaces)
        return [first * second, second, 1]
