"""Chapter 3, Figures 3 to 24: the pattern that the subreflector's rim diffracts."""

import math

import numpy as np
from scipy.signal import find_peaks

from dualrefl.analysis.pattern import decibels
from dualrefl.galindo.diffraction.field import plate_pattern
from dualrefl.galindo.diffraction.result import Model
from dualrefl.galindo.reproduction.charts import Chart, Panel, PlotLine
from dualrefl.galindo.reproduction.exhibit import Comparison, Exhibit, from_ledger
from dualrefl.galindo.reproduction.readings import about, at_least, at_most
from dualrefl.galindo.reproduction.standard_set import MODELS, by_both_models, standard_field
from dualrefl.numerics.arrays import Array

_DIRECTION = "Γ₂ (deg)"
_PLATE_SIZE = 8.0
_RIMS = (10, 20, 30, 40)


def exhibits() -> list[Exhibit]:
    return [_plates(), _hyperboloids(), wavefronts(), _frequencies(), _symmetry_and_shape()]


def _pattern(
    title: str, wavelengths: int, polarisation: float = 0.0, signeg: int = 1, rim: float = 10.0
) -> Panel:
    fields = {
        name: standard_field(wavelengths, model, polarisation, signeg, rim)
        for model, name in MODELS.items()
    }
    patterns = {name: field.pattern() for name, field in fields.items()}
    curves = [PlotLine(name, np.degrees(p.angle), decibels(p.edge)) for name, p in patterns.items()]
    boundaries = [math.degrees(fields[MODELS["utd"]].boundary_angle), 150]
    return Panel(title, _DIRECTION, "power (dB)", curves, boundaries, (-80, 15))


def _plates() -> Exhibit:
    angle = np.linspace(0, math.pi, 1801)
    panels = []
    for title, disk in ("Strip", False), ("Disk", True):
        curves = [
            PlotLine(
                name,
                np.degrees(angle),
                decibels(plate_pattern(_PLATE_SIZE, angle, disk=disk, model=model).edge),
                "solid" if model == "galindo" else "dashed",
            )
            for model, name in MODELS.items()
        ]
        panels.append(Panel(f"{title}, k = 8", _DIRECTION, "power (dB)", curves))

    strip = panels[0].curves[0]
    minima = find_peaks(-strip.y[strip.x < 90])[0]
    # Kirchhoff's pattern is that of a uniformly lit slit.
    zeros = np.degrees(np.arcsin(np.pi * np.arange(1, len(minima) + 1) / _PLATE_SIZE))
    return Exhibit(
        "Chapter 3: strips and disks",
        "The report checks its program on a plane wave that falls squarely on a plate of "
        "half-width 1, with E along the edge. The two models are the same for a strip. For a disk "
        "the report's lacks a factor √k, and the far edge's quarter turn of phase at the axis. The "
        "text does not give the disk's size, so k = 8 is used for both.",
        [
            from_ledger("strip-width", "The strip's width in wavelengths", about(1.6)),
            Comparison(
                "strip-minima",
                "The deepest minimum below 90°, in dB from the peak",
                *at_least("not zero", -60),
                strip.y[minima].min() - strip.y.max(),
            ),
            Comparison(
                "strip-zeros",
                "Degrees from those minima to the zeros of Kirchhoff's theory",
                *at_most("about the same places", 5),
                np.abs(strip.x[minima] - zeros).max(),
            ),
        ],
        [Chart("Chapter 3, Figures 3 to 5: a flat strip and a flat disk", panels)],
    )


def _hyperboloids() -> Exhibit:
    def forward_excess(model: Model) -> float:
        pattern = standard_field(8, model).pattern()
        power, forward = abs(pattern.edge) ** 2 * np.sin(pattern.angle), pattern.angle > math.pi / 2
        return float(10 * np.log10(power[forward].sum() / power[~forward].sum()))

    panels = [_pattern("8λ, H-plane", 8), _pattern("16λ, E-plane", 16, math.pi / 2)]
    return Exhibit(
        "Chapter 3: hyperboloids",
        "From here on the antenna is Standard Set 1: a classical Cassegrain with rim radii of 1 "
        "and 10, and a cos^16 feed that lights it out to 30°. Γ₂ = 0 points at the main "
        "vertex, 0 dB is the feed's peak, and dotted lines mark the two shadow boundaries.",
        [
            by_both_models(
                "forward-power",
                "Power diffracted beyond 90° over that short of it, in dB, at 8λ",
                at_least("as large or larger", -1),
                forward_excess,
            )
        ],
        [Chart("Chapter 3, Figures 6 to 9: the edge field of a hyperboloid", panels)],
    )


