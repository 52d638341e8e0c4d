"""From designs to their two profiles, by the generated kernels: one design or a million.

A parameter s runs from 0, the ray nearest the feed's axis, to 1, the ray to the subreflector's
rim. ``problem`` sets the boundary conditions, ``energy`` or ``classical`` pairs each feed angle
with a place in the aperture, ``quadrature`` or ``ode`` finds the subreflector, and ``existence``
checks the result. ``core`` runs those steps, and ``solve`` runs them for a batch of one.

Samples along a design's rays go on the first axis of an array, and designs or panels on the last.
"""
