"""An exact prover: claims, the settings in which they are decided, and verdicts.

The ways of reaching a verdict are in ``deciding``.
"""

from dualrefl_derivations.proofs.claim import Claim, Claims
from dualrefl_derivations.proofs.exact import vanishes
from dualrefl_derivations.proofs.setting import Setting, showing
from dualrefl_derivations.proofs.verdicts import Counterexample, Status, Step, Verdict, undecided

__all__ = [
    "Claim",
    "Claims",
    "Counterexample",
    "Setting",
    "Status",
    "Step",
    "Verdict",
    "showing",
    "undecided",
    "vanishes",
]
