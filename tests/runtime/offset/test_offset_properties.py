"""The laws hold over wide ranges of offset designs, and the trace notices when they do not."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import dualrefl
from budgets import examples
from dualrefl.design.loading import example_files
from dualrefl.numerics.zernike import DiscSeries, Galerkin, terms
from dualrefl.raytrace.spatial import trace_in_space
from dualrefl_generated import offset as kernels
from offset_designs import CLASSICAL, offset_antenna, offset_design

tapers = st.floats(0, 20)
apertures = st.one_of(
    st.sampled_from([{"model": "uniform"}, {"model": "classical"}]),
    st.fixed_dictionaries({"model": st.sampled_from(["gaussian", "pedestal"]), "taper_db": tapers}),
)


@st.composite
def designs(draw):
    """Ranges in which every design exists, so that a refusal fails the test."""
    kind, size = draw(st.sampled_from(["cassegrain", "gregorian"])), 10 ** draw(st.floats(-2, 3))
    offset = {
        "feed_tilt_deg": draw(st.floats(-30, 10) if kind == "gregorian" else st.floats(-10, 20)),
        "sub_distance": size * draw(st.floats(0.15, 0.4)),
        "main_x": size * draw(st.floats(0, 1.5)),
        "main_z": size * draw(st.floats(-1.6, -0.9)),
    }
    cone = draw(st.floats(8, 60))
    return dualrefl.Design(
        geometry={"kind": kind, "main_diameter": 2 * size, "feed_half_angle_deg": cone},
        offset=offset,
        feed={"model": "gaussian", "taper_db": draw(tapers)},
        aperture=draw(apertures),
    )


def assert_obeys_the_laws(antenna, power=1e-6):
    residuals, size = antenna.residuals, antenna.design.geometry.main_diameter
    assert max(residuals.snell_sub, residuals.snell_main) < 1e-7
    assert residuals.path_length < 1e-12
    assert residuals.power is None or residuals.power < power
    assert antenna.error_estimate < power * size


@pytest.mark.slow
@examples(50)
@given(designs())
def test_snell_path_and_energy(design):
    antenna, offset = dualrefl.synthesize(design), design.offset
    assert_obeys_the_laws(antenna)
    radius, rays = design.geometry.main_diameter / 2, antenna.rays(2, 7)
    assert rays.r1[0] == pytest.approx(offset.sub_distance, rel=1e-9)
    centre = antenna.rays_to_aperture(offset.main_x, 0).main
    assert centre[2] == pytest.approx(offset.main_z, rel=1e-9)
    rim = np.hypot(rays.main[1:, 0] - offset.main_x, rays.main[1:, 1])
    assert rim == pytest.approx(radius, rel=1e-6)
    crosses = rays.main[1, 0] < offset.main_x
    assert crosses == (design.geometry.kind == "gregorian")


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
@pytest.mark.parametrize(("feed", "aperture"), [(20, 0), (0, 20), (20, 20)])
def test_the_widest_cone_with_the_deepest_tapers(kind, feed, aperture):
    changes = {
        "geometry.kind": kind,
        "geometry.feed_half_angle_deg": 60,
        "offset.feed_tilt_deg": 10 if kind == "cassegrain" else None,
        "feed": {"model": "gaussian", "taper_db": feed},
        "aperture": {"model": "gaussian", "taper_db": aperture},
    }
    assert_obeys_the_laws(offset_antenna(changes), power=1e-8)


RADII = np.linspace(0, 1, 21)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"aperture": {"model": "pedestal", "pedestal": 0}},
        {"aperture": {"model": "pedestal", "pedestal": 0, "exponent": 2}},
        {"aperture": {"model": "pedestal", "pedestal": 0.3, "exponent": 1.5}},
        {"aperture": {"model": "taylor", "sidelobe_db": 30}},
        {"aperture": {"model": "taylor", "sidelobe_db": 22}},
        {"aperture": {"amplitude": (RADII, np.cos(RADII))}},
        {"aperture": {"amplitude": lambda r: 1 - 0.7 * r}},
        {"aperture": {"amplitude": dualrefl.Table(RADII, 1 - 0.7 * RADII**2, "linear")}},
        {"feed": {"model": "corrugated-horn", "mouth_diameter": 0.05, "flare_half_angle_deg": 10}},
        {"feed": {"power": lambda theta: np.exp(-8 * theta**2)}},
        {
            "feed": {"file": example_files()["ku-band"].with_name("ku-horn.cut")},
            "frequency_ghz": 12.5,
        },
    ],
)
def test_every_kind_of_pattern(changes):
    antenna = offset_antenna(changes)
    assert antenna.residuals.passed
    symmetric = antenna.design.replace({"offset": None, "geometry.sub_diameter": 0.3})
    wanted = dualrefl.synthesize(symmetric).efficiency.optics
    assert antenna.efficiency.optics == pytest.approx(wanted, abs=1e-6 + antenna.error_estimate)


@pytest.mark.parametrize(
    ("bumped", "failed"), [(0, {"snell_sub", "path_length"}), (1, {"snell_main", "path_length"})]
)
def test_the_trace_finds_a_bump_in_either_mirror(bumped, failed):
    antenna = offset_antenna(CLASSICAL)

    def points(own):
        rays = antenna.rays_over_disc(own)
        both = [rays.sub, rays.main]
        both[bumped][..., 2] += 1e-5 * np.exp(-9 * np.abs(own - 0.3j) ** 2)
        return both

    verdicts = trace_in_space(antenna.design, np.radians(-20), points).verdicts
    assert failed <= {name for name, passed in verdicts.items() if not passed}


@pytest.mark.parametrize(
    "asked", [{"feed.exponent": 16.1}, {"offset.main_x": 1.3001}, {"offset.feed_tilt_deg": -20.01}]
)
def test_the_trace_finds_power_in_the_wrong_place(asked):
    antenna, design = offset_antenna(), offset_design(asked)

    def points(own):
        rays = antenna.rays_over_disc(own)
        return rays.sub, rays.main

    verdicts = trace_in_space(design, np.radians(design.offset.feed_tilt_deg), points).verdicts
    assert [name for name, passed in verdicts.items() if not passed] == ["power"]


def test_a_series_has_the_jet_of_its_polynomial():
    # Zernike's terms of degree 3 and 4: (3 rho^3 - 2 rho) cos(phi), and rho^4 cos(4 phi).
    coefficients = np.zeros((5, 3))
    coefficients[1, 1] = coefficients[4, 0] = 1
    z = np.array([0, 0.3 - 0.4j, -1, 0.6j])
    bar, square = z.conj(), np.abs(z) ** 2
    wanted = (
        (3 * square - 2) * z.real + (z**4).real,
        1.5 * z**2 + 3 * square - 1 + 2 * bar**3,
        6 * z.real,
        3 * z + 6 * bar**2,
    )
    assert np.array(DiscSeries(coefficients)(z)) == pytest.approx(np.array(wanted), abs=1e-13)


def test_the_linearisation_is_the_equations_rate():
    random, grid, coupling = np.random.default_rng(0), Galerkin(6, False), (-2.8, 0.2, -0.2, 0.3)
    base = DiscSeries.quadratic(2, 0.1, 0.4).with_degree(6).coefficients
    base = base + 1e-3 * random.normal(size=base.shape) * terms(6)
    change = random.normal(size=base.shape) * terms(6)

    def equation(step):
        jet = grid.jet(DiscSeries(base + step * change))
        target = np.exp(-(np.abs(kernels.partner(grid.points, *jet[:2], *coupling).point) ** 2))
        return kernels.monge_ampere(grid.points, *jet, 1.0, target, -target, *coupling)

    rate = grid.project(equation(1e-7).residual - equation(-1e-7).residual) / 2e-7
    assert grid.matrix(*equation(0)[1:]) @ change[terms(6)] == pytest.approx(rate, abs=1e-6)
