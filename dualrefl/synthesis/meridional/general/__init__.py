"""The solver for any laws, which needs only their residuals and Jacobian.

``laws`` evaluates those at some rays, ``newton`` makes them vanish on panels that it adapts,
``start`` gives it somewhere to begin, and ``solve`` turns the outcome into a ``solution`` or a
refusal. The shipped laws of free space supply the first mapping, and nothing else.
"""
