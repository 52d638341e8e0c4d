"""Surfaces that were shaped by a user's laws are analysed under those laws."""

import json
import re
from dataclasses import asdict
from functools import cache

import numpy as np
import pytest
from scipy.integrate import quad
from scipy.special import hankel2
from sympy import Eq, Rational, sin

from designs import report_design
from dualrefl import (
    InputError,
    Site,
    analyze,
    analyze_band,
    load_design,
    load_profile,
    optimize,
    synthesize,
)
from dualrefl.analysis.options import Options
from dualrefl.analysis.pipeline import analyze_system
from dualrefl.synthesis.system import system_of
from dualrefl_derivations import symbols as s
from dualrefl_derivations.description import (
    Collimated,
    LineSource,
    Mirror,
    PointSource,
    Refractor,
    RingSource,
)
from dualrefl_derivations.laws import describe
from formulations import generated
from running import run

pytestmark = pytest.mark.slow
MAIN_ALONE = {"method": "po", "blockage": False, "near_field": False}
GLASS, LOSS = Rational(3, 2), 1 - sin(s.incidence) ** 2 / 4 - s.radius / 10
BEAM = {"feed__model": "gaussian", "feed__taper_db": 10}
LENS = {"sub_diameter": 1.8, "feed_offset": -2.2, "feed__exponent": 8}
SINE = {"mapping": Eq(s.x2p / s.x2max, sin(s.theta1) / sin(s.theta1max))}

#: The source and surfaces, the changes to the report's design, and any more of the description.
MIRRORS = {
    "phase on the sub": ((PointSource(), Mirror(phase=2 * s.radius**2), Mirror()), {}, {}),
    "phase on the main": ((PointSource(), Mirror(), Mirror(phase=s.radius**2 / 20)), {}, {}),
    "lossy": ((PointSource(), Mirror(keeps=LOSS), Mirror(keeps=LOSS)), {}, {}),
    "ring": ((RingSource(0.01), Mirror(), Mirror()), {}, {}),
    "beam": ((Collimated(), Mirror(), Mirror()), BEAM | {"feed_offset": 0.05}, {}),
    "immersed": ((PointSource(index=GLASS), Mirror(), Mirror()), {}, {}),
    "aplanat": ((PointSource(), Mirror(), Mirror()), {}, SINE),
    "line": ((LineSource(), Mirror(), Mirror()), {}, {}),
    "crossing line": ((LineSource(), Mirror(keeps=LOSS), Mirror()), {"kind": "gregorian"}, {}),
}
OTHERS = {
    "coated lens": ((PointSource(), Refractor(GLASS, keeps=LOSS), Refractor(1)), LENS, {}),
    "line lens": ((LineSource(), Refractor(GLASS), Refractor(1)), LENS, {}),
    "beam shaper": (
        (Collimated(index=GLASS), Refractor(1), Refractor(GLASS)),
        BEAM | {"sub_diameter": 2, "feed_offset": -8},
        {},
    ),
    "mirror, then a face": (
        (PointSource(index=GLASS), Mirror(), Refractor(1)),
        {"sub_diameter": 1.9, "feed_offset": 1.0, "feed__exponent": 4},
        {},
    ),
    "a face, then a mirror": (
        (PointSource(), Refractor(GLASS), Mirror()),
        {"sub_diameter": 1.2, "feed_offset": 1.6, "feed__exponent": 4},
        {},
    ),
}


@cache
def optics(name, wavelength=0.01):
    parts, changes, more = (MIRRORS | OTHERS)[name]
    design = report_design(**changes).replace({"wavelength": wavelength})
    return design, generated(describe("mine", *parts, **more))


@pytest.mark.parametrize("name", MIRRORS | OTHERS)
def test_rays_through_the_surfaces_give_what_the_synthesis_promised(name):
    design, kernels = optics(name)
    traced = analyze(design, kernels=kernels, method="go", blockage=False, tolerance=1e-5)
    promised = synthesize(design, kernels=kernels).efficiency
    assert traced.aperture_efficiency == pytest.approx(promised.optics, abs=1e-4)
    assert traced.budget.total == pytest.approx(traced.aperture_efficiency, abs=1e-9)
    assert traced.budget.spillover == pytest.approx(promised.spillover, abs=1e-4)
    assert traced.budget.phase == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("name", MIRRORS)
