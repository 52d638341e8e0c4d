"""Chapters 3 and 5: the figures in the prose that only a computation can check."""

import math
from dataclasses import replace
from functools import cache

import mpmath
from sympy import (
    Float,
    asin,
    pi,
)

from dualrefl_derivations.claims.diffraction import phasors
from dualrefl_derivations.claims.diffraction.names import (
    k,
    theta2m,
)
from dualrefl_derivations.claims.diffraction.rim_field import PLATEAU
from dualrefl_derivations.claims.diffraction.standard_set import (
    aperture_fields,
    fields,
    over_the_aperture,
    rim_direction,
    standard,
)
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.proofs import (
    Claims,
    Status,
    Step,
    Verdict,
    approximation,
    checked,
    judge,
    quoted,
)

claims = Claims()

_REPORTS_FIELD = Step(
    "Evaluate the report's own field, (3.37) and (3.79) to (3.93), with E along the edge."
)
_OVERSTATED = "The field is that of the report's model, whose lobe is too strong; see (3.23)."


def _evaluated(laws: Formulation, figure: str, value: mpmath.mpf) -> Verdict:
    return quoted(figure, Float(value), steps=(*standard(laws).steps, _REPORTS_FIELD))


def _within(what: str, value: mpmath.mpf, low: float, high: float) -> Verdict:
    found = f"{what} is {float(value):.3g}; its distance from the range {low:g} to {high:g}"
    return checked(found, max(low - value, 0, value - high), at_most=0, steps=(_REPORTS_FIELD,))


@claims.add(
    "3.plateau-width", "The plateau is narrow", "Usually less than 1 or 2 deg", Status.CHECKED
)
def plateau_width(laws: Formulation) -> Verdict:
    width = aperture_fields(laws).put(2 * asin(1 / PLATEAU)).subs(k, 2 * pi)
    return _within(
        "its width in degrees at the lowest frequency, k = 2 pi,",
        mpmath.degrees(float(width)),
        0,
        2,
    )


@claims.add("3.lobe-place", "Where the lobe lies", "Slightly inside x2m = 10", Status.CHECKED)
def lobe_place(laws: Formulation) -> Verdict:
    return _within(
        "x2' of the shadow boundary",
        fields(laws, 2)(float(standard(laws).put(theta2m)))[0],
        9.5,
        10,
    )


@claims.add(
    "3.lobe-width",
    "The lobe's extent at k = 2 pi",
    "Significant from x2' = 9 to 10",
    Status.CHECKED,
    note=f"Significant is taken as more than half the optics field. {_OVERSTATED}",
)
def lobe_width(laws: Formulation) -> Verdict:
    at = fields(laws, 2)
    start = mpmath.findroot(lambda angle: abs(at(angle)[3]) / at(angle)[2] - 0.5, (1.25, 1.3))
    return _evaluated(laws, "9", at(start)[0])


@claims.add(
    "3.lobe-phase",
    "The lobe's phase",
    "About 180 deg from the rest of the aperture",
    Status.APPROXIMATION,
    note=_OVERSTATED,
)
def lobe_phase(laws: Formulation) -> Verdict:
    *_, lobe = fields(laws, 2)(float(standard(laws).put(theta2m)) - 1e-6)
    dropped = "the 45 deg of (3.21) (degrees short of 180, on the inner side of the lobe)"
    return approximation(dropped, 180 - abs(mpmath.degrees(mpmath.arg(lobe))), at_most=46)


@claims.add(
    "3.ripple",
    "The level where the two edges interfere",
    "About -20 dB from the optics field, for x2' up to 6",
    Status.CHECKED,
)
def ripple(laws: Formulation) -> Verdict:
    samples = map(fields(laws, 2), mpmath.linspace(0.001, 1, 101))
    peak = max(abs(rough) / smooth for radius, _, smooth, rough in samples if radius <= 6)
    return _within("its peak in dB at k = 2 pi", 20 * mpmath.log10(peak), -25, -15)


@cache
def _gains(laws: Formulation, wavelengths: int) -> tuple[mpmath.mpf, mpmath.mpf]:
    """Of the total field, and of its amplitude with a flat phase, over that of the optics field."""
    ideal, actual, levelled = over_the_aperture(
        laws,
        wavelengths,
        lambda smooth, _: smooth,
        lambda smooth, rough: smooth + rough,
        lambda smooth, rough: abs(smooth + rough),
    )
    return abs(actual / ideal) ** 2, (levelled / ideal) ** 2


