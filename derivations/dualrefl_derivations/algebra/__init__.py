"""The exact algebra that solves the laws. It knows no optics, and the prover does not use it."""

from dualrefl_derivations.algebra.chain_rule import Steps, change, differentiated
from dualrefl_derivations.algebra.elimination import residual, solve_in_turn, solve_linear
from dualrefl_derivations.algebra.errors import FormulationError
from dualrefl_derivations.algebra.rational import cancelled, compact, reduced

__all__ = [
    "FormulationError",
    "Steps",
    "cancelled",
    "change",
    "compact",
    "differentiated",
    "reduced",
    "residual",
    "solve_in_turn",
    "solve_linear",
]
