"""Whether solved profiles are two surfaces that light could really follow.

Each condition is a margin that must stay positive along the rays. Its least value is found between
the samples too, so that a verdict does not depend on where they fall.
"""

from collections.abc import Callable

import numpy as np

from dualrefl.numerics.arrays import Array, Flags, Indices
from dualrefl.numerics.extremes import first_zero
from dualrefl.numerics.panels import edges_between
from dualrefl.synthesis.meridional.problem import Problem
from dualrefl.synthesis.meridional.solution import Coordinate, Solutions, SolvedRays

#: A solution whose estimated relative error is above this is no solution.
WORST_ERROR = 1e-6
#: A rate or a radius this close to zero, relative to the antenna, counts as zero.
SLACK = 1e-9

#: Gives a margin for some rays, from them and their panels.
Margin = Callable[[SolvedRays, Indices], Array]


def steep_phase(problem: Problem, index: float = 1.0) -> Array:
    """The radius at which each phase gets steeper than that of a wave along the aperture."""
    if problem.path is None:
        return np.full(problem.count, np.nan)

    def room(designs: Indices, fraction: Array) -> Array:
        some = problem.take(designs)
        assert some.path is not None
        radius, branch = some.radius(fraction), some.branch
        angle = some.kernels.exit_angle(branch * radius, branch * some.path(radius, 1) / index)
        return np.asarray(np.fmax(np.pi / 2 - np.abs(angle), 0))

    edges = edges_between(0, 1, problem.aperture_fractions(problem.path.knots))
    count = 65 if 0 < len(problem.design.aperture.path_polynomial) <= 7 else 1025
    places = np.linspace(0, len(edges) - 1, max(count, 8 * len(edges)))
    outward = np.interp(places, np.arange(len(edges)), edges)[
        :: -1 if problem.inverted else 1, None
    ]
    zeros = first_zero(room, outward, room(np.arange(problem.count), outward))
    return problem.each(problem.radius(zeros))


def check_surfaces(solved: Solutions) -> None:
    """Mark each design with the first condition that it fails, at its innermost such ray."""
    problem, panels, faults = solved.problem, solved.panels, solved.faults
    outward = -1 if problem.inverted else 1

    def require(
        quantity: str,
        margin: Margin,
        wanted: Flags | bool = True,
        miss: Callable[[Array], Array] = lambda margins: -margins.min(axis=0),
    ) -> None:
        """``miss`` gives each panel's from the margins of its samples."""
        checked = (faults.sound & wanted)[panels.owner]
        if not checked.any():
            return
        values = np.where(checked, margin(solved.samples, np.arange(len(checked))), 1.0)
        s = first_zero(
            lambda some, at: margin(solved.rays_in(some, at), some),
            solved.samples.s[::outward],
            values[::outward],
        )
        if (failing := np.flatnonzero(~np.isnan(s))).size:
            s[failing] = solved.rays_in(failing, s[failing]).position("aperture_r")
            faults.mark(quantity, panels.over(np.fmin, s), miss=panels.over(np.fmax, miss(values)))

    def run_back(coordinate: Coordinate, sense: int) -> Array:
        moves = sense * np.diff(solved.samples.position(coordinate), axis=0)
        return np.asarray(panels.over(np.add, np.fmax(-moves, 0).sum(axis=0))[panels.owner])

    def slack(rays: SolvedRays) -> Array:
        return np.asarray(SLACK * rays.problem.rim_radius)

    def advance(rate: Array, rays: SolvedRays, panel: Indices) -> Array:
        # A rate may touch zero, as at the edge of an unlit centre.
        return np.asarray(rate * panels.width[panel] + slack(rays))

    _mark_unconverged(solved, ~np.isfinite(solved.error))
    require("sub_distance", lambda rays, _: rays.nearness)
    if solved.refracting[1]:
        require("crossing_faces", lambda rays, _: thickness(rays))
    require("ray_length", lambda rays, _: rays.points.rho2)
    if any(solved.refracting):
        require(
            "total_reflection",
            lambda rays, _: room_to_refract(solved, rays),
            miss=lambda _: solved.excess_bend(solved.samples).max(axis=0),
        )
    require(
        "sub_fold",
        lambda rays, panel: advance(rays.rate("sub_r"), rays, panel),
        miss=lambda _: run_back("sub_r", 1),
    )
    require(
        "main_fold",
        lambda rays, panel: advance(outward * rays.rate("main_r"), rays, panel),
        miss=lambda _: run_back("main_r", outward),
    )
    inner_edge = solved.ends(solved.samples.points.x1)[0] + SLACK * problem.rim_radius
    faults.mark(
        "sub_crosses_axis", np.where(inner_edge > 0, np.nan, problem.first_radius), miss=-inner_edge
    )
    require("main_crosses_axis", lambda rays, _: rays.position("main_r") + slack(rays))
    if (close := faults.sound & ~_far_apart(solved)).any():
        require(
            "crossing_faces" if solved.refracting[1] else "collision",
            _clearance(solved, close),
            close,
        )
    _mark_unconverged(solved, solved.error > WORST_ERROR)


