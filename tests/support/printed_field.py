"""Galindo's edge field from the printed equations alone: the check on the runtime's model of it."""

import math
from functools import cache

import mpmath
from sympy import csc, lambdify, pi, sin

from dualrefl_derivations.claims.diffraction import two_edges
from dualrefl_derivations.claims.diffraction.rim_field import PLATEAU
from dualrefl_derivations.claims.diffraction.standard_set import (
    aperture_fields,
    edge,
    far_edge_angle,
    optics,
    rim_direction,
)
from dualrefl_derivations.claims.diffraction.symbols import Gamma2, d, k, theta2m
from dualrefl_derivations.claims.diffraction.two_edges import Z1, Z2
from dualrefl_derivations.symbols import x2


@cache
def _compiled(laws):
    put = aperture_fields(laws).put
    secant = two_edges.NEAR_PLATEAU.rhs.subs(PLATEAU, 0)
    mirrored = (secant - two_edges.NEAR_BRACKET.rhs).replace(csc, lambda angle: 1 / sin(angle))
    parts = [secant, 1 / mirrored, PLATEAU, two_edges.FAR_BRACKET.rhs]
    return (
        lambdify((Gamma2, k), [put(part) for part in parts], "mpmath"),
        lambdify(
            (Gamma2, k, Z1, Z2), [put(one) for one in (x2, d(x2), optics, edge)], "mpmath", cse=True
        ),
    )


def fields(laws, wavelengths):
    """x2, dx2/dGamma2, and the two fields, for a subreflector that many wavelengths across.

    Beyond the shadow boundary the plateau is mirrored. The report takes the phase from R, which
    it keeps continuous, so its lobe does not change sign there as (3.37) does.
    """
    brackets, in_aperture = _compiled(laws)
    hidden_beyond, wavenumber = float(far_edge_angle(laws)), wavelengths * mpmath.pi

    @cache
    def at(angle):
        direct, sine, plateau, far = brackets(angle, wavenumber)
        near = direct - (1 / sine if abs(sine) * plateau > 1 else math.copysign(plateau, sine))
        near *= math.copysign(1, sine)
        radius, spread, smooth, rough = in_aperture(
            angle, wavenumber, near, far if angle < hidden_beyond else 0
        )
        return radius, spread, smooth, rough

    return at


def over_the_aperture(laws, wavelengths, *integrands):
    """Integrate functions of (optics, edge) over the aperture's area, in smooth pieces."""
    at, put = fields(laws, wavelengths), aperture_fields(laws).put
    boundary = float(put(theta2m))
    half_width = 2 * mpmath.asin(1 / float(put(PLATEAU).subs(k, wavelengths * pi)))
    breaks = [0, 0.3, 0.7, float(far_edge_angle(laws)), boundary - 0.07]
    breaks += [boundary - half_width, boundary, boundary + half_width, float(rim_direction(laws))]

    def integral(integrand):
        def ring(angle):
            radius, spread, *both = at(angle)
            return integrand(*both) * radius * spread

        return mpmath.quad(ring, breaks, method="gauss-legendre", maxdegree=4)

    return list(map(integral, integrands))
