"""Files that the solvers themselves wrote. They are not part of the project, and may be absent."""

from pathlib import Path

import numpy as np
import pytest

from dualrefl import Design, InputError, synthesize
from dualrefl.model.feeds.from_file import read_feed
from dualrefl.readers.patterns import read_pattern_file

SAMPLES = Path(__file__).parents[4] / "shared" / "samples"

pytestmark = pytest.mark.skipif(not SAMPLES.is_dir(), reason="the sample files are absent")


def test_three_cst_exports_of_one_field_give_one_antenna():
    geometry = {"main_diameter": 20.0, "sub_diameter": 3.0, "feed_half_angle_deg": 50.0}
    shapes = []
    for file in sorted(SAMPLES.glob("cst_*")):
        antenna = synthesize(Design(frequency_ghz=1, geometry=geometry, feed={"file": file}))
        ratio = np.linspace(0, 1, 51)
        shapes.append([antenna.sub.z(1.5 * ratio), antenna.main.z(10 * ratio)])
    assert len(shapes) == 3
    # The text exports have four digits.
    assert np.ptp(shapes, axis=0).max() < 1e-6 * geometry["main_diameter"]


def test_ticra_horn():
    summary = read_feed(SAMPLES / "ticra_hpol_horn.cut").summary()
    # The file is scaled to gain, so its first row is the directivity.
    assert summary["directivity_dbi"] == pytest.approx(
        10 * np.log10(12.2297**2 + 12.7992**2), abs=0.01
    )
    assert summary["half_angle_deg"] == pytest.approx(10.74, abs=0.01)
    assert summary["phase_centre_wavelengths"][2] < 0  # A flared horn radiates from inside.


def test_feko_patch():
    summary = read_feed(SAMPLES / "feko_patch.ffe").summary()
    assert summary["frequency_ghz"] == 1
    assert summary["directivity_dbi"] == pytest.approx(8.8056, abs=0.1)  # from its last column


def test_hfss_array_element_is_found_off_the_axis():
    summary = read_feed(SAMPLES / "hfss_element_EXCERPT.ffd").summary()
    assert summary["frequency_ghz"] == 3.5
    assert np.hypot(*summary["phase_centre_wavelengths"][:2]) > 1
    assert summary["mode1_power_fraction"] > 0.95


def test_grasp_sets_are_kept_apart():
    file = SAMPLES / "grasp10_polar_circular_farfield.cut"
    with pytest.raises(InputError, match="holds 3 patterns"):
        read_feed(file)
    widths = [read_feed(file, block=block).summary()["half_angle_deg"] for block in range(3)]
    assert widths[0] > widths[1] > widths[2]


@pytest.mark.slow
def test_ticra_s_modes_are_the_field_of_its_cuts():
    """The same phase and scale too: this is what settles the conventions of .sph."""
    of_modes, of_cuts = (
        read_pattern_file(SAMPLES / f"ticra_element.{kind}").blocks[0] for kind in ("sph", "cut")
    )

    def first_order(block, cuts):
        around = (block.e_theta * np.exp(1j * block.phi)).reshape(cuts, -1).mean(axis=0)
        return around[:: (around.size - 1) // 180]

    np.testing.assert_allclose(first_order(of_modes, 8), first_order(of_cuts, 72), atol=1e-4)
