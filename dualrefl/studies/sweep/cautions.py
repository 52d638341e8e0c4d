"""The refusals and warnings of many designs, gathered into a few sentences."""

import re
from collections.abc import Iterable, Mapping

from dualrefl.design.schema import Design
from dualrefl.numerics.arrays import Array


def settings(values: Mapping[str, float]) -> str:
    return ", ".join(f"{key} = {value:.6g}" for key, value in values.items())


def about_rows(count: int, what: str, values: Mapping[str, float], text: str) -> str:
    subject = (
        f"1 design has {what}, at" if count == 1 else f"{count:,} designs have {what}, first at"
    )
    return f"{subject} {settings(values)}: {text}"


def gather(warnings: Mapping[int, Iterable[str]]) -> list[tuple[int, int, str]]:
    """Warnings that differ only in their numbers, as a count, the first row and its text."""
    kinds: dict[str, list[tuple[int, str]]] = {}
    for row, texts in warnings.items():
        for text in texts:
            kinds.setdefault(re.sub(r"\d[\d.]*(e[+-]\d+)?", "", text), []).append((row, text))
    return [(len(cases), *cases[0]) for cases in kinds.values()]


def idle_obstacles(keys: list[str]) -> list[str]:
    """For a sweep that counts no shadows."""
    return [
        f"{key} changes no figure here: its shadow needs a method, such as go, with blockage."
        for key in keys
        if key.startswith("struts.") or key == "geometry.feed_diameter"
    ]


def new_mains(design: Design) -> list[str]:
    """Of offset designs that give a paraboloid, and are shaped away from it."""
    if design.offset is None or design.offset.form != "classical" or design.is_classical:
        return []
    return [
        "Each design has a new main reflector, shaped for [aperture]. To keep the paraboloid of "
        'offset.focal_length and offset.offset_height, set aperture.model = "classical".'
    ]


def shadows(figures: Mapping[str, Array], best: int | None) -> list[str]:
    """Of offset designs with a part in the rays, whose efficiency does not count the shadow."""
    shadowed = (figures["sub_to_beam"] < 0) | (figures["feed_to_rays"] < 0)
    if best is None or not shadowed.any():
        return []
    among = ", the most efficient among them" if shadowed[best] else ""
    return [
        f"The subreflector or the feed stands in the rays of {shadowed.sum():,} of the designs"
        f"{among}: sub_to_beam or feed_to_rays is negative. The optics efficiency counts no shadow."
    ]
