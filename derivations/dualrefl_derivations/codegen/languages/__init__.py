"""The same kernels, by the same schedule, in languages other than Python."""
