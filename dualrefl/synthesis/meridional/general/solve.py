"""One design under any laws: a solution, or a refusal with its radius."""

from dataclasses import replace
from typing import NoReturn

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.numerics.collocation import EndValue
from dualrefl.numerics.panels import Panels
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional.core import solve_batch
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.existence import (
    check_surfaces,
    room_to_refract,
    steep_phase,
    thickness,
)
from dualrefl.synthesis.meridional.general.laws import CP0, THETA1, X1, X2, X2P, Y1, Y2, LawSystem
from dualrefl.synthesis.meridional.general.newton import Iterate, Newton
from dualrefl.synthesis.meridional.general.solution import GeneralRays, GeneralSolution
from dualrefl.synthesis.meridional.general.start import flat_surfaces, from_the_rim
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.ranges import require_kept
from dualrefl.synthesis.meridional.refusals import STATUSES, refuse
from dualrefl.synthesis.meridional.retrofit import fixed_pairs

#: From flat surfaces, Newton's method may reach a false solution, which shows one of these faults.
_DOUBTFUL = ("sub_distance", "ray_length", "total_reflection", "crossing_faces", "convergence")


def solve_any_laws(design: Design, kernels: Kernels) -> GeneralSolution:
    laws = LawSystem(design, kernels)
    problem = laws.problem
    problem.formulation = kernels
    if laws.optics is not None:
        steep = steep_phase(problem, laws.optics.interfaces[-1].index)
        if not np.isnan(steep[0]):
            refuse(problem, "phase_slope", steep)
    newton = _newton(laws)
    solved = _solved(newton, flat_surfaces(newton, newton.first.panels))
    if solved is None or STATUSES[solved.faults.status[0]] in _DOUBTFUL:
        start = _followed_inward(newton)
        solved = _solved(newton, start) or solved
        if solved is None:
            _refuse_for_start(laws, start)
    if solved is None:
        refuse(problem, "rim_depth" if problem.inverted else "convergence", problem.rim_radius)
    solved.faults.raise_for(problem)
    if not kernels.is_shipped:
        _require_kept(solved)
    return solved


def _require_kept(solution: GeneralSolution) -> None:
    """Now that each ray's incidence is known. The very edges may keep nothing."""
    laws, rays = solution.laws, solution.rays(np.linspace(0, 1, 129)[1:-1])
    assert isinstance(rays, GeneralRays)
    if laws.optics is not None:
        radii = rays.position("sub_r"), rays.position("main_r")
        for place, at in enumerate(zip(radii, rays.incidences, strict=True)):
            require_kept(laws.optics, laws.problem.design, laws.kernels.name, place, *at)


def _refuse_mapping(laws: LawSystem, start: Iterate) -> NoReturn:
    """With how far the rays at the two edges would have to move for the mapping to hold."""
    problem, ends, rays = laws.problem, np.array([[0.0], [1.0]]), start.rays
    system = laws.linearised(rays.series(ends), rays.series.derivative()(ends), start.constants)
    row = laws.names.index("energy")
    slope = system.by_value[0, :, row, X2P] + system.by_value[0, :, row, X2]
    inner, outer = np.abs(system.residual[0, :, row] / slope) * problem.rim_radius
    if system.by_rate[..., row, :].any():
        refuse(problem, "rim_missed", problem.last_radius)
    radius = problem.first_radius if inner > outer else problem.last_radius
    refuse(problem, "rim_missed", radius, max(inner, outer))


def _refuse_for_start(laws: LawSystem, start: Iterate) -> None:
    """Where Newton's method fails even from rays that obey the other laws, they may show why."""
    # A law of power may well hold at the first mapping. Any other holds there only if it is idle.
    holds = laws.departures(start.rays, start.constants)["energy"] < 1e-7
    if not laws.kernels.conserves_power and laws.problem.amplitude is not None:
        if not holds:
            _refuse_mapping(laws, start)
        raise InputError(
            f"the laws of {laws.kernels.name} are too few: `energy` follows from the others, so "
            "nothing decides x2p"
        )
    if not laws.problem.inverted:
        surfaces = GeneralSolution.of(laws, replace(start, unsettled=0.0, step=None))
        check_surfaces(surfaces)
        surfaces.faults.raise_for(laws.problem)
        _require_kept(surfaces)


