"""Formulas are rearranged for the reader, but never changed."""

import pytest
from sympy import Add, Eq, Symbol, sin, symbols, sympify, tan

from dualrefl_derivations.proofs.notation import partial, plain, typeset
from dualrefl_derivations.symbols import d, theta1, theta2, x1, x2, x2p, y1


@pytest.mark.parametrize(
    ("formula", "latex"),
    [
        (x2 - x1, "x_{2} - x_{1}"),
        (-x2 - x1, "- x_{1} - x_{2}"),
        (tan((theta1 - theta2) / 2), r"\tan{\left(\frac{\theta_{1} - \theta_{2}}{2} \right)}"),
        (x1 / 2 - x2, r"\frac{x_{1}}{2} - x_{2}"),
        (Symbol("theta1max") * Symbol("I3a"), r"I_{3a} \theta_{1\max}"),
        (x2p**2, "{x_2'}^{2}"),
        (d(y1) / d(x2p), r"\frac{{dy_{1}}}{{d{x_2'}}}"),
        (partial(x2, theta1), r"\frac{\partial x_{2}}{\partial \theta_{1}}"),
        (abs(x1), r"\left\vert {x_{1}}\right\vert "),
    ],
)
def test_typesetting(formula, latex):
    assert typeset(formula, {}) == latex


def test_a_chapter_may_rename_a_symbol_everywhere():
    assert typeset(d(x1) + x1, {x1: "X"}) == "{dX} + X"


def test_a_long_sum_keeps_every_term_and_sign():
    terms = [(-1) ** n * 1000 * symbol for n, symbol in enumerate(symbols("a:y"))]
    equation = Eq(Symbol("z"), Add(*terms))
    latex = typeset(equation, {})
    assert r"\\" in latex
    for markup in (r"\begin{aligned}", r"\end{aligned}", r"\\ &\quad", "&"):
        latex = latex.replace(markup, "")
    assert latex.split() == plain(equation).replace("*", " ").split()


def test_plain_text_reads_back():
    formula = (x2 - x1) ** 2 / (1 - sin(theta1)) - x2p
    assert sympify(plain(formula), {str(s): s for s in formula.free_symbols}) == formula
