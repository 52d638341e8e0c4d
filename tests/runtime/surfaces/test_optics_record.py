"""A profile.csv records the optics that it was made for."""

from pathlib import Path

import numpy as np
import pytest
from numpy.testing import assert_allclose

import dualrefl
from designs import report_design
from dualrefl.synthesis.system import system_of
from running import csv_text

STORED = Path(__file__).parents[2] / "stored"


def loaded(folder, columns):
    (folder / "profile.csv").write_text(csv_text(columns))
    return dualrefl.load_profile(folder / "profile.csv")


def test_plain_mirrors_record_nothing_and_cylinders_say_so(tmp_path):
    antenna = dualrefl.synthesize(report_design())
    assert list(antenna.profile_columns()) == list(antenna.rays().profile_columns())
    assert loaded(tmp_path, antenna.profile_columns()).optics is None
    cylinders = dualrefl.synthesize(report_design().replace({"formulation": "cylindrical"}))
    assert not system_of(
        report_design(), loaded(tmp_path, cylinders.profile_columns())
    ).optics.axial


def test_a_loss_is_recorded_at_each_rows_own_incidence(tmp_path):
    design, kernels = report_design(), dualrefl.load_kernels(STORED / "kernels-2.txt")
    antenna = dualrefl.synthesize(design, kernels=kernels)
    read, rays = loaded(tmp_path, antenna.profile_columns()), antenna.rays(7)
    incidence = rays.theta1 + np.arctan(rays.sub_slope)
    kept = system_of(design, read).optics.interfaces[0].keeps(rays.sub_r, 0.0)
    assert_allclose(kept, 1 - 0.1 * np.sin(incidence) ** 2, atol=1e-8)
    assert not system_of(design, read, kernels).warnings
    with pytest.raises(dualrefl.InputError, match="lossy has a first surface that loses power"):
        system_of(design, dualrefl.synthesize(design).reflectors, kernels)


@pytest.mark.parametrize(
    ("name", "laws", "words"),
    [
        ("phase", "axial", "adds a phase"),
        ("lens", "axial", "refracts"),
        ("lens", "cylindrical", "cylinders"),
    ],
)
def test_laws_of_another_kind_are_refused(name, laws, words):
    read = dualrefl.load_profile(STORED / f"profile-2-{name}.csv")
    with pytest.raises(dualrefl.InputError, match=words):
        system_of(report_design().replace({"formulation": laws}), read)


def test_another_index_is_used_with_a_warning():
    design, read = (
        dualrefl.load_design("lens"),
        dualrefl.load_profile(STORED / "profile-2-lens.csv"),
    )
    assert not system_of(design, read).warnings
    system = system_of(design.replace({"parameters.n": 1.59}), read)
    assert system.optics.interfaces[0].index == 1.59
    assert "another sub_index than" in system.warnings[0]


@pytest.mark.parametrize(
    ("name", "values", "words"),
    [
        ("sub_index", [1.5, 1.5, 1.6, 1.5], "one number in every row"),
        ("cylindrical", [2] * 4, "1 for yes"),
        ("main_keeps", [90] * 4, "from 0 to 1"),
    ],
)
def test_a_damaged_record_is_refused(tmp_path, name, values, words):
    columns = dict.fromkeys(["sub_r", "sub_z", "main_r", "main_z"], range(4))
    with pytest.raises(dualrefl.InputError, match=words):
        loaded(tmp_path, columns | {name: values})


def test_a_phase_surface_is_not_exported_to_cassbeam_as_metal(tmp_path):
    read = dualrefl.load_profile(STORED / "profile-2-phase.csv")
    with pytest.raises(dualrefl.InputError, match="cannot model a surface that adds a phase"):
        dualrefl.export(report_design(), tmp_path, read, formats="cassbeam")