def _newton(laws: LawSystem) -> Newton:
    """It begins with the mapping that the design would have in free space."""
    problem, none = laws.problem, np.zeros(0)
    if problem.amplitude is None:
        depth = np.zeros(1)
        if problem.inverted:
            faults, _, classical = solve_batch(problem, None)
            faults.raise_for(problem)
            depth = classical.depth if classical else depth
        first, knots = fixed_pairs(problem, depth).mappings(), (none, none)
    else:
        balance, design = PowerBalance(problem), problem.design
        first, (_, feed, _, aperture) = balance.mappings(), balance.knots()
        # A model has no corners.
        is_model = design.feed.model and problem.centre is None
        is_table = design.aperture.file or design.aperture.amplitude or design.aperture.path
        knots = none if is_model else feed, aperture if is_table else none
    first.faults.raise_for(problem)
    return Newton(laws, first, knots)


def _solved(newton: Newton, start: Iterate) -> GeneralSolution | None:
    problem = newton.laws.problem
    conditions = [
        one
        for one in _conditions(problem)
        if not (one.function == CP0 and newton.laws.fixes_feed_path)
    ]
    found = newton.solve(start, conditions, mapped=problem.amplitude is None)
    if found is None or found.step is None:
        return None
    if found.step.is_loose:
        raise InputError(
            f"the laws of {newton.laws.kernels.name} do not fix the surfaces: one of them follows "
            "from the others, or leaves a constant that no rim decides"
        )
    misses = np.abs(found.step.misses)
    if misses.max() > 1e-9 + 100 * found.rays.error.sum():
        # Least squares share one miss among the conditions. This gives it all back to a length.
        lengths = np.where([condition.function != THETA1 for condition in conditions], misses, 0)
        miss = misses @ misses / lengths.max() if lengths.max() > 1e-3 * misses.max() else np.nan
        radius = problem.last_radius if conditions[misses.argmax()].end else problem.first_radius
        refuse(problem, "rim_missed", radius, miss * problem.rim_radius)
    solved = GeneralSolution.of(newton.laws, found)
    check_surfaces(solved)
    return solved


def _conditions(problem: Problem) -> list[EndValue]:
    return [
        EndValue(0, THETA1, problem.first_angle),
        EndValue(0, X2P, problem.branch * problem.first_radius),
        EndValue(0, CP0, 0.0),
        EndValue(-1, THETA1, problem.last_angle),
        EndValue(-1, X2P, problem.branch * problem.last_radius),
        EndValue(-1, X1, problem.sub_radius),
        EndValue(-1, Y1, 0.0),
        EndValue(0 if problem.inverted else -1, Y2, 0.0),
    ]


def _followed_inward(newton: Newton) -> Iterate:
    """A start that obeys the laws but for their mapping, unless the surfaces are singular."""
    laws, problem = newton.laws, newton.laws.problem
    depth = 0.0
    if problem.inverted and not (laws.optics and not laws.optics.interfaces[-1].reflects):
        depth = 0.5 * problem.rim_radius + max(-problem.separation, 0.0)
    found = from_the_rim(newton, depth)
    if found is None or found.rays.left[0] > 0:
        _refuse_singular(newton, found, depth)
    return found.on(newton.first.panels.edges)


def _refuse_singular(newton: Newton, found: Iterate | None, depth: float) -> NoReturn:
    """Name what is wrong with the rays so far, or else what the innermost is about to meet."""
    laws, problem = newton.laws, newton.laws.problem
    # Flat surfaces put the rim ray where it must be, even if no law then holds.
    rays = found or flat_surfaces(newton, Panels.between(np.array([0.99, 1.0])), depth)
    part = GeneralSolution.of(laws, replace(rays, unsettled=0.0, step=None))
    _require_refraction(part, 1.0, 0.0)
    if found is None:
        refuse(problem, "no_rim_ray", problem.last_radius)
    _require_refraction(part, found.rays.left[0], 0.1)
    check_surfaces(part)
    part.faults.raise_for(problem)
    refuse(problem, "grazing", part.first_rays().position("aperture_r"))


def _require_refraction(part: GeneralSolution, s: float, room: float) -> None:
    """Refuse a lens if the ray at s is within this much of meeting a limit."""
    problem, ray = part.problem, part.rays(np.array([s]))
    if part.refracting[1] and thickness(ray)[0] <= room * problem.rim_radius / 10:
        refuse(problem, "crossing_faces", ray.position("aperture_r"), -thickness(ray)[0])
    if any(part.refracting) and not room_to_refract(part, ray)[0] > room:
        refuse(problem, "total_reflection", ray.position("aperture_r"), part.excess_bend(ray)[0])
