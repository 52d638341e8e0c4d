"""The solver for the axial formulation."""

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import AXIAL


def module() -> KernelModule:
    return synthesis_module(AXIAL)
