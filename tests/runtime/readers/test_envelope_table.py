"""An envelope's levels and angles, in whatever unit the file states."""

import numpy as np
import pytest

from dualrefl import InputError
from dualrefl.readers.envelope_table import read_envelope_table
from pattern_writers import saved


@pytest.mark.parametrize(
    ("header", "above_isotropic"),
    [
        ("theta_deg,gain_dbi", 0),
        ("theta_deg,limit (dB)", 0),
        ("# Converted from dBd\ntheta_deg,gain_dbi", 0),
        ("theta_deg,gain_dbd", 2.15),
        ("Angle [deg],Mask dB(d)", 2.15),
        ("theta,GaindBd", 2.15),
        ("theta,gain\ndeg,dBd", 2.15),
        ("# Levels in dBd\ntheta,gain_db", 2.15),
        ("Gain over a half-wave dipole\ntheta,gain_db", 2.15),
    ],
)
def test_levels_become_dbi(tmp_path, header, above_isotropic):
    degrees, gains = read_envelope_table(saved(tmp_path, f"{header}\n2,20\n48,-10\n"))
    np.testing.assert_allclose([degrees, gains - above_isotropic], [[2, 48], [20, -10]])


@pytest.mark.parametrize(
    ("header", "cause"),
    [
        ("theta_deg,gain_dbc", "says dbc"),
        ("# dB relative to the peak\ntheta_deg,gain_db", "says relative"),
        ("# dBi or dBd\ntheta_deg,gain", "says dbd and dbi"),
        ("theta_deg,gain_dbi\ndeg,dBd", "says dbd and dbi"),
        ("theta_mrad,gain_dbi", "degrees or radians"),
        ("# angles in arcmin\ntheta,gain_dbi", "degrees or radians"),
    ],
)
def test_any_other_unit_is_refused(tmp_path, header, cause):
    with pytest.raises(InputError, match=cause):
        read_envelope_table(saved(tmp_path, f"{header}\n2,20\n48,-10\n"))
