"""From SymPy expressions to NumPy modules: describe, arrange, print, and keep up to date."""

from dualrefl_derivations.codegen.kernel import (
    Group,
    Input,
    Kernel,
    KernelModule,
    Limit,
    Output,
    outputs,
)

__all__ = ["Group", "Input", "Kernel", "KernelModule", "Limit", "Output", "outputs"]
