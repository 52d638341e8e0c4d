"""The depths of Galindo's two designs, by a method that shares nothing with the solver's."""

from functools import cache

import mpmath
from sympy import Float, lambdify, tan

from dualrefl_derivations.claims.derived.uniform_example import (
    NUMBERS,
    aperture_radius,
    rim_ray,
    theta1max,
    x2max,
)
from dualrefl_derivations.optics.synthesis import L, derive
from dualrefl_derivations.proofs import Setting
from dualrefl_derivations.symbols import (
    Cp,
    alpha,
    beta,
    beta_slope,
    r1,
    t,
    theta1,
    u,
    w,
    x2p,
    y1,
    y2,
)

_DIGITS = 20


@cache
def depths(laws, branch):
    """y1 and y2 on the axis, by a Taylor-series integration from the rim at 20 digits."""
    derivation = derive(laws)
    case = Setting(
        {**NUMBERS, x2max: branch, beta_slope: 0, x2p: aperture_radius(laws), **rim_ray(laws)}
    )
    known = {symbol: case.put(symbol) for symbol in (alpha, beta, beta_slope, x2p)}
    known |= {t: tan(theta1 / 2), w: 0, L: case.put(Cp)}
    rate = derivation.distance_rate.xreplace({u: derivation.explicit(u)}).xreplace(known)
    slope = lambdify((theta1, r1), rate, "mpmath", cse=True)
    with mpmath.workdps(_DIGITS):
        rim, start = (mpmath.mpf(case.put(one).evalf(_DIGITS)) for one in (theta1max, r1))
        on_axis = mpmath.odefun(lambda step, r: -slope(rim - step, r), 0, start)(rim)
    axis = known | {t: 0, x2p: 0, r1: Float(on_axis, _DIGITS)}
    sub, main = (derivation.explicit(y).xreplace(axis).evalf(_DIGITS) for y in (y1, y2))
    return sub, main
