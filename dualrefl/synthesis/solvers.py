"""Hand a design to the solver of its kind."""

from typing import Any

from dualrefl.design.schema import Design
from dualrefl.synthesis.kernels import Kernels
from dualrefl.synthesis.meridional import solve
from dualrefl.synthesis.meridional.antenna import Antenna


# Naming OffsetAntenna here would make every typed program for symmetric designs narrow the result.
def synthesize(
    design: Design, *, solver: solve.Solver = "auto", kernels: Kernels | None = None
) -> Antenna | Any:
    """Shape the two surfaces of a design. One with an [offset] table gives an OffsetAntenna.

    "auto" takes the quickest way that applies, "ode" always integrates step by step, and "general"
    solves the laws as they stand, with no closed form.
    ``kernels``, from ``load_kernels``, replace the shipped laws. Raises ImpossibleDesignError if
    no such antenna exists, and InputError if the design cannot be used as given.
    """
    if not isinstance(design, Design) or design.offset is None:
        return solve.synthesize(design, solver=solver, kernels=kernels)
    from dualrefl.synthesis.spatial.solve import synthesize_offset

    return synthesize_offset(design, solver, kernels)
