"""Chapter 3, Figures 25 to 48: the edge field in the aperture of a classical Cassegrain."""

import math
from functools import cache

import numpy as np
from scipy.signal import find_peaks

from dualrefl.analysis.pattern import decibels
from dualrefl.galindo.diffraction.result import Model
from dualrefl.galindo.diffraction.samples import ApertureFields
from dualrefl.galindo.reproduction.charts import Chart, Panel, PlotLine, polylines
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit, from_ledger
from dualrefl.galindo.reproduction.readings import (
    about,
    at_least,
    at_most,
    exactly,
    of_the_order_of,
    printed,
)
from dualrefl.galindo.reproduction.standard_set import (
    MODELS,
    by_both_models,
    gain,
    lobe_height,
    lobe_phase,
    standard_field,
)
from dualrefl.numerics.arrays import Array

_SIZES = (2, 4, 6, 8, 10, 16, 20)
_ACROSS = math.pi / 2


def exhibits() -> list[Exhibit]:
    return [_antenna(), _along_the_edge(), other_polarisations()]


def _fields(
    wavelengths: int, model: Model, polarisation: float = 0.0, signeg: int = 1
) -> ApertureFields:
    return standard_field(wavelengths, model, polarisation, signeg).aperture()


def _amplitudes(title: str, wavelengths: int, polarisation: float = 0.0, signeg: int = 1) -> Panel:
    curves = []
    for model, name in MODELS.items():
        fields = _fields(wavelengths, model, polarisation, signeg)
        curves.append(PlotLine(name, fields.radius, decibels(fields.edge / fields.optics[0])))
    optics = PlotLine(
        "optics field", fields.radius, decibels(fields.optics / fields.optics[0]), "dashed"
    )
    return Panel(title, "x₂′", "amplitude (dB)", [*curves, optics], y_range=(-60, 5))


def _paths(title: str, wavelengths: int, polarisation: float = 0.0, signeg: int = 1) -> Panel:
    rays = standard_field(wavelengths, "galindo", polarisation, signeg).edge_rays()
    lead = (rays.Ce - rays.Ce[-1]) * wavelengths / 2
    return Panel(
        title, "x₂′", "Cₑ from the rim's (λ)", [PlotLine(MODELS["galindo"], rays.x2p, lead)]
    )


def _ripple(fields: ApertureFields) -> float:
    return float(decibels(fields.edge / fields.optics)[fields.radius <= 6].max())


def _antenna() -> Exhibit:
    field = standard_field(2)
    antenna, rays = field.antenna, field.edge_rays()
    outline, fan = antenna.rays(), antenna.rays_to_aperture(np.linspace(1, 10, 10))
    surfaces = [
        PlotLine("subreflector", outline.sub_r, outline.sub_z),
        PlotLine("main reflector", outline.main_r, outline.main_z),
    ]
    feed_rays = polylines([0, fan.x1, fan.x2, fan.x2p], [fan.alpha, fan.sub_z, fan.main_z, 0])
    some = np.linspace(0, len(rays.x3) - 1, 11, dtype=int)[1:]
    x3: Array = rays.x3[some]
    edge_rays = polylines([0, x3, rays.x2p[some]], [outline.sub_z[-1], antenna.main.z(x3), 0])
    reflected = field.pattern(np.linspace(0, field.boundary_angle - 1e-6, 201))
    secondary = PlotLine("", np.degrees(reflected.angle), decibels(reflected.optics))
    return Exhibit(
        "Chapter 3: the Cassegrain",
        "The report starts every edge ray at the centre of the subreflector's rim. That is not the "
        "parabola's focus, so the rays do not leave along the axis.",
        [
            from_ledger(
                "rim-plane", "From the aperture to the subreflector's rim, squared", exactly(3)
            ),
            from_ledger("focal-ratio", "The parabola's f/D", ("a little over 0.3", 0.3, 0.31)),
        ],
        [
            Chart(
                "Chapter 3, Figures 25 to 27: the antenna, its reflected field, and its edge rays",
                [
                    Panel("Feed rays", "x", "z", [feed_rays, *surfaces], to_scale=True),
                    Panel("Reflected by the hyperboloid", "θ₂ (deg)", "power (dB)", [secondary]),
                    Panel("Edge rays", "x", "z", [edge_rays, *surfaces], to_scale=True),
                ],
                columns=3,
            )
        ],
    )


