"""``dualrefl example``."""

import json
from typing import Annotated

import typer

from dualrefl.cli.options import JsonOption
from dualrefl.errors import InputError


def command(
    name: Annotated[str | None, typer.Argument(help="The example to print.")] = None,
    as_json: JsonOption = False,
) -> None:
    """List the example designs, or print one to start from."""
    from dualrefl.cli.delivery import print_table
    from dualrefl.design.loading import example_files
    from dualrefl.design.section import nearest

    texts = {key: path.read_text(encoding="utf-8") for key, path in example_files().items()}
    if name is None:
        about = {key: text.splitlines()[0].lstrip("# ") for key, text in texts.items()}
        if as_json:
            typer.echo(json.dumps({"examples": about}, indent=2))
        else:
            print_table("Examples", list(about.items()))
    elif name not in texts:
        raise InputError(f"there is no example {name}. {nearest(name, texts)}")
    else:
        typer.echo(
            json.dumps({"name": name, "text": texts[name]}) if as_json else texts[name].strip()
        )
