"""Sampled plane patterns as functions of theta, referred to their phase centre.

Over the cone that the subreflector fills they are smooth fits, since the metal follows every
ripple there. Beyond it they decide only the spillover, and pass through the samples. So they do
near the axis of a feed that has a null there, which the subreflector does not use.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline, PchipInterpolator

from dualrefl.model.feeds.phase_centre import axial_offset, unwrapped_phase
from dualrefl.model.feeds.smoothing import EvenFit, even_fit
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.integrals import Antiderivative
from dualrefl.numerics.panels import edges_between

DECIBELS_PER_NEPER = 20 / np.log(10)

# Samples somewhat beyond the cone steady the fit at the rim, unless they plunge into a null.
_MARGIN = 1.25
_PLUNGE = 0.5
# Measured fields are equally good in dB down to about this level, and get worse below it.
_NOISY_BELOW = 0.1
_SILENCE = 1e-8


@dataclass(frozen=True)
class FittedPlanes:
    """E = c (1 + imbalance) and H = c (1 - imbalance), where c is the co-polar field."""

    theta: Array
    samples: ComplexArray
    """The E-plane and H-plane samples, on the same scale and phase reference as the fit."""
    half_angle: float
    inner_angle: float
    """Where the fit begins: zero, unless the feed has a null on its axis."""
    centre: float
    """How far along the axis from the samples' origin the phase centre lies, in wavelengths."""
    log_amplitude: EvenFit
    """Of the root mean square of E and H, against theta."""
    phase_fit: EvenFit
    """Against sin(theta / 2), in which a move along the axis takes exactly one term."""
    imbalance: tuple[EvenFit, EvenFit]
    between_samples: Callable[[Array], ComplexArray]

    def phase(self, theta: Array) -> Array:
        """The co-polar phase that remains within the cone; zero on the axis."""
        return self.phase_fit(np.sin(theta / 2))

    @property
    def has_flat_phase(self) -> bool:
        """Whether no reflector could tell the phase from that of a point source."""
        return bool(np.abs(self.phase_fit.coefficients).sum() < 1e-7)

    def power(self, theta: Array) -> Array:
        """The mean of the two planes' power; 1 on the axis or, if that is a null, at the peak."""
        theta = np.asarray(theta)
        if np.all((theta >= self.inner_angle) & (theta <= self.half_angle)):
            return np.exp(2 * self.log_amplitude(theta))
        return np.asarray(np.mean(np.abs(self.planes(theta)) ** 2, axis=0))

    def planes(self, theta: Array) -> ComplexArray:
        """The E-plane and H-plane fields, stacked."""
        end = max(self.log_amplitude.reach, self.half_angle * (1 + 1e-6))
        start = min(self.log_amplitude.start, self.inner_angle * (1 - 1e-6))
        near = np.clip(theta, start, end)
        imbalance = self.imbalance[0](near) + 1j * self.imbalance[1](near)
        copolar = np.exp(self.log_amplitude(near) + 1j * self.phase(near))
        fitted = np.stack([1 + imbalance, 1 - imbalance]) * copolar / np.hypot(1, abs(imbalance))
        across = np.clip((near - self.half_angle) / (end - self.half_angle), 0, 1)
        if self.inner_angle:
            across += np.maximum(self.inner_angle - near, 0) / (self.inner_angle - start)
        share = across**2 * (3 - 2 * across)
        sampled = self.between_samples(np.clip(theta, self.theta[0], self.theta[-1]))
        return np.asarray((1 - share) * fitted + share * sampled)

    def power_within(self, theta: float) -> float:
        """The integral of power sin(theta) from the axis."""
        return float(self._power_within(np.array([theta]))[0])

    @cached_property
    def _power_within(self) -> Antiderivative:
        edges = edges_between(0, max(self.theta[-1], self.half_angle), self.knots)
        return Antiderivative(lambda at: self.power(at) * np.sin(at), edges, tolerance=1e-9)

    @property
    def knots(self) -> Array:
        """The angles at which ``power`` is not analytic."""
        ends = [self.inner_angle, self.half_angle] if self.inner_angle else [self.half_angle]
        is_outside = (self.theta > self.half_angle) | (self.theta < self.inner_angle)
        return np.sort(np.append(ends, self.theta[is_outside]))

    @property
    def in_cone(self) -> NDArray[np.bool_]:
        """Which samples lie within the cone."""
        is_lit = self.theta >= self.inner_angle * (1 - 1e-9)
        return is_lit & (self.theta <= self.half_angle * (1 + 1e-9))

    def level_errors(self) -> Array:
        """Those samples less the fit, in dB."""
        logarithm = np.log(_amplitude(self.samples[:, self.in_cone]))
        return np.asarray(
            DECIBELS_PER_NEPER * (logarithm - self.log_amplitude(self.theta[self.in_cone]))
        )

    def residuals(self) -> tuple[float, float]:
        """The weighted rms of the samples about the fit within the cone, in dB and in radians."""
        theta, samples = self.theta[self.in_cone], self.samples[:, self.in_cone]
        slips = np.angle(samples.sum(axis=0) * np.exp(-1j * self.phase(theta)))
        weights = _weights(_amplitude(samples)) ** 2
        level, phase = np.sqrt(np.average(np.square([self.level_errors(), slips]), 1, weights))
        return float(level), float(phase)


