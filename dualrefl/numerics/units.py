"""The constants that turn frequencies into lengths, and lengths into one another."""

import math

SPEED_OF_LIGHT = 299_792_458.0
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}


def wavenumber_per_ghz(length_unit: str) -> float:
    """2 pi over the wavelength at 1 GHz, in that unit."""
    return 2e9 * math.pi * METRES_PER_UNIT[length_unit] / SPEED_OF_LIGHT
