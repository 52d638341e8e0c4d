"""What a column's heading says: the quantity, its unit, and the cut or frequency it belongs to."""

import math
import re
from dataclasses import dataclass, replace
from difflib import get_close_matches
from functools import lru_cache
from typing import TypeAlias

from dualrefl.readers.cells import words_of
from dualrefl.readers.formulas import Formula, parse_formula
from dualrefl.readers.numbers import to_number


def _meanings(**spellings: str) -> dict[str, str]:
    return {word: meaning for meaning, words in spellings.items() for word in words.split()}


HeldAngles: TypeAlias = tuple[tuple[str, float], ...]

HERTZ = {"hz": 1.0, "khz": 1e3, "mhz": 1e6, "ghz": 1e9, "thz": 1e12}
ANGLES = ("theta", "phi", "azimuth", "elevation", "alpha", "epsilon")
FIELD_PARTS = ("level", "phase", "real", "imaginary")

_LEVELS = _meanings(
    gain="gain directivity dir grlz",
    power="power pwr intensity",
    field="field amplitude ampl amp magnitude mag abs voltage etheta eth ephi eph",
    level="pattern level illumination co copol copolar eplane hplane s21 s12",
)
# In order of precedence, for a heading such as "azimuth angle".
_QUANTITIES = _meanings(
    phase="phase phs pha ph arg cang",
    real="re real",
    imaginary="im imag imaginary",
    path="path cp",
    frequency="frequency freq f",
    phi="phi",
    azimuth="azimuth azim az",
    theta="theta thet th",
    elevation="elevation elev el",
    angle="angle ang",
    radius="radius r rho",
    alpha="alpha",
    epsilon="epsilon epsi",
)
_COMPONENTS = _meanings(
    theta="theta etheta eth",
    phi="phi ephi eph",
    l3x="l3x",
    l3y="l3y",
    rhcp="rhcp rcp",
    lhcp="lhcp lcp",
    ex="ex",
    ey="ey",
    ez="ez",
)
# These are components only as CST writes them, alone in brackets: Abs(Left).
_BRACKETED = _meanings(
    l3x="horiz",
    l3y="verti",
    rhcp="right",
    lhcp="left",
    azimuth="azimu azim",
    elevation="eleva elev",
    alpha="alpha",
    epsilon="epsil epsi",
)
_UNITS = _meanings(
    db="db dbi dbd dbic dbm dbw dbv decibel decibels",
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
_FILLERS |= {"e", "h", "over", "off", "axis", "system", "part", "cut", *_RELATIVE}
_OTHER_THINGS = {"cross", "cx", "xp", "xpol", "x", "error", "err", "std", "sigma", "uncertainty"}
_OTHER_THINGS |= {"ratio", "xpd", "magnetic"}
# Columns in dB or degrees that stand beside a pattern, and are no part of it.
_ASIDES = {"s11", "s22", "vswr", "loss", "noise", "snr", "ar", "axial", "isolation", "crosspol"}
_ASIDES |= {"crosspolar", "xpolar", "cxpol", "limit", "mask", "envelope", "spec", "tolerance"}
_DELAYS = {"lag", "delay", "retardation"}
_POWERS = {"2", "sq", "sqr", "square", "squared", "sqrt", "root"}
_KNOWN = {*_LEVELS, *_QUANTITIES, *_COMPONENTS, *_UNITS, *_FILLERS}
_VOCABULARY = sorted(
    (word for word in (*_KNOWN, *_DELAYS, *_OTHER_THINGS, "10", "20") if word[1:]),
    key=lambda word: (-len(word), word),
)
_PREFIXES = {"": 1.0, "k": 1e3, "m": 1e-3, "u": 1e-6, "µ": 1e-6, "n": 1e-9, "p": 1e-12, "f": 1e-15}
_VOLTS = re.compile(r"([kmuµ]?)v/m|[(\[]\s*([kmuµnpf]?)v\s*[)\]]|volts", re.IGNORECASE)
_PLAIN_BRACKETS = str.maketrans("（）［］", "()[]")
_SETTING = re.compile(r"([$\w]+)\s*=\s*'([^']*)'?")
_FREQUENCY = re.compile(r"(?:freq\w*\s*=\s*)?(\d+(?:[.,p]\d+)?)[\s_]*([kmgt]hz)", re.I | re.A)
_CUT = re.compile(r"(?:phi|φ)[\s_]*=?\s*(-?\d+(?:\.\d+)?)\s*(?:deg|°)?", re.IGNORECASE)
_PLANE = r"[\s_-]*(?:plane|cut)"
# The other names of a cut, in the heading of a level or a phase. E and H are found as words.
_NAMED_CUTS = {
    rf"(?:x[_-]?z|z[_-]?x|az|azimuth)(?:{_PLANE})?|(?:x|v|horizontal){_PLANE}": 0.0,
    rf"(?:y[_-]?z|z[_-]?y|el|elevation)(?:{_PLANE})?|(?:y|vertical){_PLANE}": 90.0,
    rf"diagonal(?:{_PLANE})?|d{_PLANE}": 45.0,
}
_NUMBERED_CUT = re.compile(
    rf"(?:plane|cut)[\s_=]*(0|\d{{2,3}})(?![\d.])(?:[\s_]*(?:deg|°))?"
    rf"|(?<![\d.-])(0|\d{{2,3}})(?:[\s_]*(?:deg|°)(?:{_PLANE})?|{_PLANE})(?![a-z])",
    re.IGNORECASE,
)
_CARTESIAN = re.compile(
    r"(?:(?<![A-Za-z])|(?<=[a-z])(?=[EH]))"
    r"(?i:(e|h(?!z))(?:[\s_.-]?([xyz])|[(\[{]([xyz])[)\]}])(?![\s_-]*pol)(?:_?([ri]))?)(?![a-z])"
)
# HFSS calls the far field rE. Only its letter case or a bracket tells it from a real part.
_HFSS_FIELD = re.compile(
    r"(?:\brE|(?i:(?<=\()re|\bre(?=total)))(?=(?i:total|theta|phi|l3|[lr]hcp))"
)
_HFSS_CARTESIAN = re.compile(r"(?i:\b(?:re|(\w*gain|dir)))([XYZ])\b|(?<=\()re([xyz])\b")


@dataclass(frozen=True)
class Heading:
    """A heading, understood as far as it can be. Whatever it does not say is empty."""

    text: str
    quantity: str = ""
    """One of ``ANGLES`` or ``FIELD_PARTS``, or radius, frequency or path."""
    component: str = ""
    """Of a part of a field. The total and the co-polar field have none."""
    unit: str = ""
    """deg, rad, db, field, power, linear, relative, or a unit of frequency or length."""
    factor: float = 1.0
    """Turns the column's numbers into that unit."""
    nature: str = ""
    """Of a level: gain, power or field."""
    is_plain_value: bool = False
    """The level is written as a solver writes one that is not in dB: abs(GainTotal)."""
    scale: str | None = ""
    """Columns can make one field if this is the same. None if the column is on its own scale."""
    held: HeldAngles = ()
    """The angles that the column holds fixed, in degrees. The E-plane is phi = 0."""
    frequency_hz: float | None = None
    variation: str = ""
    """The other settings of a parametric sweep."""
    has_unknown_words: bool = False
    """One of them may be a unit, so none should be inferred."""
    is_delay: bool = False
    """Of a phase: it counts a lag, so under exp(+jwt) its sign is reversed."""
    resembles_field: bool = False
    """It has the words or the unit of a level or a phase."""
    is_aside: bool = False
    """It names something else, such as an uncertainty, a mask or the cross-polar level."""


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    """Understand headings such as theta_deg, "Gain [dBi]", EPlaneDB or "dB(GainTotal) []"."""
    name, settings = _settings(text.translate(_PLAIN_BRACKETS))
    name = _HFSS_FIELD.sub("field ", _with_plain_components(name))
    name = _HFSS_CARTESIAN.sub(lambda at: f"{at[1] or 'field'} e{at[2] or at[3]}", name)
    formula = parse_formula(name, _names_a_field)
    volts = _VOLTS.search(formula.text)
    words = _words(_VOLTS.sub(" linear ", formula.text))
    words += [unit for unit in ("deg", "rad") if any(f"_{unit}" in f for f in formula.functions)]
    words += ["db"] * ("db" in formula.kinds)
    # Volts alone do not make a field: a swept bias is in volts too.
    if volts and ("/" in volts[0] or set(words) <= _KNOWN or _names_a_field(formula.text)):
        words.append("field")
    component = _component(words, formula)
    quantity = _quantity(words, formula, bool(component), bool(settings.held))
    is_field = quantity in FIELD_PARTS
    known = _KNOWN | (_DELAYS if quantity == "phase" else set()) | {"1", "10", "20"}
    unknown = set(words) - known - set(_BRACKETED if component else ())
    # A name beside volts is harmless. Any other word, such as "squared", may change the scale.
    is_clear = not unknown or (volts is not None and _POWERS.isdisjoint(unknown))
    # mag(S21) is a field, but CST's Abs(Copol)[ ] may as well be a power.
    is_modulus = "size" in formula.kinds and not component and "copol" not in words
    nature = _nature(words, "field" if is_modulus else "")
    is_solver_s = bool(formula.functions) or "[]" in name
    # The E of E_theta is no plane, nor is a solver's variable h.
    names_no_plane = component or (is_solver_s and not formula.functions)
    plane = _plane([word for word in words if word[1:] or "plane" in words or not names_no_plane])
    heading = replace(
        settings,
        text=text,
        quantity=quantity,
        component=component if is_field else "",
        nature=nature,
        held=settings.held or ((("phi", plane),) if is_field and plane is not None else ()),
        has_unknown_words=bool(unknown) or not formula.is_understood,
        is_delay=quantity == "phase" and not _DELAYS.isdisjoint(words),
        resembles_field=is_field or _resembles_field(words),
        is_aside=not (_OTHER_THINGS | _ASIDES).isdisjoint(words),
    )
    if not formula.is_understood and is_field:
        # It has no unit, and is asked about if it would be needed. Of a component, it is no part.
        return replace(heading, quantity="" if component else quantity, component="")
    unit = _unit(words, quantity, nature if is_clear else "")
    return replace(
        heading,
        unit=unit,
        factor=_factor(unit, formula, nature, volts),
        is_plain_value=is_solver_s and not unknown,
        scale=None if formula.is_normalised else _scale(words, bool(volts)),
    )


def _settings(text: str) -> tuple[str, Heading]:
    """The heading without its cut, frequency and other settings, and a ``Heading`` of those."""
    held, hertz, others = {}, None, []
    for key, setting in _SETTING.findall(text[:2000]):
        digits, unit = re.findall(r"(?s)^(.*?)\s*([a-z°]*)$", setting.lower())[0]
        value, key = to_number(digits.replace(",", ".")), key.lower()
        if value is not None and key in ANGLES[:4] and unit in ("deg", "°", "rad", ""):
            held[key] = math.degrees(value) if unit == "rad" else value
        elif value is not None and key.startswith("freq") and unit in HERTZ:
            hertz = value * HERTZ[unit]
        else:
            others.append(f"{key}={setting}")
    name = _SETTING.sub(" ", text[:2000])[:200]
    if frequency := _FREQUENCY.search(name):
        hertz = float(re.sub("[,pP]", ".", frequency[1])) * HERTZ[frequency[2].lower()]
    name = _FREQUENCY.sub(" ", name)
    if cut := _CUT.search(name):
        held["phi"] = float(cut[1])
    name = _CUT.sub(" ", name)
    if not held and (named := _named_cut(name)):
        # Alone, "azimuth" is an angle, but "XZ" or "azimuth cut" is the level in that plane.
        is_bare = not words_of(named[1]) and re.search(r"(?i)plane|cut|^\W*[xyz]", name)
        if is_bare or _says_field(named[1]):
            held["phi"], name = named
    return name, Heading(
        text,
        held=tuple(sorted(held.items())),
        frequency_hz=hertz or None,
        variation=" ".join(others),
    )


def plane_of(label: str) -> float | None:
    """The phi, in degrees, of the cut that a cell names: E, H-plane, xz, phi=45."""
    if cut := _CUT.fullmatch(label):
        return float(cut[1])
    if (named := _named_cut(label)) and not words_of(named[1]):
        return named[0]
    words = _words(label)
    return _plane(words) if set(words) <= {"e", "h", "eplane", "hplane", "plane", "cut"} else None


def _named_cut(name: str) -> tuple[float, str] | None:
    """Its phi, and the rest of the name."""
    spaced = re.sub(r"(?<=[a-z])(?=[XYZ]{2})|(?<=[XYZ]{2})(?=[A-Z][a-z]|dB)", " ", name)
    for spelling, phi in _NAMED_CUTS.items():
        rest, count = re.subn(rf"(?i)(?<![a-z])(?:{spelling})(?![a-z])", " ", spaced)
        # Abs(Azimuth) is a component.
        if count and not re.search(r"\w\(\s*\)", rest):
            return phi, rest
    if cut := _NUMBERED_CUT.search(name):
        return float(cut[1] or cut[2]), _NUMBERED_CUT.sub(" ", name)
    return None


def _says_field(name: str) -> bool:
    meanings = {
        _LEVELS.get(word) or _QUANTITIES.get(word, _UNITS.get(word)) for word in _words(name)
    }
    return not meanings.isdisjoint({*_LEVELS.values(), *FIELD_PARTS, "db", "linear"})


def _resembles_field(words: list[str]) -> bool:
    is_mistyped = any(get_close_matches(word, ["phase"], cutoff=0.65) for word in words)
    is_angle = not {"deg", "rad"}.isdisjoint(map(_UNITS.get, words))
    return "db" in map(_UNITS.get, words) or (is_mistyped and is_angle)


def _with_plain_components(name: str) -> str:
    """E_x, E(x), Exr and |Ex| as the words that are known for them; and x in "x_real"."""

    def plain(at: re.Match[str]) -> str:
        if at[1].lower() == "h":
            return " magnetic "
        is_power = {"gain", "power"} & set(map(_LEVELS.get, _words(name)))
        part = {"r": "re", "i": "im"}.get((at[4] or "").lower(), "")
        return f" {'' if is_power else 'field'} e{at[2] or at[3]} {part} "

    name = _CARTESIAN.sub(plain, re.sub(r"\|([^|]+)\|", r"abs(\1)", name))
    lone = re.compile(r"(?<![A-Za-z])([xyzXYZ])(?![A-Za-z])")
    rest = _words(lone.sub(" ", name))
    is_part = all(word in (*_UNITS, *_LEVELS, *_QUANTITIES) for word in rest) and _says_field(
        " ".join(word for word in rest if word not in _UNITS)
    )
    return lone.sub(r" e\1 ", name) if is_part and "field" not in rest else name


def _words(text: str) -> list[str]:
    return [part for word in words_of(text) for part in _parts(word) or [word]]


def _parts(word: str) -> list[str]:
    """A word such as "thetadeg" as known words, or nothing if it is not made of them."""
    if word in _VOCABULARY:
        return [word]
    if len(word) < 30:
        for start in _VOCABULARY:
            if word.startswith(start) and (rest := _parts(word[len(start) :])):
                return [start, *rest]
    return []


def _names_a_field(text: str) -> bool:
    return any(word in (*_LEVELS, *_COMPONENTS, *_BRACKETED, "e", "h") for word in _words(text))


def _component(words: list[str], formula: Formula) -> str:
    spellings = _COMPONENTS | (_BRACKETED if formula.functions else {})
    return " ".join(sorted({spellings[word] for word in words if word in spellings}))


def _quantity(words: list[str], formula: Formula, is_component: bool, is_cut: bool) -> str:
    named = [meaning for word, meaning in _QUANTITIES.items() if word in words]
    if not _OTHER_THINGS.isdisjoint(words) or any(word.startswith("near") for word in words[:1]):
        return ""
    is_angle = not {"deg", "rad"}.isdisjoint(_UNITS.get(word) for word in words)
    is_decibels = "db" in map(_UNITS.get, words)
    for part in FIELD_PARTS[1:]:
        # In "dB re 1 V" there is no real part, nor in "real angle (deg)".
        is_named = part in named and (part == "phase" or not (is_decibels or is_angle))
        if part in formula.kinds or is_named:
            return part
    others = {word for word in words if _UNITS.get(word) not in ("db", "linear")}
    says_level = len(others) < len(set(words)) or bool(formula.functions)
    says_level |= not is_component and (is_cut or _plane(words) is not None)
    is_bare = others <= {*_FILLERS, *_COMPONENTS, "1", "10", "20"} and says_level
    if any(word in _LEVELS for word in words) or is_bare or (is_component and formula.functions):
        return "level"
    quantity = next((each for each in named if each not in FIELD_PARTS), "")
    return "theta" if quantity == "angle" else quantity


def _nature(words: list[str], unsaid: str) -> str:
    """Gain, power or field; nothing if the words disagree, as in "voltage gain"."""
    named = {_LEVELS.get(word, "level") for word in words} - {"level"}
    return "" if named > {"field"} else max(named, default=unsaid)


def _unit(words: list[str], quantity: str, nature: str) -> str:
    units = {_UNITS[word].replace("inch", "in") for word in words if word in _UNITS}
    if quantity in ("real", "imaginary"):
        return "field"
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


def _factor(unit: str, formula: Formula, nature: str, volts: re.Match[str] | None) -> float:
    if unit == "db" and nature and formula.decibels_per_decade:
        return (20 if nature == "field" else 10) / formula.decibels_per_decade
    return _PREFIXES[(volts[1] or volts[2] or "").lower()] if unit == "field" and volts else 1.0


def _scale(words: list[str], is_in_volts: bool) -> str:
    kinds = {"gain", "dir", "directivity", "realized", "realised", "system", "power", "dbd"}
    return " ".join(sorted(kinds.intersection(words))) or ("volts" if is_in_volts else "")


def _plane(words: list[str]) -> float | None:
    if {"e", "eplane"} & set(words):
        return 0.0
    return 90.0 if {"h", "hplane"} & set(words) else None
