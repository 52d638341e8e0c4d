"""Chapter 1's two designs, and the table of their depths and bounds in Appendix I."""

import numpy as np

from dualrefl.design.loading import load_design
from dualrefl.reproduction.exhibit import (
    Chart,
    Comparison,
    Curve,
    Exhibit,
    Panel,
    about,
    at_most,
    exactly,
    polylines,
    printed,
)
from dualrefl.synthesis.antenna import Antenna
from dualrefl.synthesis.solve import synthesize

#: Appendix I as printed: the true depth, the absolute bound and the improved bound.
TABLE = {
    ("convex", "main"): ("0.4237", "1", "0.84"),
    ("concave", "main"): ("0.4162", "1", "0.84"),
    ("convex", "sub"): ("0.0387", "0.1", "0.0466"),
    ("concave", "sub"): ("0.0674", "0.173", "0.146"),
}
_REFLECTORS = {"main": "main reflector", "sub": "subreflector"}
#: These two are exact in the report, and not roundings.
_EXACT = ("1", "0.1")


def exhibits() -> list[Exhibit]:
    antennas = {
        "convex": synthesize(load_design("galindo-cassegrain")),
        "concave": synthesize(load_design("galindo-gregorian")),
    }
    return [_designs(antennas), _table(antennas)]


def _designs(antennas: dict[str, Antenna]) -> Exhibit:
    convex = antennas["convex"]
    rays = convex.rays()
    taper = 10 * np.log10(rays.I1[-1] / rays.I1[0])
    blocked = 100 * (convex.sub.outer_radius / convex.main.outer_radius) ** 2
    failed = sum(not antenna.residuals.passed for antenna in antennas.values())
    return Exhibit(
        "Chapter 1: a uniform aperture",
        "A cos^16 feed in the aperture's plane lights a subreflector of radius 0.1 out to 30°. "
        "Both reflectors are shaped so that the aperture, of radius 1, is uniform in amplitude "
        "and phase.",
        [
            Comparison("feed-taper", "The feed's level at the rim, in dB", *about(-10), taper),
            Comparison("blockage", "Area that the subreflector blocks, in %", *exactly(1), blocked),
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
        Curve("subreflector", outline.x1, outline.sub_z),
        Curve("main reflector", outline.x2, outline.main_z),
    ]
    return Panel(case.capitalize(), "x", "z", curves, to_scale=True)


def _departure(antenna: Antenna) -> Panel:
    radius = np.linspace(0, 1, 201)
    parabola = antenna.main_depth * (radius**2 - 1)
    curve = Curve("", radius, antenna.main.z(radius) - parabola)
    return Panel("Main reflector less the parabola of its depth", "r", "z", [curve])


def _table(antennas: dict[str, Antenna]) -> Exhibit:
    comparisons = []
    for (case, reflector), figures in TABLE.items():
        bound = getattr(antennas[case].bounds, reflector)
        ours = {"depth": bound.extent, "bound": bound.absolute, "improved bound": bound.improved}
        for (name, value), figure in zip(ours.items(), figures, strict=True):
            comparisons.append(
                Comparison(
                    f"{case}-{reflector}-{name.replace(' ', '-')}",
                    f"{case.capitalize()} design, {_REFLECTORS[reflector]}: {name}",
                    *(exactly(float(figure)) if figure in _EXACT else printed(figure)),
                    value,
                )
            )
    bounds = [getattr(antennas[case].bounds, reflector) for case, reflector in TABLE]
    inflected = sum(not bound.bends_one_way for bound in bounds)
    statement = "Reflectors, of these four, whose curvature changes sign"
    return Exhibit(
        "Appendix I: depths and bounds",
        "The report's improved bounds 0.84 and 0.0466 are what the convex design gives with θ₂ "
        "rounded from 79.1° to 80°, and it repeats the 0.84 for the concave design. They assume "
        "that no reflector has an inflection, but the convex subreflector has one near its rim.",
        [*comparisons, Comparison("inflections", statement, *at_most("none", 0), inflected)],
    )
