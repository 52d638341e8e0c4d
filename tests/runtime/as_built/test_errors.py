"""Zernike terms and maps of a surface's errors."""

import math

import numpy as np
import pytest

from built import built, by_rays, even_dish, grid_points, millimetre_dish, write_map
from dualrefl import InputError, analyze, load_design, synthesize
from dualrefl.numerics.zernike_sums import ZernikeSum
from dualrefl.readers.error_map import read_error_map
from dualrefl.synthesis.as_built import as_built
from dualrefl.synthesis.system import system_of


@pytest.fixture(scope="module")
def antenna():
    return synthesize(even_dish())


def standing(antenna, **main):
    return as_built(system_of(antenna.design, antenna), built(antenna.design, main=main).as_built)


def loss_by_integral(antenna, height, wavelength):
    """Of an evenly lit aperture. A rise of the dish shortens the path by 2 cos^2 of its slope."""
    r = np.sqrt((np.arange(300) + 0.5) / 300)[:, None]
    place = r * np.exp(1j * np.linspace(0, math.tau, 360, endpoint=False))
    phase = (
        2
        * math.tau
        / wavelength
        * height(place.real, place.imag)
        / (1 + antenna.main.slope(r) ** 2)
    )
    return abs(np.exp(1j * phase).mean()) ** 2


def test_the_terms_are_zernikes():
    x, y = np.array([[0.3, -0.5, 0.6], [0.1, 0.7, -0.8]])
    series, square = ZernikeSum.of([(3, -1, 2.0), (2, 2, 1.0), (4, 0, 3.0)]), x * x + y * y
    wanted = 2 * (3 * square - 2) * y + x * x - y * y + 3 * (6 * square**2 - 6 * square + 1)
    assert series(x + 1j * y) == pytest.approx(wanted)


@pytest.mark.slow
@pytest.mark.parametrize(("layout", "along"), [("grid", "z"), ("scattered", "normal")])
def test_a_map_costs_what_the_aperture_integral_says(antenna, layout, along, tmp_path):
    def height(x, y):
        return 1e-4 * (np.sin(9 * x) * np.cos(7 * y) + x * y + x / 2)

    x, y = (
        grid_points(61) if layout == "grid" else np.random.default_rng(1).uniform(-1, 1, (2, 5000))
    )
    slant = np.hypot(1, antenna.main.slope(np.minimum(np.hypot(x, y), 1))) ** (along == "normal")
    columns = 1e3 * x, 1e3 * y, 1e6 * height(x, y) / slant
    path = write_map(tmp_path / "map.csv", f"X (mm),Y (mm),error along {along} (um)", *columns)
    design = antenna.design.replace({"wavelength": 0.004})
    result = by_rays(built(design, main={"errors": path}), antenna)
    ratio = result.aperture_efficiency / by_rays(design, antenna).aperture_efficiency
    assert ratio == pytest.approx(loss_by_integral(antenna, height, 0.004), abs=1e-3)
    assert any("lie beyond the rim" in warning for warning in result.warnings)


@pytest.mark.slow
def test_waves_resolve_a_fine_ripple(antenna):
    design, asked = antenna.design, {"method": "po", "blockage": False}
    ripple = built(design, main={"zernike": [[24, 12, 0.006]]})
    series = ZernikeSum.of([(24, 12, 0.006)])
    ratio = (
        analyze(ripple, **asked).aperture_efficiency / analyze(design, **asked).aperture_efficiency
    )
    wanted = loss_by_integral(antenna, lambda x, y: series(x + 1j * y), 0.04)
    assert 1 - ratio == pytest.approx(1 - wanted, rel=0.1)


@pytest.mark.slow
def test_fine_detail_follows_ruzes_law(tmp_path):
    design, (x, y) = millimetre_dish(), 6 * np.array(grid_points(161))
    # Along z, so that half the path has the same root mean square everywhere.
    errors = np.random.default_rng(2).normal(0, 1e-4, x.size) * (1 + (x * x + y * y) / 9.6**2)
    path = write_map(tmp_path / "map.csv", "x,y,dz", x, y, errors)
    result = by_rays(built(design, main={"errors": path}))
    ratio = result.aperture_efficiency / by_rays(design).aperture_efficiency
    assert ratio == pytest.approx(math.exp(-((4 * math.pi * 1e-4 / 0.003) ** 2)), abs=4e-3)
    assert any("Ruze" in warning for warning in result.warnings)


