"""A formulation's laws and what follows from them, for people to read."""

from dualrefl_derivations.equations.document import Equations, equations_of

__all__ = ["Equations", "equations_of"]
