"""One antenna has one answer, however it is written down and whichever engine solves it."""

import json
from dataclasses import asdict

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets import examples
from dualrefl import Site, analyze, load_design, load_profile, sweep, synthesize
from dualrefl.analysis.envelope import load_envelope
from running import csv_text, run
from wave_cases import analyze_as_freeform, standard_set, without_offset

slow = pytest.mark.slow
MAIN_ALONE = {"method": "po", "blockage": False, "near_field": False}


@st.composite
def antennas_with_an_axis(draw):
    return standard_set(
        draw(st.floats(2.0, 3.0)),
        draw(st.sampled_from(["classical", "uniform"])),
        geometry__kind=draw(st.sampled_from(["cassegrain", "gregorian"])),
        geometry__feed_half_angle_deg=draw(st.floats(22, 34)),
        geometry__sub_diameter=draw(st.floats(2.0, 3.5)),
        feed__exponent=draw(st.floats(8, 20)),
    )


def figures(analysis):
    noise, check = analysis.noise.antenna_temperature_k, analysis.envelope.margin_db
    return analysis.gain_dbi, analysis.budget and asdict(analysis.budget), noise, check


@slow
@examples(8)
@given(
    antennas_with_an_axis(),
    st.sampled_from(["go", "po"]),
    st.booleans(),
    st.sampled_from(["x", "y", "rhcp"]),
    st.floats(5, 90),
)
def test_either_route_gives_the_same_gain_budget_noise_and_margin(
    design, method, blockage, polarisation, elevation
):
    asked = {"method": method, "blockage": blockage, "polarisation": polarisation}
    asked |= {"site": Site(elevation), "tolerance": 1e-4}
    gain, budget, noise, margin = figures(analyze(design, envelope="29-25log", **asked))
    as_offset = analyze(without_offset(design), envelope="29-25log", **asked)
    # The axis is found in the surfaces, so that takes the same engine. This one is made not to.
    freeform = analyze_as_freeform(design, envelope=load_envelope("29-25log"), **asked)
    for other, slack in ((as_offset, 1e-4), (freeform, 5e-3)):
        assert figures(other) == (
            pytest.approx(gain, abs=slack),
            pytest.approx(budget, abs=slack / 5),
            pytest.approx(noise, rel=slack),
            pytest.approx(margin, abs=10 * slack),
        )


def test_an_offset_table_with_no_offset_has_an_axis_and_takes_every_method():
    design = standard_set(2)
    symmetric, as_offset = (
        analyze(each, site=Site(30)) for each in (design, without_offset(design))
    )
    assert (as_offset.method, as_offset.antenna.feed_tilt_deg) == ("mom", 0)
    assert as_offset.pattern().co == pytest.approx(symmetric.pattern().co, abs=1e-4)
    assert as_offset.noise.ground_share == pytest.approx(symmetric.noise.ground_share, abs=1e-6)


@pytest.fixture(scope="module")
def uniform():
    return load_design("offset-gregorian", {"wavelength": 0.04, "aperture.model": "uniform"})


def stored(design, folder, **shifts):
    columns = synthesize(design).rays().columns()
    moved = {name: columns[name] + shift for name, shift in shifts.items()}
    (folder / "surfaces.csv").write_text(csv_text(columns | moved))
    return folder / "surfaces.csv"


@slow
@pytest.mark.parametrize(
    ("shifts", "gain", "squint"),
    [
        ({}, 42.8310, (0.0238, 0)),
        ({"sub_z": 0.01}, 41.9606, (-0.3230, 0)),
        ({"sub_y": 0.01}, 40.1494, (0.0304, -0.5753)),
    ],
)
def test_a_moved_subreflector_against_a_separate_program(uniform, tmp_path, shifts, gain, squint):
    analysis = analyze(uniform, load_profile(stored(uniform, tmp_path, **shifts)), **MAIN_ALONE)
    assert analysis.gain_dbi == pytest.approx(gain, abs=5e-4)
    assert analysis.squint_deg == pytest.approx(squint, abs=5e-4)
    assert analysis.antenna is None


@slow
def test_rays_follow_the_surfaces_that_they_are_given(uniform, tmp_path):
    """To first order, a move adds its part along the turn of each ray to that ray's path."""
    antenna, shift = synthesize(uniform), 0.002
    radii, turns = np.sqrt((np.arange(60) + 0.5) / 60)[:, None], np.arange(48) * np.pi / 24
    rays = antenna.rays_to_aperture(1.3 + radii * np.cos(turns), radii * np.sin(turns))
    turned = rays.direction - (rays.main - rays.sub) / rays.rho2[..., None]
    phase = abs(np.exp(1j * uniform.wavenumber * shift * turned[..., 2]).mean()) ** 2
    moved = analyze(uniform, load_profile(stored(uniform, tmp_path, sub_z=shift)), method="go")
    assert 1 - moved.budget.phase == pytest.approx(1 - phase, rel=0.05)
    assert moved.budget.spillover < moved.spillover_efficiency < antenna.efficiency.spillover + 1e-9


