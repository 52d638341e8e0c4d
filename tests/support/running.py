"""Run the command line inside the test's own process."""

from typer.testing import CliRunner

from dualrefl.cli.app import build_app
from dualrefl.files.text import csv_blocks


def csv_text(columns):
    return b"".join(csv_blocks(columns)).decode()


def run(*arguments, status=0):
    """The result of a command that must end with this status, and not by an exception."""
    words = [str(argument) for argument in arguments]
    result = CliRunner().invoke(build_app(words[:1]), words, catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result
