"""The exact algebra that solves the laws. It knows no optics, and the prover does not use it."""

from dualrefl_derivations.algebra.chain_rule import Steps, change, differentiated
from dualrefl_derivations.algebra.constants import with_short_constants
from dualrefl_derivations.algebra.elimination import residual, solve_in_turn, solve_linear
from dualrefl_derivations.algebra.errors import FormulationError
from dualrefl_derivations.algebra.rational import cancelled, compact, reduced
from dualrefl_derivations.algebra.real_form import real_change, real_form

__all__ = [
    "FormulationError",
    "Steps",
    "cancelled",
    "change",
    "compact",
    "differentiated",
    "real_change",
    "real_form",
    "reduced",
    "residual",
    "solve_in_turn",
    "solve_linear",
    "with_short_constants",
]
