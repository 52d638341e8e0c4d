"""The solver for the cylindrical formulation."""

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import CYLINDRICAL


def module() -> KernelModule:
    return synthesis_module(CYLINDRICAL)
