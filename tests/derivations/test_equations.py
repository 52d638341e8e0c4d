"""``dualrefl equations``: what is shown is what the kernels compute, and it can be typeset."""

import json
import re
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from sympy import Abs, Add, Eq, Float, I, Piecewise, Rational, Sum, Symbol, cos, sin, sqrt, sympify

from dualrefl_derivations import symbols as s
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.description import Mirror, PointSource, Refractor, RingSource
from dualrefl_derivations.equations import equations_of
from dualrefl_derivations.equations.parts import Parts
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL, LENS, describe
from dualrefl_derivations.optics.loading import load_formulation
from formulations import awkward_names
from kernel_calls import called, draw
from manual import follow
from programs import output_of
from running import run

STORED = Path(__file__).parents[1] / "stored"


def fresnel(ratio):
    near, far = cos(s.incidence), sqrt(ratio**2 - sin(s.incidence) ** 2)
    return Abs((near - far) / (near + far)) ** 2


def with_our_names():
    """Closed forms, whose parameters take the names of steps and results."""
    t, p, a1, slope, first = (Symbol(name, real=True) for name in ("t", "p", "a1", "f_y1", "A1"))
    law = Eq(s.I1 * (t + p * s.theta1**2) * sin(s.theta1) * s.d(s.theta1), AXIAL.energy.rhs * a1)
    parameters = {t: 1, p: 0.2, a1: 2, slope: 3, first: 4}
    return replace(AXIAL, name="ours", energy=law, parameters=parameters)


def long_laws():
    n = Symbol("n", positive=True)
    first = Refractor(n, keeps=1 - fresnel(n))
    steps = Piecewise((Rational(9, 10), s.radius < 0.5), (fresnel(5 + 4 * I), True))
    return describe("long_laws", PointSource(), first, Mirror(keeps=steps), parameters={n: 1.6})


LAWS = {
    "axial": lambda: AXIAL,
    "lens": lambda: LENS,
    "cylindrical": lambda: CYLINDRICAL,
    "dielectric": lambda: load_formulation(STORED / "formulation-1.txt"),
    "our names": with_our_names,
    "awkward names": awkward_names,
    "long": long_laws,
}
EACH = [name if name == "lens" else pytest.param(name, marks=pytest.mark.slow) for name in LAWS]


@cache
def derived(laws):
    formulation = LAWS[laws]()
    return formulation, equations_of(formulation)


def value_of(expression, known):
    values = {symbol: known[str(symbol)] for symbol in expression.free_symbols}
    return expression.xreplace(values).evalf(30)


def worked_out(name, steps, known):
    for symbol in steps[name].free_symbols:
        if str(symbol) not in known:
            known[str(symbol)] = worked_out(str(symbol), steps, known)
    return value_of(steps[name], known)


@pytest.mark.parametrize("laws", EACH)
def test_the_formulas_with_their_parts_put_back_give_the_kernels_numbers(laws):
    """As a reader would work: from the top, taking any step that a section omits from above."""
    formulation, equations = derived(laws)
    module, code = synthesis_module(formulation), {}
    exec(render_module(module), code)
    kernels, steps, compared = {kernel.name: kernel for kernel in module.kernels}, {}, set()
    for section in equations.sections[1:]:
        kernel, random = kernels[section.kernel], np.random.default_rng(3)
        values = [float(draw(each, random)) for each in kernel.inputs]
        results = called(code[kernel.name], kernel, values)
        known = {str(i.symbol): Float(v, 30) for i, v in zip(kernel.inputs, values, strict=True)}
        formulas = [each for each in section.formulas if each.left not in equations.parts]
        if kernel.name == "residuals":
            shown = [value_of(equations.written_out(each.left), known) for each in formulas]
            np.testing.assert_allclose(np.array(shown, float), results[:12], rtol=1e-11)
            compared.add("residuals")
            continue
        general = (each for each in formulas if not each.lead)
        steps |= {str(each.left): equations.written_out(each.right) for each in general}
        for output, result in zip(kernel.outputs, results, strict=True):
            if output.name != "clearance":
                name = output.name + "_" * (output.name in map(str, formulation.parameters))
                assert float(worked_out(name, steps, known)) == pytest.approx(result, rel=1e-11)
                compared.add(output.name)
    assert compared >= ({"f_theta1", "f_y1"} if "f_y1" in kernels else {"residuals"})


@pytest.mark.parametrize("laws", EACH)
def test_the_laws_are_the_formulations_own(laws):
    formulation, equations = derived(laws)
    stated = [each for each in equations.sections[0].formulas if each.left not in equations.parts]
    others = ("path", "malus", "feed_malus", "snell_sub", "energy", "snell_main")
    own = [*formulation.geometry, *(getattr(formulation, name) for name in others)]
    for shown, law in zip(stated, own, strict=True):
        symbols = sorted(law.free_symbols, key=str)
        values = {symbol: Float(0.3 + place / 70, 30) for place, symbol in enumerate(symbols)}
        taken = {*map(str, formulation.parameters)}
        known = {
            str(symbol)
            + "_" * (str(symbol) in taken and symbol not in formulation.parameters): value
            for symbol, value in values.items()
        }
        for side, wanted in (shown.left, law.lhs), (shown.right, law.rhs):
            difference = value_of(equations.written_out(side), known) - wanted.xreplace(values)
            assert abs(difference.evalf()) < 1e-14


