"""Any laws as residuals and their Jacobian, which is all that the general solver needs.

A ray has twelve unknowns. Eleven laws and the choice of a parameter along the rays fix them, and
Snell's law at the second surface is left over as a check.
"""

from dataclasses import dataclass

import numpy as np
from sympy import Derivative, Eq, Expr, Rational, S, Symbol, Tuple, prime
from sympy.core.function import AppliedUndef

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import (
    FormulationError,
    real_change,
    real_form,
    residual,
    with_short_constants,
)
from dualrefl_derivations.description import Collimated
from dualrefl_derivations.inner import inner_symbols
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.symbols import d

UNKNOWNS = (
    s.theta1,
    s.theta2,
    s.theta3,
    s.r1,
    s.rho2,
    s.rho3,
    s.x1,
    s.y1,
    s.x2,
    s.y2,
    s.x2p,
    s.Cp0,
)
RATES = tuple(map(d, UNKNOWNS))


#: alpha + beta, the constant in Cp, and the scale of I3, which the rims decide.
CONSTANTS = separation, path_constant, power_scale = inner_symbols(
    "separation path_constant power_scale"
)
#: More derivatives of what the design prescribes, and I3 over its scale.
I1_slope, I3_slope, I3_shape, beta_curvature, order = inner_symbols(
    "I1_slope I3_slope I3_shape beta_curvature order"
)
PRESCRIBED = (s.alpha, s.beta, s.beta_slope, s.Cp, s.Cp_slope, s.Cp_curvature, s.I1, s.I3)

_STEP = "counting the laws"
#: How the prescribed functions depend on the unknowns and the constants.
_THROUGH = {
    s.theta1: {
        s.alpha: -s.beta_slope,
        s.beta: s.beta_slope,
        s.beta_slope: beta_curvature,
        s.I1: I1_slope,
    },
    s.x2p: {s.Cp: s.Cp_slope, s.Cp_slope: s.Cp_curvature, s.I3: I3_slope},
    separation: {s.beta: S.One},
    path_constant: {s.Cp: S.One},
    power_scale: {s.I3: I3_shape},
}


@dataclass(frozen=True)
class LawResiduals:
    """Each law by name, as an expression that is zero when it holds."""

    laws: dict[str, Expr]
    #: The derivatives of each that are not zero, by an unknown, its rate or a constant.
    jacobian: dict[str, dict[Symbol, Expr]]


def law_residuals(formulation: Formulation) -> LawResiduals:
    """Raises a FormulationError unless the laws are well posed."""
    if taken := [symbol for symbol in formulation.parameters if symbol in _given(formulation)]:
        raise FormulationError("parameters", f"the name {taken[0]} is taken; choose another")
    laws = {
        name: _prepared(name, law, formulation) for name, law in named_laws(formulation).items()
    }
    jacobian = {name: _derivatives(name, law) for name, law in laws.items()}
    found = LawResiduals(laws, jacobian)
    _require_well_posed(found, formulation)
    for name in ("snell_sub", "energy", "snell_main"):
        if name not in laws:
            raise FormulationError(
                _STEP, f"`{name}` must be an equation, since the solver reads it"
            )
    return found


def _given(formulation: Formulation) -> set[Symbol]:
    """The symbols that get their values from the solver, and so cannot be parameters."""
    given = {*UNKNOWNS, *PRESCRIBED, *s.DIFFERENTIALS.values(), s.t, s.u, s.w, s.branch}
    if (optics := formulation.optics) is not None:
        for surface in optics.surfaces:
            given |= {s.radius, s.incidence} & Tuple(surface.phase, surface.share_kept).free_symbols
        if isinstance(optics.source, Collimated):
            given |= {s.theta1max, s.x1max}
    return given


def named_laws(formulation: Formulation) -> dict[str, Eq]:
    geometry = {f"geometry[{place}]": law for place, law in enumerate(formulation.geometry)}
    others = ("path", "malus", "feed_malus", "snell_sub", "energy", "snell_main")
    laws = geometry | {name: getattr(formulation, name) for name in others}
    return {name: law for name, law in laws.items() if law is not None}


