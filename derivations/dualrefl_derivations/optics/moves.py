"""Fermat's principle: how a ray's path changes when one part of the system is moved a little.

The new ray meets the part at the old point, carried along by the move and then slid along the
surface. A slide changes no path, which is Snell's law. So only the move counts, and to first order
no new ray need be traced.
"""

from sympy import Dummy, Expr, Matrix, sqrt

from dualrefl_derivations.laws import vector
from dualrefl_derivations.optics import tubes
from dualrefl_derivations.symbols import r1, rho2

#: A small shift and rotation vector, and the ray's point as seen from the pivot.
shift, turn, arm = map(vector, ("shift", "turn", "arm"))


def path_change(displacement: Matrix) -> Expr:
    """To first order, when the point between two legs is displaced and their far ends are held."""
    size, before, after = Dummy(real=True), Dummy(positive=True), Dummy(positive=True)
    first = before * tubes.arriving + size * displacement
    second = after * tubes.leaving - size * displacement
    legs = {r1: sqrt(first.dot(first)), rho2: sqrt(second.dot(second))}
    media = {tubes.indices[0]: tubes.n_before, tubes.indices[1]: tubes.n_after}
    rate = tubes.optical_path().xreplace(legs | media).diff(size).subs(size, 0).factor(deep=True)
    return rate.subs({ray.dot(ray): 1 for ray in (tubes.arriving, tubes.leaving)}).expand()


def path_rates() -> list[Expr]:
    """The derivatives by each part of the shift, and then of the rotation vector."""
    change = path_change(shift + turn.cross(arm))
    return [change.diff(part).factor() for part in (*shift, *turn)]
