"""Designs that take their feed or their aperture field from a file."""

import numpy as np
import pytest

from dualrefl import Design, InputError, load_design, synthesize
from dualrefl.model.feeds.from_file import read_feed
from pattern_writers import Horn, cut, ffd, saved, table

GEOMETRY = {"main_diameter": 3.0, "sub_diameter": 0.4, "feed_half_angle_deg": 30.0}
COSINE = {"model": "cos", "exponent": 16}
WAVELENGTH = 0.299792458 / 12


def design(**keys):
    return Design(**{"frequency_ghz": 12, "geometry": GEOMETRY, "feed": COSINE} | keys)


def heights(design):
    antenna, ratio = synthesize(design), np.linspace(0, 1, 21)
    return np.array([antenna.sub.z(0.2 * ratio), antenna.main.z(1.5 * ratio)])


def csv(folder, header, *columns):
    rows = "".join(",".join(map(str, row)) + "\n" for row in zip(*columns, strict=True))
    return saved(folder, f"{header}\n{rows}")


def test_a_table_of_the_report_s_feed_gives_the_report_s_antenna(tmp_path):
    theta = np.arange(0, 90, 2.0)
    csv(tmp_path, "Winkel,Pegel", theta, 160 * np.log10(np.cos(np.radians(theta))))
    keys = "[geometry]\nmain_diameter = 2\nsub_diameter = 0.2\nfeed_half_angle_deg = 30\n"
    keys += '[feed]\nfile = "pattern.dat"\ncolumns = ["theta_deg", "gain_db"]\n'
    antenna = synthesize(load_design(saved(tmp_path, keys, "design.toml")))
    assert antenna.sub_depth == pytest.approx(0.03870526441035, abs=1e-10)
    assert antenna.main_depth == pytest.approx(0.42375775314904, abs=1e-10)


def test_moving_the_file_s_origin_leaves_the_antenna_alone(tmp_path):
    here, there = (
        heights(design(feed={"file": saved(tmp_path, cut([Horn(position=place, aberration=20)]))}))
        for place in [(0, 0, 0), (0.3, -0.2, -6)]
    )
    np.testing.assert_allclose(there, here, atol=1e-8)


@pytest.mark.parametrize("kind", ["cassegrain", "gregorian"])
def test_shaping_takes_out_the_feed_s_phase_error(tmp_path, kind):
    """The horn's own phase, less k times the path from the file's origin, must be flat."""
    horn = Horn(position=(0, 0, -2), aberration=150)
    file = saved(tmp_path, ffd([horn], np.arange(0, 181.0, 2)))

    def aperture_phase_span(phase):
        chosen = design(geometry=GEOMETRY | {"kind": kind}, feed={"file": file, "phase": phase})
        rays = synthesize(chosen).rays(41)
        centre = read_feed(file, half_angle_deg=30).phase_centre_wavelengths[2]
        # A far field's rays run parallel to those from its origin, offset by the phase's slope.
        along = rays.sub_r * np.sin(rays.theta1) + (rays.sub_z + centre * WAVELENGTH) * np.cos(
            rays.theta1
        )
        across = rays.main_r * (1 if kind == "cassegrain" else -1) - rays.sub_r
        path = along + np.hypot(across, rays.main_z - rays.sub_z) - rays.main_z
        lead = 150 * (1 - np.cos(rays.theta1)) ** 2 - 4 * np.pi * np.cos(rays.theta1)
        return np.ptp(lead - 2 * np.pi * path / WAVELENGTH)

    assert aperture_phase_span("shape") < 1e-6
    assert aperture_phase_span("ignore") > 0.5


def test_power_in_other_modes_is_lost_from_the_efficiency(tmp_path):
    """The axial dipole adds mode 0 and leaves mode 1 as it was."""
    pure, mixed = (
        synthesize(design(feed={"file": saved(tmp_path, ffd([Horn(monopole=size)]))}))
        for size in (0, 2)
    )
    share = mixed.summary()["feed_file"]["mode1_power_fraction"]
    assert share < 0.9
    assert mixed.efficiency.spillover == pytest.approx(share * pure.efficiency.spillover)


def test_ignoring_a_large_phase_error_is_pointed_out(tmp_path):
    file = saved(tmp_path, ffd([Horn(aberration=150)]))
    pattern = design(feed={"file": file, "phase": "ignore"}).feed_pattern
    assert "neither shaped for nor counted" in pattern.warnings[0]
    assert not np.angle(pattern.fields(np.linspace(0, 3, 9), 1.0)).any()


