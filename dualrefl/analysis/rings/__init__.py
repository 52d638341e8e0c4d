"""Currents on rings, by physical optics or the moment method, for antennas with an axis."""
