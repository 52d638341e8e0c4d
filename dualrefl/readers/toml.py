"""TOML as people type and paste it. Only what could mean nothing else is put right."""

import re
import tomllib
from pathlib import Path
from typing import Any

from dualrefl.errors import InputError
from dualrefl.readers.numbers import plain_signs, to_number
from dualrefl.readers.text import MEGABYTE, error_at, quoted, read_text

_STRING_OR_COMMENT = re.compile(
    r'("""[\s\S]*?"""|' r"'''[\s\S]*?'''|" r'"(?:[^"\\\n]|\\.)*"|' r"'[^'\n]*'|#.*)"
)
_CURLY_VALUE = re.compile(r'^([^"\'#\n]*=\s*)[“”„‘]([^"“”‘’\n]*)[“”’]', re.MULTILINE)
_FILE_NAME = re.compile(r'^(\s*(?:\w+\.)?file\s*=\s*")([^"\n]*)"', re.MULTILINE | re.IGNORECASE)
_LONE_NUMBER = re.compile(r"^([\w. \t]+=[ \t]*)([-+.\d][-+.,\dEeDd]*)(?=[ \t]*$)", re.MULTILINE)


def read_toml(path: Path) -> dict[str, Any]:
    """The keys of a TOML file. Errors name the file and the line."""
    text = read_text(path, byte_limit=MEGABYTE, wording_matters=True)
    try:
        return parse_toml(text)
    except tomllib.TOMLDecodeError as error:
        place = re.fullmatch(r"(.*) \(at line (\d+), column \d+\)", str(error))
        if place is None:
            raise InputError(f"{path} is not valid TOML: {error}") from None
        line = text.split("\n")[int(place[2]) - 1]
        message = f"{quoted(line)} is not valid TOML: {place[1]}. {_advice(line)}"
        raise error_at(path, int(place[2]), message.strip()) from None
    except (RecursionError, ValueError):
        raise InputError(f"{path} is not valid TOML: a value is too long or deep.") from None


def parse_toml(text: str) -> dict[str, Any]:
    """Like ``tomllib.loads``, but it takes typographic signs, decimal commas and Windows paths."""
    text = _CURLY_VALUE.sub(r'\1"\2"', text)
    pieces = _STRING_OR_COMMENT.split(_FILE_NAME.sub(_forward_slashes, text))
    for index in range(0, len(pieces), 2):
        plain = re.sub(r"[^\S\n]", " ", plain_signs(pieces[index])).replace("\u200b", "")
        pieces[index] = _LONE_NUMBER.sub(_toml_number, re.sub(r"(?m)^```\w*$", "", plain))
    return tomllib.loads("".join(pieces))


def _forward_slashes(match: re.Match[str]) -> str:
    r"""In "horns\feed.cut" nobody means \f as a form feed."""
    is_escaped = "\\" not in re.sub(r"\\(\\|u[0-9a-fA-F]{4}|U[0-9a-fA-F]{8})", "", match[2])
    return match[0] if is_escaped else match[0].replace("\\", "/")


def _toml_number(match: re.Match[str]) -> str:
    word = match[2]
    is_integer = re.fullmatch(r"[-+]?\d+", word)
    may_be_thousands = re.fullmatch(r"[-+]?[1-9]\d{0,2},\d{3}", word)
    value = to_number(word.replace(",", "."))
    if is_integer or may_be_thousands or value is None or word.endswith(","):
        return match[0]
    return f"{match[1]}{value!r}"


def _advice(line: str) -> str:
    value = line.partition("=")[2].partition("#")[0].strip()
    if re.search(r"\d,\d|;", value):
        return "Write decimal points, no mark between thousands, and commas in a list."
    if re.fullmatch(r"[-+.\d]+\s*[^\W\d]+|[-+.\d]+\s*°", value):
        return "Write the number without its unit."
    if re.match(r"[^\W\d]", value):
        return "Put text in quotes."
    return "" if "=" in line or line.lstrip().startswith("[") else "Begin a remark with #."
