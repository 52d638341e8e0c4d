"""Shape for the feed's true field. Its rays depend on the subreflector, and that on the rays."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from dualrefl.design.schema import Design
from dualrefl.errors import InputError
from dualrefl.model.feeds.near_rays import near_rays
from dualrefl.numerics.arrays import Array
from dualrefl.synthesis.meridional.antenna import Antenna

_MOST_PASSES = 12
#: The passes end once the subreflector moves by less than this, in wavelengths.
_SETTLED = 1e-3
#: Where the field is sampled, as shares of the subreflector's cone.
_SAMPLES = np.sin(np.linspace(0, np.pi / 2, 65)) ** 2


def shape_for_near_field(design: Design, solve: Callable[[Design], Antenna]) -> Antenna:
    """``solve`` shapes for a design's pattern as it stands. The rims stay where it puts them."""
    wavelength = 2 * math.pi / design.require_wavenumber()
    antenna = solve(design)
    if antenna.formulation != "axial":
        raise InputError(
            'feed.shape_for = "near-field" is for mirrors of revolution in free space, not for '
            f"the formulation {antenna.formulation}"
        )
    for _ in range(_MOST_PASSES):
        r, z = _sub_points(antenna)
        antenna = solve(_with_rays_at(design, r, z))
        shared = r >= antenna.sub.inner_radius
        movement = np.abs(antenna.sub.z(r[shared]) - z[shared]).max() / wavelength
        if movement < _SETTLED:
            return replace(antenna, design=design)
    raise InputError(
        f"shaping for the near field does not settle: the subreflector still moves by "
        f"{movement:.2g} wavelengths a pass. Remove feed.shape_for, and use `optimize`."
    )


def _sub_points(antenna: Antenna) -> tuple[Array, Array]:
    first, last = antenna.ray_design.geometry.cone
    rays = antenna.rays_from_feed(first + (last - first) * _SAMPLES)
    return rays.x1, rays.sub_z


def _with_rays_at(design: Design, r: Array, z: Array) -> Design:
    """The design whose feed is the rays of this one's field at those points."""
    geometry, wavenumber = design.geometry, design.require_wavenumber()
    ahead, half_angle = z - geometry.feed_offset, geometry.cone[1]
    rays = near_rays(design.feed_pattern, half_angle, wavenumber, design.length_unit, r, ahead)
    first, last = map(math.degrees, rays.centre_range)
    changes: dict[str, float | None] = {
        "geometry.feed_inner_angle_deg": first,
        "geometry.feed_half_angle_deg": last,
    }
    if geometry.main_key is not None:
        # Both follow from the dish. It fixes the subreflector's rim, so the feed stays put.
        changes |= {"geometry.feed_inner_angle_deg": None, "geometry.feed_offset": None}
    return design.replace({"feed": {"power": rays}, **changes})