def test_waves_tend_to_rays_and_cast_the_same_shadow(name):
    """Diffraction's loss goes as the root of the wavelength, and a shadow as the sub's area."""
    design, kernels = optics(name)
    rays = analyze(design, kernels=kernels, method="go").budget
    finest = 0.0045 if name == "immersed" else 0.003
    coarse, fine = (
        analyze(design.replace({"wavelength": size}), kernels=kernels, **MAIN_ALONE)
        for size in (4 * finest, finest)
    )
    limit = 2 * fine.aperture_efficiency - coarse.aperture_efficiency
    # Where a phase turns the rays, a warning says how much physical optics adds.
    excess = sum(map(float, re.findall(r"([\d.]+)% too high", " ".join(fine.warnings)))) / 100
    assert limit == pytest.approx(rays.total / rays.blockage * (1 + excess), rel=0.012)
    if name in ("beam", "crossing line"):
        return  # Their mirrors send much of the blocked power back into the beam, unlike rays.
    # An echo between the vertices ripples with frequency: take two, half a ripple apart.
    first = synthesize(design, kernels=kernels).rays(2)
    echo = 2 * first.rho2[0] * (1.5 if name == "immersed" else 1)
    band = (1 / finest + np.array([0, 0.5]) / echo) * 0.299792458
    blocked = analyze_band(design, band, kernels=kernels, method="po", near_field=False)
    shadow = np.mean([each.aperture_efficiency for each in blocked]) / fine.aperture_efficiency
    assert shadow == pytest.approx(rays.blockage, abs=0.01)


def without_axis(design, kernels, **options):
    """By the methods for surfaces of any shape."""
    system = system_of(design, kernels=kernels)
    vars(system)["has_axis"] = False
    return analyze_system(system, [design.wavenumber], Options(**options))[0]


@pytest.mark.parametrize(
    "name", [name for name in MIRRORS | OTHERS if "line" not in name and name != "ring"]
)
def test_rays_in_space_agree_with_rays_in_a_plane(name):
    design, kernels = optics(name, 0.1)
    in_plane = analyze(design, kernels=kernels, method="go", tolerance=1e-5)
    in_space = without_axis(design, kernels, method="go", tolerance=1e-4)
    assert asdict(in_space.budget) == pytest.approx(asdict(in_plane.budget), abs=5e-4)
    theta = np.linspace(0, 0.3, 7)
    ours, theirs = (each.cut(0.6, theta) for each in (in_space, in_plane))
    # Their phases differ by a constant where the feed faces backward.
    sign, peak = np.sign((ours.co[0] / theirs.co[0]).real), abs(theirs.co[0])
    assert sign * ours.co == pytest.approx(theirs.co, abs=1e-3 * peak)
    assert sign * ours.cross == pytest.approx(theirs.cross, abs=1e-4 * peak)


@pytest.mark.parametrize("name", ["phase on the sub", "phase on the main", "lossy"])
def test_currents_on_any_surface_agree_with_currents_on_rings(name):
    design, kernels = optics(name, 0.04)
    rings = analyze(design, kernels=kernels, **MAIN_ALONE)
    freeform = without_axis(design, kernels, **MAIN_ALONE)
    assert freeform.aperture_efficiency == pytest.approx(rings.aperture_efficiency, abs=2e-4)
    assert freeform.warnings == rings.warnings
    with pytest.raises(InputError, match="nor the subreflector's shadow"):
        without_axis(design, kernels, method="po")


def test_a_mirror_with_a_phase_still_hides_the_feed():
    design, kernels = optics("phase on the sub", 0.004)
    theta = np.radians(np.linspace(12, 22, 41))
    pattern = analyze(design, kernels=kernels, method="po", near_field=False).pattern(theta)
    assert np.mean(np.abs(pattern.co) ** 2) < 0.05 * np.mean(34 * np.cos(theta) ** 16)


def test_mirrors_in_a_medium_are_as_at_a_shorter_wavelength():
    design, kernels = optics("immersed", 0.045)
    immersed, free = analyze(design, kernels=kernels), analyze(design.replace({"wavelength": 0.03}))
    assert immersed.method == free.method == "mom"
    assert immersed.aperture_efficiency == pytest.approx(free.aperture_efficiency, abs=1e-6)
    assert immersed.beam.beamwidth_e_deg == pytest.approx(1.5 * free.beam.beamwidth_e_deg, rel=1e-3)


@pytest.mark.parametrize("polarisation", ["x", "y"])
def test_cylinders_against_kirchhoffs_scalar_integral(polarisation):
    """Along the cylinders E is a scalar wave, and across them H is."""
    design = report_design().replace({"wavelength": 0.02, "formulation": "cylindrical"})
    antenna, k = synthesize(design), design.wavenumber

    def sampled(profile, count):
        x = (np.arange(count) * 2 + 1 - count) / count * profile.outer_radius
        step = 2 * profile.outer_radius / count * (1 + 1j * np.sign(x) * profile.slope(abs(x)))
        return k * (x + 1j * profile.z(abs(x))), k * 1j * step

    (sub, sub_normal), (main, main_normal) = sampled(antenna.sub, 400), sampled(antenna.main, 2000)
    total = quad(lambda theta: np.cos(theta) ** 16, -np.pi / 2, np.pi / 2)[0]
    lit = np.sin(np.angle(sub)) ** 8 * np.exp(-1j * abs(sub)) / np.sqrt(total * abs(sub))
    apart = main[:, None] - sub
    kernel = hankel2(1, abs(apart)) / 2

    def slant(ray, normal):
        return (ray.conj() * normal).real / abs(ray)

    if polarisation == "y":
        current = (kernel * slant(apart, main_normal[:, None])) @ (lit * slant(sub, sub_normal))
    else:
        current = (kernel * slant(apart, sub_normal)) @ lit * main_normal.imag
    expected = abs(current @ np.exp(1j * main.imag)) ** 2 / (2 * k)
    analysis = analyze(design, polarisation=polarisation, **MAIN_ALONE)
    assert analysis.aperture_efficiency == pytest.approx(expected, abs=1e-4)


