"""Judge your own equations against the laws. Only the names here are public."""

from dualrefl_derivations.checking.judging import Judgement, judge
from dualrefl_derivations.checking.proposition import Proposition

__all__ = ["Judgement", "Proposition", "judge"]
