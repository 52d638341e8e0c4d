"""A dish's profile, as people write it down, and tables that are no dish."""

import json
import re

import numpy as np
import pytest

from dualrefl import Design, InputError, export, synthesize

R = np.linspace(0, 1.5, 16)
Z = R**2 / 4.8


def load(folder, header, *columns, delimiter=",", **keys):
    np.savetxt(folder / "dish.csv", np.transpose(columns), "%.9f", delimiter, "\n", header, "", "")
    geometry = {"main_diameter": 3, "sub_diameter": 0.4, "feed_offset": 0} | keys
    feed = {"model": "cos", "exponent": 30}
    return Design(geometry=geometry | {"main_file": folder / "dish.csv"}, feed=feed).dish


@pytest.mark.parametrize(
    ("header", "columns", "keys"),
    [
        ("r,z", (R, Z), {}),
        ("", (R, Z + 2, R / 2.4), {"delimiter": " "}),
        ("z (mm);Radius [cm]", (1000 * Z, 100 * R), {"delimiter": ";"}),
        ("Survey of the dish\nradius in inches,depth in mm", (R / 0.0254, 1e3 * (Z[-1] - Z)), {}),
        ("# Nominally z = r^2/4.8\nr,depth", (R[::-1], Z[::-1]), {}),
        ("r,z\nmm,mm", (1000 * R, 1000 * Z), {}),
        ("r_mm,depth (cm)\nmm,cm", (1000 * R, -100 * Z), {}),
        ("# r in mm, z in cm\nr,z", (1000 * R, 100 * Z), {}),
        ("A 3 m dish. Radius and height in inches\nr,z", (R / 0.0254, Z / 0.0254), {}),
        ("Units: mm\nDiameter (cm): 300\nr,z", (1000 * R, 1000 * Z), {}),
        ("r_mm,z\n# Surveyed by M. Lee; heights [in]", (1000 * R, Z / 0.0254), {}),
        ("# A 3000 mm dish, measured in May\nr,z", (R, Z), {}),
        ("Depth (cm): 47\nz error in mm\nr,z", (R, Z), {}),
        ("\n16 1 0", (R, Z), {"delimiter": " "}),
        ("main: lengths in mm; a hole of radius 20\n16, 1, 1", (1000 * R, 1000 * Z), {}),
        ("x,y", (np.r_[-R, R], np.r_[Z, Z]), {}),
        ("sub_r,sub_z,main_r,main_z,main_slope", (R / 9, R, R, Z, R), {}),
        ("r,z", (R[2:], Z[2:]), {}),
        ("n,Abstand,Höhe", (9 * R, 1000 * R, Z), {"main_columns": "n,r_mm,z_m"}),
    ],
)
def test_each_layout_gives_the_same_dish(header, columns, keys, tmp_path):
    dish = load(tmp_path, header, *columns, **keys)
    assert dish.height(R) == pytest.approx(Z - Z[-1], abs=1e-8)
    assert not dish.warnings


@pytest.mark.parametrize(
    ("header", "columns", "words"),
    [
        ("r,z", (R, 0 * Z), "no dish: it is flat"),
        ("r,z", (R, -Z), "no dish: it falls toward the rim"),
        ("r,z", (R, np.random.default_rng(0).random(16)), "no dish: its points lie"),
        ("r,z", (R, np.where(R[5] == R, 3, Z)), "no dish: .* worst is at r = 0.5 m"),
        ("r,z", (R, (R**2 - 0.5) ** 2 / 5), "no dish: it does not rise"),
        ("r_m,z_m", (R, 1000 * Z), "no dish: it is 468.8 m deep"),
        ("r,z", (R[::5], Z[::5]), "4 different radii"),
        ("r,z", (R[:-1], Z[:-1]), "main_diameter = 2.8"),
        ("r,z", (R[6:], Z[6:]), "inner_diameter = 1.2"),
        ("r,z", (1000 * R, 1000 * Z), "does not say its unit"),
        ("r_mm,z", (1000 * R, 1000 * Z), "'z' has no unit"),
        ("r_ft,z_ft", (R, Z), "not a length in"),
        ("r,z error", (R, Z), "not a length in"),
        ("x,y,z", (R, 0 * R, Z), "give it as r and z"),
        ("r,y,z", (R, 0 * R, Z), "a profile has one"),
        ("r_m,z_mm\nm,cm", (R, Z), "both cm and mm"),
        ("# lengths in feet\nr,z", (R, Z), "the file says 'ft'"),
        ("title\n17 1 0", (R, Z), "17 rows are announced, but 16 follow"),
        ("title\n16 0 0", (R, Z), "KSPACE = 0"),
        ("theta_deg,gain_db", (R, Z), "does not name a radius and a height"),
    ],
)
def test_a_table_that_is_no_dish(header, columns, words, tmp_path):
    with pytest.raises(InputError, match=words):
        load(tmp_path, header, *columns)


