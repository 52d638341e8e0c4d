import numpy as np
import pytest

import dualrefl
from dualrefl.analysis.pattern import Pattern
from dualrefl.exports.cut import cut_text, write_cut
from dualrefl.readers.patterns import read_pattern_file


def dipole(degrees, shift=0.0):
    """A short dipole along x, moved along z by ``shift`` radians."""
    theta = np.radians(degrees)
    field = np.sqrt(1.5) * np.exp(1j * shift * np.cos(theta))
    return Pattern(theta, field * np.cos(theta), field)


def test_the_rows_are_a_dipoles_ludwig_components():
    lines = cut_text(dipole([0, 30, 60], shift=np.pi)).splitlines()
    assert len(lines) == 15
    for cut, phi in enumerate([0, 45, 90]):
        text, parameters, *rows = lines[5 * cut : 5 * cut + 5]
        assert text == "Field data in cuts"
        assert [float(word) for word in parameters.split()] == [0, 30, 3, phi, 3, 1, 2]
        # At 60 degrees the phase is +90 degrees.
        co, cross = {0: (0.5, 0), 45: (0.75, -0.25), 90: (1, 0)}[phi]
        expected = np.sqrt(1.5) * np.array([0, co, 0, cross])
        assert [float(word) for word in rows[2].split()] == pytest.approx(expected, abs=1e-10)


def test_each_frequency_reads_back_as_the_dipoles_field(tmp_path):
    shifts, degrees = [1.0, 2.5], np.linspace(-180, 180, 145)
    path = write_cut(tmp_path / "dipole.cut", *(dipole(degrees, shift) for shift in shifts))
    for block, shift in zip(read_pattern_file(path).blocks, shifts, strict=True):
        field = np.sqrt(1.5) * np.exp(1j * shift * np.cos(block.theta))
        assert block.e_theta == pytest.approx(
            field * np.cos(block.theta) * np.cos(block.phi), abs=1e-9
        )
        assert block.e_phi == pytest.approx(-field * np.sin(block.phi), abs=1e-9)


def test_tiny_values_keep_their_columns():
    theta, field = np.array([0, 0.1]), np.array([1, -1e-120 - 1e-50j])
    rows = cut_text(Pattern(theta, field, field)).splitlines()[2:4]
    assert [len(row) for row in rows] == [72, 72]


@pytest.mark.parametrize("degrees", [[0, 1, 3], [5], [2, 2], [[0, 1], [2, 3]]])
def test_angles_that_the_format_cannot_hold_are_refused(degrees):
    with pytest.raises(dualrefl.InputError, match="evenly spaced"):
        cut_text(dipole(degrees))
