"""Whole rays through an antenna, for what depends on their paths: its aim and its tolerances."""

from dataclasses import dataclass

import numpy as np

from dualrefl.analysis.budget import require_rays
from dualrefl.analysis.case import Case
from dualrefl.analysis.elements.mirrors import Mirrors
from dualrefl.analysis.rays.spatial import SpatialTrace, launch
from dualrefl.numerics.arrays import Array, ComplexArray


@dataclass(frozen=True, eq=False)
class Bundle:
    """Vectors are [xyz, ray], and lengths are in the design's unit."""

    on_sub: Array
    on_main: Array
    #: The subreflector's normal, times the area that each ray stands for.
    sub_areas: Array
    #: The unit vectors from the source, and between the surfaces.
    launch: Array
    between: Array
    #: To the plane of the aperture, with the last leg taken along +z.
    path: Array
    #: What each ray adds to the co-polar field along +z. It is zero for one that is lost.
    field: ComplexArray
    #: The medium in which the beam leaves.
    last_index: float

    @property
    def weights(self) -> Array:
        """The sizes of ``field``, which add up to 1."""
        return np.asarray(np.abs(self.field) / np.abs(self.field).sum())

    @property
    def aim(self) -> Array:
        """The unit vector normal to the plane that fits the leaving wavefront best."""
        (x, y, z), root, aim = self.on_main, np.sqrt(self.weights), np.array([0.0, 0.0, 1.0])
        plane = (root * np.array([x - x.mean(), y - y.mean(), np.ones_like(x)])).T
        for _ in range(12):
            path = self.path / self.last_index + (1 - aim[2]) * z
            slopes = np.linalg.lstsq(plane, root * path)[0][:2]
            aim = np.append(slopes, np.sqrt(max(1 - slopes @ slopes, 0.1)))
        return np.asarray(aim / np.linalg.norm(aim))


def trace_bundle(case: Case, rings: int = 24) -> Bundle:
    """From so many rings on the first surface, and more if the surfaces ripple."""
    mirrors, k = Mirrors(case), case.wavenumber
    grid, rays, traced = SpatialTrace(mirrors, rings).as_traced
    field = traced.amplitude[0] * traced.weight * traced.clear
    require_rays(np.abs(field).sum())
    on_sub, areas = mirrors.sub.points_on(grid), mirrors.sub.areas_on(grid)
    return Bundle(
        on_sub=on_sub / k,
        on_main=rays.on_main / k,
        sub_areas=areas / k**2,
        launch=launch(mirrors, on_sub, areas)[0],
        between=rays.heading,
        path=rays.path / k,
        field=field,
        last_index=case.system.optics.interfaces[1].index,
    )
