"""The figures that both ``verify`` and ``reproduce`` show, and which of the two owns each.

What is exact belongs to the ledger of ``verify``, and what needs a numerical run belongs here.
The other command shows the owner's value, and leaves the figure out of its counts.
"""

import json
from dataclasses import dataclass
from functools import cache
from importlib.resources import files

_DESIGNS = [(case, reflector) for reflector in ("main", "sub") for case in ("convex", "concave")]
REFLECTORS = {"main": "main reflector", "sub": "subreflector"}

#: The key of each statement that ``verify`` owns, and its label there.
OWNED_BY_VERIFY = {
    "feed-taper": "1.edge-taper",
    "blockage": "1.blockage",
    **{f"{case}-{part}-bound": f"I.{case}-{part}-bound" for case, part in _DESIGNS},
    **{f"{case}-{part}-improved-bound": f"I.{case}-{part}-estimate" for case, part in _DESIGNS},
    "inflections": "I.no-inflection",
    "strip-width": "3.strip-width",
    "frequency-law": "3.frequency-law",
    "plateau-width": "3.plateau-width",
    "rim-plane": "3.standard-set",
    "focal-ratio": "3.focal-ratio",
    "lobe-height-change": "3.lobe-height",
    "rim-in-line": "5.rim-adjustment",
}


@dataclass(frozen=True)
class MeasuredClaim:
    """How ``verify`` lists a statement that ``reproduce`` owns."""

    label: str
    title: str
    printed: str
    #: The number in the printed statement, in the unit of our value.
    figure: float
    #: The figure is only an estimate, so at best it is an approximation.
    rough: bool = False
    #: Whether our value is on record as lying in the statement's range.
    agrees: bool = True
    note: str = ""

    @property
    def verdict(self) -> str:
        """As in the ledger, nothing outside its range is an approximation."""
        if not self.agrees:
            return "differs"
        return "approximation" if self.rough else "checked numerically"


_OVERSTATED = "The field is that of the report's model, whose lobe is too strong; see (3.23)."
_ESTIMATE = f"It is a rough estimate from the lobe's area. {_OVERSTATED}"

#: By the key of the statement.
OWNED_BY_REPRODUCE = {
    **{
        f"{case}-{part}-depth": MeasuredClaim(
            f"I.{case}-{part}-depth",
            f"Depth of the {case} design's {REFLECTORS[part]}",
            str(figure),
            figure,
        )
        for (case, part), figure in zip(_DESIGNS, (0.4237, 0.4162, 0.0387, 0.0674), strict=True)
    },
    "ray-angle-at-rim": MeasuredClaim(
        "3.ray-angle",
        "Near the lobe, the edge rays seem to come from the centre of the rim",
        "gamma2 = Gamma2",
        0,
        rough=True,
    ),
    "far-edge": MeasuredClaim(
        "3.far-edge",
        "Where the far edge appears in the aperture",
        "Around x2' = 7.7",
        7.7,
        rough=True,
    ),
    "lobe-place": MeasuredClaim(
        "3.lobe-place", "Where the lobe lies", "Slightly inside x2m = 10", 10
    ),
    "lobe-start": MeasuredClaim(
        "3.lobe-width",
        "The lobe's extent at k = 2 pi",
        "Significant from x2' = 9 to 10",
        9,
        note=f"Significant is taken as more than half the optics field. {_OVERSTATED}",
    ),
    "lobe-phase": MeasuredClaim(
        "3.lobe-phase",
        "The lobe's phase",
        "About 180 deg from the rest of the aperture",
        180,
        note=f"It is the total field's, as Chapter 5 restates it. {_OVERSTATED}",
        rough=True,
        agrees=False,
    ),
    "ripple-level": MeasuredClaim(
        "3.ripple",
        "The level where the two edges interfere",
        "About -20 dB from the optics field, for x2' up to 6",
        -20,
    ),
    **{
        f"gain-loss-{n}": MeasuredClaim(
            f"3.gain-loss-{n}",
            f"Loss of gain at k = {n} pi",
            f"{words} {figure} %",
            figure,
            rough=True,
            note=_ESTIMATE,
        )
        for n, words, figure in ((2, "As great as", 40), (6, "About", 15))
    },
    **{
        f"area-gained-{n}": MeasuredClaim(
            f"5.area-gained-{n}",
            f"Effective area that a flat phase could recover at k = {n} pi",
            f"Of the order of {figure} %",
            figure,
            rough=True,
            agrees=False,
            note=_ESTIMATE,
        )
        for n, figure in ((2, 30), (6, 10))
    },
    "correction-power": MeasuredClaim(
        "5.power",
        "The field to synthesize carries the feed's power",
        "(5.25) uses I of (5.6) as it stands",
        0,
        note="So the feed's rays run out short of the axis. The report stops near x2' = 6.",
        rough=True,
        agrees=False,
    ),
}


def ledger_value(key: str) -> float:
    """The exact value of a statement that ``verify`` owns."""
    return _ledger_values()[OWNED_BY_VERIFY[key]]


@cache
def _ledger_values() -> dict[str, float]:
    """The file is generated from the ledger, because the runtime may not import it."""
    text = (files("dualrefl.galindo.reproduction") / "ledger_values.json").read_text("utf-8")
    return dict(json.loads(text)["values"])
