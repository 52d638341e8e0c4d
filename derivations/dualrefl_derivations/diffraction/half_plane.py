"""Sommerfeld's half plane, and the edge waves that Keller and Kouyoumjian-Pathak take from it.

The exact field is U = v(phi - incidence) -+ v(phi + incidence), the upper sign for E along the
edge. Take from v the plane wave, where that is lit, and what remains is an edge wave

    D exp(ikr) / sqrt(r).

D is finite at the shadow boundary, where it jumps by as much as the plane wave. Kouyoumjian and
Pathak use it for curved wavefronts by putting a distance parameter L for r. Far from the
boundary it no longer depends on L, and is Keller's secant (3.6).
"""

from functools import cache
from typing import Any

import sympy
from sympy import Expr, Function, I, Symbol, cos, erfc, exp, pi, sqrt, symbols

from dualrefl_derivations.diffraction.notation import incidence, k, phi

r = Symbol("r", positive=True)
#: Either of phi - incidence and phi + incidence. ``side`` is +1 where its plane wave is lit.
angle, side = symbols("angle side", real=True)
#: L is negative for a wave that has passed a focus. The principal root serves both signs.
L, root = Symbol("L", real=True), Symbol("root")
ROOT = sqrt(-2 * I * k * L)


class erfcx(Function):  # type: ignore[misc]
    """exp(z^2) erfc(z), which floating point can give where its two factors have lost all phase."""

    def fdiff(self, argindex: int = 1) -> Expr:
        z = sympy.Dummy()
        rate = sympy.expand((exp(z**2) * erfc(z)).diff(z).subs(erfc(z), exp(-(z**2)) * erfcx(z)))
        return rate.subs(z, self.args[0])

    def _numpycode(self, printer: Any) -> str:
        return f"special.erfcx({printer._print(self.args[0])})"

    def _mpmathcode(self, printer: Any) -> str:
        (z,) = self.args
        return f"({printer._print(exp(z**2) * erfc(z))})"


def plane_wave(direction: Expr) -> Expr:
    """A unit plane wave, seen at this angle from its source."""
    return exp(-I * k * r * cos(direction))


def sommerfeld(direction: Expr) -> Expr:
    """One of the two terms of the exact solution."""
    return plane_wave(direction) * erfc(-ROOT.subs(L, r) * cos(direction / 2)) / 2


@cache
def uniform_coefficient() -> Expr:
    """D, in terms of ``angle``, ``side`` and ``root``."""
    c = cos(angle / 2)
    # erfc(-z) = 2 - erfc(z), so on either side the remainder is one small erfc.
    z = side * root * c
    remainder = -side * plane_wave(angle) * exp(-(z**2)) * erfcx(z) / 2
    distance = (root * exp(I * pi / 4)) ** 2 / (2 * k)
    bare = sympy.powsimp(remainder * exp(-I * k * r)).subs({r: distance, cos(angle): 2 * c**2 - 1})
    bare = bare.replace(exp, lambda phase: exp(sympy.expand(phase).subs(side**2, 1)))
    return bare * root * exp(I * pi / 4) / sqrt(2 * k)


def _far_from_boundary(expression: Expr) -> Expr:
    z = sympy.Dummy(positive=True)
    tail = sympy.limit(z * exp(z**2) * erfc(z), z, sympy.oo)
    return expression.replace(erfcx, lambda argument: tail / argument)


@cache
def keller_coefficient() -> Expr:
    """The limit of D far from the boundary."""
    return _far_from_boundary(uniform_coefficient())


#: k times the edge ray's path less the optics ray's. For the half plane it is 2 k r cos(angle/2)^2.
detour = Symbol("detour", real=True)


def transition() -> tuple[Expr, Expr]:
    """The edge wave on the lit side, and its limit, over the optics field delayed by the detour.

    In this form they need no L, which is how Lee and Deschamps carry them over to other waves.
    """
    root_of_r = root * exp(I * pi / 4) / sqrt(2 * k)
    wave = (uniform_coefficient() / root_of_r).subs(side, 1)
    wave = wave.subs(root, sqrt(-I * detour) / cos(angle / 2))
    return wave, _far_from_boundary(wave)


#: The incident field at the edge, and its gradient across the rays, toward greater ``incidence``.
incident, incident_slope = symbols("incident incident_slope")
#: -1 for the wave that ends the incident field, and +1 for the one that ends the reflected field.
mirrored = Symbol("mirrored", real=True)


@cache
def edge_wave() -> Expr:
    """D times the incident field, with Hwang and Kouyoumjian's term for that field's slope.

    Turning a plane wave gives a field that is zero at the edge and has a slope there, so turning
    its edge wave gives what such a field diffracts.
    """
    # Seen from the edge, the direction of greater incidence is a right angle beyond the source.
    slope_of_turned = plane_wave(phi - incidence).diff(incidence).diff(r)
    slope_of_turned = slope_of_turned.subs({r: 0, phi: incidence + pi / 2})
    coefficient = uniform_coefficient()
    turned = coefficient.diff(angle) * (phi + mirrored * incidence).diff(incidence)
    return incident * coefficient + incident_slope * turned / slope_of_turned
