"""Many designs at once: a grid over a design's numeric keys, with a row of figures for each.

The modules from ``batch`` to ``survey`` are synthesis with one more array axis. They call the same
kernels, and leave to ``synthesize`` any design of which they are not sure.
"""
