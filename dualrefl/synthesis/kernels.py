"""The generated functions of one formulation: a shipped one, or one from a user's folder."""

import os
import runpy
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.model.optics import DescribedOptics, Interface
from dualrefl.synthesis.interfaces import with_every_interface
from dualrefl_generated import axial, cylindrical, lens

#: The versions of the kernel interface that this runtime can call.
INTERFACE_VERSIONS = (1, 1.1, 2)
_CONSTANTS = ("NAME", "SYMMETRY", "HAS_CLOSED_FORMS", "HAS_LINEAR_FORM", "PARAMETERS")
_FUNCTIONS = (
    *("feed_density", "aperture_density", "f_theta1", "aperture_power", "sub_rim", "edge_path"),
    *(
        "exit_angle",
        "feed_path_rate",
        "medium_index",
        "f_y1",
        "feed_distance",
        "lipschitz",
        "points",
        "ray",
        "bending",
    ),
)
#: What a parameter's symbol may declare: the words for it, and the test of a value.
_DECLARATIONS: dict[str, tuple[str, Callable[[float], bool]]] = {
    "positive": ("above zero", lambda value: value > 0),
    "negative": ("below zero", lambda value: value < 0),
    "nonnegative": ("zero or more", lambda value: value >= 0),
    "nonpositive": ("zero or less", lambda value: value <= 0),
    "nonzero": ("other than zero", lambda value: value != 0),
    "integer": ("a whole number", lambda value: value % 1 == 0),
    "even": ("an even number", lambda value: value % 2 == 0),
    "odd": ("an odd number", lambda value: value % 2 == 1),
}
_MIRRORS = ("mirror", "mirror")
_TOO_OLD = "their kernels are older than the solver for that: generate them again"


class Kernels:
    """A formulation's solver, as ``load_kernels`` returns it.

    Its attributes are the generated functions, with the formulation's parameters filled in.
    """

    def __init__(self, contents: Mapping[str, Any], parameters: Mapping[str, float] = {}) -> None:
        self._contents = contents = with_every_interface(contents)
        self.name: str = contents["NAME"]
        self.symmetry: str = contents["SYMMETRY"]
        self.has_linear_form: bool = contents["HAS_LINEAR_FORM"]
        self.has_closed_forms: bool = contents["HAS_CLOSED_FORMS"]
        self.has_residuals = "residuals" in contents
        #: "mirror" or "refracting" for each surface; None if the laws have no description.
        self.surfaces: tuple[str, ...] | None = contents.get("SURFACES", _MIRRORS)
        #: Why the laws hold only for surfaces with an axis; None if they hold for any.
        self.needs_axis: str | None = contents.get("NEEDS_AXIS", _TOO_OLD)
        self._round = contents.get("ROUND", (True, True))
        self.parameters: Mapping[str, float] = {**contents["PARAMETERS"], **parameters}
        self._declared: tuple[tuple[str, str], ...] = contents.get("DECLARED", ())
        for key, fact in self._declared:
            words, is_met = _DECLARATIONS[fact]
            if not is_met(self.parameters[key]):
                raise InputError(
                    f"parameters.{key} must be {words}, not {self.parameters[key]:g}: the laws of "
                    f"{self.name} were derived for a symbol that is declared {fact}"
                )

    def __repr__(self) -> str:
        return f"Kernels({self.name!r})"

    @property
    def has_two_mirrors(self) -> bool:
        return self.surfaces == _MIRRORS

    @property
    def is_round(self) -> bool:
        """False where a `phase` or `keeps` depends on x or y."""
        return all(self._round)

    @property
    def is_shipped(self) -> bool:
        return self.name in _SHIPPED and self._contents is _SHIPPED[self.name]._contents

    @property
    def law_names(self) -> tuple[str, ...]:
        """The fields of the result of ``residuals``."""
        return tuple(self._contents["Residuals"]._fields)

    @property
    def conserves_power(self) -> bool:
        """False where a mapping takes the place of the energy law."""
        return self.has_closed_forms or any(one.endswith("_power_scale") for one in self.law_names)

    @property
    def free_space(self) -> "Kernels":
        """The shipped laws for two mirrors of the same symmetry."""
        return _SHIPPED[self.symmetry]

    def optics(self, design: Design) -> DescribedOptics | None:
        """The system that the formulation says it describes, with this design's numbers."""
        if self.surfaces is None:
            return None
        is_axial = self.symmetry == "axial"
        if not self.has_residuals:
            index = float(self.medium_index(0.0))
            return DescribedOptics(is_axial, index, [Interface(True, index)] * 2)

        rims = design.rim_radii

        def read(name: str, radius: Any = 0.0, incidence: Any = 0.0) -> Any:
            with np.errstate(all="ignore"):
                return getattr(self.description(radius, incidence, *rims), name)

        def read_xy(name: str, x: Any, y: Any, incidence: Any = 0.0) -> Any:
            with np.errstate(all="ignore"):
                return getattr(self.description_in_space(x, y, incidence, *rims), name)

        interfaces = [
            Interface(
                kind == "mirror",
                float(read(f"index{place + 1}")),
                partial(read, f"phase{place}"),
                partial(read, f"kept{place}"),
                self._contents["BARE"][place - 1],
                None if self._round[place - 1] else partial(read_xy, f"phase{place}"),
                None if self._round[place - 1] else partial(read_xy, f"kept{place}"),
            )
            for place, kind in enumerate(self.surfaces, 1)
        ]
        source = self._contents["SOURCE"] == "collimated", float(read("ring_radius"))
        index, obliquity = float(read("index1")), self._contents["OBLIQUITY"]
        return DescribedOptics(is_axial, index, interfaces, *source, obliquity)

    def optics_or_blank(self, design: Design) -> DescribedOptics:
        """The same, but with no interfaces for laws that have no description."""
        return self.optics(design) or DescribedOptics(self.symmetry == "axial", 1.0, ())

    def __getattr__(self, name: str) -> Callable[..., Any]:
        if name.startswith("_") or name not in self._contents:
            raise AttributeError(name)
        function: Callable[..., Any] = self._contents[name]
        if self.parameters:
            # As NumPy's numbers, so that dividing by a zero one leads to a refusal in words.
            values = {key: np.float64(value) for key, value in self.parameters.items()}
            function = partial(function, **values)
        setattr(self, name, function)
        return function


