"""Shaping for the feed's true field, judged by waves and by a beam's closed form."""

import numpy as np
import pytest

import dualrefl
from dipoles import beam_fields
from dualrefl import Design, InputError, analyze, synthesize
from wave_cases import beam_fed, standard_set

NEAR = {"feed.shape_for": "near-field"}


def true_efficiency(design, reflectors=None):
    return analyze(design, reflectors, method="hybrid", blockage=False).aperture_efficiency


# A separate program gives 0.7585, 0.824 and 0.58 for the near field.
@pytest.mark.parametrize(
    ("size", "far", "near"),
    [(6, 0.743, 0.758), pytest.param(16, 0.820, 0.824, marks=pytest.mark.slow), (2, 0.537, 0.58)],
)
def test_it_raises_the_true_efficiency(size, far, near):
    design = beam_fed(size)
    assert true_efficiency(design) == pytest.approx(far, abs=0.001)
    assert near <= true_efficiency(design.replace(NEAR)) < near + 0.004


def test_the_analysis_lights_the_surfaces_with_the_feed_itself():
    design = beam_fed(6)
    antenna = synthesize(design.replace(NEAR))
    assert antenna.design.feed.waist == design.feed.waist
    assert true_efficiency(antenna.design) == true_efficiency(design, antenna.reflectors)


def test_the_rays_follow_the_beams_phase_and_its_flux_fills_the_aperture_evenly():
    design = beam_fed(6)
    antenna, k = synthesize(design.replace(NEAR)), design.wavenumber
    rays = antenna.rays(201)
    # Halfway between the planes, each field has its mean round the axis.
    around = np.sqrt(0.5)
    points = k * np.column_stack([around * rays.x1, around * rays.x1, rays.sub_z])
    e, h = beam_fields(points, 8)
    outward, forward = (
        np.angle(e[:, 0] / beam_fields(points + 1e-6 * np.array(step), 8)[0][:, 0])
        for step in ([around, around, 0], [0, 0, 1])
    )
    assert rays.theta1 == pytest.approx(np.arctan2(outward, forward), abs=0.002)

    normal = np.column_stack([-around * rays.sub_slope] * 2 + [np.ones(201)])
    flux = np.sum(np.cross(e, h.conj()).real * normal, axis=1) * rays.x1
    sent = np.cumsum((flux[1:] + flux[:-1]) / 2 * np.diff(rays.x1))
    assert sent / sent[-1] == pytest.approx((rays.x2[1:] / 10) ** 2, abs=0.002)
    theta = np.linspace(0, np.pi, 2001)
    whole = np.trapezoid(design.feed_pattern.power(theta) * np.sin(theta), theta)
    assert antenna.efficiency.spillover == pytest.approx(k**2 * sent[-1] / whole, abs=0.002)


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"geometry__kind": "gregorian"},
        {"geometry__ray_order": "inverted", "geometry__inner_diameter": 2.0},
        {"geometry__feed_inner_angle_deg": 5.0, "geometry__inner_diameter": 2.0},
        {"feed__phase_centre": lambda theta: 0.3 - 0.8 * theta**2},
    ],
)
def test_the_rims_stay_and_the_independent_trace_confirms_the_rays_used(changes):
    design = standard_set(6, "uniform", **changes)
    far, near = synthesize(design), synthesize(design.replace(NEAR))
    assert near.sub.z(1.0) == pytest.approx(far.sub.z(1.0), abs=1e-10)
    assert abs(near.sub_depth - far.sub_depth) > 1e-3
    assert near.residuals.passed
    assert near.summary()["shaped_for"] == "near-field"


def test_far_from_the_feed_it_is_the_far_field_shape():
    def change(size):
        design = standard_set(size, "uniform")
        return synthesize(design.replace(NEAR)).sub_depth - synthesize(design).sub_depth

    assert abs(change(600)) < 1e-3 * abs(change(6))


@pytest.mark.slow
def test_a_subreflector_for_a_given_dish_is_shaped_for_it_too():
    design = Design(
        wavelength=1 / 3,
        geometry={
            "main_diameter": 20,
            "sub_diameter": 2,
            "focal_length": 7,
            "feed_half_angle_deg": 25,
        },
        feed={"model": "gaussian-beam", "waist": 0.25},
    )
    antenna = synthesize(design.replace(NEAR))
    assert antenna.ray_design.geometry.feed_offset == pytest.approx(design.geometry.feed_offset)
    assert antenna.main.z(0.0) == pytest.approx(-100 / 28)
    assert true_efficiency(antenna.design) > true_efficiency(design) + 0.01


@pytest.mark.slow
def test_a_sweep_shapes_each_row_for_its_own_field():
    vary = {"wavelength": [0.25, 0.5], "geometry.sub_diameter": [2.0, 2.5]}
    result = dualrefl.sweep(standard_set(6, "uniform").replace(NEAR), vary)
    antennas = [synthesize(result.design_at(row)) for row in range(4)]
    assert result["sub_depth"].ravel().tolist() == [one.sub_depth for one in antennas]
    assert len({one.sub_depth for one in antennas}) == 4


@pytest.mark.slow
def test_an_export_holds_those_surfaces(tmp_path):
    design = beam_fed(6).replace(NEAR)
    dualrefl.export(design, tmp_path, formats=["table"])
    (table,) = tmp_path.glob("sub*.csv")
    r, z = np.loadtxt(table, delimiter=",", skiprows=1, usecols=(0, 1)).T
    assert z == pytest.approx(synthesize(design).sub.z(r), abs=1e-6)
    assert z != pytest.approx(synthesize(beam_fed(6)).sub.z(r), abs=1e-3)


def test_the_classical_pair_says_that_it_is_not_shaped():
    antenna = synthesize(standard_set(6).replace(NEAR))
    assert antenna.sub_depth == synthesize(standard_set(6)).sub_depth
    assert any("not shaped for the feed's near field" in one for one in antenna.warnings)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"wavelength": None}, "needs a frequency"),
        ({"formulation": "cylindrical"}, "not for the formulation cylindrical"),
        ({"feed.exponent": 400, "wavelength": 1.0}, "do not fan out"),
        ({"feed.shape_for": "nearfield"}, "'far-field' or 'near-field'"),
    ],
)
def test_what_cannot_be_shaped_for_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        synthesize(standard_set(6, "uniform").replace(NEAR | changes))
