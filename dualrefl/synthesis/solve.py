"""The main job: a design in, an antenna out."""

from typing import Literal

import numpy as np

from dualrefl.design.batch import Batch
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.synthesis.antenna import Antenna
from dualrefl.synthesis.core import solve_batch
from dualrefl.synthesis.energy import PowerBalance
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.problem import Problem
from dualrefl.synthesis.refusals import UNCONVERGED, require_sizes
from dualrefl.synthesis.shortcut import solve_on_one_panel
from dualrefl.synthesis.solution import Solutions

Solver = Literal["auto", "quadrature", "ode"]


def synthesize(
    design: Design, *, solver: Solver = "auto", kernels: Kernels | None = None
) -> Antenna:
    """Shape the two reflectors of a design.

    "auto" takes the quickest way that applies, and "ode" always integrates step by step.
    ``kernels``, from ``load_kernels``, replace the shipped laws. Raises ImpossibleDesignError if
    no such antenna exists, and InputError if the design cannot be used as given.
    """
    if not isinstance(design, Design):
        raise InputError(f"synthesize takes a Design, as from load_design, not {design!r:.60}")
    refuse_offset(design, "the symmetric solver")
    kernels = kernels_for(design, kernels)
    require_sizes(design.geometry)
    if design.shapes_for_near_field:
        from dualrefl.synthesis.near_field import shape_for_near_field  # It needs SciPy.

        return shape_for_near_field(design, lambda rays: _shape(rays, solver, kernels))
    return _shape(design, solver, kernels)


def _shape(design: Design, solver: Solver, kernels: Kernels) -> Antenna:
    # Overflow on the way to an impossible design is reported by the checks, in words.
    with np.errstate(all="ignore"):
        problem = Problem(Batch(design), kernels)
        chosen = _choose(solver, problem)
        if chosen == "quadrature" and (quick := solve_on_one_panel(problem)):
            return Antenna(design, chosen, *quick)
        solved = _solve(problem, stepwise=solver == "ode" or not kernels.has_linear_form)
        sub_depth, main_depth = solved.depths
    return Antenna(design, chosen, float(sub_depth[0]), float(main_depth[0]), solved)


def _solve(problem: Problem, stepwise: bool) -> Solutions:
    balance = None if problem.amplitude is None else PowerBalance(problem)
    if not stepwise:
        faults, _, solved = solve_batch(problem, balance.mappings() if balance else None)
        # Where Newton's method does not settle, steps find out why.
        stepwise = problem.centre is not None and faults.status[0] == UNCONVERGED
    if stepwise:
        from dualrefl.synthesis.ode import mappings_by_ode, solve_by_ode

        mappings = mappings_by_ode(balance) if balance else None
        faults, _, solved = solve_batch(problem, mappings, solve_by_ode)
    faults.raise_for(problem)
    assert solved is not None
    return solved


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
