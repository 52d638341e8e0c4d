"""The one-panel accelerator gives what the core gives, or else leaves the design to it."""

from unittest.mock import patch

import numpy as np
import pytest
from hypothesis import given

import dualrefl
from designs import between, report_design
from dualrefl.synthesis import solve


def outcome(design):
    try:
        return dualrefl.synthesize(design).rays(5)
    except dualrefl.ImpossibleDesignError as error:
        return error.quantity


@pytest.mark.parametrize("name", ["galindo-cassegrain", "galindo-gregorian"])
def test_it_takes_galindos_designs(name):
    with patch.object(solve, "solve_batch", side_effect=AssertionError("the core was called")):
        assert dualrefl.synthesize(dualrefl.load_design(name)).main_depth > 0.4


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@given(
    feed_offset=between(-1.2, 1),
    feed_half_angle_deg=between(5, 45),
    feed__exponent=between(0, 16),
    curve=between(-0.3, 0.3),
)
def test_it_agrees_with_the_core(kind, curve, **changes):
    design = report_design(kind=kind, aperture__path_polynomial=[0, 0, curve], **changes)
    quick = outcome(design)
    with patch.object(solve, "solve_on_one_panel", return_value=None):
        thorough = outcome(design)
    if isinstance(thorough, str):
        assert quick == thorough
    else:
        # The two may use different parameters, so the same rays are compared only at the ends.
        for name in ("sub_z", "main_z", "I3", "sub_slope", "main_slope"):
            found, expected = (getattr(rays, name)[[0, -1]] for rays in (quick, thorough))
            np.testing.assert_allclose(found, expected, rtol=1e-10, atol=1e-11)