@pytest.mark.parametrize("laws", EACH)
def test_lines_are_short_and_every_symbol_is_explained_once(laws):
    equations = derived(laws)[1]
    summary = equations.summary()
    lines = [each["text"] for section in summary["sections"] for each in section["formulas"]]
    assert max(map(len, lines)) <= 125
    explained = [term.symbol for term in equations.symbols]
    for section in equations.sections:
        for each in section.formulas:
            rest = (each.left - each.right).free_symbols - {*explained, *equations.parts}
            assert all(str(symbol).startswith("d") for symbol in rest), rest
    for style in ("text", "latex"):
        assert len({term[style] for term in summary["symbols"]}) == len(explained)


def test_a_flat_sum_is_halved_and_the_index_of_a_sum_stays_inside_it():
    x, k = Symbol("x"), Symbol("k")
    series = Sum((sin(k * x) + cos(k * x) + k * x**2) ** 2 / (k + x + sin(x + k)), (k, 1, 3))
    whole, parts = Add(*(x**power for power in range(60))) + series, Parts({"A1"})
    short = parts.shortened(whole)
    assert "A1" not in map(str, parts.values)
    assert not any(k in part.free_symbols for part in parts.values.values())
    assert max(len(str(part)) for part in (short, *parts.values.values())) < 100
    for name, part in reversed(parts.values.items()):
        short = short.xreplace({name: part})
    assert short == whole


@pytest.mark.slow
def test_the_shown_slopes_are_galindos():
    text = run("equations").stdout
    formula = re.search(r"f_theta1 = (.*)", text)[1]
    assert sympify(formula) == sympify("I3*x2p / (I1*sin(theta1))")  # (1.16)
    assert "f_y1 = " in text
    assert "f_theta1 = sqrt(I3)*branch/sqrt(I1)" in text


@pytest.mark.slow
@pytest.mark.parametrize("laws", LAWS)
def test_the_latex_compiles_within_its_margins(laws, tmp_path):
    (tmp_path / "laws.tex").write_text(derived(laws)[1].latex(), encoding="ascii")
    for _ in range(2):
        log = output_of(
            "pdflatex", "-halt-on-error", "-no-shell-escape", "laws.tex", folder=tmp_path
        )
    assert "Overfull" not in log
    assert "Missing character" not in (tmp_path / "laws.log").read_text(errors="replace")
    assert "The laws" in output_of("pdftotext", "laws.pdf", "-", folder=tmp_path)


def test_a_users_names_stay_text():
    name = Symbol(r"\input{x}$*", real=True)
    equations = equations_of(
        replace(LENS, name="*a_b* $\\end", parameters={**LENS.parameters, name: 1})
    )
    assert r"\input" not in equations.latex()
    assert equations.latex().count(r"\end{document}") == 1
    assert equations.markdown().startswith(r"# The equations of \*a\_b\* \$\\end" + "\n")


def test_a_notebook_gets_dollar_signs():
    shown = derived("lens")[1]._repr_markdown_()
    assert "$$\nC_p = C_{p0} + n \\rho_{2} + r_{1} + \\rho_{3}\n$$" in shown
    assert "| $\\theta_{1}$ | theta1 |" in shown
    assert "`" not in shown


def test_the_command_gives_each_format():
    words, equations = ("equations", "--formulation", "lens"), derived("lens")[1]
    assert run(*words).stdout == equations.text()
    assert run(*words, "--format", "latex").stdout == equations.latex()
    assert run(*words, "--format", "markdown").stdout == equations.markdown()
    report = json.loads(run(*words, "--json").stdout)
    assert [section["kernel"] for section in report["sections"]] == [None, "residuals"]
    assert "no.py is not a file" in run("equations", "--formulation", "no.py", status=2).stderr


@pytest.mark.slow
def test_the_guide(tmp_path):
    follow("guide/equations.md", tmp_path)


@pytest.mark.slow
def test_a_change_follows_its_renamed_quantity_and_a_ring_has_its_own_glossary():
    t = Symbol("t", real=True)
    laws = describe("ring", RingSource(t), Mirror(), Mirror(), parameters={t: 0.01})
    equations = equations_of(laws)
    assert "dt_ = " in equations.text()
    assert not re.search(r"\bdt\b", equations.text())
    assert r"d{\widetilde{t}}" in equations.latex()
    assert not any("crossing of the axis" in term.meaning for term in equations.symbols)
