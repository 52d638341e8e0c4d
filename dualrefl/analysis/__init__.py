"""The true gain and pattern of a pair of reflectors, by rays, physical optics or moments."""
