"""The entry point: gathers the commands, and turns refusals into one message and status 2."""

import functools
import importlib
import io
import json
import sys
from collections.abc import Callable, Sequence
from typing import Annotated, Any

import typer

from dualrefl.errors import DualreflError

COMMANDS = (
    "example",
    "synthesize",
    "analyze",
    "optimize",
    "edge-field",
    "correct",
    "sweep",
    "feed",
    "export",
    "verify",
    "generate",
    "reproduce",
)


def build_app(names: Sequence[str] = COMMANDS) -> typer.Typer:
    """The Typer application with the named commands."""
    # Plain help text: drawing it with Rich would double the time to start.
    app = typer.Typer(
        add_completion=False,
        no_args_is_help=True,
        pretty_exceptions_enable=False,
        rich_markup_mode=None,
        context_settings={"help_option_names": ["-h", "--help"]},
    )
    app.callback()(_root)
    for name in names:
        module = importlib.import_module(f"dualrefl.cli.commands.{name.replace('-', '_')}")
        app.command(name)(_refusing(module.command))
    return app


def main() -> None:
    """Run the command line."""
    for stream in (sys.stdout, sys.stderr):
        # A name or heading may hold letters that the terminal's encoding lacks.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    chosen = [name for name in sys.argv[1:2] if name in COMMANDS]
    try:
        build_app(chosen or COMMANDS)(prog_name="dualrefl")
    except SystemExit as stop:
        # Typer has printed a usage error for people; a script that asked for JSON needs it too.
        explain = getattr(stop.__context__, "format_message", None)
        if stop.code == 2 and explain and "--json" in sys.argv:
            typer.echo(json.dumps({"error": explain()}))
        raise


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        typer.echo(f"dualrefl {version('dualrefl')}")
        raise typer.Exit


def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Print the version and exit.")
    ] = False,
) -> None:
    """Shaped dual-reflector antennas from the laws of geometrical optics.

    Exit status: 0 done, 1 a check failed, 2 input refused or no such antenna exists.
    """


def _refusing(command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: Any) -> None:
        try:
            command(**options)
        except DualreflError as error:
            typer.echo(f"error: {error}", err=True)
            if options.get("as_json"):
                typer.echo(json.dumps({"error": str(error)}))
            raise typer.Exit(2) from None

    return run