@cache
def lobe_comparisons() -> list[Comparison]:
    def peak(model: Model, wavelengths: int = 2) -> float:
        fields = _fields(wavelengths, model)
        return lobe_height(fields) / float(abs(fields.optics).max())

    def start(wavelengths: int) -> float:
        fields = _fields(wavelengths, "galindo")
        return float(fields.radius[abs(fields.edge) > abs(fields.optics) / 2].min())

    def loss(model: Model, wavelengths: int) -> float:
        fields = _fields(wavelengths, model)
        return 100 * (1 - gain(fields, fields.total) / gain(fields, fields.optics))

    return [
        by_both_models(
            "lobe-place",
            "x₂′ of the shadow boundary, where the lobe lies",
            ("slightly below 10", 9.5, 10),
            lambda model: standard_field(2, model).boundary_radius or math.nan,
        ),
        by_both_models(
            "lobe-height",
            "The lobe's height over the optics field's peak, at k = 2π",
            of_the_order_of(1),
            peak,
        ),
        from_ledger(
            "lobe-height-change",
            "Its height at k = 20π over that at 2π",
            about(1),
            utd=peak("utd", 20) / peak("utd"),
        ),
        Comparison(
            "lobe-start",
            "x₂′ from which it is over half the optics field, at k = 2π",
            *("from 9 to 10", 8.8, 9.2),
            start(2),
        ),
        Comparison(
            "lobe-narrowing",
            "Its width by that measure at k = 20π, over that at 2π",
            *at_most("it narrows", 0.8),
            (10 - start(20)) / (10 - start(2)),
        ),
        by_both_models(
            "lobe-phase",
            "Degrees by which the total field is out of phase there, at k = 2π",
            about(180),
            lambda model: lobe_phase(_fields(2, model)),
        ),
        by_both_models(
            "ripple-level",
            "The ripple's peak for x₂′ ≤ 6, in dB from the optics field, at k = 2π",
            about(-20),
            lambda model: _ripple(_fields(2, model)),
        ),
        by_both_models(
            "gain-loss-2",
            "Loss of gain at k = 2π, in %",
            ("up to 40, or perhaps 30", 30, 40),
            lambda model: loss(model, 2),
        ),
        by_both_models(
            "gain-loss-6", "Loss of gain at k = 6π, in %", about(15), lambda model: loss(model, 6)
        ),
    ]


def _along_the_edge() -> Exhibit:
    return Exhibit(
        "Chapter 3: the aperture, with E along the edge",
        "The report's lobe is about four times the optics field at the rim, at every frequency. In "
        "truth it tends to one half, so the rim's phase is not reversed. The loss of gain is that "
        "of the aperture field's integral, for this one polarisation; dualrefl analyze gives the "
        "true gain.",
        lobe_comparisons(),
        [
            Chart(
                "Chapter 3, Figures 28 to 30: the edge field's amplitude",
                [_amplitudes(f"k = {n}π", n) for n in _SIZES],
                columns=3,
            ),
            Chart(
                "Chapter 3, Figures 31 to 36: its path, with the branches joined",
                [_paths(f"k = {n}π", n) for n in _SIZES[:4]],
            ),
        ],
    )


def other_polarisations() -> Exhibit:
    def axial_null(model: Model) -> float:
        return float(abs(_fields(6, model, 0.0, -1).edge[0] / _fields(6, model).edge[0]))

    def step_height() -> float:
        rays = standard_field(6, "galindo", _ACROSS).edge_rays()
        treads = find_peaks(rays.I3e[rays.x2p < 6])[0]
        return float(-np.diff(rays.Ce[treads]).mean() * 6 / 2)

    odd = {"E along the edge": 0.0, "E across the edge": _ACROSS}
    return Exhibit(
        "Chapter 3: the aperture, with other polarisations",
        "With E across the edge, the far edge's field is strong where the subreflector begins to "
        "hide it, and the aperture field has a step there.",
        [
            by_both_models(
                "far-edge",
                "x₂′ beyond which the far edge is hidden",
                printed("7.7"),
                lambda model: standard_field(2, model, _ACROSS).far_edge_radius or math.nan,
            ),
            Comparison(
                "ripple-across",
                "The ripple with E across the edge, in dB over that with E along it, at k = 2π",
                *at_least("considerably greater", 3),
                _ripple(_fields(2, "galindo", _ACROSS)) - _ripple(_fields(2, "galindo")),
            ),
            Comparison(
                "path-steps",
                "Wavelengths by which Cₑ steps from one ripple to the next, at k = 6π",
                *about(0.5),
                step_height(),
            ),
            by_both_models(
                "aperture-null",
                "The edge field at x₂′ = 0 with SIGNEG = −1, over that with +1",
                at_most("zero", 1e-3),
                axial_null,
            ),
        ],
        [
            Chart(
                "Chapter 3, Figures 37 to 42: E across the edge",
                [
                    draw(f"k = {n}π", n, _ACROSS)
                    for draw in (_amplitudes, _paths)
                    for n in _SIZES[:3]
                ],
                columns=3,
            ),
            Chart(
                "Chapter 3, Figures 43 to 48: SIGNEG = −1, at k = 6π",
                [
                    draw(title, 6, polarisation, -1)
                    for draw in (_amplitudes, _paths)
                    for title, polarisation in odd.items()
                ],
            ),
        ],
    )
