"""Load a formulation that a user wrote in a Python file of their own."""

import keyword
import math
import runpy
import traceback
from collections.abc import Mapping
from numbers import Real
from pathlib import Path
from typing import Any
from unicodedata import normalize

from sympy import Eq, Expr, Symbol
from sympy.logic.boolalg import BooleanAtom

from dualrefl_derivations.algebra import FormulationError, real_form
from dualrefl_derivations.description import OpticalSystem
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, LENS, Formulation
from dualrefl_derivations.optics.discs import obstacle
from dualrefl_derivations.optics.parameters import declared
from dualrefl_derivations.optics.residuals import named_laws
from dualrefl_derivations.symbols import incidence, radius, x, x1max, x2max, y

_LOADING = "loading the file"


def load_formulation(path: Path | str) -> Formulation:
    """Run the file, as Python code, and return the ``FORMULATION`` that it defines."""
    formulation = defined_in(Path(path), "FORMULATION")
    if not isinstance(formulation, Formulation):
        raise FormulationError(_LOADING, f"{path} must set FORMULATION to a Formulation")
    _require_well_formed(formulation)
    return formulation


def shipped_or_loaded(name: str) -> Formulation:
    """The shipped laws of that name, or else those of that file."""
    shipped = {laws.name: laws for laws in (AXIAL, CYLINDRICAL, LENS)}
    return shipped.get(name) or load_formulation(name)


def defined_in(path: Path, name: str) -> Any:
    """Run the file, as Python code, and return what it gives this name, or None."""
    if not path.is_file():
        raise FormulationError(_LOADING, f"{path} is not a file")
    try:
        return runpy.run_path(str(path)).get(name)
    except FormulationError:
        raise
    except (Exception, SystemExit) as error:  # A file that exits must not pass for a success.
        frames = traceback.extract_tb(error.__traceback__)
        lines = [frame.lineno for frame in frames if frame.filename == str(path)]
        place = f"{path}, line {lines[-1]}" if lines else str(path)
        raise FormulationError(_LOADING, f"{place}: {type(error).__name__}: {error}") from error


def _require_well_formed(formulation: Formulation) -> None:
    step = "reading the formulation"
    if not isinstance(formulation.parameters, Mapping) or not all(
        isinstance(symbol, Symbol) and _is_real_number(value)
        for symbol, value in formulation.parameters.items()
    ):
        raise FormulationError(step, "`parameters` must map SymPy symbols to numbers")
    if not isinstance(formulation.geometry, tuple | list):
        raise FormulationError(step, "`geometry` must be a tuple of equations")
    names = [str(formulation.name), *map(str, formulation.parameters)]
    for place, name in enumerate(names):
        what, like = ("the parameter", "k") if place else ("the formulation's name", "my_laws")
        if keyword.iskeyword(name):
            fault = f"{what} {name!r} is a keyword of Python; choose another, such as {name}_"
            raise FormulationError(step, fault)
        if not name.isidentifier() or name.startswith("_"):
            fault = f"{what} {name!r} must be a plain Python name, such as {like}"
            raise FormulationError(step, fault)
        if (read_as := normalize("NFKC", name)) != name:
            raise FormulationError(step, f"Python reads the name {name} as {read_as}; write that")
        if names[1:].count(name) > 1:
            raise FormulationError(step, f"two different parameters are named {name}")
    declared(formulation)
    if formulation.symmetry not in ("axial", "cylindrical"):
        raise FormulationError(step, "`symmetry` must be 'axial' or 'cylindrical'")
    for name, law in named_laws(formulation).items():
        if not isinstance(law, Eq):
            fault = f"`{name}` must be written Eq(left, right), not {law!r}"
            hint = ". SymPy found it always true or always false" * isinstance(law, BooleanAtom)
            raise FormulationError(step, fault + hint)
    if formulation.optics is not None:
        if not isinstance(formulation.optics, OpticalSystem):
            raise FormulationError(
                "reading the description", "`optics` must be an OpticalSystem, or None"
            )
        _require_traceable(formulation, formulation.optics)
        if not formulation.optics.is_round and (reason := obstacle(formulation)):
            raise FormulationError(
                "reading the description",
                f"`phase` or `keeps` holds x or y, but these laws need an axis, since {reason}",
            )


def _is_real_number(value: object) -> bool:
    if isinstance(value, Expr):
        return bool(value.is_number and value.is_real)
    return isinstance(value, Real) and math.isfinite(value)


def _require_traceable(formulation: Formulation, optics: OpticalSystem) -> None:
    """Each number of a description may hold only what the ray trace can give it."""
    numbers = [("an index", one, ()) for one in (*optics.indices, formulation.medium_index)]
    numbers.append(("the ring's radius", getattr(optics.source, "radius", 0), ()))
    place = radius, x, y
    profiles = [("`phase`", surface.added_path, place) for surface in optics.surfaces]
    losses = [("`keeps`", surface.share_kept, (*place, incidence)) for surface in optics.surfaces]
    for name, value, varying in (*numbers, *profiles, *losses):
        step, allowed = "reading the description", (*varying, x1max, x2max)
        held = real_form(value, name).free_symbols
        if extra := sorted(map(str, held - {*allowed, *formulation.parameters})):
            if twins := [twin for twin in extra if twin in map(str, allowed)]:
                raise FormulationError(
                    step,
                    f"{name} holds a symbol of your own that is named {twins[0]}. Use ours: "
                    f"from dualrefl_derivations.symbols import {twins[0]}",
                )
            raise FormulationError(
                step,
                f"{name} depends on {', '.join(extra)}, but may hold only "
                f"{', '.join(map(str, allowed))}; list any constant in `parameters`. For "
                "more, write the equations and give `optics=None`",
            )
