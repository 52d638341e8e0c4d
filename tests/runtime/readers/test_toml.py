import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from dualrefl.errors import InputError
from dualrefl.readers.toml import parse_toml, read_toml
from pattern_writers import saved


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("x = −0,25  # behind, by 1,5", -0.25),
        ("x\u00a0=\u00a01.2D+01", 12),
        ("x = .5", 0.5),
        ("x = 30.", 30),
        ("x = 1200,5", 1200.5),
        ("x = [0,1,–2]", [0, 1, -2]),
        ("x = “cos”", "cos"),
        ('x = "a − b = 1,5 “c”"', "a − b = 1,5 “c”"),
        ("```toml\nx = 3\n```", 3),
        (r'file = "horns\feed\new.cut"', "horns/feed/new.cut"),
        (r'file = "horns\\caf\u00e9.cut"', "horns\\café.cut"),
    ],
)
def test_values_as_people_type_them(tmp_path, typed, meant):
    assert list(read_toml(saved(tmp_path, typed)).values()) == [meant]


@pytest.mark.parametrize(
    ("typed", "complaint"),
    [
        ("x = 3,700", "no mark between thousands"),
        ("x = [0; 0,5]", "commas in a list"),
        ("x = 3.7 m", "without its unit"),
        ("x = gregorian", "in quotes"),
        ("My antenna", "remark with #"),
    ],
)
def test_refusals_give_the_line_and_the_cure(tmp_path, typed, complaint):
    with pytest.raises(InputError, match=f"line 2: .*{complaint}"):
        read_toml(saved(tmp_path, f"y = 1\n{typed}\n"))


def test_names_are_kept_or_refused_but_not_garbled(tmp_path):
    def name(content):
        return read_toml(saved(tmp_path, content))["name"]

    assert name('name = "Größe für Ku"'.encode("cp1252")) == "Größe für Ku"
    assert name('name = "Süd '.encode() + 'Köln"'.encode("cp1252")) == "Süd Köln"
    assert name('name = "Ku"  # антенна'.encode("cp1251")) == "Ku"
    for text, code_page in [("антенна", "cp1251"), ("天线设计", "gbk"), ("反射鏡表", "cp932")]:
        with pytest.raises(InputError, match=r"line 2: .*Save the file as UTF-8"):
            name(f'\nname = "{text}"'.encode(code_page))


def test_a_large_file_is_refused_unparsed(tmp_path):
    with pytest.raises(InputError, match="limit of 1 MB"):
        read_toml(saved(tmp_path, "#" * 1_000_001))


@given(st.floats(allow_nan=False), st.integers(), st.text("ab #=,.1−“”'\u00a0"))
def test_valid_toml_keeps_its_meaning(number, count, words):
    text = f'a = {number!r}\nb = {count} # {words}\nc = "{words}"\n[t]\nd = [{count},{number!r}]\n'
    assert repr(parse_toml(text)) == repr(tomllib.loads(text))
