"""Method po for cylinders, where each ring of a mesh becomes a pair of straight strips along y.

Lengths are in radians from the feed, and a current is that of the cylinders' whole length.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from dualrefl.analysis.bounces import all_bounces
from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.sums import Elements, lit_by
from dualrefl.analysis.far_field import POLARISATIONS, directions
from dualrefl.analysis.method import NEEDS_MIRRORS, Method, Solution
from dualrefl.analysis.rays.apertures import strip_field
from dualrefl.analysis.rays.methods import phase_warnings
from dualrefl.analysis.rings.lighting import Lighting
from dualrefl.analysis.rings.mesh import Rings, mesh_profile, panel_breaks
from dualrefl.analysis.rings.sampling import ORDERS
from dualrefl.model.surfaces.profile import Profile
from dualrefl.model.system import System
from dualrefl.numerics.arrays import Array, ComplexArray
from dualrefl.progress import Progress
from dualrefl_generated import space_waves

#: The memory for each pair of a wavelength of one mirror and one of the other.
_BYTES_A_PAIR = 4000
_QUICK_GB = 0.3


class _Strips(NamedTuple):
    """Those at +x, then their images at -x. ``rings`` are the first half."""

    rings: Rings
    points: Array
    #: The lit side's normal times each one's width.
    areas: Array
    coating: ComplexArray


class StripOptics(Method):
    """The source and its spillover are left out, as for any source but a point."""

    name, title = "po", "physical optics"
    least_sub = 5
    of_trapped_rays = "Method po lets it through, so its gain is too high."

    def takes_shape(self, system: System) -> bool:
        return system.has_axis and not system.optics.axial

    def objection(self, system: System) -> str | None:
        if not system.optics.has_two_mirrors:
            return NEEDS_MIRRORS
        return None if system.optics.uniform_index == 1 else "needs cylinders to be in free space"

    def memory_gb(self, case: Case) -> float:
        return _BYTES_A_PAIR * case.main_wavelengths * case.sub_wavelengths / 1e9

    def is_quick(self, case: Case) -> bool:
        return self.memory_gb(case) <= _QUICK_GB

    def solutions(self, case: Case, progress: Progress) -> Iterator[Solution]:
        for index, order in enumerate(ORDERS):
            needed = self.memory_gb(case) * (order / ORDERS[1]) ** 2
            if index > 1 and needed > case.options.memory_limit_gb:
                return
            field = strip_field(case, _solve(case, order), space_waves.far_field, progress)
            yield Solution(field, bounces=case.options.blockage)

    def warnings(self, case: Case) -> list[str]:
        return phase_warnings(case)


def _solve(case: Case, order: int) -> Elements:
    """The currents that radiate, about the centre of the main reflector's rim."""
    lighting, profiles = Lighting(case), case.system.profiles
    sub, main = (
        _strips(lighting, place, each, order)
        for place, each in enumerate((profiles.sub, profiles.main))
    )
    green = space_waves.line_green_gradient(
        np.hypot(*(main.points[::2, :, None] - sub.points[::2, None]))
    )

    def induced(
        currents: ComplexArray, source: _Strips, target: _Strips, sums: Array
    ) -> ComplexArray:
        reflected = currents.reshape(3, -1) * source.coating
        # H is linear in the separation, so each end's share of it can be applied outside the sum.
        far = space_waves.magnetic_factor(*(reflected @ sums), *target.points)
        magnetic = (
            np.array(far) - np.array(space_waves.magnetic_factor(*reflected, *source.points)) @ sums
        )
        return lit_by(target.points, target.areas, magnetic).currents

    def round_trip(currents: ComplexArray) -> ComplexArray:
        return induced(induced(currents, sub, main, green.T), main, sub, green).ravel()

    from_feed = lit_by(sub.points, sub.areas, _from_source(lighting, sub)).currents
    on_sub = all_bounces(from_feed.ravel(), round_trip) if case.options.blockage else from_feed
    on_main = induced(on_sub, sub, main, green.T) * main.coating
    # What only stops the source's rays is left out with them.
    currents = np.hstack([on_main, on_sub.reshape(3, -1) - from_feed])
    rim = case.wavenumber * (float(profiles.main.z(profiles.main.outer_radius)) - case.feed.origin)
    points = np.hstack([main.points, sub.points]) - np.array([[0], [0], [rim]])
    return Elements(points, currents * math.tau * case.main_wavelengths)


def _strips(lighting: Lighting, place: int, profile: Profile, order: int) -> _Strips:
    k, origin = lighting.case.wavenumber, lighting.case.feed.origin
    mesh = mesh_profile(profile, panel_breaks(profile, k), order, k, origin)
    (r, z, dr, dz), facing = mesh.rings, 2 * place - 1
    points = _both_sides(np.array([r, 0 * r, z]))
    areas = _both_sides(facing * mesh.weights * np.array([-dz, 0 * r, dr]))
    return _Strips(mesh.rings, points, areas, np.tile(lighting.coating(mesh.rings, place), 2))


def _both_sides(vectors: Array) -> Array:
    return np.hstack([vectors, vectors * np.array([[-1], [1], [1]])])


def _from_source(lighting: Lighting, sub: _Strips) -> ComplexArray:
    """H on the subreflector. A line has one pattern: the mean of the feed's two."""
    # Half of a tube is on each side, and each half is as long as the aperture is wide.
    tilt, planes = lighting.along_rays(
        sub.rings, girth=2 * math.tau * lighting.case.main_wavelengths
    )
    tilt, size = np.append(tilt, -tilt), np.tile(planes.mean(axis=0), 2)
    weights = POLARISATIONS[lighting.case.polarisation][0]
    electric = space_waves.feed_pattern(tilt, 0.0, size, size, *weights)
    return np.cross(directions(tilt, 0.0), np.array(electric, complex), axis=0)
