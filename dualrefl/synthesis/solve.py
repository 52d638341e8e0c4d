"""The main job: a design in, an antenna out."""

import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Literal

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.synthesis.antenna import Antenna
from dualrefl.synthesis.classical import ConicMapping
from dualrefl.synthesis.energy import PowerBalance, energy_mapping
from dualrefl.synthesis.existence import require_existence
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.mapping import Mapping
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.quadrature import solve_by_quadrature
from dualrefl.synthesis.shortcut import solve_on_one_panel
from dualrefl.synthesis.solution import Solution

Solver = Literal["auto", "quadrature", "ode"]


def synthesize(
    design: Design, *, solver: Solver = "auto", kernels: Kernels | None = None
) -> Antenna:
    """Shape the two reflectors of a design.

    "auto" takes the quadrature wherever it applies, and otherwise the ODE. ``kernels``, from
    ``load_kernels``, replace the shipped laws. Raises ImpossibleDesignError if no such antenna
    exists, and InputError if the design cannot be used as given.
    """
    if not isinstance(design, Design):
        raise InputError(f"synthesize takes a Design, as from load_design, not {design!r:.60}")
    # Overflow on the way to an impossible design is reported by the checks, in words.
    with np.errstate(all="ignore"):
        problem = Problem(design, kernels_for(design, kernels))
        chosen = _choose(solver, problem)
        quick = solve_on_one_panel(problem) if chosen == "quadrature" else None
        solution, sub_depth, main_depth = quick or _solve(problem, chosen)
    return Antenna(design, chosen, sub_depth, main_depth, solution)


def _solve(problem: Problem, solver: str) -> tuple[Solution, float, float]:
    solve = _solver_by_depth(problem, solver)
    solution = _level_the_rim(problem, solve) if problem.inverted else solve(0.0)
    return solution, *require_existence(solution)


def _choose(solver: Solver, problem: Problem) -> Literal["quadrature", "ode"]:
    if solver not in ("auto", "quadrature", "ode"):
        raise InputError(f"the solver is auto, quadrature or ode, not {solver!r}")
    obstacle = None
    if not problem.kernels.has_linear_form:
        obstacle = f"the formulation {problem.kernels.name} has no linear form"
    elif problem.centre is not None:
        obstacle = "the feed's phase centre moves"
    if obstacle and solver == "quadrature":
        raise InputError(
            f"the quadrature solver does not apply, since {obstacle}. Use auto or ode."
        )
    return "ode" if obstacle or solver == "ode" else "quadrature"


def _solver_by_depth(problem: Problem, solver: str) -> Callable[[float], Solution]:
    """The solution as a function of y2 of the ray that meets the subreflector's rim."""
    pair: Callable[[PowerBalance], Mapping] = energy_mapping
    solve = solve_by_quadrature
    if solver == "ode":
        from dualrefl.synthesis.ode import integrated_mapping, solve_by_ode

        pair, solve = integrated_mapping, solve_by_ode
    mapping = None if problem.aperture.amplitude is None else pair(PowerBalance(problem))
    return lambda depth: solve(
        problem, mapping or ConicMapping(problem, depth), problem.path_constant(depth)
    )


def _level_the_rim(problem: Problem, solve: Callable[[float], Solution]) -> Solution:
    """In inverted order the two rims belong to different rays: shoot from one at the other."""
    from scipy.optimize import root_scalar

    tried: list[tuple[float, Solution]] = []

    def rim_depth(depth: float) -> float:
        solution = solve(depth)
        miss = float(solution.ray(solution.state(np.zeros(1))).y2[0])
        tried.append((abs(miss), solution))
        return miss

    size = problem.rim_radius
    # A start as deep as the dish is wide keeps every ray well clear of grazing.
    start = size + max(-problem.separation, 0.0)
    with warnings.catch_warnings():
        # The secant method warns when it can do no better; the miss is judged below.
        warnings.simplefilter("ignore", RuntimeWarning)
        root_scalar(rim_depth, x0=start, x1=0.8 * start, xtol=1e-14 * size, maxiter=30)
    miss, solution = min(tried, key=lambda trial: trial[0])
    if not miss <= size * max(1e-11, 10 * solution.error):
        raise problem.refuse("rim_depth", size)
    return replace(solution, error=solution.error + miss / size)
