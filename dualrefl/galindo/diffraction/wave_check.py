"""How far a wave method's beam is from that of an aperture field. No edge theory enters.

By Parseval's theorem, the residual between two beams is that between their aperture fields, less
its finest ripple. The aperture field ends at the rim, as the main reflector's current does, so that
rim's own diffraction is in both beams and drops out.
"""

import math

import numpy as np

from dualrefl.analysis.rays.apertures import ring_planes
from dualrefl.analysis.result import Analysis
from dualrefl.galindo.diffraction.passes import CorrectionPass, areas, fitted_and_residual
from dualrefl.numerics.arrays import ComplexArray

#: Beams are compared out to this angle, beyond which a dish no longer radiates as its aperture.
_CONE = math.radians(30)


def beam_residual(analysis: Analysis, one: CorrectionPass, field: ComplexArray) -> float:
    """``analysis`` is of this pass's surfaces, unblocked, and ``field`` is at its radii."""
    pattern, radius = analysis.pattern(), one.fields.radius
    inside = pattern.theta <= _CONE
    theta, rings = pattern.theta[inside], field * areas(one.antenna, radius)
    beam = ring_planes(2 * math.pi * radius / analysis.wavelength, rings, rings, theta).mean(axis=0)
    return fitted_and_residual(beam, pattern.co[inside], np.sin(theta))[1]
