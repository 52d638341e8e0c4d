"""Kernels for fields and currents on surfaces of any shape."""

from sympy import Matrix, Symbol, cos, sin, symbols

from dualrefl_derivations.codegen import Input, Kernel, KernelModule, Output
from dualrefl_derivations.waves import maxwell, space
from dualrefl_derivations.waves.radiation import cosine, e, h, sine
from dualrefl_derivations.waves.rings import OBSERVER, phi

theta = Symbol("theta", real=True)
J, H, E = (Matrix(symbols(f"{name}x {name}y {name}z")) for name in "JHE")
n, s = (Matrix(symbols(f"{name}x {name}y {name}z", real=True)) for name in "ns")

_ANGLES = [Input(theta, "angle from the z axis", (0.01, 3.1)), Input(phi, "azimuth", (-3.0, 3.0))]
_SINES = {sine: sin(theta), cosine: cos(theta)}
_POLARISATION = [
    Input(space.px, "the feed's polarisation along x", complex=True),
    Input(space.py, "and along y", complex=True),
]
_FEED = [
    *_ANGLES,
    Input(e, "E-plane pattern", complex=True),
    Input(h, "H-plane pattern", complex=True),
    *_POLARISATION,
]


def _given(vector: Matrix, meaning: str) -> list[Input]:
    return [
        Input(part, f"{meaning}, along {axis}", complex=not part.is_real)
        for axis, part in zip("xyz", vector, strict=True)
    ]


def _found(vector: Matrix | list[object]) -> list[Output]:
    return [Output(axis, part, f"along {axis}") for axis, part in zip("xyz", vector, strict=False)]


def module() -> KernelModule:
    element = _given(J, "the current element")
    toward = _given(s, "the unit vector toward the observer")
    return KernelModule(
        "space_waves",
        "Fields and currents on surfaces of any shape, as Cartesian vectors.\n\n"
        "Lengths are in radians, H is in the units of E, and time varies as exp(+jwt).",
        [
            Kernel(
                "feed_pattern",
                "The coefficient of exp(-jR)/R in the feed's E, in its own axes.",
                _FEED,
                _found(space.feed_pattern()),
                steps=_SINES,
            ),
            Kernel(
                "feed_magnetic",
                "The feed's H in its own axes, if its far field held at every distance.",
                [Input(maxwell.R, "distance from the feed", (0.1, 9.0)), *_FEED],
                _found(space.feed_magnetic()),
                steps=_SINES,
            ),
            Kernel(
                "magnetic_from_rings",
                "The feed's H in its own axes, from the currents that it would drive on rings.",
                [
                    Input(OBSERVER.r, "distance from the feed's axis", (0.1, 9.0)),
                    _ANGLES[1],
                    Input(space.a_flat, "along the meridian, if dr = 1 and dz = 0", complex=True),
                    Input(space.b_flat, "around the axis, on that ring", complex=True),
                    Input(space.b_upright, "around the axis, if dr = 0 and dz = 1", complex=True),
                    *_POLARISATION,
                ],
                _found(space.magnetic_from_rings()),
            ),
            Kernel(
                "optics_current",
                "The physical-optics current element 2 n x H dS.",
                [*_given(n, "the lit side's normal times the area"), *_given(H, "the incident H")],
                _found(maxwell.optics_current(n, H)),
            ),
            Kernel(
                "reflected_magnetic",
                "H of a ray after its reflection by a conductor.",
                [*_given(n, "the unit normal"), *_given(H, "the incident H")],
                _found(space.reflected_magnetic(n, H)),
            ),
            Kernel(
                "magnetic_factor",
                "H of a current element, over G1 = (1/R) dG/dR. It is linear in both arguments.",
                [*element, *_given(s, "the separation from it")],
                _found(maxwell.magnetic_field(J, s).subs(maxwell.G1, 1)),
            ),
            Kernel(
                "line_green_gradient",
                "G1 for a line of current, which goes with `magnetic_factor` as an element's does.",
                [Input(maxwell.R, "distance from the line", (0.1, 9.0))],
                [Output("factor", maxwell.radial_derivative(maxwell.LINE_GREEN), "(1/R) dG/dR")],
            ),
            Kernel(
                "far_field",
                "The coefficient of exp(-jR)/R in E, far from a current element at the origin.",
                [*element, *toward],
                _found(maxwell.far_field(J, s)),
            ),
            Kernel(
                "aperture_far_field",
                "The same for the patch of an aperture that matches the element along +z.",
                [*element[:2], *toward],
                _found(space.aperture_far_field(J, s)),
            ),
            Kernel(
                "ludwig_3",
                "The two linear polarisations of a far field, by Ludwig's third definition.",
                [*_ANGLES, *_given(E, "the field")],
                _found(space.ludwig_3(E)),
                steps=_SINES,
            ),
        ],
    )
