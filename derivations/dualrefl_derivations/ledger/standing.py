"""Which rows count as statements of the report that were proved, and why the others do not."""

from enum import StrEnum


class Standing(StrEnum):
    STATEMENT = "statement"
    CONDITIONAL = "conditional"
    LAW = "law"
    DEFINITION = "definition"
    REPEAT = "repeat"
    OURS = "ours"


#: Among the report's chapters. Every row of any other chapter is ours too.
OURS = frozenset(
    {"1.solver", "1.linear-form", "2.series", "3.48", "4.denominator", "4.skew-feed", "5.solver"}
    | {f"3.solver-{part}" for part in ("pattern", "wavefront", "aperture", "conics")}
)

_ENERGY = ("1.7", "1.14", "1.16", "3.47", "3.66", "3.73", "3.74", "3.90", "4.11", "4.12", "5.25")
_LEGS = ("1.10", "3.76", "3.77", "3.78", "3.91", "3.92", "5.39")
#: A law, at most renamed or solved for one of its quantities.
LAWS = {
    **dict.fromkeys((*_ENERGY, "5.41"), "conservation of energy"),
    **dict.fromkeys(_LEGS, "the law of a straight leg"),
    **dict.fromkeys(("1.9", "3.75"), "the law of the path"),
    **dict.fromkeys(("1.13", "5.32"), "the theorem of Malus"),
}

#: The setting defines the quantity by the same formula that is then proved.
DEFINITIONS = frozenset(
    {"1.24", "3.14", "3.15", "3.16", "3.17", "3.19", "3.42", "3.53", "3.58", "3.65", "5.28"}
)

#: The row that counts, and the others that make the same check.
_SAME_CHECK = {
    "1.3": "1.25 4.15 I.1",
    "1.4": "5.31",
    "1.17": "1.8",
    "1.18": "4.10 4.19 5.27",
    "1.19": "4.31",
    "1.27": "1.15 1.33 5.26",
    "1.28": "3.67",
    "1.29": "5.23 I.12",
    "1.second-snell": "4.16 5.33",
    "2.7": "2.12",
    "3.33": "3.35",
    "3.49": "3.79",
    "3.50": "3.81",
    "3.86": "5.34",
    "4.1": "4.24",
    "4.2": "4.25",
    "4.3": "4.29",
    "4.4": "4.30",
    "4.5": "4.32",
    "4.7": "4.27",
    "4.8": "4.28",
    "4.9": "4.26",
    "4.edge-snell": "4.17",
    "5.1": "5.44",
    "5.4": "5.43",
    "I.5": "I.6 I.11",
}
REPEATS = {other: first for first, others in _SAME_CHECK.items() for other in others.split()}

_SPREADING = ("3.15c", "3.24b", "3.39", "3.39a", "II.far-zone", "II.on-the-axis")
_PLATEAU = ("3.24", "3.31a", "3.32a", "3.33a", "3.34a", "3.36a", "3.lobe-height")
#: The refuted rows that a row takes as given.
PREMISES = {
    **dict.fromkeys(_SPREADING, ("3.14a",)),
    **dict.fromkeys((*_PLATEAU, "3.22", "3.plateau-width"), ("3.14a", "3.23")),
    **dict.fromkeys(("I.13", "I.convex-sub-estimate"), ("I.no-inflection",)),
}

#: What a row assumes, where that is most of what it says.
ASSUMED = {
    **dict.fromkeys(("I.13", "I.14", "I.15"), "that the profile is steepest at its rim"),
    "5.9": "a constant path, from which the pair is built",
}


def standing_of(label: str) -> tuple[Standing, str]:
    """For a row in one of the report's chapters, with the reason if it does not count."""
    if label in OURS:
        return Standing.OURS, "Our statement, and not the report's"
    if label in LAWS:
        return Standing.LAW, f"Not counted: it is itself {LAWS[label]}"
    if label in DEFINITIONS:
        return Standing.DEFINITION, "Not counted: it is a definition put into itself"
    if label in REPEATS:
        return Standing.REPEAT, f"Not counted: the same check as {REPEATS[label]}"
    conditions = [f"assumes {ASSUMED[label]}"] if label in ASSUMED else []
    if label in PREMISES:
        conditions.append(f"rests on the refuted {' and '.join(PREMISES[label])}")
    if conditions:
        return Standing.CONDITIONAL, f"Conditional: it {', and '.join(conditions)}"
    return Standing.STATEMENT, ""
