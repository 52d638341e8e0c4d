"""The constants that turn frequencies into lengths, and lengths into one another."""

import math

SPEED_OF_LIGHT = 299_792_458.0
METRES_PER_UNIT = {"m": 1.0, "cm": 0.01, "mm": 0.001, "in": 0.0254}
#: Small lengths may be given in a unit that no design has.
METRES_PER_LENGTH = METRES_PER_UNIT | {"um": 1e-6}
_SPELLINGS = {"inch": "in", "inches": "in", "micron": "um", "microns": "um"} | {
    prefix + metre: unit
    for prefix, unit in (("", "m"), ("centi", "cm"), ("milli", "mm"), ("micro", "um"))
    for metre in ("metre", "metres", "meter", "meters")
}


def length_unit_of(word: str) -> str | None:
    """The key of ``METRES_PER_LENGTH`` that a word in lower case stands for, if any."""
    return word if word in METRES_PER_LENGTH else _SPELLINGS.get(word)


def wavenumber_per_ghz(length_unit: str) -> float:
    """2 pi over the wavelength at 1 GHz, in that unit."""
    return 2e9 * math.pi * METRES_PER_UNIT[length_unit] / SPEED_OF_LIGHT
