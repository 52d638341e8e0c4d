"""Headings that are functions of a quantity, fields in parts, and formats that are not read."""

import numpy as np
import pytest

from dualrefl import InputError, read_feed
from dualrefl.readers.patterns import read_pattern_file
from pattern_writers import (
    THETA,
    Horn,
    as_csv,
    cst,
    cst_polar,
    cst_turntable,
    cut,
    ffd,
    ffe,
    grd,
    report,
    saved,
    theta_fastest,
    toward,
    turntable,
)

HORN = Horn(position=(0, 0, -0.4))
FIELD = np.abs(HORN.planes(np.radians(THETA))[0]) + 1e-9
DB = 20 * np.log10(FIELD)
CONE = np.radians(np.linspace(0, 30, 7))
PLANES = np.array([0, 90])


def blocks(folder, content, columns=None):
    text = as_csv(content) if isinstance(content, dict) else content
    return read_pattern_file(saved(folder, text), columns).blocks


def assert_is_the_horn(folder, content, horn=HORN, atol=1e-4):
    text = as_csv(content) if isinstance(content, dict) else content
    reading = read_feed(saved(folder, text), half_angle_deg=30)
    np.testing.assert_allclose(reading.fit.planes(CONE), horn.planes(CONE), atol=atol)
    return reading


LEVELS = {
    "GainTotal []": FIELD**2,
    "abs(GainTotal) []": FIELD**2,
    "mag(DirTotal)": FIELD**2,
    "normalize(RealizedGainTotal) []": FIELD**2,
    "rETotal [mV]": 1000 * FIELD,
    "mag(rEL3X) [V] - Freq='150GHz' Phi='0deg'": FIELD,
    "dB(rETotal) []": DB,
    "DB(RETOTAL)": DB,
    "dB20（GainTotal） ［］": 2 * DB,
    "dB(GainRHCP) []": DB,
    "dB(mag(rETotal))_1 []": DB,
    "dB10normalize(GainTotal) []": DB,
    "dB20normalize(rETotal) []": DB,
    "dB20(GainTotal) []": 2 * DB,
    "dB10(rETotal) []": DB / 2,
    "10*log10(gain)": DB,
    "20 log(|E|) dB": DB,
    "Abs(Dir.)[dBi   ]": DB,
    "Gain (dB re peak)": DB,
    "Power [dB(W/m^2)]": DB,
}


@pytest.mark.parametrize("heading", LEVELS)
def test_a_heading_is_a_function_of_a_quantity(tmp_path, heading):
    columns = {"flare_angle [deg]": 0 * THETA, "Theta [deg]": THETA, heading: LEVELS[heading]}
    (block,) = blocks(tmp_path, columns | {"bias [V]": 0 * THETA + 3})
    np.testing.assert_allclose(np.hypot(abs(block.e_theta), abs(block.e_phi)), FIELD, rtol=1e-7)


@pytest.mark.parametrize(
    "heading",
    [
        "10^(dB(GainTotal)/20) []",
        "dB(GainTotal)/2",
        "2*dB(GainTotal)",
        "-dB(GainTotal)",
        "sqrt(GainTotal) []",
        "normalize(dB(GainTotal)) []",
        "dB(GainTotal)-dB(DirTotal) []",
        "dB(GainTheta/GainPhi) []",
        "dB(re(rETheta)) []",
        "dB(AxialRatioValue) []",
        "bias [V]",
    ],
)
def test_what_is_not_understood_is_refused_and_not_guessed_at(tmp_path, heading):
    with pytest.raises(InputError, match=r'columns = \["Theta \[deg\]", "\?"\]'):
        blocks(tmp_path, {"Theta [deg]": THETA, heading: DB})


