"""The solver for the cylindrical formulation."""

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.laws import CYLINDRICAL
from dualrefl_derivations.synthesis_kernels import synthesis_module


def module() -> KernelModule:
    return synthesis_module(CYLINDRICAL)
