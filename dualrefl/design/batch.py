"""Designs that differ only in numbers that can be arrays. A lone design is a batch of one."""

import re
from collections.abc import Mapping
from dataclasses import replace
from typing import Any, TypeVar

import numpy as np

from dualrefl.design.aperture import ApertureField, model_amplitude
from dualrefl.design.feed import model_pattern
from dualrefl.design.schema import Design
from dualrefl.design.section import Section
from dualrefl.model.feeds.pattern import FeedPattern
from dualrefl.numerics.arrays import Array
from dualrefl.numerics.curves import Polynomial, Table

ANGLE_KEYS = ("geometry.feed_half_angle_deg", "geometry.feed_inner_angle_deg")
MODEL_KEYS = (
    *("feed.exponent", "feed.taper_db"),
    *("aperture.taper_db", "aperture.pedestal", "aperture.exponent"),
)
POLYNOMIAL = "aperture.path_polynomial"
_TERM = re.compile(re.escape(POLYNOMIAL) + r"(?:\.(\d{1,9})|\[(\d{1,9})\])")

_Table = TypeVar("_Table", bound=Section)


def power_of(key: str) -> int | None:
    """Which entry of the path polynomial a key names, if any."""
    match = _TERM.fullmatch(key)
    return None if match is None else int(match[1] or match[2])


def can_be_array(design: Design, key: str) -> bool:
    """False for a key on which a fit, a table or the kernels depend: each value is a batch."""
    feed, aperture = design.feed, design.aperture
    if key.startswith("as_built."):
        return True
    if design.geometry.main_key is not None and key.startswith("geometry."):
        return False
    if key in ANGLE_KEYS:
        fitted = (feed.file, feed.path, feed.phase_centre, feed.mouth_diameter)
        return all(one is None for one in fitted) and not isinstance(feed.power, Table)
    if key in ("geometry.main_diameter", "geometry.inner_diameter"):
        return all(one is None for one in (aperture.file, aperture.amplitude, aperture.path))
    if key in ("frequency_ghz", "wavelength"):
        return feed.file is None and aperture.file is None and not feed.has_size
    if power_of(key) is not None:
        return aperture.file is None
    return key in (*MODEL_KEYS, "geometry.sub_diameter", "geometry.feed_offset")


class Batch:
    """``design`` is any one of the designs, and ``varied`` has the values of each by key.

    In ``geometry`` and the two patterns, a number that varies is an array of those values.
    """

    def __init__(self, design: Design, varied: Mapping[str, Array] = {}, count: int = 1) -> None:
        self.design, self.varied, self.count = design, varied, count
        self.geometry = self._with_arrays(design.geometry)

    @property
    def feed_pattern(self) -> FeedPattern:
        pattern = self.design.feed_pattern
        if self.design.feed.has_size or not (self.varied and self.design.feed.model):
            return pattern
        half_angle = np.radians(self.geometry.feed_half_angle_deg)
        model = model_pattern(self._with_arrays(self.design.feed), half_angle)
        return replace(pattern, power=model.power)

    @property
    def aperture_field(self) -> ApertureField:
        field, aperture = self.design.aperture_field, self.design.aperture
        if not self.varied:
            return field
        rim = self.geometry.main_diameter / 2
        if aperture.model:
            field = replace(field, amplitude=model_amplitude(self._with_arrays(aperture), rim))
        terms: list[Any] = list(aperture.path_polynomial)
        for key, values in self.varied.items():
            if (power := power_of(key)) is not None:
                terms[power] = values
        return replace(field, path=Polynomial(terms, rim)) if any(map(np.any, terms[1:])) else field

    def _with_arrays(self, table: _Table) -> _Table:
        """A copy that skips the schema, which would refuse an array."""
        changes = {
            key.removeprefix(table.prefix): values
            for key, values in self.varied.items()
            if key.startswith(table.prefix) and power_of(key) is None
        }
        return table.model_copy(update=changes) if changes else table
