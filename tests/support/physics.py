"""The laws of optics, checked on finished surfaces with nothing but vectors and SciPy.

Points and directions are complex numbers x + iz.
"""

from itertools import pairwise

import numpy as np
from numpy.polynomial import Polynomial
from scipy.integrate import quad

SHARES = np.array([0.13, 0.35, 0.58, 0.8, 0.94])


class Probe:
    """A few rays of an antenna, with the surfaces' tangents measured from their neighbours."""

    def __init__(self, antenna, index=1.0):
        self.design, self.index = antenna.design, index
        geometry = self.design.geometry
        self.cone = np.radians([geometry.feed_inner_angle_deg, geometry.feed_half_angle_deg])
        self.theta = self.cone[0] + SHARES * np.ptp(self.cone)
        steps = 5e-4 * np.ptp(self.cone) * np.arange(-2, 3)[:, None]
        rays = antenna.rays_from_feed(self.theta + steps)
        sub, main = rays.x1 + 1j * rays.sub_z, rays.x2 + 1j * rays.main_z
        derivative = np.array([1, -8, 0, 8, -1])
        self.sub, self.sub_tangent = sub[2], unit(derivative @ sub)
        self.main, self.main_tangent = main[2], unit(derivative @ main)
        self.landing, self.aperture_power = rays.x2p[2], rays.I3[2]
        self.slopes = rays.sub_slope[2], rays.main_slope[2] * np.sign(self.main.real)

        self.centre = self.design.feed.phase_centre or np.zeros_like
        self.feed = 1j * (geometry.feed_offset + self.centre(self.theta))
        self.radius = geometry.main_diameter / 2
        self.path = Polynomial(
            self.design.aperture.path_polynomial or [0], domain=[0, self.radius], window=[0, 1]
        )
        self.outgoing = reflected(unit(self.main - self.sub), self.main_tangent)


def unit(vector):
    return vector / np.abs(vector)


def reflected(direction, tangent):
    normal = 1j * tangent
    return direction - 2 * (direction * normal.conjugate()).real * normal


def snell_at_sub(probe):
    incoming = np.sin(probe.theta) + 1j * np.cos(probe.theta)
    np.testing.assert_allclose(unit(probe.sub - probe.feed), incoming, atol=1e-9)
    np.testing.assert_allclose(
        reflected(incoming, probe.sub_tangent), unit(probe.main - probe.sub), atol=1e-7
    )


def snell_at_main(probe):
    """The reflected ray reaches its place, and after refraction is normal to the wanted front."""
    arrival = probe.main.real - probe.main.imag * probe.outgoing.real / probe.outgoing.imag
    np.testing.assert_allclose(arrival, probe.landing, atol=1e-6 * probe.radius)
    phase_slope = np.sign(probe.landing) * probe.path.deriv()(np.abs(probe.landing))
    np.testing.assert_allclose(probe.index * probe.outgoing.real, phase_slope, atol=1e-6)


def prescribed_path(probe):
    last_leg = -np.sign(probe.main.imag) * np.abs(probe.landing - probe.main)
    length = np.abs(probe.sub - probe.feed) + np.abs(probe.main - probe.sub) + last_leg
    # The distance from one wavefront of the feed to the axis, along each ray.
    start = probe.centre(probe.theta) * np.cos(probe.theta) + [
        quad(lambda t: probe.centre(t) * np.sin(t), 0, theta)[0] for theta in probe.theta
    ]
    excess = probe.index * (start + length) - probe.path(np.abs(probe.landing))
    assert np.ptp(excess) < 1e-10 * probe.radius


def power_in_each_tube(probe):
    design, axial = probe.design, probe.design.formulation != "cylindrical"

    def enclosed(density, start, stops):
        return np.abs([quad(density, start, stop, epsabs=0, epsrel=1e-11)[0] for stop in stops])

    def feed(theta):
        return design.feed_pattern.power(np.array(theta)) * (np.sin(theta) if axial else 1)

    def aperture(radius):
        return design.aperture_field.amplitude(np.array(radius)) ** 2 * (radius if axial else 1)

    first, last = design.geometry.inner_diameter / 2, probe.radius
    if design.geometry.ray_order == "inverted":
        first, last = last, first
    sent = enclosed(feed, probe.cone[0], [*probe.theta, probe.cone[1]])
    arrived = enclosed(aperture, first, [*np.abs(probe.landing), last])
    np.testing.assert_allclose(sent / sent[-1], arrived / arrived[-1], atol=1e-9)
    # The shapes depend only on those shares, but the stated power density also has a scale.
    wanted = design.aperture_field.amplitude(np.abs(probe.landing)) ** 2
    np.testing.assert_allclose(probe.aperture_power, wanted * sent[-1] / arrived[-1], rtol=1e-8)


def stated_slopes(probe):
    for slope, tangent in zip(probe.slopes, [probe.sub_tangent, probe.main_tangent], strict=True):
        np.testing.assert_allclose((tangent / unit(1 + 1j * slope)).imag, 0, atol=1e-7)


LAWS = (snell_at_sub, snell_at_main, prescribed_path, power_in_each_tube, stated_slopes)


def optics_efficiency(design):
    """Spillover times taper, by SciPy's integrals of the design's two patterns."""
    feed, aperture = design.feed_pattern, design.aperture_field
    axial, (inner, rim) = design.formulation != "cylindrical", design.geometry.lit_radii

    def total(density, start, stop, knots):
        # Ever smaller steps toward the end, where a pattern may be singular or jump.
        edges = [start, *knots, *(stop - (stop - start) * 0.1 ** np.arange(1, 5)), stop]
        edges = np.unique(np.clip(edges, start, stop))
        return sum(
            quad(lambda x: density(np.array(x)), *ends, epsabs=1e-14, epsrel=1e-12, limit=200)[0]
            for ends in pairwise(edges)
        )

    def radiated(start, stop):
        return total(lambda at: feed.power(at) * np.sin(at) ** axial, start, stop, feed.knots)

    field, power = (
        total(lambda r, n=n: aperture.amplitude(r) ** n * r**axial, inner, rim, aperture.knots)
        for n in (1, 2)
    )
    spillover = feed.power_fraction * radiated(*design.geometry.cone) / radiated(0, feed.extent)
    return spillover * field**2 / (power * (rim**2 / 2 if axial else rim))
