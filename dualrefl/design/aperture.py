"""Turn a design's [aperture] table into the field that is wanted there."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from dualrefl.design import tapers
from dualrefl.design.geometry import Geometry
from dualrefl.design.illumination import Aperture
from dualrefl.errors import InputError
from dualrefl.numerics.arrays import Array, Function
from dualrefl.numerics.curves import Curve, Polynomial, Table
from dualrefl.numerics.polynomials_xy import PolynomialXY
from dualrefl.numerics.user_functions import CheckedFunction, smooth_curve

_FLAT = PolynomialXY()


@dataclass(frozen=True)
class ApertureField:
    """Functions of the radius, in the design's length unit, over the lit part of the aperture."""

    #: The field, on any scale; None for a classical pair or a given dish, where it is a result.
    amplitude: Function | None
    #: Radii at which ``amplitude`` is not smooth.
    knots: Sequence[float] | Array = ()
    #: The phase delay as a length, up to a constant; None if the phase is flat.
    path: Curve | None = None
    warnings: tuple[str, ...] = ()
    #: The same for an offset design, against x and y from the aperture's centre.
    path_xy: PolynomialXY = _FLAT


def aperture_field(
    aperture: Aperture, geometry: Geometry, wavenumber: float | None, unit: str
) -> ApertureField:
    """The amplitude and the path that the design asks for."""
    lit = geometry.lit_radii
    if aperture.file is not None:
        field = _from_file(aperture, lit, wavenumber, unit)
    elif isinstance(aperture.amplitude, Table):
        aperture.amplitude.require_range(*lit, "aperture.amplitude")
        table = aperture.amplitude.without_undershoot()
        field = ApertureField(table, table.knots)
    elif aperture.amplitude is not None:
        field = ApertureField(CheckedFunction(aperture.amplitude, "aperture.amplitude"))
    else:
        field = ApertureField(model_amplitude(aperture, lit[1]))
    field = replace(field, path_xy=PolynomialXY(aperture.path_xy))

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


def model_amplitude(aperture: Aperture, rim: Array | float) -> Function | None:
    """The amplitude of a model. Its numbers may be arrays, with an entry for each design."""
    taper_db, level = 0.0 if aperture.taper_db is None else aperture.taper_db, aperture.pedestal
    match aperture.model:
        case "classical":
            return None
        case "gaussian":
            return partial(tapers.gaussian, rim=rim, taper_db=taper_db)
        case "pedestal":
            edge = 10 ** (-taper_db / 20) if level is None else level
            return partial(tapers.pedestal, rim=rim, edge=edge, exponent=aperture.exponent)
        case "taylor":
            assert aperture.sidelobe_db is not None
            return partial(tapers.circular_taylor(aperture.sidelobe_db, aperture.nbar), rim=rim)
    return np.ones_like


def _from_file(
    aperture: Aperture, lit: tuple[float, float], wavenumber: float | None, unit: str
) -> ApertureField:
    """The table is a specification, not a measurement: the curves pass through every row."""
    from dualrefl.readers.aperture_table import read_aperture_table

    file = aperture.file
    assert file is not None
    table = read_aperture_table(file, aperture.columns, lit, unit)
    field = ApertureField(np.ones_like, warnings=table.warnings)
    if table.amplitude is not None:
        amplitude = Table(table.radius, table.amplitude).without_undershoot()
        field = replace(field, amplitude=amplitude, knots=amplitude.knots)
    path = table.path
    if table.phase is not None and np.ptp(table.phase) > 0:
        if wavenumber is None:
            raise InputError(
                f"{file} gives a phase, which needs a frequency to become a length. Give the "
                "design frequency_ghz or wavelength."
            )
        path = -table.phase / wavenumber
    if path is None or np.ptp(path) == 0:
        return field
    return replace(field, path=smooth_curve(Table(table.radius, path), *lit, lit[1], str(file)))