@pytest.mark.slow
def test_a_round_map_keeps_the_axis(antenna, tmp_path):
    x, y = grid_points()
    path = write_map(tmp_path / "map.csv", "x,y,dz", x, y, 1e-3 * (x * x + y * y))
    main = standing(antenna, errors=path).profiles.main
    assert main.z(0.5) - antenna.main.z(0.5) == pytest.approx(2.5e-4, abs=1e-8)


@pytest.mark.slow
def test_an_error_along_the_normal_is_toward_the_rays_and_a_centred_map_is_moved(tmp_path):
    antenna = synthesize(load_design("offset-gregorian"))
    drawn, (x, y) = system_of(antenna.design, antenna), grid_points()
    centre = np.zeros(1, complex)
    for name, scale, sign in (("main", 1, 1), ("sub", 0.2, -1)):
        path = write_map(tmp_path / "map.csv", "x,y,normal", scale * x, scale * y, 1e-4 + 0 * x)
        system = as_built(drawn, built(antenna.design, **{name: {"errors": path}}).as_built)
        old, new = getattr(drawn, name), getattr(system, name)
        along = [old.points(centre + step) - old.points(centre) for step in (1e-5, 1e-5j)]
        normal = np.cross(*along, axis=0)
        rise = (new.points(centre) - old.points(centre))[2, 0]
        assert rise == pytest.approx(sign * 1e-4 * np.linalg.norm(normal) / abs(normal[2, 0]), 1e-2)
        assert any("from the surface's centre" in warning for warning in system.warnings)


def gap_at(radius):
    return lambda x, y: (x[(kept := np.hypot(x - 0.5, y) > radius)], y[kept], 1e-4 * x[kept])


@pytest.mark.parametrize(
    ("columns", "cause"),
    [
        (lambda x, y: (1e3 * x, 1e3 * y, 1e-4 * x), "span 2000 by 2000 m, .* unit is wrong"),
        (lambda x, y: (x, y, 0.2 * x), "0.1 m rms, .* unit is wrong"),
        (lambda x, y: (x + 1.7, y, 1e-4 * x), "lie beyond the rim"),
        (lambda x, y: (x, 0 * y, 1e-4 * x), "gaps in"),
        (lambda x, y: (x[:5], y[:5], x[:5]), "too few points"),
        (gap_at(0.7), "gaps in .* no point within 0.7"),
    ],
)
def test_a_bad_map_is_refused_for_its_cause(antenna, columns, cause, tmp_path):
    path = write_map(tmp_path / "map.csv", "x,y,dz", *columns(*grid_points()))
    with pytest.raises(InputError, match=cause):
        standing(antenna, errors=path)


@pytest.mark.slow
def test_a_small_gap_is_bridged_and_named(antenna, tmp_path):
    path = write_map(tmp_path / "map.csv", "x,y,error", *gap_at(0.25)(*grid_points()))
    system = standing(antenna, errors=path, errors_along="z")
    assert system.main.points(np.array([0.5 + 0j]))[2, 0] == pytest.approx(
        antenna.main.z(0.5) + 5e-5, abs=1e-8
    )
    assert any("has a gap" in warning for warning in system.warnings)
    assert any("along the normal" in each for each in standing(antenna, errors=path).warnings)


@pytest.mark.parametrize(
    ("text", "errors", "along"),
    [
        (
            "x_mm;y_mm;\u0394z (\u00b5m)\n1000;0;2,5\n0;0;NaN\n5;0;\n0;5;1,5\n",
            [2.5e-6, 1.5e-6],
            "z",
        ),
        ("Holography\nx y z normal_mm\n1 0 0.3 2\n", [2e-3], "normal"),
        ("1,0,0.25\n0,1,0.5\n", [0.25, 0.5], None),
    ],
)
def test_layouts(text, errors, along, tmp_path):
    (tmp_path / "map.csv").write_text(text, encoding="utf-8")
    read = read_error_map(tmp_path / "map.csv", "m")
    assert (read.places[0], read.along) == (1, along)
    assert read.errors == pytest.approx(errors)


@pytest.mark.parametrize(
    ("heading", "cause"),
    [
        ("x_mm,y_mm,dz", "only some columns have a unit"),
        ("x,y,error_deg", "is not a length"),
        ("x,y,level", "no column could be the error"),
    ],
)
def test_headings_that_leave_doubt(heading, cause, tmp_path):
    with pytest.raises(InputError, match=cause):
        read_error_map(write_map(tmp_path / "map.csv", heading, [1, 2], [3, 4], [5, 6]), "m")
