import json
import re

import numpy as np
import pytest

from dualrefl import InputError, read_feed
from dualrefl.readers.patterns import read_pattern_file
from pattern_writers import saved

DEGREES, FIELD, PHASE = (
    np.array([0, 10, 20, 30.0]),
    np.array([1, 0.8, 0.5, 0.2]),
    np.arange(4) * 5.0,
)
DB, POWER, RADIANS = 20 * np.log10(FIELD), FIELD**2, np.radians(DEGREES)


def text(header, *columns, delimiter=","):
    rows = "".join(delimiter.join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    return f"{header}\n{rows}"


def blocks(folder, content, columns=None):
    return read_pattern_file(saved(folder, content), columns).blocks


@pytest.mark.parametrize(
    ("header", "angle", "level"),
    [
        ("theta_deg,gain_db", DEGREES, DB),
        ("Theta [deg],Gain (dBi)", DEGREES, DB),
        ("THETADEG,GAINDB", DEGREES, DB),
        ("θ (°),Amplitude / dB", DEGREES, DB),
        ("Angle,dB", DEGREES, DB),
        ("deg,dB", DEGREES, DB),
        ("Azimuth (deg),Co-pol (dB)", DEGREES, DB),
        ('"Theta [deg]","dB(RealizedGainTotal) []"', DEGREES, DB),
        ("Gain against angle\ntheta,level\ndeg,dB", DEGREES, DB),
        ("theta,gain", DEGREES, DB),
        ("theta_rad,power_db", RADIANS, DB),
        ("theta_deg,power", DEGREES, POWER),
        ("theta_deg,gain_linear", DEGREES, POWER),
        ("theta_deg,amplitude", DEGREES, FIELD),
        ("theta_deg,field_linear", DEGREES, FIELD),
        ("theta_deg,E (V/m)", DEGREES, FIELD),
    ],
)
def test_spellings_of_the_header(tmp_path, header, angle, level):
    (block,) = blocks(tmp_path, text(header, angle, level))
    np.testing.assert_allclose([block.theta, block.e_theta], [RADIANS, FIELD])
    assert not block.has_phase


@pytest.mark.parametrize(
    ("header", "delimiter"),
    [
        ("theta_deg, gain_db, phase_deg", ","),
        ("Theta [deg] Gain [dB] Phase [deg]", " "),
        ("# theta deg gain dB phase deg", ","),
        ("Angle (deg)   Realized gain (dB)   Phase (deg)", " "),
        ("theta gain phase\n(deg) (dB) (deg)", " "),
        ("theta;gain;phase\ndeg;dB;deg", ";"),
    ],
)
def test_phase_keeps_its_sign(tmp_path, header, delimiter):
    (block,) = blocks(tmp_path, text(header, DEGREES, DB, PHASE, delimiter=delimiter))
    np.testing.assert_allclose(block.e_theta, FIELD * np.exp(1j * np.radians(PHASE)))


@pytest.mark.parametrize(
    ("content", "cause", "columns"),
    [
        (text("theta,gain_db", RADIANS, DB), "degrees or radians", ["theta_rad", "gain_db"]),
        (text("theta_deg,gain", DEGREES, POWER), "dB, linear power or", ["theta_deg", "gain_lin"]),
        (text("theta_deg,linear", DEGREES, FIELD), "field or power", ["theta_deg", "field_linear"]),
        (text("theta (grad),dB", DEGREES, DB), "degrees or radians", ["theta_deg", "gain_db"]),
        (text("", DEGREES, DB), "no header", ["theta_deg", "gain_db"]),
        (text("n,Winkel,Pegel", PHASE, DEGREES, DB), "does not say", ["skip", "theta_deg", "db"]),
    ],
)
def test_an_ambiguous_table_names_the_key_that_settles_it(tmp_path, content, cause, columns):
    with pytest.raises(InputError, match=rf"line \d: .*{cause}.*columns = \["):
        blocks(tmp_path, content)
    (block,) = blocks(tmp_path, content, columns)
    np.testing.assert_allclose([block.theta, block.e_theta], [RADIANS, FIELD])


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (text("theta_deg,gain_db,phase", DEGREES, DB, PHASE), "'phase' does not say degrees"),
        (text("theta_deg,amplitude", DEGREES, DB + 10), "does not say dB"),
        (text("theta_deg,power_linear", DEGREES, DB), "line 3: a power cannot be negative"),
        (text("theta_rad,gain_db", DEGREES, DB), "line 3: .*too large for radians"),
        (text("theta_deg,gain_db", [0, 10, 10, 20], DB), "line 4: theta = 10 deg comes again"),
        (text("freq,theta_deg,gain_db", [12] * 4, DEGREES, DB), "frequency_ghz or"),
        (text("el_deg,az_deg,gain_db", DEGREES, PHASE, DB), "could be the theta"),
    ],
)
def test_refusals(tmp_path, content, complaint):
    with pytest.raises(InputError, match=complaint):
        blocks(tmp_path, content)


