"""The entry point: gathers the commands, and turns refusals into one message and status 2."""

import functools
import gc
import importlib
import io
import json
import sys
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from typing import Annotated, Any

import typer

from dualrefl.cli.flags import OPTIONS, with_flags
from dualrefl.cli.options import result_folder
from dualrefl.cli.shortages import drop_unwritten_output, is_closed_pipe, shortage
from dualrefl.errors import DualreflError
from dualrefl.files.atomic import require_writable

COMMANDS = (
    "example",
    "synthesize",
    "analyze",
    "optimize",
    "edge-field",
    "correct",
    "sweep",
    "tolerances",
    "feed",
    "export",
    "verify",
    "equations",
    "generate",
    "stress",
    "reproduce",
)
# The shell's status for it. Typer's, 1, would mean a failed check.
_CLOSED_PIPE = 141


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
        # Without a short help, a long summary would be cut off instead of wrapped.
        app.command(name, short_help=module.command.__doc__.partition("\n")[0])(
            _refusing(name, module.command)
        )
    return app


def main() -> None:
    """Run the command line."""
    # Importing SymPy or Matplotlib makes many objects and little garbage: collect less often.
    gc.set_threshold(50_000)
    for stream in (sys.stdout, sys.stderr):
        # A name or heading may hold letters that the terminal's encoding lacks.
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        _dispatch()
    except Exception as error:
        if is_closed_pipe(error):
            sys.exit(_CLOSED_PIPE)
        # Help and the version are printed outside any command.
        if (message := shortage(error)) is None:
            raise
        _refuse(message, "--json" in sys.argv)
        sys.exit(2)
    finally:
        drop_unwritten_output()


def _dispatch() -> None:
    chosen = [name for name in sys.argv[1:2] if name in COMMANDS]
    try:
        build_app(chosen or COMMANDS)(prog_name="dualrefl")
    except SystemExit as stop:
        if is_closed_pipe(stop.__context__):
            sys.exit(_CLOSED_PIPE)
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


def _refusing(name: str, command: Callable[..., None]) -> Callable[..., None]:
    @functools.wraps(command)
    def run(**options: Any) -> None:
        OPTIONS.set(options.keys() - {"design", "file"})
        try:
            _check_destination(name, options)
            command(**options)
        except Exception as error:
            message = str(error) if isinstance(error, DualreflError) else shortage(error)
            if message is None:
                raise
        else:
            return
        # Only now is the failed work's memory free again.
        _refuse(with_flags(message), bool(options.get("as_json")))
        raise typer.Exit(2)

    return run


def _check_destination(name: str, options: Mapping[str, Any]) -> None:
    """Refuse a folder that cannot take the results before the work, and not after it."""
    if "out" not in options or options.get("check"):
        return
    folder = options["out"]
    if source := options.get("design") or options.get("file"):
        folder = result_folder(folder, str(source), name)
    if folder is not None:
        require_writable(folder)


def _refuse(message: str, as_json: bool) -> None:
    # Either stream may be what is full. The exit status still tells.
    with suppress(OSError):
        typer.echo(f"error: {message}", err=True)
    if as_json:
        with suppress(OSError):
            typer.echo(json.dumps({"error": message}))
