"""The symbols that the edge derivations share."""

from sympy import Matrix, Symbol, cos, sin, symbols

k, x1m = symbols("k x1m", positive=True)
#: 1 for surfaces of revolution and 0 for cylinders: the power of whatever spreads around the axis.
axial = Symbol("axial", real=True)
#: The direction of an edge ray, from the axis toward the main reflector.
Gamma2 = Symbol("Gamma2", real=True)
edge_ray = Matrix([sin(Gamma2), -cos(Gamma2)])
#: The directions to the observer and to the source, from the lit face of the half plane.
phi, incidence = symbols("phi incidence", real=True)
