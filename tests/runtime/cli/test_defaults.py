"""A command states its defaults itself, so that --help need not load the numerics."""

import importlib
import inspect

import pytest

import dualrefl


def defaults(function):
    parameters = inspect.signature(function).parameters.values()
    return {one.name: one.default for one in parameters if one.default is not one.empty}


@pytest.mark.parametrize(
    "name",
    ["synthesize", "analyze", "optimize", "edge_field", "correct", "sweep", "export", "tolerances"],
)
def test_a_commands_defaults_are_those_of_its_function(name):
    command = defaults(importlib.import_module(f"dualrefl.cli.commands.{name}").command)
    function = defaults(getattr(dualrefl, name))
    # A length is text on the command line, where it may have a unit.
    shared = command.keys() & function.keys() - {"surface_rms"}
    assert shared
    assert {key: command[key] for key in shared} == {key: function[key] for key in shared}
