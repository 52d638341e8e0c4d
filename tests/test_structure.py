"""The source's own rules, beyond those that the import contracts state."""

import ast
from pathlib import Path
from typing import get_args

import dualrefl
from dualrefl.notebook import Displayed
from dualrefl.presentation.cards import Result
from dualrefl.presentation.part_cards import Part

ROOT = Path(__file__).parents[1]


def statements(path):
    return ast.parse(path.read_text(encoding="utf-8")).body


def test_type_checkers_see_the_public_names_where_programs_find_them():
    (block,) = (one for one in statements(ROOT / "dualrefl/__init__.py") if isinstance(one, ast.If))
    declared = {alias.name: line.module for line in block.body for alias in line.names}
    assert declared == {name: getattr(dualrefl, name).__module__ for name in dualrefl.__all__}


def test_every_result_that_a_notebook_can_show_has_a_card():
    public = [getattr(dualrefl, name) for name in dualrefl.__all__]
    shown = {one for one in public if isinstance(one, type) and issubclass(one, Displayed)}
    assert set(get_args(Result)) <= shown
    assert [one for one in shown if not issubclass(one, Result | Part)] == []