def test_even_cylinders_have_the_pattern_of_an_even_square():
    design = report_design().replace({"wavelength": 0.04, "formulation": "cylindrical"})
    analysis = analyze(design, method="go", blockage=False)
    area_gain = 4 * np.pi * 50**2 * analysis.spillover_efficiency
    assert 10 ** (analysis.gain_dbi / 10) == pytest.approx(area_gain, rel=1e-5)
    assert analysis.beam.first_sidelobe_e_db == pytest.approx(-13.26, abs=0.01)
    assert analysis.beam.beamwidth_e_deg == pytest.approx(np.degrees(0.8859 / 50), rel=1e-3)


def test_a_reflectarray_against_a_separate_program_from_kernels_and_from_its_profile(tmp_path):
    (tmp_path / "mine.py").write_text(
        "from dualrefl_derivations.description import Mirror, PointSource\n"
        "from dualrefl_derivations.laws import describe\n"
        "from dualrefl_derivations.symbols import radius\n"
        "FORMULATION = describe('mine', PointSource(), Mirror(phase=2 * radius**2), Mirror())\n"
    )
    run("generate", "--formulation", tmp_path / "mine.py", "--out", tmp_path / "kernels")
    words = "galindo-cassegrain", "--set", "wavelength=0.03", "--kernels", tmp_path / "kernels"
    options = "--method", "po", "--far-field", "--no-blockage", "--json", "--out", tmp_path / "out"
    summary = json.loads(run("analyze", *words, *options).stdout)
    assert summary["aperture_efficiency"] == pytest.approx(0.7535, abs=5e-4)
    run("synthesize", *words, "--out", tmp_path)
    design = load_design("galindo-cassegrain", {"wavelength": 0.03})
    alone = analyze(design, load_profile(tmp_path / "profile.csv"), **MAIN_ALONE)
    assert alone.aperture_efficiency == pytest.approx(0.7535, abs=5e-4)


@pytest.mark.parametrize(
    ("name", "options", "words"),
    [
        ("phase on the sub", {"method": "hybrid"}, "method hybrid .* plain metal.*po"),
        ("phase on the main", {"method": "mom"}, "method mom .* plain metal.*hybrid"),
        ("line", {"method": "hybrid"}, "go, po or auto, not 'hybrid'"),
        ("beam shaper", {"method": "po"}, "method po is for reflectors"),
        ("ring", {"near_field": True}, "only a point feed"),
        ("ring", {"site": Site()}, "noise temperature is for reflectors with a point feed"),
    ],
)
def test_what_cannot_serve_says_so_by_name(name, options, words):
    design, kernels = optics(name)
    with pytest.raises(InputError, match=words):
        analyze(design, kernels=kernels, **options)


@pytest.mark.parametrize("method", ["go", "po"])
def test_a_mirror_that_absorbs_is_as_warm_as_the_ground(method):
    """By Kirchhoff's law. At the zenith, little else meets the ground."""
    design, kernels = optics("lossy")
    promised = synthesize(design, kernels=kernels).efficiency
    asked = {"site": Site(90), "envelope": "60-1log", "near_field": False}
    analysis = analyze(design, kernels=kernels, method=method, **asked)
    lost = promised.spillover * (1 - promised.transmission)
    assert analysis.noise.ground_share == pytest.approx(lost, abs=1e-4 if method == "go" else 0.04)
    assert analysis.noise.pattern_power == pytest.approx(1, abs=0.02)
    assert analysis.envelope.verdict == "not shown"


def test_a_vanishing_phase_leaves_the_power_that_is_radiated():
    faint = describe("faint", PointSource(), Mirror(phase=s.radius**2 / 10**9), Mirror())
    design = report_design().replace({"wavelength": 0.05})
    plain, coated = (
        analyze(design, kernels=laws, method="po") for laws in (None, generated(faint))
    )
    assert coated.radiated_power == pytest.approx(plain.radiated_power, abs=1e-6)


def test_a_search_keeps_the_phase_of_a_main_reflector_and_refuses_what_it_could_cheat():
    design, kernels = optics("phase on the main", 0.06)
    result = optimize(design, kernels=kernels, blockage=False, terms=3, steps=4)
    assert 0.9 > result.aperture_efficiency > result.before[0].aperture_efficiency > 0.5
    again = analyze(design, result.reflectors, method="hybrid", blockage=False)
    assert again.aperture_efficiency == pytest.approx(result.aperture_efficiency, abs=1e-3)
    with pytest.raises(InputError, match="a search would profit"):
        optimize(design, kernels=kernels)
    with pytest.raises(InputError, match=r"judged by method hybrid or mom, .* plain metal"):
        optimize(design, kernels=optics("phase on the sub")[1])
