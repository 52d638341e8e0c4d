"""The report's Standard Set, and the measures that its chapters share."""

from collections.abc import Callable
from functools import cache

import numpy as np

from dualrefl.design.loading import load_design
from dualrefl.galindo.diffraction.field import edge_field
from dualrefl.galindo.diffraction.result import EdgeField, Model
from dualrefl.galindo.diffraction.samples import ApertureFields
from dualrefl.galindo.reproduction.exhibit import Comparison
from dualrefl.galindo.reproduction.readings import Reading
from dualrefl.numerics.arrays import Array, ComplexArray

MODELS: dict[Model, str] = {"galindo": "the report's model", "utd": "uniform theory"}


@cache
def standard_field(
    wavelengths: int,
    model: Model = "galindo",
    polarisation: float = 0.0,
    signeg: int = 1,
    rim: float = 10.0,
) -> EdgeField:
    """The edge field of a subreflector so many wavelengths across. That makes k as many pi."""
    changes = {"wavelength": 2 / wavelengths, "geometry.main_diameter": 2 * rim}
    design = load_design("standard-set-1", changes)
    return edge_field(design, model=model, polarisation=polarisation, signeg=signeg)


def by_both_models(
    key: str, statement: str, reading: Reading, measure: Callable[[Model], float]
) -> Comparison:
    return Comparison(key, statement, *reading, float(measure("galindo")), float(measure("utd")))


def gain(fields: ApertureFields, field: ComplexArray | Array) -> float:
    """In proportion to the gain on the axis, for a given power from the feed."""
    return float(np.abs(np.trapezoid(field * fields.radius, fields.radius))) ** 2


def lobe(fields: ApertureFields) -> int:
    """The index of the edge field's peak near the rim. On the axis it has another."""
    return int(np.argmax(np.abs(fields.edge) * (fields.radius > 0.9 * fields.radius[-1])))


def lobe_height(fields: ApertureFields) -> float:
    return float(abs(fields.edge[lobe(fields)]))


def lobe_phase(fields: ApertureFields) -> float:
    """Degrees between the total field at that peak, and the optics field's mean phase."""
    mean = np.trapezoid(fields.optics * fields.radius, fields.radius)
    return float(abs(np.angle(fields.total[lobe(fields)] / mean, deg=True)))
