"""``dualrefl generate``."""

from dataclasses import replace
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from dualrefl.cli.options import JsonOption
from dualrefl.errors import InputError

if TYPE_CHECKING:
    from dualrefl_derivations.codegen import KernelModule
    from dualrefl_derivations.codegen.folder import FileDifference

#: The shipped modules that are a formulation's kernels. Only these are written in other languages.
_FORMULATIONS = ["axial", "cylindrical", "lens"]


class Language(StrEnum):
    python = "python"
    c = "c"
    matlab = "matlab"


def command(
    formulation: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A Python file with your own laws. It is executed."),
    ] = None,
    language: Annotated[
        Language,
        typer.Option(
            case_sensitive=False,
            help="C and MATLAB get the synthesis kernels and an example, and need --out.",
        ),
    ] = Language.python,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Folder for the modules; needed with --formulation."),
    ] = None,
    only: Annotated[
        list[str] | None, typer.Option(metavar="NAME", help="Only this shipped module.")
    ] = None,
    check: Annotated[
        bool, typer.Option("--check", help="Write nothing; show a diff and exit 1 if out of date.")
    ] = False,
    as_json: JsonOption = False,
) -> None:
    """Derive the equations and write them as NumPy modules, or in C or MATLAB."""
    import dualrefl_generated
    from dualrefl.files.text import json_text
    from dualrefl_derivations.algebra import FormulationError
    from dualrefl_derivations.codegen.folder import compare

    if formulation is not None and (out is None or only):
        raise InputError("--formulation needs --out DIR for your kernels, and takes no --only")
    is_python = language is Language.python
    if out is None and not is_python:
        raise InputError(f"--language {language} needs --out DIR for its files")
    folder = out or Path(dualrefl_generated.__path__[0])
    try:
        files, solver = (
            own_files(formulation, language)
            if formulation
            else (_shipped_files(only or [], language), None)
        )
    except FormulationError as error:
        raise InputError(str(error)) from error
    differences = compare(folder, files, whole=is_python and formulation is None and not only)
    stale = check and bool(differences)
    if not check:
        _bring_up_to_date(folder, differences)

    if as_json:
        found = [
            {"file": each.name, "state": each.state, "diff": each.diff} for each in differences
        ]
        report = {"folder": str(folder), "files": sorted(files), "up_to_date": not stale}
        typer.echo(
            json_text(
                report | {"differences": found, "solver": solver and solver.partition(",")[0]}
            ),
            nl=False,
        )
    else:
        for each in differences:
            done = "removed" if each.state == "orphaned" else "wrote"
            typer.echo(
                f"{each.diff}{each.name} is {each.state}" if check else f"{done} {each.name}"
            )
        if solver:
            typer.echo(f"The solver for these laws is {solver}.")
        typer.echo("Run `dualrefl generate` again." if stale else f"{folder} is up to date.")
    if stale:
        raise typer.Exit(1)


def _shipped_files(only: list[str], language: Language) -> dict[str, str]:
    from dualrefl_derivations.codegen.render import render_package
    from dualrefl_derivations.kernels import load_module, module_names

    is_python = language is Language.python
    names = module_names() if is_python else _FORMULATIONS
    if unknown := [name for name in only if name not in names]:
        where = "" if is_python else f" for --language {language}"
        raise InputError(
            f"there is no module {unknown[0]!r}{where}; choose from {', '.join(names)}"
        )
    files = {"__init__.py": render_package()} if is_python and not only else {}
    for name in only or names:
        files |= _rendered(load_module(name), language)
    return files


def _rendered(module: "KernelModule", language: Language) -> dict[str, str]:
    from dualrefl_derivations.codegen.languages.render import render_in
    from dualrefl_derivations.codegen.render import render_module

    if language is Language.python:
        return {f"{module.name}.py": render_module(module)}
    return render_in(language, module)


def own_files(path: Path, language: Language = Language.python) -> tuple[dict[str, str], str]:
    """The files of a user's formulation by name, and the solver that it gets."""
    from dualrefl_derivations.algebra import FormulationError
    from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
    from dualrefl_derivations.optics.loading import load_formulation

    try:
        module = replace(synthesis_module(load_formulation(path)), source=ascii(path.name))
        return _rendered(module, language), str(module.constants["SOLVER"])
    except FormulationError as error:
        raise InputError(str(error)) from error


def _bring_up_to_date(folder: Path, differences: "list[FileDifference]") -> None:
    from dualrefl.files.atomic import write_files

    for each in differences:
        if each.is_someone_elses:
            raise InputError(
                f"{folder / each.name} is not this run's to replace or remove, so nothing is "
                "written. Move it, choose another --out, or give its --formulation."
            )
    write_files(folder, {each.name: each.wanted for each in differences if each.wanted})
    for each in differences:
        if each.state == "orphaned":
            (folder / each.name).unlink()
