"""Turn a formulation into kernels, as `dualrefl generate` and `load_kernels` do together."""

from dualrefl.synthesis.kernels import Kernels
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module


def generated(formulation):
    contents = {}
    exec(render_module(synthesis_module(formulation)), contents)
    return Kernels(contents)
