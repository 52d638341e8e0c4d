"""``dualrefl reproduce``."""

from pathlib import Path
from typing import Annotated

import typer

from dualrefl.cli.options import JsonOption


def command(
    out: Annotated[
        Path,
        typer.Option(
            metavar="DIR", help="Folder for the results [results/reproduce].", show_default=False
        ),
    ] = Path("results/reproduce"),
    as_json: JsonOption = False,
) -> None:
    """Recompute the tables and figures of Galindo's report.

    Beside each of the report's statements it shows our value, and whether they agree. A
    statement that differs is a result, not a failure.
    """
    from dualrefl.cli.delivery import print_table, printable
    from dualrefl.files.atomic import write_files
    from dualrefl.files.text import json_text
    from dualrefl.galindo.reproduction.result import reproduce
    from dualrefl.presentation.reproduction import number_text, reproduction_html, statement_text

    result = reproduce()
    summary = json_text(result.summary())
    files = {"report.html": reproduction_html(result), "summary.json": summary}
    write_files(out, files)
    if as_json:
        typer.echo(summary, nl=False)
        return
    for exhibit in result.exhibits:
        rows = [
            (
                "agrees " if one.agrees else "differs",
                f"{statement_text(one)}: {number_text(one.value)} (report: {one.reported})",
            )
            for one in exhibit.comparisons
        ]
        print_table(exhibit.heading, rows)
    typer.echo(printable(f"\n{result.tally}\nWrote {', '.join(files)} to {out}"))
