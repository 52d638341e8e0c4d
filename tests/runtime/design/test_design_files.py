"""Design files, --set, and the same keys from Python."""

import math
import pickle

import pytest

import dualrefl
from designs import report_design
from dualrefl import InputError
from dualrefl.cli.options import parse_setting
from dualrefl.design.loading import example_files

#: Format 1 with every kind of key. Later versions must go on reading it.
FORMAT_1 = """
format = 1
name = "stored"
length_unit = "cm"
frequency_ghz = 12.0
formulation = "axial"

[geometry]
kind = "cassegrain"
main_diameter = 200
sub_diameter = 20.0
feed_half_angle_deg = 30.0
feed_offset = 0.0
inner_diameter = 0.0
feed_inner_angle_deg = 0
ray_order = "normal"

[feed]
model = "cos"
exponent = 16
phase = "shape"

[aperture]
model = "uniform"
path_polynomial = [0, 0, 2]
"""


def load(tmp_path, text, encoding="utf-8"):
    (tmp_path / "design.toml").write_bytes(text.encode(encoding))
    return dualrefl.load_design(tmp_path / "design.toml")


def test_format_one(tmp_path):
    design = load(tmp_path, FORMAT_1)
    assert dualrefl.synthesize(design).main_depth == pytest.approx(41.376728903473, abs=1e-9)
    assert 2 * math.pi / design.wavenumber == pytest.approx(2.49827048)


def test_letter_case_and_encoding_do_not_matter(tmp_path):
    shouted = FORMAT_1.upper().replace("STORED", "stored").replace("\n", "\r\n")
    assert load(tmp_path, shouted, "utf-16") == load(tmp_path, FORMAT_1)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "sub_diameter",
            "sub_diamter",
            "unknown key geometry.sub_diamter. Did you mean geometry.sub_diameter",
        ),
        ("[feed]", "[fede]", "unknown key fede. Did you mean feed"),
        ("sub_diameter = 20.0", "", "geometry.sub_diameter is missing"),
        ("= 20.0", "= -20.0", "geometry.sub_diameter must be greater than 0"),
        ("= 20.0", "= nan", "geometry.sub_diameter must be a finite number"),
        ("= 20.0", "= 1e300", "at most 1e12"),
        ("= 20.0", "= 1e-320", "at least 1e-12"),
        ("= 20.0", "= true", "geometry.sub_diameter must be a number"),
        ("= 20.0", '= "wide"', "geometry.sub_diameter must be a valid number"),
        ("= 30.0", "= 90", "less than 90"),
        ("format = 1", "format = 2\nnovelty = 3", "format 2.*Upgrade"),
        ("format = 1", 'format = "1"', "Write format = 1, without quotes"),
        ("format = 1", "wavelength = 2", "frequency_ghz or wavelength, not both"),
        ("exponent = 16", "", "needs feed.exponent"),
        ("exponent = 16", "exponent = 16\ntaper_db = 10", "feed.taper_db belongs to gaussian"),
        ("exponent = 16", "exponent = 16\nExponent = 8", "given twice"),
        ("exponent = 16", 'exponent = 16\npath = "__import__"', "is for Python callers"),
        ('"uniform"', '"classical"', "takes no aperture path"),
        ('"uniform"', '"gaussian"\ntaper_db = -10', "greater than or equal to 0"),
        ("[feed]", "[feed", "line 18"),
    ],
)
def test_a_bad_design_file_gets_one_message(tmp_path, old, new, words):
    with pytest.raises(InputError, match=words) as caught:
        load(tmp_path, FORMAT_1.replace(old, new))
    assert "design.toml" in str(caught.value)
    assert "\n" not in str(caught.value)


def test_an_unknown_design_suggests_an_example():
    with pytest.raises(InputError, match="Did you mean galindo-gregorian"):
        dualrefl.load_design("galindo-gregorain")


@pytest.mark.parametrize(
    ("setting", "parsed"),
    [
        ("Feed.Exponent = 1e1", ("feed.exponent", 10.0)),
        ("geometry.kind=gregorian", ("geometry.kind", "gregorian")),
        ("geometry.feed_offset=−0.5", ("geometry.feed_offset", -0.5)),
        ("aperture.path_polynomial=[0,0,2]", ("aperture.path_polynomial", [0, 0, 2])),
        ("name=2024", ("name", "2024")),
        ("wavelength=", ("wavelength", None)),
    ],
)
def test_settings(setting, parsed):
    assert parse_setting(setting) == parsed


def test_a_change_displaces_the_keys_that_it_contradicts():
    design = report_design(wavelength=1, aperture__model="gaussian", aperture__taper_db=9)
    changed = design.replace(
        {
            "frequency_ghz": 3,
            "feed.model": "gaussian",
            "feed.taper_db": 12,
            "aperture.model": "pedestal",
        }
    )
    assert (changed.wavelength, changed.feed.exponent, changed.aperture.taper_db) == (None, None, 9)
    assert (design.wavelength, design.feed.exponent) == (1, 16)


@pytest.mark.parametrize("name", example_files())
def test_every_example_synthesizes_and_survives_pickling(name):
    design = dualrefl.load_design(name)
    antenna = dualrefl.synthesize(design)
    assert antenna.residuals.worst < 1e-6
    assert pickle.loads(pickle.dumps(design)) == design
