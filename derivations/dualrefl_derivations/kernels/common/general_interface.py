"""The functions that any formulation has: its residuals, and the optics that it describes."""

from collections.abc import Iterator
from dataclasses import replace

from sympy import Expr, S, sin, sinc

from dualrefl_derivations import symbols as s
from dualrefl_derivations.codegen import Group, Kernel, Output
from dualrefl_derivations.description import Collimated, PointSource
from dualrefl_derivations.kernels.common.synthesis_inputs import law_kernel
from dualrefl_derivations.laws import Formulation, source_point, throughput, tube_at_source
from dualrefl_derivations.optics import residuals

_GROUPS = (
    Group("unknowns", "the twelve quantities of a ray", [*map(str, residuals.UNKNOWNS)]),
    Group("rates", "their rates along any parameter of the rays", [*map(str, residuals.RATES)]),
    Group("centre", "the feed's phase centre", ("alpha", "beta", "beta_slope", "beta_curvature")),
    Group("front", "the phase front in the aperture", ("Cp", "Cp_slope", "Cp_curvature")),
    Group("powers", "the two power patterns", ("I1", "I1_slope", "I3", "I3_slope", "I3_shape")),
    Group("layout", "the rims and the kind", ("theta1max", "x1max", "x2max", "branch", "order")),
)


def general_kernels(formulation: Formulation) -> Iterator[Kernel]:
    found, optics = residuals.law_residuals(formulation), formulation.optics
    outputs = [Output(_plain(name), law, "zero where it holds") for name, law in found.laws.items()]
    outputs.append(Output("throughput", throughput(optics) if optics else S.One, "of the power"))
    outputs += [
        Output(f"{_plain(name)}_by_{by}", derivative, "")
        for name, derivatives in found.jacobian.items()
        for by, derivative in derivatives.items()
    ]
    kernel = law_kernel(
        formulation,
        "residuals",
        "The residual of each law and, as LAW_by_NAME, each derivative that is not zero.",
        " ".join(name for group in _GROUPS for name in group.fields),
        outputs,
    )
    yield replace(kernel, groups=_GROUPS)
    if optics is None:
        return

    source, medium = optics.source, formulation.medium_index
    tubes = (tube_at_source(one, formulation.symmetry) for one in (source, PointSource()))
    spread = next(tubes) / next(tubes)
    yield law_kernel(
        formulation,
        "source_spread",
        "The source's power per unit of theta1, over that of a point or line with the same I1.",
        "theta1 theta1max x1max",
        [Output("spread", spread.subs(sin(s.theta1), s.theta1 * sinc(s.theta1)), "their ratio")],
    )
    described: dict[str, tuple[Expr | float, str]] = {
        "ring_radius": (source_point(source)[0].subs(s.theta1, 0), "of the source"),
    }
    for leg, index in enumerate(optics.indices, 1):
        described[f"index{leg}"] = medium * index, f"the refractive index along leg {leg}"
    for place, surface in enumerate(optics.surfaces, 1):
        phase, kept = (
            formula.subs({s.x: s.radius, s.y: 0})
            for formula in (surface.added_path, surface.share_kept)
        )
        described[f"phase{place}"] = phase, f"the path that surface {place} adds"
        described[f"kept{place}"] = kept, "the share of the power that it passes on"
    yield law_kernel(
        formulation,
        "description",
        "The optics as they were described, for the ray trace. No law enters here.",
        "radius incidence x1max x2max",
        [Output(name, S(value), meaning) for name, (value, meaning) in described.items()],
    )


def _plain(name: str) -> str:
    return name.replace("[", "").replace("]", "")


def described(formulation: Formulation) -> dict[str, object]:
    """The constants of the description. ``SURFACES`` is None for laws that have none."""
    if (optics := formulation.optics) is None:
        return {"SURFACES": None}
    return {
        "SOURCE": "collimated" if isinstance(optics.source, Collimated) else "point",
        "SURFACES": tuple("mirror" if one.reflects else "refracting" for one in optics.surfaces),
        "BARE": tuple(not one.reflects and one.keeps is None for one in optics.surfaces),
        "ROUND": tuple(surface.is_round for surface in optics.surfaces),
        "OBLIQUITY": optics.obliquity,
    }
