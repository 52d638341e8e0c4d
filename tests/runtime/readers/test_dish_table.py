"""A dish's profile, as people write it down, and tables that are no dish."""

import numpy as np
import pytest

from dualrefl import Design, InputError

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
        ("r,z", (R, 1000 * Z), "no dish: it is 468.8 m deep"),
        ("r,z", (R[::5], Z[::5]), "4 different radii"),
        ("r,z", (R[:-1], Z[:-1]), "main_diameter = 2.8"),
        ("r,z", (R[6:], Z[6:]), "inner_diameter = 1.2"),
        ("r,z", (1000 * R, 1000 * Z), "does not say its unit"),
        ("r_mm,z", (1000 * R, 1000 * Z), "only one of the two columns has a unit"),
        ("r_ft,z_ft", (R, Z), "not a length in"),
        ("r,z error", (R, Z), "not a length in"),
        ("x,y,z", (R, 0 * R, Z), "a profile has one"),
        ("theta_deg,gain_db", (R, Z), "does not name a radius and a height"),
    ],
)
def test_a_table_that_is_no_dish(header, columns, words, tmp_path):
    with pytest.raises(InputError, match=words):
        load(tmp_path, header, *columns)


def test_what_is_left_out_or_filled_in_is_said(tmp_path):
    bridged, beyond = load(tmp_path, "r_m,z_m", R[3:], Z[3:], main_diameter=2).warnings
    assert "runs to r = 1.5 m" in beyond and "begins at r = 0.3 m" in bridged
