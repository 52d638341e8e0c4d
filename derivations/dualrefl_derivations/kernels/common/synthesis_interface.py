"""The module of one formulation: the interface that the runtime calls."""

from sympy import DiracDelta, S

from dualrefl_derivations.algebra import FormulationError
from dualrefl_derivations.algebra.effort import TooMuchWorkError, bounded_effort
from dualrefl_derivations.codegen import Kernel, KernelModule
from dualrefl_derivations.kernels.common.closed_forms import closed_form_kernels
from dualrefl_derivations.kernels.common.disc_interface import disc_kernels
from dualrefl_derivations.kernels.common.general_interface import described, general_kernels
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics.discs import obstacle
from dualrefl_derivations.optics.parameters import declared
from dualrefl_derivations.optics.synthesis import derive, power_densities

#: Raise this when a function is removed or changes its arguments or meaning, and teach the
#: runtime to read both versions: users keep the kernels that they generated.
INTERFACE_VERSION = 2


def synthesis_module(formulation: Formulation) -> KernelModule:
    """Describe the generated module of one formulation. ``SOLVER`` says what it got, and why."""
    declarations = declared(formulation)
    general = list(general_kernels(formulation))
    if (needs_axis := obstacle(formulation)) is None:
        general += disc_kernels(formulation)
    closed, solver = _closed_forms(formulation)
    return KernelModule(
        name=formulation.name,
        summary=f"Synthesis of two surfaces for the {formulation.name} formulation.\n\n"
        "Names and equation numbers are those of Galindo's ERL Report 64-22. Angles are radians, "
        "and t, u, w are the tangents of half of theta1, theta2, theta3.",
        kernels=closed + general,
        constants={
            "INTERFACE_VERSION": INTERFACE_VERSION,
            "NAME": formulation.name,
            "SYMMETRY": formulation.symmetry,
            "HAS_CLOSED_FORMS": bool(closed),
            "HAS_LINEAR_FORM": solver == "quadrature",
            "PARAMETERS": {str(key): float(value) for key, value in formulation.parameters.items()},
            **({"DECLARED": declarations} if declarations else {}),
            "SOLVER": solver,
            "NEEDS_AXIS": needs_axis,
            **described(formulation),
        },
    )


def _closed_forms(formulation: Formulation) -> tuple[list[Kernel], str]:
    """The quick solvers' kernels, if they can be had within the bound, and the solver's name."""
    optics = formulation.optics
    if optics is None or not all(surface.reflects for surface in optics.surfaces):
        return [], "general, since the closed forms are for two mirrors"
    if not optics.is_round:
        return [], "general, since the closed forms are for surfaces with an axis"
    if any(surface.share_kept != 1 for surface in optics.surfaces):
        return [], "general, since the closed forms are for mirrors that lose nothing"
    try:
        with bounded_effort():
            # This is the quickest step to fail.
            power_densities(formulation)
            derivation = derive(formulation)
            closed = closed_form_kernels(derivation)
        if any(map(_holds_an_impulse, closed)):
            return [], "general, since the closed forms would differentiate a step"
        return closed, "quadrature" if derivation.linear else "ode"
    except FormulationError as error:
        return [], f"general, since the closed forms fail at the step '{error.step}'"
    except TooMuchWorkError:
        return [], "general, since no closed form was found within the bound on the work"
    except Exception as error:
        # SymPy refuses unusual functions in many ways, and the general solver needs none of this.
        return [], f"general, since the closed forms fail with SymPy's {type(error).__name__}"


def _holds_an_impulse(kernel: Kernel) -> bool:
    results = (output.expression for output in kernel.outputs)
    return any(S(part).has(DiracDelta) for part in (*kernel.needed_steps().values(), *results))
