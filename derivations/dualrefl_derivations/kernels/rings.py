"""Kernels for the coupling between two rings of mode-1 current."""

from collections.abc import Callable
from itertools import product

from sympy import Expr, I, Symbol, cos, exp, factor, sin, sqrt, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.waves import rings
from dualrefl_derivations.waves.maxwell import G1, G2, RADIAL, G, R
from dualrefl_derivations.waves.rings import MOMENTS, OBSERVER, SOURCE, Ring, v

_DIRECTIONS = {"a": "along the meridian", "b": "around the axis"}


def ring_inputs(ring: Ring, whose: str) -> list[Input]:
    """The four numbers that place a ring and tilt it."""
    return [
        Input(ring.r, f"radius of {whose}", (0.1, 9.0)),
        Input(ring.z, "its height", (-9.0, 9.0)),
        Input(ring.dr, "rate of change of its radius along the meridian"),
        Input(ring.dz, "rate of change of its height"),
    ]


gap2, span = symbols("gap2 span", positive=True)


def _distance() -> Kernel:
    squared = rings.in_versine(rings.separation(0).dot(rings.separation(0)))
    nearest = sum(part**2 for part in rings.separation(0).subs(rings.psi, 0))
    return Kernel(
        "distance",
        "The distance between points on two rings: R^2 = gap2 + span v, with v = 1 - cos(psi).",
        [*ring_inputs(OBSERVER, "one ring")[:2], *ring_inputs(SOURCE, "the other")[:2]],
        [
            Output("gap2", nearest, "square of the least distance"),
            Output("span", squared.coeff(v), "coefficient of v"),
        ],
    )


def _radial(name: str, summary: str, functions: tuple[Symbol, ...]) -> Kernel:
    """Real and imaginary parts come apart, because NumPy is much faster on real arrays."""
    outputs = []
    inverse, cosine, sine = symbols("inverse cosine sine", real=True)
    for function in functions:
        amplitude = (RADIAL[function] * exp(I * R)).expand().subs(R, 1 / inverse)
        parts = (amplitude * (cosine - I * sine)).as_real_imag()
        for label, part in zip(("real", "imag"), parts, strict=True):
            outputs.append(Output(f"{function}_{label}", factor(part), f"{label}({function})"))
    return Kernel(
        name,
        summary,
        [
            Input(gap2, "square of the least distance between the rings", (0.01, 50.0)),
            Input(span, "twice the product of their radii", (0.01, 50.0)),
            Input(v, "1 - cos(psi)", (0.0, 2.0)),
        ],
        outputs,
        steps={R: sqrt(gap2 + span * v), inverse: 1 / R, cosine: cos(R), sine: sin(R)},
    )


def _coupling(
    name: str, summary: str, derive: Callable[[str, str], Expr], *extra: Output
) -> Kernel:
    outputs = [
        Output(
            component + source,
            derive(component, source),
            f"{_DIRECTIONS[component]}, for unit current {_DIRECTIONS[source]}",
        )
        for component, source in product("ab", repeat=2)
    ]
    moments = [
        Input(moment, f"integral of {function} v^{power} round the ring", complex=True)
        for function, series in MOMENTS.items()
        for power, moment in enumerate(series)
        if any(output.expression.has(moment) for output in outputs)
    ]
    places = [*ring_inputs(OBSERVER, "the observer"), *ring_inputs(SOURCE, "the source")]
    return Kernel(name, summary, [*places, *moments], [*outputs, *extra])


def module() -> KernelModule:
    return KernelModule(
        "rings",
        "The fields that one ring of current makes on another, in azimuthal mode 1.\n\n"
        "Lengths are in radians, H is in the units of E, and time varies as exp(+jwt).",
        [
            _distance(),
            _radial("green", "The Green's function G = exp(-jR) / (4 pi R).", (G,)),
            _radial("green_gradient", "G1 = (1/R) dG/dR.", (G1,)),
            _radial("green_dyadic", "G, G1 = (1/R) dG/dR and G2 = (1/R) dG1/dR.", (G, G1, G2)),
            _coupling(
                "optics_coupling",
                "The physical-optics current 2 n x H on a ring that is lit from +z.",
                rings.optics_coupling,
            ),
            _coupling(
                "electric_coupling",
                "The tangential E = -j (A + grad div A) on a ring, away from the source.",
                rings.electric_coupling,
            ),
            _coupling(
                "potential_coupling",
                "The tangential E in mixed-potential form, for rings of the same surface.",
                rings.potential_coupling,
                Output("charge", rings.charge_coupling(), "reaction of two unit ring charges"),
            ),
        ],
    )
