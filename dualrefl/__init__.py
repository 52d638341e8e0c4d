"""Shaped dual-reflector antennas from the laws of geometrical optics."""
