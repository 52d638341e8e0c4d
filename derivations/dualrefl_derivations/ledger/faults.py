"""Whose fault each refutation is, and why. This sorting is model-labelled, and is not computed.

The scan's: a thin mark is lost, moved or misread (a root's bar, a stroke, a prime, a dot), or the
line is visibly broken, and the report has or needs the right form nearby. The author's: the prose
argues it, or no misreading could give it, or a definite slip in the working reproduces it. What is
left cannot be told: a clean line with one wrong symbol may be the author's, typist's or scanner's.
"""

from dataclasses import dataclass
from enum import StrEnum


class Origin(StrEnum):
    AUTHOR = "author"
    UNKNOWN = "unknown"
    SCAN = "scan"


@dataclass(frozen=True)
class Mistake:
    """One distinct error of the author's, however many rows show it."""

    name: str
    what: str
    #: Its place in the report, by the report's own headings and numbers. The scan has lost most
    #: page numbers.
    where: str
    #: What the report says there. Words in quotation marks are the scan's.
    asserts: str
    #: Whether a conclusion of the report depends on it.
    matters: bool
    #: By label, why that row is the author's doing.
    reasons: dict[str, str]


@dataclass(frozen=True)
class Fault:
    origin: Origin
    reason: str
    mistake: Mistake | None = None


