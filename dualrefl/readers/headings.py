"""What a column's heading says: the quantity, its unit, and the cut or frequency it belongs to."""

import re
from dataclasses import dataclass
from functools import lru_cache

from dualrefl.readers.cells import words_of


def _meanings(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}

_LEVELS = _meanings(
    gain="gain directivity dir",
    power="power pwr intensity",
    field="field amplitude ampl amp magnitude mag abs voltage",
    level="pattern level illumination co copol copolar eplane hplane s21 s12",
)
_QUANTITIES = _meanings(
    phase="phase phs pha ph arg cang",
    path="path cp",
    frequency="frequency freq f",
    phi="phi",
    theta="theta thet th angle ang elevation elev el",
    azimuth="azimuth azim az",
    radius="radius r rho",
)
_UNITS = _meanings(
    db="db dbi dbic dbm dbw dbv decibel decibels",
    deg="deg degs degree degrees",
    rad="rad rads radian radians",
    linear="linear lin",
    m="m metre metres meter meters",
    cm="cm",
    mm="mm",
    inch="inch inches",
) | {unit: unit for unit in HERTZ}
_RELATIVE = {"normalised", "normalized", "norm", "relative", "rel", "fraction"}
_FILLERS = {"total", "realized", "realised", "aperture", "feed", "plane", "pol", "polar", "in"}
_FILLERS |= {"e", "h", "over", "off", "axis", "1", "10", "20", *_RELATIVE}
_OTHER_THINGS = {"cross", "cx", "xp", "xpol", "x", "error", "err", "std", "sigma", "uncertainty"}
_DELAYS = {"lag", "delay", "retardation"}
_POWERS = {"2", "sq", "sqr", "square", "squared", "sqrt", "root"}
_VOCABULARY = sorted(
    (
        word
        for word in (*_DELAYS, *_LEVELS, *_QUANTITIES, *_UNITS, *_FILLERS, *_OTHER_THINGS)
        if word[1:]
    ),
    key=lambda word: (-len(word), word),
)
_FREQUENCY = re.compile(r"(?:freq\w*\s*=\s*'?)?(\d+(?:[.,p]\d+)?)[\s_]*([kmg]hz)", re.I | re.A)
_VOLTS = re.compile(r"m?v/m|[(\[]\s*m?v\s*[)\]]|volts", re.IGNORECASE)
_CUT = re.compile(r"(?:phi|φ)[\s_]*=?\s*'?(-?\d+(?:\.\d+)?)\s*(?:deg|°)?", re.IGNORECASE)


@dataclass(frozen=True)
class Heading:
    """A heading, understood as far as it can be. Whatever it does not say is empty."""

    text: str
    quantity: str = ""
    """theta, phi, azimuth, radius, frequency, level, phase or path."""
    unit: str = ""
    """deg, rad, db, field, power, linear, relative, or a unit of frequency or length."""
    nature: str = ""
    """Of a level: gain, power or field."""
    phi_deg: float | None = None
    """The cut: 0 for the E-plane and 90 for the H-plane."""
    frequency_hz: float | None = None
    has_unknown_words: bool = False
    """One of them may be a unit, so none should be inferred."""
    is_delay: bool = False
    """Of a phase: it counts a lag, so under exp(+jwt) its sign is reversed."""


@lru_cache(maxsize=1024)
def parse_heading(text: str) -> Heading:
    """Understand headings such as theta_deg, "Gain [dBi]", EPlaneDB or "dB(GainTotal) []"."""
    rest = re.sub(r"(?i)^ang_(?=(deg|rad)\()", "phase_", text[:200])
    rest = _VOLTS.sub(" field linear ", rest)
    frequency, cut = _FREQUENCY.search(rest), _CUT.search(rest)
    rest = _CUT.sub(" ", _FREQUENCY.sub(" ", rest))
    words = [part for word in words_of(rest) for part in _parts(word) or [word]]
    quantity = _quantity(words, is_cut=cut is not None)
    known = (_LEVELS, _QUANTITIES, _UNITS, _FILLERS, _DELAYS if quantity == "phase" else ())
    unknown = {word for word in words if not any(word in group for group in known)}
    # A name beside volts is harmless. Any other word, such as "squared", may change the scale.
    is_in_volts = _VOLTS.search(text[:200]) and _POWERS.isdisjoint(unknown)
    nature = _nature(words)
    return Heading(
        text=text,
        quantity=quantity,
        unit=_unit(words, quantity, nature if is_in_volts or not unknown else ""),
        nature=nature,
        phi_deg=float(cut[1]) if cut else _plane(words),
        frequency_hz=_hertz(frequency),
        has_unknown_words=bool(unknown),
        is_delay=quantity == "phase" and not _DELAYS.isdisjoint(words),
    )


def _parts(word: str) -> list[str]:
    """A word such as "thetadeg" as known words, or nothing if it is not made of them."""
    if word in _VOCABULARY:
        return [word]
    if len(word) < 30:
        for start in _VOCABULARY:
            if word.startswith(start) and (rest := _parts(word[len(start) :])):
                return [start, *rest]
    return []


def _quantity(words: list[str], is_cut: bool) -> str:
    named = {_QUANTITIES[word] for word in words if word in _QUANTITIES}
    is_level = any(word in _LEVELS for word in words)
    is_component = (is_level or "phase" in named) and not {"theta", "phi"}.isdisjoint(words)
    if is_component or not _OTHER_THINGS.isdisjoint(words):
        return ""
    if "phase" in named:
        return "phase"
    others = [word for word in words if _UNITS.get(word) not in ("db", "linear")]
    is_bare = set(others) <= _FILLERS and (others != words or is_cut or _plane(words) is not None)
    if is_level or is_bare:
        return "level"
    order = ("path", "frequency", "phi", "azimuth", "theta", "radius")
    return next((quantity for quantity in order if quantity in named), "")


def _nature(words: list[str]) -> str:
    """Gain, power or field; nothing if the words disagree, as in "voltage gain"."""
    named = {_LEVELS.get(word, "level") for word in words} - {"level"}
    return "" if not named or named > {"field"} else max(named)


def _unit(words: list[str], quantity: str, nature: str) -> str:
    units = {_UNITS[word].replace("inch", "in") for word in words if word in _UNITS}
    if quantity == "level":
        if "db" in units:
            return "db"
        if "linear" in units and nature:
            return "field" if nature == "field" else "power"
        return "linear" if "linear" in units else ""
    if quantity in ("radius", "path") and not units:
        if _RELATIVE & set(words) or "over" in words or words[-2:] in (["r", "r"], ["r", "a"]):
            return "relative"
        return "in" if words[-1] == "in" else ""
    return units.pop() if len(units) == 1 else ""


def _plane(words: list[str]) -> float | None:
    if {"e", "eplane"} & set(words):
        return 0.0
    return 90.0 if {"h", "hplane"} & set(words) else None


def _hertz(match: re.Match[str] | None) -> float | None:
    if match is None:
        return None
    return float(re.sub("[,pP]", ".", match[1])) * HERTZ[match[2].lower()] or None
