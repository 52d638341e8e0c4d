"""An independent ray tracer. It judges the kernels, so it shares no formula with them."""