@pytest.mark.parametrize(
    ("form", "dropped", "missing"),
    [
        ("parts", ("im(", "rEPhi"), "imaginary part of the theta component"),
        ("parts", ("re(rEPhi",), "real part of the phi component"),
        ("parts", ("rEPhi",), "phi component"),
        ("polar", ("ang_rad(rEPhi",), "phase of the phi component"),
        ("polar", ("ang", "rETheta"), "theta component"),
        ("polar", ("mag",), "magnitude of the theta component"),
    ],
)
def test_part_of_a_field_is_refused_with_what_it_lacks(tmp_path, form, dropped, missing):
    columns = {k: v for k, v in report(HORN, form=form).items() if not any(x in k for x in dropped)}
    with pytest.raises(InputError, match=f"the {missing} is missing") as refusal:
        blocks(tmp_path, columns)
    assert "columns =" not in str(refusal.value)


def test_levels_of_both_components_add_up_unless_each_has_its_own_scale(tmp_path):
    columns = {k: v for k, v in report(Horn(), form="gain", phi=PLANES).items() if "ang" not in k}
    assert_is_the_horn(tmp_path, columns, Horn())
    with pytest.raises(InputError, match="not on one scale"):
        blocks(tmp_path, {k.replace("dB(", "dB10normalize("): v for k, v in columns.items()})


def test_the_copolar_component_of_each_principal_plane_is_enough(tmp_path):
    wide = report(HORN, form="polar", across="Phi", phi=PLANES)
    columns = {k: v for k, v in wide.items() if ("rEPhi" in k) == ("'90deg" in k)}
    assert "taken as its co-polar" in assert_is_the_horn(tmp_path, columns).warnings[0]


def test_cartesian_components(tmp_path):
    theta, phi = theta_fastest(THETA, PLANES)
    columns = {"theta_deg": theta, "phi_deg": phi}
    for name, field in zip("XYZ", HORN.vector(*np.radians([theta, phi])), strict=True):
        columns |= {f"re(rE{name}) [V]": field.real, f"im(rE{name}) [V]": field.imag}
    assert_is_the_horn(tmp_path, columns)


def test_the_variations_of_a_sweep_stay_apart(tmp_path):
    columns = {"Theta [deg]": THETA}
    for phi, length in ((0, 1), (0, 2), (90, 2), (90, 1)):
        columns[f"dB(GainTotal) [] - L='{length}mm' Phi='{phi}deg'"] = length * DB
    for block, length in zip(blocks(tmp_path, columns), (1, 2), strict=True):
        size = np.hypot(abs(block.e_theta), abs(block.e_phi))
        np.testing.assert_allclose(size, np.tile(FIELD**length, 2), rtol=1e-6)


@pytest.mark.parametrize("header", ["Angle,12.0,12.5", ",0,90", "Angle,12 GHz,13 GHz"])
def test_numbers_as_headings_need_names(tmp_path, header):
    text = header + "\n" + as_csv({"a": THETA, "b": DB, "c": 2 * DB}).partition("\n")[2]
    with pytest.raises(InputError, match=r'"\?", "\?"\]'):
        blocks(tmp_path, text)
    (block,) = blocks(tmp_path, text, ["theta_deg", "gain_db", "skip"])
    np.testing.assert_allclose(block.e_theta, FIELD, rtol=1e-7)


@pytest.mark.parametrize("axis", ["ahead", "zenith", "two cuts"])
def test_azimuth_and_elevation(tmp_path, axis):
    elevation, azimuth = theta_fastest(THETA - 90, np.arange(-60, 61, 5.0))
    angles = (90 - elevation, azimuth)
    if axis != "zenith":
        angles = toward(*turntable(azimuth, elevation)[0])
    # A total gain shows the two planes apart only on their own cuts.
    horn = Horn(magnetic=0.6 if axis == "two cuts" else 1)
    gain = np.sum(np.abs(horn.components(*angles)) ** 2, axis=0)
    kept = (azimuth * elevation == 0) | (axis != "two cuts")
    columns = {"azimuth_deg": azimuth, "elevation_deg": elevation, "gain_linear": gain}
    assert_is_the_horn(tmp_path, {k: v[kept] for k, v in columns.items()}, horn, atol=2e-4)


