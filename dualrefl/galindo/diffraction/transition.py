"""The edge wave just inside the shadow boundary, from the true optics field.

Kouyoumjian and Pathak take the reflected wavefront's curvature to be the one at the rim. A shaped
subreflector's changes severalfold within a Fresnel zone of the rim, and the field there comes out
too strong by up to a half. The aperture is all lit, so each of its points has an optics ray: near
the boundary, that ray's own field and detour are used, as Lee and Deschamps do.
"""

import math

import numpy as np

from dualrefl.galindo.diffraction import optics
from dualrefl.galindo.diffraction.branches import Branch
from dualrefl.galindo.diffraction.edge_rays import Arrival, Fan
from dualrefl.galindo.diffraction.rim import Rim
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import edge_waves

#: The detour, in radians, by which the wave has passed back into that of Kouyoumjian and Pathak.
_LAST_DETOUR = 4 * math.pi
#: Within this share of the lit radius from the boundary, two poles are too large to subtract.
_TOO_CLOSE = 0.005


def with_true_transition(
    antenna: Antenna, rim: Rim, fan: Fan, branch: Branch, arrival: Arrival, wave: ComplexArray
) -> ComplexArray:
    """The wave B of these rays, mended where they are near the shadow boundary."""
    boundary, other_edge = antenna.rays(2).x2p[::-1]
    span = other_edge - boundary
    beside = fan.arrive(branch, boundary + _TOO_CLOSE * span * np.array([1, 2]))
    if rim.at_focus or not beside.reaches.all() or not _leads_to_boundary(rim, beside):
        return wave

    depth = (arrival.rays.x2p - boundary) / span
    detour, delayed, regular = _parts(antenna, rim, arrival)
    _, optics_beside, (first, second) = _parts(antenna, rim, beside)
    regular = np.where(
        depth < _TOO_CLOSE, first + (second - first) * (depth / _TOO_CLOSE - 1), regular
    )
    phasor = np.exp(1j * rim.wavenumber * arrival.rays.path)
    true_wave = delayed * edge_waves.transition(detour) + regular * phasor

    # The far side of the aperture has the axial caustic, which is summed in another way.
    remoteness = np.maximum(np.abs(detour) / _LAST_DETOUR, depth).clip(0.25, 1)
    share = np.cos(2 * math.pi * (remoteness - 0.25) / 3) ** 2
    # The regular part is the first term of a series, which fails once it exceeds the optics field.
    share *= min(1.0, abs(optics_beside[0]) / max(abs(first), 1e-300))
    return np.asarray(np.where(remoteness < 1, wave + share * (true_wave - wave), wave))


def _leads_to_boundary(rim: Rim, beside: Arrival) -> bool:
    """Where edge rays cross, other branches reach the same places from other directions."""
    nearer, farther = beside.rays.Gamma2 - rim.theta2
    return bool(0 < nearer / farther < 0.75)


def _parts(
    antenna: Antenna, rim: Rim, arrival: Arrival
) -> tuple[Array, ComplexArray, ComplexArray]:
    """The detour, the optics field delayed by it, and Keller's wave less that field's pole.

    The last is smooth once the edge ray's own phase is taken out of it.
    """
    edge, k = arrival.rays, rim.wavenumber
    ends = antenna.rays(2).aperture_r
    rays = antenna.rays_to_aperture(np.abs(edge.x2p).clip(ends.min(), ends.max()))
    detour = k * (rim.path + edge.path - rays.Cp)
    delayed = optics.aperture_optics(antenna, rim, rays) * np.exp(1j * detour)

    view = rim.view(edge.Gamma2)
    keller = view.visible * rim.amplitude * edge_waves.keller_wave(view.phi, view.incidence, k)
    with np.errstate(divide="ignore", invalid="ignore"):
        regular = keller * arrival.carried(rim) - delayed * edge_waves.transition_limit(detour)
    return detour, delayed, regular * np.exp(-1j * k * edge.path)
