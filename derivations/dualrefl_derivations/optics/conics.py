"""The classical pairs: a conic subreflector and a parabolic main reflector with a common focus.

The focus is a point of the profiles' plane. On the axis, it gives the Cassegrain and Gregorian
telescopes; off it, the point sweeps out a ring, and the pair is a displaced-axis antenna.
"""

from functools import cache

from sympy import Eq, Expr, Symbol, symbols

from dualrefl_derivations.algebra import compact, reduced, residual, solve_in_turn, solve_linear
from dualrefl_derivations.laws import AXIAL
from dualrefl_derivations.optics.half_angles import in_half_angles
from dualrefl_derivations.symbols import Cp, Cp0, r1, rho2, rho3, t, theta3, u, x1, x2, x2p, y1, y2

focus_x, focus_z = symbols("focus_x focus_z", real=True)
#: Signed length from the subreflector to the focus: negative where the focus is virtual.
to_focus = Symbol("to_focus", real=True)
#: The path from the feed to the focus. Rays that meet in a point share one path to it.
focal_path = Symbol("focal_path", real=True)
#: tan(theta1/2) and x2' of the ray nearest the feed's axis.
inner_t, inner_x2p = symbols("inner_t inner_x2p", real=True)

#: The laws of a second leg that ends at the focus.
_TO_FOCUS = {x2: focus_x, y2: -focus_z, rho2: to_focus, rho3: 0, Cp0: 0, Cp: focal_path}
FOCUS = tuple(law.subs(_TO_FOCUS) for law in (*AXIAL.geometry[2:4], AXIAL.path))


def _flat_phase(laws: tuple[Eq, ...]) -> list[Expr]:
    return [in_half_angles(residual(law).subs({theta3: 0, Cp0: 0})) for law in laws]


@cache
def mapping() -> Expr:
    """x2' of the feed ray t: a ratio of two linear functions."""
    radial, *others = _flat_phase(FOCUS)
    geometry = _flat_phase(AXIAL.geometry)
    on_sub = solve_in_turn([*geometry[:2], *others], [x1, y1, to_focus, r1], "conic")
    direction = solve_linear(reduced(radial.xreplace(on_sub)), u, "conic")

    # From the focus on, the subreflector no longer matters.
    laws = [*geometry, *_flat_phase((AXIAL.path, *FOCUS[:2]))]
    on_sub = solve_in_turn([radial, *others], [x1, y1, r1], "parabola")
    beyond = [law.xreplace(on_sub) for law in laws[2:7]]
    landing = solve_in_turn(beyond, [x2, y2, rho3, rho2, x2p], "parabola")[x2p]
    return compact(reduced(landing).subs(u, direction))


def focus_on_rim_ray() -> dict[Symbol, Expr]:
    """The focus lies on the rim's second ray, just where it sends the inner ray to its place.

    Here t, u and r1 belong to the rim ray.
    """
    laws = _flat_phase((*AXIAL.geometry[:2], *FOCUS))
    focus = solve_in_turn(laws, [x1, y1, focus_x, focus_z, focal_path], "focus")
    miss = mapping().subs(t, inner_t).xreplace(focus) - inner_x2p
    distance = compact(solve_linear(reduced(miss), to_focus, "focus"))
    return {to_focus: distance} | {
        key: compact(focus[key]) for key in (focus_x, focus_z, focal_path)
    }
