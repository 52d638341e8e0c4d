"""Try a formulation on many random designs, and find the smallest one that breaks the physics.

Hypothesis draws changes to a design. Each result is traced for Snell's law, the path and the power,
and a failure is shrunk toward the unchanged design.
"""

import json
import math
import random
from collections import Counter
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from hypothesis import HealthCheck, Phase, find, settings
from hypothesis import strategies as st
from hypothesis.errors import NoSuchExample

from dualrefl.design.schema import Design
from dualrefl.errors import DualreflError, InputError
from dualrefl.numerics.arrays import Array
from dualrefl.raytrace.residuals import Residuals
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.solvers import synthesize

#: No key of a design file: the phase centre moves by this times sin(theta)^2.
DRIFT = "drift"


@dataclass(frozen=True)
class FailingDesign:
    """The changes to the design, and what was then amiss."""

    changes: dict[str, Any]
    residuals: Residuals

    @property
    def settings(self) -> list[str]:
        """As ``--set`` takes them."""
        return [f"{key}={json.dumps(value)}" for key, value in self.changes.items() if key != DRIFT]


@dataclass(frozen=True)
class StressResult:
    formulation: str
    is_traced: bool
    #: How many designs obeyed the laws, and how many were refused, for each reason.
    confirmed: int
    refused: dict[str, int]
    failure: FailingDesign | None
    #: The rest of those asked for, as after a failure. The tries that shrink one are not counted.
    untried: int

    @property
    def designs(self) -> int:
        """As many as were asked for."""
        return self.confirmed + sum(self.refused.values()) + bool(self.failure) + self.untried

    @property
    def passed(self) -> bool:
        """A run in which every design was refused shows nothing."""
        return self.failure is None and self.confirmed > 0


def stress(design: Design, kernels: Kernels | None, count: int, seed: int) -> StressResult:
    """Try ``count`` different designs around this one, or fewer if one fails."""
    laws = kernels_for(design, kernels)
    if design.offset is not None and (design.offset.form != "places" or design.is_classical):
        raise InputError(
            "stress varies a shaped offset design that gives offset.sub_distance, main_x and "
            "main_z, such as offset-gregorian"
        )
    outcomes: dict[str, Residuals | str] = {}
    counted: list[Residuals | str] = []

    def is_failure(outcome: Residuals | str) -> bool:
        return isinstance(outcome, Residuals) and not outcome.passed

    def fails(changes: dict[str, Any]) -> bool:
        if (key := repr(changes)) not in outcomes:
            is_shrinking = bool(counted) and is_failure(counted[-1])
            if len(counted) == count and not is_shrinking:
                return False
            try:
                outcomes[key] = synthesize(changed(design, changes), kernels=kernels).residuals
            except DualreflError as error:
                outcomes[key] = getattr(error, "quantity", "invalid")
            if not is_shrinking:
                counted.append(outcomes[key])
        return is_failure(outcomes[key])

    budget = settings(
        # Different draws may make the same design.
        max_examples=2 * count + 10,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        suppress_health_check=list(HealthCheck),
    )
    failure = None
    try:
        smallest = find(
            changes_to(design, laws), fails, settings=budget, random=random.Random(seed)
        )
        residuals = outcomes[repr(smallest)]
        assert isinstance(residuals, Residuals)
        failure = FailingDesign(smallest, residuals)
    except NoSuchExample:
        pass
    refused = dict(Counter(outcome for outcome in counted if isinstance(outcome, str)))
    confirmed = sum(isinstance(outcome, Residuals) and outcome.passed for outcome in counted)
    is_traced, untried = laws.surfaces is not None, count - len(counted)
    return StressResult(laws.name, is_traced, confirmed, refused, failure, untried)


def changed(design: Design, changes: dict[str, Any]) -> Design:
    keys = dict(changes)
    if drift := keys.pop(DRIFT, 0):
        keys["feed.phase_centre"] = partial(_drifting, drift)
    return design.replace(keys)


