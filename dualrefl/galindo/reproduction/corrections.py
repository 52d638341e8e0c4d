"""Chapter 5, Figures 1 to 47: reshaping both reflectors against the edge field."""

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cache, partial

import numpy as np

from dualrefl.galindo.diffraction.correction import correct
from dualrefl.galindo.diffraction.correction_result import Correction
from dualrefl.galindo.diffraction.passes import CorrectionPass
from dualrefl.galindo.diffraction.result import Model
from dualrefl.galindo.reproduction.charts import Chart, Panel, PlotLine
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit, from_ledger
from dualrefl.galindo.reproduction.readings import about, at_least, at_most, of_the_order_of
from dualrefl.galindo.reproduction.standard_set import (
    by_both_models,
    gain,
    lobe_height,
    lobe_phase,
    standard_field,
)
from dualrefl.numerics.arrays import Array, ComplexArray

#: The report integrates from the rim in to this radius.
_INNERMOST = 6.0
_PASSES = 4
#: The gain in effective area that the report expects, in %, by the subreflector's wavelengths.
_AREA_GAINS = {2: 30, 6: 10}


def exhibits() -> list[Exhibit]:
    return [_plain(), _rotated()]


@cache
def _corrected(
    wavelengths: int, option: int = -1, rotated: bool = False, model: Model = "galindo"
) -> Correction:
    return correct(
        standard_field(wavelengths).antenna,
        model=model,
        option=option,
        rotated=rotated,
        polarisation=0.0,
        judge=False,
    )


def _pair(wavelengths: int, model: Model) -> tuple[CorrectionPass, ...]:
    """Before and after, by each model's usual option."""
    return _corrected(wavelengths, -1 if model == "galindo" else 0, False, model).passes


def _main_change(correction: Correction) -> PlotLine:
    """With the feed, and not the main rim's plane, held still."""
    old, new = correction.start, correction.antenna
    radius = np.linspace(_INNERMOST, old.main.outer_radius, 401)
    moved = new.design.geometry.feed_offset - old.design.geometry.feed_offset
    return PlotLine("after", radius, new.main.z(radius) - moved - old.main.z(radius))


def _subreflectors(title: str, correction: Correction) -> Panel:
    rays = [one.antenna.rays(401) for one in correction.passes]
    curves = [PlotLine("before", rays[0].x1, rays[0].y1), PlotLine("after", rays[1].x1, rays[1].y1)]
    return Panel(title, "x₁", "y₁", curves)


def _case(figures: str, wavelengths: int, option: int, *, rotated: bool = False) -> Chart:
    correction = _corrected(wavelengths, option, rotated)
    start = correction.passes[0].fields

    def lines(part: str, measure: Callable[[ComplexArray], Array]) -> Iterator[PlotLine]:
        for name, one in zip(("before", "after"), correction.passes, strict=True):
            shown = one.fields.radius >= _INNERMOST
            field = getattr(one.fields, part)[shown] / start.optics[0]
            yield PlotLine(name, one.fields.radius[shown], measure(field))

    wanted = replace(next(lines("optics", np.abs)), label="wanted", style="dashed")
    flat = replace(wanted, y=0 * wanted.y)
    sign = "+" if option > 0 else "−"
    return Chart(
        f"Chapter 5, {figures}: k = {wavelengths}π, OPTION = {sign}1" + ", ROT" * rotated,
        [
            Panel("Edge field", "x₂′", "amplitude", [*lines("edge", np.abs), wanted]),
            Panel("Total field", "x₂′", "amplitude", [*lines("total", np.abs), wanted]),
            _subreflectors("Subreflector", correction),
            Panel("Edge field", "x₂′", "phase (deg)", list(lines("edge", _phase))),
            Panel("Total field", "x₂′", "phase (deg)", [*lines("total", _phase), flat]),
            Panel("Main reflector's change", "x₂", "z", [_main_change(correction)]),
        ],
        columns=3,
    )


def _phase(field: ComplexArray) -> Array:
    """In degrees, unwrapped from the rim inward."""
    return np.degrees(np.unwrap(np.angle(field[::-1])))[::-1]


