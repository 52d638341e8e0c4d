"""Headings that apply functions to a quantity, as in dB10normalize(GainTotal) or re(rETheta)."""

import re
from collections.abc import Callable
from dataclasses import dataclass

_FUNCTIONS = {
    "size": "abs mag",
    "phase": "ang angle arg phase cang ang_deg ang_rad cang_deg cang_rad",
    "real": "re real",
    "imaginary": "im imag",
    "db": "db dbm dbw dbu dbi db10 db20 db10normalize db20normalize",
    "normalize": "normalize normalise norm",
}
_KINDS = {name: kind for kind, names in _FUNCTIONS.items() for name in names.split()}
_LOGARITHM = re.compile(r"\b([12]0)\s*[*·]?\s*(?:log|lg)_?(?:10)?\s*(?=\()", re.IGNORECASE)
_CALL = re.compile(r"\b([a-z]\w*)\(", re.IGNORECASE)
_NAMED_ANGLE = re.compile(r"angle\((?:theta|phi)\)", re.IGNORECASE)
_ARITHMETIC = re.compile(
    r"""(?<!/m)\^  # a power, but not per m^2
    | \*\s*[\w(*]  # a product
    | (?<!\d)/\s*\(?[\d.] | ^\s*[\d.]+\s*/\s*[^\d\s]  # a division by a number, or of one
    | \)\s*[-+/]\s*\w+\( | ^\s*-\s*\w+\(  # an operator before a call
    """,
    re.VERBOSE,
)


@dataclass(frozen=True)
class Formula:
    """What a heading does to its quantity. A plain name does nothing."""

    text: str
    """The heading, without the names of the functions."""
    functions: tuple[str, ...]
    """Their names, from the outermost in."""
    is_understood: bool

    @property
    def kinds(self) -> set[str]:
        """Of size, phase, real, imaginary, db and normalize."""
        return {_KINDS.get(name, "") for name in self.functions}

    @property
    def is_normalised(self) -> bool:
        """Whether the column was scaled to its own peak."""
        return any("norm" in name for name in self.functions)

    @property
    def decibels_per_decade(self) -> int | None:
        """10 or 20, if the function says which, whatever its quantity."""
        stated = [int(name[2:4]) for name in self.functions if name[:4] in ("db10", "db20")]
        return stated[0] if stated else None


def parse_formula(heading: str, names_a_field: Callable[[str], bool]) -> Formula:
    """Brackets make a call only around something that ``names_a_field``, and not around a unit."""
    text = _LOGARITHM.sub(r"db\1", heading)
    has_arithmetic = _ARITHMETIC.search(text) is not None
    functions = []
    for call in reversed(list(_CALL.finditer(text))):
        name, argument = call[1].lower(), text[call.end() :].partition(")")[0]
        # Gain(Total), Horn(gain dB) and Angle(theta) are names.
        is_name = name not in _KINDS and (names_a_field(name) or argument.lower().endswith(" db"))
        if names_a_field(argument) and not is_name and not _NAMED_ANGLE.match(text, call.start()):
            functions.append(name)
            has_arithmetic |= re.search(r"[\w)]\s*[-+/]\s*\w{3}", argument) is not None
            text = f"{text[: call.start()]} {text[call.end() - 1 :]}"
    kinds = [_KINDS.get(name) for name in functions]
    # Only a size or a scale can go inside another function: normalize(dB(x)) is no level.
    nests_well = all(kind in ("size", "normalize") for kind in kinds[:-1])
    is_understood = nests_well and None not in kinds and not has_arithmetic
    return Formula(text, tuple(reversed(functions)), is_understood)