def _drifting(drift: float, theta: Array) -> Array:
    return np.asarray(drift * np.sin(theta) ** 2)


@st.composite
def changes_to(draw: st.DrawFn, design: Design, kernels: Kernels) -> dict[str, Any]:
    """Each kind of change is made or not, in tenths of its range, so that none is the simplest."""
    geometry, changes = design.geometry, dict[str, Any]()
    radius, angle = geometry.main_diameter / 2, geometry.feed_half_angle_deg

    def is_free(key: str) -> bool:
        """A given main reflector decides some keys."""
        results = geometry.result_key, "feed_inner_angle_deg", "ray_order"
        decided = ("aperture.", *(f"geometry.{result}" for result in results))
        return geometry.main_key is None or not key.startswith(decided)

    def vary(key: str, value: float, reach: float, least: int = -10) -> None:
        if is_free(key) and (tenths := draw(st.one_of(st.just(0), st.integers(least, 10)))):
            changes[key] = float(f"{value + reach * tenths / 10:.6g}")

    def choose(key: str, value: str, *others: str) -> None:
        if is_free(key) and (chosen := draw(st.sampled_from([value, value, *others]))) != value:
            changes[key] = chosen

    for name, value in kernels.parameters.items():
        if not any((name, fact) in kernels._declared for fact in ("integer", "even", "odd")):
            vary(f"parameters.{name}", value, 0.2 * value)
    vary("geometry.feed_half_angle_deg", angle, 0.3 * min(angle, 90 - angle))
    if design.offset is None:
        vary("geometry.sub_diameter", geometry.sub_diameter, 0.2 * geometry.sub_diameter)
        vary("geometry.feed_offset", geometry.feed_offset, 0.3 * radius)
        vary("geometry.inner_diameter", geometry.inner_diameter, 0.4 * radius, least=0)
        vary("geometry.feed_inner_angle_deg", geometry.feed_inner_angle_deg, 0.2 * angle, least=0)
    else:
        place = design.offset.placement(geometry)
        vary("offset.sub_distance", place.sub_distance, 0.2 * place.sub_distance)
        vary("offset.main_x", place.main_x, 0.2 * radius)
        vary("offset.main_z", place.main_z, 0.2 * radius)
        vary("offset.feed_tilt_deg", place.feed_tilt_deg or 0.0, 0.3 * angle)
        vary("offset.main_width", design.aperture_width, 0.3 * design.aperture_width)
    # A lens cannot bend its rays far enough to cross them, so such draws would only be refused.
    if kernels.has_two_mirrors:
        choose("geometry.kind", geometry.kind, *{"cassegrain", "gregorian"} - {geometry.kind})
    if kernels.has_two_mirrors and design.offset is None:
        choose(
            "geometry.ray_order", geometry.ray_order, *{"normal", "inverted"} - {geometry.ray_order}
        )
    for table, taper in ("feed", 10), ("aperture", 8):
        vary(f"{table}.taper_db", taper, 0.8 * taper)
        if f"{table}.taper_db" in changes:
            changes[f"{table}.model"] = "gaussian"
    if design.offset is not None:
        terms = []
        for i, j in (1, 0), (2, 0), (0, 2), (1, 1):
            vary("aperture.path_xy", 0.0, 0.03 * radius ** (1 - i - j))
            terms += (
                [[i, j, changes.pop("aperture.path_xy")]] if "aperture.path_xy" in changes else []
            )
        return changes | ({"aperture.path_xy": terms} if terms else {})
    if not design.is_classical and design.aperture.file is None:
        vary("aperture.path_polynomial", 0.0, 0.08 * radius)
        if (curve := changes.get("aperture.path_polynomial")) is not None:
            changes["aperture.path_polynomial"] = [0, 0, curve]
    # A feed that faces away from the beam may not move.
    faces_beam = (optics := kernels.optics(design)) is None or optics.feed_sense > 0
    if design.feed.file is None and faces_beam:
        vary(DRIFT, 0.0, 0.05 * geometry.sub_diameter / math.radians(angle) ** 2)
    return changes