_SHIPPED = {module.NAME: Kernels(vars(module)) for module in (axial, cylindrical, lens)}


def load_kernels(path: str | os.PathLike[str]) -> Kernels:
    """Run a module that ``dualrefl generate --formulation`` wrote. Name it or its folder."""
    file = _module_file(Path(path))
    try:
        contents: Mapping[str, Any] = runpy.run_path(str(file))
    except Exception as error:
        raise InputError(f"{file} cannot be run ({error}). Generate it again.") from error
    version = contents.get("INTERFACE_VERSION")
    if version is None:
        raise InputError(f"{file} holds no kernels: make them with `dualrefl generate`")
    if version not in INTERFACE_VERSIONS:
        raise InputError(
            f"{file} needs kernel interface {version}, and this dualrefl has interface "
            f"{INTERFACE_VERSIONS[-1]}. Generate it again, or upgrade dualrefl."
        )
    contents = with_every_interface(contents)
    needed = [*_CONSTANTS, *_FUNCTIONS * bool(contents.get("HAS_CLOSED_FORMS"))]
    needed += ["linear_form", "riccati_form"] * bool(contents.get("HAS_LINEAR_FORM"))
    if version != 1 or "SURFACES" in contents:
        needed += ["residuals", *["source_spread", "description"] * bool(contents.get("SURFACES"))]
    needed += ["exit_ray", "disc_residuals"] * (contents.get("NEEDS_AXIS", _TOO_OLD) is None)
    needed += ["description_in_space"] * (not all(contents.get("ROUND", ())))
    if missing := [name for name in needed if name not in contents]:
        raise InputError(f"{file} lacks {missing[0]}, so it is damaged. Generate it again.")
    return Kernels(contents)


def kernels_for(design: Design, supplied: Kernels | None = None) -> Kernels:
    """The kernels that the design names, or the supplied ones, with the design's parameters."""
    name = design.formulation
    if supplied is not None and name not in (None, supplied.name):
        raise InputError(
            f"the design asks for the formulation {name}, not {supplied.name}. To shape it by "
            f'these kernels, set formulation = "{supplied.name}"'
        )
    kernels = supplied or _SHIPPED.get(name or "axial")
    if kernels is None:
        raise InputError(
            f"the formulation {name} is not shipped. {nearest(str(name), _SHIPPED)} "
            "For your own, give its kernels with `kernels`."
        )
    if (main_key := design.geometry.main_key) and not (
        kernels.is_shipped and kernels.has_two_mirrors
    ):
        raise InputError(
            f"geometry.{main_key} is for the shipped laws of mirrors, not for {kernels.name}"
        )
    if design.offset is None and not kernels.is_round:
        raise InputError(
            f"a `phase` or `keeps` of {kernels.name} depends on x or y, so its surfaces have no "
            "axis. Give the design an [offset] table, which may also be on axis."
        )
    if design.offset is not None and kernels.needs_axis:
        raise InputError(
            f"the laws of {kernels.name} cannot shape a design with an [offset] table, since "
            f"{kernels.needs_axis}"
        )
    if not design.parameters:
        return kernels
    for key in design.parameters:
        if key not in kernels.parameters:
            hint = nearest(key, kernels.parameters) if kernels.parameters else "It has none."
            raise InputError(f"the formulation {kernels.name} has no parameter {key}. {hint}")
    return Kernels(kernels._contents, design.parameters)


def _module_file(path: Path) -> Path:
    if path.is_file():
        return path
    if not path.is_dir():
        raise InputError(f"there are no kernels at {path}")
    # Only a generated file is run, never a script that happens to share its folder.
    found = [
        file for file in sorted(path.glob("*.py")) if b"\nINTERFACE_VERSION =" in file.read_bytes()
    ]
    if len(found) != 1:
        names = ", ".join(file.name for file in found)
        raise InputError(
            f"{path} holds several formulations ({names}): name one file"
            if found
            else f"{path} holds no kernels: make them with `dualrefl generate --formulation`"
        )
    return found[0]
