"""Every kind of pair that the synthesis can make, and surfaces that it did not make."""

import numpy as np
import pytest

from dualrefl import InputError, Reflectors, TabulatedProfile, analyze, synthesize
from wave_cases import conics, standard_set

CONE = 1 - np.cos(np.pi / 6) ** 17

# A smaller main rim, further off, keeps a hollow subreflector out of its own rays' way.
FAMILIES = {
    f"{kind}, {order}": {
        "geometry__kind": kind,
        "geometry__ray_order": order,
        "geometry__inner_diameter": 2.0,
        "geometry__feed_offset": 12.0,
    }
    for kind in ("cassegrain", "gregorian")
    for order in ("normal", "inverted")
}


@pytest.mark.parametrize("changes", FAMILIES.values(), ids=FAMILIES)
def test_rays_find_the_uniform_ring_that_each_displaced_axis_family_was_shaped_for(changes):
    found = analyze(standard_set(6, "uniform", **changes), method="go")
    assert found.aperture_efficiency == pytest.approx(0.99 * CONE, abs=1e-4)
    assert found.budget.blockage == pytest.approx(1, abs=1e-6)


@pytest.mark.parametrize("changes", FAMILIES.values(), ids=FAMILIES)
def test_each_family_tends_to_its_ray_efficiency(changes):
    small, large = (
        analyze(standard_set(size, "uniform", **changes), method="hybrid", blockage=False)
        for size in (8, 32)
    )
    # Edge diffraction costs about as one over the square root of the size.
    losses = [0.99 * CONE - one.aperture_efficiency for one in (small, large)]
    assert losses[1] / losses[0] == pytest.approx(0.5, abs=0.12)


def test_a_hole_in_each_reflector():
    design = standard_set(
        3, "uniform", geometry__feed_inner_angle_deg=5.0, geometry__inner_diameter=2.0
    )
    rays, hybrid, full = (analyze(design, method=method) for method in ("go", "hybrid", "mom"))
    assert rays.budget.spillover == pytest.approx(CONE - 1 + np.cos(np.radians(5)) ** 17, abs=1e-4)
    assert hybrid.aperture_efficiency == pytest.approx(full.aperture_efficiency, abs=0.01)


def test_rays_trapped_in_a_hollow_subreflector_are_lost_as_the_moment_method_finds():
    design = standard_set(
        30,
        "uniform",
        geometry__kind="gregorian",
        geometry__ray_order="inverted",
        geometry__inner_diameter=2.0,
    )
    rays, optics, waves = (
        analyze(design, method=method, blockage=False) for method in ("go", "po", "hybrid")
    )
    assert rays.aperture_efficiency == pytest.approx(waves.aperture_efficiency, abs=0.03)
    assert rays.aperture_efficiency < 0.6
    assert any("meets it again" in text and "too high" in text for text in optics.warnings)


def test_rays_that_miss_a_trimmed_main_reflector_are_spillover():
    design = standard_set(6, "uniform")
    antenna = synthesize(design)
    r = np.linspace(0, 8, 201)
    found = analyze(
        design, Reflectors(antenna.sub, TabulatedProfile(r, antenna.main.z(r))), method="go"
    )
    assert found.budget.spillover == pytest.approx(0.64 * CONE, abs=1e-4)
    assert found.budget.taper == pytest.approx(1, abs=1e-4)
    assert any("16 m across" in text for text in found.warnings)


def rippled(design, height):
    sub, main = vars(conics(design)).values()
    r = sub.radii(401)
    return Reflectors(TabulatedProfile(r, sub.z(r) + height * np.cos(6 * np.pi * r)), main)


def test_rays_that_cross_are_never_summed_in_silence():
    design = standard_set(6)

    def warns(height):
        found = analyze(design, rippled(design, height), method="go")
        return any("cross others" in text for text in found.warnings)

    assert not warns(1e-4)
    assert warns(2e-3)
    # These tubes overlap so much that their sum would be more than the whole.
    with pytest.raises(InputError, match="cross others"):
        warns(0.02)
