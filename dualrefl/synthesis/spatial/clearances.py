"""How near the parts of an offset antenna come to its own rays."""

from dataclasses import asdict, dataclass

import numpy as np

from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.numerics.discs import polar_grid
from dualrefl.synthesis.spatial.solution import Solved

#: Designs often just touch the beam, and rounding then decides the sign. In aperture radii.
GRAZING = 2e-4


@dataclass(frozen=True)
class Clearances:
    """Each is negative where the part lies in the rays. The feed counts as a point."""

    #: From the beam that leaves the main reflector, seen along it.
    sub_to_beam: float
    feed_to_beam: float
    #: From the rays between the two reflectors, in the plane of symmetry.
    feed_to_rays: float


def find_clearances(solution: Solved, radius: float) -> Clearances:
    """``radius`` is the aperture's, in the unit wanted."""
    centre, rays = solution.layout.main_x, solution.rays(polar_grid(21, 72))
    beam = rays.exit_direction.mean(axis=(0, 1))
    x, y, _ = np.moveaxis(rays.sub - rays.sub[..., 2:] * beam / beam[2], -1, 0)
    # In a plane in which the aperture is the unit circle.
    seen = x - centre + 1j * y / solution.layout.width
    over_centre = abs(np.angle(seen[-1] / np.roll(seen[-1], 1)).sum()) > np.pi
    from_centre = 0.0 if over_centre else np.abs(seen).min()
    on_sub, on_main = section(solution)
    to_rays = feed_gap(on_sub, on_main)
    return Clearances(radius * float(from_centre - 1), radius * (abs(centre) - 1), radius * to_rays)


def feed_gap(on_sub: ComplexArray, on_main: ComplexArray) -> float:
    """From the feed to the rays between two sections; negative if it is among them."""
    feed = -on_sub / (on_main - on_sub)
    distances = np.abs(on_sub + feed.real.clip(0, 1) * (on_main - on_sub))
    beside = (feed.real > 0) & (feed.real < 1)
    struck = (beside[1:] & (feed.imag[1:] * feed.imag[:-1] <= 0)).any()
    return float(-distances[[0, -1]].min() if struck else distances.min())


def obstructions(solution: Solved, least_gap: float = -GRAZING) -> set[str]:
    """The clearances below so many aperture radii, and the reflectors that rays meet too soon."""
    gaps, (on_sub, on_main) = asdict(find_clearances(solution, 1.0)), section(solution)
    blocked = {name: gap < least_gap for name, gap in gaps.items()}
    blocked["sub_twice"] = crosses(on_sub, on_main, on_sub)
    blocked["main_first"] = crosses(np.zeros_like(on_sub), on_sub, on_main)
    return {name for name, is_blocked in blocked.items() if is_blocked}


def section(solution: Solved) -> tuple[ComplexArray, ComplexArray]:
    """x + iz on each reflector, for rays in the plane of symmetry from rim to rim."""
    rays = solution.rays(np.linspace(-1, 1, 201).astype(complex))
    return in_plane(rays.sub), in_plane(rays.main)


def in_plane(points: Array) -> ComplexArray:
    """x + iz."""
    return np.asarray(points[..., 0] + 1j * points[..., 2])


def crosses(starts: ComplexArray, ends: ComplexArray, curve: ComplexArray) -> bool:
    """Whether a curve cuts any of some legs, well away from the leg's own two ends."""
    seen = (curve - starts[:, None]) / (ends - starts)[:, None]
    before, after = seen[:, :-1], seen[:, 1:]
    cut = before.imag * after.imag < 0
    before, after = before[cut], after[cut]
    along = before.real - before.imag * (after - before).real / (after - before).imag
    return bool(((along > 1e-6) & (along < 1 - 1e-6)).any())
