"""The main job: a design in, an antenna out."""

from typing import Literal, get_args

import numpy as np

from dualrefl.design.batch import Batch
from dualrefl.design.offset import refuse_offset
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.core import solve_batch
from dualrefl.synthesis.meridional.energy import PowerBalance
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.ranges import require_physical
from dualrefl.synthesis.meridional.refusals import UNCONVERGED, require_ring_inside, require_sizes
from dualrefl.synthesis.meridional.solution import Solutions

Solver = Literal["auto", "quadrature", "ode", "general"]


def synthesize(
    design: Design, *, solver: Solver = "auto", kernels: Kernels | None = None
) -> Antenna:
    """Shape the two surfaces of a design.

    "auto" takes the quickest way that applies, "ode" always integrates step by step, and "general"
    solves the laws as they stand, with no closed form.
    ``kernels``, from ``load_kernels``, replace the shipped laws. Raises ImpossibleDesignError if
    no such antenna exists, and InputError if the design cannot be used as given.
    """
    if not isinstance(design, Design):
        raise InputError(f"synthesize takes a Design, as from load_design, not {design!r:.60}")
    refuse_offset(design, "the symmetric solver")
    kernels = kernels_for(design, kernels)
    require_sizes(design.geometry, kernels)
    require_ring_inside(design, kernels)
    if not (kernels.is_shipped and kernels.has_two_mirrors) and (optics := kernels.optics(design)):
        require_physical(optics, design, kernels.name)
    if design.shapes_for_near_field:
        from dualrefl.synthesis.meridional.near_field import shape_for_near_field  # It needs SciPy.

        return shape_for_near_field(design, lambda rays: _shape(rays, solver, kernels))
    return _shape(design, solver, kernels)


def _shape(design: Design, solver: Solver, kernels: Kernels) -> Antenna:
    # Overflow on the way to an impossible design is reported by the checks, in words.
    with np.errstate(all="ignore"):
        solved: Solutions
        if (chosen := _choose(solver, design, kernels)) == "general":
            from dualrefl.synthesis.meridional.general.solve import solve_any_laws

            solved = solve_any_laws(design, kernels)
        else:
            problem = Problem(Batch(design), kernels)
            solved = _solve(problem, stepwise=solver == "ode" or not kernels.has_linear_form)
        sub_depth, main_depth = solved.depths
    return Antenna(design, chosen, float(sub_depth[0]), float(main_depth[0]), solved, kernels)


def _solve(problem: Problem, stepwise: bool) -> Solutions:
    balance = None if problem.amplitude is None else PowerBalance(problem)
    if not stepwise:
        faults, _, solved = solve_batch(problem, balance.mappings() if balance else None)
        # Where Newton's method does not settle, steps find out why.
        stepwise = problem.centre is not None and faults.status[0] == UNCONVERGED
    if stepwise:
        from dualrefl.synthesis.meridional.ode import mappings_by_ode, solve_by_ode

        mappings = mappings_by_ode(balance) if balance else None
        faults, _, solved = solve_batch(problem, mappings, solve_by_ode)
    faults.raise_for(problem)
    assert solved is not None
    return solved


def _choose(
    solver: Solver, design: Design, kernels: Kernels
) -> Literal["quadrature", "ode", "general"]:
    """The first solver that applies, or the one that is asked for."""
    if solver not in get_args(Solver):
        raise InputError(f"the solver is auto, quadrature, ode or general, not {solver!r}")
    obstacles = {}
    if not kernels.has_closed_forms:
        obstacles["quadrature"] = obstacles["ode"] = f"{kernels.name} has no closed forms"
    elif not kernels.has_linear_form:
        obstacles["quadrature"] = f"the formulation {kernels.name} has no linear form"
    elif design.feed_pattern.phase_centre and not design.is_classical:
        obstacles["quadrature"] = "the feed's phase centre moves"
    if not kernels.has_residuals:
        obstacles["general"] = "these kernels are too old for it: generate them again"
    if solver in obstacles:
        raise InputError(
            f"the {solver} solver does not apply, since {obstacles[solver]}. Use auto."
        )
    if solver != "auto":
        return solver
    return "general" if "ode" in obstacles else "ode" if "quadrature" in obstacles else "quadrature"