def test_what_is_left_out_or_filled_in_is_said(tmp_path):
    bridged, beyond = load(tmp_path, "r_m,z_m", R[3:], Z[3:], main_diameter=2).warnings
    assert "runs to r = 1.5 m" in beyond and "begins at r = 0.3 m" in bridged


@pytest.mark.parametrize(
    ("header", "across", "along"),
    [("r,z", 1, 100), ("r,z", 1000, 100), ("r_m,depth", 1, 1000), ("t\n16 1 0", 1000, 1000)],
)
def test_the_advice_on_units_gives_the_dish(header, across, along, tmp_path):
    with pytest.raises(InputError, match="does not say its units") as refusal:
        load(tmp_path, header, across * R, along * Z)
    columns = json.loads(re.search(r"main_columns = (\[.*?\])", str(refusal.value))[1])
    dish = load(tmp_path, header, across * R, along * Z, main_columns=columns)
    assert dish.height(R) == pytest.approx(Z - Z[-1], abs=1e-8)


@pytest.mark.parametrize("rows", [slice(-1), slice(6, None)])
def test_the_advice_on_extent_gives_the_dish(rows, tmp_path):
    with pytest.raises(InputError) as refusal:
        load(tmp_path, "r_m,z_m", R[rows], Z[rows])
    key, value = re.search(r"geometry\.(\w+) = (.*)\.$", str(refusal.value)).groups()
    dish = load(tmp_path, "r_m,z_m", R[rows], Z[rows], **{key: float(value)})
    assert dish.height(R[rows]) == pytest.approx(Z[rows] - Z[rows][-1], abs=1e-8)


def test_a_doubtful_unit_or_an_absurd_dish_draws_a_warning(tmp_path):
    assert "no unit for 'z'" in load(tmp_path, "r_m,z", R, Z).warnings[0]
    assert "f/D = 4, far flatter" in load(tmp_path, "r_m,z_mm", R, 100 * Z).warnings[0]


@pytest.mark.parametrize(
    ("header", "tilt_deg"), [("", 0), ("x_m,y_m,z_m", 7), ("x,y,z", 90), ("", 180)]
)
def test_points_in_space_give_the_dish_and_its_axis(header, tilt_deg, tmp_path):
    radius, around = np.sqrt(np.linspace(0.01, 2.25, 90)), 2.4 * np.arange(90)
    x, y, z = radius * np.cos(around), radius * np.sin(around), radius**2 / 4.8 - radius**4 / 500
    cos, sin = np.cos(np.radians(tilt_deg)), np.sin(np.radians(tilt_deg))
    dish = load(tmp_path, header, x + 4, cos * y - sin * z - 0.25, sin * y + cos * z + 1)
    assert dish.height(radius) == pytest.approx(z - z[-1], abs=1e-7)
    (warning,) = dish.warnings
    assert f"(4, -0.25, 1) m, and it points {tilt_deg}.00 degrees" in warning


@pytest.mark.slow
@pytest.mark.parametrize("name", ["main.rsf", "main.csv"])
def test_an_exported_dish_opens_again(name, tmp_path):
    geometry = {"main_diameter": 3, "sub_diameter": 0.4, "feed_offset": 0}
    feed = {"model": "cos", "exponent": 30}
    antenna = synthesize(Design(geometry=geometry | {"focal_length": 1.2}, feed=feed))
    export(antenna, tmp_path, formats=["rsf", "table"], unit="mm")
    dish = Design(geometry=geometry | {"main_file": tmp_path / name}, feed=feed).dish
    assert dish.height(R) == pytest.approx(Z - Z[-1], abs=1e-7)
