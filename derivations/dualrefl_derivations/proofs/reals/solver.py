"""Run z3 on some formulas, under a counted bound on its work.

Each attempt has a process of its own. z3 can damage its memory when it is stopped at the bound,
and no later answer may come from that memory.
"""

import subprocess
from dataclasses import dataclass
from functools import cache
from importlib.metadata import files
from pathlib import Path

import z3
from sympy import Symbol

from dualrefl_derivations.proofs.reals.polynomials import Formula, Polynomials

#: The order of the variables decides between an instant and an age, so several are tried.
_ORDERS = (
    *(f":variable_ordering_strategy {strategy}" for strategy in range(4)),
    *(f":shuffle_vars true :seed {seed}" for seed in range(4)),
)


@dataclass(frozen=True)
class Answer:
    """With neither, z3 could not tell."""

    impossible: bool = False
    #: Algebraic numbers that satisfy the formulas.
    model: dict[Symbol, Formula] | None = None

    @property
    def is_known(self) -> bool:
        return self.impossible or self.model is not None


def solve(form: Polynomials, formulas: list[Formula], steps: int) -> Answer:
    """``steps`` are of z3's own count, for each order. No clock is read."""
    problem = z3.Solver(ctx=form.context)
    problem.add(*formulas, *(variable == variable for variable in form.variables.values()))
    text = f"(set-option :rlimit {steps})\n{problem.sexpr()}"
    values = "".join(f"(eval {symbol} :completion true)\n" for symbol in form.variables)
    for order in _ORDERS:
        script = f"{text}(check-sat-using (using-params qfnra-nlsat {order}))\n{values}"
        run = subprocess.run([_program(), "-in"], input=script, capture_output=True, text=True)
        verdict, _, numbers = run.stdout.partition("\n")
        # Without a model, the request for values ends in status 1. Any other is a crash.
        if verdict == "unsat" and run.returncode in (0, 1):
            return Answer(impossible=True)
        if verdict == "sat" and run.returncode == 0:
            return Answer(model=_model(form, numbers))
    return Answer()


def _model(form: Polynomials, numbers: str) -> dict[Symbol, Formula]:
    kinds = "Real " * len(form.variables)
    script = f"(declare-fun model (Real {kinds}) Bool) (assert (model 0.0 {numbers}))"
    _, *values = z3.parse_smt2_string(script, ctx=form.context)[0].children()
    return dict(zip(form.variables, map(z3.simplify, values), strict=True))


@cache
def _program() -> Path:
    """The one that came with the Python package, whether or not it is on the path."""
    for file in files("z3-solver") or ():
        if file.name in ("z3", "z3.exe"):
            return Path(file.locate())
    raise FileNotFoundError("the package z3-solver has no program z3; install it again with pip")
