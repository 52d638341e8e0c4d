"""An offset antenna as rows for people to read."""

import math
from dataclasses import astuple

from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots import offset as plots
from dualrefl.presentation.plots.mounting import PLACE_NAMES, mounting_figure
from dualrefl.presentation.summaries.synthesis import closing_rows
from dualrefl.synthesis.spatial.antenna import OffsetAntenna


def offset_outcome(antenna: OffsetAntenna, rings: int) -> Outcome:
    """What ``synthesize`` shows and stores."""
    mounted = {"mounting.png": mounting_figure(antenna)} if antenna.mounting else {}
    return Outcome(
        title=f"Synthesis of {antenna.design.name}",
        design=antenna.design,
        summary=antenna.summary(),
        rows=summary_rows(antenna),
        tables={"surfaces.csv": antenna.surface_columns(rings)},
        figures={
            **mounted,
            "geometry.png": plots.offset_section_figure(antenna),
            "perspective.png": plots.perspective_figure(antenna),
            "departure.png": plots.departure_figure(antenna),
        },
        warnings=antenna.warnings,
        antenna=antenna,
        passed=antenna.residuals.passed,
    )


def summary_rows(antenna: OffsetAntenna) -> list[tuple[str, str]]:
    """The short table that the terminal, report.html and a notebook show."""
    design, pair, clear = antenna.design, antenna.classical, antenna.clearances

    def length(value: float, digits: int = 4) -> str:
        return f"{value:.{digits}g} {design.length_unit}"

    def size(along: float, across: float) -> str:
        return f"{along:.4g} by {length(across)}"

    names = ("Subreflector", "Main reflector") if clear else ("First surface", "Second surface")
    tilt = f"{antenna.feed_tilt_deg:.4f} deg"
    rows = [
        (names[0], size(*antenna.sub.size)),
        (names[1], size(*antenna.main.size)),
        (
            "Feed tilt",
            f"{tilt}  (Mizuguchi's is {antenna.mizuguchi_tilt_deg:.4f})" if pair else tilt,
        ),
        ("Feed half angle", f"{design.geometry.feed_half_angle_deg:.4f} deg"),
    ]
    if pair:
        main = (
            f"focal length {length(pair.focal_length, 7)}, offset {length(pair.offset_height, 7)}"
        )
        sub = (
            f"eccentricity {pair.eccentricity:.6f}, foci {length(pair.foci_distance, 7)} apart, "
            f"axis at {pair.axis_tilt_deg:.2f} deg"
        )
        # A shaped pair only starts from these.
        label = "Classical" if design.is_classical else "Unshaped"
        rows += [(f"{label} paraboloid", main), (f"{label} conic", sub)]
    if clear:
        to_beam = f"sub {length(clear.sub_to_beam, 3)}, feed {length(clear.feed_to_beam, 3)}"
        rows.append(("Clearance of the beam", to_beam))
        rows.append(("Feed from the inner rays", length(clear.feed_to_rays, 3)))
    solver = "exact conics"
    if not design.is_classical:
        departures = (length(one.conic.rms_departure, 2) for one in (antenna.sub, antenna.main))
        rows.append(("Off the best conics", "sub {}, main {} rms".format(*departures)))
        if (moved := antenna.departure_from_given) is not None:
            rows.append(("Off the given paraboloid", f"up to {length(moved, 2)}: a new reflector"))
        solver = "general, " * (antenna.solver == "general") + f"series of degree {antenna.degree}"
    return rows + _mounting_rows(antenna) + closing_rows(antenna, solver)


def _mounting_rows(antenna: OffsetAntenna) -> list[tuple[str, str]]:
    if (mounting := antenna.mounting) is None:
        return []
    design, unit = antenna.design, antenna.design.length_unit
    decimals = max(0, 4 - math.floor(math.log10(design.geometry.main_diameter)))

    def numbers(pattern: str, *lengths: float) -> str:
        return pattern.format(*(f"{length:z.{decimals}f}" for length in lengths), unit=unit)

    dish = numbers("{} high, {} {unit} deep", mounting.dish_height, mounting.dish_depth)
    place = "up {}, out {} {unit}  (tape: {} from the bottom, {} from the top)"
    toward = "top" if mounting.feed_angle_deg > 0 else "bottom"
    return [
        ("Dish", f"{dish}; its beam is {mounting.offset_angle_deg:.2f} deg above the rim's normal"),
        ("Places", "from the bottom of the rim: up its plane, and out in front of it"),
        *(
            (name, numbers(place, *astuple(getattr(mounting, key))))
            for key, name in PLACE_NAMES.items()
        ),
        (
            "Horn's axis",
            f"{abs(mounting.feed_angle_deg):.2f} deg from the rim's normal, toward the {toward}",
        ),
    ]
