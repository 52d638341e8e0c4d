"""SymPy simplifies by what a symbol declares, so no value may break that."""

from dataclasses import replace

import pytest
from sympy import Eq, Rational, Symbol, pi

import dualrefl
from designs import report_design
from dualrefl.synthesis.kernels import kernels_for
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.description import PointSource, Refractor
from dualrefl_derivations.laws import AXIAL, LENS, describe, n
from dualrefl_derivations.optics.parameters import declared
from dualrefl_derivations.optics.residuals import named_laws
from formulations import generated

CASES = [
    ("positive", pi, 0),
    ("negative", -0.5, 2),
    ("nonnegative", 0, -1e-9),
    ("nonpositive", 0.0, 1),
    ("nonzero", Rational(-1, 3), 0),
    ("integer", -2.0, 1.5),
    ("even", 4, 3),
    ("odd", -3, 2),
]


@pytest.mark.parametrize(("fact", "good", "bad"), CASES)
def test_a_default_must_keep_to_its_symbol(fact, good, bad):
    k = Symbol("k", **{fact: True})
    assert ("k", fact) in declared(replace(AXIAL, parameters={k: good}))
    with pytest.raises(FormulationError, match=f"parameter k is declared {fact}"):
        generated(replace(AXIAL, parameters={k: bad}))


@pytest.mark.slow
def test_a_design_must_keep_to_each_symbol():
    defaults = {Symbol(fact, **{fact: True}): good for fact, good, _ in CASES}
    path = Eq(AXIAL.path.lhs, AXIAL.path.rhs + sum(defaults))
    kernels = generated(replace(AXIAL, name="mine", path=path, parameters=defaults, optics=None))
    for fact, good, bad in CASES:
        allowed = kernels_for(report_design(parameters={fact: 3 * float(good)}), kernels)
        assert allowed.parameters[fact] == 3 * float(good)
        with pytest.raises(dualrefl.InputError, match=f"parameters.{fact} must be"):
            dualrefl.synthesize(report_design(parameters={fact: bad}), kernels=kernels)


def test_no_law_of_the_shipped_lens_rests_on_the_sign_of_its_index():
    index = Symbol("n", real=True)
    unsigned = describe("lens", PointSource(), Refractor(index), Refractor(1))
    for name, law in named_laws(LENS).items():
        assert law.xreplace({n: index}) == named_laws(unsigned)[name]
