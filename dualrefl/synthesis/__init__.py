"""From laws to surfaces: ``meridional`` where there is an axis, and ``spatial`` elsewhere."""
