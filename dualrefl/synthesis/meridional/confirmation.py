"""Whether finished surfaces do what was asked: by an independent trace, or by their own laws."""

from dataclasses import replace

from dualrefl.numerics.arrays import Array
from dualrefl.raytrace.residuals import Residuals, Specification, shape_residuals, trace_residuals
from dualrefl.raytrace.surface import StatedProfile
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.general.solution import GeneralSolution
from dualrefl.synthesis.meridional.rays import rays_at
from dualrefl.synthesis.meridional.solution import Solutions


def confirm(solution: Solutions, kernels: Kernels) -> Residuals:
    """Laws with no description cannot be traced, and get their own residuals instead."""
    problem, edges = solution.problem, solution.panels.edges
    laws = dict(solution.departures) if isinstance(solution, GeneralSolution) else {}

    def profiles(s: Array) -> list[StatedProfile]:
        rays = rays_at(solution, s)
        return [
            StatedProfile(rays.x1, rays.sub_z, rays.sub_slope, rays.sub_curvature),
            StatedProfile(rays.x2, rays.main_z, rays.main_slope, rays.main_curvature),
        ]

    if (optics := kernels.optics(problem.design)) is None:
        snell_sub, snell_main = laws.pop("snell_sub"), laws.pop("snell_main", 0.0)
        power, shape = laws.pop("energy", None), shape_residuals(profiles, edges)
        return Residuals(snell_sub, snell_main, max(laws.values()), power, *shape)
    wanted = Specification(problem.design, optics, problem.centre, solution.follows_amplitude)
    traced = trace_residuals(wanted, profiles, edges)
    # That law shapes nothing, so the trace need not show that it disagrees with the others.
    return replace(traced, snell_main=max(traced.snell_main, laws.get("snell_main", 0.0)))
