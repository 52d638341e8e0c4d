"""``dualrefl verify``, as a user runs it."""

import json
import re
import shlex
from functools import partial
from pathlib import Path

import pytest
from typer.testing import CliRunner

from dualrefl.cli.app import build_app
from dualrefl_derivations.ledger import entries as ledger
from wrong_laws import mutants

DOCS = Path(__file__).parents[3] / "docs"
HEADER = """
from dataclasses import replace
from sympy import Eq, sin
from dualrefl_derivations.laws import AXIAL, CYLINDRICAL
from dualrefl_derivations.symbols import Cp, d, theta3, x2p
"""


def verify(*arguments):
    return CliRunner().invoke(build_app(["verify"]), ["verify", *map(str, arguments)])


def test_a_refutation_shows_its_counterexample_and_correction():
    result = verify("(1.12)")
    assert result.exit_code == 0
    assert "refuted as scanned" in result.stdout
    assert "Counterexample" in result.stdout
    assert "rho3 = y2/sqrt(1 - Cp_slope^2)" in result.stdout
    assert "Step 1." not in result.stdout


def test_steps_run_from_the_laws_to_zero_in_ascii():
    text = verify("4.38", "--steps").stdout
    assert text.index("Step 1. The laws") < text.index("reduces exactly to zero")
    assert text.isascii()


def test_json_is_one_object_in_the_order_of_the_report():
    report = json.loads(verify("4.35", "1.12", "i.2", "1.3", "1.3", "--json", "--steps").stdout)
    assert report["passed"] is True
    assert [(row["label"], row["verdict"], row["refutes"]) for row in report["claims"]] == [
        ("1.3", "proved", None),
        ("1.12", "refuted", "scan"),
        ("4.35", "refuted", "author"),
        ("I.2", "definition", None),
    ]
    assert (report["counts"]["refuted"], report["counts"]["undecided"]) == (2, 0)
    assert (
        r"\sin{\left(\theta_{1} \right)}" in report["claims"][0]["steps"][0]["formulas"][0]["latex"]
    )


def test_a_chapter_is_not_a_prefix():
    rows = json.loads(verify("I", "--list", "--json").stdout)["claims"]
    assert {row["chapter"] for row in rows} == {"I"}
    assert verify("1.1", "--list").stdout == "1.1  The form sought\n"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["4.denominater"], "Did you mean 4.denominator?"),
        (["7"], "Name a chapter"),
        ([""], "Name a chapter"),
        (["--formulation", "absent.py"], "absent.py is not a file"),
        (["1", "--formulation", "laws.py"], "give it no chapter"),
    ],
)
def test_bad_input_is_refused(arguments, words):
    result = verify(*arguments, "--json")
    assert result.exit_code == 2
    assert words in json.loads(result.stdout)["error"]


def test_a_wrong_law_fails_the_run(monkeypatch):
    wrong = next(laws for name, laws in mutants().items() if name.startswith("energy: sign"))
    monkeypatch.setattr(ledger, "examine", partial(ledger.examine, laws=wrong))
    result = verify("1.3", "1.7")
    assert result.exit_code == 1
    assert "FAILED: 1.7" in result.stdout
    result = verify("1.7", "--json")
    assert result.exit_code == 1
    assert json.loads(result.stdout)["passed"] is False


@pytest.mark.slow
def test_formulations_are_checked(tmp_path):
    path = tmp_path / "laws.py"
    path.write_text(HEADER + "FORMULATION = replace(CYLINDRICAL, name='mine')")
    result = verify("--formulation", path)
    assert result.exit_code == 0
    assert "'mine' agree" in result.stdout

    path.write_text(HEADER + "FORMULATION = replace(AXIAL, malus=Eq(d(Cp), -sin(theta3) * d(x2p)))")
    result = verify("--formulation", path, "--json")
    assert result.exit_code == 1
    checks = json.loads(result.stdout)["checks"]
    assert {each["name"]: each["proved"] for each in checks} == {"snell_main": False, "power": True}


@pytest.mark.slow
def test_the_manual_shows_what_the_command_prints():
    text = (DOCS / "galindo/verification.md").read_text("utf-8")
    transcripts = re.findall(r"```console\n\$ dualrefl verify(.*?)\n(.*?)```", text, re.DOTALL)
    assert transcripts
    for arguments, shown in transcripts:
        assert verify(*shlex.split(arguments)).stdout == shown


@pytest.mark.slow
def test_a_chapter_prints_a_line_for_each_claim():
    result = verify("1")
    assert result.exit_code == 0
    assert len(re.findall(r"^1\.", result.stdout, re.MULTILINE)) == len(ledger.select(["1"]))
