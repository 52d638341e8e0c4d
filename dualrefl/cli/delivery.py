"""Store an outcome in its folder, and tell the user about it."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

import typer

from dualrefl.cli.flags import with_flags

if TYPE_CHECKING:
    from dualrefl.presentation.outcome import Outcome

# Only some runs of a command write these, so an earlier run's can outlast it.
_OCCASIONAL_FILES = (
    *("band.csv", "band_patterns.csv", "band.png"),
    *("tipping.csv", "tipping.png", "envelope.csv", "envelope.png"),
    *("beam.csv", "beam.png", "aperture_phase.png"),
    *("trials.csv", "yield.png"),
)


def deliver(outcome: "Outcome", folder: Path, as_json: bool) -> None:
    """Write all the files or none, print the table or the JSON, and exit 1 if a check failed."""
    from dualrefl.design.loading import input_files
    from dualrefl.files.atomic import stale_file_warnings, write_files
    from dualrefl.presentation.report import outcome_files

    stale = stale_file_warnings(folder, _OCCASIONAL_FILES, [*outcome.tables, *outcome.figures])
    outcome = replace(outcome, warnings=[*map(with_flags, outcome.warnings), *stale])
    files = outcome_files(outcome)
    write_files(folder, files, protected=[*input_files(outcome.design), *outcome.inputs])
    announce(outcome.title, outcome.rows, files, folder, as_json)
    print_warnings(outcome.warnings)
    if not outcome.passed:
        raise typer.Exit(1)


def announce(
    title: str,
    rows: Sequence[tuple[str, str]],
    files: Mapping[str, object],
    folder: Path,
    as_json: bool,
) -> None:
    """Print summary.json, or else the table and the names of the files."""
    if as_json:
        typer.echo(files["summary.json"], nl=False)
    else:
        print_table(title, rows)
        typer.echo(printable(f"\nWrote {', '.join(files)} to {folder}"))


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
