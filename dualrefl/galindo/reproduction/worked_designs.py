"""Chapter 1's two designs, and the table of their depths and bounds in Appendix I."""

from functools import cache

import numpy as np

from dualrefl.design.loading import load_design
from dualrefl.galindo.reproduction.charts import Chart, Panel, PlotLine, polylines
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit, from_ledger
from dualrefl.galindo.reproduction.owners import REFLECTORS
from dualrefl.galindo.reproduction.readings import about, at_most, exactly, printed
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.meridional.solve import synthesize

#: Appendix I as printed: the true depth, the absolute bound and the improved bound.
TABLE = {
    ("convex", "main"): ("0.4237", "1", "0.84"),
    ("concave", "main"): ("0.4162", "1", "0.84"),
    ("convex", "sub"): ("0.0387", "0.1", "0.0466"),
    ("concave", "sub"): ("0.0674", "0.173", "0.146"),
}
#: These two are exact in the report, and not roundings.
_EXACT = ("1", "0.1")


def exhibits() -> list[Exhibit]:
    return [_designs(), _table()]


@cache
def _antennas() -> dict[str, Antenna]:
    return {
        "convex": synthesize(load_design("galindo-cassegrain")),
        "concave": synthesize(load_design("galindo-gregorian")),
    }


def _designs() -> Exhibit:
    antennas = _antennas()
    failed = sum(not antenna.residuals.passed for antenna in antennas.values())
    return Exhibit(
        "Chapter 1: a uniform aperture",
        "A cos^16 feed in the aperture's plane lights a subreflector of radius 0.1 out to 30°. "
        "Both reflectors are shaped so that the aperture, of radius 1, is uniform in amplitude "
        "and phase.",
        [
            from_ledger("feed-taper", "The feed's level at the rim, in dB", about(-10)),
            from_ledger("blockage", "Area that the subreflector blocks, in %", exactly(1)),
            Comparison(
                "ray-trace",
                "Designs that fail a check of the optical laws, by an independent ray trace",
                *at_most("none", 0),
                failed,
            ),
        ],
        [
            Chart(
                "Chapter 1, Figures 5 and 6: the convex and the concave design",
                [
                    *(_section(case, antenna) for case, antenna in antennas.items()),
                    *(_departure(antenna) for antenna in antennas.values()),
                ],
            )
        ],
    )


def _section(case: str, antenna: Antenna) -> Panel:
    outline = antenna.rays()
    fan = antenna.rays_to_aperture(np.linspace(0.1, 1, 10))
    curves = [
        polylines([0, fan.x1, fan.x2, fan.x2p], [fan.alpha, fan.sub_z, fan.main_z, 0.3]),
        PlotLine("subreflector", outline.x1, outline.sub_z),
        PlotLine("main reflector", outline.x2, outline.main_z),
    ]
    return Panel(case.capitalize(), "x", "z", curves, to_scale=True)


def _departure(antenna: Antenna) -> Panel:
    radius = np.linspace(0, 1, 201)
    parabola = antenna.main_depth * (radius**2 - 1)
    curve = PlotLine("", radius, antenna.main.z(radius) - parabola)
    return Panel("Main reflector less the parabola of its depth", "r", "z", [curve])


def table_comparisons() -> list[Comparison]:
    comparisons = []
    for (case, reflector), (depth, bound, improved) in TABLE.items():
        key, name = f"{case}-{reflector}", f"{case.capitalize()} design, {REFLECTORS[reflector]}"
        extent = getattr(_antennas()[case].bounds, reflector).extent
        reading = exactly(float(bound)) if bound in _EXACT else printed(bound)
        comparisons += [
            Comparison(f"{key}-depth", f"{name}: depth", *printed(depth), extent),
            from_ledger(f"{key}-bound", f"{name}: bound", reading),
            from_ledger(f"{key}-improved-bound", f"{name}: improved bound", printed(improved)),
        ]
    return comparisons


def _table() -> Exhibit:
    bounds = [getattr(_antennas()[case].bounds, reflector) for case, reflector in TABLE]
    inflected = sum(not bound.bends_one_way for bound in bounds)
    statement = "Reflectors, of these four, whose curvature changes sign"
    return Exhibit(
        "Appendix I: depths and bounds",
        "The report's improved bounds 0.84 and 0.0466 are what the convex design gives with θ₂ "
        "rounded from 79.1° to 80°, and it repeats the 0.84 for the concave design. They assume "
        "that no reflector has an inflection, but the convex subreflector has one near its rim. "
        "The depth 0.4237 is truncated rather than rounded.",
        [
            *table_comparisons(),
            Comparison("inflections", statement, *at_most("none", 0), inflected),
        ],
    )
