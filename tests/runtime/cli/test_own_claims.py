"""``verify --claims``, and its tutorial."""

import json

import pytest
from sympy import Eq, Integral, Symbol, cos, sin, symbols, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.checking import Proposition, judge
from dualrefl_derivations.description import Mirror, PointSource, Refractor, RingSource
from dualrefl_derivations.laws import describe
from manual import blocks, is_shown, transcripts
from running import run

PAGE = "guide/claims.md"
HEAD = """
from sympy import *
from dualrefl_derivations.checking import Proposition
from dualrefl_derivations.symbols import Cp, Cp0, r1, rho2, rho3
x, y = symbols("x y", real=True)
"""
x, y = symbols("x y", real=True)


@pytest.fixture
def saved(tmp_path):
    def save(text, name="claims.py"):
        (tmp_path / name).write_text(text, encoding="utf-8")
        return tmp_path / name

    return save


@pytest.mark.slow
def test_the_tutorial_catches_its_planted_error(saved):
    claims, script = blocks(PAGE, "python")
    output = run("verify", "--claims", saved(claims), status=1).output.splitlines()
    ((_, *shown),) = transcripts(PAGE)
    for line in shown:
        assert line.strip() == "..." or any(is_shown(line, one) for one in output), output
    mended = saved(claims.replace("2 * F / M", "2 * F * M"))
    assert "3 proved." in run("verify", "--claims", mended).output
    exec(script, {})


@pytest.mark.slow
def test_the_verdict_follows_the_users_laws(saved):
    claims = saved(
        HEAD + "n, legs = Symbol('n', positive=True), r1 + rho2 + rho3\n"
        "CLAIMS = [Proposition('air', Eq(Cp - Cp0, legs)),"
        "Proposition('filled', Eq(Cp - Cp0, n * legs))]"
    )
    laws = saved(blocks("guide/formulations.md", "python")[0], "laws.py")
    for more, verdicts in (
        ((), ["proved", "refuted"]),
        (("--formulation", laws), ["refuted", "proved"]),
    ):
        data = json.loads(run("verify", "--claims", claims, "--json", *more, status=1).stdout)
        assert [row["verdict"] for row in data["claims"]] == verdicts


@pytest.mark.slow
def test_no_law_of_a_described_system_is_left_out():
    sine_condition = Eq(s.x2p / s.x2max, sin(s.theta1) / sin(s.theta1max))
    aplanat = describe("aplanat", PointSource(), Mirror(), Mirror(), mapping=sine_condition)
    ring = describe("ring", RingSource(0.01), Refractor(1.5), Refractor(1))
    spacing = Eq(s.d(s.x2p) * tan(s.theta1), s.x2p * s.d(s.theta1))

    def verdict(statement, *laws):
        return judge(Proposition("a", statement), *laws).verdict

    assert verdict([sine_condition, spacing, aplanat.snell_main], aplanat) == "proved"
    assert verdict(sine_condition, aplanat) == "proved"
    assert verdict(sine_condition) == verdict(spacing) == "refuted"
    assert verdict(Eq(100 * (s.x1 - s.r1 * sin(s.theta1)), 1), ring) == "proved"
    assert verdict(Eq(s.branch**2, 1)) == "proved"


def test_what_a_file_prints_stays_out_of_the_json(saved):
    claims = saved(HEAD + "print('reading'); CLAIMS = [Proposition('a', x > 0, assuming=x > 1)]")
    result = run("verify", "--claims", claims, "--json")
    assert json.loads(result.stdout)["passed"]
    assert "reading" in result.stderr


def test_any_label_can_be_listed_and_chosen(saved):
    labels = ["rusch.7", "1.12", "Eq. (3) [b]<é>"]
    claims = saved(HEAD + f"CLAIMS = [Proposition(one, Eq(x, 2 * y)) for one in {labels}]")
    assert run("verify", "--claims", claims, "--list").output.splitlines() == labels
    output = run("verify", "--claims", claims, labels[2], "--json", "--steps", status=1).stdout
    (row,) = json.loads(output)["claims"]
    assert (row["label"], row["verdict"]) == (labels[2], "refuted")
    assert row["counterexample"]["left"] != row["counterexample"]["right"]
    assert "has no claim 'rusch'" in run("verify", "--claims", claims, "rusch", status=2).output


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("", "must set CLAIMS"),
        ("CLAIMS = []", "must set CLAIMS"),
        ("CLAIMS = [Eq(x, y)]", "must set CLAIMS"),
        ("CLAIMS = [Proposition('a', x == y)]", "not a == b"),
        ("CLAIMS = [Proposition('a', x - y)]", "must be a SymPy relation"),
        ("CLAIMS = [Proposition('a', [])]", "states nothing"),
        ("CLAIMS = [Proposition('a', x > y, assuming='x > 1')]", "must be a SymPy relation"),
        ("CLAIMS = [Proposition('a', Eq(x, 1 / 3))]", "floating-point"),
        ("CLAIMS = [Proposition('a', Eq(x, Symbol('x')))]", "two different symbols"),
        ("CLAIMS = [Proposition('a', x > y)] * 2", "more than one claim"),
        ("CLAIMS = [nothing]", "line 6"),
        ("raise SystemExit(0)", "SystemExit"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(saved, text, cause):
    output = run("verify", "--claims", saved(HEAD + text), status=2).output
    assert cause in " ".join(output.split())
    assert "formulation" not in output


def test_shipped_laws_are_taken_by_name(saved):
    claims = saved(HEAD + "CLAIMS = [Proposition('a', Eq((x + y)**2 - y**2, x*(x + 2*y)))]")
    assert "laws of 'lens'" in run("verify", "--claims", claims, "--formulation", "lens").output


@pytest.mark.parametrize(
    ("statement", "assuming", "reason"),
    [
        (Eq(x, 5), [Eq(x, 1), Eq(x, 2)], "contradict"),
        (Eq(x, 5), [x > 1, x < 0], "contradict"),
        (Eq(s.x1, s.r1 * sin(Symbol("theta1"))), [], "also named theta1"),
        (Eq(Integral(x, x), y), [], "needs both its limits"),
    ],
    ids=str,
)
def test_what_cannot_be_judged_is_undecided(statement, assuming, reason):
    found = judge(Proposition("a", statement, assuming=assuming))
    assert found.verdict == "undecided"
    assert reason in found.reason


@pytest.mark.slow
def test_every_symbol_of_the_laws_is_tied_to_the_ray_unless_that_is_declined():
    truths = [
        Eq(s.t, tan(s.theta1 / 2)),
        Eq(s.Cp_curvature * s.d(s.x2p), cos(s.theta3) * s.d(s.theta3)),
        Eq(s.x1, s.r1 * sin(s.theta1)),
    ]
    for truth in truths:
        assert judge(Proposition("a", truth)).verdict == "proved"
        assert judge(Proposition("a", truth, on_a_ray=False)).verdict == "refuted"
    # An assumption on a quantity that the laws give adds to them, and replaces none.
    level = Eq(s.beta, s.y1 + s.r1 * cos(s.theta1))
    assert judge(Proposition("a", level, assuming=Eq(s.y1, 0))).verdict == "proved"
