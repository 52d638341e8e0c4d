"""What any set of laws says of the symbols in a user's statement."""

from collections.abc import Set
from dataclasses import replace
from functools import cache

from sympy import Abs, Eq, Expr, Float, Function, Rational, Symbol, sympify, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.claims.derived.ray_family import along_the_rays, on_a_ray, solved
from dualrefl_derivations.inner import inner_symbol, is_inner
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.residuals import named_laws
from dualrefl_derivations.proofs import Setting, showing

#: What belongs to a ray's neighbours too, and so brings in Snell's law and the flow of power.
_OF_A_TUBE = {*s.DIFFERENTIALS.values(), s.I1, s.I3, s.beta_slope, s.Cp_curvature}
_HALF_TANGENTS = {name: tan(angle / 2) for angle, name in s.HALF_TANGENTS.items()}
#: What differs from ray to ray.
VARYING = {*s.VARIABLES, *_HALF_TANGENTS, *_OF_A_TUBE}
OF_THE_LAWS = {*VARYING, *s.DESIGN}
#: A symbol with one of these names, but not ours, was most likely meant to be.
_RESERVED = {one.name for one in OF_THE_LAWS if not is_inner(one)}


class HeldStill(Function):  # type: ignore[misc]
    """The change in a symbol of the user's own. A proposition notes it, and puts zero for it."""

    is_real = True


def d(quantity: Expr) -> Expr:
    """The change in a quantity from one ray to the next. Symbols of your own are constants.

    Unlike ``symbols.d``, it takes nothing that varies with the ray for a constant.
    """
    quantity = sympify(quantity)
    if beyond := sorted(map(str, quantity.free_symbols & _OF_A_TUBE)):
        raise ValueError(f"the change in {beyond[0]} is of second order, which is not judged")
    own = quantity.free_symbols - OF_THE_LAWS
    held = sum(quantity.diff(one) * HeldStill(one) for one in own)
    return s.d(quantity.xreplace(_HALF_TANGENTS)) + held


def by_the_laws(used: Set[Symbol], laws: Formulation) -> Setting:
    """Every law that bears on these symbols. One that was left out would refute its own effects."""
    if not used & OF_THE_LAWS and not _RESERVED & {one.name for one in used}:
        return Setting()
    known = {*OF_THE_LAWS, *laws.parameters}
    reserved = _RESERVED | {one.name for one in laws.parameters}
    if alike := sorted({one.name for one in used - known} & reserved):
        raise ValueError(
            f"the laws have a different symbol that is also named {alike[0]}. Use theirs, "
            "rename yours, or pass on_a_ray=False"
        )
    laws = _exact(laws)
    positive = [s.r1, s.rho2]
    if any(law.has(s.branch) for law in named_laws(laws).values()):
        positive.append(s.branch * s.x2)  # Those laws take it for the distance from the axis.
    given = Setting(_HALF_TANGENTS | {s.branch: s.x2p / Abs(s.x2p)}, positive=tuple(positive))
    return (_tube(laws) if used & _OF_A_TUBE else _ray(laws)) | given


def _ray(laws: Formulation) -> Setting:
    ray = on_a_ray(laws)
    if laws.energy.free_symbols & _OF_A_TUBE:
        return ray
    length = solved([laws.energy], [s.rho2], ray.values)
    return ray | showing("The mapping of rays fixes the second leg.", length)


def _tube(laws: Formulation) -> Setting:
    bend = d(on_a_ray(laws).values[s.Cp_slope])
    bends = Setting({d(s.Cp_slope): bend, s.Cp_curvature: bend / d(s.x2p)})
    if laws.energy.has(s.I1):
        return along_the_rays(laws) | bends
    # A mapping stands in the place of the energy law, and leaves the power free.
    free = replace(laws, energy=Eq(s.I1, inner_symbol("any_power", positive=True)))
    mapping = laws.energy
    if not mapping.free_symbols & _OF_A_TUBE:
        mapping = Eq(d(mapping.lhs), d(mapping.rhs))
    step = showing("The mapping ties a ray to its neighbour.", solved([mapping], [d(s.x2p)]))
    return _ray(laws) | along_the_rays(free) | bends | step


@cache
def _exact(laws: Formulation) -> Formulation:
    """An index of 1.5 is 3/2."""

    def exact(law: Eq) -> Eq:
        return law.xreplace({number: Rational(str(number)) for number in law.atoms(Float)})

    named = {name: exact(law) for name, law in vars(laws).items() if isinstance(law, Eq)}
    return replace(laws, geometry=tuple(map(exact, laws.geometry)), **named)
