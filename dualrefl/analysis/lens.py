"""The aperture field of a lens, along the rays of its own synthesis."""

import numpy as np

from dualrefl.analysis.illumination import FeedSource
from dualrefl.analysis.ray_paths import RayPaths
from dualrefl.analysis.ray_tubes import TracedTubes, middles
from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.synthesis.meridional.antenna import Antenna
from dualrefl_generated import edge_waves, tubes


def is_lens(design: Design) -> bool:
    return design.formulation == "lens"


def require_lens_job(
    design: Design, method: str, has_surfaces: bool, has_site: bool, surface_rms: float
) -> None:
    """Refuse by name what is only for mirrors."""
    refused = {
        f"method {method}": method.lower() not in ("go", "auto"),
        "a profile from elsewhere": has_surfaces,
        "the noise temperature": has_site,
        "Ruze's law for surface errors": surface_rms != 0,
        "[struts]": design.struts is not None,
        "geometry.feed_diameter": bool(design.geometry.feed_diameter),
    }
    if named := [name for name, is_asked in refused.items() if is_asked]:
        raise InputError(
            f"{named[0]} is for reflectors. A lens is analysed by method go, on its own rays."
        )


def lens_tubes(lens: Antenna, feed: FeedSource, count: int) -> TracedTubes:
    """Carry the feed's field to the aperture, in so many tubes. Nothing casts a shadow."""
    rays, k = lens.rays(count + 1), feed.wavenumber
    theta, radii = rays.theta1, k * rays.aperture_r
    tube = tubes.ray_tube(theta[:-1], theta[1:], radii[:-1], radii[1:])
    # The feed's phases are about its origin, and the rays' paths from where each crosses the axis.
    from_origin = tubes.leave_sub(theta, rays.x1, rays.sub_z - feed.origin, rays.sub_slope).path
    path = from_origin + rays.Cp - rays.Cp0 - rays.r1
    phasor = edge_waves.carried(middles(path), 1.0, 1.0, k, 1.0, caustics=0.0).conj()
    on_aperture = np.array([rays.x2p, np.zeros_like(theta)])
    points = np.array([rays.x1, rays.sub_z]), np.array([rays.x2, rays.main_z]), on_aperture
    return TracedTubes(
        theta=theta,
        rays=RayPaths(*points, rays.theta2, rays.theta3, path, np.ones(count + 1, bool)),
        planes=np.array(feed.fields(middles(theta))) * phasor,
        solid_angle=tube.solid_angle,
        weight=tube.weight,
        caught=np.ones(count),
        hidden=np.zeros(count),
        through=middles(lens.through_faces(count + 1)),
    )