def test_a_grid_about_a_distant_origin_is_interpolated_as_well(tmp_path):
    """The phase turns by most of a cycle between samples at the rim."""
    horn, angles = Horn(position=(0, 0, 20)), np.arange(-60, 61, 5.0)
    assert_is_the_horn(tmp_path, cst_turntable(horn, angles, angles), horn)


def test_cst_text_that_lacks_one_magnitude_is_refused(tmp_path):
    header, rule, *lines = cst([HORN], basis="circular").splitlines()
    lines = [" ".join(cells[:3] + cells[4:]) for cells in map(str.split, lines)]
    with pytest.raises(InputError, match="magnitude of the lhcp component is missing"):
        blocks(tmp_path, "\n".join([header.replace("Abs(Left )[V/m   ]", ""), rule, *lines, ""]))


def test_cst_text_as_scripts_write_it(tmp_path):
    text = cst([HORN])
    assert_is_the_horn(tmp_path, text.replace("V/m", ""))
    assert_is_the_horn(tmp_path, cst([HORN], unit="dB(W/m^2)"))
    header, rule, *lines = text.splitlines()
    lines = [" ".join([*cells[:2], "0", *cells[3:]]) for cells in map(str.split, lines)]
    assert_is_the_horn(tmp_path, "\n".join([f"# {header}", f"# {rule}", *lines, ""]))


@pytest.mark.parametrize("basis", ["spherical", "spherical circular", "circular"])
def test_a_cst_polar_cut(tmp_path, basis):
    assert not assert_is_the_horn(tmp_path, cst_polar(HORN, [45], basis)).warnings


def test_polar_cuts_of_two_frequencies_stay_apart(tmp_path):
    text = cst_polar(HORN) + cst_polar(Horn())
    assert [block.theta.size for block in blocks(tmp_path, text)] == [144, 144]


def test_a_conical_cut_that_repeats_its_pole(tmp_path):
    class Repeated(Horn):
        def components(self, theta, phi, basis):
            return super().components(theta, phi * (theta % 180 > 0), basis)

    horn = Repeated((1, 0.5j))
    assert_is_the_horn(tmp_path, cut([horn], basis="spherical", conical=True), horn)


def test_each_set_of_a_grid_has_its_frequency(tmp_path):
    assert [block.frequency_hz for block in blocks(tmp_path, grd([HORN] * 2))] == [12e9, 13e9]
    with pytest.raises(InputError, match=r"IGRID = 3 .* not a grid of directions"):
        blocks(tmp_path, grd([HORN]).replace("1 3 2 7", "1 3 3 3"))


def test_the_short_keyword_of_an_ffd(tmp_path):
    text = ffd([HORN] * 2).replace("Frequencies", "Freq")
    assert [block.frequency_hz for block in blocks(tmp_path, text)] == [12e9, 13e9]


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (cut([HORN], third=True), "marks a near field"),
        (ffe([HORN]).replace("#Coord", "#Origin: (0, 0, 0.05)\n#Coord"), "moves or turns"),
        (ffe([HORN]).replace("#Coord", "#U-Vector: (0, 1, 0)\n#Coord"), "moves or turns"),
        (ffe([HORN]).replace("#Coord", "#Origin: (0.0E+00, 0, 0)\n#Coord"), ""),
    ],
    ids=range(4),
)
def test_nothing_in_a_header_is_ignored_silently(tmp_path, text, doubt):
    warnings = assert_is_the_horn(tmp_path, text).warnings
    assert [doubt in warning for warning in warnings] == [True] * bool(doubt)


@pytest.mark.parametrize(
    ("title", "name"),
    [
        ("NUMERICAL ELECTROMAGNETICS CODE", "NEC output, which is not supported"),
        ("NSI2000 V4", "an NSI range's export, which is not supported"),
        ("Range 3", "in a format that is not supported"),
    ],
)
def test_another_format_is_called_that(tmp_path, title, name):
    with pytest.raises(InputError, match=f"is {name}. Export the far field as"):
        blocks(tmp_path, f"{title}\n1 2 3 4\n5 6 7\n0 0 -3 1\n")
