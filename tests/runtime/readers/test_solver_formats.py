"""Each format gives back the field that was written, and a damaged file is never misread."""

import re

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from budgets import examples
from dualrefl.errors import InputError
from dualrefl.model.feeds.from_file import read_feed
from dualrefl.readers.patterns import read_pattern_file
from pattern_writers import CST_NAMES, SOLVER_WRITERS, WRITERS, Horn, cst, cut, ffd, ffs, saved

# Nothing about it is symmetric, so no swap or change of sign can hide.
HORN = Horn(polarisation=(0.8, 0.3 + 0.5j), position=(0.1, -0.2, 0.7), monopole=0.1)
SMALL = {"theta": np.arange(0, 61, 10.0), "phi": np.arange(0, 360, 90.0)}

each_format = pytest.mark.parametrize("name", SOLVER_WRITERS)


def assert_holds(block, horn):
    expected = horn.components(np.degrees(block.theta), np.degrees(block.phi))
    np.testing.assert_allclose([block.e_theta, block.e_phi], expected, atol=2e-8)


@each_format
@examples(8)
@given(
    tilt=st.floats(0, 3),
    lag=st.floats(-3, 3),
    start=st.sampled_from([0, -60, -180]),
    step=st.sampled_from([10, 15, -7.5]),
    count=st.integers(1, 3),
)
def test_round_trip(tmp_path_factory, name, tilt, lag, start, step, count):
    polarisation = np.cos(tilt), np.sin(tilt) * np.exp(1j * lag)
    horns = [Horn(polarisation, (0.1, 0.2, index)) for index in range(count)]
    text = SOLVER_WRITERS[name](horns, start + step * np.arange(9.0), SMALL["phi"])
    file = read_pattern_file(saved(tmp_path_factory.getbasetemp(), text))
    assert file.format == name
    for index, (block, horn) in enumerate(zip(file.blocks, horns, strict=True)):
        assert block.theta.size == 36
        assert block.frequency_hz == (
            None if name in ("GRASP .cut", "CST text") else 12e9 + index * 1e9
        )
        assert_holds(block, horn)


@pytest.mark.parametrize("basis", ["spherical", "circular", "ludwig"])
@pytest.mark.parametrize(
    "options",
    [
        {"conical": True},
        {"third": True},
        {"text": ""},
        {"text": "a line of text with seven words"},
        {"text": "1 2 3 4 5 6 7"},
    ],
    ids=str,
)
def test_kinds_of_cut(tmp_path, basis, options):
    (block,) = read_pattern_file(
        saved(tmp_path, cut([HORN], basis=basis, **SMALL, **options))
    ).blocks
    assert block.theta.size == 28
    assert_holds(block, HORN)


@pytest.mark.parametrize("basis", CST_NAMES)
@pytest.mark.parametrize("unit", ["V", "v/m", "dB(V/m)", "dBi", "DBI", ""])
def test_cst_bases_and_units(tmp_path, basis, unit):
    (block,) = read_pattern_file(
        saved(tmp_path, cst([HORN], basis=basis, unit=unit, **SMALL))
    ).blocks
    assert_holds(block, HORN)


def test_ffd_without_frequencies(tmp_path):
    (block,) = read_pattern_file(saved(tmp_path, ffd([HORN], frequencies=False, **SMALL))).blocks
    assert block.frequency_hz is None
    assert_holds(block, HORN)


RESAVED = {
    "fortran D": lambda text: re.sub(r"(?<=\d)E(?=[+-])", "D", text),
    "fortran without E": lambda text: re.sub(r"(?<=\d)E([+-])", r"\g<1>0", text),
    "touching": lambda text: re.sub(r"(?<=E[+-]\d\d) -", "-", text),
    "decimal commas": lambda text: re.sub(r"(?<=\d)\.(?=\d)", ",", text),
    "tabs": lambda text: re.sub(r"(?<=\d) +(?=[-\d])", "\t", text),
    "unicode minus": lambda text: re.sub(r"-(?=\d)", "−", text),
    "upper case": str.upper,
    "lower case": str.lower,
    "empty rows": lambda text: "\n" + text.replace("\n", "\n\n"),
    "no last line break": str.rstrip,
    "windows": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
}


@each_format
@pytest.mark.parametrize("change", RESAVED)
def test_files_saved_another_way(tmp_path, name, change):
    content = RESAVED[change](SOLVER_WRITERS[name]([HORN], **SMALL))
    (block,) = read_pattern_file(saved(tmp_path, content)).blocks
    assert block.theta.size == 28
    assert_holds(block, HORN)


