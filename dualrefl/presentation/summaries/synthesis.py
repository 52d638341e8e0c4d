"""A synthesized antenna as rows for people to read."""

from dualrefl.presentation.outcome import Outcome
from dualrefl.presentation.plots.geometry import geometry_figure
from dualrefl.presentation.summaries.feeds import summary_rows as feed_rows
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl.synthesis.spatial.antenna import OffsetAntenna


def synthesis_outcome(antenna: Antenna, samples: int) -> Outcome:
    """What ``synthesize`` shows and stores."""
    return Outcome(
        title=f"Synthesis of {antenna.design.name}",
        design=antenna.design,
        summary=antenna.summary(),
        rows=summary_rows(antenna),
        tables={"profile.csv": antenna.profile_columns(samples)},
        figures={"geometry.png": geometry_figure(antenna)},
        warnings=antenna.warnings,
        antenna=antenna,
        passed=antenna.residuals.passed,
    )


def summary_rows(antenna: Antenna) -> list[tuple[str, str]]:
    """The short table that the terminal, report.html and a notebook show."""
    unit, fit = antenna.design.length_unit, antenna.paraboloid

    def length(value: float | None, digits: int = 4) -> str:
        return "infinite" if value is None else f"{value:.{digits}g} {unit}"

    def depth(value: float, bound: float | None) -> str:
        return length(value, 10) + ("" if bound is None else f"  (Appendix I bound {bound:.4g})")

    bends = antenna.sub_bend, antenna.main_bend
    if any(antenna.refracting):
        inner = antenna.rays(2)
        return [
            ("First surface's depth", depth(antenna.sub_depth, None)),
            ("Second surface's depth", depth(antenna.main_depth, None)),
            (
                "Between them",
                f"{length(inner.rho2[0])} on the first ray, {length(inner.rho2[1])} on the last",
            ),
            ("Least curvature radius", ", ".join(length(bend.least_radius) for bend in bends)),
            *closing_rows(antenna, antenna.solver),
        ]
    paraboloid = f"focal length {length(fit.focal_length)}, off by {length(fit.rms_departure, 2)}"
    radii = (length(bend.least_radius) for bend in bends)
    rows = [
        *_retrofit_rows(antenna),
        ("Subreflector depth", depth(antenna.sub_depth, antenna.bounds.sub.absolute)),
        ("Main reflector depth", depth(antenna.main_depth, antenna.bounds.main.absolute)),
        ("Best-fit paraboloid", f"{paraboloid} rms"),
        ("Least curvature radius", "sub {}, main {}".format(*radii)),
    ]
    if antenna.design.wavenumber is not None:
        orders = ("infinite" if b.inverse_kb0 is None else f"{b.inverse_kb0:.2g}" for b in bends)
        rows.append(("1/(k b0)", "sub {}, main {}".format(*orders)))
    return rows + closing_rows(antenna, antenna.solver)


def closing_rows(antenna: Antenna | OffsetAntenna, solver: str) -> list[tuple[str, str]]:
    """The feed, the efficiency and the checks, which every kind of antenna has."""
    unit, efficiency, rows = antenna.design.length_unit, antenna.efficiency, []
    if (reading := antenna.design.feed_pattern.reading) is not None:
        understood = dict(feed_rows(reading.summary()))
        rows += [(f"Feed {label}", understood[label]) for label in ("phase centre", "fit")]
    if (mouth := antenna.design.feed_pattern.mouth) is not None:
        rows.append(("Horn's mouth", f"{mouth:.4g} {unit} in front of its phase centre"))
    if antenna.design.shapes_for_near_field:
        rows.append(("Shaped for", "the feed's near field"))
    factors = f"spillover {efficiency.spillover:.4f}, taper {efficiency.taper:.4f}"
    if efficiency.transmission != 1:
        factors += f", transmission {efficiency.transmission:.4f}"
    check = "Independent ray trace" if antenna.is_traced else "Not traced; the laws' own check"
    verdict = "passed" if antenna.residuals.passed else "FAILED"
    return [
        *rows,
        ("Optics efficiency", f"{efficiency.optics:.4f}  ({factors})"),
        ("Solver", f"{solver}, error about {antenna.error_estimate:.1g} {unit}"),
        (check, f"{verdict}, worst residual {antenna.residuals.worst:.0e}"),
    ]


def _retrofit_rows(antenna: Antenna) -> list[tuple[str, str]]:
    """Where to mount things on a main reflector that is given, and how it was smoothed."""
    design, geometry, unit = antenna.design, antenna.design.geometry, antenna.design.length_unit
    if geometry.main_key is None:
        return []
    vertex = float(antenna.sub.z(antenna.sub.inner_radius))
    rows = [
        ("Feed half angle", f"{geometry.feed_half_angle_deg:.4f} degrees"),
        ("Feed offset", f"{geometry.feed_offset:.6g} {unit}"),
        ("Subreflector vertex", f"z = {vertex:.6g} {unit}"),
    ]
    if fit := design.dish and design.dish.fit:
        moved = f"moved {fit.rms:.2g} {unit} rms, at most {fit.worst:.2g} {unit}"
        rows.append(("Dish smoothing", f"{fit.points} points, {fit.terms} terms; {moved}"))
    return rows