def wavefronts() -> Exhibit:
    panels, near_rim, close = [], [], []
    for wavelengths in 2, 6:
        front = standard_field(wavelengths).wavefront()
        direction, turn = np.degrees([front.Gamma2, front.gamma2 - front.Gamma2])
        near_rim.append(np.abs(turn[abs(direction - 80) < 2]).max())
        close.append(100 * np.mean(np.abs(turn) < 10))
        title = f"k = {wavelengths}π"
        panels += [
            Panel(f"{title}: wavefront", _DIRECTION, "R", [PlotLine("", direction, front.R)]),
            Panel(f"{title}: rays", _DIRECTION, "γ₂ − Γ₂ (deg)", [PlotLine("", direction, turn)]),
        ]
    return Exhibit(
        "Chapter 3: wavefronts and rays",
        "The two edges have no common phase centre, so a ray's direction γ₂ differs from the "
        "direction Γ₂ in which its point of the wavefront lies. The wavefront shown passes near "
        "the main reflector's rim. The scan has lost the page that describes Figures 10 to 12.",
        [
            Comparison(
                "ray-angle-at-rim",
                "The most that γ₂ differs from Γ₂ near 80°, in degrees",
                *at_most("excellent agreement", 2),
                max(near_rim),
            ),
            Comparison(
                "ray-angle-overall",
                "Directions in which they are within 10°, in %",
                *at_least("the major portion", 50),
                min(close),
            ),
        ],
        [Chart("Chapter 3, Figures 10 to 14: the wavefront of the report's model", panels)],
    )


def _frequencies() -> Exhibit:
    sizes = (2, 4, 6, 8, 20)

    angle = np.radians(np.linspace(15, 55, 401))
    levels = [np.mean(abs(standard_field(n, "utd").pattern(angle).edge)) for n in sizes]
    return Exhibit(
        "Chapter 3: frequency",
        "k = nπ makes the subreflector n wavelengths across. The report's model is too weak away "
        "from the boundaries, because it lacks a factor √(k x₁ₘ), and too strong on them. "
        "So its amplitude does fall as 1/k, but the true one falls as 1/√k.",
        [
            from_ledger(
                "frequency-law",
                "The power of k by which the amplitude changes away from the boundaries",
                about(-1),
                utd=float(np.polyfit(np.log(sizes), np.log(levels), 1)[0]),
            ),
            from_ledger(
                "plateau-width",
                "Degrees from the shadow boundary to the start of the plateau, at k = 2π",
                at_most("less than 1 or 2", 2),
            ),
        ],
        [
            Chart(
                "Chapter 3, Figures 15 to 19: the pattern as the frequency rises",
                [_pattern(f"k = {n}π", n) for n in sizes],
                columns=3,
            )
        ],
    )


def _symmetry_and_shape() -> Exhibit:
    def axial_null(model: Model) -> float:
        odd, even = (standard_field(6, model, 0.0, sign).pattern().edge[0] for sign in (-1, 1))
        return float(abs(odd / even))

    def crests(signeg: int) -> Array:
        sine = np.linspace(0.2, 0.8, 2001)
        pattern = standard_field(6, signeg=signeg).pattern(np.arcsin(sine))
        return np.asarray(sine[find_peaks(abs(pattern.edge))[0]])

    shift = 360 * abs(crests(-1)[0] - crests(1)[0]) / np.diff(crests(1)).mean()
    boundaries = [standard_field(6, rim=rim).boundary_angle for rim in _RIMS]
    return Exhibit(
        "Chapter 3: symmetry and shape",
        "SIGNEG = −1 gives opposite edges opposite fields. A wider main reflector tilts the "
        "subreflector's rim further. The text does not give the frequency; k = 6π is used.",
        [
            by_both_models(
                "axial-null",
                "The field on the axis with SIGNEG = −1, over that with +1",
                at_most("zero", 1e-3),
                axial_null,
            ),
            Comparison("ripple-shift", "The shift of the ripple, in degrees", *about(180), shift),
            Comparison(
                "boundary-shift",
                "Degrees that the shadow boundary moves as x₂ₘ goes from 10 to 40",
                *at_most("very small", 10),
                math.degrees(np.ptp(boundaries)),
            ),
        ],
        [
            Chart(
                "Chapter 3, Figures 20 to 24: the feed's symmetry, and the main reflector's radius",
                [
                    _pattern("SIGNEG = −1", 6, signeg=-1),
                    *(_pattern(f"x₂ₘ = {rim}", 6, rim=rim) for rim in _RIMS),
                ],
                columns=3,
            )
        ],
    )
