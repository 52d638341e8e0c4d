"""What is made of a pattern, against feeds whose planes and centres are known in closed form."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import quad

from budgets import examples
from dualrefl.errors import InputError
from dualrefl.model.feeds.from_file import read_feed
from pattern_writers import THETA, WRITERS, Horn, cst, cut, ffd, ffe, saved, table

CONE = np.radians(np.linspace(0, 30, 47))
SPHERE = np.radians(np.linspace(0, 175, 47))


def read(folder, text, **options):
    return read_feed(saved(folder, text), **{"half_angle_deg": 30} | options)


def assert_planes(reading, horn):
    np.testing.assert_allclose(reading.fit.planes(CONE), horn.planes(CONE), atol=1e-5)
    np.testing.assert_allclose(reading.fit.planes(SPHERE), horn.planes(SPHERE), atol=2e-4)


@pytest.mark.parametrize("name", WRITERS)
def test_every_format_gives_the_same_feed(tmp_path, name):
    horn = Horn(position=(0, 0, -1.7))
    reading = read(tmp_path, WRITERS[name]([horn]))
    assert_planes(reading, horn)
    assert reading.phase_centre_wavelengths == pytest.approx(horn.position, abs=1e-7)
    assert reading.warnings == ()


RANGES = {
    "whole": (THETA, np.arange(0, 360, 30)),
    "phi about zero": (THETA, np.arange(-180, 180, 30)),
    "odd count": (THETA, np.arange(0, 360, 72)),
    "uneven": (THETA, np.array([0, 20, 45, 90, 100, 135, 200, 290])),
    "theta about zero": (np.arange(-180, 180, 5.0), np.arange(-90, 91, 30)),
    "theta all round": (np.arange(0, 360, 5.0), np.arange(0, 181, 30)),
    "descending": (THETA[::-1], np.arange(0, 360, 30)),
    "no sample on the axis": (np.arange(-177.5, 180, 5), np.array([0, 45, 90, 135])),
    "halves on different grids": (np.arange(-179, 180, 1.3), np.array([0, 90])),
    "thirds of a degree": (np.arange(-540, 541) / 3, np.array([0, 90])),
    "one quadrant": (THETA, np.array([0, 45, 90])),
    "two cuts": (THETA, np.array([0, 90])),
}


@pytest.mark.parametrize("angles", RANGES)
@pytest.mark.parametrize(
    ("polarisation", "words"),
    [
        ((0, 1), "linear, 90 deg from x"),
        ((3**0.5, 1), "linear, 30 deg from x"),
        ((1, -1j), "right-hand circular"),
        ((1, 0.5j), "left-hand elliptical"),
    ],
)
def test_any_polarisation_and_range_of_angles(tmp_path, angles, polarisation, words):
    horn = Horn(polarisation, position=(0, 0, 0.4))
    reading = read(tmp_path, cut([horn], *RANGES[angles], basis="spherical"))
    assert_planes(reading, horn)
    assert reading.summary()["polarisation"] == words
    assert reading.mode.kept_fraction == pytest.approx(1, abs=1e-6)


def test_unit_vectors_that_flip_at_the_axis(tmp_path):
    class Folded(Horn):
        def components(self, theta, phi, basis):
            return super().components(abs(theta), phi + 180 * (theta < 0), basis)

    assert_planes(read(tmp_path, cst([Folded()], *RANGES["theta about zero"])), Horn())


def test_a_single_cut_gives_both_planes_only_if_it_holds_both(tmp_path):
    assert_planes(read(tmp_path, cut([Horn()], phi=[45])), Horn())
    reading = read(tmp_path, cut([Horn()], phi=[90]))
    np.testing.assert_allclose(reading.fit.planes(CONE), [Horn().planes(CONE)[1]] * 2, atol=1e-5)
    assert "one principal plane" in reading.warnings[0]
    assert reading.summary()["mode1_power_fraction"] is None


def test_power_fractions_and_directivity(tmp_path):
    horn = Horn(monopole=1.2)

    def integral(density, end=np.pi):
        return quad(lambda theta: density(theta) * np.sin(theta), 0, end)[0]

    def mode_1(theta):
        return np.mean(np.abs(horn.planes(theta)) ** 2)

    mode_0 = integral(lambda theta: abs(1.2 / 1.6 * np.sin(theta) * horn.beam(theta)) ** 2)
    total = integral(mode_1) + mode_0
    reading = read(tmp_path, ffe([horn], np.arange(0, 181.0)))
    summary = reading.summary()
    assert_planes(reading, horn)
    assert summary["mode1_power_fraction"] == pytest.approx(1 - mode_0 / total, abs=1e-4)
    assert summary["directivity_dbi"] == pytest.approx(10 * np.log10(2 / total), abs=1e-3)
    assert summary["edge_taper_db"] == pytest.approx(-10 * np.log10(mode_1(np.pi / 6)))
    in_cone = integral(mode_1, np.pi / 6)
    assert summary["spillover_efficiency"] == pytest.approx(in_cone / total, abs=1e-4)
    assert "of the feed's power" in reading.warnings[0]


def test_mode_1_of_the_other_polarisation_is_counted_but_not_kept(tmp_path):
    class Twisted(Horn):
        def vector(self, theta, phi):
            return super().vector(theta, phi) + np.sin(theta) ** 2 * Horn((0, 1)).vector(theta, phi)

    summary = read(tmp_path, ffe([Twisted()])).summary()
    assert summary["mode1_power_fraction"] == pytest.approx(1)
    assert summary["kept_power_fraction"] < 0.97


def test_one_quadrant_stands_for_the_whole_of_a_rectangular_horn(tmp_path):
    class Rectangular(Horn):
        def vector(self, theta, phi):
            return super().vector(theta, phi) * np.sinc(1.5 * np.sin(theta) * np.cos(phi))

    whole, quadrant = (
        read(tmp_path, cut([Rectangular()], phi=np.arange(0, end + 1, 15))) for end in (360, 90)
    )
    np.testing.assert_allclose(quadrant.fit.planes(CONE), whole.fit.planes(CONE), atol=1e-7)
    assert quadrant.mode.mode_fraction == pytest.approx(whole.mode.mode_fraction)
    assert whole.mode.mode_fraction < 0.999


@examples(15)
@given(x=st.floats(-2, 2), y=st.floats(-2, 2), z=st.floats(-40, 40))
def test_a_displaced_feed_is_found_where_it_was_put(tmp_path_factory, x, y, z):
    """At 40 wavelengths the phase turns by nearly two cycles between samples at the rim."""
    horn = Horn((1, 1j), position=(x, y, z))
    reading = read(tmp_path_factory.getbasetemp(), ffd([horn]))
    assert reading.phase_centre_wavelengths == pytest.approx((x, y, z), abs=1e-6)
    assert reading.summary()["phase_centre_m"][2] == pytest.approx(z * 0.0249827048, abs=1e-7)
    assert reading.fit.has_flat_phase
    assert_planes(reading, horn)


def test_symmetric_and_descending_tables_are_the_same_feed(tmp_path):
    for theta in (THETA[::-1], np.arange(-180, 181, 5.0), np.r_[-THETA[::-1], THETA]):
        assert_planes(read(tmp_path, table([Horn()], theta)), Horn())


def test_very_fine_steps_stay_distinct(tmp_path):
    theta = np.r_[np.arange(0, 3, 0.0015), THETA[1:]]
    reading = read(tmp_path, table([Horn()], theta))
    assert np.count_nonzero(reading.fit.theta < np.radians(3)) > 100
    assert_planes(reading, Horn())


def test_blocks_are_picked_by_frequency_or_number(tmp_path):
    text = ffd([Horn(position=(0, 0, z)) for z in range(3)])
    for options, z in [({"frequency_ghz": 13.001}, 1), ({"block": 2}, 2), ({"block": 0}, 0)]:
        reading = read(tmp_path, text, **options)
        assert reading.phase_centre_wavelengths[2] == pytest.approx(z, abs=1e-7)
        assert reading.warnings == ()
    assert "for 14 GHz" in read(tmp_path, text, block=2, frequency_ghz=12).warnings[0]


@pytest.mark.parametrize(
    ("write", "options", "complaint"),
    [
        (ffd, {}, r"no frequency was given.*block 1 \(13 GHz"),
        (ffd, {"frequency_ghz": 12.5}, r"none is at 12.5 GHz.*feed.block"),
        (ffd, {"block": 2}, "has no block 2"),
        (cut, {"frequency_ghz": 12}, "states no frequencies.*feed.block"),
    ],
)
def test_blocks_are_never_guessed(tmp_path, write, options, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path, write([Horn(), Horn()]), **options)


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (table([Horn()], THETA[:5]), "ends at theta = 20 deg, short of"),
        (table([Horn()], THETA[3:]), "starts at theta = 15 deg"),
        (table([Horn()], THETA[::6]), "fewer than two samples"),
        (table([Horn(sharpness=-3)]), "strongest at theta = 180"),
        (cut([Horn((0, 0), monopole=1)]), "not near the axis"),
        (cut([Horn(monopole=12)]), "of the power is in azimuthal mode 1"),
        (cut([Horn((0, 0))]), "zero everywhere"),
        (cut([Horn()], phi=[0]) + cut([Horn((-1, 0))], phi=[360]), "same direction as line 3"),
        ("theta_deg,gain_db\n0,0\n400,-3\n", "line 3: theta lies beyond 360"),
    ],
    ids=range(9),
)
def test_patterns_that_are_no_feed_for_this_cone(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read(tmp_path, text)


def test_a_pattern_that_stops_early_claims_no_spillover(tmp_path):
    reading = read(tmp_path, table([Horn()], THETA[:7]))
    assert reading.summary()["spillover_efficiency"] is None
    assert "ends at 30 degrees" in reading.warnings[0]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (cut([Horn()], phi=np.arange(0, 130, 10)), "leave out a sector"),
        ("theta_deg,gain_db\n0,0\n10,1\n20,5\n30,11\n", "written as negative dB"),
    ],
    ids=["lost cuts", "taper as attenuation"],
)
def test_valid_but_unlikely_files_are_pointed_out(tmp_path, text, doubt):
    assert doubt in read(tmp_path, text).warnings[0]


def test_a_rewritten_file_is_read_again(tmp_path):
    for z in (1, 2):
        reading = read(tmp_path, cut([Horn(position=(0, 0, z))]))
        assert reading.phase_centre_wavelengths[2] == pytest.approx(z)
