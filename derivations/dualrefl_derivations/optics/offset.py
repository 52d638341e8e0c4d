"""Offset reflectors: the path law separates into a function of each surface.

The feed is at the origin, the beam runs along +z with a flat phase, and y = 0 is the plane of
symmetry. A ray is named by two points of the unit disc, as complex numbers: a, the stereographic
image of its direction in the feed's cone, and b, its place in the aperture. Its path is L when

    W(a) V(b) = |k0 + k1 conj(a) + k2 b + k3 conj(a) b|^2

where the potential W holds the subreflector's distance, and V the main reflector's height.
"""

from dataclasses import dataclass
from functools import cache

from sympy import Expr, I, Matrix, Poly, Symbol, expand, factor_list, sqrt, symbols

from dualrefl_derivations import laws
from dualrefl_derivations.algebra import (
    FormulationError,
    Steps,
    cancelled,
    reduced,
    residual,
    solve_in_turn,
    solve_linear,
)
from dualrefl_derivations.laws import SPATIAL, at_main, at_sub, first_leg, second_leg
from dualrefl_derivations.symbols import I1, I3, Cp, Cp0, r1, rho2, rho3

a_x, a_y, b_x, b_y = symbols("a_x a_y b_x b_y", real=True)
#: The tangents of half the feed's tilt, and of half its cone's half angle.
tilt, cone = symbols("tilt cone", real=True)
#: The aperture's centre and radius, and the path from the feed to the plane z = 0.
centre, radius, L = symbols("centre radius L", real=True)
W, V = symbols("W V", real=True)
COUPLING = k0, k1, k2, k3 = symbols("k0:4", real=True)

height = at_main[2]
BEAM = Matrix([0, 0, 1])
#: A ray's stereographic coordinate from +z is a ratio of these: tilting is a Moebius change.
_ABOVE, _BELOW = cone * (a_x + I * a_y) + tilt, 1 - tilt * cone * (a_x + I * a_y)


def size_squared(number: Expr) -> Expr:
    return expand(number * number.conjugate())


def components(names: Matrix, values: Matrix) -> Steps:
    return dict(zip(names, values, strict=True))


_SCALE = reduced(size_squared(_ABOVE) + size_squared(_BELOW))
#: The feed ray's unit vector, and the point of the aperture.
DIRECTION = (
    Matrix(
        [
            *expand(2 * _ABOVE * _BELOW.conjugate()).as_real_imag(),
            size_squared(_BELOW) - size_squared(_ABOVE),
        ]
    )
    / _SCALE
)
LANDING = Matrix([centre + radius * b_x, radius * b_y, 0])

_SETTING = (
    components(laws.at_feed, Matrix([0, 0, 0]))
    | components(laws.third_leg, BEAM)
    | components(laws.at_aperture, LANDING)
    | {Cp0: 0, Cp: L}
)


@cache
def legs() -> Steps:
    """Both reflectors' points and the leg between them, from the first leg and the height."""
    equations = [residual(law).xreplace(_SETTING) for law in (*SPATIAL.geometry, SPATIAL.path)]
    ends = solve_in_turn(
        [*equations[:3], *equations[6:]], [*at_sub, *at_main[:2], rho3, rho2], "offset ray"
    )
    return ends | solve_in_turn(equations[3:6], list(second_leg), "offset ray")


@cache
def closure() -> Expr:
    """Zero when the second leg's direction is a unit vector, as the first leg's is."""
    second = (rho2 * second_leg).xreplace(legs())
    excess = expand((second.dot(second) - rho2**2).xreplace(legs()))
    return expand(excess.subs(first_leg[1] ** 2, 1 - first_leg[0] ** 2 - first_leg[2] ** 2))


@dataclass(frozen=True)
class Separation:
    """The two potentials, in r1 and the height, and the four real constants that couple them."""

    sub: Expr
    main: Expr
    coupling: Steps


def coupling_form(a_bar: Expr, b: Expr) -> Expr:
    return k0 + k1 * a_bar + k2 * b + k3 * a_bar * b