_EIGHTY = "theta2 = 80 deg in place of 79.1 deg gives the printed digits"
MISTAKES = (
    Mistake(
        "ring-spreading",
        "The edge field's spreading lacks the factor sqrt(k x1m), so it falls too fast with "
        "frequency.",
        where="Chapter 3, section III.B, equation (14a); argued in Appendix II, part 1; drawn "
        "on in Chapter 3, section IV.C",
        asserts="In the far zone the edge field of a ring spreads as G_Ae = 1/(k r sqrt(sin "
        "Gamma2)), so that its 'average amplitude away from the shadow boundaries "
        "diminishes as 1/k with k'.",
        matters=True,
        reasons={
            "3.14a": "Appendix II argues for it, and (3.15c), (3.24b) and (3.39) all use it",
            "II.near-edge": "The prose takes it straight from the ratio of areas",
            "II.far-edge": "It has the same form as the near edge's, on a clean line",
            "3.frequency-law": "The prose reads 1/k off the computed figures",
        },
    ),
    Mistake(
        "plateau-height",
        "The lobe at the shadow boundary is half the field that falls on the edge, not half the "
        "reflected field. Hence the reversed phase that Chapter 5 sets out to correct.",
        where="Chapter 3, section III.C, equations (22) to (24); Chapter 5, sections I and III",
        asserts="Next to the shadow boundary the wave B has the constant size that (15b) gives on "
        "it. The lobe there 'causes the total field in the aperture in the region of the "
        "lobe to be 180° out of phase with the rest'.",
        matters=True,
        reasons={
            "3.23": "The prose derives it, and (3.22) and (3.24) agree with it",
            "3.reversal": "Chapter 5 states it in words, twice, as its computed finding",
        },
    ),
    Mistake(
        "linear-average",
        "For a linearly polarised feed, the wrong one of the two edge waves is kept as the "
        "average.",
        where="Chapter 3, section III.B, the paragraph that begins 'Equation (20) is suggestive'",
        asserts="If the incident wave is linearly polarised, 'we may use as an average edge "
        "field' U_e = A.",
        matters=False,
        reasons={"3.linear-average": "The prose draws it from (3.20), and states it twice"},
    ),
    Mistake(
        "circular-symmetry",
        "A circularly polarised feed is said to give no edge field on the axis.",
        where="Chapter 3, section IV.D; Chapter 5, section III",
        asserts="For SIGNEG = -1 'a zero exists' on the axis, and 'for the most significant "
        "example, we refer to the circularly polarized primary distributions'.",
        matters=False,
        reasons={
            "3.circular-polarisation": "The prose gives circular polarisation as the chief "
            "example of SIGNEG = -1, and Chapter 5 repeats it"
        },
    ),
    Mistake(
        "zero-over-zero",
        "The main reflector's slope is found to be 0, where the quotient is 0/0. The author "
        "distrusted the result, and guessed its cause rightly.",
        where="Chapter 4, section II, the paragraph before equation (35), and equations (35) to "
        "(40)",
        asserts="Solving Snell's law (16) for the slope Y2' gives the quotient (35), which 'is "
        "identically zero. Such a result does not make physical sense'.",
        matters=True,
        reasons={
            "4.35": "The prose says that the denominator vanishes if theta2 or theta3 does, and "
            "goes on dividing by it",
            "4.40": "It keeps the denominator of (4.35)",
            "4.identically-zero": "The prose says so in words",
        },
    ),
    Mistake(
        "cylinder-error",
        "The error of geometrical optics on a cylinder lacks a factor, which is 5 or more.",
        where="Chapter 2, section III, the sentence after equation (19)",
        asserts="'The percentage error in this specific case is' about 100/(16 b0 k sin(beta/2)), "
        "'when the effect of only the second term is considered'.",
        matters=False,
        reasons={
            "2.error": "It is the series' small parameter without its coefficient, and no "
            "misreading drops a whole polynomial. The report gives it with a '~'"
        },
    ),
    Mistake(
        "dropped-sign",
        "The edge field loses its overall minus sign after (3.40b).",
        where="Chapter 3, section III.G, the unnumbered equation after (40b), and the footnote "
        "that follows",
        asserts="'Equation (37) may then be written as' a positive factor times a bracket in Y1 "
        "and Y2, whose phase is zero if its real part is positive.",
        matters=False,
        reasons={
            "3.real-and-imaginary": "The footnote's condition for a phase of zero fits the "
            "equation only without that sign"
        },
    ),
    Mistake(
        "power-slope",
        "The slope of the edge field's power treats G_e as a constant.",
        where="Chapter 5, section II, equation (11)",
        asserts="'From equation (39) of chapter three we obtain by differentiation' the slope of "
        "the power, as G_e^2 times the slopes of Y1, Y2 and xi alone.",
        matters=False,
        reasons={"5.11": "A whole term is absent, and G_e^2 stands in the bracket of constants"},
    ),
    Mistake(
        "second-derivative",
        "A second derivative along the parabola is wrongly worked out.",
        where="Chapter 5, section II, equation (18)",
        asserts="With x3' for dx3/dGamma2, 'the final remaining derivative' is dx3'/dx2 = x3' "
        "cot(Gamma2) (x3'^2 sin^2(Gamma2) - 2).",
        matters=False,
        reasons={"5.18": "The line is clean, and is wrong in three separate ways"},
    ),
    Mistake(
        "inflection",
        "The convex subreflector of Chapter 1 is said to have no inflection. It has one.",
        where="Appendix I, the paragraph that begins 'A somewhat improved estimate'",
        asserts="That the sign of the second derivative 'does not change over the reflector' is "
        "'also true in the computed designs shown in Chapter 1'.",
        matters=False,
        reasons={"I.no-inflection": "The prose says so of 'the computed designs'"},
    ),
    Mistake(
        "rounded-angle",
        "Three estimates in the table of bounds are off by 2 %, as if an angle were rounded.",
        where="Appendix I, the two tables at its end, last column",
        asserts="The estimates of depth are 0.84 for both main reflectors, and 0.0466 for the "
        "convex subreflector.",
        matters=False,
        reasons={
            "I.convex-main-estimate": _EIGHTY,
            "I.convex-sub-estimate": _EIGHTY,
            "I.concave-main-estimate": "It is the convex figure again, which theta2 = 80 deg "
            "gives. This design has 81.1 deg, and the table's 0.146 uses that",
        },
    ),
    Mistake(
        "solid-angle",
        "A cone of 20 deg is said to be 6 % of the sphere. It is 3 %.",
        where="Appendix II, part 2, the last paragraph",
        asserts="Were the angle 'as large as 20 degrees, the percentage solid angle would be only "
        "6%'.",
        matters=False,
        reasons={"II.twenty-degrees": "The formula above it gives 6.03 if its half is forgotten"},
    ),
)

