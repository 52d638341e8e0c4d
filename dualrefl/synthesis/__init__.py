"""From a design to two profiles, by the generated kernels.

A parameter s runs from 0, the ray nearest the feed's axis, to 1, the ray to the subreflector's
rim. ``problem`` sets the boundary conditions, ``energy`` or ``classical`` pairs each feed angle
with a place in the aperture, ``quadrature`` or ``ode`` finds the subreflector, and ``existence``
checks the result.
"""
