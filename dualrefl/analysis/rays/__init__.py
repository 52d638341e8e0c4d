"""Geometrical optics: tubes of rays from the source, through the surfaces, to the aperture."""