_UNKNOWN = {
    "1.blockage": "The brackets and the square are both absent from a clean line. The 1 % is right",
    "2.15": "One plus for a minus, in a formula quoted from Keller and not used again",
    "2.19": "The root's bar may be the scan's doing, but b0 is absent from (2.14) as well",
    "3.18": "One plus for a minus, on a clean line. It may have been copied from (3.19)",
    "3.45": "One plus for a minus. The letters beside it are misread, but the sign is clear",
    "3.60": "One plus for a minus, on a clean line",
    "3.82": "One stray square, which (3.83) and (5.36) do not have",
    "3.root-numerator": "One stray square, on a clean line. The next formula has k1 squared",
    "3.strip-width": "It may be a misread digit. The next sentence calls this 'two or more "
    "wavelengths', and no slip that we tried gives 1.6",
    "5.3": "The prose needs (5.3) and (5.3a) to differ, but a whole word is absent from a clean "
    "line",
    "5.8": "The middle of the equation is right, and the last step is typed as a quotient",
    "5.10": "The line is broken further on, but this term is clean",
    "5.15": "One wrong letter on the left side. (5.12) has the right one",
}

_HALVES = "The scan breaks this block of four equations, and (3.35) and (3.36) have whole halves"
_NUMERATOR = "The numerator is visibly broken, and (3.31) has it whole"
_PI = "A root's bar is lost from a broken block, and (3.33a) and (3.34a) have it"
_STROKE = "The stroke between two bracketed derivatives is lost. (3.65) has one"
_SCAN = {
    "1.12": "A root's bar is lost, and (1.22) has it",
    "1.23": "A root's bar is too long, and (1.22) has B outside it",
    "1.30": "A root's index is read as a numerator, and (1.31) has the power n + 1",
    "3.3": "The line is broken and ends in a stray '= 0'. (3.2) and (3.4) have both parts right",
    "3.15a": "The line is broken, and what is left of (3.15b) shows a product",
    "3.26": "The scan fails to read Gamma2 nearly everywhere. (3.27) and (3.29) have it",
    "3.28": "A stray bar, beside a left side that is misread too. (3.29) to (3.34) do without it",
    "3.29": _NUMERATOR,
    "3.30": _NUMERATOR,
    "3.31": "The exponent is broken in three, and (3.33) has its minus sign",
    "3.31a": _PI,
    "3.32": "A stray bar in a broken line, and (3.34) does without it",
    "3.32a": _PI,
    "3.33a": _HALVES,
    "3.34": _HALVES,
    "3.34a": _HALVES,
    "3.44": "The next sentence explains the primes, of which none is left",
    "3.52": "The numerator, y_2, makes no sense here, and looks like the remains of nu/2",
    "3.64": "A dot is read as a plus. The same dot in (3.63) is read as a comma",
    "3.80": "A small subscript is lost, and (3.49) and (3.79) have it",
    "3.84": "The fraction is broken, with '1/3' for gamma3. (3.85) follows from the right form",
    "3.89": "A root's bar is too short, and (3.83) has it whole",
    "3.root-choice": "The scan often reads <= as >=, as in '0 >= phi < 2 pi' at (3.7)",
    "4.18": "A prime is lost, which leaves (X2 - X2)^2. (4.13) has it",
    "4.fixed-centre": "The identity sign is misread. The prose says that these terms 'vanish'",
    "5.13": _STROKE,
    "5.14": "A dot is read as a plus, in a line that breaks up at its end",
    "5.16": _STROKE,
    "5.29": "Its brackets do not pair up, and the prose says that it is Chapter 1's formula",
    "5.30": "Its main stroke is lost, and the prose says that it is Chapter 1's formula",
}

FAULTS = {
    **{label: Fault(Origin.AUTHOR, why, m) for m in MISTAKES for label, why in m.reasons.items()},
    **{label: Fault(Origin.UNKNOWN, why) for label, why in _UNKNOWN.items()},
    **{label: Fault(Origin.SCAN, why) for label, why in _SCAN.items()},
}
