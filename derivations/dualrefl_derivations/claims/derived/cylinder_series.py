"""The Luneberg-Kline series for a plane wave exp(ikx) on a conducting cylinder (Chapter 2).

A reflected ray is known by S = sin(beta/2), where beta is its angle from the x axis, and a point
on it by s, its distance from the caustic. Each coefficient follows from the one before by the
transport equation 2 dv_n/ds + v_n lap(C) = -lap(v_(n-1)), and the total field is zero on the metal.
"""

from functools import cache

import mpmath
import sympy
from sympy import Add, Expr, Matrix, Rational, Symbol, exp, log, sqrt, symbols

b0, s, S = symbols("b0 s S", positive=True)
j, t, n = symbols("j t n", integer=True, positive=True)

_HALF_COSINE = sqrt(1 - S**2)
DIRECTION = Matrix([1 - 2 * S**2, 2 * S * _HALF_COSINE])
#: Snell's law: the normal lies along the change in the ray's direction.
_TURN = DIRECTION - Matrix([1, 0])
BOUNCE = (b0 * _TURN / sqrt(sympy.expand(_TURN.dot(_TURN)))).applyfunc(sympy.cancel)


@cache
def caustic_distance() -> Expr:
    """s0: neighbouring rays meet this far behind the surface."""
    behind = Symbol("behind")
    jacobian = (BOUNCE - behind * DIRECTION).jacobian([behind, S]).det()
    (distance,) = sympy.solve(sympy.factor(jacobian), behind)
    return distance


def phase() -> Expr:
    """C: the incident wave's path to the surface, and the path from there."""
    return BOUNCE[0] + s - caustic_distance()


@cache
def _metric() -> tuple[Matrix, Expr]:
    """The inverse metric of the coordinates (s, S), and the logarithm of their area element."""
    jacobian = (BOUNCE + (s - caustic_distance()) * DIRECTION).jacobian([s, S])
    metric = (jacobian.T * jacobian).applyfunc(sympy.factor)
    return metric.inv().applyfunc(sympy.factor), log(sympy.factor(metric.det())) / 2


def _gradient(scalar: Expr) -> Matrix:
    return Matrix([scalar.diff(s), scalar.diff(S)])


def laplacian(scalar: Expr) -> Expr:
    inverse, log_area = _metric()
    slope, area_slope = _gradient(scalar), _gradient(log_area)
    drift = inverse[:, 0].diff(s) + inverse[:, 1].diff(S) + inverse * area_slope
    bending = inverse.multiply_elementwise(slope.jacobian([s, S]))
    return sum(bending) + slope.dot(drift.applyfunc(sympy.cancel))


def _relative_laplacian(logarithm: Expr) -> Expr:
    """lap(f) / f from log(f), in which powers and roots have become rational."""
    slope = _gradient(logarithm)
    return laplacian(logarithm) + slope.dot(_metric()[0] * slope)


@cache
def optics_amplitude() -> Expr:
    """v_0: it spreads as the transport equation says, from -1 on the metal."""
    decay = sympy.integrate(sympy.cancel(laplacian(phase())) / 2, (s, caustic_distance(), s))
    return -exp(-decay)


@cache
def correction(order: int) -> Expr:
    """v_n / v_0, by integrating the transport equation along a ray from the metal."""
    if order == 0:
        return Rational(1)
    earlier, logarithm = correction(order - 1), log(-optics_amplitude())
    crossed = 2 * _gradient(logarithm).dot(_metric()[0] * _gradient(earlier))
    rate = -(laplacian(earlier) + crossed + earlier * _relative_laplacian(logarithm)) / 2
    # The rate is a sum of powers of s, none of them 1/s.
    powers = (part.as_coeff_exponent(s) for part in Add.make_args(sympy.expand(rate)))
    integral = Add(*(weight * s ** (m + 1) / (m + 1) for weight, m in powers))
    return sympy.expand(integral - integral.subs(s, caustic_distance()))


def series_term(j: Expr, t: Expr, n: Expr) -> Expr:
    """What a(j, t, n) multiplies in v_n."""
    return (b0 * S / (2 * s)) ** (j + Rational(1, 2)) / (2 * S ** (2 * t + n) * (16 * b0) ** n)


@cache
def recurrence() -> dict[tuple[int, int], Expr]:
    """For every order at once: a(j, t, n) is the sum of these weights times a(j-p, t-q, n-1)."""
    spread, grazing = symbols("spread grazing", positive=True)
    logarithm = sympy.expand_log(log(series_term(j, t, n - 1)))
    rescaled = (series_term(j, t, n - 1) / series_term(j, t, n)).expand().powsimp()
    transported = sympy.cancel(2 * logarithm.diff(s) + laplacian(phase()))
    # Each side of the transport equation, over series_term(j, t, n) / s.
    left = sympy.cancel(s * transported)
    right = -s * _relative_laplacian(logarithm) * rescaled
    right = sympy.cancel(right.subs(s, b0 * S / (2 * spread)))
    polynomial = sympy.Poly(sympy.expand(right).subs(S, 1 / sqrt(grazing)), spread, grazing)
    return {
        (p, q): sympy.factor(weight.subs({j: j - p, t: t - q}, simultaneous=True) / left)
        for (p, q), weight in sorted(polynomial.terms())
    }


def exact_far_field(size: int, angles: list[mpmath.mpf]) -> list[mpmath.mpc]:
    """The Bessel series for k b0 = size, over the geometrical-optics far field, at each beta."""
    hankel = [mpmath.hankel1(order, size) for order in (0, 1)]
    while abs(hankel[-1]) < 1 / mpmath.eps:
        hankel.append(2 * (len(hankel) - 1) * hankel[-1] / size - hankel[-2])
    modes = [(2 if order else 1) * h.real / h for order, h in enumerate(hankel)]

    def ratio(beta: mpmath.mpf) -> mpmath.mpc:
        total = mpmath.fsum(mode * mpmath.cos(m * beta) for m, mode in enumerate(modes))
        sine = mpmath.sin(beta / 2)
        optics = mpmath.sqrt(mpmath.pi * size * sine) / 2 * mpmath.expj(-2 * size * sine)
        return total * mpmath.expjpi(-0.25) / optics

    return [ratio(beta) for beta in angles]
