"""Turn a design's [aperture] table into the field that is wanted there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

import numpy as np

from dualrefl.design import tapers
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.curves import Curve, Polynomial, Table
from dualrefl.numerics.user_functions import CheckedFunction, smooth_curve

if TYPE_CHECKING:
    from dualrefl.design.schema import Design


@dataclass(frozen=True)
class ApertureField:
    """Functions of the radius, in the design's length unit, over the lit part of the aperture."""

    #: The field, on any scale; None for the classical pair, whose field is a result.
    amplitude: Function | None
    #: Radii at which ``amplitude`` is not smooth.
    knots: Sequence[float] | Array = ()
    #: The phase delay as a length, up to a constant; None if the phase is flat.
    path: Curve | None = None
    warnings: tuple[str, ...] = ()


def aperture_field(design: "Design") -> ApertureField:
    """The amplitude and the path that the design asks for."""
    aperture = design.aperture
    lit = design.geometry.inner_diameter / 2, design.geometry.main_diameter / 2
    field = _amplitude(design, lit)
    path: Curve
    if aperture.path is not None:
        path = smooth_curve(aperture.path, *lit, lit[1], "aperture.path")
    elif any(aperture.path_polynomial[1:]):
        path = Polynomial(aperture.path_polynomial, lit[1])
    else:
        return field
    if field.path is not None:
        raise InputError(f"{aperture.file} already gives the aperture's phase: give it only once")
    return replace(field, path=path)


def _amplitude(design: "Design", lit: tuple[float, float]) -> ApertureField:
    aperture, rim = design.aperture, lit[1]
    if aperture.file is not None:
        from dualrefl.design.pattern_files import load_aperture

        return load_aperture(design)
    if isinstance(aperture.amplitude, Table):
        aperture.amplitude.require_range(*lit, "aperture.amplitude")
        table = aperture.amplitude.without_undershoot()
        return ApertureField(table, table.knots)
    if aperture.amplitude is not None:
        return ApertureField(CheckedFunction(aperture.amplitude, "aperture.amplitude"))

    taper_db, level, exponent = aperture.taper_db or 0.0, aperture.pedestal, aperture.exponent
    match aperture.model:
        case "classical":
            return ApertureField(None)
        case "gaussian":
            return ApertureField(lambda radius: tapers.gaussian(radius / rim, taper_db))
        case "pedestal":
            edge = 10 ** (-taper_db / 20) if level is None else level
            return ApertureField(lambda radius: tapers.pedestal(radius / rim, edge, exponent))
        case "taylor":
            assert aperture.sidelobe_db is not None
            taylor = tapers.circular_taylor(aperture.sidelobe_db, aperture.nbar)
            return ApertureField(lambda radius: taylor(radius / rim))
    return ApertureField(np.ones_like)
