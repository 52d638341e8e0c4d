"""Kernels for the feed's field on a ring, and for the far fields of rings and apertures."""

from collections.abc import Callable

from sympy import Eq, Expr, I, Matrix, Symbol, cos, exp, powsimp, sin, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Limit, Output
from dualrefl_derivations.kernels.rings import ring_inputs
from dualrefl_derivations.waves import radiation
from dualrefl_derivations.waves.maxwell import R
from dualrefl_derivations.waves.radiation import BESSEL_MEANS, cosine, e, h, sine, x
from dualrefl_derivations.waves.rings import OBSERVER, SOURCE, flux_through_ring

theta = Symbol("theta", real=True)
a, b = symbols("a b")


def _patterns(where: str) -> list[Input]:
    return [
        Input(e, f"E-plane field {where}", complex=True),
        Input(h, f"H-plane field {where}", complex=True),
    ]


def _feed(name: str, summary: str, derive: Callable[[str], Expr]) -> Kernel:
    return Kernel(
        name,
        summary,
        [*ring_inputs(OBSERVER, "the ring, with the feed at the origin"), *_patterns("toward it")],
        [
            Output("a", derive("a"), "along the meridian"),
            Output("b", derive("b"), "around the axis"),
        ],
        steps=radiation.FROM_FEED,
    )


def _along_ray() -> Kernel:
    """Near any one of its rays, a wave is as the feed's without its spreading."""
    fields = {"electric": radiation.feed_electric, "current": radiation.feed_current}
    unspread = R * exp(I * R)
    radius, _, *tangent = ring_inputs(OBSERVER, "the ring")
    return Kernel(
        "ray_on_ring",
        "Tangential E and the physical-optics current on a ring, from any cone of rays.",
        [Input(theta, "their angle from the axis"), radius, *tangent, *_patterns("there")],
        [
            Output(f"{name}_{part}", powsimp(derive(part) * unspread), f"{name}, {direction}")
            for name, derive in fields.items()
            for part, direction in (("a", "along the meridian"), ("b", "around the axis"))
        ],
        steps={sine: sin(theta), cosine: cos(theta)},
    )


def _far_field(
    name: str, summary: str, inputs: list[Input], derive: Callable[[str], Expr]
) -> Kernel:
    means = {mean: radiation.bessel_mean(power) for power, mean in enumerate(BESSEL_MEANS)}
    on_axis = {mean: value.limit(x, 0) for mean, value in means.items()}
    planes = {plane: derive(plane) for plane in "eh"}
    return Kernel(
        name,
        summary,
        [Input(theta, "angle from the axis", (0.01, 3.1)), *inputs],
        [Output(name, value, f"{name.upper()}-plane pattern") for name, value in planes.items()],
        steps={sine: sin(theta), cosine: cos(theta), x: SOURCE.r * sine, **means},
        limit=Limit(Eq(x, 0), {name: value.xreplace(on_axis) for name, value in planes.items()}),
    )


def _flux() -> Kernel:
    fields = electric_a, electric_b = symbols("electric_a electric_b")
    return Kernel(
        "ring_flux",
        "The power that crosses a ring along its normal, from the peaks on its unit tangents.",
        [
            Input(electric_a, "E along the meridian", complex=True),
            Input(electric_b, "E around the axis", complex=True),
            Input(a, "the physical-optics current along the meridian", complex=True),
            Input(b, "that current around the axis", complex=True),
        ],
        [Output("flux", flux_through_ring(Matrix(fields), Matrix([a, b])), "per unit area")],
    )


def module() -> KernelModule:
    source = ring_inputs(SOURCE, "the ring")
    return KernelModule(
        "radiation",
        "Spherical waves in azimuthal mode 1: from the feed, from rings and from apertures.\n\n"
        "Lengths are in radians, H is in the units of E, and time varies as exp(+jwt).",
        [
            _feed("feed_electric", "The feed's tangential E on a ring.", radiation.feed_electric),
            _feed(
                "feed_current",
                "The physical-optics current that the feed drives on a ring lit from +z.",
                radiation.feed_current,
            ),
            _along_ray(),
            _far_field(
                "ring_pattern",
                "The far field of a ring of current.",
                [
                    *source,
                    Input(a, "current along the meridian", complex=True),
                    Input(b, "current around the axis", complex=True),
                ],
                lambda plane: radiation.ring_pattern(plane, a, b),
            ),
            _far_field(
                "aperture_pattern",
                "The far field of a ring of the aperture, for each unit of r dr.",
                [source[0], *_patterns("on the ring")],
                radiation.aperture_pattern,
            ),
            _flux(),
        ],
    )
