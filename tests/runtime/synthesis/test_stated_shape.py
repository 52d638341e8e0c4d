"""The trace checks the slopes and curvatures that a synthesis states, as well as its points."""

import numpy as np
import pytest

import dualrefl
from designs import report_design
from dualrefl.raytrace.residuals import shape_residuals
from dualrefl.raytrace.spatial import trace_in_space
from dualrefl.raytrace.surface import StatedProfile
from dualrefl.synthesis.kernels import Kernels
from dualrefl_generated import axial
from offset_designs import CLASSICAL, offset_antenna


def failed(residuals):
    return {name for name, passed in residuals.verdicts.items() if not passed}


def test_the_true_shape_of_a_circle_and_a_parabola_passes():
    def profiles(s):
        across, x = 2 * np.sin(s), s - 1.5
        circle = StatedProfile(across, 2 * np.cos(s), -np.tan(s), -0.5 + 0 * s)
        return [circle, StatedProfile(x, x**2, -2 * x, 2 / (1 + 4 * x**2) ** 1.5)]

    assert shape_residuals(profiles, np.array([0.0, 1.0])) == pytest.approx((0, 0), abs=1e-7)


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@pytest.mark.parametrize(
    ("kernel", "result", "factor", "faults"),
    [
        ("bending", "sub_curvature", -1, {"curvature"}),
        ("bending", "main_curvature", 1.001, {"curvature"}),
        ("ray", "sub_slope", 1.00001, {"slope"}),
        ("ray", "main_slope", -1, {"slope", "curvature"}),
    ],
)
def test_a_misstated_shape_fails_though_the_points_are_right(kind, kernel, result, factor, faults):
    def spoiled(*rays):
        right = getattr(axial, kernel)(*rays)
        return right._replace(**{result: factor * getattr(right, result)})

    kernels = Kernels(vars(axial) | {kernel: spoiled})
    antenna = dualrefl.synthesize(report_design(kind=kind), kernels=kernels)
    assert failed(antenna.residuals) == faults


def test_a_misstated_normal_of_an_offset_mirror_fails():
    antenna = offset_antenna(CLASSICAL)

    def points(own):
        return antenna.rays_over_disc(own).sub, antenna.rays_over_disc(own).main

    def normals(own):
        return antenna.rays_over_disc(own).sub_normal, np.add(
            antenna.rays_over_disc(own).main_normal, [0, 1e-5, 0]
        )

    assert antenna.residuals.slope < 1e-8
    assert failed(trace_in_space(antenna.design, np.radians(-20), points, normals)) == {"slope"}
