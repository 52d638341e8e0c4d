"""Where Newton's method begins: flat surfaces, or else rays followed inward from the rim."""

from dataclasses import replace

import numpy as np

from dualrefl.numerics.arrays import Array
from dualrefl.numerics.collocation import EndValue
from dualrefl.numerics.panels import Panels
from dualrefl.synthesis.meridional.general.laws import CP0, X1, Y1, Y2, LawSystem
from dualrefl.synthesis.meridional.general.newton import Iterate, Newton
from dualrefl.synthesis.meridional.mapping import fractions

#: Following the rays inward stops where no panel this wide has a solution.
_SHORTEST_STEP = 2e-4


def flat_surfaces(newton: Newton, panels: Panels, depth: float = 0.0) -> Iterate:
    """Rays between two planes, at the first mapping, with y2 = ``depth``."""
    laws, problem, s = newton.laws, newton.laws.problem, panels.nodes
    known = problem.prescribed(*fractions(s, newton.first.panels.series(s)), 0.0)
    x1 = problem.sub_radius * known.theta1 / problem.last_angle
    if not (laws.optics and laws.optics.collimated):
        x1 = problem.sub_radius * np.tan(known.theta1) / np.tan(problem.last_angle)
    # Not quite zero, at which a law may have no slope.
    theta3 = np.arcsin(np.clip(known.Cp_slope, -0.8, 0.8)) + 1e-6

    def guess(sense: int, turned: int, mirrored: int) -> Iterate:
        """The laws may have the feed face either way, and measure theta2 in any of four."""
        separation = problem.feed_offset + sense * (problem.separation - problem.feed_offset)
        across, along = known.x2p - x1, separation + depth
        theta2 = np.unwrap(np.arctan2(mirrored * across, turned * along).T.ravel())
        r1, rho2 = np.hypot(x1, separation - known.alpha), np.hypot(across, along)
        unknowns = known.theta1, theta2.reshape(s.T.shape).T, theta3, r1, rho2, depth
        values = np.array(np.broadcast_arrays(*unknowns, x1, 0.0, known.x2p, depth, known.x2p, 0.0))
        path = np.mean(r1 + rho2 + depth - known.Cp)
        return Iterate(replace(panels, values=values), np.array([separation, path, 1.0]))

    ways = [guess(sense, one, other) for sense in (1, -1) for one in (1, -1) for other in (1, -1)]
    rays = np.concatenate([way.rays.values[..., -1:] for way in ways], axis=-1)
    found = laws.at(rays, np.ones_like(rays), np.array([way.constants for way in ways]).T)
    misfit = sum(np.abs(found[row]) for row, name in enumerate(laws.names) if "geometry" in name)
    return _with_constants(laws, ways[int(np.nan_to_num(misfit, nan=np.inf).sum(axis=0).argmin())])


def _with_constants(laws: LawSystem, start: Iterate) -> Iterate:
    """The path and the power's scale that suit the rays best, since they may be of any size."""
    rays, constants = start.rays, start.constants.copy()
    for _ in range(30):
        system = laws.linearised(rays.values, rays.rates(rays.values), constants)
        slopes = system.by_constant * rays.width[:, None, None, None]
        pull = np.einsum("pnlc,pnl->c", slopes, system.residual)
        _, path, scale = np.nan_to_num(
            -pull / np.einsum("pnlc,pnlc->c", slopes, system.by_constant)
        )
        constants[1] += path * laws.problem.rim_radius
        # A law may take a root of the power, which must then stay positive.
        takes_any = np.isfinite(
            laws.at(rays.values, rays.values, constants * [1, 1, -1]).energy
        ).all()
        # Rounding would lose a scale that is many orders smaller, so that is reached in stages.
        is_lost = abs(np.sign(constants[2]) + scale) < 1e-6
        if takes_any and is_lost:
            constants[2] *= 1e-6
            continue
        constants[2] += abs(constants[2]) * (scale if takes_any else max(scale, -0.9))
        if takes_any or abs(scale) < 0.3:
            break
    return replace(start, constants=constants)


def from_the_rim(newton: Newton, depth: float) -> Iterate | None:
    """As many rays as can be followed inward at the first mapping, a panel at a time.

    It is slow but sure, and where it stops the surfaces are singular. None if not even the rim
    ray obeys the laws.
    """
    joint = {X1: newton.laws.problem.sub_radius, Y1: 0.0, Y2: depth, CP0: 0.0}
    if newton.laws.fixes_feed_path:
        del joint[CP0]
    done: list[Iterate] = []
    right, width = 1.0, 0.01
    while right > 0 and width >= _SHORTEST_STEP and len(done) < 200:
        panel = Panels.between(np.array([max(right - width, 0.0), right]))
        start = _continued(done[-1], panel) if done else flat_surfaces(newton, panel, depth)
        conditions = [EndValue(-1, *condition) for condition in joint.items()]
        found = newton.settle(start, conditions, mapped=True)
        if found is None or (done and _is_wayward(found, start, newton.laws.scales)):
            width /= 4
            continue
        done.append(found)
        right, width = float(panel.left[0]), min(2 * width, 0.2)
        joint = {unknown: float(found.rays.series(right)[unknown]) for unknown in joint}
    return replace(done[0], rays=Panels.joined([one.rays for one in done])) if done else None


def _continued(known: Iterate, panel: Panels) -> Iterate:
    """Each unknown along its tangent at the inner edge."""
    series, edge = known.rays.series, known.rays.left[:1, None]
    values = series(edge) + series.derivative()(edge) * (panel.nodes - edge)
    return replace(known, rays=replace(panel, values=values))


def _is_wayward(found: Iterate, start: Iterate, scales: Array) -> bool:
    """Whether a panel's rays lie so far from the tangents that they may be another solution."""
    return bool(np.abs((found.rays.values - start.rays.values).T / scales).max() > 0.1)
