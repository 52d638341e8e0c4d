"""The solver for the axial formulation."""

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.synthesis_kernels import synthesis_module


def module() -> KernelModule:
    return synthesis_module(AXIAL)