def _prepared(name: str, law: Eq, formulation: Formulation) -> Expr:
    """The residual, with rates of the unknowns alone."""
    steps = {
        d(one): rate * d(by)
        for by in (s.theta1, s.x2p)
        for one, rate in _THROUGH[by].items()
        if one in s.VARIABLES
    }
    found = with_short_constants(real_form(residual(law), f"`{name}`")).xreplace(steps)
    if name == "energy":
        # It speaks of distances from the axis, and of power that flows outward with the rays.
        sign = s.branch * order if found.has(s.I3) else s.branch
        found = found.xreplace({s.x2p: s.branch * s.x2p, d(s.x2p): sign * d(s.x2p)})
        found = found.subs(s.branch**2, 1)
    known = {*UNKNOWNS, *RATES, *PRESCRIBED, *s.DESIGN, order, *formulation.parameters}
    if extra := sorted(map(str, found.free_symbols - known)):
        cure = "list any constant in `parameters`"
        if twins := sorted({*extra} & {*map(str, known)}):
            cure = (
                f"two different symbols are named {twins[0]}. Import those of a ray from "
                "dualrefl_derivations.symbols, and make each parameter once"
            )
        raise FormulationError(f"reading {name}", f"it depends on {', '.join(extra)}; {cure}")
    if found.has(Derivative):
        raise FormulationError(f"reading {name}", "write a derivative as d(y) / d(x)")
    if unknown := sorted(str(call.func) for call in found.atoms(AppliedUndef)):
        raise FormulationError(f"reading {name}", f"the function {unknown[0]} has no formula")
    # Newton's method has no good first guess at these, and would be thrown by dividing by them.
    numerator, denominator = found.as_numer_denom()
    if denominator.has(*RATES, s.I3):
        found = numerator
    rates = found.free_symbols & set(RATES)
    _require_homogeneous(name, found, rates, formulation)
    # Where a law's only rate is that of a prescribed function, as with Malus, the rate cancels.
    is_local = len(rates) == 1 and any(map(law.has, steps))
    return found.xreplace(dict.fromkeys(rates, S.One)) if is_local else found


def _derivatives(name: str, law: Expr) -> dict[Symbol, Expr]:
    present = law.free_symbols
    found = {}
    for by in (*UNKNOWNS, *RATES, *CONSTANTS):
        rates = {
            one: rate
            for one, rate in ({by: S.One} | _THROUGH.get(by, {})).items()
            if one in present
        }
        if rates and (derivative := real_change(law, rates)) != 0:
            if unknown := sorted(str(rate.expr.func) for rate in derivative.atoms(Derivative)):
                raise FormulationError(
                    f"reading {name}",
                    f"Newton's method needs the derivative of {unknown[0]}, and SymPy has no "
                    "formula for it. Keep that argument constant, or fit the function",
                )
            found[by] = derivative
    return found


def _at_random(
    expressions: list[Expr], formulation: Formulation, stretch: int = 1
) -> list[complex]:
    """Values at one ray that has nothing special about it, with its rates stretched."""
    names = [
        *UNKNOWNS,
        *RATES,
        *PRESCRIBED,
        *s.DESIGN,
        I1_slope,
        I3_slope,
        I3_shape,
        beta_curvature,
    ]
    ray = {one: float(Rational(17, prime(9 + 7 * place % 37))) for place, one in enumerate(names)}
    ray |= {rate: stretch * ray[rate] for rate in RATES} | {s.branch: 1.0, order: 1.0}
    # A parameter's default may be special too, as an index of 1 is.
    ray |= {one: 1.013 * float(value) + 0.007 for one, value in formulation.parameters.items()}
    values = {symbol: S(value) for symbol, value in ray.items()}

    def at_ray(expression: Expr) -> complex:
        try:
            return complex(expression.xreplace(values))
        except (TypeError, ValueError):
            # The ray may lie outside a law's range. A function with no value is named when printed.
            return complex(np.nan)

    return [at_ray(expression) for expression in expressions]


def _require_homogeneous(
    name: str, law: Expr, rates: set[Symbol], formulation: Formulation
) -> None:
    if rates:
        once, twice, fourfold = (_at_random([law], formulation, times)[0] for times in (1, 2, 4))
        if abs(twice**2 - once * fourfold) > 1e-9 * abs(twice) ** 2:
            raise FormulationError(
                f"reading {name}",
                "its terms hold different powers of d(...), so it would depend on how far apart "
                "the rays are drawn",
            )


def _require_well_posed(found: LawResiduals, formulation: Formulation) -> None:
    """The laws must be independent, and leave no unknown free once theta1 is chosen."""
    names = [name for name in found.laws if name != "snell_main"]
    entries = [
        found.jacobian[name].get(one, S.Zero)
        + Rational(7, 5) * found.jacobian[name].get(d(one), S.Zero)
        for name in names
        for one in UNKNOWNS[1:]
    ]
    matrix = np.nan_to_num(np.reshape(_at_random(entries, formulation), (len(names), -1)), nan=1.0)
    matrix /= np.abs(matrix).max(axis=1, keepdims=True) + 1e-300
    left, sizes, right = np.linalg.svd(matrix)
    rank = int((sizes > 1e-9 * sizes[0]).sum())
    surplus = [n for n, row in zip(names, left, strict=True) if np.abs(row[rank:]).sum() > 1e-7]
    free = [
        str(u)
        for u, row in zip(UNKNOWNS[1:], right.T, strict=True)
        if np.abs(row[rank:]).sum() > 1e-7
    ]
    faults = []
    if surplus:
        count = f"there are {len(names)} laws for 11 unknowns, and " * (len(names) > 11)
        faults.append(f"{count}these repeat or contradict one another: {', '.join(surplus)}")
    if free:
        count = f"there are {len(names)} laws for 11 unknowns, so " * (len(names) < 11)
        faults.append(f"{count}the laws leave these undetermined: {', '.join(free)}")
    if faults:
        raise FormulationError(_STEP, "; and ".join(faults))