def thickness(rays: SolvedRays) -> Array:
    """How far each ray advances along the axis between the two faces."""
    return np.asarray(rays.points.y1 - rays.points.y2 - rays.problem.separation)


def room_to_refract(solved: Solutions, rays: SolvedRays) -> Array:
    """How far each ray is from grazing the faces that it should pass through."""
    crossings = zip(rays.crossings, solved.refracting, strict=True)
    return np.asarray(np.min([product for product, refracts in crossings if refracts], axis=0))


def _mark_unconverged(solved: Solutions, unconverged: Flags) -> None:
    if unconverged.any():
        panels = solved.panels
        error = np.where(np.isnan(panels.error), np.inf, panels.error)
        worst = error == panels.over(np.maximum, error)[panels.owner]
        radius = np.nan_to_num(solved.samples.position("aperture_r")[0])
        radius = panels.over(np.fmin, np.where(worst, radius, np.nan))
        solved.faults.mark("convergence", np.where(unconverged, radius, np.nan), miss=solved.error)


def _far_apart(solved: Solutions) -> Flags:
    """Whether all of each subreflector is well in front of all of its main reflector."""
    panels, points, problem = solved.panels, solved.samples.points, solved.problem
    side = -1 if solved.refracting[1] else 1
    deepest = panels.over(np.maximum, (side * points.y1).max(axis=0)) - side * problem.separation
    shallowest = panels.over(np.minimum, (side * points.y2).min(axis=0))
    return np.asarray(deepest < shallowest - 0.01 * problem.rim_radius)


def _clearance(solved: Solutions, wanted: Flags) -> Margin:
    """How far a point of the subreflector is in front of the main reflector, or else beside it.

    The first face of a lens must be behind the second.
    """
    panels, main, side = solved.panels, solved.samples.points, -1 if solved.refracting[1] else 1
    inner, outer = np.sort(solved.ends(solved.samples.position("main_r")), axis=0)
    # No chord between two samples strays from its arc by more than this.
    chords = np.hypot(np.diff(main.x2, axis=0), np.diff(main.y2, axis=0))
    stray = np.where(wanted, panels.over(np.maximum, chords.max(axis=0)) / 4, 0.0)

    def margin(rays: SolvedRays, panel: Indices) -> Array:
        designs, x1 = panels.owner[panel], rays.points.x1
        radius, depth = (
            x1.clip(inner[designs], outer[designs]),
            rays.points.y1 - rays.problem.separation,
        )
        gap = solved.interpolate(main.y2, "main_r", radius, designs) - depth
        if (unsure := np.abs(gap) < stray[designs]).any():
            owners = np.broadcast_to(designs, gap.shape)[unsure]
            behind = solved.rays(solved.find("main_r", radius[unsure], owners, 1e-5), owners)
            gap[unsure] = behind.points.y2 - depth[unsure]
        beside = np.maximum(inner[designs] - x1, x1 - outer[designs])
        return np.asarray(np.maximum(side * gap, beside - SLACK * rays.problem.rim_radius))

    return margin
