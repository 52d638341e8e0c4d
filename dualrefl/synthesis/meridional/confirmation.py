"""Whether finished surfaces do what was asked: by an independent trace, or by their own laws."""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.raytrace.residuals import Residuals, Specification, trace_residuals
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.general.solution import GeneralSolution
from dualrefl.synthesis.meridional.rays import rays_at
from dualrefl.synthesis.meridional.solution import Solutions


def confirm(solution: Solutions, kernels: Kernels) -> Residuals:
    """Laws with no description cannot be traced, and get only their own residuals."""
    problem = solution.problem
    laws = dict(solution.departures) if isinstance(solution, GeneralSolution) else {}
    if (optics := kernels.optics(problem.design)) is None:
        snell_sub, snell_main = laws.pop("snell_sub"), laws.pop("snell_main", 0.0)
        power = laws.pop("energy", None)
        return Residuals(snell_sub, snell_main, max(laws.values()), power)

    def points(s: Array) -> Array:
        rays = rays_at(solution, s)
        return np.array([rays.x1, rays.sub_z, rays.x2, rays.main_z])

    wanted = Specification(problem.design, optics, problem.centre, solution.follows_amplitude)
    traced = trace_residuals(wanted, points, solution.panels.edges)
    # The general solver takes the main's stated slope from that law, which the trace cannot see.
    return replace(traced, snell_main=max(traced.snell_main, laws.get("snell_main", 0.0)))
