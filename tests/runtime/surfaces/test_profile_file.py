"""profile.csv read back as surfaces."""

import numpy as np
import pytest

import dualrefl
from designs import report_design
from running import csv_text


@pytest.mark.parametrize(
    "changes",
    [
        {},
        {"kind": "gregorian"},
        {"inner_diameter": 0.2, "ray_order": "inverted"},
        {"feed__exponent": 300},
    ],
)
def test_round_trip(tmp_path, changes):
    antenna = dualrefl.synthesize(report_design(**changes))
    (tmp_path / "profile.csv").write_text(csv_text(antenna.rays().profile_columns()))
    read = dualrefl.load_profile(tmp_path / "profile.csv")
    for stored, exact in (read.sub, antenna.sub), (read.main, antenna.main):
        np.testing.assert_allclose(stored.z(exact.radii(500)), exact.z(exact.radii(500)), atol=1e-6)


@pytest.mark.parametrize(
    ("radii", "words"),
    [
        ([0, 1, 3, 2, 4], "turns back at data row 4"),
        ([-1, 0, 1, 2], "negative"),
        ([0, 1], "at least 4"),
    ],
)
def test_rows_that_are_no_profile_are_refused(tmp_path, radii, words):
    columns = dict.fromkeys(["sub_r", "sub_z", "main_r", "main_z"], radii)
    (tmp_path / "profile.csv").write_text(csv_text(columns))
    with pytest.raises(dualrefl.InputError, match=words):
        dualrefl.load_profile(tmp_path / "profile.csv")
