"""A design that cannot exist gets one message: what failed, where, and what to change."""

import json
import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dualrefl
from budgets import examples
from designs import between, optional, report_design
from dualrefl import ImpossibleDesignError, InputError


def refusal(solver="auto", **changes):
    with pytest.raises(ImpossibleDesignError) as caught:
        dualrefl.synthesize(report_design(**changes), solver=solver)
    return caught.value


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
def test_a_phase_too_steep_fails_where_its_slope_reaches_one(kind):
    error = refusal(kind=kind, aperture__path_polynomial=[0, 0, 0.8])
    assert (error.quantity, error.radius) == ("phase_slope", pytest.approx(0.625, abs=2e-3))
    assert "|dCp/dx|" in str(error)
    assert "aperture radius 0.625 m" in str(error)


def test_a_feed_null_is_found_between_samples():
    error = refusal(feed__power=lambda theta: np.cos(5 * theta) ** 2)
    assert error.quantity == "feed_null"
    assert "feed angle 18 degrees" in str(error)
    assert "geometry.feed_half_angle_deg" in str(error)


def test_a_null_on_the_feeds_axis_is_cured_as_the_message_says():
    difference = {"feed__power": lambda theta: np.sin(3 * theta) ** 2}
    assert "geometry.feed_inner_angle_deg" in str(refusal(**difference))
    cured = dualrefl.synthesize(report_design(feed_inner_angle_deg=4, **difference))
    assert cured.residuals.passed


def test_an_aperture_field_that_changes_sign():
    error = refusal(aperture__amplitude=lambda radius: np.cos(np.pi * radius))
    assert (error.quantity, error.radius) == ("aperture_null", pytest.approx(0.5, abs=0.05))


@pytest.mark.parametrize("solver", ["quadrature", "ode"])
@pytest.mark.parametrize(
    ("changes", "quantity"),
    [
        ({"feed_offset": -3}, "grazing"),
        ({"feed_offset": -30, "kind": "gregorian"}, "sub_fold"),
        ({"aperture__path": lambda r: 0.004 * np.cos(30 * r)}, "main_fold"),
        ({"aperture__path_polynomial": [0, 0.1]}, "main_crosses_axis"),
        ({"sub_diameter": 2}, "size"),
        ({"inner_diameter": 2.5}, "size"),
        ({"feed_inner_angle_deg": 30}, "size"),
        ({"feed__power": np.zeros_like}, "feed_null"),
        ({"aperture__amplitude": np.zeros_like}, "aperture_null"),
    ],
)
def test_each_kind_of_impossibility_is_named(solver, changes, quantity):
    assert refusal(solver, **changes).quantity == quantity


def test_the_quadrature_is_refused_where_it_does_not_apply():
    with pytest.raises(InputError, match="phase centre moves"):
        dualrefl.synthesize(report_design(feed__phase_centre=np.square), solver="quadrature")


@examples(120)
@given(
    kind=st.sampled_from(["cassegrain", "gregorian"]),
    ray_order=st.sampled_from(["normal", "normal", "inverted"]),
    sub_diameter=between(0.001, 2.2),
    feed_half_angle_deg=between(0.5, 89.5),
    feed_offset=between(-5, 5),
    inner_diameter=optional(between(0, 2.1)),
    feed__exponent=between(0, 60),
    aperture=st.one_of(
        st.just({"model": "classical"}),
        st.fixed_dictionaries(
            {"path_polynomial": st.lists(optional(between(-0.7, 0.7)), max_size=4)}
        ),
    ),
)
def test_any_design_is_either_refused_in_words_or_real(**changes):
    try:
        antenna = dualrefl.synthesize(report_design(**changes))
    except ImpossibleDesignError as error:
        assert "nan" not in str(error).split()
        assert error.quantity == "size" or 0 <= error.radius <= 1
    else:
        json.dumps(antenna.summary(), allow_nan=False)
        assert antenna.residuals.passed


def test_a_collision_begins_where_the_surfaces_touch():
    """Whatever the samples: the last design that exists has a gap of next to nothing."""

    def antenna(offset):
        changes = {"kind": "gregorian", "aperture__path_polynomial": [0, 0, 0.3]}
        return dualrefl.synthesize(report_design(feed_offset=offset, **changes))

    touching, clear = -0.92, -0.9
    for _ in range(16):
        middle = (touching + clear) / 2
        try:
            antenna(middle)
            clear = middle
        except ImpossibleDesignError as error:
            assert error.quantity == "collision"
            touching = middle
    last = antenna(clear)
    radius = last.sub.radii(2001)
    assert 0 < (last.sub.z(radius) - last.main.z(radius)).min() < 1e-6


def test_a_refusal_gives_the_size_of_the_miss():
    assert "the slope rises to 1.6." in str(refusal(aperture__path_polynomial=[0, 0, 0.8]))
    # The axial ray leans by 0.001 radians, over the depth of the standard dish, 0.4238.
    crossing = str(refusal(aperture__path_polynomial=[0, 0.001]))
    assert float(re.search(r"by at least (\S+) m", crossing)[1]) == pytest.approx(4.24e-4, rel=0.01)


def test_the_advice_names_only_what_the_design_has():
    assert str(refusal(feed_offset=-3)).endswith(
        " m. Increase geometry.feed_offset to move the surfaces apart."
    )
    assert "aperture's path" in str(refusal(feed_offset=-3, aperture__path_polynomial=[0, 0, 0.01]))


def test_the_advice_for_a_lens_is_the_opposite_and_cures_it():
    lens = dualrefl.load_design("lens")
    with pytest.raises(ImpossibleDesignError, match=r"overlap by at least .* Reduce geometry.feed"):
        dualrefl.synthesize(lens.replace({"geometry.feed_offset": lens.geometry.feed_offset / 2}))
    assert dualrefl.synthesize(lens).residuals.passed
