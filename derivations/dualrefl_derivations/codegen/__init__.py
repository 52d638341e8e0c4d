"""From SymPy expressions to NumPy modules: describe, arrange, print, and keep up to date."""

from dualrefl_derivations.codegen.kernel import Input, Kernel, KernelModule, Limit, Output, outputs

__all__ = ["Input", "Kernel", "KernelModule", "Limit", "Output", "outputs"]
