"""Statements as questions about real polynomials, which z3 decides."""

from dualrefl_derivations.proofs.reals.search import follows

__all__ = ["follows"]
