"""A user's symbol is the user's, whatever it is called."""

from dataclasses import replace

import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from sympy import Eq, Ge, Symbol, cos, sin, sqrt, tan

import dualrefl
from budgets import examples
from designs import report_design
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.checking import Proposition, d, judge
from dualrefl_derivations.checking.rays import OF_THE_LAWS
from dualrefl_derivations.description import Collimated, Mirror, PointSource
from dualrefl_derivations.inner import is_inner
from dualrefl_derivations.laws import AXIAL, describe
from dualrefl_derivations.optics.loading import load_formulation
from formulations import generated

pytestmark = pytest.mark.slow

#: Names that the prover uses, each with the quantity that it means there.
MEANINGS = {half.name: tan(angle / 2) for angle, half in s.HALF_TANGENTS.items()}
MEANINGS |= {f"d{variable}": d(variable) for variable in (s.x1, s.theta1, s.x2p, s.r1, s.beta)}
OF_A_RAY = {symbol.name for symbol in OF_THE_LAWS if not is_inner(symbol)}
NAMES = st.one_of(
    st.sampled_from([*MEANINGS, "dt", "L", "any_power", "value", "i", "r", "s", "_t7"]),
    st.from_regex(r"[a-zA-Z][a-z0-9_]{0,3}", fullmatch=True),
).filter(lambda name: name not in OF_A_RAY)
#: Each is zero on every ray, for any real a and b.
ZEROS = [
    lambda a, b: (a + b) ** 2 - a * (a + 2 * b) - b**2,
    lambda a, b: sin(a + b) - sin(a) * cos(b) - cos(a) * sin(b),
    lambda a, b: a * (s.x1 - s.r1 * sin(s.theta1)),
    lambda a, b: b * (s.t * (1 + cos(s.theta1)) - sin(s.theta1)),
    lambda a, b: d(a * s.x1 + b) - a * d(s.x1),
    lambda a, b: sqrt(a**4 + 2 * a**2 + 1) - a**2 - 1,
]


@examples(30)
@given(
    st.sampled_from(list(MEANINGS)),
    NAMES,
    st.sampled_from(ZEROS),
    st.sampled_from([Eq, Ge]),
    st.booleans(),
)
@example("t", "u", ZEROS[3], Eq, False)
@example("dx1", "w", ZEROS[4], Eq, True)
def test_renaming_changes_no_verdict_and_nothing_false_is_proved(name, other, zero, kind, is_true):
    def verdict(*names):
        a, b = (Symbol(text, real=True) for text in names)
        # The false statement would be true, were the user's symbol taken for its namesake.
        right = a if is_true else MEANINGS[name]
        return judge(Proposition("a", kind(a + zero(a, b), right, evaluate=False))).verdict

    second = other + "_" * (other == name)
    assert verdict(name, second) == verdict("first", "second")
    assert verdict(name, second) in (("proved", "undecided") if is_true else ("refuted",))


def test_a_users_symbol_and_its_namesake_can_stand_in_one_statement():
    mine = Symbol("t", real=True)
    assert judge(Proposition("a", Eq(mine, s.t))).verdict == "refuted"
    assert judge(Proposition("a", Eq(mine, s.t), on_a_ray=False)).verdict == "refuted"
    tied = Eq(mine, tan(s.theta1 / 2))
    assert judge(Proposition("a", Eq(mine, s.t), assuming=tied)).verdict == "proved"


@pytest.mark.parametrize(
    "names",
    ["t u w L", "dt dx1 dtheta1 dx2p", "across along remaining t_", "sub_slope f_theta1 order t"],
)
def test_a_parameter_may_have_the_name_of_an_inner_symbol(names):
    """A constant added to the path changes no surface, however it is called."""
    constants = {Symbol(name, real=True): 0.25 for name in names.split()}
    path = Eq(s.Cp, AXIAL.path.rhs + sum(constants))
    kernels = generated(replace(AXIAL, name="mine", path=path, parameters=constants))
    standard = dualrefl.synthesize(report_design())
    for solver in ("auto", "general"):
        antenna = dualrefl.synthesize(report_design(), kernels=kernels, solver=solver)
        assert antenna.sub_depth == pytest.approx(standard.sub_depth, abs=1e-9)
        assert antenna.main_depth == pytest.approx(standard.main_depth, abs=1e-9)


@pytest.mark.parametrize(
    ("source", "second", "parameter"),
    [
        (PointSource(), Mirror(), s.t),
        (PointSource(), Mirror(phase=s.radius / 10), s.radius),
        (Collimated(), Mirror(), s.x1max),
    ],
)
def test_what_the_solver_gives_cannot_be_a_parameter(source, second, parameter):
    with pytest.raises(FormulationError, match=f"the name {parameter} is taken"):
        generated(describe("mine", source, Mirror(), second, parameters={parameter: 1.0}))


@pytest.mark.parametrize(
    ("parameters", "words"),
    [
        ("{Symbol('a'): 1, Symbol('a', real=True): 2}", "two different parameters are named a"),
        ("{Symbol('ℓ'): 1}", "reads the name ℓ as l"),
    ],
)
def test_parameters_that_python_would_confuse_are_refused(tmp_path, parameters, words):
    (tmp_path / "mine.py").write_text(
        "from dataclasses import replace\nfrom sympy import Symbol\n"
        "from dualrefl_derivations.laws import AXIAL\n"
        f"FORMULATION = replace(AXIAL, parameters={parameters})",
        encoding="utf-8",
    )
    with pytest.raises(FormulationError, match=words):
        load_formulation(tmp_path / "mine.py")