def fit_planes(
    theta: Array,
    samples: ComplexArray,
    half_angle: float,
    terms: int | None = None,
    inner_angle: float = 0.0,
) -> FittedPlanes:
    """Fit the samples, which must cover the cone, and move their phase reference."""
    first = 0
    if inner_angle:
        # From the last sample before the cone, but never from the null itself.
        first = max(int(np.searchsorted(theta, inner_angle * (1 - 1e-9))) - 1, int(theta[0] < 1e-4))
        inner_angle = max(inner_angle, float(theta[first]))
    used = slice(first, first + _window(theta[first:], _amplitude(samples[:, first:]), half_angle))
    near, (e_plane, h_plane) = theta[used], samples[:, used]
    amplitude, copolar = _amplitude(samples[:, used]), (e_plane + h_plane) / 2
    weights = _weights(amplitude)
    level = even_fit(near, np.log(amplitude), weights, terms, near[0] if inner_angle else 0.0)
    phase = even_fit(np.sin(near / 2), unwrapped_phase(near, copolar), weights, terms)
    ratio = (e_plane - h_plane) / 2 * copolar.conj() / (abs(copolar) ** 2 + _SILENCE**2)
    trust = _weights(abs(copolar) + _SILENCE) / (1 + abs(ratio) ** 2)
    real, imaginary = (even_fit(near, part, trust, terms) for part in (ratio.real, ratio.imag))

    def relative_power(angle: Array) -> Array:
        return np.exp(2 * (level(angle) - float(level(angle).max())))

    cone = inner_angle, half_angle
    centre = axial_offset(lambda angle: phase(np.sin(angle / 2)), relative_power, *cone)
    # cos(theta) - 1 is -2 sin(theta / 2)^2, which is -reach^2 (T0 + T1) in the fit's variable.
    coefficients = phase.coefficients.copy()
    coefficients[:2] += 2 * np.pi * centre * phase.reach**2
    axis = np.zeros(1)
    peak = np.linspace(*cone, 201)
    unity = peak[[level(peak).argmax()]] if inner_angle else axis
    delay = 2 * np.pi * centre * (np.cos(theta) - 1)
    referred = samples * np.exp(-level(unity) - 1j * (phase(axis) + delay))
    return FittedPlanes(
        theta=theta,
        samples=referred,
        half_angle=half_angle,
        inner_angle=inner_angle,
        centre=centre,
        log_amplitude=_zero_at(unity, level),
        phase_fit=_zero_at(axis, replace(phase, coefficients=coefficients)),
        imbalance=(real, imaginary),
        between_samples=_interpolant(theta, referred),
    )


def _amplitude(samples: ComplexArray) -> Array:
    return np.asarray(np.maximum(np.sqrt(np.mean(np.abs(samples) ** 2, axis=0)), _SILENCE))


def _weights(amplitude: Array) -> Array:
    return np.asarray(np.clip(amplitude / (_NOISY_BELOW * amplitude.max()), 1e-3, 1))


def _window(theta: Array, amplitude: Array, half_angle: float) -> int:
    """How many samples, from the axis outward, take part in the fit."""
    needed = min(int(np.searchsorted(theta, half_angle * (1 - 1e-9))) + 1, theta.size)
    is_useful = (theta <= _MARGIN * half_angle) & (amplitude > _PLUNGE * amplitude[:needed].min())
    return needed + int(np.cumprod(is_useful[needed:]).sum())


def _zero_at(point: Array, fit: EvenFit) -> EvenFit:
    coefficients = fit.coefficients.copy()
    coefficients[0] -= fit(point)[0]
    return replace(fit, coefficients=coefficients)


def _interpolant(theta: Array, samples: ComplexArray) -> Callable[[Array], ComplexArray]:
    if np.abs(np.angle(samples[np.abs(samples) > _SILENCE])).max(initial=0) > 1e-9:
        return CubicSpline(theta, samples, axis=1)
    # Levels without phase, as from a data sheet, may be far apart: join them in dB, not swinging.
    logarithm = PchipInterpolator(theta, np.log(np.maximum(np.abs(samples), _SILENCE)), axis=1)
    return lambda angle: np.exp(logarithm(angle) + 0j)