def _area_gains(key: str, words: str, percent: Callable[..., float]) -> list[Comparison]:
    return [
        by_both_models(
            f"area-{key}-{n}",
            f"Effective area that {words} at k = {n}π, in %",
            of_the_order_of(figure),
            partial(percent, wavelengths=n),
        )
        for n, figure in _AREA_GAINS.items()
    ]


def premises() -> list[Comparison]:
    """What the chapter expects of the correction. None of it needs the new surfaces."""

    def potential(model: Model, wavelengths: int) -> float:
        fields = standard_field(wavelengths, model).aperture()
        flat: Array = np.asarray(abs(fields.total), float)
        return 100 * (gain(fields, flat) / gain(fields, fields.total) - 1)

    def added_power(model: Model) -> float:
        fields = standard_field(2, model).aperture()
        powers = np.abs([fields.optics - fields.edge, fields.optics]) ** 2
        asked, supplied = np.trapezoid(powers * fields.radius, fields.radius)
        return float(asked / supplied - 1)

    return [
        *_area_gains("gained", "a flat phase could add", potential),
        by_both_models(
            "correction-power",
            "Power that the field to synthesize adds, as a fraction of the feed's, at k = 2π",
            at_most("none, in (5.25)", 0),
            added_power,
        ),
    ]


def _phase_statements() -> list[Comparison]:
    sizes = (2, 4, 6)
    old, rim = (one.fields for one in _corrected(2).passes)
    return [
        Comparison(
            "rim-adjustment",
            "Wavelengths by which OPTION = −1 moves the rim, at most",
            *at_most("a fraction", 1),
            max(abs(_corrected(n).antenna.main.outer_radius - 10) * n / 2 for n in sizes),
        ),
        Comparison(
            "rim-edge-phase",
            "Degrees by which the edge field's phase at the rim then changes, at k = 2π",
            *at_most("about 0", 10),
            abs(float(np.angle(rim.edge[-1] / old.edge[-1], deg=True))),
        ),
        from_ledger(
            "rim-in-line",
            "Degrees by which the new edge and optics fields are out of line there",
            at_most("about 0", 10),
        ),
        by_both_models(
            "phase-before",
            "Degrees by which the lobe is out of phase before correction, at k = 6π",
            ("of the order of 180", *about(180)[1:]),
            lambda model: lobe_phase(_pair(6, model)[0].fields),
        ),
        by_both_models(
            "phase-after",
            "The worst phase error after it, in degrees, for k = 2π to 6π",
            at_most("essentially uniform", 22.5),
            lambda model: max(math.degrees(_pair(n, model)[1].phase_peak) for n in sizes),
        ),
        by_both_models(
            "phase-improvement",
            "The rms phase error after over that before, at worst",
            at_most("improved", 1),
            lambda model: max(
                _pair(n, model)[1].phase_rms / _pair(n, model)[0].phase_rms for n in sizes
            ),
        ),
        Comparison(
            "option-phase",
            "The rms phase error with OPTION = −1 over that with +1, at k = 2π",
            *at_most("much better", 1),
            _corrected(2).passes[1].phase_rms / _corrected(2, 1).passes[1].phase_rms,
        ),
    ]


def _amplitude_statements() -> list[Comparison]:
    def rise(model: Model, wavelengths: int) -> float:
        before, after = (gain(one.fields, one.fields.total) for one in _pair(wavelengths, model))
        return 100 * (after / before - 1)

    def lobe(model: Model) -> float:
        before, after = (lobe_height(one.fields) for one in _pair(2, model))
        return float(after / before)

    def residual_left(model: Model) -> float:
        start = standard_field(2).antenna
        passes = correct(
            start, model=model, iterations=_PASSES, polarisation=0.0, judge=False
        ).passes
        return passes[-1].residual / passes[1].residual

    return [
        by_both_models(
            "lobe-after", "The edge field's lobe after over that before, at k = 2π", about(1), lobe
        ),
        *_area_gains("achieved", "one pass of the correction adds", rise),
        by_both_models(
            "convergence",
            f"The residual after up to {_PASSES} passes over that after one, at k = 2π",
            at_least("no rapid convergence", 0.5),
            residual_left,
        ),
    ]


