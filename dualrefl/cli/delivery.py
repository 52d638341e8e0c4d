"""Store an outcome in its folder, and tell the user about it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import typer

from dualrefl.files.atomic import Content, stale_file_warnings, write_files
from dualrefl.files.text import csv_text, json_text
from dualrefl.presentation.outcome import Outcome

# Only some runs of a command write these, so an earlier run's can outlast it.
_BAND_FILES = ("band.csv", "band_patterns.csv", "band.png")


def deliver(outcome: Outcome, folder: Path, as_json: bool) -> None:
    """Write all the files or none, print the table or the JSON, and exit 1 if a check failed."""
    from dualrefl.design.loading import input_files
    from dualrefl.presentation.plots.style import png_bytes
    from dualrefl.presentation.report import report_html

    stale = stale_file_warnings(folder, _BAND_FILES, [*outcome.tables, *outcome.figures])
    outcome = replace(outcome, warnings=[*outcome.warnings, *stale])
    summary = json_text({**outcome.summary, "warnings": list(outcome.warnings)})
    pictures = {name: png_bytes(figure) for name, figure in outcome.figures.items()}
    files: dict[str, Content] = {name: csv_text(table) for name, table in outcome.tables.items()}
    files |= {**outcome.files, **pictures, "summary.json": summary}
    files["report.html"] = report_html(outcome, pictures, list(files))
    write_files(folder, files, protected=[*input_files(outcome.design), *outcome.inputs])

    if as_json:
        typer.echo(summary, nl=False)
    else:
        print_table(outcome.title, outcome.rows)
        typer.echo(printable(f"\nWrote {', '.join(files)} to {folder}"))
    print_warnings(outcome.warnings)
    if not outcome.passed:
        raise typer.Exit(1)


def print_table(title: str, rows: Sequence[tuple[str, str]]) -> None:
    """A heading and aligned (label, text) rows on standard output."""
    typer.secho(printable(title), bold=True)
    width = max((len(label) for label, _ in rows), default=0)
    for label, text in rows:
        typer.echo(printable(f"  {label:<{width}}  {text}"))


def print_warnings(warnings: Sequence[str]) -> None:
    """Warnings go to standard error, so that they never mix with JSON."""
    for warning in warnings:
        typer.secho(printable(f"warning: {warning}"), fg="yellow", err=True)


def printable(text: str) -> str:
    """Text from a user's file, without the control characters that a terminal would obey."""
    return "".join(char if char.isprintable() or char == "\n" else "?" for char in text)