@each_format
@given(share=st.floats(0, 1) | st.floats(0.99, 1))
def test_a_truncated_file_is_refused_or_holds_only_whole_cuts(tmp_path_factory, name, share):
    text = SOLVER_WRITERS[name]([HORN], **SMALL).rstrip()
    path = saved(tmp_path_factory.getbasetemp(), text[: int(share * (len(text) - 1))])
    try:
        (block,) = read_pattern_file(path).blocks
    except InputError as error:
        assert str(path) in str(error)
    else:
        # These two formats announce no total, so a loss of whole cuts leaves a valid file.
        assert name in ("GRASP .cut", "CST text")
        assert block.theta.size % 7 == 0 or block.theta.size < 7
        assert_holds(block, HORN)


@each_format
@pytest.mark.parametrize("damage", ["*****", "NaN", "1e999", "", "1.0 2.0"])
def test_a_damaged_number_is_refused_at_its_line(tmp_path, name, damage):
    lines = SOLVER_WRITERS[name]([HORN], **SMALL).splitlines()
    lines[-3] = f"{lines[-3].rsplit(maxsplit=1)[0]} {damage}"
    with pytest.raises(InputError, match=rf"pattern.dat, line {len(lines) - 2}:"):
        read_pattern_file(saved(tmp_path, "\n".join(lines)))


@each_format
@pytest.mark.parametrize("copies", [0, 2])
def test_a_lost_or_doubled_row_is_refused(tmp_path, name, copies):
    lines = SOLVER_WRITERS[name]([HORN], **SMALL).splitlines(keepends=True)
    lines[-11] *= copies
    with pytest.raises(InputError, match=r"line \d+:"):
        read_pattern_file(saved(tmp_path, "".join(lines)))


@pytest.mark.parametrize("name", WRITERS)
@examples(25)
@given(
    place=st.floats(0, 1) | st.floats(0, 0.15),
    length=st.integers(0, 30),
    junk=st.text('0123456789.,;-+eE \n#"[]/x°', max_size=6),
)
def test_any_damage_ends_in_a_refusal_or_in_finite_figures(
    tmp_path_factory, name, place, length, junk
):
    text = WRITERS[name]([Horn()], SMALL["theta"])
    start = int(place * len(text))
    path = saved(tmp_path_factory.getbasetemp(), text[:start] + junk + text[start + length :])
    try:
        summary = read_feed(path, half_angle_deg=30).summary()
    except InputError as error:
        assert str(path) in str(error)
    else:
        assert np.isfinite([value for value in summary.values() if isinstance(value, float)]).all()


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        (cut([HORN], **SMALL).replace(" 3 1 2", " 7 1 2"), "line 2: ICOMP = 7"),
        (cut([HORN], **SMALL).replace(" 7 0.0", " 900000000 0.0"), "line 2: a count must be"),
        (cut([HORN], **SMALL) + cut([HORN], SMALL["theta"], [0]), "block 0 has 4 cuts but block 1"),
        ("0 180 1000000\n0 360 1000000\n1 0 0 0\n", "line 2: a count must be"),
        ("0 180 2000\n0 360 2000\n1 0 0 0\n", "line 3: the file ends before"),
        (cst([HORN], **SMALL).replace("V/m", "furlong"), "line 1: the unit 'furlong'"),
        (cst([HORN], **SMALL, unit="dBi").replace("dBi", "V/m"), r"line \d+: in the header's unit"),
        (cst([HORN], **SMALL).replace("Theta [", "Elev. ["), "line 1: .*Spherical or Ludwig 3"),
        (ffs([HORN], **SMALL).replace("Frequencies\n1", "Frequencies\n2"), "2 times"),
        ("x\n" * 5_000_001, "limit of 5,000,000 lines"),
    ],
    ids=range(10),
)
def test_refusals_name_the_cause(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        read_pattern_file(saved(tmp_path, text))


def test_a_turned_source_is_pointed_out(tmp_path):
    text = ffs([HORN], **SMALL)
    assert not read_pattern_file(saved(tmp_path, text)).warnings
    (warning,) = read_pattern_file(saved(tmp_path, text.replace("0 0 1\n", "0 1 0\n"))).warnings
    assert "own origin and axes" in warning
