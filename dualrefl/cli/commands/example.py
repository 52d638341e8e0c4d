"""``dualrefl example``."""

import json
import re
from pathlib import Path
from typing import Annotated

import typer

from dualrefl.cli.delivery import print_table, printable
from dualrefl.cli.options import JsonOption
from dualrefl.errors import InputError

_FILE_KEY = re.compile(r'^((?:main_)?file) = "(.+)"$', re.MULTILINE)


def command(
    name: Annotated[
        str | None, typer.Argument(metavar="[NAME]", help="The example to print.")
    ] = None,
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Copy it here instead, with any file that it names."),
    ] = None,
    as_json: JsonOption = False,
) -> None:
    """List the example designs, or print one to start from."""
    from dualrefl.design.loading import example_files
    from dualrefl.design.section import nearest

    examples = example_files()
    if name is None and out is not None:
        raise InputError(f"name the example to copy. Choose from {', '.join(examples)}.")
    if name is None:
        about = {key: _text(path).splitlines()[0].lstrip("# ") for key, path in examples.items()}
        if as_json:
            typer.echo(json.dumps({"examples": about}, indent=2))
        else:
            print_table("Examples", list(about.items()))
    elif name not in examples:
        raise InputError(f"there is no example {name}. {nearest(name, examples)}")
    elif out is None:
        text = _standing_alone(examples[name])
        typer.echo(json.dumps({"name": name, "text": text}) if as_json else text.strip())
    else:
        names = _copy(examples[name], out)
        if as_json:
            typer.echo(json.dumps({"name": name, "files": [str(out / one) for one in names]}))
        else:
            typer.echo(printable(f"Wrote {', '.join(names)} to {out}"))


def _text(path: Path) -> str:
    return path.read_text(encoding="utf-8")


def _standing_alone(design: Path) -> str:
    """The design with the full path of each packaged file, so that it runs wherever it is saved."""

    def in_full(match: re.Match[str]) -> str:
        # JSON's strings are TOML's too, unless they spell a character as two escapes.
        path = json.dumps((design.parent / match[2]).absolute().as_posix(), ensure_ascii=False)
        hint = f"# `dualrefl example {design.stem} --out .` makes a copy to keep."
        return f"{hint}\n{match[1]} = {path}"

    return _FILE_KEY.sub(in_full, _text(design))


def _copy(design: Path, folder: Path) -> list[str]:
    from dualrefl.files.atomic import write_files

    names = [design.name, *(name for _, name in _FILE_KEY.findall(_text(design)))]
    files = {name: (design.parent / name).read_bytes() for name in names}
    for name, content in files.items():
        if _holds_something_else(folder / name, content):
            raise InputError(
                f"{folder / name} exists and is not the example's. Move it, or choose another "
                "folder with --out."
            )
    write_files(folder, files)
    return names


def _holds_something_else(path: Path, content: bytes) -> bool:
    try:
        return path.read_bytes() != content
    except (FileNotFoundError, NotADirectoryError):
        return False
    except OSError:
        return True
