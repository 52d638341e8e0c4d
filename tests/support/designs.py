"""Designs for the tests: the report's own, and a wide range for Hypothesis to draw from."""

import math

import numpy as np
from hypothesis import strategies as st

import dualrefl


def report_design(**changes):
    """The report's worked example. ``feed__exponent=8`` changes feed.exponent."""
    keys = {name.replace("__", "."): value for name, value in changes.items()}
    geometry = dualrefl.Geometry.model_fields
    return dualrefl.load_design(
        "galindo-cassegrain",
        {f"geometry.{key}" if key in geometry else key: value for key, value in keys.items()},
    )


def between(low, high):
    return st.floats(low, high).map(lambda value: round(value, 6))


def optional(strategy):
    return st.one_of(st.just(0.0), strategy)


APERTURES = st.one_of(
    st.just({"model": "uniform"}),
    st.fixed_dictionaries({"model": st.just("gaussian"), "taper_db": between(0, 25)}),
    st.fixed_dictionaries(
        {"model": st.just("pedestal"), "pedestal": between(0, 1), "exponent": between(0.5, 2)}
    ),
    st.fixed_dictionaries({"model": st.just("taylor"), "sidelobe_db": between(22, 40)}),
)


@st.composite
def designs(draw, moving_centre=False):
    """Both branches and ray orders, over four decades of size."""
    radius, half_angle = 10 ** draw(between(-2, 2)), draw(between(8, 65))
    sub_radius = radius * draw(between(0.03, 0.35))
    # The subreflector's rim stands from just behind the main rim's plane to far in front of it.
    offset = radius * draw(between(-0.1, 1.5)) - sub_radius / math.tan(math.radians(half_angle))
    taper_db = draw(between(1, 25))
    exponent = -taper_db / (10 * math.log10(math.cos(math.radians(half_angle))))
    feed = draw(
        st.sampled_from(
            [{"model": "gaussian", "taper_db": taper_db}, {"model": "cos", "exponent": exponent}]
        )
    )
    if moving_centre:
        drift = sub_radius * draw(between(-0.15, 0.15)) / math.radians(half_angle) ** 2
        feed = feed | {"phase_centre": lambda theta: drift * np.sin(theta) ** 2}
    path = [0, 0, *(radius * draw(optional(between(-0.06, 0.06))) for _ in range(2))]
    return dualrefl.Design(
        formulation=draw(st.sampled_from(["axial", "axial", "cylindrical"])),
        geometry={
            "kind": draw(st.sampled_from(["cassegrain", "gregorian"])),
            "ray_order": draw(st.sampled_from(["normal", "normal", "normal", "inverted"])),
            "main_diameter": 2 * radius,
            "sub_diameter": 2 * sub_radius,
            "feed_half_angle_deg": half_angle,
            "feed_offset": offset,
            "inner_diameter": 2 * radius * draw(optional(between(0.001, 0.3))),
            "feed_inner_angle_deg": half_angle * draw(optional(between(0.01, 0.3))),
        },
        feed=feed,
        aperture=draw(APERTURES) | {"path_polynomial": path},
    )


def built(design, **options):
    """The antenna. Every design that the strategies draw exists, so a refusal is a failure."""
    return dualrefl.synthesize(design, **options)
