"""A design's keys in words."""

from pathlib import Path

from dualrefl.design.schema import Design
from dualrefl.design.section import Section
from dualrefl.numerics.curves import Table


def input_rows(design: Design) -> list[tuple[str, str]]:
    """Each key as the design file spells it, after any --set. The geometry is shown whole."""
    keys = {"name": design.name, "length_unit": design.length_unit} | design.given()
    keys = {key: value for key, value in keys.items() if not isinstance(value, Section | dict)}
    for table, values in (
        ("parameters", design.parameters),
        ("geometry", design.geometry.given() if design.offset else dict(design.geometry)),
        ("offset", design.offset.given() if design.offset else {}),
        ("feed", design.feed.given()),
        ("aperture", design.aperture.given() or ({} if design.dish else {"model": "uniform"})),
        ("struts", dict(design.struts or {})),
        *((f"as_built.{name}", part.given()) for name, part in design.as_built or ()),
    ):
        keys |= {f"{table}.{key}": value for key, value in values.items()}
    return [(key, _text(value)) for key, value in keys.items() if value not in (None, "")]


def _text(value: object) -> str:
    match value:
        case float():
            return f"{value:.15g}"
        case Path():
            # A report is passed around, and its author's folders are nobody's business.
            return value.name
        case (tuple(), *_):
            return "; ".join(map(_text, value))
        case tuple():
            return ", ".join(map(_text, value))
        case _ if callable(value) and not isinstance(value, Table):
            return "a Python function"
    return str(value)
