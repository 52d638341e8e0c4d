"""Where all of the feed's power goes, for the noise temperature."""

import math
from dataclasses import replace

import numpy as np
from scipy import fft

from dualrefl.analysis.offset.mirrors import Mirrors, directions
from dualrefl.analysis.offset.physical_optics import MARGINS, OpticsCurrents
from dualrefl.analysis.offset.rays import RINGS, RayCurrents
from dualrefl.analysis.offset.sums import moment_toward, phasor
from dualrefl.analysis.ray_tubes import middles
from dualrefl.analysis.sky import PowerSpread
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import PolarGrid
from dualrefl.progress import Progress

#: A main reflector of more wavelengths is solved at this size. What diffraction adds to the rays'
#: spillover is then scaled by the square root of the wavelength, as a shadow's edge is.
WHOLE_SPHERE_UP_TO = 100
_MERIDIANS = 120
#: In wavelength / diameter: the steps in theta, and how far from the axis the fine ones go.
_FINE_STEP, _COARSE_STEP, _FINE_REACH = 1 / 12, 0.6, 8
_FEED_STEPS = 1440


def offset_spread(
    currents: OpticsCurrents | RayCurrents, feed_high: bool, progress: Progress
) -> PowerSpread:
    """The ground is on the feed's side of the main reflector, unless ``feed_high``."""
    mirrors, feed = currents.mirrors, currents.feed
    main_on_the_right = mirrors.antenna.main.frame.origin[0] >= 0
    ground = math.pi * (main_on_the_right != feed_high)
    phi = ground + (np.arange(_MERIDIANS) + 0.5) * math.tau / _MERIDIANS
    if isinstance(currents, RayCurrents):
        return _by_rays(currents, phi, progress)
    if (scale := WHOLE_SPHERE_UP_TO / mirrors.main_wavelengths) > 1 - 1e-9:
        return _by_waves(currents, phi, progress)

    waves, share = _by_waves(_scaled(currents, scale), phi, progress), math.sqrt(scale)
    rays = _by_rays(RayCurrents(mirrors, feed, currents.blockage, RINGS[1]), phi, progress)
    return PowerSpread(
        lambda theta: share * waves.within(theta) + (1 - share) * rays.within(theta), _MERIDIANS
    )


def _scaled(currents: OpticsCurrents, scale: float) -> OpticsCurrents:
    """At a lower frequency the feed keeps its pattern, but its near field would be another's."""
    mirrors = Mirrors(currents.mirrors.antenna, scale * currents.mirrors.wavenumber)
    source = replace(currents.feed.source, wavenumber=mirrors.wavenumber, modes=None)
    feed = replace(currents.feed, source=source)
    return replace(currents, mirrors=mirrors, feed=feed, margin=MARGINS[1])


def _by_waves(currents: OpticsCurrents, phi: Array, progress: Progress) -> PowerSpread:
    """The fields of the feed and of both reflectors, added over the whole sphere."""
    edges = _lobe_edges(currents.mirrors, math.pi)
    toward = _cell_directions(edges, phi)
    moments = _main_moments(currents, edges, phi, progress)
    moments += moment_toward(currents.on_sub, toward, np.zeros(3), progress)
    field = currents.far_field(moments, toward) + currents.feed.pattern(toward)
    return _summed(edges, field)


def _by_rays(currents: RayCurrents, phi: Array, progress: Progress) -> PowerSpread:
    """What the subreflector catches takes the pattern of the beam, and the rest is the feed's."""
    antenna, feed = currents.mirrors.antenna, currents.feed
    edges = _lobe_edges(currents.mirrors, currents.reach)
    moments = _main_moments(currents, edges, phi, progress)
    beam = _summed(edges, currents.far_field(moments, _cell_directions(edges, phi)))
    scale = antenna.efficiency.spillover / beam.total

    edges = np.linspace(0, math.pi, _FEED_STEPS + 1)
    toward = _cell_directions(edges, phi)
    missing = feed.axes[2] @ toward < math.cos(antenna.design.geometry.cone[1])
    spilled = _summed(edges, feed.pattern(toward) * missing)
    return PowerSpread(lambda theta: scale * beam.within(theta) + spilled.within(theta), _MERIDIANS)


def _main_moments(
    currents: OpticsCurrents | RayCurrents, edges: Array, phi: Array, progress: Progress
) -> ComplexArray:
    """As `moment_toward` the cells, for the main reflector.

    Seen along the beam its rings are circles, so on a cone each ring's sum is a convolution.
    """
    least = currents.main_grid(float(edges[-1]))
    stride = math.ceil(least.spokes / _MERIDIANS)
    grid = PolarGrid(least.rings, stride * _MERIDIANS)
    points, elements = (one.reshape(3, grid.rings, -1) for one in currents.on_main(grid))
    # Along each ring, the first meridian's azimuth less the first spoke's, and so on round.
    first = np.angle(grid.points[0])
    turned = grid.points.reshape(grid.rings, -1) * np.exp(1j * (phi[0] - 2 * first))
    offsets = currents.mirrors.radius * turned.real
    centre = currents.mirrors.wavenumber * currents.mirrors.antenna.main.frame.origin[0]
    single, cones = elements.astype(np.complex64), []
    for done, theta in enumerate(middles(edges)):
        progress("noise", done / len(edges))
        sources = fft.fft(single * phasor(math.cos(theta) * points[2]))
        spectrum = np.sum(sources * fft.fft(phasor(math.sin(theta) * offsets)), axis=1)
        cones.append(fft.ifft(spectrum)[:, ::stride] * phasor(centre * directions(theta, phi)[0]))
    return np.hstack(cones).astype(complex)


def _lobe_edges(mirrors: Mirrors, reach: float) -> Array:
    """Steps are also no longer than the feed's pattern needs."""
    lobe = min(1 / mirrors.main_wavelengths, 0.03)
    near = np.arange(0, _FINE_REACH, _FINE_STEP) * lobe
    steps = math.ceil((reach / lobe - _FINE_REACH) / _COARSE_STEP)
    return np.append(near, np.linspace(_FINE_REACH * lobe, reach, steps + 1))


def _cell_directions(edges: Array, phi: Array) -> Array:
    return directions(middles(edges)[:, None], phi).reshape(3, -1)


def _summed(edges: Array, field: ComplexArray) -> PowerSpread:
    """From the far E at the middle of each cell."""
    gain = np.sum(np.abs(field) ** 2, axis=0).reshape(-1, _MERIDIANS)
    shares = gain * -np.diff(np.cos(edges))[:, None] / 2
    sums = np.pad(shares.cumsum(axis=0), ((1, 0), (0, 0))).T

    def within(theta: Array) -> Array:
        return np.array([np.interp(at, edges, one) for at, one in zip(theta, sums, strict=True)])

    return PowerSpread(within, _MERIDIANS)
