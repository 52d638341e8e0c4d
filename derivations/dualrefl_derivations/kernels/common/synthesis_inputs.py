"""The arguments that a formulation's kernels share."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from sympy import Eq, Expr, Symbol, cos, sin, tan

from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.codegen import Input, Kernel, Limit, Output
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

f_theta1 = Symbol("f_theta1", real=True)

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
) -> Kernel:
    """A kernel whose last arguments are the formulation's parameters."""
    arguments = [_INPUTS[argument] for argument in inputs.split()]
    taken = (*map(str, (*s.VARIABLES, s.I1, s.I3, *(steps or ()))), "np", "special")
    for symbol, value in formulation.parameters.items():
        if str(symbol) in taken:
            raise FormulationError("parameters", f"the name {symbol} is taken; choose another")
        # Any other name is the user's to take. Callers give our arguments by position.
        for place, ours in enumerate(arguments):
            if str(ours.symbol) == str(symbol):
                arguments[place] = replace(ours, symbol=Symbol(f"{symbol}_", real=True))
                renamed = {} if ours.symbol == symbol else {ours.symbol: arguments[place].symbol}
                outputs = [
                    replace(one, expression=one.expression.xreplace(renamed)) for one in outputs
                ]
        near = (min(value, 1.2 * value), max(value, 1.2 * value))
        arguments.append(Input(symbol, "a parameter of the laws", near, default=float(value)))
    return Kernel(name, summary, arguments, outputs, _without_arcsine(steps or {}), limit, stating)


def _without_arcsine(steps: Mapping[Symbol, Expr]) -> dict[Symbol, Expr]:
    """Malus gives the sine of theta3, so its other functions need only a square root."""
    if s.theta3 not in steps:
        return dict(steps)
    sine, cosine = sin(steps[s.theta3]), cos(steps[s.theta3])
    rules = {sin(s.theta3): sine, cos(s.theta3): cosine, tan(s.theta3 / 2): sine / (1 + cosine)}
    return {symbol: value.xreplace(rules) for symbol, value in steps.items()}
