"""The edge field of an antenna, or of a flat plate, by either model."""

import math
from numbers import Real

import numpy as np
from numpy.typing import ArrayLike

from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.galindo.diffraction.historical import HistoricalModel
from dualrefl.galindo.diffraction.result import EdgeField, Model
from dualrefl.galindo.diffraction.rim import OFF_AXIS, Lighting, flat_rim, rim_of
from dualrefl.galindo.diffraction.samples import EdgePattern
from dualrefl.galindo.diffraction.uniform import UniformModel
from dualrefl.model.surfaces.profile import within
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.solve import synthesize

#: At this angle to the edge, the co-polar field is a linearly polarised feed's mean around the rim.
AVERAGE = math.pi / 4
_THEORIES: dict[str, type[UniformModel | HistoricalModel]] = {
    "utd": UniformModel,
    "galindo": HistoricalModel,
}


def edge_field(
    antenna: Antenna | Design,
    *,
    model: Model = "utd",
    polarisation: float | None = None,
    signeg: int = 1,
) -> EdgeField:
    """The field that the subreflector's rim diffracts, far away and in the aperture.

    Args:
        antenna: A synthesized antenna, or a design to synthesize. It needs a frequency.
        model: "utd", the uniform theory, or "galindo", the report's own, which is historical.
        polarisation: The angle between E and the edge: 0 for the H-plane of a linearly polarised
            feed, pi/2 for its E-plane, and pi/4 for its mean around the rim. By default
            "utd" takes the mean, which is what the gain sees, and "galindo" the report's 0.
        signeg: +1 if opposite edges see the same field, as with linear or circular polarisation,
            and -1 if they see opposite fields, as with a radial or azimuthal one.
    """
    refuse_offset(antenna, "edge-field")
    if polarisation is None:
        polarisation = AVERAGE if model == "utd" else 0.0
    lighting = _lighting(model, polarisation, signeg)
    if isinstance(antenna, Design):
        antenna.require_wavenumber()
        antenna = synthesize(antenna)
    if not isinstance(antenna, Antenna):
        raise InputError(f"edge_field takes an Antenna or a Design, not {antenna!r:.60}")
    theory = _THEORIES[model](rim_of(antenna), lighting)
    return EdgeField(antenna, model, *lighting, theory)


def plate_pattern(
    size: float,
    angle: ArrayLike,
    *,
    disk: bool,
    model: Model = "utd",
    polarisation: float = 0.0,
) -> EdgePattern:
    """The report's check: a plane wave falls squarely on a disk or a strip of half-width 1.

    ``size`` is the wavenumber. Far away, the edge waves are the whole scattered field.
    """
    lighting = _lighting(model, polarisation, 1)
    theory = _THEORIES[model](flat_rim(1.0, size, axial=disk), lighting)
    angles = within(angle, 0, math.pi, "the pattern, in radians", "angle")
    inside = angles.clip(OFF_AXIS, math.pi - OFF_AXIS)
    co, cross = theory.polarised(theory.far_field(inside), inside)
    return EdgePattern(angles, np.zeros_like(co), co.conj(), cross.conj())


def _lighting(model: str, polarisation: float, signeg: int) -> Lighting:
    if model not in ("utd", "galindo"):
        raise InputError(f"the model is utd or galindo, not {model!r:.40}")
    if not isinstance(polarisation, Real) or not math.isfinite(polarisation):
        raise InputError(f"the polarisation must be a finite angle, not {polarisation!r:.40}")
    if signeg not in (1, -1):
        raise InputError(f"signeg is +1 or -1, not {signeg!r:.40}")
    return Lighting(float(polarisation), int(signeg))
