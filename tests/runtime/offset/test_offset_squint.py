"""Which way a circular feed's beam squints, by a trace of its field through the two mirrors."""

import numpy as np
import pytest

import dualrefl
from offset_designs import CASSEGRAIN, CLASSICAL, mirrored, offset_antenna


def traced_squint_deg(antenna):
    """Of a right-hand feed, from the slope of the phase across the aperture; time is exp(+jwt)."""
    rays = antenna.rays_from_feed(0.05, [np.pi / 2, -np.pi / 2])
    x, y, z = antenna.feed_frame.axes
    # Ludwig's third definition carries x - jy from the feed's axis to each ray, without a twist.
    along = rays.direction @ (x - 1j * y) / (1 + rays.direction @ z)
    field = x - 1j * y - along[:, None] * (rays.direction + z)
    field = mirrored(mirrored(field, rays.sub_normal), rays.main_normal)
    upper, lower = field @ [1, 1j, 0]
    slope = np.angle(upper / lower) / np.subtract(*rays.main[:, 1])
    return np.degrees(-slope / antenna.design.wavenumber)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kind", "turn", "method", "within"),
    [
        ({}, 15, "go", 0.03),
        ({}, -15, "go", 0.03),
        (CASSEGRAIN, 5, "go", 0.03),
        ({}, 15, "po", 0.1),
    ],
)
def test_the_direction_of_a_circular_feeds_squint(kind, turn, method, within):
    balanced = offset_antenna(kind, CLASSICAL).mizuguchi_tilt_deg
    antenna = offset_antenna(kind, CLASSICAL, {"offset.feed_tilt_deg": balanced + turn})
    squint = dualrefl.analyze(
        antenna.design, method=method, blockage=False, polarisation="rhcp"
    ).squint_deg[1]
    assert squint == pytest.approx(traced_squint_deg(antenna), rel=within)
    beside_centre = antenna.rays_from_feed(0, 0).main[0] - antenna.main.frame.origin[0]
    assert np.sign(squint) == np.sign(beside_centre) == np.sign(turn)