def test_columns_must_name_them_all(tmp_path):
    with pytest.raises(InputError, match="has 3 columns, but `columns` names 2"):
        blocks(tmp_path, text("", DEGREES, DB, PHASE), ["theta_deg", "gain_db"])


def test_a_damaged_first_row_is_not_taken_for_a_title(tmp_path):
    with pytest.raises(InputError, match="line 1"):
        blocks(tmp_path, "0,?\n10,-1\n20,-4\n", ["theta_deg", "gain_db"])


def test_unused_columns_are_named(tmp_path):
    content = text("theta_deg,xpol_db,gain_db,s11_db", DEGREES, DB - 30, DB, PHASE)
    file = read_pattern_file(saved(tmp_path, content))
    np.testing.assert_allclose(file.blocks[0].e_theta, FIELD)
    assert "'xpol_db', 's11_db'" in file.warnings[0]


@pytest.mark.parametrize(
    ("heading", "values", "name", "field"),
    [
        ("phse_deg", PHASE, "phase_deg", FIELD * np.exp(1j * np.radians(PHASE))),
        ("other plane (dB)", 2 * DB, "phi90_gain_db", [*FIELD, *POWER]),
        ("other plane (dB)", 2 * DB, "skip", FIELD),
        ("other", 2 * DB, "phi90_gain_db", [*FIELD, *POWER]),
    ],
)
def test_a_part_of_the_field_is_never_left_over(tmp_path, heading, values, name, field):
    content = text(f"theta_deg,phi0_gain_db,{heading}", DEGREES, DB, values)
    with pytest.raises(InputError, match=f"looks like part of the field.*{name}") as refusal:
        blocks(tmp_path, content)
    advice = re.search(r"columns = (\[.*?\])", str(refusal.value))[1]
    (block,) = blocks(tmp_path, content, json.loads(advice.replace("?", name)))
    np.testing.assert_allclose(block.e_theta - block.e_phi, field)


@pytest.mark.parametrize(
    "header",
    [
        "XZ plane (dB),YZ plane (dB)",
        "xz_gain_dbi,yz_gain_dbi",
        "GainXZdB,GainYZdB",
        "Gain x-z cut [dBd],Gain y-z cut [dBd]",
        "Azimuth (dB),Elevation (dB)",
        "Horizontal plane (dB),Vertical plane (dB)",
        "gain_0deg_db,gain_90deg_db",
        "Cut 0 (dB),Cut 90 (dB)",
        "E cut dB,H cut dB",
    ],
)
def test_two_planes_side_by_side_are_one_pattern(tmp_path, header):
    (block,) = blocks(tmp_path, text(f"angle_deg,{header}", DEGREES, DB, 2 * DB))
    np.testing.assert_allclose([block.e_theta[:4], -block.e_phi[4:]], [FIELD, POWER])


def stacked(heading, first, second):
    labels = [first] * 4 + [second] * 4
    return text(f"{heading},theta_deg,gain_db", labels, [*DEGREES] * 2, [*DB, *2 * DB])


@pytest.mark.parametrize(
    "content",
    [
        stacked("plane", "E", "H"),
        stacked("name", "XZ plane", "YZ plane"),
        stacked("cut", "phi=0", "phi=90"),
        stacked("Cut angle", 0, 90),
        stacked("phi_deg", 0, 90),
        text("theta_deg,phi0_gain_db,theta_deg,phi90_gain_db", DEGREES, DB, DEGREES, 2 * DB),
    ],
)
def test_two_planes_named_in_a_column_are_one_pattern(tmp_path, content):
    (block,) = blocks(tmp_path, content)
    np.testing.assert_allclose([block.e_theta[:4], -block.e_phi[4:]], [FIELD, POWER])


