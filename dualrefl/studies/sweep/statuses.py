"""What became of each design of a sweep."""

from dualrefl.errors import DualreflError, ImpossibleDesignError
from dualrefl.synthesis.meridional.refusals import STATUSES

#: The statuses of designs that exist, but whose wave analysis gave no result.
UNANALYZED = ("analysis_refused", "analysis_failed", "worker_died")
NAMES = ("ok", "invalid", "size", *STATUSES[1:], "impossible", *UNANALYZED)
CODES = {name: code for code, name in enumerate(NAMES)}
OK = CODES["ok"]


def code_of(error: DualreflError) -> int:
    if isinstance(error, ImpossibleDesignError):
        return CODES.get(error.quantity, CODES["impossible"])
    return CODES["invalid"]
