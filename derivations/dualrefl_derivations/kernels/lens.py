"""The solver for a lens with two shaped faces."""

from dualrefl_derivations.codegen import KernelModule
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import LENS


def module() -> KernelModule:
    return synthesis_module(LENS)