@pytest.mark.parametrize(
    ("content", "advice"),
    [
        (stacked("cut", 1, 2), "Write E and H"),
        (stacked("plane", "first", "second"), "Write E and H"),
        (stacked("run", 1, 2), "cuts of one pattern.* phi_deg column"),
        (text("theta_deg,a_gain_db,b_gain_db", DEGREES, DB, DB), "phi0_gain_db and phi90_gain_db"),
        (text("theta_deg,e_db,theta_deg,h_db", DEGREES, DB, PHASE, DB), "with a phi_deg column"),
    ],
)
def test_planes_without_a_place_get_the_advice_that_the_last_test_follows(
    tmp_path, content, advice
):
    with pytest.raises(InputError, match=advice):
        read_feed(saved(tmp_path, content))


def test_units_in_a_comment_count(tmp_path):
    note = "# theta and phase in radians; amplitude in dB\ntheta,amplitude,phase"
    (block,) = blocks(tmp_path, text(note, RADIANS, DB + 20, RADIANS))
    np.testing.assert_allclose(block.e_theta, 10 * FIELD * np.exp(1j * block.theta))
    np.testing.assert_allclose(block.theta, RADIANS)
    with pytest.raises(InputError, match="degrees or radians"):
        blocks(tmp_path, text("Angles in mrad\ntheta,gain_db", 1000 * RADIANS, DB))


@pytest.mark.parametrize(
    "note", ["converted from dB", "Peak gain (dBi): 15", "gain in dBi is 15", "rad. pattern"]
)
def test_a_unit_in_passing_does_not_count(tmp_path, note):
    (block,) = blocks(tmp_path, text(f"# {note}\ntheta,amplitude", DEGREES, FIELD))
    np.testing.assert_allclose([block.theta, block.e_theta], [RADIANS, FIELD])


def test_levels_that_belie_their_unit_are_doubted(tmp_path):
    with pytest.raises(InputError, match="does not say dB"):
        blocks(tmp_path, text("# levels in dB\ntheta,amplitude", DEGREES, FIELD))
    path = saved(tmp_path, text("theta,amplitude_db", DEGREES, FIELD))
    assert any("taper at the cone's rim is 0." in x for x in read_feed(path).warnings)


def test_minus_infinity_is_a_null(tmp_path):
    (block,) = blocks(tmp_path, "theta_deg,gain_db\n0,0\n45,-20\n90,-inf\n")
    np.testing.assert_allclose(block.e_theta, [1, 0.1, 0])


@pytest.mark.parametrize(
    ("content", "frequencies"),
    [
        (
            text("theta_deg,gain_db_11.7GHz,Gain 14500 MHz (dB)", DEGREES, DB, 2 * DB),
            [11.7e9, 14.5e9],
        ),
        (text("theta_deg,gain_db", [*DEGREES] * 2, [*DB, *2 * DB]), [None, None]),
        (
            text(
                "Freq [GHz],theta_deg,gain_db",
                [12, 14] * 4,
                DEGREES.repeat(2),
                np.c_[DB, 2 * DB].flat,
            ),
            [12e9, 14e9],
        ),
    ],
)
def test_several_patterns_stay_apart(tmp_path, content, frequencies):
    first, second = blocks(tmp_path, content)
    assert [first.frequency_hz, second.frequency_hz] == frequencies
    np.testing.assert_allclose([first.e_theta, second.e_theta], [FIELD, POWER])


def test_cuts_named_in_the_headings_make_one_pattern(tmp_path):
    cuts = [f"dB(GainTotal) [] - Freq='12GHz' Phi='{phi}deg'" for phi in (0, 90)]
    (block,) = blocks(tmp_path, text(",".join(["Theta [deg]", *cuts]), DEGREES, DB, 2 * DB))
    assert block.frequency_hz == 12e9
    np.testing.assert_allclose([block.e_theta[:4], -block.e_phi[4:]], [FIELD, POWER])


@pytest.mark.parametrize(
    "heading",
    [
        "Gain magnitude",
        "Power magnitude",
        "field^2 (linear)",
        "amplitude squared (linear)",
        "voltage gain linear",
        "E (V/m)^2",
    ],
)
def test_a_level_that_may_be_field_or_power_is_refused(tmp_path, heading):
    with pytest.raises(InputError, match=r"does not say.*columns = "):
        blocks(tmp_path, text(f"theta_deg,{heading}", DEGREES, POWER))


@pytest.mark.parametrize("heading", ["phase_lag_deg", "Phase delay (deg)", "PhaseLagDeg"])
def test_a_lag_is_a_negative_phase(tmp_path, heading):
    (block,) = blocks(tmp_path, text(f"theta_deg,gain_db,{heading}", DEGREES, DB, PHASE))
    np.testing.assert_allclose(np.angle(block.e_theta, deg=True), -PHASE)
