"""Climb the model's efficiency by sequential quadratic programming."""

import numpy as np
from scipy import linalg
from scipy.optimize import minimize

from dualrefl.numerics.arrays import Array
from dualrefl.optimization.model import Model
from dualrefl.waves.currents import Progress

#: Stiffness given to any movement, so that those which the aperture cannot see stay modest.
_DAMPING = 0.003
#: The search stops when a step gains less efficiency than this.
_SETTLED = 2e-5


def climb(model: Model, sidelobe: float, steps: int, progress: Progress) -> list[Array]:
    """The coefficients after each step, in search of the highest least efficiency of the band.

    ``sidelobe`` is the highest field allowed in a watched lobe, over that on the axis.
    """
    start = model.figures(np.zeros(model.size))
    # The ideal feed does not conserve power exactly, and the search must not profit by that.
    power = np.maximum(start.radiated_power, 1.0)
    movement = linalg.block_diag(model.sub.mean_square, model.main.mean_square)
    metric = model.stiffness() + _DAMPING * movement
    # In these variables the Hessian is about the identity, which is what SLSQP assumes at first.
    to_coefficients = np.linalg.inv(np.linalg.cholesky(metric)).T

    # One last variable is a floor under the efficiency at every frequency, and it is raised.
    def coefficients(variables: Array) -> Array:
        return to_coefficients @ variables[:-1]

    def margins(variables: Array) -> Array:
        figures = model.figures(coefficients(variables))
        return np.concatenate(
            [
                figures.efficiency - variables[-1],
                power - figures.radiated_power,
                sidelobe - figures.sidelobes,
            ]
        )

    path: list[Array] = []

    def margin_gradients(variables: Array) -> Array:
        # SLSQP asks for gradients at just those points that it has accepted.
        path.append(coefficients(variables))
        efficiency = model.figures(path[-1]).efficiency.min()
        progress(f"step {len(path)}, efficiency {efficiency:.4f}", (len(path) - 1) / steps)
        slopes = model.gradients(path[-1])
        rows = np.vstack([slopes.efficiency, -slopes.radiated_power, -slopes.sidelobes])
        floor = np.arange(len(rows)) < len(slopes.efficiency)
        return np.column_stack([rows @ to_coefficients, -1.0 * floor])

    last = np.eye(model.size + 1)[-1]
    result = minimize(
        lambda variables: -variables[-1],
        start.efficiency.min() * last,
        jac=lambda variables: -last,
        method="SLSQP",
        constraints=[
            {"type": "ineq", "fun": margins, "jac": margin_gradients},
            {"type": "ineq", "fun": lambda variables: model.slack(coefficients(variables))},
        ],
        options={"maxiter": steps, "ftol": _SETTLED},
    )
    return [*path[1:], coefficients(result.x)]
