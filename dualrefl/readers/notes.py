"""Units that a table states away from its headings: in a title, a comment or a column of text."""

import re
from collections.abc import Collection, Mapping, Sequence

from dualrefl.readers.cells import words_of


def _spellings(**units: str) -> dict[str, str]:
    return {word: unit for unit, words in units.items() for word in (unit, *words.split())}


# Units that no reader converts are known too, so that they are refused and not overlooked.
LENGTH_UNITS = {"in": "in", "inch": "in", "inches": "in"} | _spellings(
    m="metre metres meter meters",
    cm="centimetre centimetres centimeter centimeters",
    mm="millimetre millimetres millimeter millimeters",
    ft="feet foot",
    um="\u03bcm micron microns micrometre micrometres micrometer micrometers",
    mil="mils thou",
    wavelengths="lambda lambdas",
)
ANGLE_UNITS = _spellings(
    deg="degs degree degrees",
    rad="rads radian radians",
    mrad="milliradian milliradians",
    arcmin="arcminute arcminutes",
    arcsec="arcsecond arcseconds",
    gon="grad grads gradians",
)
# "m" may be an initial, and "in" is seldom the inch: they are units only after a word like these.
_LEADS_TO_A_UNIT = {"in", "unit", "units", "are", "(", "["}


def noted_units(
    notes: Sequence[str], names: Collection[str], others: Collection[str], units: Mapping[str, str]
) -> set[str]:
    """The units that notes give to a column that goes by ``names``, or else to all columns.

    ``others`` are the names of other columns. In "r and z in mm" both have the unit; "a 3 m dish"
    and "Diameter (mm): 3000" give it to no column.
    """
    own: set[str] = set()
    general: set[str] = set()
    for note in notes:
        words = _words(note)
        named: set[str] = set()
        for before, word, after in zip(["(", *words], words, [*words[1:], ")"], strict=False):
            if word in names or word in others:
                named.add(word)
            if word not in units or (word == "in" and after not in (")", "]", ",")):
                continue
            is_led = before in {*_LEADS_TO_A_UNIT, *named, *units, ","} or word not in ("m", "in")
            is_setting = not named and re.search(rf"(?i)\b{word}\W+\d", note) is not None
            if is_led and not before[-1].isdigit() and not is_setting:
                if not named.isdisjoint(names):
                    own.add(units[word])
                elif not named:
                    general.add(units[word])
            named = set()
    return own or general


def _words(note: str) -> list[str]:
    pieces = re.split(r"([()\[\],])", note[:500].replace(";", ","))
    return [word for piece in pieces for word in words_of(piece) or re.findall(r"[][(),]", piece)]
