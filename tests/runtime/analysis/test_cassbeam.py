"""Method go against cassbeam, an independent ray tracer that Debian packages."""

import numpy as np
import pytest

from cassbeam_runs import cassbeam_results, needs_cassbeam, read_settings, vla_table
from dualrefl import Design, Reflectors, Site, TabulatedProfile, analyze, export, synthesize
from wave_cases import standard_set

pytestmark = needs_cassbeam


def run_cassbeam(design, folder, roughness):
    """It is given the main reflector and the feed, and finds the subreflector for itself."""
    antenna = synthesize(design)
    main, vertex = antenna.main, float(antenna.main.z(0.0))
    r, degrees = main.radii(2001), np.arange(0, 89, 0.1)
    np.savetxt(folder / "main.geom", np.column_stack([r, main.z(r) - vertex, main.slope(r)]))
    levels = 10 * design.feed.exponent * np.log10(np.cos(np.radians(degrees)))
    np.savetxt(folder / "feed.txt", np.column_stack([degrees, levels]))
    settings = {
        "geom": "main.geom",
        "feedpattern": "feed.txt",
        "sub_h": float(antenna.sub.z(0.0)) - vertex,
        "feed_x": 0,
        "feed_y": 0,
        "feed_z": design.geometry.feed_offset - vertex,
        "freq": 0.299792458 / design.wavelength,
        "hole_radius": antenna.sub.outer_radius,  # it casts no shadow of its own
        "roughness": roughness,
        "gridsize": 256,
    }
    return cassbeam_results(folder, settings)


@pytest.mark.parametrize(
    "changes",
    [
        {"aperture": "classical"},
        {"aperture": "uniform"},
        {"aperture": "gaussian", "aperture__taper_db": 6.0, "geometry__feed_offset": -1.0},
    ],
    ids=lambda changes: changes["aperture"],
)
def test_the_budget_agrees_with_cassbeam(changes, tmp_path):
    design = standard_set(20, **changes)
    theirs = run_cassbeam(design, tmp_path, roughness=0.002)
    ours = analyze(design, method="go", surface_rms=0.002)
    budget = ours.budget
    pairs = {
        "totaleff": ours.aperture_efficiency,
        "spilleff": budget.spillover,
        "illumeff": budget.taper * budget.phase,
        "blockeff": budget.blockage,
        "surfeff": budget.surface,
    }
    assert pairs == pytest.approx({key: float(theirs[key]) for key in pairs}, abs=0.003)


def exported(design, folder, reflectors=None, **changes):
    """What cassbeam makes of the files that `export` writes, with the subreflector's shadow."""
    export(design, folder, reflectors, formats=["cassbeam"])
    settings = read_settings(folder / "cassbeam.in")
    settings.setdefault("hole_radius", design.geometry.sub_diameter / 2)
    theirs = cassbeam_results(folder, settings | {"gridsize": 400} | changes)
    return {key: float(theirs[key]) for key in ("blockeff", "totaleff", "Tsys")}


@pytest.fixture
def vla():
    """The main reflector among cassbeam's examples, with the subreflector of equal paths."""
    r, z, slope = np.loadtxt(vla_table())[::25].T
    vertex, feed, path = -z[-1], 1.6764, 2 * 8.47852 - 1.6764
    back = np.array([-2 * slope, 1 - slope**2]) / (1 + slope**2)
    from_feed, rest = np.array([r, z - feed]), path + z
    length = (rest**2 - (from_feed**2).sum(axis=0)) / (2 * (rest + (from_feed * back).sum(axis=0)))
    x, height = from_feed + length * back
    geometry = {
        "main_diameter": 25.0,
        "sub_diameter": 2 * x[-1],
        "feed_half_angle_deg": np.degrees(np.arctan2(x[-1], height[-1])),
        "feed_offset": feed + vertex,
    }
    design = Design(
        frequency_ghz=1.5, geometry=geometry, feed={"model": "gaussian", "taper_db": 10}
    )
    sub = TabulatedProfile(x, height + feed + vertex)
    return design, Reflectors(sub, TabulatedProfile(r, z + vertex))


@pytest.mark.slow
@pytest.mark.parametrize(("width", "published"), [(0.27, 0.855), (0.0, 0.950)])
def test_the_blockage_of_the_vla(vla, width, published, tmp_path):
    legs = {"width": width, "foot_radius": 7.55, "apex_height": 10.93876, "hub_diameter": 4.0}
    design, reflectors = vla[0].replace({"struts": legs}), vla[1]
    ours, theirs = analyze(design, reflectors, method="go"), exported(design, tmp_path, reflectors)
    assert ours.budget.blockage == pytest.approx(theirs["blockeff"], abs=0.01)
    assert ours.budget.blockage == pytest.approx(published, abs=0.01)
    assert ours.aperture_efficiency == pytest.approx(theirs["totaleff"], abs=0.01)


@pytest.mark.slow
@pytest.mark.parametrize(
    "changes",
    [
        {"struts": {"width": 0.2, "foot_radius": 6.0, "apex_height": 9.0}},
        {"struts": {"width": 0.3, "foot_radius": 8.0, "count": 3, "rear_share": 0.5}},
        {"struts": {"width": 0.2, "foot_radius": 5.0, "hub_diameter": 3.0}, "aperture": "uniform"},
        {"struts": {"width": 0.25}, "aperture": "uniform"},
    ],
)
def test_shadows_and_noise_agree_with_cassbeam(changes, tmp_path):
    # Its sky is 3 K above 1 GHz, and it looks at the zenith.
    design = standard_set(20, **changes)
    theirs = exported(design, tmp_path, Trec=20, Tground=290)
    ours = analyze(design, method="go", site=Site(90, sky_k=3, ground_k=290, receiver_k=20))
    assert ours.budget.blockage == pytest.approx(theirs["blockeff"], abs=0.01)
    # Its grid drops some power at a bright rim, and counts that as ground even without legs.
    from_grid = exported(design, tmp_path, Trec=20, Tground=290, legwidth=0)["Tsys"] - 23
    assert from_grid == pytest.approx(0, abs=0.4)
    assert ours.noise.system_temperature_k == pytest.approx(theirs["Tsys"] - from_grid, abs=0.25)
