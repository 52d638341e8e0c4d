"""Arguments that several of the edge kernels take."""

from dualrefl_derivations.codegen import Input
from dualrefl_derivations.diffraction.notation import Gamma2, axial, incidence, k
from dualrefl_derivations.diffraction.ring import delta

AXIAL = Input(axial, "1 for surfaces of revolution, 0 for cylinders", [0, 1])
DIRECTION = Input(Gamma2, "the direction, from the axis toward the main reflector", (0.2, 1.3))
INCIDENCE = Input(incidence, "the direction to the feed, from the lit face", (0.3, 1.5))
POLARISATION = Input(delta, "the angle between the incident E and the edge", (0, 1.57))
WAVENUMBER = Input(k, "the wavenumber", (1, 6))
