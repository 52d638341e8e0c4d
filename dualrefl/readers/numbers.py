"""Numbers as programs and people spell them."""

import re

# No angle, length or field is this large, and the square of one that is would overflow in a sum.
LARGEST_NUMBER = 1e100

_DASHES = "\u2212\u2010\u2011\u2012\u2013\u2014\ufe63"
_PLAIN_SIGNS = str.maketrans(
    _DASHES + "－＋．０１２３４５６７８９", "-" * len(_DASHES) + "-+.0123456789"
)
# Fortran writes D for E, and drops the letter altogether before three digits: 0.1-100.
_NUMBER = re.compile(
    r"([+-]?(?:\d+(?:\.\d*)?|\.\d+))(?:[ed]([+-]?\d+)|([+-]\d{3}))?", re.IGNORECASE | re.ASCII
)


def plain_signs(text: str) -> str:
    """The text with ASCII for each typographic minus and full-width digit."""
    return text if text.isascii() else text.translate(_PLAIN_SIGNS)


def to_number(word: str) -> float | None:
    """The value of a word with a decimal point, or None if it is not a finite number."""
    match = _NUMBER.fullmatch(plain_signs(word))
    if match is None or (match[3] and "." not in word):
        return None
    value = float(f"{match[1]}e{match[2] or match[3] or 0}")
    return value if abs(value) <= LARGEST_NUMBER else None


def looks_cut_short(last: str, earlier: list[str]) -> bool:
    """Whether a file's last word lacks the end of a layout that all the words above it share."""
    layouts = {_layout(word) for word in earlier}
    if len(earlier) < 3 or len(layouts) > 1:
        return False
    return layouts != {_layout(last)} and layouts.pop().startswith(_layout(last))


def _layout(word: str) -> str:
    """What follows the whole part, with the digits and signs made alike: 12.50e-3 is .00e+0."""
    return re.sub(r"\d", "0", plain_signs(word).lstrip("+-0123456789")).replace("-", "+")