def _shape_statements() -> list[Comparison]:
    def sub_change(wavelengths: int) -> float:
        correction = _corrected(wavelengths)
        return abs(correction.antenna.sub_depth - correction.start.sub_depth)

    new = _corrected(2).passes[1]
    edge_rays, feed_rays = new.edge_field.edge_rays(), new.antenna.rays(2001)
    apart = edge_rays.x2p - np.interp(edge_rays.x3, feed_rays.main_r, feed_rays.aperture_r)
    return [
        Comparison(
            "sub-convergence",
            "The change in the subreflector's depth at k = 32π over that at 16π",
            *at_most("it shrinks", 1),
            sub_change(32) / sub_change(16),
        ),
        Comparison(
            "option-shape",
            "The main reflector's change at its rim with OPTION = −1 over that with +1, at k = 2π",
            *at_most("small against large", 0.5),
            abs(_main_change(_corrected(2)).y[-1] / _main_change(_corrected(2, 1)).y[-1]),
        ),
        Comparison(
            "same-point",
            "The greatest distance from x₂′ to x₂ₙ′ in the lobe, in wavelengths, at k = 2π",
            *at_most("negligible", 0.25),
            abs(apart[edge_rays.x2p > 9]).max(),
        ),
        Comparison(
            "corrected-ray-trace",
            "Designs at k = 2π, of two, that fail Snell's law or another check by a ray trace",
            *at_most("none", 0),
            sum(not _corrected(2, option).antenna.residuals.passed for option in (-1, 1)),
        ),
    ]


def _plain() -> Exhibit:
    return Exhibit(
        "Chapter 5: the correction",
        "The edge field is subtracted from the wanted field, both reflectors are shaped for the "
        "difference, and the edge field is found again on the new surfaces. OPTION = −1 also "
        "changes the main reflector's radius, and +1 moves its rim along the axis. Amplitudes are "
        "in units of the wanted field on the axis.\n\n"
        "These are complete antennas, which the report's were not: its surfaces stop near x₂′ = 6, "
        "and ask for more power than the feed has. Here the power is normalised, and the edge "
        "field is smoothed over a tenth of a wavelength or more so that the surfaces exist. A "
        "difference from the report may come from that, or from our reading of the options. The "
        "UTD column keeps the rim where it is.",
        [*premises(), *_phase_statements(), *_amplitude_statements(), *_shape_statements()],
        [
            _case("Figures 1 to 5", 2, 1),
            _case("Figures 6 to 10", 2, -1),
            _case("Figures 11 to 16", 4, -1),
            _case("Figures 17 to 21", 6, -1),
            Chart(
                "Chapter 5, Figures 22 and 23: the subreflector at high frequencies",
                [_subreflectors(f"k = {n}π", _corrected(n)) for n in (16, 32)],
            ),
        ],
    )


def _rotated() -> Exhibit:
    ratios = [
        _corrected(n, -1, True).passes[1].phase_rms / _corrected(n).passes[1].phase_rms
        for n in (2, 6, 16)
    ]
    among = "among Figures 24 to 46"
    return Exhibit(
        "Chapter 5: the rotated variant",
        "A slip in the report's program, its (5.3a), added a constant to the phase that was "
        "synthesized. The report keeps those results, and marks them ROT.",
        [
            Comparison(
                "rotation",
                "The rms phase error with the rotation over that without, where it differs most",
                *about(1),
                max(ratios, key=lambda ratio: abs(ratio - 1)),
            )
        ],
        [
            *(
                _case(among, n, option, rotated=True)
                for n, option in ((2, -1), (6, 1), (6, -1), (16, -1))
            ),
            Chart(
                "Chapter 5, Figure 47: the subreflector at k = 32π, ROT",
                [_subreflectors("", _corrected(32, -1, True))],
                columns=1,
            ),
        ],
    )
