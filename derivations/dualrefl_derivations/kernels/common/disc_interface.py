"""The functions that described laws have for surfaces with no axis."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Symbol, sqrt

from dualrefl_derivations import laws
from dualrefl_derivations import symbols as s
from dualrefl_derivations.algebra import Steps
from dualrefl_derivations.codegen import Group, Input, Kernel, Output
from dualrefl_derivations.kernels.common.synthesis_inputs import law_kernel
from dualrefl_derivations.laws import Formulation
from dualrefl_derivations.optics import discs

_ALONG_SUB = [discs.rate(part, name) for name in discs.NEIGHBOURS for part in laws.at_sub]
_GROUPS = (
    ("places", "the ray's points on the surfaces", [*laws.at_sub[:2], *laws.at_main[:2]]),
    ("legs", "its three unit vectors", [part for leg in laws.ANY_RAY.legs for part in leg]),
    ("lengths", "those of its legs", [s.r1, s.rho2, s.rho3]),
    ("turns", "how two neighbours differ at the source", [*laws.turns[0], *laws.turns[1]]),
    ("slides", "their steps on the first surface", _ALONG_SUB),
    ("moves", "their steps in the aperture", [*laws.moves[0][:2], *laws.moves[1][:2]]),
    ("wanted", "the path at the aperture, and the two power densities", [s.Cp, s.I1, s.I3]),
)


def disc_kernels(formulation: Formulation) -> Iterator[Kernel]:
    """For laws that meet no ``discs.obstacle``."""
    assert formulation.optics is not None
    spatial = laws.fermat(formulation.optics)

    def kernel(name: str, summary: str, steps: Steps, varying: list[Symbol]) -> Kernel:
        results = [Output(str(step), step, "") for step in steps]
        solved = {
            step: value
            for step, value in steps.items()
            if not str(step).startswith(("main_normal", "throughput"))
        }
        results += [Output(*pair, "") for pair in discs.partial_derivatives(solved, varying)]
        inputs = [Input(symbol, str(symbol), (0.05, 0.5)) for symbol in varying]
        summary += " Each STEP_by_NAME is a partial derivative."
        return law_kernel(formulation, name, summary, "x1max x2max", results, steps, leading=inputs)

    yield kernel(
        "exit_ray",
        "The last leg's unit vector, from the slopes of the path over the aperture.",
        discs.exit_steps(spatial),
        [discs.Cp_x, discs.Cp_y],
    )
    residuals = kernel(
        "disc_residuals",
        "A normal to each surface; snell_u, snell_v, path and energy, which are zero where those "
        "laws hold; and the throughput of the power.",
        discs.law_steps(spatial),
        [symbol for *_, members in _GROUPS for symbol in members],
    )
    groups = [Group(name, meaning, [*map(str, members)]) for name, meaning, members in _GROUPS]
    yield replace(residuals, groups=groups)

    profiles = {
        f"{name}{place}": formula
        for place, surface in enumerate(formulation.optics.surfaces, 1)
        for name, formula in (("phase", surface.added_path), ("kept", surface.share_kept))
    }
    if not formulation.optics.is_round:
        distance = sqrt(s.x**2 + s.y**2)
        yield law_kernel(
            formulation,
            "description_in_space",
            "As `description`, at a place that is seen along the beam. No law enters here.",
            "incidence x1max x2max",
            [Output(name, value.subs(s.radius, distance), "") for name, value in profiles.items()],
            leading=[Input(s.x, "across the beam"), Input(s.y, "across it the other way")],
        )
