"""An exact prover: claims, the settings in which they are decided, and verdicts."""

from dualrefl_derivations.proofs.claim import Claim, Claims
from dualrefl_derivations.proofs.deciding import (
    approximation,
    checked,
    decide,
    explicit,
    quoted,
    resting_on,
    with_value,
)
from dualrefl_derivations.proofs.exact import vanishes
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
    "decide",
    "explicit",
    "quoted",
    "resting_on",
    "undecided",
    "vanishes",
    "with_value",
]
