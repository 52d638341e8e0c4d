import gzip

import pytest

from dualrefl.errors import InputError
from dualrefl.readers.numbers import to_number
from dualrefl.readers.text import read_text
from pattern_writers import saved

TEXT = "theta [°],gain\n0,1\n"


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r", "\r\r\n"])
def test_encodings_and_line_ends_give_one_text(tmp_path, encoding, newline):
    assert read_text(saved(tmp_path, TEXT.replace("\n", newline).encode(encoding))) == TEXT


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"PK\x03\x04 and so on", "Save the sheet as CSV"),
        (gzip.compress(b"0,1", mtime=0), "gzip"),
        (b"0,1\n1,2\n2,\0\0\0\0", "line 3: this is binary"),
        (TEXT.encode("utf-16")[:-1], "line 2: the UTF-16 text is damaged"),
    ],
)
def test_what_is_not_text_is_named(tmp_path, content, complaint):
    with pytest.raises(InputError, match=complaint):
        read_text(saved(tmp_path, content))


def test_missing_files_and_folders_are_refused(tmp_path):
    with pytest.raises(InputError, match="does not exist"):
        read_text(tmp_path / "absent.cut")
    with pytest.raises(InputError, match="cannot read"):
        read_text(tmp_path)


def test_the_size_limit_is_exact(tmp_path):
    path = saved(tmp_path, "x" * 100)
    assert len(read_text(path, byte_limit=100)) == 100
    with pytest.raises(InputError, match="larger than the limit"):
        read_text(path, byte_limit=99)


@pytest.mark.parametrize(
    ("word", "value"),
    [("1.5D-3", 1.5e-3), ("0.1-100", 1e-101), ("−.5e+1", -5), ("+3.", 3), ("2E+009", 2e9)],
)
def test_spellings_of_numbers(word, value):
    assert to_number(word) == value


@pytest.mark.parametrize(
    "word", ["", "nan", "inf", "1e999", "1_0", "10-100", "1.2.3", "1e", "0x10"]
)
def test_words_that_are_no_numbers(word):
    assert to_number(word) is None
