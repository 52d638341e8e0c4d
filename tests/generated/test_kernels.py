"""Every generated function, against the SymPy expressions that it was printed from."""

import importlib
from pathlib import Path

import mpmath
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from budgets import examples
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.kernels import load_module, module_names
from kernel_calls import called, draw

DIGITS = 40


def exact_function(kernel):
    """The steps and outputs as written, with no shared subexpressions, in mpmath."""
    symbols = [argument.symbol for argument in kernel.inputs]
    stages = []
    for symbol, expression in kernel.needed_steps().items():
        stages.append(sympy.lambdify(list(symbols), expression, "mpmath"))
        symbols.append(symbol)
    outputs = sympy.lambdify(symbols, [output.expression for output in kernel.outputs], "mpmath")

    def evaluate(values):
        with mpmath.workdps(DIGITS):
            known = [mpmath.mpmathify(value) for value in values]
            for stage in stages:
                known.append(stage(*known))
            return np.array([complex(value) for value in outputs(*known)])

    return evaluate


def call(generated, kernel, values):
    return called(getattr(generated, kernel.name), kernel, values)


def assert_matches_its_source(generated, kernel):
    exact = exact_function(kernel)

    # Hypothesis draws the seed: its own floats favour the coincidences at which kernels have poles.
    @examples(10)
    @given(st.integers(0, 2**32))
    def check(seed):
        random = np.random.default_rng(seed)
        values = [draw(argument, random).item() for argument in kernel.inputs]
        found = np.array(call(generated, kernel, values), complex)
        np.testing.assert_allclose(
            found, exact(values), rtol=1e-9, atol=1e-12, equal_nan=False, err_msg=kernel.name
        )

    check()


def assert_broadcasts(generated, kernel):
    """Whichever single argument is an array, every result has its shape."""
    random = np.random.default_rng(1)
    for chosen in kernel.inputs:
        values = [draw(one, random, (2, 3) if one is chosen else ()) for one in kernel.inputs]
        assert {result.shape for result in call(generated, kernel, values)} == {(2, 3)}, kernel.name


SLOW_TO_DERIVE = {"offset": pytest.param("offset", marks=pytest.mark.slow)}


@pytest.mark.parametrize("name", [SLOW_TO_DERIVE.get(name, name) for name in module_names()])
def test_generated_module(name):
    module, generated = load_module(name), importlib.import_module(f"dualrefl_generated.{name}")
    text = Path(generated.__file__).read_text(encoding="utf-8")
    assert text == render_module(module), "stale: run `dualrefl generate`"
    for kernel in module.kernels:
        assert_matches_its_source(generated, kernel)
        assert_broadcasts(generated, kernel)
