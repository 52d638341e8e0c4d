"""What to change in a design that cannot exist. Only what its optics and its keys allow."""

from collections.abc import Sequence

import numpy as np

from dualrefl.design.geometry import FEED_KEYS
from dualrefl.numerics.curves import Table
from dualrefl.synthesis.meridional.problem import Problem

PHASES = ("aperture phase", "feed phase", "surface phase")


def advice(remedies: Sequence[str], problem: Problem) -> str:
    """One sentence of the named remedies that apply. A remedy with no name is its own words."""
    named = _remedies(problem)
    fitting = (named.get(remedy, remedy) for remedy in remedies)
    *others, last = dict.fromkeys(words for words in fitting if isinstance(words, str))
    sentence = f"{', '.join(others)}, or {last}" if others else last
    return f"{sentence[0].upper()}{sentence[1:]}."


def _remedies(problem: Problem) -> dict[str, str | bool]:
    """The words of each, or False where it does not apply."""
    design, laws = problem.design, problem.formulation
    geometry, optics = design.geometry, laws.optics(design)
    interfaces = optics.interfaces if optics else ()
    rims = geometry.sub_diameter / 2, geometry.main_diameter / 2
    has_phase = any(
        np.any(interface.phase(np.linspace(0.1, 1, 10) * rim))
        for interface, rim in zip(interfaces, rims, strict=False)
    )
    apart, narrower = "change geometry.feed_offset", "reduce geometry.feed_half_angle_deg"
    if interfaces:
        sense = "increase" if interfaces[-1].reflects else "reduce"
        apart = f"{sense} geometry.feed_offset to move the surfaces apart"
    if geometry.main_key is not None:
        # The other of these keys is a result.
        (given,) = set(FEED_KEYS) - {geometry.result_key}
        apart = narrower = f"change geometry.{given}"
    is_tabulated = design.feed.model is None or bool(design.aperture.file)
    return {
        "apart": apart,
        "narrower": narrower,
        "aperture phase": problem.path is not None and "flatten the aperture's path",
        "flat centre": problem.path is not None and "make the aperture's path flat at its centre",
        "feed phase": problem.centre is not None
        and 'flatten the feed\'s phase (feed.phase = "ignore" takes it as flat)',
        "surface phase": has_phase and "weaken the surface's `phase`",
        "digits": isinstance(problem.path, Table)
        and "give the table of phase more digits or fewer rows",
        "smooth": is_tabulated and "smooth the patterns",
        "ring": bool(optics and optics.ring_radius) and "enlarge the ring source",
        "uncrossed": problem.branch < 0 and 'set geometry.kind = "cassegrain"',
        "normal order": problem.inverted and 'set geometry.ray_order = "normal"',
        "own laws": not laws.is_shipped and "check the laws and their parameters",
    }