def test_a_phase_pattern_needs_a_frequency_from_somewhere(tmp_path):
    horn = Horn(aberration=20)
    expected = heights(design(feed={"file": saved(tmp_path, cut([horn]))}))
    from_the_file = design(frequency_ghz=None, feed={"file": saved(tmp_path, ffd([horn]))})
    np.testing.assert_allclose(heights(from_the_file), expected, atol=1e-8)
    with pytest.raises(InputError, match=r'frequency_ghz or wavelength, or set feed.phase = "ign'):
        heights(design(frequency_ghz=None, feed={"file": saved(tmp_path, cut([horn]))}))


def test_the_design_s_wavelength_and_unit_pick_the_block(tmp_path):
    horns = [Horn(), Horn(sharpness=9, aberration=20)]
    expected = heights(design(frequency_ghz=13, feed={"file": saved(tmp_path, cut(horns[1:]))}))
    in_mm = Design(
        length_unit="mm",
        wavelength=299.792458 / 13,
        geometry=GEOMETRY | {"main_diameter": 3000, "sub_diameter": 400},
        feed={"file": saved(tmp_path, table(horns))},
    )
    assert synthesize(in_mm).main.z(np.array([0.0])) == pytest.approx(1000 * expected[1, 0])


RATIO = np.linspace(0, 1, 41)
WHOLE = np.linspace(1, -1, 81)


def taper(ratio):
    return 10 ** (-0.5 * ratio**2)


def delay(ratio):
    return 0.04 * ratio**2


def wrapped_phase(ratio):
    return np.angle(np.exp(-2j * np.pi * delay(ratio) / WAVELENGTH), deg=True)


@pytest.mark.parametrize(
    "columns",
    [
        ("r,amplitude,phase_deg", RATIO, taper(RATIO), wrapped_phase(RATIO)),
        ("radius,amplitude_db,path", 1.5 * RATIO, -10 * RATIO**2, delay(RATIO)),
        ("r (mm),Power (linear),Path (mm)", 1500 * RATIO, taper(RATIO) ** 2, 1000 * delay(RATIO)),
        ("r/R,field,phase", WHOLE, taper(WHOLE), wrapped_phase(WHOLE)),
    ],
    ids=lambda columns: columns[0],
)
def test_aperture_tables_match_the_model_that_they_sample(tmp_path, columns):
    model = {"model": "gaussian", "taper_db": 10, "path_polynomial": [0, 0, 0.04]}
    found = heights(design(aperture={"file": csv(tmp_path, *columns)}))
    np.testing.assert_allclose(found, heights(design(aperture=model)), atol=2e-7)


def test_a_taper_written_as_attenuation_is_pointed_out(tmp_path):
    file = csv(tmp_path, "r,amplitude_db", RATIO, 10 * RATIO**2)
    assert "strongest at the rim" in design(aperture={"file": file}).aperture_field.warnings[0]


@pytest.mark.parametrize(
    ("columns", "keys", "complaint"),
    [
        (("r,amplitude", 7 * RATIO, taper(RATIO)), {}, r'ends at 7.*columns = \["r_relative"'),
        (("r_m,amplitude", RATIO, taper(RATIO)), {}, "lit from 0 to 1.5"),
        (("r_m,amplitude", 0.1 + 2 * RATIO, taper(RATIO)), {}, "run from 0.1"),
        (("r,field_linear", RATIO, 0.5 - RATIO), {}, "line 23: the amplitude is negative"),
        (("r,field_linear", WHOLE, 2 + WHOLE), {}, "line 2: this radius comes twice"),
        (("r,phase_deg", RATIO, RATIO), {"frequency_ghz": None}, "needs a frequency"),
        (("r,path_wavelengths", RATIO, RATIO), {}, "a unit of length"),
        (
            ("r,amplitude", RATIO, taper(RATIO)),
            {"geometry": GEOMETRY | {"main_diameter": 1.8}},
            "its unit",
        ),
    ],
)
def test_aperture_refusals(tmp_path, columns, keys, complaint):
    with pytest.raises(InputError, match=complaint):
        heights(design(aperture={"file": csv(tmp_path, *columns)}, **keys))


@pytest.mark.parametrize("unit", ["λ", "µm"])
def test_a_path_in_an_unknown_unit_is_refused(tmp_path, unit):
    file = csv(tmp_path, f"r_m,path ({unit})", RATIO * 1.5, RATIO**2)
    with pytest.raises(InputError, match="a unit of length"):
        heights(design(aperture={"file": file}))
