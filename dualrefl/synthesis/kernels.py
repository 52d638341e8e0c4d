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
from dualrefl_generated import axial, cylindrical

#: The versions of the kernel interface that this runtime can call.
INTERFACE_VERSIONS = (1,)
_CONSTANTS = ("NAME", "SYMMETRY", "HAS_LINEAR_FORM", "PARAMETERS")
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


class Kernels:
    """A formulation's solver, as ``load_kernels`` returns it.

    Its attributes are the generated functions, with the formulation's parameters filled in.
    """

    def __init__(self, contents: Mapping[str, Any], parameters: Mapping[str, float] = {}) -> None:
        self._contents = contents
        self.name: str = contents["NAME"]
        self.symmetry: str = contents["SYMMETRY"]
        self.has_linear_form: bool = contents["HAS_LINEAR_FORM"]
        self.parameters: Mapping[str, float] = {**contents["PARAMETERS"], **parameters}

    def __repr__(self) -> str:
        return f"Kernels({self.name!r})"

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


_SHIPPED = {module.NAME: Kernels(vars(module)) for module in (axial, cylindrical)}


def load_kernels(path: str | os.PathLike[str]) -> Kernels:
    """Run a module that ``dualrefl generate --formulation`` wrote. Name it or its folder."""
    file = _module_file(Path(path))
    try:
        contents = runpy.run_path(str(file))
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
    needed = (*_CONSTANTS, *_FUNCTIONS, *["linear_form"] * bool(contents.get("HAS_LINEAR_FORM")))
    if missing := [name for name in needed if name not in contents]:
        raise InputError(f"{file} lacks {missing[0]}, so it is damaged. Generate it again.")
    return Kernels(contents)


def kernels_for(design: Design, supplied: Kernels | None = None) -> Kernels:
    """The kernels that the design names, or the supplied ones, with the design's parameters."""
    name = design.formulation
    if supplied is not None and name not in (None, supplied.name):
        raise InputError(f"the design asks for the formulation {name}, not {supplied.name}")
    kernels = supplied or _SHIPPED.get(name or "axial")
    if kernels is None:
        raise InputError(
            f"the formulation {name} is not shipped. {nearest(str(name), _SHIPPED)} "
            "For your own, give its kernels with --kernels."
        )
    if (main_key := design.geometry.main_key) and kernels not in _SHIPPED.values():
        raise InputError(f"geometry.{main_key} is for the shipped laws, not for {kernels.name}")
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
