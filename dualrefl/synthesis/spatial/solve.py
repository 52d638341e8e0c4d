"""An offset design in, an antenna out."""

import math
from contextlib import suppress
from itertools import islice

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import ImpossibleDesignError, InputError
from dualrefl.model.optics import DescribedOptics
from dualrefl.synthesis.kernels import Kernels, kernels_for
from dualrefl.synthesis.meridional.solve import Solver
from dualrefl.synthesis.spatial.antenna import OffsetAntenna
from dualrefl.synthesis.spatial.classical import classical_pair, layout_of
from dualrefl.synthesis.spatial.existence import (
    NARROWER_CLASSICAL_CONE,
    NARROWER_CONE,
    OF_LAYOUT,
    refusal,
)
from dualrefl.synthesis.spatial.general.laws import DiscLaws
from dualrefl.synthesis.spatial.layout import OffsetLayout
from dualrefl.synthesis.spatial.power import disc_powers
from dualrefl.synthesis.spatial.remedies import cures, no_cure
from dualrefl.synthesis.spatial.shaping import shape
from dualrefl.synthesis.spatial.solution import Solved


def synthesize_offset(
    design: Design, solver: Solver = "auto", kernels: Kernels | None = None
) -> OffsetAntenna:
    """Raises ImpossibleDesignError, with what to change, if no such antenna exists."""
    try:
        return solve_offset(design, solver, kernels)
    except ImpossibleDesignError as error:
        message = str(error)
        # The general solver's refusals bring their own advice.
        if error.quantity in OF_LAYOUT and not _general_needs(
            design, solver, kernels_for(design, kernels)
        ):
            message += f" {_advice(design)}"
        elif design.offset is not None and design.offset.form == "classical":
            message = message.replace(NARROWER_CONE, NARROWER_CLASSICAL_CONE)
        raise ImpossibleDesignError(message, error.quantity) from None


def _advice(design: Design) -> str:
    """Shaping takes far longer than a classical pair, so only a few cures are put to it."""
    confirmed = []
    for words, changed in islice(cures(design, lambda _: True), 3):
        with suppress(InputError, ImpossibleDesignError):
            solve_offset(changed)
            confirmed.append(words)
    return f"It can be made with {'; or with '.join(confirmed)}." if confirmed else no_cure(design)


def solve_offset(
    design: Design, solver: Solver = "auto", kernels: Kernels | None = None
) -> OffsetAntenna:
    """The same, but a refusal does not wait for a search for its cure."""
    assert design.offset is not None
    if solver not in ("auto", "general"):
        raise InputError(f"an offset design's solver is auto or general, not {solver!r}")
    if design.aperture_field.path is not None:
        raise InputError(
            "an offset design takes the phase of its [aperture] only as aperture.path_xy, and "
            "not as a path or phase against the radius"
        )
    kernels = kernels_for(design, kernels)
    optics = kernels.optics_or_blank(design)
    layout, radius = layout_of(design, optics), design.geometry.main_diameter / 2
    needs = _general_needs(design, solver, kernels)
    solution: Solved
    # Overflow on the way to an impossible design is reported by the checks, in words.
    with np.errstate(all="ignore"):
        if design.aperture_field.amplitude is None:
            if needs:
                raise InputError(
                    f"{needs[0]} is for surfaces that are shaped for an aperture field, and this "
                    "design asks for the classical pair. A dish that exists takes no other; for "
                    "new reflectors, choose a field with aperture.model."
                )
            if not design.feed_pattern.power(np.linspace(0, layout.half_angle, 101)).max() > 0:
                raise refusal("feed_null")
            solution = classical_pair(layout)
        elif needs:
            solution = _by_any_laws(design, kernels, layout)
        else:
            solution = _two_mirrors(design, kernels, layout)
    tilt_deg = design.offset.placement(design.geometry).feed_tilt_deg
    if tilt_deg is None:
        tilt_deg = math.degrees(layout.tilt) if optics.is_pair_of_mirrors else 0.0
    return OffsetAntenna(design, tilt_deg, radius * solution.path, solution, kernels)


def feed_tilt(design: Design, optics: DescribedOptics) -> float:
    """The angle of an offset design's feed from +z toward +x, as given or else Mizuguchi's."""
    return layout_of(design, optics).tilt


def _general_needs(design: Design, solver: Solver, kernels: Kernels) -> list[str]:
    """Whatever is asked for that the solver for two plain mirrors cannot do."""
    asked = {
        f"the formulation {kernels.name}": not (kernels.is_shipped and kernels.has_two_mirrors),
        "offset.main_width": design.aperture_width != design.geometry.main_diameter,
        "aperture.path_xy": not design.aperture_field.path_xy.is_zero,
        "the general solver": solver == "general",
    }
    return [name for name, is_asked in asked.items() if is_asked]


def _two_mirrors(design: Design, kernels: Kernels, layout: OffsetLayout) -> Solved:
    """The quick solver starts from a classical pair. The general one needs none."""
    powers = disc_powers(design, layout)
    try:
        return shape(layout, powers)
    except ImpossibleDesignError as refused:
        try:
            return _by_any_laws(design, kernels, layout)
        except ImpossibleDesignError:
            raise refused from None


def _by_any_laws(design: Design, kernels: Kernels, layout: OffsetLayout) -> Solved:
    from dualrefl.synthesis.spatial.general.solve import solve_any_laws  # It needs SciPy.

    return solve_any_laws(DiscLaws(design, kernels, kernels.optics_or_blank(design), layout))