def _estimate(printed: int, fraction: mpmath.mpf) -> Verdict:
    found = 100 * float(fraction)
    dropped = f"the integral over the aperture, which gives {found:.1f} % (error in points)"
    return replace(approximation(dropped, found - printed, at_most=40), steps=(_REPORTS_FIELD,))


def gain_figures(wavelengths: int, words: str, loss: int, recovery: int) -> None:
    where = f"at k = {wavelengths} pi"
    note = f"It is a rough estimate from the lobe's area. {_OVERSTATED}"

    @claims.add(
        f"3.gain-loss-{wavelengths}",
        f"Loss of gain {where}",
        f"{words} {loss} %",
        Status.APPROXIMATION,
        note=note,
    )
    def lost(laws: Formulation) -> Verdict:
        return _estimate(loss, 1 - _gains(laws, wavelengths)[0])

    @claims.add(
        f"5.area-gained-{wavelengths}",
        f"Effective area that a flat phase could recover {where}",
        f"Of the order of {recovery} %",
        Status.APPROXIMATION,
        note=note,
    )
    def recovered(laws: Formulation) -> Verdict:
        actual, levelled = _gains(laws, wavelengths)
        return _estimate(recovery, levelled / actual - 1)


gain_figures(2, "As great as", 40, 30)
gain_figures(6, "About", 15, 10)


@claims.add(
    "3.monotonic",
    "The edge rays do not cross before the aperture",
    "Gamma2 is a monotonic function of x2'",
    Status.CHECKED,
)
def monotonic(laws: Formulation) -> Verdict:
    angles = mpmath.linspace(0.001, float(rim_direction(laws)), 101)
    least = min(spread for _, spread, *_ in map(fields(laws, 2), angles))
    return _within("the least dx2/dGamma2 of 101 rays", least, 0, math.inf)


@claims.add(
    "5.42",
    "The spreading of the new edge rays, by a finite difference",
    "dx2n'/dGamma2n is taken between neighbouring rays, 0.05 apart in x2'",
    Status.APPROXIMATION,
    note="It is measured on the uncorrected parabola.",
)
def finite_difference(laws: Formulation) -> Verdict:
    at, angle = fields(laws, 2), mpmath.mpf(1.37)
    radius, spread, *_ = at(angle)
    neighbour = mpmath.findroot(lambda other: at(other)[0] - radius - 0.05, angle + 0.005)
    dropped = "the curvature of x2(Gamma2) (relative error at the lobe of Standard Set 1)"
    return approximation(dropped, 0.05 / (neighbour - angle) / spread - 1, at_most=0.01)


@claims.add(
    "5.smooth-optics",
    "The optics field is smooth beside the edge field",
    "(5.8) leaves out the slope of the optics field",
    Status.APPROXIMATION,
)
def smooth_optics(laws: Formulation) -> Verdict:
    at, angle = fields(laws, 2), mpmath.mpf(1.3)
    smooth, rough = (
        mpmath.diff(lambda other, n=n: mpmath.log(abs(at(other)[n])), angle) for n in (2, 3)
    )
    dropped = "that slope (as a fraction of the term kept, at x2' = 9 and k = 2 pi)"
    exact = judge(phasors.RATIO_SLOPE, phasors.slopes(laws))
    return approximation(dropped, smooth / rough, at_most=0.3, exact=exact)


@claims.add(
    "5.power",
    "The field to synthesize carries the feed's power",
    "(5.25) uses I of (5.6) as it stands",
    Status.APPROXIMATION,
    note="So the feed's rays run out short of the axis. The report stops near x2' = 6.",
)
def power_of_the_correction(laws: Formulation) -> Verdict:
    asked, supplied = over_the_aperture(
        laws, 2, lambda smooth, rough: abs(smooth - rough) ** 2, lambda smooth, _: smooth**2
    )
    dropped = "the power that the correction adds (as a fraction of the feed's, at k = 2 pi)"
    return approximation(dropped, asked / supplied - 1, at_most=0.6)
