"""Judge your own equations against the laws. Only the names here are public."""

from dualrefl_derivations.checking.judging import Judgement, judge
from dualrefl_derivations.checking.proposition import Proposition
from dualrefl_derivations.checking.rays import d

__all__ = ["Judgement", "Proposition", "d", "judge"]
