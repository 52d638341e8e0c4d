"""A .sph file's modes are the feed's near field."""

import numpy as np
import pytest

from dualrefl import Design, InputError, analyze, read_feed
from dualrefl.model.feeds import near_field
from pattern_writers import Horn, cut, saved, sph

GEOMETRY = {"main_diameter": 1.0, "sub_diameter": 0.2, "feed_half_angle_deg": 35.0}


def design(path, **keys):
    return Design(frequency_ghz=12, geometry=GEOMETRY, feed={"file": path, **keys})


def test_the_modes_give_a_displaced_dipole_s_exact_near_field(tmp_path):
    dipole = Horn((0.6, 0.8j), (0, 0, 0.3), magnetic=0.5, sharpness=0)
    source = design(saved(tmp_path, sph([dipole], 14))).feed_pattern.source
    theta, distance = np.linspace(0.1, 1.4, 9), 9.0
    r, z = distance * np.sin(theta), distance * np.cos(theta)
    along = source.on_rings(r, z, np.cos(theta), -np.sin(theta))[0, 0]
    # E_theta of the two dipoles at the phase centre, with their terms in 1/R^2 and 1/R^3.
    near = 1 / (1j * distance)
    exact = np.cos(theta) * (1 + near + near**2) + 0.5 * (1 + near)
    np.testing.assert_allclose(along, exact / 1.5 * np.exp(-1j * distance) / distance, rtol=1e-4)


def test_modes_of_other_orders_count_as_lost_power(tmp_path):
    horn = Horn(monopole=1.2)
    of_modes, of_cuts = (
        read_feed(saved(tmp_path, text), half_angle_deg=30).summary()
        for text in (sph([horn], 18), cut([horn], np.arange(181.0)))
    )
    for key in ("mode1_power_fraction", "spillover_efficiency", "directivity_dbi"):
        assert of_modes[key] == pytest.approx(of_cuts[key], abs=1e-3)
    with pytest.raises(InputError, match="only 0% of the power is in azimuthal mode 1"):
        read_feed(saved(tmp_path, sph([Horn((0, 0), monopole=1)], 8)))


def test_each_frequency_is_a_block(tmp_path):
    path = saved(tmp_path, sph([Horn(position=(0, 0, z)) for z in (0, 0.2)], 18, 1))
    centre = read_feed(path, frequency_ghz=13).phase_centre_wavelengths
    assert centre == pytest.approx((0, 0, 0.2), abs=1e-4)


@pytest.mark.slow
def test_the_wave_methods_use_the_file_s_modes(tmp_path, monkeypatch):
    horn = Horn(position=(0, 0, -0.5), sharpness=8, aberration=3)
    expanded = analyze(design(saved(tmp_path, cut([horn]), "a.cut")), near_field=True)
    monkeypatch.delattr(near_field, "expand")
    own = analyze(design(saved(tmp_path, sph([horn]), "a.sph")), near_field=True)
    assert own.near_field
    assert own.gain_dbi == pytest.approx(expanded.gain_dbi, abs=0.002)
