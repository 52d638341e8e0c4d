"""Turn a formulation into kernels, as `dualrefl generate` and `load_kernels` do together."""

from sympy import Symbol, sin

from dualrefl.synthesis.kernels import Kernels
from dualrefl_derivations.codegen.render import render_module
from dualrefl_derivations.description import Mirror, PointSource
from dualrefl_derivations.kernels.common.synthesis_interface import synthesis_module
from dualrefl_derivations.laws import describe
from dualrefl_derivations.symbols import incidence


def generated(formulation):
    contents = {}
    exec(render_module(synthesis_module(formulation)), contents)
    return Kernels(contents)


def awkward_names():
    """Parameters named like keywords, macros, functions, groups and inner symbols."""
    names = "double end NAN M_PI sin ε epsilon größe t t0 order rates result parameters whole"
    names += " A1 theta_1 dx1 input a__b_ 長"
    parameters = {Symbol(name, real=True): 1.0 + place for place, name in enumerate(names.split())}
    loss = sum(symbol / value**2 for symbol, value in parameters.items()) / 50
    lossy = Mirror(keeps=1 - loss * sin(incidence) ** 2)
    return describe("λ_laws", PointSource(), lossy, Mirror(), parameters=parameters)
