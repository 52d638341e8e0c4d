"""Read a design from a TOML file or from the packaged examples. Nothing in it is executed."""

import os
from collections.abc import Mapping
from functools import reduce
from pathlib import Path
from typing import Any

from dualrefl.design.overrides import apply_overrides
from dualrefl.design.schema import Design
from dualrefl.design.section import nearest
from dualrefl.errors import InputError
from dualrefl.readers.toml import read_toml

_EXAMPLES = Path(__file__).parent / "examples"
_FILE_KEYS = (
    *(("feed", "file"), ("aperture", "file"), ("geometry", "main_file")),
    *(("as_built", "sub", "errors"), ("as_built", "main", "errors")),
)


def example_files() -> dict[str, Path]:
    """The packaged designs, by name."""
    return {path.stem: path for path in sorted(_EXAMPLES.glob("*.toml"))}


def load_design(
    source: str | os.PathLike[str], overrides: Mapping[str, Any] | None = None
) -> Design:
    """Read a design file, or the example of that name.

    ``overrides`` changes keys, as in ``{"feed.exponent": 12}``. A file named in the design is
    found relative to the design file; one named in ``overrides``, to the working directory.
    """
    path = _find(source)
    written = read_toml(path)
    try:
        keys = _in_lower_case(written)
        for *names, key in _FILE_KEYS:
            table: Any = keys
            for name in names:
                table = table.get(name) if isinstance(table, dict) else None
            if isinstance(table, dict) and isinstance(table.get(key), str):
                table[key] = path.parent.absolute() / table[key].replace("\\", "/")
        return Design(**apply_overrides({"name": path.stem} | keys, overrides or {}))
    except InputError as error:
        raise InputError(f"{source}: {error}") from None


def _find(source: str | os.PathLike[str]) -> Path:
    examples = example_files()
    if os.path.isfile(source):  # noqa: PTH113 - unlike Path's, it takes a name of any length
        return Path(source)
    if str(source) in examples:
        return examples[str(source)]
    raise InputError(
        f"{source} is neither a design file nor an example. {nearest(str(source), examples)}"
    )


def _in_lower_case(table: dict[str, Any]) -> dict[str, Any]:
    lowered: dict[str, Any] = {}
    for key, value in table.items():
        if key.lower() in lowered:
            raise InputError(f"{key.lower()} is given twice, in different letter case")
        # A formulation's parameters are symbols, in which case matters.
        descend = isinstance(value, dict) and key.lower() != "parameters"
        lowered[key.lower()] = _in_lower_case(value) if descend else value
    return lowered


def input_files(design: Design) -> list[Path]:
    """The files that a design reads, which no result may replace."""
    root: Any = design
    files = (
        reduce(lambda table, name: getattr(table, name, None), key, root) for key in _FILE_KEYS
    )
    return [file for file in files if file is not None]
