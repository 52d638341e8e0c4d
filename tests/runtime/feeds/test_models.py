"""The feeds that are given by their dimensions: a Gaussian beam and a corrugated horn."""

import numpy as np
import pytest

import dualrefl
import ku_horn
from dualrefl import InputError, analyze, analyze_band, load_design, synthesize
from manual import follow
from wave_cases import beam_fed, standard_set

HORN = {
    "feed.model": "corrugated-horn",
    "feed.mouth_diameter": 2 * ku_horn.MOUTH_RADIUS,
    "feed.flare_half_angle_deg": np.degrees(np.arctan(ku_horn.MOUTH_RADIUS / ku_horn.SLANT_LENGTH)),
}


def horn_fed(**changes):
    return load_design("ku-band", HORN | changes)


@pytest.mark.parametrize("wavelengths", [10, 100])
def test_a_wide_waist_spreads_at_the_paraxial_angle(wavelengths):
    pattern = beam_fed(2, feed__waist=wavelengths).feed_pattern
    assert pattern.power(np.array(1 / (np.pi * wavelengths))) == pytest.approx(np.e**-2, rel=1e-3)
    half_angle = {"geometry.feed_half_angle_deg": np.degrees(1 / (np.pi * wavelengths))}
    antenna = synthesize(beam_fed(2, feed__waist=wavelengths).replace(half_angle))
    assert antenna.efficiency.spillover == pytest.approx(1 - np.e**-2, abs=1e-3)


def test_the_horn_has_the_pattern_of_a_separate_integral_over_its_mouth():
    design, theta = horn_fed(), np.linspace(0, np.pi, 37)
    pattern, k = design.feed_pattern, design.wavenumber
    about_mouth = pattern.fields(theta, k)[0] * np.exp(-1j * k * pattern.mouth * np.cos(theta))
    expected = ku_horn.planes(theta).mean(axis=0)
    assert about_mouth / about_mouth[0] == pytest.approx(expected / expected[0], abs=1e-10)


def test_the_horns_phase_centre_goes_from_its_mouth_to_its_apex_as_the_mouth_widens():
    assert horn_fed(**{"feed.flare_half_angle_deg": 0}).feed_pattern.mouth == 0
    wide = {"feed.mouth_diameter": 1200, "feed.flare_half_angle_deg": 30}
    pattern = horn_fed(**wide, **{"geometry.feed_half_angle_deg": 20}).feed_pattern
    assert pattern.mouth == pytest.approx(600 / np.tan(np.pi / 6), rel=0.02)


def test_the_summary_places_the_horns_mouth_as_its_pattern_file_does():
    """The file's fitted phase centre is 10.65 mm behind the mouth, by another weighting."""
    assert synthesize(horn_fed()).summary()["feed_mouth_z"] == pytest.approx(110.65, abs=1.5)


def test_across_a_band_a_beam_keeps_its_waist():
    design = beam_fed(3)
    surfaces, higher = synthesize(design).reflectors, design.replace({"frequency_ghz": 0.6})
    (one,) = analyze_band(design, [0.6], surfaces, method="po", blockage=False)
    other = analyze(higher, surfaces, method="po", blockage=False)
    assert one.aperture_efficiency == pytest.approx(other.aperture_efficiency, abs=1e-9)


@pytest.mark.slow
def test_across_a_band_a_horns_mouth_stays_where_it_is():
    design, higher = horn_fed(), horn_fed(frequency_ghz=14.5)
    surfaces, drift = synthesize(design).reflectors, higher.feed_pattern.mouth
    drift -= design.feed_pattern.mouth
    assert drift > 2
    (one,) = analyze_band(design, [14.5], surfaces, method="go")
    other = analyze(higher.replace({"geometry.feed_offset": 100 - drift}), surfaces, method="go")
    assert one.aperture_efficiency == pytest.approx(other.aperture_efficiency, abs=1e-6)


@pytest.mark.parametrize(
    ("design", "vary"),
    [
        (beam_fed(6), {"feed.waist": [0.2, 0.25], "wavelength": [0.3, 0.4]}),
        (beam_fed(6), {"geometry.feed_half_angle_deg": [25, 30], "geometry.sub_diameter": [2, 3]}),
        (horn_fed(), {"feed.mouth_diameter": [55, 66], "frequency_ghz": [11, 12]}),
        (
            horn_fed(),
            {"feed.flare_half_angle_deg": [0, 15], "geometry.feed_half_angle_deg": [25, 30]},
        ),
    ],
)
def test_a_sweep_gives_each_row_its_own_feed(design, vary):
    result = dualrefl.sweep(design, vary)
    antennas = [synthesize(result.design_at(row)) for row in range(4)]
    for column, expected in (
        ("sub_depth", [one.sub_depth for one in antennas]),
        ("optics_efficiency", [one.efficiency.optics for one in antennas]),
    ):
        assert result[column].ravel().tolist() == pytest.approx(expected, rel=1e-9)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"feed.model": "gaussian-beam"}, "needs feed.waist"),
        ({"feed.model": "gaussian-beam", "feed.waist": 200}, "check the frequency and the length"),
        ({"feed.model": "gaussian-beam", "feed.waist": 1, "wavelength": None}, "needs a frequency"),
        ({"feed.waist": 1}, "belongs to gaussian-beam"),
        ({"feed.model": "corrugated-horn", "feed.mouth_diameter": 1}, "needs feed.flare_half"),
        (HORN | {"feed.mouth_diameter": 0.066}, "0.198 wavelengths"),
        (HORN | {"feed.flare_half_angle_deg": 60}, "45"),
        (HORN | {"feed.path": np.sin}, "its own phase"),
        (HORN | {"feed.mouth_diameter": 5, "feed.flare_half_angle_deg": 40}, "mouth reaches"),
    ],
)
def test_a_feed_that_cannot_be_is_refused(changes, message):
    with pytest.raises(InputError, match=message):
        analyze(standard_set(6).replace(changes), method="po")


@pytest.mark.slow
def test_the_page_on_the_feeds_true_field_runs(tmp_path):
    follow("guide/near-field.md", tmp_path)
