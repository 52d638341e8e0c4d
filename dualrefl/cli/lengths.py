"""Lengths in flags, which may carry a unit."""

import re

from dualrefl.errors import InputError


def parse_length(option: str, text: str, design_unit: str, file_unit: str | None = None) -> float:
    """In the design's unit. If files are written in another, a bare number would leave doubt."""
    from dualrefl.numerics.units import METRES_PER_LENGTH, length_unit_of

    plain = re.sub("[\u00b5\u03bc]", "u", text.strip().lower())
    number, word = re.findall(r"(?s)\A(.*?)\s*([a-z]*)\Z", plain)[0]
    try:
        unit = length_unit_of(word or design_unit) or word
        length = float(number) * (METRES_PER_LENGTH[unit] / METRES_PER_LENGTH[design_unit])
    except (ValueError, KeyError):
        raise InputError(
            f"{option} is a number, with or without a unit ({', '.join(METRES_PER_LENGTH)}), such "
            f"as 0.5mm; not {text!r}"
        ) from None
    if not word and file_unit not in (None, design_unit):
        raise InputError(
            f"{option} {number} could be in the design's unit or in the files'. Write "
            f"{number}{design_unit} or {number}{file_unit}."
        )
    return length
