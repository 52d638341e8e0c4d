"""The [feed] and [aperture] tables."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Annotated, Any, ClassVar, Literal, Self

import numpy as np
from pydantic import BeforeValidator, Field, model_validator

from dualrefl.design.section import AnyCase, Count, NotNegative, Number, Positive, Section
from dualrefl.errors import InputError
from dualrefl.model.feeds.smoothing import MOST_TERMS
from dualrefl.numerics.curves import Table


def _as_callable(value: object) -> object:
    if callable(value):
        return value
    if isinstance(value, tuple) and len(value) == 2:
        return Table(*value)
    raise ValueError("is for Python callers, and must be a function, a Table or a tuple (x, y)")


#: A function of an array, a ``Table``, or a tuple (x, y) for one.
Given = Annotated[Callable[..., Any], BeforeValidator(_as_callable)]


def _as_names(value: object) -> object:
    names = value.split(",") if isinstance(value, str) else value
    if isinstance(names, list | tuple) and all(isinstance(name, str) for name in names):
        return tuple(name.strip() for name in names)
    raise ValueError('must be a list of names, such as ["theta_deg", "gain_db"]')


#: Headings to use in place of a table's own, which settle whatever it leaves ambiguous.
Columns = Annotated[tuple[str, ...], BeforeValidator(_as_names)]


def _as_terms(value: Any) -> object:
    terms = value.tolist() if isinstance(value, np.ndarray) else value
    if isinstance(terms, list | tuple) and all(
        isinstance(term, list | tuple) and len(term) == 3 for term in terms
    ):
        return terms
    raise ValueError("must be a list of terms [i, j, c], such as [[2, 0, 0.05], [0, 2, 0.02]]")


_Power = Annotated[Count, Field(le=12)]


class PatternSection(Section):
    """A pattern that comes from exactly one source: a model, a file or the caller's function."""

    #: The keys that name a source, and the further keys that belong to each model or source.
    source_keys: ClassVar[tuple[str, ...]]
    own_keys: ClassVar[Mapping[str, tuple[str, ...]]]

    def _require_one_source(self, default: str | None) -> str:
        chosen = [key for key in self.source_keys if getattr(self, key) is not None]
        if len(chosen) > 1:
            raise InputError(f"give {self.prefix}{chosen[0]} or {self.prefix}{chosen[1]}, not both")
        if not chosen and default is None:
            raise InputError(f"give {self.prefix}model or {self.prefix}file")
        source = str(getattr(self, "model", None) or (chosen[0] if chosen else default))
        for key, value in self.given().items():
            owners = [name for name, keys in self.own_keys.items() if key in keys]
            if owners and value is not None and source not in owners:
                raise InputError(
                    f"{self.prefix}{key} belongs to {' or '.join(owners)}, not to {source}"
                )
        return source

    def _require(self, source: str, *alternatives: str) -> None:
        if sum(getattr(self, key) is not None for key in alternatives) != 1:
            names = " or ".join(self.prefix + key for key in alternatives)
            once = ", and only one of them" if len(alternatives) > 1 else ""
            raise InputError(f"the {source} model needs {names}{once}")


class Feed(PatternSection):
    """The feed. Python callers may give functions or tables of the angle, in radians.

    ``power`` is the power pattern. The phase front is either ``path``, the far-field phase delay
    as a length, or ``phase_centre``, how far in front of ``geometry.feed_offset`` each ray
    crosses the axis.
    """

    prefix = "feed."
    source_keys = ("model", "file", "power")
    own_keys: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "cos": ("exponent",),
        "gaussian": ("taper_db",),
        "gaussian-beam": ("waist",),
        "corrugated-horn": ("mouth_diameter", "flare_half_angle_deg"),
        "file": ("block", "columns", "fit_terms"),
    }

    model: (
        Annotated[Literal["cos", "gaussian", "gaussian-beam", "corrugated-horn"], AnyCase] | None
    ) = None
    exponent: NotNegative | None = None
    taper_db: Annotated[NotNegative, Field(le=300)] | None = None
    #: A beam's radius at its narrowest, where its field is 1/e of that on the axis.
    waist: Positive | None = None
    mouth_diameter: Positive | None = None
    flare_half_angle_deg: Annotated[NotNegative, Field(le=45)] | None = None
    file: Path | None = None
    block: Count | None = None
    columns: Columns | None = None
    fit_terms: Annotated[Count, Field(ge=2, le=MOST_TERMS)] | None = None
    phase: Annotated[Literal["shape", "ignore"], AnyCase] = "shape"
    shape_for: Annotated[Literal["far-field", "near-field"], AnyCase] = "far-field"
    power: Given | None = None
    path: Given | None = None
    phase_centre: Given | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        source = self._require_one_source(default=None)
        if self.model is not None:
            for key in self.own_keys[source]:
                self._require(source, key)
        if self.has_size and (self.path is not None or self.phase_centre is not None):
            raise InputError(f"the {source} model has its own phase, and takes no other")
        if sum(one is not None for one in (self.file, self.path, self.phase_centre)) > 1:
            raise InputError(
                "give the feed's phase once: feed.file, feed.path or feed.phase_centre"
            )
        return self

    @property
    def has_size(self) -> bool:
        """Whether it is a model given by its dimensions, whose pattern needs a frequency."""
        return self.model in ("gaussian-beam", "corrugated-horn")


class Aperture(PatternSection):
    """The field wanted in the aperture; uniform unless something else is given.

    Python callers may give ``amplitude`` (the field, not the power) and ``path`` (the phase delay
    as a length) as functions or tables of the radius, in the design's length unit.
    """

    prefix = "aperture."
    source_keys = ("model", "file", "amplitude")
    own_keys: ClassVar[Mapping[str, tuple[str, ...]]] = {
        "gaussian": ("taper_db",),
        "pedestal": ("taper_db", "pedestal", "exponent"),
        "taylor": ("sidelobe_db", "nbar"),
        "file": ("columns",),
    }

    model: (
        Annotated[Literal["uniform", "gaussian", "pedestal", "taylor", "classical"], AnyCase] | None
    ) = None
    taper_db: Annotated[NotNegative, Field(le=300)] | None = None
    pedestal: Annotated[NotNegative, Field(le=1)] | None = None
    exponent: Positive = 1.0
    sidelobe_db: Annotated[Number, Field(gt=17.57, le=100)] | None = None
    nbar: Annotated[Count, Field(ge=2, le=40)] = 4
    file: Path | None = None
    columns: Columns | None = None
    path_polynomial: tuple[Number, ...] = ()
    #: With [offset]: terms [i, j, c] of the path, each c x^i y^j from the aperture's centre.
    path_xy: Annotated[tuple[tuple[_Power, _Power, Number], ...], BeforeValidator(_as_terms)] = ()
    amplitude: Given | None = None
    path: Given | None = None

    @model_validator(mode="after")
    def _check(self) -> Self:
        source = self._require_one_source(default="uniform")
        needs = {
            "gaussian": ["taper_db"],
            "pedestal": ["taper_db", "pedestal"],
            "taylor": ["sidelobe_db"],
        }
        if source in needs:
            self._require(source, *needs[source])
        if self.path_polynomial and self.path is not None:
            raise InputError("give aperture.path_polynomial or aperture.path, not both")
        has_path = self.path is not None or any(self.path_polynomial[1:]) or self.path_xy
        if source == "classical" and has_path:
            raise InputError("the classical pair has a flat phase, so it takes no aperture path")
        return self