@cache
def separation() -> Separation:
    """The closure is linear in 1/r1 and in the height, so it factors but for a remainder."""
    step, nearness = "separating the path law", Symbol("nearness")
    bilinear = Poly(expand(closure().subs(r1, 1 / nearness) * nearness), nearness, height)
    if bilinear.degree_list() != (1, 1):
        raise FormulationError(step, "it is not linear in 1/r1 and in the height")
    both, near, high, neither = map(
        bilinear.coeff_monomial, (nearness * height, nearness, height, 1)
    )
    ray = components(first_leg, DIRECTION)
    sub = _SCALE / r1 + reduced(_SCALE * (high / both).xreplace(ray))
    main = L**2 * height + reduced(L**2 * near / both)
    remainder = cancelled(_SCALE * L**2 * (near * high / both**2 - neither / both).xreplace(ray))

    # In the plane of symmetry the remainder is a perfect square, which gives the constants.
    number, factors = factor_list(remainder.subs({a_y: 0, b_y: 0}))
    form = Poly(sqrt(number) * factors[-1][0], a_x, b_x)
    coupling = dict(zip(COUPLING, map(form.coeff_monomial, (1, a_x, b_x, a_x * b_x)), strict=True))
    whole = size_squared(coupling_form(a_x - I * a_y, b_x + I * b_y)).xreplace(coupling)
    if sub.has(b_x, b_y) or main.has(a_x, a_y) or cancelled(whole - remainder) != 0:
        raise FormulationError(step, "its remainder is not the square of a bilinear form")
    return Separation(sub, main, coupling)


def normal(reflector: str) -> Matrix:
    """Snell's law says that one vector is normal to every step along a reflector."""
    law, step = {
        "sub": (SPATIAL.snell_sub, laws.along_sub),
        "main": (SPATIAL.snell_main, laws.along_main),
    }[reflector]
    # With this sign it points to the side that the rays are on.
    return -Matrix([residual(law).xreplace(_SETTING)]).jacobian(step).T


def require_stationary_path() -> None:
    """Snell's law at the subreflector says that a step along it keeps the path law true."""
    on_sub = legs()[rho2].subs(r1, sqrt(at_sub.dot(at_sub)))
    excess = (at_main - at_sub).dot(at_main - at_sub) - on_sub**2
    gradient = Matrix([excess]).jacobian(at_sub).T.subs(sqrt(at_sub.dot(at_sub)), r1)
    crossed = gradient.cross(normal("sub")).xreplace(legs()).xreplace(legs())
    if any(cancelled(part) != 0 for part in crossed):
        raise FormulationError(
            "offset ray mapping", "Snell's law does not keep the path stationary"
        )


def ray() -> Steps:
    """A whole ray, from its two points of the disc and the potentials there."""
    separated = separation()
    steps = components(first_leg, DIRECTION) | {
        r1: solve_linear(separated.sub - W, r1, "offset ray"),
        height: solve_linear(separated.main - V, height, "offset ray"),
    }
    steps |= legs()
    for reflector in ("sub", "main"):
        across, length = normal(reflector), Symbol(f"{reflector}_turn", positive=True)
        steps[length] = sqrt(across.dot(across))
        steps |= components(laws.vector(f"{reflector}_normal"), across / length)
    return steps


@cache
def densities() -> tuple[Expr, Expr]:
    """The two sides of the energy law: the power per unit area of the disc of a, and of b."""
    tube = components(first_leg, DIRECTION)
    for turn, move, a, b in zip(laws.turns, laws.moves, (a_x, a_y), (b_x, b_y), strict=True):
        tube |= components(turn, DIRECTION.diff(a)) | components(move, LANDING.diff(b))
    # A tube's solid angle does not depend on the tilt.
    sent, arrived = (
        reduced(cancelled(side.xreplace(tube).subs(tilt, 0))) for side in SPATIAL.energy.args
    )
    assert sent.has(I1) and arrived.has(I3)
    return sent, arrived
