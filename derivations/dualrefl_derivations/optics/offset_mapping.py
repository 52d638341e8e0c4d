"""Snell's law pairs the rays of the two discs, and energy is then a Monge-Ampere equation.

The separated path law reads the same from either end, with k1 and k2 exchanged. So all that
follows holds for the potential F of either disc: ``own`` is a point of that disc, and its partner
lies in the other. Derivatives are Wirtinger's, so a number and its conjugate vary apart.
"""

from functools import cache

from sympy import Expr, Symbol, symbols

from dualrefl_derivations.algebra import change, compact, reduced, solve_linear
from dualrefl_derivations.optics.offset import coupling_form, require_stationary_path

own, own_bar = symbols("own own_bar")
F = Symbol("F", real=True)
#: dF/d(own_bar), and its derivatives by own and by own_bar.
slope, bulge, skew = Symbol("slope"), Symbol("bulge", real=True), Symbol("skew")
slope_bar, skew_bar = symbols("slope_bar skew_bar")
JET = (F, slope, bulge, skew)
CONJUGATES = {own_bar: own, slope_bar: slope, skew_bar: skew}

#: Power per unit area: of the own disc, and of the other with its rate by |partner|^2.
source, target, target_rate = symbols("source target target_rate", real=True)

_BY_OWN = {own: 1, F: slope_bar, slope: bulge}
_BY_OWN_BAR = {own_bar: 1, F: slope, slope: skew}


def conjugated(expression: Expr) -> Expr:
    return expression.xreplace(CONJUGATES | {plain: bar for bar, plain in CONJUGATES.items()})


@cache
def partner() -> Expr:
    """The ray mapping. With the far end fixed, the path law must survive a change of own_bar."""
    require_stationary_path()
    other = Symbol("other")
    # The form's conjugate does not hold own_bar, nor does the other potential.
    stationary = change(coupling_form(own_bar, other) / F, _BY_OWN_BAR)
    return compact(solve_linear(stationary, other, "offset ray mapping"))


def other_potential() -> Expr:
    """What the path law leaves for the potential at the partner."""
    form = compact(coupling_form(own_bar, partner()))
    return form * conjugated(form) / F


@cache
def partner_rates() -> tuple[Expr, Expr]:
    """The partner's derivatives by own and by own_bar."""
    by_own, by_own_bar = (reduced(change(partner(), by)) for by in (_BY_OWN, _BY_OWN_BAR))
    return compact(by_own), compact(by_own_bar)


def reach() -> Expr:
    """|partner|^2. The boundary condition is that it is 1 where |own| is."""
    return partner() * conjugated(partner())


def magnification() -> Expr:
    """The mapping's Jacobian: a tube's area in the other disc, over that in its own."""
    by_own, by_own_bar = partner_rates()
    return by_own * conjugated(by_own) - by_own_bar * conjugated(by_own_bar)


def monge_ampere() -> Expr:
    """Zero when each tube delivers the power that it was given."""
    return target * magnification() - source


def linearised(equation: Expr) -> list[Expr]:
    """Factors c such that the equation changes by Re(c dx), for each member x of the jet."""
    return [
        (1 if member.is_real else 2)
        * change(equation, {member: 1, target: target_rate * reach().diff(member)})
        for member in JET
    ]