def power_on_the_main_reflector(antenna, shift):
    """A plain count of the rays that the moved surface reflects into the main one's rim."""
    theta, step = np.radians(np.arange(0.05, 30, 0.1))[:, None], np.radians(0.1)
    rays = antenna.rays_from_feed(theta, np.arange(0.5, 48) * np.pi / 24)
    points, normal = rays.sub + np.array([0, 0, shift]), rays.sub_normal
    ray = points / (distance := np.linalg.norm(points, axis=-1))[..., None]
    slant, was = (np.abs(np.sum(each * normal, axis=-1)) for each in (ray, rays.direction))
    tube = np.sin(theta) * step * np.pi / 24 * (rays.r1 / distance) ** 2 * slant / was
    power = 17 * (ray @ antenna.feed_frame.axes[2]) ** 16 * tube / (2 * np.pi)
    leaving = ray + 2 * slant[..., None] * normal
    rim = antenna.rays_from_feed(np.radians(30), np.arange(181) * np.pi / 90).main
    to_rim = rim[:, None, None] - points
    sides = np.sum(np.cross(to_rim[:-1], to_rim[1:]) * leaving, axis=-1)
    return power[(sides > 0).all(axis=0) | (sides < 0).all(axis=0)].sum()


@slow
def test_the_command_takes_stored_offset_surfaces(uniform, tmp_path):
    words = "analyze", "offset-gregorian", "--set", "wavelength=0.04", "--method", "go", "--json"
    words += "--set", "aperture.model=uniform", "--profile", stored(uniform, tmp_path, sub_z=0.01)
    summary = json.loads(run(*words, "--out", tmp_path / "out").stdout)
    budget = summary["budget"]
    # The phase alone would leave 0.71. The moved rays also spill over both rims.
    assert 0.9133 * budget["phase"] == pytest.approx(0.71, abs=0.005)
    caught = power_on_the_main_reflector(synthesize(uniform), 0.01)
    assert budget["spillover"] == pytest.approx(caught, abs=0.002)
    assert (tmp_path / "out" / "beam.png").exists()


def test_a_feed_on_the_axis_is_neither_high_nor_low():
    analysis = analyze(standard_set(3), method="po", site=Site(20), feed_high=True)
    assert any("neither high nor low" in warning for warning in analysis.warnings)


def test_the_two_planes_give_ludwigs_components_midway_between_them():
    analysis = analyze(standard_set(2), method="po")
    pattern = analysis.pattern()
    cut = analysis.cut(np.pi / 4, pattern.theta)
    assert np.array([cut.co, cut.cross]) == pytest.approx(np.array([pattern.co, pattern.cross]))


@slow
def test_rays_steer_the_beam_by_the_slope_of_the_apertures_path():
    """Here by eight lobes, which is beyond the map round +z."""
    design = load_design("offset-gregorian", {"aperture.path_xy": [[1, 0, 0.08]]})
    x, y = np.radians(analyze(design, method="go").squint_deg)
    assert (np.sin(abs(x)), y) == pytest.approx((0.08, 0), abs=2e-5)


@slow
def test_a_narrow_ellipse_reads_back_from_its_points(tmp_path):
    design = load_design("offset-gregorian", {"wavelength": 0.1, "offset.main_width": 0.667})
    read_back = analyze(design, load_profile(stored(design, tmp_path)), method="go")
    area_gain = np.pi**2 * 2 * 0.667 / 0.1**2
    uniform_gain = area_gain * (1 - np.cos(np.radians(30)) ** 17) * read_back.budget.cross_polar
    assert read_back.gain_dbi == pytest.approx(10 * np.log10(uniform_gain), abs=0.01)


@slow
def test_a_sweep_follows_a_steered_beam():
    design = load_design("offset-gregorian", {"wavelength": 0.1, "aperture.path_xy": [[1, 0, 0.2]]})
    rows = sweep(design, {"feed.exponent": [16]}, method="go", workers=1)
    assert rows["squint_x_deg"][0] == pytest.approx(np.degrees(np.arcsin(0.2)), abs=0.05)
    assert rows["peak_gain_dbi"][0] > rows["gain_dbi"][0] + 15
