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
# Elsewhere in a sentence, "m" may be an initial, and "rad." short for radiation.
_LEADS_TO_A_UNIT = {"in", "is", "are", "unit", "units", "dimensions", "lengths", "(", "[", ","}
_NO_COLUMN = {"error", "errors", "rms", "accuracy", "tolerance", "uncertainty", "step", "steps"}
_NO_COLUMN |= {"peak", "maximum", "focal", "diameter", "wavelength"}
_THEN_A_VALUE = r"[)\]]?\s*(?:(?:[:=]|is)\s*[-+.\d]|[,;\s][-+.\d]+\W*$)"


def noted_units(
    notes: Sequence[str], names: Collection[str], others: Collection[str], units: Mapping[str, str]
) -> set[str]:
    """The units that notes give to a column that goes by ``names``, or else to all columns.

    ``others`` are the names of other columns. In "r and z in mm" both have the unit; "a 3 m dish",
    "z error in mm" and "Depth (cm): 48" give it to no column.
    """
    own: set[str] = set()
    general: set[str] = set()
    for note in notes:
        words = _words(note)
        subjects: set[str] = set()
        start = "(" if set(words) <= {*units, *_LEADS_TO_A_UNIT, ")", "]"} else ""
        for before, word, after in zip([start, *words], words, [*words[1:], ")"], strict=False):
            if word in names or word in others or word in _NO_COLUMN:
                subjects.add(word)
            elif word in units and (word != "in" or after in (")", "]", ",")):
                is_led = before in {*_LEADS_TO_A_UNIT, *subjects, *units}
                is_setting = re.search(rf"(?i)\b{word}{_THEN_A_VALUE}", note[:500])
                if is_led and not is_setting and subjects.isdisjoint(_NO_COLUMN):
                    if not subjects.isdisjoint(names):
                        own.add(units[word])
                    elif not subjects:
                        general.add(units[word])
                subjects = set()
            elif word == "," and not subjects.isdisjoint(_NO_COLUMN):
                subjects = set()
    return own or general


def _words(note: str) -> list[str]:
    pieces = re.split(r"([()\[\],])", note[:500].replace(";", ","))
    return [word for piece in pieces for word in words_of(piece) or re.findall(r"[][(),]", piece)]
