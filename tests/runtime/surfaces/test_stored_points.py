"""surfaces.csv read back as surfaces, from its points alone."""

from functools import cache

import numpy as np
import pytest

import dualrefl
from dualrefl.numerics.discs import PolarGrid
from dualrefl.synthesis.system import system_of
from running import csv_text

INSIDE = 0.999 * PolarGrid(5, 14).points


@cache
def antenna(name="offset-gregorian"):
    return dualrefl.synthesize(dualrefl.load_design(name))


def loaded(folder, columns):
    (folder / "surfaces.csv").write_text(csv_text(columns))
    return dualrefl.load_profile(folder / "surfaces.csv")


def miss(surface, exact, shift=0.0):
    x, y, z = exact.frame.to_local(surface.points(INSIDE).T - shift).T
    return np.abs(exact.height(x, y) - z).max()


@pytest.mark.parametrize(
    "name", [pytest.param("offset-gregorian", marks=pytest.mark.slow), "meerkat"]
)
def test_the_default_file_gives_the_surfaces_back(tmp_path, name):
    exact = antenna(name)
    read, diameter = loaded(tmp_path, exact.rays().columns()), exact.design.geometry.main_diameter
    for stored, own in (read.sub, exact.sub), (read.main, exact.main):
        assert max(miss(stored, own), stored.error) < 1e-8 * diameter
    assert read.main.aperture_diameter == pytest.approx(diameter, rel=1e-10)
    assert not system_of(exact.design, read).warnings


def test_only_the_points_count_in_any_order_and_wherever_they_are(tmp_path):
    columns, shift = antenna().rays(11, 36).columns(), np.array([0.01, 0.03, -0.02])
    order = np.random.default_rng(1).permutation(len(columns["sub_x"]))
    points = {f"main_{axis}": columns[f"main_{axis}"][order] for axis in "xyz"}
    points |= {
        f"sub_{axis}": columns[f"sub_{axis}"][order] + shift[n] for n, axis in enumerate("xyz")
    }
    read = loaded(tmp_path, points)
    assert max(miss(read.sub, antenna().sub, shift), miss(read.main, antenna().main)) < 1e-6
    assert read.sub.diameter == pytest.approx(max(antenna().sub.size), rel=1e-4)


@pytest.mark.parametrize(("rings", "digits"), [(4, 15), (6, 15), (11, 4)])
def test_the_error_tells_of_few_or_rough_rows(tmp_path, rings, digits):
    columns = antenna().rays(rings, 36).columns()
    read = loaded(tmp_path, {name: values.round(digits) for name, values in columns.items()})
    for stored, exact in (read.sub, antenna().sub), (read.main, antenna().main):
        assert stored.error / 30 < miss(stored, exact) < 2 * stored.error


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (lambda table: table["theta1_deg"] < 1, "at least 50"),
        (lambda table: table["phi1_deg"] <= 180, "no rounded outline"),
        (lambda table: table["theta1_deg"] % 30 == 0, "too few or too rough"),
    ],
)
def test_points_that_fix_no_surface_are_refused(tmp_path, rows, words):
    columns = antenna().rays(5).columns()
    with pytest.raises(dualrefl.InputError, match=words):
        loaded(tmp_path, {name: values[rows(columns)] for name, values in columns.items()})


def test_a_file_in_another_unit_or_for_another_kind_of_design(tmp_path):
    columns = antenna().rays(5, 24).columns()
    read = loaded(tmp_path, {name: 1000 * values for name, values in columns.items()})
    assert "2000 m across, but the design says 2 m" in system_of(antenna().design, read).warnings[0]
    with pytest.raises(dualrefl.InputError, match=r"no \[offset\] table"):
        system_of(dualrefl.load_design("galindo-cassegrain"), read)
