"""The library names arguments, and the command line names its flags."""

import ast
import json
import re
from pathlib import Path

import pytest

import dualrefl
from dualrefl.cli.flags import OPTIONS, with_flags
from running import run


@pytest.mark.parametrize(
    ("message", "shown"),
    [
        (
            'use `method="go"`, or raise `memory_limit_gb`',
            "use --method go, or raise --memory-limit-gb",
        ),
        ("`near_field=False` or `near_field=True`", "--far-field or --near-field"),
        ("`blockage=False`, `reflectors`, `site`", "--no-blockage, --profile, --elevation-deg"),
        ('`formats="rsf"`', "--format rsf"),
        ("`overrides={'a.b': 1.5, 'c': None}`", "--set a.b=1.5 --set c="),
        ("use `optimize` or `optics=None`", "use `optimize` or `optics=None`"),
    ],
)
def test_arguments_become_flags(message, shown):
    OPTIONS.set({"method", "memory_limit_gb", "near_field"})
    assert with_flags(message) == shown


def flags_named(path):
    """In strings other than docstrings, and outside a whole command such as `dualrefl verify`."""
    tree = ast.parse(path.read_text(encoding="utf-8"))
    docstrings = {node.value for node in ast.walk(tree) if isinstance(node, ast.Expr)}
    for node in ast.walk(tree):
        if (
            isinstance(node, ast.Constant)
            and isinstance(node.value, str)
            and node not in docstrings
        ):
            yield from re.findall(
                r"(?<![\w-])--(?:[a-z][\w-]*|$)", re.sub("`dualrefl .*?`", "", node.value)
            )


def test_no_message_of_the_library_names_a_flag():
    root = Path(dualrefl.__file__).parent
    modules = {path.relative_to(root).as_posix(): path for path in root.rglob("*.py")}
    named = {name: list(flags_named(path)) for name, path in modules.items()}
    assert "--band" in named["cli/wave_options.py"]
    exempt = ("cli/", "presentation/")
    assert {
        name: flags for name, flags in named.items() if flags and not name.startswith(exempt)
    } == {}


def test_a_refusal_names_the_argument_in_python_and_the_flag_in_a_shell(tmp_path):
    with pytest.raises(dualrefl.InputError, match="`formats='rsf'`"):
        dualrefl.export(dualrefl.load_design("galindo-cassegrain"), tmp_path, formats="sfc")
    words = "export", "galindo-cassegrain", "--format", "sfc", "--out", tmp_path, "--json"
    assert json.loads(run(*words, status=2).stdout)["error"].endswith("as --format rsf")
