"""The arguments that a formulation's kernels share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sympy import Eq, Expr, Symbol, cos, sin, sympify, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.codegen import Input, Kernel, Limit, Output
from dualrefl_derivations.inner import inner_symbol
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.residuals import (
    UNKNOWNS,
    I1_slope,
    I3_shape,
    I3_slope,
    beta_curvature,
    order,
)
from dualrefl_derivations.symbols import d

f_theta1 = inner_symbol("f_theta1", real=True)

_TAKEN = {*map(str, (*s.VARIABLES, s.I1, s.I3)), "np", "special"}

_INPUTS = {
    str(argument.symbol): argument
    for argument in (
        Input(s.theta1, "the feed ray's angle from the axis", (0.01, 1.4)),
        Input(
            s.r1, "distance from the feed ray's crossing of the axis to the subreflector", (0.1, 1)
        ),
        Input(s.x1, "the subreflector point's distance from the axis", (0.01, 0.5)),
        Input(s.y1, "its depth from the subreflector's rim plane, toward the feed", (-0.2, 0.2)),
        Input(s.y2, "the main reflector point's depth behind the aperture", (-0.2, 1)),
        Input(s.x2p, "x2', where the ray crosses the aperture; negative if Gregorian", (-1.5, 1.5)),
        Input(
            s.alpha, "the feed ray's crossing of the axis, in front of the aperture", (-0.5, 0.5)
        ),
        Input(s.beta, "the same crossing, behind the subreflector's rim plane", (0.3, 1)),
        Input(s.beta_slope, "d(beta)/d(theta1); zero for a fixed phase centre", (-0.2, 0.2)),
        Input(s.Cp, "path length at the aperture", (4, 6)),
        Input(s.Cp0, "path length at the feed ray's crossing of the axis", (-0.2, 0.2)),
        Input(s.Cp_slope, "dCp/dx2'", (-0.6, 0.6)),
        Input(s.Cp_curvature, "the second derivative of Cp by x2'", (-0.5, 0.5)),
        Input(s.I1, "the feed's power density", (0.01, 2)),
        Input(s.I3, "the aperture's power density", (0.01, 2)),
        Input(s.branch, "the sign of x2': +1 Cassegrain, -1 Gregorian", [-1.0, 1.0]),
        Input(f_theta1, "d(theta1)/dx2'", (-2, 2)),
        Input(d(s.theta1), "rate of theta1 along any parameter of the rays", (0.1, 2)),
        Input(d(s.x2p), "rate of x2' along the same parameter", (-2, 2)),
        Input(s.theta2, "the second ray's angle from the axis", (-1.2, 1.2)),
        Input(s.theta3, "the exit ray's angle from the axis", (-0.6, 0.6)),
        Input(s.rho2, "length of the second leg", (0.1, 2)),
        Input(s.rho3, "length of the third leg", (-1, 1)),
        Input(s.x2, "the main reflector point's signed distance from the axis", (-1.5, 1.5)),
        *(Input(d(one), f"rate of {one}") for one in UNKNOWNS if one not in (s.theta1, s.x2p)),
        Input(beta_curvature, "the second derivative of beta by theta1"),
        Input(I1_slope, "dI1/d(theta1)"),
        Input(I3_slope, "dI3/dx2'"),
        Input(I3_shape, "I3 over its scale", (0.01, 2)),
        Input(s.theta1max, "the half angle of the feed's cone", (0.1, 1.4)),
        Input(s.x1max, "the radius of the first surface's rim", (0.1, 1)),
        Input(s.x2max, "the radius of the second surface's rim", (0.5, 2)),
        Input(order, "+1 if the rays land ever further out, and -1 if inverted", [-1.0, 1.0]),
        Input(s.radius, "distance from the axis on a surface", (0, 1)),
        Input(s.incidence, "the angle of incidence there", (0, 1.4)),
    )
}


def law_kernel(
    formulation: Formulation,
    name: str,
    summary: str,
    inputs: str,
    outputs: Sequence[Output],
    steps: Mapping[Symbol, Expr] | None = None,
    limit: Limit | None = None,
    stating: Sequence[Eq] = (),
    leading: Sequence[Input] = (),
) -> Kernel:
    """A kernel whose last arguments are the formulation's parameters.

    ``inputs`` names the usual arguments, which follow any ``leading`` ones of its own.
    """
    arguments = [*leading, *(_INPUTS[one] for one in inputs.split())]
    steps = _without_arcsine(steps or {})
    names = {*map(str, formulation.parameters)}
    for taken in sorted(names):
        if taken in _TAKEN or taken.startswith("_"):
            raise FormulationError("parameters", f"the name {taken} is taken; choose another")
    # Any other name is the user's to take, and ours gives way. Callers give ours by position.
    ours = [*(argument.symbol for argument in arguments), *steps]
    in_use = names | {*map(str, ours)}
    aliases = {symbol: _alias(symbol, in_use) for symbol in ours if str(symbol) in names}
    arguments = [replace(one, symbol=aliases.get(one.symbol, one.symbol)) for one in arguments]
    for symbol, value in formulation.parameters.items():
        aliases.pop(symbol, None)
        near = (min(value, 1.2 * value), max(value, 1.2 * value))
        arguments.append(Input(symbol, "a parameter of the laws", near, default=float(value)))

    def renamed(expression: Expr) -> Expr:
        return sympify(expression).xreplace(aliases)

    outputs = [replace(output, expression=renamed(output.expression)) for output in outputs]
    steps = {renamed(symbol): renamed(value) for symbol, value in steps.items()}
    if limit is not None:
        values = {output: renamed(value) for output, value in limit.values.items()}
        limit = Limit(renamed(limit.where), values)
    return Kernel(name, summary, arguments, outputs, steps, limit, stating)


def _alias(symbol: Symbol, in_use: set[str]) -> Symbol:
    name = f"{symbol}_"
    while name in in_use:
        name += "_"
    return inner_symbol(name, real=True)


def _without_arcsine(steps: Mapping[Symbol, Expr]) -> dict[Symbol, Expr]:
    """Malus gives the sine of theta3, so its other functions need only a square root."""
    if s.theta3 not in steps:
        return dict(steps)
    sine, cosine = sin(steps[s.theta3]), cos(steps[s.theta3])
    rules = {sin(s.theta3): sine, cos(s.theta3): cosine, tan(s.theta3 / 2): sine / (1 + cosine)}
    return {symbol: value.xreplace(rules) for symbol, value in steps.items()}
