"""The solver, for a batch of any size. It raises nothing for a design, but records its fault."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array, Indices
from dualrefl.synthesis.meridional.existence import check_surfaces, steep_phase
from dualrefl.synthesis.meridional.mapping import Mappings
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.quadrature import solve_by_quadrature
from dualrefl.synthesis.meridional.refusals import Faults
from dualrefl.synthesis.meridional.retrofit import fixed_pairs
from dualrefl.synthesis.meridional.solution import Solutions

#: Finds the subreflectors, given the mappings and y2 of each last ray.
Integrator = Callable[[Problem, Mappings, Array], Solutions]


def solve_batch(
    problem: Problem, mappings: Mappings | None, integrate: Integrator = solve_by_quadrature
) -> tuple[Faults, Indices, Solutions | None]:
    """Every design's fault, the designs that got as far as a solution, and those solutions.

    Without ``mappings``, the pairs are classical, or have a given dish.
    """
    faults = Faults.none(problem.count)
    faults.mark("phase_slope", steep_phase(problem))
    if mappings is not None:
        faults.adopt(np.arange(problem.count), mappings.faults)
    solvable = np.flatnonzero(faults.sound)
    if not solvable.size:
        return faults, solvable, None

    def attempt(designs: Indices, depth: Array) -> Solutions:
        some = problem.take(solvable[designs])
        if mappings is None:
            return integrate(some, fixed_pairs(some, depth).mappings(), depth)
        return integrate(some, mappings.take(solvable[designs]), depth)

    if problem.inverted:
        solved = _level_the_rims(problem.take(solvable), attempt)
    else:
        solved = attempt(np.arange(len(solvable)), np.zeros(len(solvable)))
    check_surfaces(solved)
    faults.adopt(solvable, solved.faults)
    return faults, solvable, solved


def _level_the_rims(problem: Problem, attempt: Callable[[Indices, Array], Solutions]) -> Solutions:
    """In inverted order the two rims belong to different rays: shoot from one at the other."""
    size, everyone = problem.each(problem.rim_radius), np.arange(problem.count)
    faults = Faults.none(problem.count)

    def shoot(designs: Indices, depth: Array) -> tuple[Solutions, Array]:
        solved = attempt(designs, depth)
        faults.adopt(designs, solved.faults)
        return solved, solved.first_rays().points.y2

    # A start as deep as the dish is wide keeps every ray well clear of grazing.
    tried = np.outer([1, 0.8], size + np.maximum(-problem.separation, 0.0))
    misses = np.array([shoot(everyone, depth)[1] for depth in tried])
    swap = np.abs(misses[1]) < np.abs(misses[0])
    (older, newer), (older_miss, miss) = (np.where(swap, two[::-1], two) for two in (tried, misses))
    designs, depth = everyone, newer.copy()
    for _ in range(30):
        step = np.nan_to_num(miss * (newer - older) / (miss - older_miss), posinf=0, neginf=0)
        depth[designs] = newer - step
        # The secant method's error is about the product of its last two steps.
        going = faults.sound[designs] & (
            np.abs(step * (newer - older)) > 1e-15 * size[designs] ** 2
        )
        if not going.any():
            break
        designs, older, older_miss = designs[going], newer[going], miss[going]
        newer = depth[designs]
        miss = shoot(designs, newer)[1]

    solved, miss = shoot(everyone, depth)
    miss = np.abs(miss) / size
    is_level = miss <= np.maximum(1e-11, 10 * solved.error)
    faults.mark("rim_depth", np.where(is_level, np.nan, size), miss=miss * size)
    return replace(solved, error=solved.error + miss, faults=faults)
