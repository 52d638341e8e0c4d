"""An exact prover, and the ledger of claims that it judges."""

from dualrefl_derivations.proofs.claim import Claim, Claims
from dualrefl_derivations.proofs.exact import vanishes
from dualrefl_derivations.proofs.judging import (
    approximation,
    checked,
    explicit,
    judge,
    quoted,
    resting_on,
)
from dualrefl_derivations.proofs.setting import Setting
from dualrefl_derivations.proofs.verdicts import Counterexample, Status, Step, Verdict, undecided

__all__ = [
    "Claim",
    "Claims",
    "Counterexample",
    "Setting",
    "Status",
    "Step",
    "Verdict",
    "approximation",
    "checked",
    "explicit",
    "judge",
    "quoted",
    "resting_on",
    "undecided",
    "vanishes",
]
