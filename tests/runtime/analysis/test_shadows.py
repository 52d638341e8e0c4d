"""The shadows of struts and of the feed's body, against areas and against rays in space."""

import numpy as np
import pytest

import dualrefl
from dualrefl import InputError, Site, analyze
from wave_cases import conics, standard_set

UNIFORM = standard_set(4, "uniform")
#: The area outside the subreflector's shadow.
CLEAR = np.pi * (10**2 - 1)


@pytest.fixture(scope="module")
def shaped():
    return dualrefl.synthesize(UNIFORM)


def by_rays(design, reflectors=None):
    return analyze(design, reflectors, method="go")


@pytest.mark.parametrize("count", [3, 4])
def test_struts_from_rim_to_rim_hide_plain_strips(shaped, count):
    found = by_rays(UNIFORM.replace({"struts": {"width": 0.1, "count": count}}), shaped.reflectors)
    assert found.strut_efficiency == pytest.approx((1 - count * 0.1 * 9 / CLEAR) ** 2, abs=2e-5)
    assert found.budget.blockage == pytest.approx(0.99**2 * found.strut_efficiency, abs=1e-5)
    assert found.budget.total == pytest.approx(found.aperture_efficiency)


def test_a_hub_hides_its_disc(shaped):
    design = UNIFORM.replace({"struts": {"width": 0, "hub_diameter": 5}})
    assert by_rays(design, shaped.reflectors).budget.blockage == pytest.approx(
        (1 - 0.25**2) ** 2, abs=2e-4
    )


def test_the_feeds_body_hides_the_cone_that_it_subtends(shaped):
    rays = shaped.rays(4001)
    in_feed_plane = rays.x1 + (rays.x2 - rays.x1) * rays.sub_z / (rays.sub_z - rays.main_z)
    shaded = np.interp(1.0, in_feed_plane, rays.x2)
    assert shaded > 2
    found = by_rays(UNIFORM.replace({"geometry.feed_diameter": 2.0}), shaped.reflectors)
    assert found.budget.blockage == pytest.approx((1 - shaded**2 / 100) ** 2, abs=3e-4)
    assert found.strut_efficiency == 1
    small = by_rays(UNIFORM.replace({"geometry.feed_diameter": 0.3}), shaped.reflectors)
    assert small.feed_body_efficiency == 1


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
def test_both_shadows_against_rays_that_meet_round_rods(kind):
    legs = {"width": 0.2, "count": 3, "foot_radius": 6.0, "apex_height": 9.0}
    design = standard_set(4, "uniform", geometry__kind=kind, struts=legs)
    antenna = dualrefl.synthesize(design)
    rays = antenna.rays_to_aperture(np.sqrt(1 + 99 * (np.arange(300) + 0.5) / 300))
    phi = ((np.arange(1500) + 0.5) * np.pi / 4500)[:, None]

    def point(x, z):
        return np.stack(np.broadcast_arrays(x * np.cos(phi), x * np.sin(phi), z), axis=-1)

    side = np.sign(rays.x2)
    on_sub, on_main = point(side * rays.x1, rays.sub_z), point(side * rays.x2, rays.main_z)
    foot = np.array([6.0, 0, antenna.main.z(6.0)])
    rod = np.array([0, 0, antenna.main.z(0.0) + 9]) - foot

    def meets(leg):
        normal = np.cross(leg, rod)
        size = (normal**2).sum(axis=-1)
        along_leg, along_rod = (
            (np.cross(foot - on_main, one) * normal).sum(axis=-1) / size for one in (rod, leg)
        )
        near = ((foot - on_main) * normal).sum(axis=-1) ** 2 < 0.1**2 * size
        return near & (abs(along_leg - 0.5) < 0.5) & (abs(along_rod - 0.5) < 0.5)

    plane, spherical = meets(np.array([0, 0, 99.0])), meets(on_sub - on_main)
    assert min(plane.mean(), spherical.mean()) > 0.008
    expected = (1 - (plane | spherical).mean()) ** 2
    assert by_rays(design).strut_efficiency == pytest.approx(expected, abs=1e-3)


@pytest.mark.parametrize(
    "method", ["go", "po", *(pytest.param(m, marks=pytest.mark.slow) for m in ("hybrid", "mom"))]
)
def test_every_method_takes_the_same_factors_unless_blockage_is_left_out(method):
    bare = standard_set(3)
    built = bare.replace({"struts.width": 0.2, "geometry.feed_diameter": 1.5})
    one, other, rays = (
        analyze(d, conics(bare), method=m)
        for d, m in ((bare, method), (built, method), (built, "go"))
    )
    factor = rays.strut_efficiency * rays.feed_body_efficiency
    assert max(rays.strut_efficiency, rays.feed_body_efficiency) < 0.98
    assert other.aperture_efficiency == pytest.approx(factor * one.aperture_efficiency)
    assert 20 * np.log10(abs(other.pattern(0.0).co)) == pytest.approx(other.gain_dbi)
    assert analyze(built, conics(bare), method=method, blockage=False).strut_efficiency == 1


@pytest.mark.slow
def test_struts_scatter_their_rear_share_onto_the_ground(shaped):
    design = UNIFORM.replace({"struts": {"width": 0.1, "rear_share": 0.5}})
    stopped = (1 - np.cos(np.pi / 6) ** 17) * 4 * 0.1 * 9 / (100 * np.pi)
    noise = analyze(design, shaped.reflectors, method="go", site=Site(90)).noise
    assert noise.ground_share == pytest.approx(stopped / 2, rel=2e-3)
    assert noise.pattern_power == pytest.approx(1)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"struts.foot_radius": 10.5}, "miss the dish"),
        ({"struts.foot_radius": 0.5}, "miss the dish"),
        ({"struts.apex_height": 3}, "in front of the subreflector"),
        ({"struts.width": 270}, "hide the whole aperture"),
        ({"geometry.feed_diameter": 120}, "hide the whole aperture"),
        ({"struts.width": -1}, "struts.width must be"),
        ({"struts.count": 2.5}, "struts.count must be"),
        ({"struts.foot": 5}, "Did you mean struts."),
    ],
)
def test_obstacles_that_cannot_be(changes, words):
    bare = standard_set(4)
    with pytest.raises(InputError, match=words):
        by_rays(bare.replace({"struts.width": 0.1} | changes), conics(bare))


def test_a_sweep_without_an_analysis_says_that_struts_change_nothing():
    (warning,) = dualrefl.sweep(UNIFORM, {"struts.width": [0.1, 0.2]}).warnings
    assert "struts.width changes no figure" in warning


@pytest.mark.slow
def test_strut_keys_vary_in_a_sweep_and_legs_off_the_dish_are_marked():
    vary = {"struts.count": [3, 4], "struts.foot_radius": [10, 11]}
    found = dualrefl.sweep(UNIFORM.replace({"struts.width": 0.1}), vary, method="go", workers=1)
    assert found["status"].tolist() == [["ok", "analysis_refused"]] * 2
    three, four = found["aperture_efficiency"][:, 0]
    assert four / three == pytest.approx(((CLEAR - 3.6) / (CLEAR - 2.7)) ** 2, abs=1e-5)
