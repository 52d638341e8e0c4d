"""Chapter 5: the field to synthesize is the wanted field less the edge field.

Phases here are counted from the wanted field's own. The slope of the wanted amplitude, which
(5.8) leaves out, is kept.
"""

from sympy import I, atan2, exp, sqrt, symbols

from dualrefl_derivations.algebra import Steps, differentiated
from dualrefl_derivations.diffraction.notation import k
from dualrefl_derivations.diffraction.two_edges import Ce, Ce_slope, I3e, I3e_slope
from dualrefl_derivations.optics.legs import path_change
from dualrefl_derivations.symbols import Cp, Cp_slope, theta3

I3p, I3p_slope = symbols("I3p I3p_slope", real=True)
#: The power (5.6), path (5.5) and slope (5.22) of the difference.
power, C, C_slope = symbols("power C C_slope", real=True)


def difference() -> Steps:
    """The power and path of the wanted field less the edge field, and that path's slope."""
    wanted, edge, lag, in_phase, across = symbols("wanted edge lag in_phase across", real=True)
    phasor = (wanted - edge * exp(I * lag)).expand(complex=True)
    field = {
        wanted: sqrt(I3p),
        edge: sqrt(I3e),
        lag: k * (Ce - Cp),
        in_phase: phasor.as_real_imag()[0],
        across: phasor.as_real_imag()[1],
        C: Cp + atan2(across, in_phase) / k,
    }
    rates = {I3p: I3p_slope, I3e: I3e_slope, Cp: Cp_slope, Ce: Ce_slope}
    first, known = differentiated(field, rates, "x2p")
    malus = {Cp_slope: path_change(theta3, 1, 0)}
    return {**malus, **field, **first, power: in_phase**2 + across**2, C_slope: known[C]}
