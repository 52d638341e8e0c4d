"""A user's names, where only plain letters will do."""

import unicodedata
from collections.abc import Callable, Iterable


def ascii_name(name: str) -> str:
    """Greek letters are spelled out, accents dropped, and any other sign given by its number."""
    return "".join(map(_ascii_letter, unicodedata.normalize("NFKD", name)))


def distinct_names(names: Iterable[str], is_reserved: Callable[[str], object]) -> list[str]:
    """Each in ASCII, with underscores added until it is free."""
    wanted, given = list(names), list[str]()
    for name in wanted:
        spelled = ascii_name(name)
        while is_reserved(spelled) or spelled in given or (spelled != name and spelled in wanted):
            spelled += "_"
        given.append(spelled)
    return given


def _ascii_letter(letter: str) -> str:
    if letter.isascii() and (letter.isalnum() or letter == "_"):
        return letter
    if unicodedata.combining(letter):
        return ""
    if (title := unicodedata.name(letter, "")).startswith("GREEK") and letter.isalpha():
        word = title.split()[-1].replace("LAMDA", "LAMBDA")
        return word.title() if letter.isupper() else word.lower()
    return f"u{ord(letter):04x}"
